/* One step of the search: a linear program on the joints, as they are where the parts stand. */
#ifndef ANALYSIS_CHECK_EXACT_STEP_H
#define ANALYSIS_CHECK_EXACT_STEP_H

#include "analysis/check/exact/measures.h"
#include "solve/blocks.h"
#include "solve/lp/lp.h"

/* After the parts' variables and the fitted ones come a ceiling on a measure, and two for each group. */
size_t ceiling_variable(const Linkage *linkage);
size_t variable_count(const Linkage *linkage);
/* By how much a group's contacts overlap. */
size_t overlap_variable(const Linkage *linkage, size_t group);

typedef struct {
    Span groups;
    bool clearing;           /* the overlap may be negative: it is minus the clearance */
    bool forcing;            /* while clearing, confined gaps overlap too */
    double give;             /* by which any condition may be missed */
    double radius;           /* of the step, in each variable; may be infinite */
    double reach;            /* the same, of all the steps together */
    const double *travelled; /* the sum of the steps so far */
} StepLimits;

typedef struct {
    StepLimits limits;
    const Linkage *linkage;
    Blocks blocks;
    Lp **programs;  /* for each block that has cones */
    double misfit;  /* before the step: the most by which a held condition is missed */
    double overlap; /* before the step: the most by which a contact is */
} StepProgram;

/* `extra` are further cones to keep. */
StepProgram step_program(Arena *arena, const Stance *stance, StepLimits limits, Cones extra);

typedef enum { STEP_FOUND, STEP_UNBOUNDED, STEP_BLOCKED } StepStatus;

typedef struct {
    StepStatus status;
    double *point;
    double length;  /* the most that any part's variable moves */
    double overlap; /* that is left, in the worst group */
    double price;   /* the most that the objective could gain if every condition gave way by one */
} Step;

/* Maximises the objective, with as little overlap as can be, and by the shortest step among equals. */
Step step_solve(Arena *arena, const StepProgram *program, Affine objective);

#endif
