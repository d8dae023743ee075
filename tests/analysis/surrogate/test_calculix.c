/* The bolted plates, with the real CalculiX. */
#include <stdlib.h>

#include "support/program.h"
#include "support/surrogates.h"

#define EXAMPLE "polytopes/bolted-plates"

static void release_model(void *model)
{
    ptol_model_free(*(ptol_model **)model);
}

/* Without polytol: sed fills in the deck. */
static double direct_gap(Arena *arena, double px, double py)
{
    const char *folder = scratch_folder(arena);
    const Run run = run_shell(arena,
                              "cp " EXAMPLE "/* %s && cd %s && sed -i 's/{{-px}}/%.9f/; s/{{-py}}/%.9f/; "
                              "s/{{-force . 3}}/-66.6666667/' joint.inp && ccx -i joint >log && "
                              "awk -f results.awk joint.dat | sed -n 's/opening//p'",
                              folder, folder, -px, -py);
    assert_int_equal(run.status, 0);
    return strtod(run.output, NULL);
}

TEST(ten_runs_of_calculix_give_the_gap_of_a_direct_solution)
{
    ptol_model **model = NEW_RESOURCE(arena, ptol_model *, release_model);
    assert_ok(arena, ptol_model_read(arena->context, EXAMPLE "/bolted-plates.yaml", NULL, model));
    ptol_surrogate_options options = ptol_surrogate_defaults();
    options.allow_solver = true;
    options.max_evaluations = 10;
    options.runs_folder = scratch_folder(arena);
    const ptol_surrogate *result = fitted(arena, *model, options);
    assert_true(result->evaluations == 10 && result->failed == 0);
    const ptol_run *run = result->runs[0];
    assert_near(run->outputs[1], direct_gap(arena, run->variables[0], run->variables[1]), 1e-6);

    /* The mean of a function that is even in py, by the cubature of degree 3 on two normals. */
    const double reach = sqrt(2) * 0.08 / 6;
    const double ahead = direct_gap(arena, reach, 0);
    const double behind = direct_gap(arena, -reach, 0);
    const ptol_requirement_surrogate *gap = result->requirements[1];
    assert_near(gap->value->mean, (ahead + behind + 2 * direct_gap(arena, 0, reach)) / 4, 0.001);
    assert_near(gap->value->sigma, fabs(ahead - behind) / 2 / sqrt(2), 0.001);
    assert_string_equal(gap->sobol[0]->variable, "px");
}

TEST(the_mesh_is_the_one_that_its_script_writes)
{
    assert_int_equal(run_shell(arena, "python3 " EXAMPLE "/mesh.py | cmp - " EXAMPLE "/mesh.inp").status, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ten_runs_of_calculix_give_the_gap_of_a_direct_solution),
        cmocka_unit_test(the_mesh_is_the_one_that_its_script_writes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
