/* The processes that run one command together: the ranks under mpirun in polytol-mpi, and otherwise one. */
#ifndef CLI_TEAM_TEAM_H
#define CLI_TEAM_TEAM_H

#include "polytol/polytol.h"

void team_join(ptol_context *context);

/* Only the leader prints and writes files. A process that has joined no team leads. */
bool team_leads(void);

/* A process that ends on an error does not call this, and mpirun then stops the others. */
void team_leave(ptol_context *context);

#endif
