#include "system/scatter/workshop.h"

#include <Random123/philox.h>
#include <gsl/gsl_cdf.h>
#include <string.h>

#include "solve/blocks.h"
#include "system/scatter/derive.h"
#include "system/scatter/gauge.h"
#include "system/scatter/operands.h"

enum { MOST_REPLACEMENTS = 100000 };

typedef struct {
    const Radial *radial;
    Gauge gauge;
} Reshaping;

/* Deviations that are made together, and replaced together if they fail inspection. */
typedef struct {
    Indices deviations;    /* the basic ones */
    Derivation derivation; /* of what its zones hold */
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

/* The inspected zones, and then cones for each radial and for each derived deviation that is inspected,
 * whose only use is to keep its deviations in one block. */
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
    const Indices derived = derivation_of(arena, system, system->inspected).derived;
    for (size_t i = 0; i < derived.count; i++) {
        const Affine own = affine_variable(arena, 1, system_basic_count(system) + derived.items[i]);
        const Cones operands = derived_operands(arena, system, derived.items[i]);
        for (const Cone *operand = operands.items; operand < operands.items + operands.count; operand++) {
            for (size_t row = 0; row <= operand->rank; row++) {
                PUSH(arena, ties, (Cone){1, {own, operand->rows[row]}});
            }
        }
    }
    return ties;
}

static Lot lot_of(Arena *arena, const System *system, const Block *block)
{
    const size_t basic = system_basic_count(system);
    Lot lot = {0};
    for (size_t i = 0; i < block->unknowns.count; i++) {
        if (block->unknowns.items[i] < basic) {
            PUSH(arena, lot.deviations, block->unknowns.items[i]);
        }
    }
    Cones inspected = {0};
    for (size_t i = 0; i < block->members.count; i++) {
        if (block->members.items[i] < system->inspected.count) {
            PUSH(arena, inspected, block->cones.items[i]);
        } else if (block->members.items[i] < system->inspected.count + system->radials.count) {
            const Radial *radial = &system->radials.items[block->members.items[i] - system->inspected.count];
            PUSH(arena, lot.reshapings, (Reshaping){radial, gauge_new(arena, system, radial->gauge)});
        }
    }
    lot.derivation = derivation_of(arena, system, inspected);
    lot.inspection = gauge_new(arena, system, inspected);
    return lot;
}

Workshop *workshop_new(Arena *arena, const System *system)
{
    Workshop *workshop = NEW(arena, Workshop, 1);
    *workshop = (Workshop){.system = system, .redrawn = NEW(arena, double, system->deviations.count)};
    const Indices operands = derivation_of_verdicts(arena, system).operands;
    const Cones ties = lot_ties(arena, system);
    const Blocks blocks = split_into_blocks(arena, ties.items, ties.count, system_deviations(system));
    for (size_t i = 0; i < system_basic_count(system); i++) {
        const Deviation *deviation = &system->deviations.items[i];
        const Block *block = &blocks.list.items[blocks.block_of[i]];
        if (block->cones.count > 0 && block->unknowns.items[0] == i) {
            PUSH(arena, workshop->lots, lot_of(arena, system, block));
        }
        const bool single = indices_find(operands, i) < operands.count || deviation->distribution != NULL ||
                            deviation->normal.count > 0;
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
    const double width = 2 * gauge_excess(&reshaping->gauge, deviations, &workshop->stalled);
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
    const System *system = workshop->system;
    make_each(system, lot->deviations, normals, deviations);
    for (size_t i = 0; i < lot->reshapings.count; i++) {
        reshape(workshop, &lot->reshapings.items[i], normals, deviations);
    }
    derive_sample(&lot->derivation, deviations);
    return gauge_excess(&lot->inspection, deviations, &workshop->stalled) <= system->allowance;
}

/* Rejection sampling: what is kept has the lot's distribution, given that it passes inspection. Returns the
 * normals of the lot that passed. */
static const double *make_lot(Workshop *workshop, const Lot *lot, const double *normals, double *deviations)
{
    const double *tried = normals;
    for (uint32_t attempt = 0; !try_lot(workshop, lot, tried, deviations) && !workshop->stalled; attempt++) {
        redraw(workshop, lot, normals, attempt);
        tried = workshop->redrawn;
        workshop->stalled |= attempt == MOST_REPLACEMENTS;
    }
    return tried;
}

void workshop_make_basic(Workshop *workshop, const double *normals, double *deviations)
{
    make_each(workshop->system, workshop->singles, normals, deviations);
    for (size_t i = 0; i < workshop->lots.count; i++) {
        make_lot(workshop, &workshop->lots.items[i], normals, deviations);
    }
}

bool workshop_make(Workshop *workshop, const double *normals, double *deviations)
{
    workshop_make_basic(workshop, normals, deviations);
    return system_derive(workshop->system, deviations);
}

bool workshop_replace_scrap(Workshop *workshop, double *normals, const double *spares, double *deviations)
{
    bool replaced = false;
    for (size_t i = 0; i < workshop->lots.count; i++) {
        const Lot *lot = &workshop->lots.items[i];
        if (lot->inspection.cones.count == 0 || try_lot(workshop, lot, normals, deviations)) {
            continue;
        }
        const double *sound = spares != NULL ? spares : make_lot(workshop, lot, normals, deviations);
        for (size_t k = 0; k < lot->deviations.count; k++) {
            normals[lot->deviations.items[k]] = sound[lot->deviations.items[k]];
        }
        replaced = true;
    }
    return replaced;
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
