/* How features scatter. docs/model.md gives the rules. */
#include "base/tolerances.h"
#include "system/features/features.h"

typedef struct {
    Twists twists;
    double sigmas[6];
    const char *keys[6]; /* of the tolerance that sets each sigma; NULL for `scatter` */
} Scatter;

static double sigma_along(const Scatter *scatter, Screw wrench)
{
    double variance = 0;
    for (size_t k = 0; k < scatter->twists.count; k++) {
        variance += pow(scatter->sigmas[k] * screw_dot(wrench, scatter->twists.items[k]), 2);
    }
    return sqrt(variance);
}

static double largest_sigma(const Scatter *scatter, const Probes *probes)
{
    double largest = 0;
    for (size_t i = 0; i < probes->list.count; i++) {
        for (size_t k = 0; k < probes->list.items[i].rank; k++) {
            largest = fmax(largest, sigma_along(scatter, probes->list.items[i].rows[k]));
        }
    }
    return largest;
}

static double largest_rise_sigma(const Scatter *scatter, const Probes *probes)
{
    double largest = 0;
    const Probe *list = probes->list.items;
    for (size_t i = 0; i < probes->list.count; i++) {
        for (size_t other = 0; other < i; other++) {
            for (size_t k = 0; k < list[i].rank; k++) {
                largest =
                    fmax(largest, sigma_along(scatter, screw_add(list[i].rows[k], -1, list[other].rows[k])));
            }
        }
    }
    return largest;
}

/* Scales the tilts that the zone holds by at most `most`, so that their rise has a sigma of zone / (3 Cp). */
static void hold_tilt(FeatureCompiler *compiler, size_t index, const Tolerance *tolerance, double most,
                      Scatter *scatter)
{
    const Feature *feature = &compiler->mechanism->features.items[index];
    const Probes probes =
        probes_of(compiler->arena, compiler->mechanism, (FeatureRange){index, 1}, tolerance->projected);
    const ProbeFit floating = floating_twists(compiler, feature, tolerance, &probes);
    Scatter held = *scatter;
    for (size_t k = 0; k < held.twists.count; k++) {
        Screw *twist = &held.twists.items[k];
        const double whole = screw_dot(probes_reader(&probes, *twist), *twist);
        for (size_t i = 0; i < floating.moving.count; i++) {
            *twist = screw_add(*twist, -screw_dot(floating.readers[i], *twist), floating.moving.items[i]);
        }
        held.sigmas[k] *= screw_dot(probes_reader(&probes, *twist), *twist) > GEOMETRY_NOISE * whole;
    }
    const double rise = largest_rise_sigma(&held, &probes);
    for (size_t k = 0; k < held.twists.count; k++) {
        if (held.sigmas[k] > 0) {
            const double factor = tolerance->zone / (3 * tolerance->process.cp) / rise;
            scatter->sigmas[k] *= fmin(most, factor);
            scatter->keys[k] = factor < most ? tolerance->key : scatter->keys[k];
        }
    }
}

static bool is_tilt(const Probes *probes, Screw twist)
{
    return vector_length(twist.angular) * probes->extent > GEOMETRY_NOISE;
}

static bool has_room(const Feature *feature, const Tolerance *tolerance)
{
    return tolerance != NULL && (tolerance->zone > 0 || (tolerance->modifier != REGARDLESS_OF_SIZE &&
                                                         feature->size.high > feature->size.low));
}

static Scatter scatter_in_zones(FeatureCompiler *compiler, size_t index, const Probes *probes,
                                const ProbeFit *fit)
{
    const Feature *feature = &compiler->mechanism->features.items[index];
    const Tolerance *location = tightest_tolerance(feature, ZONE_LOCATES);
    const Tolerance *orientation = tightest_tolerance(feature, ZONE_ORIENTS);
    Scatter scatter = {.twists.count = 0};
    for (size_t k = 0; k < fit->moving.count; k++) {
        const Screw twist = fit->moving.items[k];
        if (location != NULL ? has_room(feature, location)
                             : has_room(feature, orientation) && is_tilt(probes, twist)) {
            scatter.sigmas[scatter.twists.count] = 1;
            scatter.twists.items[scatter.twists.count++] = twist;
        }
    }
    if (location != NULL) {
        const double unit_sigma = largest_sigma(&scatter, probes);
        for (size_t k = 0; k < scatter.twists.count; k++) {
            scatter.sigmas[k] = location->zone / (6 * location->process.cp) / unit_sigma;
            scatter.keys[k] = location->key;
        }
    } else if (orientation != NULL) {
        hold_tilt(compiler, index, orientation, INFINITY, &scatter);
    }
    for (size_t i = 0; i < feature->tolerances.count; i++) {
        if (feature->tolerances.items[i].role == ZONE_ORIENTS) {
            hold_tilt(compiler, index, &feature->tolerances.items[i], 1, &scatter);
        }
    }
    return scatter;
}

/* The same sigma along each direction, and about each direction through `at`, that moves the feature. */
static Scatter scatter_as_given(FeatureCompiler *compiler, const Feature *feature, const Probes *probes,
                                const ProbeFit *fit)
{
    const bool located = tightest_tolerance(feature, ZONE_LOCATES) != NULL;
    Scatter scatter = {.twists.count = 0};
    Vector directions[6];
    bool tilts = false;
    for (size_t k = 0; k < fit->moving.count; k++) {
        const Screw twist = fit->moving.items[k];
        const bool tilt = is_tilt(probes, twist);
        Vector direction = tilt ? twist.angular : twist.linear;
        for (size_t earlier = 0; earlier < k; earlier++) {
            if (is_tilt(probes, fit->moving.items[earlier]) == tilt) {
                direction = vector_across(direction, directions[earlier]);
            }
        }
        directions[k] = direction = vector_normalise(direction);
        tilts = tilts || tilt;
        const double sigma = tilt ? feature->scatter.rotation * probes->extent : feature->scatter.translation;
        if (sigma > 0 || located || (tilt && feature->tolerances.count > 0)) {
            scatter.sigmas[scatter.twists.count] = sigma;
            scatter.twists.items[scatter.twists.count++] =
                tilt ? twist_about(feature->at, vector_scale(1 / probes->extent, direction))
                     : twist_along(direction);
        }
    }
    if (!tilts && feature->scatter.rotation > 0) {
        add_note(compiler->arena, &compiler->system->notes,
                 "%s has no tilt, so its scatter of rotation has no effect.", feature->callout);
    }
    return scatter;
}

Motion scatter_feature(FeatureCompiler *compiler, size_t index, const Probes *probes, const ProbeFit *fit)
{
    const Feature *feature = &compiler->mechanism->features.items[index];
    const Scatter scatter = feature->scatter.given ? scatter_as_given(compiler, feature, probes, fit)
                                                   : scatter_in_zones(compiler, index, probes, fit);
    Motion motion = {0};
    for (size_t k = 0; k < scatter.twists.count; k++) {
        motion = motion_plus(compiler->arena, motion, new_deviation(compiler, scatter.sigmas[k]),
                             scatter.twists.items[k]);
        const size_t source =
            source_of(compiler, feature, scatter.keys[k] != NULL ? scatter.keys[k] : "scatter");
        compiler->system->deviations.items[compiler->system->deviations.count - 1].source = source;
    }
    return motion;
}
