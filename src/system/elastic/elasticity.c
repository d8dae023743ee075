#include "system/elastic/elasticity.h"

#include "base/tolerances.h"
#include "solve/dense.h"
#include "solve/elimination.h"
#include "system/elastic/cylindricity.h"
#include "system/elastic/strains.h"

/* A mode that moves a row less than this, beyond what the others do, is 1e12 times stiffer there. */
static const double FAINTEST_MODE = 1e-6;

/* Orthonormal combinations of the parts' modes. */
typedef LIST(double *) Basis;

static void extend(const Assembly *assembly, Basis *basis, Affine strain)
{
    const size_t size = assembly->modes.end - assembly->modes.first;
    if (strain.count == 0) {
        return;
    }
    double *rest = NEW(assembly->arena, double, size);
    double length = 0;
    for (size_t i = 0; i < strain.count; i++) {
        rest[strain.terms[i].variable - assembly->modes.first] = strain.terms[i].factor;
    }
    for (size_t pass = 0; pass < 2 * basis->count; pass++) {
        const double *known = basis->items[pass % basis->count];
        const double overlap = dense_dot(known, rest, size);
        for (size_t k = 0; k < size && overlap != 0; k++) {
            rest[k] -= overlap * known[k];
        }
    }
    for (size_t k = 0; k < size; k++) {
        length = hypot(length, rest[k]);
    }
    if (length > FAINTEST_MODE) {
        dense_divide(rest, length, size);
        PUSH(assembly->arena, *basis, rest);
    }
}

/* The leftovers are what the contacts feel of the modes that no placement could take up. */
static Elimination close_loops(const Assembly *assembly, Cones strains)
{
    const System *system = assembly->system;
    LIST(Affine) rows = {0};
    for (size_t i = 0; i < strains.count; i++) {
        for (size_t row = 0; row <= strains.items[i].rank; row++) {
            PUSH(assembly->arena, rows,
                 affine_add(assembly->arena,
                            affine_within(system->contacts.items[i].rows[row], system->placements), 1,
                            strains.items[i].rows[row]));
        }
    }
    return eliminate(assembly->arena, rows.items, rows.count, system->placements);
}

/* The energy is stiffness |q|^2 / 2 in any orthonormal basis of the modes q. The joints without play hold
 * some forms of q at zero, and the contacts feel q only through the forms that are left once the placements
 * are eliminated. A part of q that is orthogonal to all of these costs energy and frees nothing, so it stays
 * zero. The basis takes the held forms first, and keeps what the others add to them.
 *
 * Returns each of the parts' modes by those that are kept. */
static const Affine *keep_modes(const Assembly *assembly, const Affine *held, size_t held_count,
                                Elasticity *elasticity)
{
    Basis basis = {0};
    for (size_t i = 0; i < held_count; i++) {
        extend(assembly, &basis, held[i]);
    }
    const size_t first = basis.count;
    const Elimination loops = close_loops(assembly, elasticity->contacts);
    for (size_t i = 0; i < loops.leftovers.count; i++) {
        extend(assembly, &basis, loops.leftovers.items[i].form);
    }
    elasticity->mode_count = basis.count - first;
    Affine *modes = NEW(assembly->arena, Affine, assembly->modes.end - assembly->modes.first);
    for (size_t k = 0; k < assembly->modes.end - assembly->modes.first; k++) {
        Sum sum = {.arena = assembly->arena};
        for (size_t i = first; i < basis.count; i++) {
            sum_add_term(&sum, basis.items[i][k], i - first);
        }
        modes[k] = sum_finish(&sum);
    }
    return modes;
}

static Cones split_output(const Assembly *assembly, const Affine *modes, size_t mode_count, size_t index)
{
    Arena *arena = assembly->arena;
    const Requirement *requirement = &assembly->mechanism->requirements.items[index];
    const Cones rigid = assembly->system->outputs.items[index].pieces;
    Cones pieces = cones_copy(arena, rigid);
    const size_t first = assembly->modes.end;
    const size_t count = piece_row_variable(0, rigid.count, 0);
    Affine *renumbered = NEW(arena, Affine, count);
    for (size_t i = 0; i < rigid.count; i++) {
        for (size_t row = 0; row <= rigid.items[i].rank; row++) {
            pieces.items[i].rows[row] =
                affine_add(arena, split_strain(assembly, &rigid.items[i].rows[row]), 1,
                           affine_variable(arena, 1, piece_row_variable(first, i, row)));
            renumbered[piece_row_variable(0, i, row)] =
                affine_variable(arena, 1, piece_row_variable(mode_count, i, row));
        }
    }
    if (requirement->type == REQUIREMENT_CYLINDRICITY) {
        pieces = cylindricity_at_nodes(assembly, requirement, pieces);
    }
    /* Both kinds of variable at once, since their new numbers may be old ones. */
    const size_t raw_count = assembly->modes.end - assembly->modes.first;
    Affine *values = NEW(arena, Affine, raw_count + count);
    for (size_t i = 0; i < raw_count + count; i++) {
        values[i] = i < raw_count ? modes[i] : renumbered[i - raw_count];
    }
    return cones_substitute(arena, pieces, (Span){assembly->modes.first, first + count}, values);
}

/* The n points at which a joint touches share its stiffness k, so each has the compliance n / k. */
static double *spring_compliances(const Assembly *assembly)
{
    const System *system = assembly->system;
    double *compliances = NEW(assembly->arena, double, system->contacts.count);
    for (size_t i = 0; i < system->contacts.count; i++) {
        const size_t joint = system->contact_origins.items[i].joint;
        const double stiffness = assembly->mechanism->joints.items[joint].stiffness;
        compliances[i] = stiffness > 0 ? (double)assembly->laws[joint].contacts.count / stiffness : 0;
    }
    return compliances;
}

static bool hides_friction(const Mechanism *mechanism, const Joint *joint)
{
    return joint->loaded || (joint->contact == CONTACT_SLIDING &&
                             feature_class(&mechanism->features.items[joint->features[0]])->size_key != NULL);
}

/* Whether a joint that cannot give has limits of size that overlap. */
static bool binds_by_size(const Mechanism *mechanism, const Joint *joint)
{
    const Feature *first = &mechanism->features.items[joint->features[0]];
    const Feature *second = &mechanism->features.items[joint->features[1]];
    const double material = feature_class(first)->material;
    return joint->stiffness == 0 && (joint->contact == CONTACT_FLOATING || joint->contact == CONTACT_USUAL) &&
           first->taper == 0 && material * feature_class(second)->material < 0 &&
           (material > 0 ? first->size.high > second->size.low : second->size.high > first->size.low);
}

static void note_joints(const Assembly *assembly, bool (*concerns)(const Mechanism *, const Joint *),
                        const char *before, const char *after)
{
    Names callouts = {0};
    for (size_t i = 0; i < assembly->mechanism->joints.count; i++) {
        const Joint *joint = &assembly->mechanism->joints.items[i];
        if ((i == 0 || joint[-1].callout != joint->callout) && concerns(assembly->mechanism, joint)) {
            PUSH(assembly->arena, callouts, joint->callout);
        }
    }
    note_callouts(assembly->arena, &assembly->system->notes, before, callouts, after);
}

static void add_notes(const Assembly *assembly)
{
    add_note(
        assembly->arena, &assembly->system->notes,
        "Parts yield only in sampled or measured assemblies. A worst case or a resultant polytope takes them "
        "as rigid, and so covers only the assemblies that fit freely.");
    note_joints(assembly, hides_friction, "The force to press home leaves out the friction in",
                ": a sliding or loaded joint holds rigidly, and only floating contacts are counted.");
    note_joints(assembly, binds_by_size, "The limits of size overlap in",
                ". Parts that are tight there by size alone count as not fitting, unless the joint has a "
                "'stiffness'.");
}

const Elasticity *split_elasticity(const Assembly *assembly, const Affine *held, size_t held_count)
{
    Arena *arena = assembly->arena;
    System *system = assembly->system;
    Elasticity *elasticity = NEW(arena, Elasticity, 1);
    *elasticity = (Elasticity){.stiffness = assembly->stiffness,
                               .compliances = spring_compliances(assembly),
                               .outputs = NEW(arena, Cones, system->outputs.count)};
    for (size_t i = 0; i < system->contacts.count; i++) {
        Cone strain = {.rank = system->contacts.items[i].rank};
        for (size_t row = 0; row <= strain.rank; row++) {
            strain.rows[row] = split_strain(assembly, &system->contacts.items[i].rows[row]);
        }
        PUSH(arena, elasticity->contacts, strain);
    }
    const Affine *modes = keep_modes(assembly, held, held_count, elasticity);
    for (size_t i = 0; i < system->contacts.count; i++) {
        Cone *strain = &elasticity->contacts.items[i];
        *strain =
            cone_prune(arena, cone_substitute(arena, *strain, assembly->modes, modes), COEFFICIENT_NOISE);
    }
    for (size_t i = 0; i < system->outputs.count; i++) {
        elasticity->outputs[i] = split_output(assembly, modes, elasticity->mode_count, i);
    }
    add_notes(assembly);
    return elasticity;
}
