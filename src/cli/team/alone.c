#include "cli/team/team.h"

#include <stdio.h>
#include <stdlib.h>

void team_join(ptol_context *context)
{
    (void)context;
    const char *ranks = getenv("OMPI_COMM_WORLD_SIZE");
    if (ranks != NULL && strtol(ranks, NULL, 10) > 1) {
        fputs("polytol: this build has no MPI, so each rank does all the work; "
              "run polytol-mpi ('make mpi')\n",
              stderr);
    }
}

bool team_leads(void)
{
    return true;
}

void team_leave(ptol_context *context)
{
    (void)context;
}
