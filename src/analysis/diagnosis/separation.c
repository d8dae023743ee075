/* Gouyou finds the nearest points of two joints' polytopes. For any number of joints, let each contact give
 * by some amount, and find the least sum of squares that lets the parts be placed: each joint's polytope then
 * has a point at that distance from one common placement. */
#include <string.h>

#include "analysis/diagnosis/diagnosis.h"
#include "base/tolerances.h"
#include "solve/least_norm.h"

/* The distance is found to this share of the contacts' scale. */
static const double DISTANCE_PRECISION = 1e-9;

typedef struct {
    Cone *cones; /* each with a variable added to its slack, scaled so that a joint weighs as one */
    double *scales;
    Clearance clearance;
    LeastNorm solver;
} Yielding;

struct Separation {
    Arena *arena;
    const Plan *plan;
    Yielding *blocks; /* made when first needed */
    double *point;
};

Separation *separation_new(Arena *arena, const Plan *plan)
{
    return KEEP(arena, Separation, arena, plan, NEW(arena, Yielding, plan->blocks.list.count),
                NEW(arena, double, plan->point_size + plan->system->contacts.count + 1));
}

static Yielding yielding_new(Arena *arena, const Plan *plan, const Block *block)
{
    const size_t count = block->cones.count;
    const ContactOrigin *origins = plan->system->contact_origins.items;
    Yielding yielding = {COPY(arena, Cone, block->cones.items, count),
                         NEW(arena, double, count),
                         {0},
                         least_norm_new(arena, count)};
    for (size_t i = 0; i < count; i++) {
        for (size_t k = 0; k < count; k++) {
            yielding.scales[i] +=
                origins[block->members.items[k]].joint == origins[block->members.items[i]].joint;
        }
        yielding.scales[i] = sqrt(yielding.scales[i]);
        yielding.cones[i].rows[0] =
            affine_add(arena, yielding.cones[i].rows[0], 1,
                       affine_variable(arena, yielding.scales[i], plan->point_size + i));
    }
    yielding.clearance =
        clearance_new(arena, yielding.cones, count, block->unknowns, plan->point_size + count, TRUE_CIRCLES);
    return yielding;
}

void find_separation(Arena *arena, Separation *separation, const double *deviations, const bool *jammed,
                     ptol_diagnosed_assembly *assembly)
{
    const Plan *plan = separation->plan;
    const System *system = plan->system;
    double *point = memcpy(separation->point, deviations, system->deviations.count * sizeof(double));
    Multipliers giving = {0};
    double squares = 0;
    for (size_t i = 0; i < plan->blocks.list.count; i++) {
        const Block *block = &plan->blocks.list.items[i];
        Yielding *yielding = &separation->blocks[i];
        if (!jammed[i]) {
            continue;
        }
        if (yielding->cones == NULL) {
            *yielding = yielding_new(separation->arena, plan, block);
        }
        least_norm_restart(&yielding->solver);
        nearest_solvable(arena, &yielding->solver, &yielding->clearance, yielding->cones, plan->point_size,
                         point,
                         fmax(DISTANCE_PRECISION * cones_scale(yielding->cones, block->cones.count),
                              system->allowance / 10),
                         INFINITY);
        for (size_t k = 0; k < block->cones.count; k++) {
            Multiplier give = {.cone = block->members.items[k],
                               .weight = yielding->scales[k] * yielding->solver.point[k]};
            cone_heading(&block->cones.items[k], point, give.pull);
            for (size_t row = 0; row < MOST_RANK; row++) {
                give.pull[row] *= give.weight;
            }
            squares += pow(yielding->solver.point[k], 2);
            if (give.weight > system->allowance) {
                PUSH(arena, giving, give);
            }
        }
    }
    const Contacts nearest = bearing_contacts(arena, system, giving);
    double total = 0;
    for (size_t i = 0; i < giving.count; i++) {
        total += giving.items[i].weight;
    }
    double *gives = NEW(arena, double, nearest.count);
    for (size_t i = 0; i < nearest.count; i++) {
        gives[i] = nearest.items[i]->share * total;
    }
    assembly->distance = sqrt(2 * squares);
    assembly->nearest_count = nearest.count;
    assembly->nearest = nearest.items;
    assembly->gives = gives;
}
