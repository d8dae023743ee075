#include "system/scatter/workshop.h"

#include <Random123/philox.h>
#include <gsl/gsl_cdf.h>
#include <string.h>

#include "solve/blocks.h"
#include "solve/lp/clearance.h"

enum { MOST_REPLACEMENTS = 100000 };

/* Measures by how much a feature is outside some zones, once these have floated to their best place. */
typedef struct {
    Cones cones;
    Lp *lp; /* NULL if they cannot float */
} Gauge;

typedef struct {
    const Radial *radial;
    Gauge gauge;
} Reshaping;

/* Deviations that are made together, and replaced together if they fail inspection. */
typedef struct {
    Indices deviations;
    LIST(Reshaping) reshapings;
    Gauge inspection;
} Lot;

struct Workshop {
    const System *system;
    Indices products;
    Indices singles; /* those in no lot */
    LIST(Lot) lots;
    double *redrawn;
    bool stalled;
};

static Gauge gauge_new(Arena *arena, const System *system, Cones cones)
{
    const Indices used = cones_variables(arena, cones.items, cones.count, system_deviations(system));
    Indices floats = {0};
    for (size_t i = 0; i < used.count; i++) {
        if (system->deviations.items[used.items[i]].floats) {
            PUSH(arena, floats, used.items[i]);
        }
    }
    return (Gauge){cones, floats.count == 0 ? NULL
                                            : clearance_new(arena, cones.items, cones.count, floats,
                                                            system->deviations.count, TRUE_CIRCLES)
                                                  .lp};
}

static double gauge_excess(Workshop *workshop, const Gauge *gauge, const double *deviations)
{
    if (gauge->lp != NULL) {
        lp_restart(gauge->lp);
        lp_load(gauge->lp, deviations, 0);
        workshop->stalled |= lp_solve(gauge->lp, lp_full_goal()) != LP_OPTIMAL;
        return -lp_value(gauge->lp);
    }
    double excess = -INFINITY;
    for (size_t i = 0; i < gauge->cones.count; i++) {
        const double own = cone_excess(&gauge->cones.items[i], deviations);
        excess = own > excess ? own : excess;
    }
    return excess;
}

/* The inspected zones, and then a cone for each radial, whose only use is to keep its deviations in one
 * block. */
static Cones lot_ties(Arena *arena, const System *system)
{
    Cones ties = cones_copy(arena, system->inspected);
    for (size_t i = 0; i < system->radials.count; i++) {
        Sum sum = {.arena = arena};
        for (size_t k = system->radials.items[i].deviations.first;
             k < system->radials.items[i].deviations.end; k++) {
            sum_add_term(&sum, 1, k);
        }
        PUSH(arena, ties, (Cone){0, {sum_finish(&sum)}});
    }
    return ties;
}

static Lot lot_of(Arena *arena, const System *system, const Block *block)
{
    Lot lot = {.deviations = block->unknowns};
    Cones inspected = {0};
    for (size_t i = 0; i < block->members.count; i++) {
        if (block->members.items[i] < system->inspected.count) {
            PUSH(arena, inspected, block->cones.items[i]);
        } else {
            const Radial *radial = &system->radials.items[block->members.items[i] - system->inspected.count];
            PUSH(arena, lot.reshapings, (Reshaping){radial, gauge_new(arena, system, radial->gauge)});
        }
    }
    lot.inspection = gauge_new(arena, system, inspected);
    return lot;
}

static void mark_terms(Affine form, bool *marks)
{
    for (size_t i = 0; i < form.count; i++) {
        marks[form.terms[i].variable] = true;
    }
}

Workshop *workshop_new(Arena *arena, const System *system)
{
    Workshop *workshop = NEW(arena, Workshop, 1);
    *workshop = (Workshop){.system = system, .redrawn = NEW(arena, double, system->deviations.count)};
    bool *operand = NEW(arena, bool, system->deviations.count);
    for (size_t i = 0; i < system->derived.count; i++) {
        mark_terms(system->derived.items[i].left, operand);
        mark_terms(system->derived.items[i].right, operand);
    }
    const Cones ties = lot_ties(arena, system);
    const Blocks blocks = split_into_blocks(arena, ties.items, ties.count, system_deviations(system));
    for (size_t i = 0; i < system_basic_count(system); i++) {
        const Deviation *deviation = &system->deviations.items[i];
        const Block *block = &blocks.list.items[blocks.block_of[i]];
        if (block->cones.count > 0 && block->unknowns.items[0] == i) {
            PUSH(arena, workshop->lots, lot_of(arena, system, block));
        }
        const bool single = operand[i] || deviation->distribution != NULL || deviation->normal.count > 0;
        if (block->cones.count == 0 && single) {
            PUSH(arena, workshop->singles, i);
        }
        if ((block->cones.count > 0 || single) && deviation->sigma > 0) {
            PUSH(arena, workshop->products, i);
        }
    }
    return workshop;
}

Indices workshop_products(const Workshop *workshop)
{
    return workshop->products;
}

static void make_each(const System *system, Indices list, const double *normals, double *deviations)
{
    for (size_t k = 0; k < list.count; k++) {
        const size_t i = list.items[k];
        const Deviation *deviation = &system->deviations.items[i];
        const double z = deviation->normal.count > 0 ? affine_value(deviation->normal, normals) : normals[i];
        deviations[i] = deviation->distribution != NULL
                            ? deviation->lever * distribution_from_normal(deviation->distribution, z)
                            : deviation->mean + deviation->sigma * z;
    }
}

/* The length of the normals is independent of their direction. So it can give the error any distribution,
 * while the direction stays that of the normal scatter. */
static void reshape(Workshop *workshop, const Reshaping *reshaping, const double *normals, double *deviations)
{
    const Span own = reshaping->radial->deviations;
    double squares = 0;
    for (size_t i = own.first; i < own.end; i++) {
        squares += normals[i] * normals[i];
    }
    const double width = 2 * gauge_excess(workshop, &reshaping->gauge, deviations);
    const double error =
        distribution_quantile(&reshaping->radial->error, chi_tails(own.end - own.first, sqrt(squares)));
    for (size_t i = own.first; i < own.end && width > 0; i++) {
        deviations[i] *= error / width;
    }
}

/* Replacements come from a generator keyed by the bits of the first normals, so that they too depend on those
 * alone. */
static void redraw(Workshop *workshop, const Lot *lot, const double *normals, uint32_t attempt)
{
    philox4x32_ctr_t counter = {{0}};
    for (size_t k = 0; k < lot->deviations.count; k++) {
        const size_t i = lot->deviations.items[k];
        philox4x32_key_t key = {{0}};
        if (workshop->system->deviations.items[i].sigma > 0) {
            memcpy(key.v, &normals[i], sizeof key.v);
        }
        counter = philox4x32(counter, key);
    }
    for (size_t k = 0; k < lot->deviations.count; k++) {
        const philox4x32_key_t key = {{attempt, (uint32_t)k}};
        const philox4x32_ctr_t words = philox4x32(counter, key);
        workshop->redrawn[lot->deviations.items[k]] = gsl_cdf_ugaussian_Pinv((words.v[0] + 0.5) * 0x1p-32);
    }
}

static bool try_lot(Workshop *workshop, const Lot *lot, const double *normals, double *deviations)
{
    make_each(workshop->system, lot->deviations, normals, deviations);
    for (size_t i = 0; i < lot->reshapings.count; i++) {
        reshape(workshop, &lot->reshapings.items[i], normals, deviations);
    }
    return gauge_excess(workshop, &lot->inspection, deviations) <= workshop->system->allowance;
}

bool workshop_make(Workshop *workshop, const double *normals, double *deviations)
{
    make_each(workshop->system, workshop->singles, normals, deviations);
    for (size_t i = 0; i < workshop->lots.count; i++) {
        const Lot *lot = &workshop->lots.items[i];
        bool passed = try_lot(workshop, lot, normals, deviations);
        for (uint32_t attempt = 0; !passed && !workshop->stalled; attempt++) {
            redraw(workshop, lot, normals, attempt);
            passed = try_lot(workshop, lot, workshop->redrawn, deviations);
            workshop->stalled |= attempt == MOST_REPLACEMENTS;
        }
    }
    return system_derive(workshop->system, deviations);
}

bool workshop_has_stalled(const Workshop *workshop)
{
    return workshop->stalled;
}

bool scatter_is_continuous(const System *system)
{
    bool continuous = system->inspected.count == 0;
    for (size_t i = 0; i < system->deviations.count; i++) {
        const Distribution *distribution = system->deviations.items[i].distribution;
        continuous = continuous && (distribution == NULL || distribution->family != FAMILY_MEASURED);
    }
    for (size_t i = 0; i < system->radials.count; i++) {
        continuous = continuous && system->radials.items[i].error.family != FAMILY_MEASURED;
    }
    return continuous;
}
