/* The base of the two pins as a truss: a bar from each pin to each corner of a triangle halfway between them.
 * It is statically determinate, so its compliance has a closed form. */
#include "base/vector.h"
#include "model/model.h"
#include "support/pressing.h"

enum { NODES = 5, ROWS = 3 * NODES };
static const double BAR = 40000, HALF_SPAN = 50, RING = 30, FRICTION = 0.2;

typedef struct {
    Vector nodes[NODES];
    double matrix[ROWS][ROWS];
} Truss;

static void add_bar(Truss *truss, size_t first, size_t second, double stiffness)
{
    double along[ROWS] = {0};
    const Vector unit = vector_normalise(vector_from(truss->nodes[first], truss->nodes[second]));
    vector_store(unit, along + 3 * second);
    vector_store(vector_scale(-1, unit), along + 3 * first);
    for (size_t i = 0; i < (size_t)ROWS * ROWS; i++) {
        truss->matrix[i / ROWS][i % ROWS] += stiffness * along[i / ROWS] * along[i % ROWS];
    }
}

static Truss truss_new(void)
{
    Truss truss = {.nodes = {[3] = {-HALF_SPAN, 0, 0}, [4] = {HALF_SPAN, 0, 0}}};
    for (size_t i = 0; i < 3; i++) {
        truss.nodes[i] = vector_turn((Vector){0, RING, 0}, vector_unit(0), 2 * M_PI / 3 * (double)i);
    }
    for (size_t i = 0; i < 3; i++) {
        add_bar(&truss, i, (i + 1) % 3, BAR);
        add_bar(&truss, i, 3, BAR);
        add_bar(&truss, i, 4, BAR);
    }
    return truss;
}

/* The force in a bar of the triangle, and the compliance, for a unit of force between the pins. */
static double ring_force(void)
{
    return 2 * RING / (3 * HALF_SPAN * sqrt(3));
}

static double truss_compliance(void)
{
    return (6 * pow(hypot(HALF_SPAN, RING) / (3 * HALF_SPAN), 2) + 3 * pow(ring_force(), 2)) / BAR;
}

typedef enum { LOWER_TRIANGLE, GENERAL, ARRAY, SYMMETRIC_ARRAY, TRIPLETS } Format;

static const char *matrix_text(Arena *arena, const Truss *truss, Format format)
{
    static const char *const HEADS[] = {
        "%%MatrixMarket matrix coordinate real symmetric\n% a truss\n15 15 120\n",
        "%%matrixmarket MATRIX Coordinate Real General\n\n15 15 225\n",
        "%%MatrixMarket matrix array real general\n15 15\n",
        "%%MatrixMarket matrix array real symmetric\n15 15\n", ""};
    Text text = {.arena = arena};
    text_add(&text, "%s", HEADS[format]);
    for (size_t column = 0; column < ROWS; column++) {
        const bool lower = format == LOWER_TRIANGLE || format == SYMMETRIC_ARRAY;
        for (size_t row = lower ? column : 0; row < (format == TRIPLETS ? column + 1 : ROWS); row++) {
            if (format != ARRAY && format != SYMMETRIC_ARRAY) {
                text_add(&text, "%zu %zu ", row + 1, column + 1);
            }
            text_add(&text, "%.13e\n", truss->matrix[row][column]);
        }
    }
    return text_string(&text);
}

static const char *nodes_text(Arena *arena, const Truss *truss)
{
    Text text = {.arena = arena};
    for (size_t i = 0; i < NODES; i++) {
        text_add(&text, "%zu, %.10f, %.10f, %.10f\n", 10 * (i + 1), truss->nodes[i].x, truss->nodes[i].y,
                 truss->nodes[i].z);
    }
    return text_string(&text);
}

/* `more` goes into the base's stiffness. */
static const char *truss_model_at(Arena *arena, const char *matrix, const char *nodes_path, const char *more)
{
    const char *stiffness = text_format(arena, "stiffness: {matrix: %s, nodes: %s%s}",
                                        scratch_file(arena, "base.mtx", matrix), nodes_path, more);
    const char *text = edited(arena, edited(arena, TWO_PINS, "# BASE", stiffness), "radius: 60}",
                              "radius: 60, nodes: none}");
    return edited(arena, edited(arena, text, ", stiffness: k1", ""), ", stiffness: k2", "");
}

static const char *truss_model(Arena *arena, const char *matrix, const char *nodes, const char *more)
{
    return truss_model_at(arena, matrix, scratch_file(arena, "base.inp", nodes), more);
}

static const char *plain_truss_model(Arena *arena, const Truss *truss)
{
    return truss_model(arena, matrix_text(arena, truss, GENERAL), nodes_text(arena, truss), "");
}

static void assert_compliance(Arena *arena, const char *model, double compliance)
{
    const double force = FRICTION * 2 * HOLE_OUT_CONFLICT / compliance;
    assert_near(first_diagnosed(arena, model_of(arena, "%s", model), HOLE_OUT)->force, force, 1e-7 * force);
}

TEST(a_truss_is_condensed_on_its_pins_from_any_format)
{
    const Truss truss = truss_new();
    for (Format format = LOWER_TRIANGLE; format <= TRIPLETS; format++) {
        assert_compliance(
            arena, truss_model(arena, matrix_text(arena, &truss, format), nodes_text(arena, &truss), ""),
            truss_compliance());
    }
}

/* A sweep reads the model again, and must name the column again. */
TEST(a_column_of_the_nodes_is_named_on_the_command_line)
{
    const Truss truss = truss_new();
    const char *nodes =
        scratch_file(arena, "base.csv", text_format(arena, "Joint,x,y,z\n%s", nodes_text(arena, &truss)));
    const char *text = truss_model_at(arena, matrix_text(arena, &truss, GENERAL), nodes, "");
    ptol_model_options options = ptol_model_defaults();
    options.columns = &(ptol_setting){"Joint", "node"};
    options.column_count = 1;
    ptol_model *model = NULL;
    assert_ok(arena, ptol_model_parse(arena->context, "m.yaml", text, &options, &model));
    ptol_model afresh = *model;
    afresh.mechanism = NULL; /* so that nothing of it is reused */
    const double force = FRICTION * 2 * HOLE_OUT_CONFLICT / truss_compliance();
    assert_near(first_diagnosed(arena, model_with_values(arena, &afresh, NULL, NULL, 0), HOLE_OUT)->force,
                force, 1e-7 * force);
    ptol_model_free(model);
}

TEST(a_matrix_is_placed_with_its_part)
{
    const Truss truss = truss_new();
    const ptol_model *model =
        model_of(arena,
                 "polytol: 1\nassembly: {friction: %g}\n"
                 "parts: {it: {use: %s, place: {at: [7, 8, 9], axes: {x: [0, 0.6, 0.8], z: [1, 0, 0]}}}}\n",
                 FRICTION, scratch_file(arena, "own.yaml", plain_truss_model(arena, &truss)));
    const char *out = "assembly,feature,dx,dy,dz\nA,it.cover.hole[2],0,0.03,0.04\n";
    const double force = FRICTION * 2 * HOLE_OUT_CONFLICT / truss_compliance();
    assert_near(first_diagnosed(arena, model, out)->force, force, 1e-7 * force);
}

TEST(a_spring_acts_in_series_with_its_part)
{
    const Truss truss = truss_new();
    assert_compliance(
        arena, edited(arena, plain_truss_model(arena, &truss), "hole[2]']", "hole[2]'], stiffness: k2"),
        truss_compliance() + 1.0 / 30000);
}

TEST(nodes_are_found_through_sets_and_named_rows)
{
    const Truss truss = truss_new();
    const char *deck = text_format(
        arena,
        "*Heading\n1 truss\n** nodes\n*Node\n5, 50, 0, 0\n%s*NODE PRINT\nU\n*Nset, nset=Left\n40,\n"
        "*NSET,NSET=PINS\nleft\n*NSET, NSET=pins, GENERATE\n50, 90, 20\n",
        nodes_text(arena, &truss));
    const char *rows = scratch_file(
        arena, "base.dof",
        "10.1\n10.2\n10.3\n20.1\n20.2\n20.3\n30 1\n30, 2\n30.3\n40.1\n40.2\n40.3\n50.1\n50.2\n50.3\n");
    const char *model = truss_model(arena, matrix_text(arena, &truss, TRIPLETS), deck,
                                    text_format(arena, ", dofs: %s", rows));
    assert_compliance(arena, model, truss_compliance());
    assert_compliance(arena, edited(arena, model, "diameter: 6,", "diameter: 6, nodes: Pins,"),
                      truss_compliance());
    assert_compliance(arena, edited(arena, model, "diameter: 6,", "diameter: 6, nodes: [40, 50],"),
                      truss_compliance());
    assert_contains(refusal_of(arena, edited(arena, model, "diameter: 6,", "diameter: 6, nodes: PINZ,")),
                    "did you mean 'PINS'");
    assert_contains(refusal_of(arena, edited(arena, model, "diameter: 6,", "diameter: 6, nodes: Left,")),
                    "nearest to 'base.pin[2]'");
    assert_contains(refusal_of(arena, edited(arena, model, "diameter: 6,", "diameter: 6, nodes: [40, 5],")),
                    "no row for node 5");
}

TEST(pins_on_a_rigid_base_are_springs)
{
    const char *matrix = "1 1 1e4\n2 2 1e4\n3 3 1\n4 4 3D4\n5 5 3e4\n6 6 1\n";
    const char *nodes = "node x y z\n1 -50 0 0\n2 50 0 0\n";
    assert_compliance(arena, truss_model(arena, matrix, nodes, ", held: true"), 1 / 1e4 + 1 / 3e4);
    assert_contains(refusal_of(arena, truss_model(arena, matrix, nodes, "")), "'held: true'");
}

TEST(a_deck_tells_supports_from_dependent_nodes)
{
    /* Only node 1 has rows. The zeros at the ends of the lines are left off, as CalculiX allows. */
    const char *matrix = scratch_file(arena, "base.mtx", "1 1 1e4\n2 2 1e4\n3 3 1\n");
    const char *rows = scratch_file(arena, "base.dof", "1.1\n1.2\n1.3\n");
    const char *const cards[] = {
        "*BOUNDARY\n2, 1, 3\n", "*BOUNDARY\n2, 2, 3\n3, 1\n*EQUATION\n3\n2, 1, 2., 1, 1, 1.\n3, 1, 7.\n", ""};
    /* With u2 = -u1 / 2, the pins part by 1.5 u1 under a force of 1.5 F on node 1. */
    const double compliances[] = {1 / 1e4, 1.5 * 1.5 / 1e4, 1 / 1e4};
    for (size_t i = 0; i < COUNT(cards); i++) {
        const char *deck = scratch_file(
            arena, "base.inp", text_format(arena, "*NODE\n1, -50\n2, 50,, 0\n3, 0, 9\n%s", cards[i]));
        const char *stiffness = text_format(arena, "stiffness: {matrix: %s, nodes: %s, dofs: %s, held: true}",
                                            matrix, deck, rows);
        const char *text = edited(arena, edited(arena, TWO_PINS, "# BASE", stiffness), "radius: 60}",
                                  "radius: 60, nodes: none}");
        assert_compliance(arena, text, compliances[i] + 1 / 1e4 + 1 / 3e4);
        const ptol_summary *summary = simulated(arena, model_of(arena, "%s", text), 64)->summary;
        const char *warnings = text_join(arena, summary->warnings, summary->warning_count, "and");
        assert_int_equal(strstr(warnings, "taken for supports") != NULL, cards[i][0] == '\0');
    }
}

TEST(nodes_come_from_a_spreadsheet_and_rows_may_be_rotations)
{
    /* The left pin touches 4 above its node, which tilts. The right one has no rows, so it is fixed. */
    const char *matrix = "1 1 1e4\n2 2 1e4\n3 3 1e6\n4 4 1e6\n5 5 1e6\n";
    const char *table = scratch_file(arena, "base.csv", "Base\nZ;Y;X (cm);Node\n-4;0;-5,0;7\n0;0;5,0;8\n");
    const char *rows = scratch_file(arena, "base.dof", "7.1\n7.2\n7.4\n7.5\n7.6\n");
    const char *stiffness = text_format(arena, "stiffness: {matrix: %s, nodes: %s, dofs: %s, held: true}",
                                        scratch_file(arena, "base.mtx", matrix), table, rows);
    const char *text = edited(arena, edited(arena, TWO_PINS, "# BASE", stiffness), "radius: 60}",
                              "radius: 60, nodes: none}");
    assert_compliance(arena, edited(arena, text, "diameter: 6,", "diameter: 6, nodes: [7, 8],"),
                      1 / 1e4 + 4 * 4 / 1e6 + 1 / 1e4 + 1 / 3e4);
}

TEST(the_deformation_reaches_the_features_of_a_requirement)
{
    const Truss truss = truss_new();
    const char *text =
        edited(arena, plain_truss_model(arena, &truss),
               "      pin:", "      corner: {type: point, at: [0, 30, 0], normal: [0, 1, 0]}\n      pin:");
    const ptol_model *model =
        model_of(arena,
                 "%s  span: {type: shift, of: 'base.pin[2]', from: 'base.pin[1]', along: [1, 0, 0]}\n"
                 "  waist: {type: shift, of: base.corner, from: cover.face, along: [0, 1, 0]}\n",
                 edited(arena, text, "max_force: 100", "max_force: 1000"));
    const ptol_diagnosed_assembly *assembly = first_diagnosed(arena, model, HOLE_OUT);
    const double load = HOLE_OUT_CONFLICT / truss_compliance();
    assert_near(assembly->ranges[1]->max, HOLE_OUT_CONFLICT, 1e-8);
    assert_near(assembly->ranges[2]->min, -load * ring_force() / BAR / sqrt(3), 1e-8);
}

TEST(a_rigid_part_without_play_stops_a_deformation)
{
    const Truss truss = truss_new();
    const char *text =
        edited(arena, plain_truss_model(arena, &truss), "# MORE PARTS",
               "brace: {features: {eye: {type: hole, at: [-50, 0, 0], axis: [0, 0, 1], length: 0, "
               "diameter: 6, pattern: {also_at: [[50, 0, 0]]}}}}");
    text = edited(arena, text, "# MORE JOINTS", "brace: {between: [base.pin, brace.eye], contact: sliding}");
    assert_true(isinf(first_diagnosed(arena, model_of(arena, "%s", text), HOLE_OUT)->force));
    assert_compliance(arena, edited(arena, text, "hole[2]']", "hole[2]'], stiffness: k2"), 1.0 / 30000);
}

TEST(a_matrix_is_condensed_once_for_all_values_of_a_parameter)
{
    const Truss truss = truss_new();
    const char *text =
        edited(arena, plain_truss_model(arena, &truss), "diameter: 6,", "diameter: k1 / 10000 * 6,");
    const ptol_model *model = model_of(arena, "%s", text);
    const Flexibility *flexibility = model->mechanism->parts.items[0].flexibility;
    const ptol_model *scattered =
        model_with_values(arena_new(arena), model, (const char *[]){"sigma"}, (double[]){0.3}, 1);
    const ptol_model *thinner =
        model_with_values(arena_new(arena), model, (const char *[]){"k1"}, (double[]){9000}, 1);
    assert_ptr_equal(scattered->mechanism->parts.items[0].flexibility, flexibility);
    assert_ptr_not_equal(thinner->mechanism->parts.items[0].flexibility, flexibility);
}

TEST(a_matrix_that_is_no_stiffness_is_refused)
{
    Truss truss = truss_new();
    truss.matrix[0][9] += 10;
    assert_contains(refusal_of(arena, plain_truss_model(arena, &truss)), "unsymmetric: row 1, column 10");
    truss = truss_new();
    add_bar(&truss, 0, 1, -1.1 * BAR);
    assert_contains(refusal_of(arena, plain_truss_model(arena, &truss)), "indefinite");
    truss = truss_new();
    add_bar(&truss, 0, 1, -BAR);
    assert_contains(refusal_of(arena, plain_truss_model(arena, &truss)), "singular");
    truss = truss_new();
    truss.matrix[4][4] *= -1;
    assert_contains(refusal_of(arena, plain_truss_model(arena, &truss)), "row 5 has -");
}

TEST(a_matrix_that_does_not_match_its_nodes_is_refused)
{
    Truss truss = truss_new();
    const char *matrix = matrix_text(arena, &truss, GENERAL);
    const char *nodes = nodes_text(arena, &truss);
    assert_contains(
        refusal_of(arena, truss_model(arena, matrix, text_format(arena, "%s60 1 1 1\n", nodes), "")),
        "it has 15 rows, and the 6 nodes");
    assert_contains(
        refusal_of(arena, truss_model(arena, matrix, edited(arena, nodes, "30.0000", "31.0000"), "")),
        "moving them all rigidly about");
    const char *rows = scratch_file(arena, "base.dof", "10.1\n10.2\n");
    assert_contains(
        refusal_of(arena, truss_model(arena, matrix, nodes, text_format(arena, ", dofs: %s", rows))),
        "names 2");
    assert_contains(refusal_of(arena, edited(arena, truss_model(arena, matrix, nodes, ""), "nodes: none",
                                             "nodes: [40, 50]")),
                    "too few to show how it tilts");
    for (size_t i = 0; i < NODES; i++) {
        truss.nodes[i] = vector_scale(0.001, truss.nodes[i]);
    }
    assert_contains(refusal_of(arena, truss_model(arena, matrix, nodes_text(arena, &truss), "")),
                    "lies on 'base.pin[1]'");
}

TEST(a_damaged_file_is_refused_at_its_place)
{
    static const char *const CASES[][3] = {
        {"", "1 0 0 0", "no matrix"},
        {"1 1 2,5", "1 0 0 0", "base.mtx:1:7: this line has more"},
        {"1 1 nan", "1 0 0 0", "finite number"},
        {"0 0 1", "1 0 0 0", "from 1 to"},
        {"1 1 1\n3 3 1", "1 0 0 0", "row 2 has 0"},
        {"%%MatrixMarket matrix coordinate complex general\n1 1 1\n1 1 1 0", "1 0 0 0", "banner"},
        {"%%MatrixMarket matrix coordinate real general\n3 2 0", "1 0 0 0", "square"},
        {"%%MatrixMarket matrix coordinate real general\n3 3 3\n1 1 1", "1 0 0 0", "cut short"},
        {"%%MatrixMarket matrix coordinate real general\n2 2 3\n1 1 2\n2 2 2\n2 1 1", "1 0 0 0",
         "says 'symmetric'"},
        {"1 1 1", "*INCLUDE, INPUT=mesh.inp", "*INCLUDE is not"},
        {"1 1 1", "1, 0, , 0", "the node's y is missing"},
        {"1 1 1", "1 0 0 0\n\n1 0 0 1", "base.inp:3: node 1 is already given on line 1"},
    };
    for (size_t i = 0; i < COUNT(CASES); i++) {
        assert_contains(refusal_of(arena, truss_model(arena, CASES[i][0], CASES[i][1], "")), CASES[i][2]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_truss_is_condensed_on_its_pins_from_any_format),
        cmocka_unit_test(a_column_of_the_nodes_is_named_on_the_command_line),
        cmocka_unit_test(a_matrix_is_placed_with_its_part),
        cmocka_unit_test(a_spring_acts_in_series_with_its_part),
        cmocka_unit_test(nodes_are_found_through_sets_and_named_rows),
        cmocka_unit_test(pins_on_a_rigid_base_are_springs),
        cmocka_unit_test(a_deck_tells_supports_from_dependent_nodes),
        cmocka_unit_test(nodes_come_from_a_spreadsheet_and_rows_may_be_rotations),
        cmocka_unit_test(the_deformation_reaches_the_features_of_a_requirement),
        cmocka_unit_test(a_rigid_part_without_play_stops_a_deformation),
        cmocka_unit_test(a_matrix_is_condensed_once_for_all_values_of_a_parameter),
        cmocka_unit_test(a_matrix_that_is_no_stiffness_is_refused),
        cmocka_unit_test(a_matrix_that_does_not_match_its_nodes_is_refused),
        cmocka_unit_test(a_damaged_file_is_refused_at_its_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
