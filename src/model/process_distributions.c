/* The distribution that a process gives to a dimension, or to the error in a zone. */
#include "model/process.h"

/* A process of which less than this is within its limits is taken for a slip of the pen. */
static const double LEAST_YIELD = 1e-6;
/* So is one whose mean is this many sigmas beyond them, and not even of their size. */
static const double STRAY_SIGMAS = 3;
/* Keeps a logarithm finite at any Cp. */
static const double LEAST_TAIL = 1e-300;

Distribution lognormal_with(Moments moments, double start)
{
    const double variance = log1p(pow(moments.sigma / (moments.mean - start), 2));
    return (Distribution){.family = FAMILY_LOGNORMAL,
                          .location = start,
                          .scale = (moments.mean - start) * exp(-variance / 2),
                          .shape = sqrt(variance)};
}

/* With as many beyond the far limit as a centred normal of that Cp has beyond its two. */
static Distribution rayleigh_over(const Process *process, double start, double width)
{
    const double beyond = fmax(2 * normal_tails(3 * process->cp).above, LEAST_TAIL);
    return (Distribution){
        .family = FAMILY_WEIBULL, .location = start, .scale = width / sqrt(-log(beyond)), .shape = 2};
}

void scrap_outside(const Arena *arena, const Process *process, double low, double high,
                   Distribution *distribution)
{
    if (distribution_truncate(distribution, low, high) < LEAST_YIELD) {
        fail_at(arena, process->place,
                "next to none of this distribution lies from %g to %g; it is of the value itself, not of its "
                "deviation",
                low, high);
    }
}

static Distribution fitted_distribution(const Arena *arena, const Process *process, Dimension dimension)
{
    const double width = dimension.high - dimension.low;
    const double start = dimension.low + process->shift;
    const Moments moments = {dimension_middle(dimension) + process->shift, width / (6 * process->cp)};
    switch (width > 0 ? process->spread : SPREAD_NORMAL) {
    case SPREAD_UNIFORM:
        return (Distribution){.family = FAMILY_UNIFORM, .location = start, .scale = width};
    case SPREAD_TRIANGULAR:
        return (Distribution){.family = FAMILY_TRIANGULAR, .location = start, .scale = width, .shape = 0.5};
    case SPREAD_RAYLEIGH:
        return rayleigh_over(process, start, width);
    case SPREAD_LOGNORMAL:
        if (moments.mean <= 0) {
            fail_at(arena, process->place,
                    "a log-normal dimension must have a mean above zero, not %g; choose another distribution",
                    moments.mean);
        }
        return lognormal_with(moments, 0);
    default:
        return (Distribution){.family = FAMILY_NORMAL, .location = moments.mean, .scale = moments.sigma};
    }
}

/* Deviations in place of sizes, or microns in place of millimetres, would be sampled without a murmur. */
static void refuse_stray(const Arena *arena, const Process *process, Dimension dimension)
{
    const Moments moments = distribution_moments(process->given);
    const double off = fabs(moments.mean - dimension_middle(dimension));
    if (off > (dimension.high - dimension.low) / 2 + STRAY_SIGMAS * moments.sigma &&
        off > fabs(dimension_middle(dimension)) / 2) {
        fail_at(arena, process->place,
                "this distribution lies around %g, far from its limits, %g to %g; it is of the value itself, "
                "not of its deviation, and in the model's unit",
                moments.mean, dimension.low, dimension.high);
    }
}

Distribution dimension_distribution(const Arena *arena, const Process *process, Dimension dimension)
{
    if (process->given != NULL && !is_unlimited(dimension, process)) {
        refuse_stray(arena, process, dimension);
    }
    Distribution distribution =
        process->given != NULL ? *process->given : fitted_distribution(arena, process, dimension);
    const bool fits = process->given == NULL && process->shift == 0 && !spread_takes_cp(process->spread);
    if (process_scraps(process) && !is_unlimited(dimension, process) && !fits) {
        scrap_outside(arena, process, dimension.low, dimension.high, &distribution);
    }
    return distribution;
}

bool process_shapes_zone(const Process *process)
{
    return process->given != NULL ||
           (process->spread != SPREAD_NORMAL && process->spread != SPREAD_TRUNCATED_NORMAL);
}

Distribution zone_distribution(const Arena *arena, const Process *process, double width)
{
    if (process->given != NULL) {
        Distribution error = *process->given;
        if (distribution_quantile(&error, (Tails){0, 1}) < 0) {
            fail_at(
                arena, process->place,
                "a zone's distribution is that of its error, which cannot be negative, but this one can; use "
                "one that starts at zero, or 'cp'");
        }
        return error;
    }
    if (process->spread == SPREAD_LOGNORMAL) {
        fail_at(arena, process->place,
                "a zone's width does not fix a log-normal error; write 'lognormal: [mean, sigma]'");
    }
    if (process->spread == SPREAD_RAYLEIGH) {
        return rayleigh_over(process, 0, width);
    }
    return (Distribution){.family = process->spread == SPREAD_UNIFORM ? FAMILY_UNIFORM : FAMILY_TRIANGULAR,
                          .scale = width};
}
