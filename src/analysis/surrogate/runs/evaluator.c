#include "analysis/surrogate/runs/evaluator.h"

#include <string.h>

#include "analysis/surrogate/runs/play.h"
#include "analysis/surrogate/runs/share.h"
#include "base/encoding.h"
#include "base/parallel.h"
#include "base/team.h"
#include "model/limits.h"

/* A value beyond this is a solver's way to say that there is none, and its square would soon overflow. */
static const double LARGEST_VALUE = 1e30;

struct Evaluator {
    Arena *arena;
    const Equations *equations;
    Pool *pool;            /* NULL unless a solver is to be run */
    ptol_solver *callback; /* in its place; or NULL */
    Play *play;            /* NULL unless the model has gaps or constraints */
    size_t output_count;
    double *names, *steps; /* room for formula_evaluate */
};

const char *runs_folder_of(Arena *arena, const ptol_model *model, const ptol_surrogate_options *options)
{
    return options->runs_folder != NULL ? options->runs_folder
                                        : text_format(arena, "%s.runs", model->document->place.file);
}

static Pool *pool_of(Arena *arena, const ptol_model *model, const ptol_surrogate_options *options)
{
    const Solver *solver = model->equations->solver;
    if (solver->commands.count == 0) {
        fail_at(arena, solver->place,
                "the solver has no 'command'; give it one, or fit its runs with --table");
    }
    /* The launcher of a team has chosen how many processes a machine can bear. */
    const size_t usual_jobs = team_size(arena) > 1 ? 1 : available_cores();
    Pool *pool = NEW(arena, Pool, 1);
    *pool = (Pool){.store = store_open(arena, model->equations, runs_folder_of(arena, model, options)),
                   .jobs = options->jobs > 0 ? options->jobs : usual_jobs,
                   .allowed = options->allow_solver,
                   .retries = options->retry_failed,
                   .keeps_folders = options->keep_folders};
    return pool;
}

Evaluator *evaluator_new(Arena *arena, const ptol_model *model, const ptol_surrogate_options *options)
{
    const Equations *equations = model->equations;
    const Solver *solver = equations->solver;
    const bool has_play = equations->gaps.count + equations->constraints.count > 0 || equations->loop != NULL;
    if (solver != NULL && has_play) {
        fail_at(arena, solver->place,
                "a model with a solver cannot have 'gaps' or 'constraints'; write each as a requirement");
    }
    const size_t outputs = solver != NULL ? solver->outputs.count : 0;
    Evaluator *evaluator = NEW(arena, Evaluator, 1);
    *evaluator = (Evaluator){
        .arena = arena,
        .equations = equations,
        .pool = solver != NULL && options->table == NULL && options->solver == NULL
                    ? pool_of(arena, model, options)
                    : NULL,
        .callback = options->solver,
        .play = has_play ? play_new(arena, model) : NULL,
        .output_count = outputs,
        .names = NEW(arena, double, equations->variables.count + outputs + equations->definitions.count),
        .steps = NEW(arena, double, MOST_EXPRESSION_STEPS + 1)};
    return evaluator;
}

static void set_names(const Evaluator *evaluator, const Evaluation *run)
{
    const Equations *equations = evaluator->equations;
    double *next = mempcpy(evaluator->names, run->variables, equations->variables.count * sizeof(double));
    for (size_t i = 0; i < evaluator->output_count; i++) {
        *next++ = run->outputs != NULL ? run->outputs[i] : NAN;
    }
    for (size_t i = 0; i < equations->definitions.count; i++) {
        *next++ = formula_evaluate(&equations->definitions.items[i], evaluator->names, evaluator->steps);
    }
}

static void write_fields(const Evaluator *evaluator, Evaluation *run)
{
    const Equations *equations = evaluator->equations;
    const char **texts = NEW(evaluator->arena, const char *, equations->fields.count);
    set_names(evaluator, run);
    for (size_t i = 0; i < equations->fields.count && run->failure == NULL; i++) {
        const Field *field = &equations->solver->fields.items[i];
        texts[i] =
            field_text(evaluator->arena, field,
                       formula_evaluate(&equations->fields.items[i], evaluator->names, evaluator->steps));
        if (texts[i] == NULL) {
            run->failure = text_format(evaluator->arena, "the field {{%s}} has no value", field->expression);
            run->state = RUN_MADE;
        }
    }
    run->fields = texts;
}

static void find_values(const Evaluator *evaluator, Evaluation *run)
{
    const Equations *equations = evaluator->equations;
    double *values = NEW(evaluator->arena, double, equations->requirements.count);
    if (evaluator->play != NULL) {
        play_values(evaluator->play, run->variables, values);
    } else {
        set_names(evaluator, run);
        for (size_t i = 0; i < equations->requirements.count; i++) {
            values[i] =
                formula_evaluate(&equations->requirements.items[i].value, evaluator->names, evaluator->steps);
        }
    }
    for (size_t i = 0; i < equations->requirements.count && run->failure == NULL; i++) {
        if (!(fabs(values[i]) < LARGEST_VALUE)) {
            run->failure = text_format(evaluator->arena, "the requirement '%s' has no finite value",
                                       equations->requirements.items[i].limits.name);
        }
    }
    run->values = values;
}

/* The caller's code runs in the caller's locale. A run that is cut short is left waiting. */
static void call_back(const Evaluator *evaluator, Evaluation *run)
{
    Arena *arena = evaluator->arena;
    double *outputs = NEW(arena, double, evaluator->output_count);
    for (size_t i = 0; i < evaluator->output_count; i++) {
        outputs[i] = NAN;
    }
    const locale_t own = uselocale(arena->context->guard->outer_locale);
    const char *failure = evaluator->callback->run(evaluator->callback, run->variables, outputs);
    uselocale(own);
    if (failure != NULL && is_interrupted(arena->context)) {
        return;
    }
    run->failure = failure != NULL ? decode_path(arena, text_copy(arena, failure)) : NULL;
    for (size_t i = 0; i < evaluator->output_count && run->failure == NULL; i++) {
        if (!isfinite(outputs[i])) {
            run->failure = text_format(arena, "the solver gave no finite '%s'",
                                       evaluator->equations->solver->outputs.items[i].key->text);
        }
    }
    run->outputs = run->failure == NULL ? outputs : NULL;
    run->state = RUN_MADE;
}

void evaluate_batch(Evaluator *evaluator, Evaluation *batch, size_t count)
{
    for (size_t i = 0; i < count && evaluator->callback != NULL && !is_interrupted(evaluator->arena->context);
         i++) {
        call_back(evaluator, &batch[i]);
    }
    if (evaluator->pool != NULL) {
        for (size_t i = 0; i < count; i++) {
            write_fields(evaluator, &batch[i]);
        }
        share_runs(evaluator->arena, evaluator->pool, batch, count);
    }
    for (Evaluation *run = batch; run < batch + count; run++) {
        if (evaluator->equations->solver == NULL) {
            run->state = RUN_MADE;
        }
        if (run->state != RUN_WAITING && run->failure == NULL) {
            find_values(evaluator, run);
        }
    }
}

Evaluations runs_of_other_versions(Arena *arena, const Evaluator *evaluator)
{
    if (evaluator->pool == NULL) {
        return (Evaluations){0};
    }
    Evaluations runs = store_list_other_versions(arena, &evaluator->pool->store);
    size_t kept = 0;
    for (size_t i = 0; i < runs.count; i++) {
        Evaluation run = runs.items[i];
        write_fields(evaluator, &run);
        if (run.state == RUN_WAITING) {
            store_load(arena, &evaluator->pool->store, &run);
        }
        if (run.state == RUN_REUSED) {
            runs.items[kept++] = run;
        }
    }
    runs.count = kept;
    return runs;
}

void evaluator_finish(const Evaluator *evaluator)
{
    if (evaluator->pool != NULL) {
        share_runs(evaluator->arena, evaluator->pool, NULL, 0);
    }
}
