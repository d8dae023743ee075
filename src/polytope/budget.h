/* The size, time and threads that polytope operations may use. */
#ifndef POLYTOPE_BUDGET_H
#define POLYTOPE_BUDGET_H

#include "base/context.h"
#include "polytol/polyhedron.h"

typedef struct {
    const ptol_context *caller; /* watched for an interrupt */
    size_t max_size, threads;
    double max_seconds, deadline;
    bool *hopeless; /* unless NULL, work that foresees that it would outlast the limit sets this, and fails */
} PolyBudget;

/* The caller's options, which may be NULL, checked and laid over the defaults. */
ptol_polyhedron_options polyhedron_options(const Arena *arena, const ptol_polyhedron_options *given);

/* Starts the clock. One budget may serve a whole chain of operations. */
PolyBudget poly_budget(const Arena *arena, const ptol_polyhedron_options *given);

/* Fails with PTOL_LIMIT if `size` vertices or facets are too many, or the time is up. */
void poly_budget_check(const Arena *arena, const PolyBudget *budget, size_t size);

/* The same for memory that the size does not show. GMP would abort rather than report its lack. */
void poly_budget_check_bytes(const Arena *arena, const PolyBudget *budget, size_t bytes);

#endif
