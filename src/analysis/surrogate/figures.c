#include "analysis/surrogate/figures.h"

#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>
#include <string.h>

#include "analysis/results.h"
#include "analysis/sampling/findings/statistics.h"
#include "analysis/surrogate/choice.h"

enum { VALUE_SAMPLES = 1 << 15, SOBOL_SAMPLES = 1 << 13 };

/* Two sets of points that follow the variables' distribution, and are independent of one another. */
typedef struct {
    const Inputs *inputs;
    const Design *design;
    float *normals;
    Lanes *first, *second;
} Pairs;

static Pairs pairs_new(Arena *arena, const Study *study)
{
    const size_t dimensions = study->inputs.list.count;
    return (Pairs){&study->inputs,
                   design_new(arena, DESIGN_SOBOL, 2 * dimensions, VALUE_SAMPLES, ~study->options.seed),
                   NEW(arena, float, 2 * dimensions * BATCH), NEW(arena, Lanes, dimensions),
                   NEW(arena, Lanes, dimensions)};
}

static void pairs_draw(const Pairs *pairs, size_t batch)
{
    design_draw(pairs->design, batch, pairs->normals);
    inputs_shape(pairs->inputs, pairs->normals, 1, pairs->first);
    inputs_shape(pairs->inputs, pairs->normals + pairs->inputs->list.count * BATCH, 1, pairs->second);
}

static ptol_statistics *value_of(Arena *arena, const Pairs *pairs, const Response *response)
{
    Arena *scratch = arena_new(arena);
    double *values = NEW(scratch, double, VALUE_SAMPLES);
    for (size_t batch = 0; batch < VALUE_SAMPLES / BATCH; batch++) {
        pairs_draw(pairs, batch);
        response->surface->predict(response->surface, pairs->first, values + batch * BATCH, NULL);
    }
    ptol_statistics *value =
        COPY(arena, ptol_statistics, statistics_of(arena, (Values){values, values, VALUE_SAMPLES}), 1);
    if (response->chaos != NULL && !pairs->inputs->correlated) {
        const Moments exact = chaos_moments(response->chaos);
        value->mean = exact.mean;
        value->sigma = exact.sigma;
    }
    value->sigma = value->sigma > CONSTANT_SPREAD * fabs(value->mean) ? value->sigma : 0;
    arena_free(scratch);
    return value;
}

/* With f at the first points a, at the second b, and at c, which is a with one coordinate from b: that
 * variable's own variance is the mean of f(b) (f(c) - f(a)) (Saltelli), and its total half that of
 * (f(c) - f(a))^2 (Jansen). */
static void sample_variances(const Pairs *pairs, const Surface *surface, double mean, double *alone,
                             double *total)
{
    for (size_t batch = 0; batch < SOBOL_SAMPLES / BATCH; batch++) {
        Lanes a;
        Lanes b;
        pairs_draw(pairs, batch);
        surface->predict(surface, pairs->first, a, NULL);
        surface->predict(surface, pairs->second, b, NULL);
        for (size_t i = 0; i < pairs->inputs->list.count; i++) {
            Lanes c;
            Lanes kept;
            memcpy(kept, pairs->first[i], sizeof kept);
            memcpy(pairs->first[i], pairs->second[i], sizeof kept);
            surface->predict(surface, pairs->first, c, NULL);
            memcpy(pairs->first[i], kept, sizeof kept);
            for (size_t lane = 0; lane < BATCH; lane++) {
                alone[i] += (b[lane] - mean) * (c[lane] - a[lane]) / SOBOL_SAMPLES;
                total[i] += pow(c[lane] - a[lane], 2) / 2 / SOBOL_SAMPLES;
            }
        }
    }
}

static int compare_totals(const void *first, const void *second)
{
    const ptol_sobol *a = *(const ptol_sobol *const *)first;
    const ptol_sobol *b = *(const ptol_sobol *const *)second;
    return a->total != b->total ? (a->total < b->total) - (a->total > b->total)
                                : strverscmp(a->variable, b->variable);
}

static void find_sobol(Arena *arena, const Pairs *pairs, const Response *response,
                       ptol_requirement_surrogate *figures)
{
    const Inputs *inputs = pairs->inputs;
    const size_t count = inputs->list.count;
    const double variance = pow(figures->value->sigma, 2);
    double *alone = NEW(arena, double, count);
    double *total = NEW(arena, double, count);
    if (response->chaos != NULL) {
        chaos_variances(response->chaos, alone, total);
    } else {
        sample_variances(pairs, response->surface, figures->value->mean, alone, total);
    }
    const ptol_sobol **list = NEW(arena, const ptol_sobol *, count);
    for (size_t i = 0; i < count; i++) {
        const char *name =
            inputs->system->model->equations->variables.items[inputs->list.items[i].variable].name;
        const double whole = fmin(total[i] / variance, 1);
        list[i] =
            KEEP(arena, ptol_sobol, text_copy(arena, name), fmin(fmax(alone[i] / variance, 0), whole), whole);
    }
    qsort(list, count, sizeof *list, compare_totals);
    figures->sobol_count = count;
    figures->sobol = list;
}

static const ptol_surrogate_rate *rate_of(Arena *arena, Rate rate, size_t evaluations)
{
    return KEEP(arena, ptol_surrogate_rate, rate.failure, fmax(rate.doubt.low - rate.sampling, 0),
                fmin(rate.doubt.high + rate.sampling, 1), evaluations);
}

static void find_history(Arena *arena, const Response *response, ptol_requirement_surrogate *figures)
{
    const size_t count = response->history.count;
    const ptol_surrogate_rate **history = NEW(arena, const ptol_surrogate_rate *, count + 1);
    for (size_t i = 0; i < count; i++) {
        history[i] = rate_of(arena, response->history.items[i].rate, response->history.items[i].evaluations);
    }
    history[count] = figures->rate;
    figures->history_count = count + 1;
    figures->history = history;
}

/* 1 - Q^2: the weighted squares of the errors at runs that were left out, over those of the values about
 * their mean. */
static double leave_one_out(const Response *response)
{
    const Observations *runs = &response->observations;
    const double mean = gsl_stats_wmean(runs->weights, 1, runs->values, 1, runs->count);
    double errors = 0;
    double squares = 0;
    for (size_t i = 0; i < runs->count; i++) {
        errors += runs->weights[i] * pow(runs->values[i] - response->surface->left_out[i], 2);
        squares += runs->weights[i] * pow(runs->values[i] - mean, 2);
    }
    return squares > 0 ? errors / squares : 0;
}

static const ptol_requirement_surrogate *figures_of(Arena *arena, const Study *study, const Pairs *pairs,
                                                    const Response *response)
{
    const Limits *limits = response->limits;
    const Chaos *chaos = response->chaos;
    const size_t points = response->observations.count;
    const bool limited = forecast_is_limited(&response->forecast);
    const ptol_statistics *value = value_of(arena, pairs, response);
    const double room = fmin(value->mean - limits->min, limits->max - value->mean);
    ptol_requirement_surrogate *figures = KEEP(
        arena, ptol_requirement_surrogate, .name = text_copy(arena, limits->name),
        .unit = text_copy(arena, limits->unit), .lower_limit = limits->min, .upper_limit = limits->max,
        .rate = rate_of(arena, response->rate, study->runs.count), .value = value,
        .cp = isfinite(limits->max - limits->min) ? (limits->max - limits->min) / (6 * value->sigma) : NAN,
        .cpk = limited ? room / (3 * value->sigma) : NAN, .converged = response->converged,
        .error = chaos != NULL ? chaos->error : response->forecast.error,
        .leave_one_out = leave_one_out(response), .terms = chaos != NULL ? chaos->series.count : 0,
        .degree = chaos != NULL ? chaos_degree(chaos) : 0,
        .least_u = chaos == NULL && limited ? least_u(study, response) : NAN, .point_count = points,
        .observed = COPY(arena, double, response->observations.values, points),
        .predicted = COPY(arena, double, response->surface->left_out, points));
    if (value->sigma > 0 && !study->inputs.correlated) {
        find_sobol(arena, pairs, response, figures);
    }
    if (limited) {
        find_history(arena, response, figures);
    }
    return figures;
}

const ptol_requirement_surrogate *const *requirement_figures(Arena *arena, const Study *study)
{
    const Pairs pairs = pairs_new(study->arena, study);
    const ptol_requirement_surrogate **list =
        NEW(arena, const ptol_requirement_surrogate *, study->response_count);
    for (size_t i = 0; i < study->response_count; i++) {
        list[i] = figures_of(arena, study, &pairs, &study->responses[i]);
    }
    return list;
}

const ptol_surrogate_rate *joint_rate(Arena *arena, const Study *study)
{
    LIST(const Forecast *) limited = {0};
    for (size_t i = 0; i < study->response_count; i++) {
        if (forecast_is_limited(&study->responses[i].forecast)) {
            PUSH(study->arena, limited, &study->responses[i].forecast);
        }
    }
    Rate rate = limited.count > 0 ? forecast_rate(limited.items, limited.count) : (Rate){0};
    for (const Response *response = study->responses; response < study->responses + study->response_count;
         response++) {
        if (response->flat) {
            rate.doubt.low -= response->rate.failure - response->rate.doubt.low;
            rate.doubt.high += response->rate.doubt.high - response->rate.failure;
        }
    }
    return rate_of(arena, rate, study->runs.count);
}
