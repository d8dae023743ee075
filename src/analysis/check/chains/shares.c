#include "analysis/check/chains/chains.h"

bool output_is_a_sum(const System *system, const Output *output)
{
    bool sum =
        output_is_linear(output) && system->contacts.count + system->inspected.count == 0 &&
        affine_within(output->pieces.items[0].rows[0], (Span){system_basic_count(system), SIZE_MAX}).count ==
            0;
    for (size_t i = 0; i < system->radials.count; i++) {
        sum = sum && system->radials.items[i].round;
    }
    return sum;
}

static double *factors_of(Arena *arena, const System *system, Affine form)
{
    double *factors = NEW(arena, double, system->deviations.count);
    affine_move(form, 1, factors);
    return factors;
}

/* With s_i the factor of deviation i times its sigma, the variance is the sum of r_ik s_i s_k. Each source
 * takes the terms of its own rows i, and so half of each covariance that it has a part in. */
double *variance_by_source(Arena *arena, const System *system, Affine form)
{
    const Deviation *deviations = system->deviations.items;
    double *sigmas = factors_of(arena, system, form);
    double *variances = NEW(arena, double, system->sources.count);
    for (size_t i = 0; i < system->deviations.count; i++) {
        sigmas[i] *= deviations[i].sigma;
        if (deviations[i].source != NO_SOURCE) {
            variances[deviations[i].source] += sigmas[i] * sigmas[i];
        }
    }
    for (size_t i = 0; i < system->correlated.count; i++) {
        const CorrelatedPair pair = system->correlated.items[i];
        const double covariance = pair.coefficient * sigmas[pair.first] * sigmas[pair.second];
        variances[deviations[pair.first].source] += covariance;
        variances[deviations[pair.second].source] += covariance;
    }
    return variances;
}

/* Each zone is a slab or a disc on deviations of its own, and reaches its radius times the length of their
 * factors. */
double *reach_by_source(Arena *arena, const System *system, Affine form)
{
    const double *factors = factors_of(arena, system, form);
    double *reaches = NEW(arena, double, system->sources.count);
    for (size_t i = 0; i < system->zones.count; i++) {
        const Cone *zone = &system->zones.items[i];
        double length = 0;
        for (size_t row = 1; row <= zone->rank; row++) {
            length = hypot(length, factors[zone->rows[row].terms[0].variable]);
        }
        reaches[system->zone_origins.items[i].source] += length * zone->rows[0].constant;
    }
    return reaches;
}
