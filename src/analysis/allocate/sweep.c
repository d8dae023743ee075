#include "analysis/allocate/study.h"
#include "analysis/check/check.h"
#include "analysis/results.h"
#include "analysis/simulate/simulate.h"
#include "base/team.h"

typedef struct {
    const ptol_model *model;
    const char *parameter;
    const ptol_simulate_options *sampling;
    const ptol_check_result **checks;
    const ptol_simulation **simulations;
    size_t requirement_count;
} Sweep;

/* Under a guard of its own, so that a refusal can name the value. */
static ptol_status try_value(Arena *arena, Sweep *sweep, size_t index, double value)
{
    ENTER(arena->context, scratch);
    const ptol_model *model =
        model_with_values(arena_new(scratch), sweep->model, &sweep->parameter, &value, 1);
    const System *system = system_compile(scratch, model, AS_DRAWN);
    if (index > 0 && system->outputs.count != sweep->requirement_count) {
        fail(scratch, PTOL_BAD_INPUT, "the number of requirements changes, so the rows make no table");
    }
    sweep->requirement_count = system->outputs.count;
    if (sweep->sampling != NULL) {
        sweep->simulations[index] = simulate_system(arena_new(arena), system, sweep->sampling);
    } else {
        sweep->checks[index] = check_and_replay(arena_new(arena), system);
    }
    return LEAVE();
}

/* The notes or the warnings of all the rows, each with the values at which it was made. */
typedef struct {
    Names texts;
    LIST(Names) values;
} Remarked;

static void gather(Arena *arena, Remarked *all, const char *const *texts, size_t count, double value)
{
    for (size_t i = 0; i < count; i++) {
        size_t k = 0;
        while (k < all->texts.count && !text_equal(all->texts.items[k], texts[i])) {
            k++;
        }
        if (k == all->texts.count) {
            PUSH(arena, all->texts, texts[i]);
            PUSH(arena, all->values, (Names){0});
        }
        PUSH(arena, all->values.items[k], text_format(arena, "%.10g", value));
    }
}

/* What only some rows have names their values. */
static Names qualified(Arena *arena, const ptol_sweep_result *result, Remarked all)
{
    for (size_t k = 0; k < all.texts.count; k++) {
        const Names values = all.values.items[k];
        if (values.count < result->count) {
            all.texts.items[k] =
                text_format(arena, "With %s = %s: %s", result->parameter,
                            text_join(arena, values.items, values.count, "or"), all.texts.items[k]);
        }
    }
    return all.texts;
}

static const ptol_summary *summary_of_row(const ptol_sweep_result *result, size_t row)
{
    /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): a sweep has checks or simulations */
    return result->checks != NULL ? result->checks[row]->summary : result->simulations[row]->summary;
}

static const ptol_summary *joint_summary(Arena *arena, const ptol_sweep_result *result)
{
    Remarked notes = {0};
    Remarked warnings = {0};
    for (size_t row = 0; row < result->count; row++) {
        const ptol_summary *own = summary_of_row(result, row);
        gather(arena, &notes, own->notes, own->note_count, result->values[row]);
        gather(arena, &warnings, own->warnings, own->warning_count, result->values[row]);
    }
    return summary_with(arena, summary_of_row(result, 0), qualified(arena, result, notes),
                        qualified(arena, result, warnings));
}

static ptol_sweep_result *sweep_values(Arena *arena, Sweep *sweep, const double *values, size_t count)
{
    if (sweep->sampling != NULL) {
        sweep->simulations = NEW(arena, const ptol_simulation *, count);
    } else {
        sweep->checks = NEW(arena, const ptol_check_result *, count);
    }
    ptol_sweep_result *result = NEW_HANDLE(arena, ptol_sweep_result);
    *result = (ptol_sweep_result){.parameter = text_copy(arena, sweep->parameter),
                                  .values = COPY(arena, double, values, count),
                                  .checks = sweep->checks,
                                  .simulations = sweep->simulations};
    for (size_t i = 0; i < count && !result->interrupted; i++) {
        const ptol_status status = try_value(arena, sweep, i, values[i]);
        if (status != PTOL_OK && !(status == PTOL_LIMIT && is_interrupted(arena->context))) {
            fail(arena, status, "%s (with %s = %g)", text_copy(arena, ptol_context_error(arena->context)),
                 sweep->parameter, values[i]);
        }
        result->interrupted = team_any(arena, is_interrupted(arena->context));
        result->count += !result->interrupted;
    }
    result->summary = result->count > 0 ? joint_summary(arena, result) : NULL;
    return result;
}

ptol_status ptol_sweep(ptol_context *context, const ptol_model *model, const char *parameter,
                       const double *values, size_t count, const ptol_simulate_options *sampling,
                       ptol_sweep_result **result)
{
    ENTER(context, arena);
    ptol_simulate_options chosen = ptol_simulate_defaults();
    copy_options(arena, &chosen, sampling);
    Sweep sweep = {.model = model,
                   .parameter = parameter_named(arena, model, parameter)->name,
                   .sampling = sampling != NULL ? &chosen : NULL};
    *result = sweep_values(arena_new(arena), &sweep, values, count);
    handle_release(*result);
    return LEAVE();
}

void ptol_sweep_free(ptol_sweep_result *result)
{
    handle_free(result);
}
