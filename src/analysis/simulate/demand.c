#include "analysis/simulate/demand.h"

#include "stats/interval.h"
#include "stats/lanes/lanes.h"
#include "stats/streams.h"
#include "system/scatter/workshop.h"

/* Enough to know each share to a third of a point. */
enum { MOST_SETS = 100000 };

/* Returns how many sets it made, which are fewer after an interrupt. */
static uint64_t count_sizes(Arena *arena, const System *system, uint64_t seed, uint64_t sets,
                            uint64_t **counts)
{
    const size_t count = system->deviations.count;
    Workshop *workshop = workshop_new(arena, system);
    float *batch = NEW(arena, float, floats_drawn(count));
    double *normals = NEW(arena, double, count);
    double *deviations = NEW(arena, double, count);
    for (uint64_t set = 0; set < sets; set++) {
        if (set % BATCH == 0) {
            if (set > 0 && is_interrupted(arena->context)) {
                return set;
            }
            kernel_at(0)->draw((Stream){seed, DEMAND_STREAM}, set / BATCH, count, batch);
        }
        for (size_t i = 0; i < count; i++) {
            normals[i] = batch[i * BATCH + set % BATCH];
            deviations[i] = system->deviations.items[i].mean + system->deviations.items[i].sigma * normals[i];
        }
        workshop_make(workshop, normals, deviations);
        system_derive(system, deviations);
        for (size_t i = 0; i < system->choices.count; i++) {
            counts[i][chosen_size(system->choices.items[i], deviations)]++;
        }
    }
    return sets;
}

void count_demand(Arena *arena, const System *system, ptol_simulation *result)
{
    const size_t count = system->choices.count;
    uint64_t sets = result->samples < MOST_SETS ? result->samples : MOST_SETS;
    if (count == 0 || sets == 0) {
        return;
    }
    Arena *scratch = arena_new(arena);
    uint64_t **counts = NEW(scratch, uint64_t *, count);
    for (size_t i = 0; i < count; i++) {
        counts[i] = NEW(scratch, uint64_t, system->choices.items[i]->adjustment->sizes.count);
    }
    sets = count_sizes(scratch, system, result->seed, sets, counts);
    const ptol_adjustment **list = NEW(arena, const ptol_adjustment *, count);
    for (size_t i = 0; i < count; i++) {
        const Adjustment *adjustment = system->choices.items[i]->adjustment;
        const ptol_size_demand **sizes = NEW(arena, const ptol_size_demand *, adjustment->sizes.count);
        for (size_t k = 0; k < adjustment->sizes.count; k++) {
            const Interval interval = binomial_interval(counts[i][k], sets);
            sizes[k] = KEEP(arena, ptol_size_demand, adjustment->sizes.items[k],
                            (double)counts[i][k] / (double)sets, interval.low, interval.high);
        }
        list[i] = KEEP(arena, ptol_adjustment, text_copy(arena, adjustment->name), sets,
                       adjustment->sizes.count, sizes);
    }
    result->adjustment_count = count;
    result->adjustments = list;
    arena_free(scratch);
}
