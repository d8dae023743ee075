/* The processes that run one command together: the ranks under mpirun in polytol-mpi, and otherwise one. */
#ifndef CLI_TEAM_TEAM_H
#define CLI_TEAM_TEAM_H

#include "polytol/polytol.h"

/* Returns whether this process leads. Only the leader prints and writes files. */
bool team_join(ptol_context *context);

/* A process that ends on an error does not call this, and mpirun then stops the others. */
void team_leave(ptol_context *context);

#endif
