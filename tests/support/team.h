/* A team whose members are threads. */
#ifndef SUPPORT_TEAM_H
#define SUPPORT_TEAM_H

#include "support/testing.h"

enum { MEMBERS = 3 };

/* Embed a Teamwork as the first member of the struct that holds its data. */
typedef struct Teamwork Teamwork;
struct Teamwork {
    void (*take_part)(Teamwork *work, ptol_context *context, size_t rank);
};

/* Each member has a context of its own. Returns when all have done. */
void run_team(Teamwork *work);

#endif
