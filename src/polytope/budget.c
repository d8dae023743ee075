#include "polytope/budget.h"

#include <math.h>

#include "base/parallel.h"

enum { BYTES_PER_UNIT_OF_SIZE = 1024, BYTES_ALWAYS_ALLOWED = 1 << 24 };

ptol_polyhedron_options ptol_polyhedron_defaults(void)
{
    return (ptol_polyhedron_options){
        .size = sizeof(ptol_polyhedron_options), .uncap = INFINITY, .max_size = 1000000, .max_seconds = 50};
}

ptol_polyhedron_options polyhedron_options(const Arena *arena, const ptol_polyhedron_options *given)
{
    ptol_polyhedron_options options = ptol_polyhedron_defaults();
    copy_options(arena, &options, given);
    if (options.arithmetic > PTOL_ARITHMETIC_FLOAT) {
        fail(arena, PTOL_BAD_INPUT, "unknown arithmetic %d", (int)options.arithmetic);
    }
    if (!(options.uncap > 0)) {
        fail(arena, PTOL_BAD_INPUT, "the distance to uncap at must be positive, not %g", options.uncap);
    }
    if (!(options.max_seconds > 0) || options.max_size == 0 || options.max_size > INT32_MAX) {
        fail(arena, PTOL_BAD_INPUT, "the limit on time must be positive, and that on size from 1 to %d",
             INT32_MAX);
    }
    if (options.threads > MOST_THREADS) {
        fail(arena, PTOL_BAD_INPUT, "at most %d threads can be used, not %zu", MOST_THREADS, options.threads);
    }
    return options;
}

PolyBudget poly_budget(const Arena *arena, const ptol_polyhedron_options *given)
{
    const ptol_polyhedron_options options = polyhedron_options(arena, given);
    return (PolyBudget){.caller = arena->context,
                        .max_size = options.max_size,
                        .threads = options.threads > 0 ? options.threads : available_cores(),
                        .max_seconds = options.max_seconds,
                        .deadline = clock_seconds() + options.max_seconds};
}

void poly_budget_check(const Arena *arena, const PolyBudget *budget, size_t size)
{
    if (size > budget->max_size) {
        fail(arena, PTOL_LIMIT,
             "the polyhedron outgrew the limit of %zu vertices or faces; use fewer facets a circle, remove "
             "caps with --uncap, or raise --max-size",
             budget->max_size);
    }
    if (is_interrupted(budget->caller)) {
        fail(arena, PTOL_LIMIT, "interrupted before the polyhedron was complete");
    }
    if (clock_seconds() > budget->deadline) {
        fail(arena, PTOL_LIMIT,
             "the operation outlasted the limit of %g s; use fewer facets a circle, remove caps with "
             "--uncap, try --float on exact data, or raise --max-seconds",
             budget->max_seconds);
    }
}

void poly_budget_check_bytes(const Arena *arena, const PolyBudget *budget, size_t bytes)
{
    if (bytes > BYTES_ALWAYS_ALLOWED && bytes / BYTES_PER_UNIT_OF_SIZE > budget->max_size) {
        fail(arena, PTOL_LIMIT,
             "the operation outgrew the %zu MB that a size limit of %zu allows; try --float on exact data, "
             "or raise --max-size",
             bytes >> 20U, budget->max_size);
    }
}
