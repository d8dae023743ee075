/* Keeps each response of a study up to date with the runs and the samples. */
#include <string.h>

#include "analysis/surrogate/study.h"

enum { FEWEST_FINAL_SAMPLES = 1 << 16, SAMPLE_GROWTH = 4 };

/* Of the precision, the part that is left to the error of sampling. */
static const double SAMPLING_SHARE = 0.4;
/* In operations, for one look at all the samples: a few seconds. */
static const double MOST_KRIGING_WORK = 2e10;

void study_observe(const Study *study, Response *response)
{
    Arena *arena = response->fit_arena;
    const size_t dimensions = study->inputs.list.count;
    arena_clear(arena);
    double *points = NEW(arena, double, study->runs.count *dimensions);
    double *values = NEW(arena, double, study->runs.count);
    double *weights = NEW(arena, double, study->runs.count);
    size_t count = 0;
    for (size_t i = 0; i < study->runs.count; i++) {
        if (study->runs.items[i].failure == NULL && study->sites.items[i].weight > 0) {
            memcpy(points + count * dimensions, study->sites.items[i].point, dimensions * sizeof(double));
            values[count] = study->runs.items[i].values[response - study->responses];
            weights[count++] = study->sites.items[i].weight;
        }
    }
    response->observations = (Observations){count, dimensions, points, values, weights};
    response->flat = forecast_is_limited(&response->forecast);
    for (size_t i = 1; i < count; i++) {
        response->flat = response->flat && fabs(values[i] - values[0]) <= CONSTANT_SPREAD * fabs(values[0]);
    }
}

/* If n runs all gave one value, the surface has nothing to go by, and the range is that of no event in n
 * trials. */
static void find_rate(Response *response)
{
    const Forecast *forecast = &response->forecast;
    response->rate = forecast_is_limited(forecast) ? forecast_rate(&forecast, 1) : (Rate){0};
    if (response->flat) {
        const size_t runs = response->observations.count;
        response->rate.doubt = binomial_interval(response->rate.failure > 0.5 ? runs : 0, runs);
    }
}

void study_forecast(const Study *study, Response *response, ForecastScope scope)
{
    if (scope == ALL_SAMPLES || !forecast_is_limited(&response->forecast)) {
        forecast_update(&response->forecast, response->surface, 0);
    } else {
        forecast_refresh(study->arena, &response->forecast, response->surface);
    }
    find_rate(response);
}

/* The requirements that have limits share their samples, so that their rates can be joined. */
static bool add_some_samples(Study *study)
{
    const size_t count = study->population.weights.count;
    bool wanted = false;
    for (size_t i = 0; i < study->response_count; i++) {
        const Rate rate = study->responses[i].rate;
        const double allowed =
            fmax(SAMPLING_SHARE * study->options.precision * rate.doubt.high, NEGLIGIBLE_RATE);
        wanted = wanted || (forecast_is_limited(&study->responses[i].forecast) &&
                            (count < FEWEST_FINAL_SAMPLES || rate.sampling > allowed));
    }
    const bool costly = study->options.method == PTOL_SURROGATE_KRIGING && count >= FEWEST_FINAL_SAMPLES &&
                        (double)(SAMPLE_GROWTH * count * study->runs.count) *
                                (double)(study->runs.count + 4 * study->inputs.list.count) >
                            MOST_KRIGING_WORK;
    if (!wanted || costly || count >= study->population.most) {
        return false;
    }
    population_extend(&study->population, SAMPLE_GROWTH * count);
    for (Response *response = study->responses; response < study->responses + study->response_count;
         response++) {
        if (forecast_is_limited(&response->forecast)) {
            forecast_resize(study->arena, &response->forecast, SAMPLE_GROWTH * count);
            forecast_update(&response->forecast, response->surface, count);
            find_rate(response);
        }
    }
    return true;
}

bool study_add_samples(Study *study)
{
    const size_t before = study->population.weights.count;
    while (add_some_samples(study)) {
    }
    return study->population.weights.count > before;
}

void study_remember(const Study *study)
{
    for (size_t i = 0; i < study->response_count; i++) {
        Response *response = &study->responses[i];
        PUSH(study->arena, response->history,
             (Stage){response->rate, study->runs.count, response->forecast.count});
    }
}
