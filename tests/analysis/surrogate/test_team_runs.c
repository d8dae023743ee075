/* Runs that are shared among the members of a team. */
#include "support/mock_solver.h"
#include "support/team.h"

typedef struct {
    ptol_surrogate_options options;
    ptol_status status;
    ptol_surrogate *result;
} Member;

typedef struct {
    Teamwork work;
    ptol_model *model;
    Member *members;
} Fitting;

static void take_part(Teamwork *work, ptol_context *context, size_t rank)
{
    const Fitting *fitting = (const Fitting *)work;
    Member *member = &fitting->members[rank];
    member->status = ptol_surrogate_fit(context, fitting->model, &member->options, &member->result);
}

/* Each member has a folder of its own. The last has `last_seed`. */
static const Member *team_study(Arena *arena, const char *folder, uint64_t last_seed)
{
    Fitting fitting = {.work = {take_part}, .members = NEW(arena, Member, MEMBERS)};
    assert_ok(arena,
              ptol_model_read(arena->context, text_format(arena, "%s/m.yaml", folder), NULL, &fitting.model));
    for (size_t rank = 0; rank < MEMBERS; rank++) {
        ptol_surrogate_options *options = &fitting.members[rank].options;
        *options = surrogate_options(PTOL_SURROGATE_PCE, rank + 1 == MEMBERS ? last_seed : 1);
        options->allow_solver = true;
        options->runs_folder = text_format(arena, "%s/rank%zu", folder, rank);
    }
    run_team(&fitting.work);
    ptol_model_free(fitting.model);
    return fitting.members;
}

TEST(a_team_makes_each_run_once_and_all_get_the_same_fit)
{
    const char *folder = mock_project(arena, MOCK_MODEL, "if mkdir $home/once 2>/dev/null; then exit 5; fi");
    for (size_t reused = 0; reused <= 20; reused += 20) {
        const Member *members = team_study(arena, folder, 1);
        for (size_t rank = 0; rank < MEMBERS; rank++) {
            assert_int_equal(members[rank].status, PTOL_OK);
            assert_true(members[rank].result->failed == 1 && members[rank].result->reused == reused);
            assert_near(members[rank].result->requirements[0]->value->mean, 10, 1e-9);
            assert_in_range(lines_from(arena, folder, text_format(arena, "ls rank%zu/*.json", rank)), 6, 7);
            ptol_surrogate_free(members[rank].result);
        }
    }
    const Member *discordant = team_study(arena, folder, 2);
    for (size_t rank = 0; rank < MEMBERS; rank++) {
        assert_int_equal(discordant[rank].status, PTOL_BAD_INPUT);
    }
    assert_int_equal(lines_from(arena, folder, "cat calls"), 20);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_team_makes_each_run_once_and_all_get_the_same_fit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
