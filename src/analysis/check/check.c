#include "analysis/check/check.h"

#include "analysis/check/chains/chains.h"
#include "analysis/check/compound/compound.h"
#include "analysis/check/confined.h"
#include "analysis/check/explanation.h"
#include "analysis/check/nonlinear/nonlinear.h"
#include "analysis/check/replay.h"
#include "analysis/check/sizes.h"
#include "analysis/results.h"
#include "base/alarm.h"
#include "base/tolerances.h"
#include "system/form/bows.h"

typedef struct {
    Arena *arena;
    const System *system;
    System *noted; /* takes the notes and warnings of the result */
    Assemblies witnesses;
    bool all_assemble;
    ptol_progress *progress; /* may be NULL */
    uint64_t asked, question_count;
} Checker;

/* The game's value lies between two proven figures. It passes if the upper is within the threshold, and fails
 * if the lower is beyond it. What the search merely found decides nothing. */
static ptol_verdict verdict_of(const Question *question, const Outcome *outcome)
{
    if (question->threshold == INFINITY ||
        (!outcome->empty && outcome->proven_bound <= question->threshold)) {
        return PTOL_PASS;
    }
    return !outcome->empty && outcome->proven_found > question->threshold ? PTOL_FAIL : PTOL_UNDECIDED;
}

/* Whether the output is a form of deviations that each lie between two limits, whatever the others do. */
static bool ranges_over_a_box(const Checker *checker, const Output *output)
{
    const System *system = checker->system;
    bool box = output != NULL && system->model->mechanism == NULL && checker->all_assemble &&
               output_is_linear(output) &&
               affine_within(output->pieces.items[0].rows[0], system->placements).count == 0;
    for (size_t i = 0; box && i < system->zones.count; i++) {
        box = system->zones.items[i].rank == 1;
    }
    return box;
}

static Answer solve(Arena *arena, const Checker *checker, Query query, const Question *question)
{
    const System *system = checker->system;
    if (ranges_over_a_box(checker, query.output)) {
        const Affine excess = affine_scale(arena, -1, question->game.wanted.items[0].rows[0]);
        return (Answer){*question, form_maximum(arena, system, excess, question->threshold)};
    }
    if (system->derived.count > 0 && system->model->mechanism == NULL &&
        question_derived(arena, system, question).count > 0) {
        return answer_by_relaxation(arena, system, query);
    }
    return answer_mechanism(arena, system, question);
}

static Answer solve_end(Arena *arena, Checker *checker, const Output *output, End end)
{
    if (output->kind == OUTPUT_FORMULA) {
        Names notes = {0};
        const Answer answer = answer_formula(arena, checker->system, output, end, &notes);
        for (size_t i = 0; i < notes.count; i++) {
            add_note(checker->arena, &checker->noted->notes, "%s", notes.items[i]);
        }
        return answer;
    }
    if (output->kind == OUTPUT_TRAVEL) {
        return answer_end(arena, checker->system, output, end);
    }
    const Question question = output_question(arena, checker->system, output, end);
    return solve(arena, checker, (Query){.output = output, .end = end}, &question);
}

/* The games that leave confined contacts out have other values, which those of other blocks do not bound. */
static Answer solve_block(Arena *arena, const Checker *checker, Query query, const Question *question)
{
    Answer whole = solve(arena, checker, query, question);
    whole.question.game.reached = NULL;
    whole.question.threshold = checker->system->allowance;
    return without_confined(arena, checker->system, whole);
}

/* Assembly's `question`, or else an end of the query's output. */
static ptol_status try_question(Arena *arena, Checker *checker, Query query, const Question *question,
                                Answer *answer)
{
    ENTER(arena->context, unused);
    (void)unused;
    *answer = question != NULL ? solve_block(arena, checker, query, question)
                               : solve_end(arena, checker, query.output, query.end);
    return LEAVE();
}

/* Once the context is interrupted, nothing is found and nothing is proven. */
static Answer ask(Arena *arena, Checker *checker, Query query, const Question *question)
{
    ptol_context *context = arena->context;
    if (checker->progress != NULL) {
        checker->progress->report(checker->progress, checker->asked++, checker->question_count);
    }
    Answer answer = {.question = {.scale = -1}};
    const ptol_status status =
        is_interrupted(context) ? PTOL_LIMIT : try_question(arena, checker, query, question, &answer);
    if (status == PTOL_OK) {
        return answer;
    }
    if (status != PTOL_LIMIT || !is_interrupted(context)) {
        fail(arena, status, "%s", text_copy(arena, ptol_context_error(context)));
    }
    const Question bare = question != NULL ? *question
                                           : (Question){.scale = end_scale(query.output, query.end),
                                                        .threshold = end_threshold(query.output, query.end)};
    return (Answer){
        bare, {.found = NAN, .proven_found = -INFINITY, .proven_bound = INFINITY, .method = UNFINISHED}};
}

static ptol_extreme figures_of(const Question *question, const Outcome *outcome)
{
    ptol_extreme extreme = {
        .value = NAN, .bound = NAN, .method = "none", .verdict = verdict_of(question, outcome)};
    if (!outcome->empty) {
        /* The point found may lie a hair outside its circles, and so beyond the bound. */
        extreme.value = question->scale *
                        (outcome->found > outcome->proven_bound ? outcome->proven_bound : outcome->found);
        extreme.bound = question->scale * (isinf(outcome->found) ? outcome->found : outcome->proven_bound);
        extreme.method = outcome->method;
    }
    return extreme;
}

/* The figures, with the contributions and the parts behind them. */
static ptol_extreme *with_evidence(const Checker *checker, ptol_extreme figures, const Answer *solved,
                                   const char *name)
{
    ptol_extreme *extreme = COPY(checker->arena, ptol_extreme, &figures, 1);
    extreme->exact = NAN;
    if (isfinite(extreme->value)) {
        explain_extreme(checker->arena, checker->system, solved, extreme);
        extreme->parts = parts_at(checker->arena, checker->system, solved->outcome.point, name);
    }
    return extreme;
}

static const ptol_extreme *keep_witness(Checker *checker, const ptol_extreme *extreme)
{
    if (extreme->verdict == PTOL_FAIL && extreme->parts != NULL) {
        PUSH(checker->arena, checker->witnesses, extreme->parts);
    }
    return extreme;
}

/* The blocks share no placement, so the least clearance of the whole is the least of any block. */
static const ptol_extreme *check_assembly(Checker *checker)
{
    Arena *scratch = arena_new(checker->arena);
    const Questions questions = assembly_questions(scratch, checker->system);
    ptol_extreme least = {.value = INFINITY, .bound = INFINITY, .method = "none", .verdict = PTOL_PASS};
    Arena *tightest_arena = arena_new(scratch);
    Answer tightest = {0};
    double reached = -INFINITY;
    checker->question_count = questions.count + 2 * checker->system->outputs.count;
    for (size_t i = 0; i < questions.count; i++) {
        Arena *own = arena_new(scratch);
        /* A block matters only as far as it is tighter than those before, and one failure is the verdict. */
        Question question = questions.items[i];
        question.game.reached = &reached;
        question.threshold = least.verdict == PTOL_FAIL ? INFINITY : question.threshold;
        const Answer solved = ask(own, checker, (Query){.block = i}, &question);
        reached = solved.outcome.empty ? reached : fmax(reached, solved.outcome.proven_found);
        const ptol_extreme block = figures_of(&questions.items[i], &solved.outcome);
        least.method = block.bound < least.bound ? block.method : least.method;
        least.bound = fmin(least.bound, block.bound);
        least.verdict = worse_verdict(least.verdict, block.verdict);
        if (block.value < least.value) {
            least.value = block.value;
            tightest = solved;
            arena_free(tightest_arena);
            tightest_arena = own;
        } else {
            arena_free(own);
        }
    }
    least.value = least.value == INFINITY && text_equal(least.method, UNFINISHED) ? NAN : least.value;
    const ptol_extreme *extreme = with_evidence(checker, least, &tightest, "assembly");
    arena_free(scratch);
    return keep_witness(checker, extreme);
}

static const ptol_requirement_check *check_output(Checker *checker, const Output *output)
{
    Arena *arena = checker->arena;
    const ptol_extreme *ends[2];
    for (End end = END_MIN; end <= END_MAX; end++) {
        Arena *scratch = arena_new(arena);
        const char *name = text_format(scratch, "%s %s", output->name, end == END_MIN ? "min" : "max");
        const Answer solved = ask(scratch, checker, (Query){.output = output, .end = end}, NULL);
        ends[end] = keep_witness(
            checker, with_evidence(checker, figures_of(&solved.question, &solved.outcome), &solved, name));
        arena_free(scratch);
    }
    const double below = isinf(output->min) ? INFINITY : ends[END_MIN]->value - output->min;
    const double above = isinf(output->max) ? INFINITY : output->max - ends[END_MAX]->value;
    return KEEP(arena, ptol_requirement_check, .name = text_copy(arena, output->name), .unit = output->unit,
                .verdict = worse_verdict(ends[END_MIN]->verdict, ends[END_MAX]->verdict),
                .lower_limit = output->min, .upper_limit = output->max,
                .margin = isnan(below + above) ? NAN : fmin(below, above), .min = ends[END_MIN],
                .max = ends[END_MAX], .stack = stack_methods(arena, checker->system, output));
}

static ptol_check_result *check_with_progress(Arena *arena, const System *system, ptol_progress *progress)
{
    system = system_at_worst(arena, system);
    if (system->no_worst_case.cause != NULL) {
        fail_at(arena, system->no_worst_case.place, "%s", system->no_worst_case.cause);
    }

    Arena *scratch = arena_new(arena);
    Checker checker = {.arena = arena,
                       .system = with_datums_absorbed(scratch, system),
                       .noted = annotatable(arena, system),
                       .progress = progress};
    ptol_check_result *result = NEW_HANDLE(arena, ptol_check_result);
    if (system->loop != NULL) {
        require_solvable(arena, system, &checker.noted->warnings);
    }
    if (system->derived.count > 0 && system->model->mechanism == NULL) {
        require_defined(arena, system, &checker.noted->notes);
    }
    result->assembly = check_assembly(&checker);
    result->verdict = result->assembly->verdict;
    checker.all_assemble = result->verdict == PTOL_PASS;
    if (checker.all_assemble) {
        warn_of_tilted_bows(arena, system, &checker.noted->warnings);
    }
    const ptol_requirement_check **requirements =
        NEW(arena, const ptol_requirement_check *, system->outputs.count);
    for (size_t i = 0; i < system->outputs.count; i++) {
        requirements[i] = check_output(&checker, &checker.system->outputs.items[i]);
        result->verdict = worse_verdict(result->verdict, requirements[i]->verdict);
    }
    result->summary = summarise(arena, checker.noted);
    result->requirement_count = system->outputs.count;
    result->requirements = requirements;
    add_chain_torsors(arena, system, result);
    result->witness_count = checker.witnesses.count;
    result->witnesses = checker.witnesses.items;
    arena_free(scratch);
    return result;
}

ptol_check_result *check_system(Arena *arena, const System *system)
{
    return check_with_progress(arena, system, NULL);
}

/* A replay could still overturn a pass, so a check that is cut short is never one. */
static void mark_interrupted(Arena *arena, ptol_check_result *result)
{
    const ptol_summary *summary = result->summary;
    const Names notes = {COPY(arena, const char *, summary->notes, summary->note_count), summary->note_count,
                         summary->note_count};
    Names warnings = {COPY(arena, const char *, summary->warnings, summary->warning_count),
                      summary->warning_count, summary->warning_count};
    add_note(arena, &warnings,
             "The check was interrupted, or ran out of time. What it had not finished is undecided.");
    result->summary = summary_with(arena, summary, notes, warnings);
    result->verdict = worse_verdict(result->verdict, PTOL_UNDECIDED);
    result->interrupted = true;
}

static ptol_check_result *with_replay(Arena *arena, const System *system, ptol_check_result *result)
{
    Arena *scratch = arena_new(arena);
    const ptol_check_result ideal =
        system->has_form && !is_interrupted(arena->context)
            ? *check_system(arena_new(scratch), system_with_ideal_shapes(scratch, system))
            : *result;
    if (!is_interrupted(arena->context)) {
        replay_extremes(arena, system->model, &ideal, result);
    }
    if (is_interrupted(arena->context)) {
        mark_interrupted(arena, result);
    }
    arena_free(scratch);
    return result;
}

ptol_check_result *check_and_replay(Arena *arena, const System *system)
{
    return with_replay(arena, system, check_system(arena, system));
}

const ptol_extreme *nearer_extreme(const ptol_requirement_check *requirement)
{
    const double below = requirement->min->value - requirement->lower_limit;
    const double above = requirement->upper_limit - requirement->max->value;
    const bool lower = isfinite(requirement->lower_limit) && !(below >= above - LIMIT_ALLOWANCE);
    return lower ? requirement->min : requirement->max;
}

ptol_status ptol_check(ptol_context *context, const ptol_model *model, const ptol_check_options *options,
                       ptol_check_result **result)
{
    ENTER(context, arena);
    ptol_check_options chosen = ptol_check_defaults();
    copy_options(arena, &chosen, options);
    if (!(chosen.seconds >= 0)) {
        fail(arena, PTOL_BAD_INPUT, "the time limit cannot be %g s", chosen.seconds);
    }
    if (chosen.seconds > 0) {
        set_alarm(arena, chosen.seconds);
    }
    const System *system = system_compile(arena, model, AS_DRAWN);
    Arena *home = arena_new(arena);
    *result = with_replay(home, system, check_with_progress(home, system, context->progress));
    handle_release(*result);
    return LEAVE();
}

void ptol_check_free(ptol_check_result *result)
{
    handle_free(result);
}
