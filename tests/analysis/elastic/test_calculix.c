/* The worked flange, from the real CalculiX. */
#include "support/pressing.h"
#include "support/program.h"

TEST(a_pressed_flange_agrees_with_a_direct_solution)
{
    const char *folder = export_calculix_flange(arena);
    const Run direct = run_shell(arena, "python3 -B polytopes/flange-calculix/direct.py '%s'", folder);
    assert_int_equal(direct.status, 0);
    const ptol_model *model = model_in_file(arena, text_format(arena, "%s/flange.yaml", folder));
    const ptol_diagnosed_assembly *assembly =
        first_diagnosed(arena, model, example_text(arena, "flange-calculix/measured.csv"));
    assert_true(assembly->interferes && assembly->fits);
    assert_near(assembly->force / number_at(direct, "force"), 1, 0.02);
    assert_int_equal(assembly->load_count, 3);
    for (size_t i = 0; i < assembly->load_count; i++) {
        const double load = number_at(direct, text_format(arena, "loads.%s", assembly->loads[i]->joint));
        assert_near(assembly->loads[i]->share * assembly->total_load / load, 1, 0.02);
    }
    assert_near(assembly->ranges[0]->max / number_at(direct, "bores"), 1, 0.02);

    /* Just past interfering, the nodes give the form that the rigid circles give just before it. */
    static const char GRAZING[] =
        "feature,dx,ry,diameter\nupper.hole[1],%.7f,0,6.013\nlower.bore,0.01,0,99.99\n"
        "upper.bore,0.005,0.0004,100.01\n";
    const ptol_diagnosed_assembly *before =
        first_diagnosed(arena, model, text_format(arena, GRAZING, 0.0269999));
    const ptol_diagnosed_assembly *after =
        first_diagnosed(arena, model, text_format(arena, GRAZING, 0.027001));
    assert_true(!before->interferes && after->interferes);
    assert_near(after->ranges[0]->max, before->ranges[0]->max, 2e-5);
    assert_true(after->ranges[0]->max > 0.02);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pressed_flange_agrees_with_a_direct_solution),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
