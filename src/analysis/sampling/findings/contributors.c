/* A derivative does not exist for every distribution, and says little where contacts change over. So each
 * tolerance is halved in turn, and the very same samples are judged again: most of their noise then cancels
 * in the difference. sums.h, reweigh.h and rejudge.h do that for all the tolerances in about one run. */
#include "analysis/sampling/findings/contributors.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "analysis/check/chains/chains.h"
#include "analysis/check/check.h"
#include "analysis/results.h"
#include "analysis/sampling/findings/effects.h"
#include "analysis/sampling/findings/rejudge.h"
#include "analysis/sampling/findings/slopes.h"
#include "analysis/sampling/findings/sums.h"
#include "base/tolerances.h"
#include "system/scatter/operands.h"

/* With fewer pairs of assemblies for each source, slopes tell more. */
enum { FEW_PAIRS = 64 };
/* An estimated rate is left as drawn if it is within so many standard errors of that, and its tolerance has
 * less than this share of the variance and of the worst case. */
static const double INSIGNIFICANT = 3, NO_SHARE = 1e-3;
/* In numbers drawn and rows tested: a run may take the first, or so many times what the simulation does. */
static const double LIGHT_RUN = 6e7, HEAVIEST_RUN = 1.2;
/* A value takes as long as so many samples that the screens settle. A pair of assemblies has a clearance to
 * find as well. Even a short run gets the last number for each value that the model can afford. */
static const double SAMPLES_FOR_A_VALUE = 100, PAIRS_FOR_A_VALUE = 0.6, FEWEST_FOR_A_VALUE = 0.1;

/* What all the estimates share. Normal sums need no plan. */
typedef struct {
    const System *system;
    Polygon polygon;
    Sampling sampling;
    Indices sources; /* that are listed */
    Judge *judge;    /* of an uncondensed plan */
    const Screens *screens;
    uint64_t values; /* that a simulation can afford for its statistics */
} Study;

static void mark_felt(const System *system, const Cone *cone, bool *felt)
{
    for (size_t row = 0; row <= cone->rank; row++) {
        const Affine form = affine_within(cone->rows[row], system_deviations(system));
        for (size_t i = 0; i < form.count; i++) {
            const Deviation *deviation = &system->deviations.items[form.terms[i].variable];
            if (deviation->source != NO_SOURCE) {
                felt[deviation->source] |= form.terms[i].factor * deviation->sigma != 0;
            }
        }
    }
}

/* Those that scatter, and move a contact, an output or what is derived for them. */
static Indices felt_sources(Arena *arena, const System *system)
{
    bool *felt = NEW(arena, bool, system->sources.count);
    for (size_t i = 0; i < system->contacts.count; i++) {
        mark_felt(system, &system->contacts.items[i], felt);
    }
    for (size_t i = 0; i < system->outputs.count; i++) {
        for (size_t k = 0; k < system->outputs.items[i].pieces.count; k++) {
            mark_felt(system, &system->outputs.items[i].pieces.items[k], felt);
        }
    }
    const Indices derived = derivation_of_verdicts(arena, system).derived;
    for (size_t i = 0; i < derived.count; i++) {
        const Cones operands = derived_operands(arena, system, derived.items[i]);
        for (size_t k = 0; k < operands.count; k++) {
            mark_felt(system, &operands.items[k], felt);
        }
    }
    Indices sources = {0};
    for (size_t i = 0; i < system->sources.count; i++) {
        if (felt[i]) {
            PUSH(arena, sources, i);
        }
    }
    return sources;
}

/* The simulation may draw far fewer normals than there are deviations. This run then has fewer samples. */
static uint64_t samples_to_survey(const Plan *plan, const Plan *simulated, uint64_t samples)
{
    double rows = (double)plan->system->outputs.count;
    for (size_t i = 0; i < plan->system->contacts.count; i++) {
        rows += 1 + (double)plan->system->contacts.items[i].rank;
    }
    const double most =
        fmax(LIGHT_RUN, HEAVIEST_RUN * (double)samples * (rows + (double)simulated->normal_count));
    while ((double)samples * (rows + (double)plan->normal_count) > most) {
        samples /= 2;
    }
    return samples;
}

static HalvedRates rates_from_a_survey(Arena *arena, const Study *study)
{
    const Plan *plan = study->judge->plan;
    const SourceInputs *inputs = inputs_by_source(arena, plan);
    Reweighing reweighing = {.inputs = inputs};
    Rejudging rejudging = {.inputs = inputs, .values = study->values};
    for (size_t i = 0; i < study->sources.count; i++) {
        const size_t source = study->sources.items[i];
        const bool reweighs = is_worth_reweighing(plan, inputs[source], study->sources.count);
        Indices *list = reweighs ? &reweighing.sources : &rejudging.sources;
        PUSH(arena, *list, source);
    }
    const Run run =
        run_new(arena, plan, study->screens, study->sampling, design_of(arena, plan, study->sampling));
    const Survey survey =
        survey_samples(arena, &run, &reweighing,
                       rejudging.sources.count > 0 ? samples_to_rejudge(&rejudging, &run) : UINT64_MAX);
    const HalvedRates rates = halved_rates_new(arena, study->system);
    for (size_t subject = 0; subject <= study->system->outputs.count; subject++) {
        rates.as_drawn[subject] = counted_rate(survey.subjects[subject].failures, survey.samples);
        for (size_t i = 0; i < reweighing.sources.count; i++) {
            rates.halved[reweighing.sources.items[i]][subject] =
                reweighed_rate(&survey.subjects[subject].weights, i, &rates.as_drawn[subject]);
        }
    }
    if (rejudging.sources.count > 0) {
        rejudge(arena, &rejudging, &run, &survey, rates);
    }
    return rates;
}

/* Fills in the rest of the study. */
static HalvedRates find_halved_rates(Arena *arena, Study *study, const Plan *simulated)
{
    const System *system = study->system;
    if (is_a_stack_up(system) && has_normal_deviations(system)) {
        return rates_of_normal_sums(arena, system, study->sampling.samples);
    }
    const Plan *plan = plan_uncondensed(arena, system, study->polygon);
    study->judge = judge_new(arena, plan);
    study->values = values_affordable(arena, study->judge);
    if (simulated != NULL) {
        study->sampling.samples = samples_to_survey(plan, simulated, study->sampling.samples);
    }
    if (is_a_stack_up(system)) {
        return rates_of_sums(arena, plan, study->sampling);
    }
    study->screens = screens_new(arena, study->judge, pilot_samples(study->sampling.samples));
    return rates_from_a_survey(arena, study);
}

/* A model may well have a distribution and no worst case. */
static ptol_status try_check(ptol_context *context, const System *system, ptol_check_result **result)
{
    ENTER(context, arena);
    *result = check_system(arena_new(arena), system);
    handle_release(*result);
    return LEAVE();
}

static void release_check(void *held)
{
    ptol_check_free(*(ptol_check_result **)held);
}

static const ptol_extreme *worst_case_of(const ptol_check_result *check, size_t subject)
{
    if (check == NULL || subject == 0) {
        return check != NULL ? check->assembly : NULL;
    }
    return nearer_extreme(check->requirements[subject - 1]);
}

static ptol_contribution worst_case_part(const ptol_extreme *extreme, const Source *source)
{
    for (size_t i = 0; extreme != NULL && i < extreme->contribution_count; i++) {
        const ptol_contribution *contribution = extreme->contributions[i];
        if (text_equal(contribution->name, source->feature) &&
            text_equal(contribution->tolerance, source->key)) {
            return *contribution;
        }
    }
    const double none = extreme != NULL && extreme->contribution_count > 0 ? 0 : NAN;
    return (ptol_contribution){.share = none, .lever = none};
}

/* They get the time that the simulation gives to its statistics, or else a little of the rest. */
static double **sampled_effects(Arena *arena, const Study *study)
{
    const double samples = (double)study->sampling.samples;
    const double values = (double)study->values;
    const double valued = study->system->outputs.count > 0 ? samples : samples / SAMPLES_FOR_A_VALUE;
    const double pairs = fmax(PAIRS_FOR_A_VALUE * fmin(valued, values), FEWEST_FOR_A_VALUE * values);
    const bool by_slopes =
        study->system->contacts.count > 0 &&
        (study->screens->layout != NULL || pairs < FEW_PAIRS * (double)study->sources.count);
    double **effects =
        by_slopes ? effects_by_slopes(arena, study->judge, study->screens, study->sampling) : NULL;
    return effects != NULL ? effects
                           : total_effects(arena, study->system, study->polygon, study->sampling,
                                           study->sources, (uint64_t)pairs);
}

/* By subject and source: exact for a sum, and otherwise sampled. */
static double *const *variance_shares(Arena *arena, const Study *study)
{
    const System *system = study->system;
    bool all_sums = system->contacts.count == 0;
    for (size_t i = 0; i < system->outputs.count; i++) {
        all_sums = all_sums && output_is_a_sum(system, &system->outputs.items[i]);
    }
    double **shares = all_sums
                          ? total_effects(arena, system, study->polygon, study->sampling, (Indices){0}, 0)
                          : sampled_effects(arena, study);
    for (size_t subject = 0; subject <= system->outputs.count; subject++) {
        const Output *output = subject > 0 ? &system->outputs.items[subject - 1] : NULL;
        if (output != NULL && output_is_a_sum(system, output)) {
            shares[subject] = variance_by_source(arena, system, output->pieces.items[0].rows[0]);
        }
        double total = 0;
        for (size_t i = 0; i < system->sources.count; i++) {
            total += shares[subject][i];
        }
        for (size_t i = 0; i < system->sources.count; i++) {
            shares[subject][i] /= total;
        }
    }
    return shares;
}

static int compare_contributors(const void *first, const void *second)
{
    const ptol_contributor *a = *(const ptol_contributor *const *)first;
    const ptol_contributor *b = *(const ptol_contributor *const *)second;
    if (a->halved->failure != b->halved->failure) {
        return a->halved->failure < b->halved->failure ? -1 : 1;
    }
    const double ahead = round((a->variance_share - b->variance_share) / NEGLIGIBLE_SHARE);
    const int by_name = strverscmp(a->name, b->name);
    return ahead > 0 ? -1 : ahead < 0 ? 1 : by_name != 0 ? by_name : strcmp(a->tolerance, b->tolerance);
}

static const ptol_contributors *list_for(Arena *arena, const Study *study, HalvedRates rates,
                                         const double *shares, const ptol_extreme *worst, size_t subject)
{
    const size_t count = study->sources.count;
    const ptol_rate *as_drawn = COPY(arena, ptol_rate, &rates.as_drawn[subject], 1);
    const ptol_contributor **list = NEW(arena, const ptol_contributor *, count);
    for (size_t i = 0; i < count; i++) {
        const size_t index = study->sources.items[i];
        const Source *source = &study->system->sources.items[index];
        const ptol_rate *halved = &rates.halved[index][subject];
        const ptol_contribution part = worst_case_part(worst, source);
        if (halved->estimator == PTOL_ESTIMATOR_IMPORTANCE && subject > 0 && fabs(part.share) < NO_SHARE &&
            shares[index] < NO_SHARE &&
            fabs(halved->failure - as_drawn->failure) <= INSIGNIFICANT * halved->error * as_drawn->failure) {
            halved = as_drawn;
        }
        list[i] = KEEP(arena, ptol_contributor, .name = text_copy(arena, source->feature),
                       .tolerance = text_copy(arena, source->key), .worst_case_share = part.share,
                       .lever = part.lever, .variance_share = shares[index],
                       .halved = COPY(arena, ptol_rate, halved, 1),
                       .change = halved->failure / as_drawn->failure - 1);
    }
    qsort(list, count, sizeof *list, compare_contributors);
    return KEEP(arena, ptol_contributors, as_drawn, count, list);
}

const ptol_contributors *const *find_contributors(Arena *arena, const System *system, const Plan *simulated,
                                                  Sampling sampling, Names *notes)
{
    Arena *scratch = arena_new(arena);
    Study study = {.system = system,
                   .polygon = simulated != NULL ? simulated->polygon : TRUE_CIRCLES,
                   .sampling = sampling,
                   .sources = felt_sources(scratch, system)};
    const HalvedRates rates = find_halved_rates(scratch, &study, simulated);
    if (study.sampling.samples < sampling.samples) {
        add_note(arena, notes,
                 "The contributors' rates are from %" PRIu64
                 " samples, to keep their cost near the simulation's.",
                 study.sampling.samples);
    }
    double *const *shares = variance_shares(scratch, &study);
    ptol_check_result **check = NEW_RESOURCE(scratch, ptol_check_result *, release_check);
    if (try_check(arena->context, system, check) != PTOL_OK) {
        add_note(arena, notes, NO_WORST_CASE_SHARES " %s", ptol_context_error(arena->context));
    }
    const ptol_contributors **lists = NEW(arena, const ptol_contributors *, 1 + system->outputs.count);
    const bool whole = !is_interrupted(arena->context);
    for (size_t subject = 0; whole && subject <= system->outputs.count; subject++) {
        lists[subject] =
            list_for(arena, &study, rates, shares[subject], worst_case_of(*check, subject), subject);
    }
    arena_free(scratch);
    return whole ? lists : NULL;
}
