#include "model/stiffness/flexibility.h"

#include <string.h>

#include "base/file.h"
#include "model/mechanism/instances.h"
#include "model/stiffness/condense.h"

enum { MOST_JOINED_FEATURES = 200, MOST_FORM_NODES = 20000 };

typedef struct {
    bool joined, measured, shaped; /* by a joint, by any requirement, and by one of form */
    FeatureNodes nodes;
    Following following;
    size_t first_reading, first_form_reading;
} FeatureUse;

typedef LIST(Affine) Readings;

/* CalculiX writes job.dof beside job.sti. */
static RowNames read_row_names(const Reader *reader, const Node *node, const char *matrix)
{
    const Node *dofs = node_find(node, "dofs");
    RowNames names = {.file = dofs != NULL ? read_path(reader, dofs) : NULL};
    if (dofs == NULL && path_has_ending(matrix, ".sti")) {
        names.file = text_format(reader->arena, "%.*s.dof", (int)(strlen(matrix) - strlen(".sti")), matrix);
    }
    if (names.file != NULL) {
        names.list = parse_freedoms(reader->arena, names.file,
                                    file_read_text(reader->arena, names.file, MOST_MESH_BYTES));
    }
    return names;
}

static Body read_body(const Reader *reader, const Mechanism *mechanism, const Node *node, Remarks remarks)
{
    Arena *arena = reader->arena;
    const Placement placement = reader->placement != NULL ? *reader->placement : AS_IT_IS;
    const char *what = "a part's 'stiffness'";
    expect_map(reader, node, what, WORDS("matrix", "dofs", "nodes", "held"));
    const Node *held = node_find(node, "held");
    const bool is_held = held != NULL && read_choice(reader, held, "answer", WORDS("false", "true")) == 1;
    const char *matrix_path = read_path(reader, required(reader, node, "matrix", what));
    const char *mesh_path = read_path(reader, required(reader, node, "nodes", what));

    Arena *texts = arena_new(arena);
    const StiffnessMatrix matrix =
        parse_matrix(arena, matrix_path, file_read_text(texts, matrix_path, MOST_MATRIX_BYTES));
    const Tab nodes = read_tab(texts, mesh_path, reader->tables.sheet, MOST_MESH_BYTES);
    const Mesh mesh =
        path_has_ending(mesh_path, ".csv") || path_has_ending(mesh_path, ".tsv") || nodes.name != NULL
            ? parse_node_table(arena, nodes, reader->millimetre, reader->tables, remarks)
            : parse_mesh(arena, mesh_path, nodes.text);
    const DeckConstraints constraints = parse_constraints(arena, &mesh, nodes.text);
    arena_free(texts);
    for (size_t i = 0; i < mesh.nodes.count; i++) {
        mesh.nodes.items[i].at =
            vector_from(mechanism->origin, placed_point(&placement, mesh.nodes.items[i].at));
    }
    return body_new(arena, matrix, mesh, constraints, read_row_names(reader, node, matrix_path), is_held,
                    placement.axes, mechanism->rounding);
}

static FeatureUse *find_uses(Arena *arena, const Mechanism *mechanism, const Part *part)
{
    FeatureUse *uses = NEW(arena, FeatureUse, mechanism->features.count);
    for (size_t i = 0; i < 2 * mechanism->joints.count; i++) {
        uses[mechanism->joints.items[i / 2].features[i % 2]].joined = true;
    }
    for (size_t i = 0; i < mechanism->requirements.count; i++) {
        const Requirement *requirement = &mechanism->requirements.items[i];
        for (size_t k = 0; k < requirement->features.count; k++) {
            uses[requirement->features.items[k]].measured = true;
            uses[requirement->features.items[k]].shaped |= requirement->type == REQUIREMENT_CYLINDRICITY;
        }
    }
    return uses + part->features.first;
}

/* The nodes of all the features, each once. */
static FeatureNodes attach_features(const Reader *reader, const Mechanism *mechanism, const Part *part,
                                    const Body *body, FeatureUse *uses, Names *on_supports)
{
    FeatureNodes all = {0};
    bool *taken = NEW(reader->arena, bool, body->mesh.nodes.count);
    size_t joined = 0;
    for (size_t i = 0; i < part->features.count; i++) {
        FeatureUse *use = &uses[i];
        joined += use->joined;
        if (joined > MOST_JOINED_FEATURES) {
            fail_at(reader->arena, part->place,
                    "a part with a 'stiffness' may have joints on at most %d features", MOST_JOINED_FEATURES);
        }
        if (use->joined || use->measured) {
            use->nodes = select_nodes(reader, mechanism, body,
                                      &mechanism->features.items[part->features.first + i], on_supports);
        }
        use->following = follow_nodes(reader->arena, body, use->nodes);
        for (size_t k = 0; k < use->nodes.count; k++) {
            const size_t node = use->nodes.items[k].node;
            if (!taken[node]) {
                taken[node] = true;
                PUSH(reader->arena, all, (FeatureNode){.node = node});
            }
        }
    }
    return all;
}

static void add_motions(Arena *arena, const Part *part, FeatureUse *uses, bool joined, Readings *readings)
{
    for (size_t i = 0; i < part->features.count; i++) {
        if (uses[i].joined == joined && uses[i].nodes.count > 0) {
            uses[i].first_reading = readings->count;
            for (size_t k = 0; k < 6; k++) {
                PUSH(arena, *readings, uses[i].following.motion[k]);
            }
        }
    }
}

static void add_forms(Arena *arena, const Feature *feature, const Body *body, FeatureUse *use,
                      Readings *readings)
{
    use->first_form_reading = readings->count;
    if (use->nodes.count > MOST_FORM_NODES) {
        fail_at(arena, feature->place,
                "the form of '%s' is checked at %zu nodes, and the limit is %d; name fewer 'nodes'",
                feature->name, use->nodes.count, MOST_FORM_NODES);
    }
    for (size_t k = 0; k < use->nodes.count; k++) {
        const FeatureNode node = use->nodes.items[k];
        if (vector_length(node.normal) == 0) {
            fail_at(
                arena, feature->place,
                "the form of '%s' needs nodes on its surface, and those that it has in %s are not all there",
                feature->name, body->mesh.file);
        }
        PUSH(arena, *readings, node_shift(arena, body, node.node, node.normal));
    }
}

static FeatureStrain strain_of(Arena *arena, const Body *body, const FeatureUse *use, const Affine *readings)
{
    const Following *following = &use->following;
    const Affine *motion = readings + use->first_reading;
    FeatureStrain strain = {.centre = following->centre, .unseen_count = following->unseen_count};
    for (size_t k = 0; k < 3; k++) {
        strain.turn[k] = affine_scale(arena, 1 / following->lever, motion[k]);
        strain.shift[k] = motion[3 + k];
        strain.unseen[k] = following->unseen[k];
    }
    for (size_t i = 0; i < use->nodes.count && use->shaped; i++) {
        const Vector at = body->mesh.nodes.items[use->nodes.items[i].node].at;
        double slopes[6];
        following_slopes(following, at, use->nodes.items[i].normal, slopes);
        Sum bulge = {.arena = arena};
        sum_add(&bulge, 1, readings[use->first_form_reading + i]);
        for (size_t k = 0; k < 6; k++) {
            sum_add(&bulge, -slopes[k], motion[k]);
        }
        PUSH(arena, strain.form, (FormNode){at, sum_finish(&bulge)});
    }
    return strain;
}

static const char *describe(Arena *arena, const Mechanism *mechanism, const Part *part, const Body *body,
                            const FeatureUse *uses)
{
    const Feature *features = mechanism->features.items + part->features.first;
    Names counts = {0};
    for (size_t i = 0, nodes = 0; i < part->features.count; i++) {
        nodes += uses[i].nodes.count;
        if (nodes > 0 && (i + 1 == part->features.count || features[i + 1].callout != features[i].callout)) {
            PUSH(arena, counts, text_format(arena, "%s (%zu)", features[i].callout, nodes));
            nodes = 0;
        }
    }
    if (counts.count == 0) {
        return text_format(arena, "The 'stiffness' of %s has no effect: no feature in use has nodes.",
                           part->name);
    }
    return text_format(arena, "The %zu rows of the matrix of %s are condensed on the nodes of %s.",
                       body->matrix.size, part->name, text_join(arena, counts.items, counts.count, "and"));
}

static const char *warn_of_supports(Arena *arena, const Body *body, Names callouts)
{
    return callouts.count == 0
               ? NULL
               : text_format(
                     arena,
                     "Some nodes of %s have no rows in the matrix, and are taken for supports. If they "
                     "are tied to other nodes, the forces are wrong. To settle it, let 'nodes' be a deck "
                     "with the *BOUNDARY and *EQUATION cards, in place of %s.",
                     text_join(arena, callouts.items, callouts.count, "and"), body->mesh.file);
}

static void add_notes(Arena *arena, Names *notes, Names more)
{
    for (size_t i = 0; i < more.count; i++) {
        add_note(arena, notes, "%s", more.items[i]);
    }
}

const Flexibility *read_flexibility(Reader *reader, const Mechanism *mechanism, const Part *part,
                                    const Node *node)
{
    Arena *arena = reader->arena;
    Reader passing = *reader; /* the matrix and the mesh are not kept */
    Arena *scratch = passing.arena = arena_new(arena);
    Names notes = {0};
    Names warnings = {0};
    const Body body = read_body(&passing, mechanism, node, (Remarks){&notes, &warnings});
    add_notes(arena, &reader->notes, notes);
    add_notes(arena, &reader->warnings, warnings);
    FeatureUse *uses = find_uses(scratch, mechanism, part);
    Names on_supports = {0};
    const FeatureNodes frame = attach_features(&passing, mechanism, part, &body, uses, &on_supports);

    Readings readings = {0};
    add_motions(scratch, part, uses, true, &readings);
    const size_t loaded = readings.count;
    add_motions(scratch, part, uses, false, &readings);
    for (size_t i = 0; i < part->features.count; i++) {
        if (uses[i].shaped) {
            add_forms(scratch, &mechanism->features.items[part->features.first + i], &body, &uses[i],
                      &readings);
        }
    }
    const Condensed condensed = condense_body(arena, &body, frame, readings.items, readings.count, loaded);

    Flexibility *flexibility = NEW(arena, Flexibility, 1);
    *flexibility = (Flexibility){
        condensed.mode_count, condensed.compliance, NEW(arena, FeatureStrain, part->features.count),
        describe(arena, mechanism, part, &body, uses), warn_of_supports(arena, &body, on_supports)};
    for (size_t i = 0; i < part->features.count; i++) {
        if (uses[i].nodes.count > 0) {
            flexibility->features[i] = strain_of(arena, &body, &uses[i], condensed.readings);
        }
    }
    arena_free(scratch);
    return flexibility;
}

static bool is_same_shape(const Feature *a, const Feature *b)
{
    bool same = a->node == b->node && vector_distance(a->at, b->at) == 0 &&
                vector_distance(a->direction.unit, b->direction.unit) == 0 && a->length == b->length &&
                a->radius == b->radius && a->taper == b->taper && a->size.nominal == b->size.nominal &&
                a->points.count == b->points.count;
    for (size_t i = 0; i < a->points.count && same; i++) {
        same = vector_distance(a->points.items[i].at, b->points.items[i].at) == 0 &&
               vector_distance(a->points.items[i].normal, b->points.items[i].normal) == 0;
    }
    return same;
}

static bool is_placed_alike(const Part *a, const Part *b)
{
    return placement_distance(placement_of(a->instance), placement_of(b->instance)) == 0;
}

bool is_as_flexible(const Mechanism *first, const Mechanism *second, size_t part)
{
    const FeatureRange a = first->parts.items[part].features;
    const FeatureRange b = second->parts.items[part].features;
    bool same = a.count == b.count &&
                is_placed_alike(&first->parts.items[part], &second->parts.items[part]) &&
                vector_distance(first->origin, second->origin) == 0;
    for (size_t i = 0; i < a.count && same; i++) {
        same = is_same_shape(&first->features.items[a.first + i], &second->features.items[b.first + i]);
    }
    return same;
}
