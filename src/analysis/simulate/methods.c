#include "analysis/simulate/methods.h"

#include "analysis/rare/subset.h"
#include "analysis/results.h"
#include "analysis/sampling/runs/bracket.h"
#include "analysis/sampling/runs/checkpoint.h"
#include "base/alarm.h"
#include "base/parallel.h"
#include "base/team.h"

enum { FIRST_LOOK = 25 * CHUNK, SHORT_FIRST_LOOK = 2 * CHUNK, TELLING_COUNT = 20, USUAL_NORMALS = 12 };
/* Counting needs no modes and has an exact interval, so it is kept while it costs less than this many LPs. A
 * sample that the screens settle costs a small share of one, which in a large plan grows with its normals. */
static const double COUNTING_BUDGET = 6e5, SHORT_COUNTING_BUDGET = 1e4, SCREENED_COST = 0.02;
/* The shares of the time that is left which the screens may take to learn, and counting where more is to
 * come. */
static const double PILOT_TIME = 0.3, COUNTING_TIME = 0.3;
static const double ALARM_DELAY = 0.4;

void back_up_deadline(Arena *arena, double deadline)
{
    if (deadline != 0 && team_size(arena) == 1) {
        set_alarm(arena, deadline + ALARM_DELAY - clock_seconds());
    }
}

static void take_counts(const Simulation *simulation, const Tally *tally)
{
    for (size_t event = 0; event < event_count(simulation->judge->plan->system); event++) {
        simulation->findings.rates[event] = tally_rate(tally, event);
    }
    simulation->result->samples = tally->samples;
}

/* The run that the team shares out, and that a checkpoint holds. */
static Run main_run(const Simulation *simulation, uint64_t pilot)
{
    static const char *const METHODS[] = {[PTOL_METHOD_AUTOMATIC] = "auto",
                                          [PTOL_METHOD_MONTE_CARLO] = NULL,
                                          [PTOL_METHOD_RARE] = "rare",
                                          [PTOL_METHOD_FORM] = "form"};
    Arena *arena = simulation->scratch;
    const ptol_simulate_options *options = &simulation->options;
    const Plan *plan = simulation->judge->plan;
    /* The members of a team must have the same screens, whatever their clocks say. */
    if (options->seconds > 0 && team_size(arena) == 1) {
        simulation->judge->pilot_deadline = deadline_for(simulation->sampling.deadline, PILOT_TIME);
    }
    Run run = run_new(arena, plan, screens_new(arena, simulation->judge, pilot), simulation->sampling,
                      design_of(arena, plan, simulation->sampling));
    run.sampling.shared = true;
    if (options->checkpoint != NULL) {
        const char *method = options->polygon == PTOL_POLYGON_BRACKET ? "bracket" : METHODS[options->method];
        run.sampling.checkpoint =
            checkpoint_open(arena, options->checkpoint, &run, method, options->precision);
    }
    return run;
}

/* Counts up to `samples` and values the first. Returns whether it got there by the deadline. */
static bool take_first_look(const Simulation *simulation, const Run *run, uint64_t samples, double deadline,
                            Tally *tally)
{
    const bool whole = count_samples(simulation->scratch, run, samples, deadline, tally);
    const uint64_t valued =
        (uint64_t)fmin((double)run->sampling.valued, fmin((double)samples, (double)tally->samples));
    value_samples(simulation->scratch, run, valued, deadline, tally);
    return whole;
}

static void count_all(const Simulation *simulation, const Run *run, Tally *tally)
{
    simulation->result->reached =
        take_first_look(simulation, run, run->sampling.samples, run->sampling.deadline, tally);
    simulation->result->interrupted = !simulation->result->reached;
    take_counts(simulation, tally);
}

static void count_bracketed(const Simulation *simulation, const Run *run, Tally *tally)
{
    Arena *arena = simulation->arena;
    const Plan *plan = simulation->judge->plan;
    ptol_simulation *result = simulation->result;

    const Ladder ladder = count_brackets(simulation->scratch, plan, run->sampling, simulation->options.facets,
                                         simulation->options.precision);
    const ptol_bracket_step **steps = NEW(arena, const ptol_bracket_step *, ladder.count);
    result->samples = ladder.rungs[0].examined;
    result->reached = ladder.narrow;
    for (size_t i = 0; i < ladder.count; i++) {
        const Rung *rung = &ladder.rungs[i];
        const ptol_rate rates[] = {bracket_rate(rung, EVENT_JAMMED, result->samples),
                                   bracket_rate(rung, EVENT_BROKEN, result->samples)};
        steps[i] = KEEP(arena, ptol_bracket_step, rung->facets, rung->examined, rung->doubtful,
                        COPY(arena, ptol_rate, &rates[0], 1), COPY(arena, ptol_rate, &rates[1], 1));
    }
    for (size_t event = 0; event < event_count(plan->system); event++) {
        simulation->findings.rates[event] =
            bracket_rate(&ladder.rungs[ladder.count - 1], event, result->samples);
    }
    result->interrupted = result->samples < simulation->sampling.samples;
    result->facets = steps[ladder.count - 1]->facets;
    result->step_count = ladder.count;
    result->steps = steps;

    Run first = *run;
    first.sampling = simulation->sampling;
    first.sampling.samples = first.sampling.valued > 0 ? first.sampling.valued : 1;
    take_first_look(simulation, &first, first.sampling.samples, first.sampling.deadline, tally);
}

static bool is_settled(const Simulation *simulation, size_t position)
{
    const ptol_rate *rate = rate_at(&simulation->findings, position);
    const Goal goal = {.precision = simulation->options.precision,
                       .too_small =
                           simulation->concern.negligible * simulation->findings.rates[EVENT_EITHER].failure};
    return goal_is_met(goal, rate) || !event_has_limit(simulation->judge, event_at(position)) ||
           (rate->estimator == PTOL_ESTIMATOR_BOUND && !rate->doubtful) || rate->high <= LEAST_RATE;
}

/* How many plain samples to have in all, to settle the rates that `budget` allows. */
static uint64_t worth_counting(const Simulation *simulation, const Tally *tally, double budget)
{
    const Judge *judge = simulation->judge;
    const double size =
        judge->fitter != NULL ? fmax(1, (double)judge->plan->normal_count / USUAL_NORMALS) : 1;
    const double cost = (double)tally->solved / (double)tally->samples + SCREENED_COST * size;
    double wanted = 0;
    for (size_t i = 0; i <= simulation->judge->plan->system->outputs.count; i++) {
        const ptol_rate *rate = simulation->concern.only_overall ? &simulation->findings.rates[EVENT_EITHER]
                                                                 : rate_at(&simulation->findings, i);
        const double growth =
            rate->count >= TELLING_COUNT ? 1.1 * pow(rate->error / simulation->options.precision, 2) : 4;
        const bool affordable = isinf(budget) || (rate->count >= TELLING_COUNT &&
                                                  growth * (double)tally->samples * cost < budget);
        if (affordable && rate->error > simulation->options.precision && !is_settled(simulation, i)) {
            wanted = fmax(wanted, growth * (double)tally->samples);
        }
    }
    return (uint64_t)fmin(CHUNK * ceil(wanted / CHUNK), (double)simulation->options.samples);
}

static void count_to_precision(const Simulation *simulation, const Run *run, Tally *tally)
{
    const ptol_simulate_options *options = &simulation->options;
    const bool only_counts = options->method == PTOL_METHOD_MONTE_CARLO;
    const bool brief = options->method == PTOL_METHOD_RARE || options->method == PTOL_METHOD_FORM;
    const double budget = only_counts ? INFINITY : brief ? SHORT_COUNTING_BUDGET : COUNTING_BUDGET;
    const uint64_t described = CHUNK * chunks_for(options->statistics_samples);
    uint64_t wanted = (uint64_t)fmin(fmax(brief ? SHORT_FIRST_LOOK : FIRST_LOOK, (double)described),
                                     (double)options->samples);
    const double deadline = deadline_for(run->sampling.deadline, only_counts ? 1 : COUNTING_TIME);
    bool whole = take_first_look(simulation, run, wanted, deadline, tally);
    take_counts(simulation, tally);
    while (whole && options->precision > 0 &&
           (wanted = worth_counting(simulation, tally, budget)) > tally->samples) {
        whole = count_samples(simulation->scratch, run, wanted, deadline, tally);
        take_counts(simulation, tally);
    }
}

static void judge_precision(const Simulation *simulation)
{
    const ptol_simulate_options *options = &simulation->options;
    const System *system = simulation->judge->plan->system;
    Names short_of = {0};
    for (size_t i = 0;
         i <= system->outputs.count && options->precision > 0 && !simulation->concern.only_overall; i++) {
        if (!is_settled(simulation, i)) {
            PUSH(simulation->scratch, short_of, event_name(simulation->scratch, system, event_at(i)));
        }
    }
    simulation->result->reached = short_of.count == 0;
    if (short_of.count > 0) {
        add_note(simulation->arena, simulation->findings.notes,
                 "The rate of %s did not reach a precision of %g%%; go by its interval, or raise "
                 "--time-limit or --samples.",
                 text_join(simulation->scratch, short_of.items, short_of.count, "and"),
                 100 * options->precision);
    }
}

static void aim_at_precision(Simulation *simulation, const Run *run, Tally *tally)
{
    Arena *arena = simulation->arena;
    const ptol_simulate_options *options = &simulation->options;
    count_to_precision(simulation, run, tally);
    const Goal goal = {.precision = options->precision,
                       .most_samples = options->samples,
                       .deadline = run->sampling.deadline};
    const bool counted =
        simulation->concern.only_overall && goal_is_met(goal, &simulation->findings.rates[EVENT_EITHER]);
    if (options->method == PTOL_METHOD_FORM) {
        approximate_rates(arena, run, goal.deadline, &simulation->findings);
    } else if (options->method != PTOL_METHOD_MONTE_CARLO && !counted &&
               !team_any(arena, is_interrupted(arena->context))) {
        sample_rare_rates(arena, run, goal, simulation->concern, &simulation->findings);
    }
    run_require_sound(arena, run);
    simulation->result->samples += simulation->findings.samples;
    simulation->result->interrupted = team_any(arena, is_cancelled(arena->context));
    judge_precision(simulation);
}

Tally *find_rates(Simulation *simulation)
{
    const ptol_simulate_options *options = &simulation->options;
    const bool bracket = options->polygon == PTOL_POLYGON_BRACKET;
    const bool only_counts = options->method == PTOL_METHOD_MONTE_CARLO;
    const bool set_number = only_counts && options->precision == 0;
    const uint64_t foreseen = bracket       ? 0
                              : set_number  ? options->samples
                              : only_counts ? UINT64_MAX
                                            : (uint64_t)10 * FIRST_LOOK;
    const Run run = main_run(simulation, pilot_samples(foreseen));
    Tally *tally = run_tally(simulation->scratch, &run);
    Arena *timed = arena_new(simulation->scratch);
    back_up_deadline(timed, run.sampling.deadline);
    if (bracket) {
        count_bracketed(simulation, &run, tally);
    } else if (set_number) {
        count_all(simulation, &run, tally);
    } else {
        aim_at_precision(simulation, &run, tally);
    }
    arena_free(timed);
    if (run.sampling.checkpoint != NULL) {
        checkpoint_save(run.sampling.checkpoint);
    }
    return tally;
}
