/* Words for what an analysis holds against some values. */
#ifndef ANALYSIS_ALLOCATION_OBSTACLES_H
#define ANALYSIS_ALLOCATION_OBSTACLES_H

#include "analysis/allocation/trial.h"

typedef LIST(const ptol_obstacle *) Obstacles;

void obstacles_add(Arena *arena, Obstacles *obstacles, const char *name, const char *detail);

/* Adds what fails in a TRIAL_REPORT; of a simulation, whatever takes part in its failures. */
void obstacles_of_trial(Arena *arena, Obstacles *obstacles, const Trial *trial);

#endif
