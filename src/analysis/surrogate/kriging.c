/* AK-MCS (Echard, Gayton and Lemaire): kriging sorts the population, and the next runs are made at the
 * samples that it is least sure of. A requirement with no limit is refined where its error is largest. */
#include "stats/surface/kriging.h"

#include "analysis/surrogate/choice.h"
#include "analysis/surrogate/inherit.h"
#include "analysis/surrogate/methods.h"

enum {
    SURE_ROUNDS = 3,    /* in a row, so that runs on the limit have borne the surface out */
    STABLE_ROUNDS = 10, /* Gaspar's N */
    SOLVER_BATCH = 4,
    RUNS_FOR_A_SITE = 40 /* a batch grows by one for each so many runs, as a fit comes to cost more */
};

/* The covariance is estimated anew, and all samples looked at, when the runs have grown by this factor. */
static const double REVIEW_GROWTH = 1.15;

static void fit(Study *study, ForecastScope scope)
{
    for (Response *response = study->responses; response < study->responses + study->response_count;
         response++) {
        study_observe(study, response);
        if (scope == ALL_SAMPLES) {
            response->covariance =
                covariance_estimate(study->kept, &response->observations, response->covariance);
        }
        response->surface = kriging_fit(response->fit_arena, response->covariance, &response->observations);
        study_forecast(study, response, scope);
    }
}

/* Few samples leave few in doubt, so a round counts only if it had as many as there are now. */
static bool has_stayed_sure(const Study *study, const Response *response)
{
    const size_t count = response->history.count;
    bool sure =
        study_is_sure(study, response->rate) && (count + 1 >= SURE_ROUNDS || study->options.table != NULL);
    for (size_t back = 1; back < SURE_ROUNDS && back <= count; back++) {
        const Stage *earlier = &response->history.items[count - back];
        Rate rate = earlier->rate;
        rate.failure = response->rate.failure;
        sure = sure && earlier->samples == response->forecast.count && study_is_sure(study, rate);
    }
    return sure;
}

/* A rate that stays at zero may only mean that no failure has been found yet. */
static bool has_stayed_level(const Study *study, const Response *response)
{
    const size_t count = response->history.count;
    Interval range = {response->rate.failure, response->rate.failure};
    for (size_t back = 1; back < STABLE_ROUNDS && back <= count; back++) {
        const double earlier = response->history.items[count - back].rate.failure;
        range = (Interval){fmin(range.low, earlier), fmax(range.high, earlier)};
    }
    if (range.high < NEGLIGIBLE_RATE) {
        return has_stayed_sure(study, response);
    }
    return count + 1 >= STABLE_ROUNDS && range.high - range.low <= study->options.precision * range.low;
}

static bool has_converged(const Study *study, const Response *response)
{
    if (!forecast_is_limited(&response->forecast)) {
        return study_is_accurate(study, response->forecast.error, response->forecast.moments);
    }
    switch (study->options.stop) {
    case PTOL_STOP_U:
        return least_u(study, response) >= SURE_SIGMAS;
    case PTOL_STOP_STABLE:
        return has_stayed_level(study, response);
    default:
        return has_stayed_sure(study, response);
    }
}

/* Returns how many need more runs. */
static size_t judge(const Study *study)
{
    size_t open = 0;
    for (size_t i = 0; i < study->response_count; i++) {
        Response *response = &study->responses[i];
        response->converged = !response->flat && has_converged(study, response);
        open += !response->converged && !response->flat;
    }
    return open;
}

static size_t batch_size(const Study *study)
{
    const size_t usual = (study->has_solver ? SOLVER_BATCH : 1) + study->runs.count / RUNS_FOR_A_SITE;
    return study->options.batch > 0 ? study->options.batch : usual;
}

/* Each requirement that is still open has an equal part of the batch, and at least one run. */
static RunSites next_sites(const Study *study)
{
    const size_t open = judge(study);
    const size_t batch = batch_size(study);
    RunSites sites = {0};
    for (size_t i = 0, served = 0; i < study->response_count; i++) {
        const Response *response = &study->responses[i];
        if (response->converged || response->flat) {
            continue;
        }
        const Aim aim = !forecast_is_limited(&response->forecast) ? AIM_ERROR
                        : study->options.stop == PTOL_STOP_U      ? AIM_LEAST_U
                                                                  : AIM_RATE;
        const size_t part = (batch + served++) / open;
        choose_sites(study, response, aim,
                     (size_t)fmin(fmax((double)part, 1), (double)(study_room(study) - sites.count)), 1,
                     &sites);
    }
    return sites;
}

/* They come a batch at a time, as they were made, so that the stopping rules have their history. */
static RunSites next_inherited(const Study *study, RunSites *inherited)
{
    const double most = fmin((double)batch_size(study), (double)study_room(study));
    const size_t count = (size_t)fmin(most, (double)inherited->count);
    inherited->count -= count;
    return (RunSites){inherited->items + inherited->count, count, count};
}

void learn_kriging(Study *study)
{
    RunSites inherited = inherited_sites(study);
    for (size_t reviewed = 0;;) {
        const bool review = (double)study->runs.count >= REVIEW_GROWTH * (double)reviewed;
        fit(study, review ? ALL_SAMPLES : SAMPLES_NEAR_DOUBT);
        RunSites sites = next_sites(study);
        if (sites.count == 0 && !review) {
            fit(study, ALL_SAMPLES);
            sites = next_sites(study);
            reviewed = study->runs.count;
        }
        if (sites.count == 0 && study_add_samples(study)) {
            sites = next_sites(study);
        }
        if (inherited.count > 0) {
            study_add_samples(study); /* now, since only rounds with all the samples count as sure */
            sites = next_inherited(study, &inherited);
        }
        if (sites.count == 0) {
            return;
        }
        reviewed = review ? study->runs.count : reviewed;
        study_remember(study);
        study_run(study, sites);
    }
}
