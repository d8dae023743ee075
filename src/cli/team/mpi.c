#include "cli/team/team.h"

#include <limits.h>
#include <mpi.h>
#include <time.h>

/* MPI spins while it waits, which takes a core from any rank or solver that shares it. So after the few looks
 * that are enough for ranks in step, this naps. */
enum { LOOKS_AWAKE = 500 };
static const struct timespec NAP = {.tv_nsec = 200000};

static bool gather(ptol_team *team, const unsigned char *mine, size_t length, unsigned char *all)
{
    (void)team;
    MPI_Request request = MPI_REQUEST_NULL;
    if (length > INT_MAX) {
        return false;
    }
    int status =
        MPI_Iallgather(mine, (int)length, MPI_BYTE, all, (int)length, MPI_BYTE, MPI_COMM_WORLD, &request);
    for (int done = 0, looks = 0; status == MPI_SUCCESS && !done;) {
        if (looks < LOOKS_AWAKE) {
            looks++;
        } else {
            nanosleep(&NAP, NULL);
        }
        status = MPI_Request_get_status(request, &done, MPI_STATUS_IGNORE);
    }
    return MPI_Wait(&request, MPI_STATUS_IGNORE) == MPI_SUCCESS && status == MPI_SUCCESS;
}

static ptol_team world = {.gather = gather};

void team_join(ptol_context *context)
{
    int provided = 0;
    int rank = 0;
    int size = 0;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    world.rank = (size_t)rank;
    world.size = (size_t)size;
    ptol_context_set_team(context, &world);
}

bool team_leads(void)
{
    return world.rank == 0;
}

void team_leave(ptol_context *context)
{
    ptol_context_set_team(context, NULL);
    MPI_Finalize();
}
