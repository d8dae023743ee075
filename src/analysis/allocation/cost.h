/* What it costs to hold a tolerance. */
#ifndef ANALYSIS_ALLOCATION_COST_H
#define ANALYSIS_ALLOCATION_COST_H

#include "analysis/allocation/trial.h"
#include "model/syntax/expression.h"

/* Any name left in the expression is the parameter's. With no steps, it is the reciprocal. */
typedef struct {
    const char *name;
    Place place;
    Expression expression;
} Cost;

/* For the study's parameter at `index`. `text` may be NULL for its reciprocal. */
Cost cost_parse(Arena *arena, const Study *study, size_t index, const char *text);

/* Fails if it is not finite. */
double cost_at(Arena *arena, const Cost *cost, double value);
double cost_total(Arena *arena, const Cost *costs, const double *values, size_t count);

#endif
