#include "analysis/allocation/cost.h"

/* The row of a stack-up may have a name that no expression can spell, so x will do. */
static bool stands_for(const ptol_model *model, const char *word, const char *name)
{
    bool taken = false;
    for (size_t i = 0; i < model->parameter_count; i++) {
        taken = taken || text_equal(model->parameters[i].name, word);
    }
    return text_equal(word, name) || (text_equal(word, "x") && !taken);
}

Cost cost_parse(Arena *arena, const Study *study, size_t index, const char *text)
{
    const char *name = study->names[index];
    if (text == NULL) {
        return (Cost){.name = name};
    }
    const Place place = {.file = text_format(arena, "the cost %s=%s", name, text)};
    const Cost cost = {name, place, expression_parse(arena, place, text, study->model->millimetre)};
    for (size_t i = 0; i < cost.expression.count; i++) {
        Step *step = &cost.expression.items[i];
        if (step->operation != OPERATION_NAME || stands_for(study->model, step->name, name)) {
            continue;
        }
        for (size_t other = 0; other < study->count; other++) {
            if (text_equal(step->name, study->names[other])) {
                fail_at(arena, place, "'%s' is varied too; give each parameter a cost of its own",
                        step->name);
            }
        }
        *step = (Step){.operation = OPERATION_NUMBER,
                       .number = study_parameter(arena, study->model, step->name)->value};
    }
    return cost;
}

static double step_value(const Step *steps, size_t index, double value)
{
    const Step *step = &steps[index];
    if (step->operation == OPERATION_NUMBER || step->operation == OPERATION_NAME) {
        return step->operation == OPERATION_NAME ? value : step->number;
    }
    const double left = step_value(steps, step->left, value);
    return operation_apply(step->operation, left,
                           step->right == step->left ? left : step_value(steps, step->right, value));
}

double cost_at(Arena *arena, const Cost *cost, double value)
{
    if (cost->expression.count == 0) {
        return 1 / value;
    }
    const double amount = step_value(cost->expression.items, cost->expression.count - 1, value);
    if (!isfinite(amount)) {
        fail_at(arena, cost->place, "it has no finite value at %s = %g; give '%s' bounds within which it has",
                cost->name, value, cost->name);
    }
    return amount;
}

double cost_total(Arena *arena, const Cost *costs, const double *values, size_t count)
{
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        total += cost_at(arena, &costs[i], values[i]);
    }
    return total;
}
