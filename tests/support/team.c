#include "support/team.h"

#include <pthread.h>
#include <string.h>

typedef struct {
    Teamwork *work;
    pthread_barrier_t barrier;
    const unsigned char *offers[MEMBERS];
} Meeting;

typedef struct {
    ptol_team team;
    Meeting *meeting;
    pthread_t thread;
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
    member->meeting->work->take_part(member->meeting->work, context, member->team.rank);
    ptol_context_free(context);
    return NULL;
}

void run_team(Teamwork *work)
{
    Meeting meeting = {.work = work};
    Member members[MEMBERS];
    pthread_barrier_init(&meeting.barrier, NULL, MEMBERS);
    for (size_t rank = 0; rank < MEMBERS; rank++) {
        members[rank] = (Member){.team = {rank, MEMBERS, gather}, .meeting = &meeting};
        assert_int_equal(pthread_create(&members[rank].thread, NULL, take_part, &members[rank]), 0);
    }
    for (size_t rank = 0; rank < MEMBERS; rank++) {
        pthread_join(members[rank].thread, NULL);
    }
    pthread_barrier_destroy(&meeting.barrier);
}
