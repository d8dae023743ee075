/* A long stack-up, from its text to its report, in CPU seconds. */
#include "support/models.h"
#include "support/timing.h"

static const char *stack_up(Arena *arena, int rows)
{
    static const char *const LAWS[] = {"normale", "uniforme", "triangulaire", "tronquée"};
    Dice dice = {1};
    Text text = {.arena = arena};
    text_add(&text, "Désignation;Cote;Écart sup;Écart inf;Sens;Loi\n");
    for (int row = 0; row < rows; row++) {
        text_add(&text, "cale %d;%d,5;+0,0%d;−0,0%d;%s;%s\n", row, roll_integer(&dice, 1, 99),
                 roll_integer(&dice, 1, 9), roll_integer(&dice, 1, 9), row % 2 == 0 ? "+" : "-",
                 LAWS[row % 4]);
    }
    return text_string(&text);
}

static double seconds_to_check(Arena *arena, int rows)
{
    const char *text = stack_up(arena, rows);
    ptol_model_options options = ptol_model_defaults();
    options.stack_max = "0";
    ptol_model *model = NULL;
    char *report = NULL;
    const double start = processor_seconds();
    assert_ok(arena, ptol_model_parse(arena->context, "long.csv", text, &options, &model));
    const ptol_check_result *result = checked(arena, model);
    assert_ok(arena, ptol_check_report(arena->context, result, PTOL_FORMAT_JSON, &report));
    const double seconds = processor_seconds() - start;
    ptol_text_free(report);
    ptol_model_free(model);
    assert_int_equal(result->requirements[0]->stack->term_count, rows);
    return seconds;
}

static void time_stack_ups(Arena *arena)
{
    puts("Stack-ups");
    expect_at_most("10,000 rows read, checked and reported", seconds_to_check(arena, 10000), 1, "s");
    show_figure("100,000 rows", seconds_to_check(arena, 100000), "s");
}

int main(void)
{
    run_guarded(time_stack_ups);
    return targets_missed();
}
