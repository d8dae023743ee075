/* Runs that are shared among the members of a team. */
#include <pthread.h>

#include "support/mock_solver.h"

enum { MEMBERS = 3 };

typedef struct {
    pthread_barrier_t barrier;
    const unsigned char *offers[MEMBERS];
} Meeting;

typedef struct {
    ptol_team team;
    Meeting *meeting;
    const ptol_model *model;
    ptol_surrogate_options options;
    ptol_status status;
    ptol_surrogate *result;
} Member;

static bool gather(ptol_team *team, const unsigned char *mine, size_t length, unsigned char *all)
{
    Meeting *meeting = ((Member *)team)->meeting;
    meeting->offers[team->rank] = mine;
    pthread_barrier_wait(&meeting->barrier);
    for (size_t rank = 0; rank < MEMBERS; rank++) {
        memcpy(all + rank * length, meeting->offers[rank], length);
    }
    pthread_barrier_wait(&meeting->barrier);
    return true;
}

static void *take_part(void *argument)
{
    Member *member = argument;
    ptol_context *context = ptol_context_new();
    ptol_context_set_team(context, &member->team);
    member->status = ptol_surrogate_fit(context, member->model, &member->options, &member->result);
    ptol_context_free(context);
    return NULL;
}

/* Threads stand for ranks, each with a folder of its own. The last has `last_seed`. */
static const Member *team_study(Arena *arena, const char *folder, uint64_t last_seed)
{
    ptol_model *model = NULL;
    assert_ok(arena, ptol_model_read(arena->context, text_format(arena, "%s/m.yaml", folder), NULL, &model));
    Meeting meeting;
    pthread_barrier_init(&meeting.barrier, NULL, MEMBERS);
    Member *members = NEW(arena, Member, MEMBERS);
    pthread_t threads[MEMBERS];
    for (size_t rank = 0; rank < MEMBERS; rank++) {
        members[rank] = (Member){.team = {rank, MEMBERS, gather}, .meeting = &meeting, .model = model};
        members[rank].options = surrogate_options(PTOL_SURROGATE_PCE, rank + 1 == MEMBERS ? last_seed : 1);
        members[rank].options.allow_solver = true;
        members[rank].options.runs_folder = text_format(arena, "%s/rank%zu", folder, rank);
        assert_int_equal(pthread_create(&threads[rank], NULL, take_part, &members[rank]), 0);
    }
    for (size_t rank = 0; rank < MEMBERS; rank++) {
        pthread_join(threads[rank], NULL);
    }
    pthread_barrier_destroy(&meeting.barrier);
    ptol_model_free(model);
    return members;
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
