/* Latin hypercube and Sobol sampling. */
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_qrng.h>

#include "stats/design.h"
#include "support/models.h"

static const DesignKind KINDS[] = {DESIGN_LATIN_HYPERCUBE, DESIGN_SOBOL};

/* Of one replicate's 256 points, one falls in each 256th of every axis, those beyond Sobol's table too. */
TEST(each_replicate_fills_every_stratum)
{
    enum { POINTS = 256, DIMENSIONS = MOST_SOBOL_DIMENSIONS + 2, SAMPLES = POINTS * REPLICATES };
    float *normals = NEW(arena, float, (size_t)DIMENSIONS *BATCH);
    for (size_t kind = 0; kind < COUNT(KINDS); kind++) {
        const Design *design = design_new(arena, KINDS[kind], DIMENSIONS, SAMPLES, 7);
        bool *taken = NEW(arena, bool, (size_t)DIMENSIONS *POINTS);
        for (uint64_t batch = 0; batch < SAMPLES / BATCH; batch++) {
            design_draw(design, batch, normals);
            for (size_t i = 3; i < (size_t)DIMENSIONS * BATCH; i += REPLICATES) {
                bool *stratum =
                    &taken[i / BATCH * POINTS + (size_t)(gsl_cdf_ugaussian_P(normals[i]) * POINTS)];
                assert_false(*stratum);
                *stratum = true;
            }
        }
    }
}

/* Only the first 14 are read from GSL. */
TEST(the_later_direction_numbers_are_gsl_s_too)
{
    enum { BITS = 19 };
    const Design *design = design_new(arena, DESIGN_SOBOL, MOST_SOBOL_DIMENSIONS, MOST_SOBOL_SAMPLES, 1);
    gsl_qrng *sequence = gsl_qrng_alloc(gsl_qrng_sobol, MOST_SOBOL_DIMENSIONS);
    double point[MOST_SOBOL_DIMENSIONS] = {0};
    for (unsigned bit = 0, drawn = 0; bit < BITS; bit++) {
        for (; drawn < (2U << bit) - 1; drawn++) {
            gsl_qrng_get(sequence, point);
        }
        for (size_t i = 0; i < MOST_SOBOL_DIMENSIONS; i++) {
            assert_int_equal(design_direction(design, i, bit), (uint32_t)ldexp(point[i], 32));
        }
    }
    gsl_qrng_free(sequence);
}

typedef struct {
    size_t dimensions;
    double sigmas;     /* the event is that the normals' sum is this far out */
    double most_width; /* of the interval, relative to the binomial one */
} Event;

static Interval interval_for(Arena *arena, DesignKind kind, Event event, uint64_t samples, uint64_t seed)
{
    Arena *scratch = arena_new(arena);
    const Design *design = design_new(scratch, kind, event.dimensions, samples, seed);
    float *normals = NEW(scratch, float, event.dimensions *BATCH);
    ReplicateCounts counts = {{0}};
    for (uint64_t batch = 0; batch < samples / BATCH; batch++) {
        design_draw(design, batch, normals);
        Mask events = 0;
        for (size_t lane = 0; lane < BATCH; lane++) {
            double sum = 0;
            for (size_t i = 0; i < event.dimensions; i++) {
                sum += normals[i * BATCH + lane];
            }
            events |= (Mask)(sum > event.sigmas * sqrt((double)event.dimensions)) << lane;
        }
        replicates_add(&counts, events);
    }
    arena_free(scratch);
    return replicates_interval(&counts, samples);
}

/* A true 95% interval misses 10 times in 200, and more than 20 times once in a thousand such tests. */
TEST(the_intervals_cover_the_truth_and_are_narrower)
{
    enum { RUNS = 200, SAMPLES = 1600 };
    static const Event EVENTS[] = {{1, 0.6, 0.25}, {3, 0.4, 0.8}, {2, 2.5, 1.3}};
    for (size_t i = 0; i < COUNT(KINDS) * COUNT(EVENTS); i++) {
        const Event event = EVENTS[i / COUNT(KINDS)];
        const double truth = gsl_cdf_ugaussian_Q(event.sigmas);
        int misses = 0;
        double width = 0;
        for (uint64_t seed = 1; seed <= RUNS; seed++) {
            const Interval interval = interval_for(arena, KINDS[i % COUNT(KINDS)], event, SAMPLES, seed);
            misses += truth < interval.low || truth > interval.high;
            width += (interval.high - interval.low) / RUNS;
        }
        assert_in_range(misses, 0, 20);
        assert_true(width < event.most_width * 2 * 1.96 * sqrt(truth * (1 - truth) / SAMPLES));
    }
}

/* The sum of two uniform dimensions passes 1.5 in an eighth of their square. */
TEST(a_simulation_gains_by_them_on_any_number_of_threads)
{
    const ptol_model *model =
        model_of(arena, "polytol: 1\ndistribution: uniform\nvariables: {a: [0, 1], b: [0, 1]}\n"
                        "requirements: {sum: {value: a + b, max: 1.5}}\n");
    ptol_simulate_options options = ptol_simulate_defaults();
    options.samples = 100001;
    options.statistics_samples = 1;
    double before = INFINITY;
    for (options.sampling = PTOL_SAMPLING_RANDOM; options.sampling <= PTOL_SAMPLING_SOBOL;
         options.sampling++) {
        options.threads = 1;
        const ptol_rate *rate = simulated_with(arena, model, options)->function;
        options.threads = 3;
        assert_int_equal(simulated_with(arena, model, options)->function->count, rate->count);
        assert_near(rate->failure, 0.125, rate->high - rate->low);
        assert_true(rate->high - rate->low < before);
        before = rate->high - rate->low;
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_replicate_fills_every_stratum),
        cmocka_unit_test(the_later_direction_numbers_are_gsl_s_too),
        cmocka_unit_test(the_intervals_cover_the_truth_and_are_narrower),
        cmocka_unit_test(a_simulation_gains_by_them_on_any_number_of_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
