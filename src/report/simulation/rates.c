#include "report/simulation/rates.h"

#include <inttypes.h>
#include <math.h>

#include "report/simulation/findings.h"

enum { MOST_DECIMALS = 7 };

static const char *const METHOD_WORDS[] = {"auto", "mc", "rare", "form"};
static const char *const SAMPLING_WORDS[] = {"random", "lhs", "sobol"};
static const char *const SAMPLING_TITLES[] = {"", " Latin hypercube", " Sobol"};
static const char *const POLYGON_WORDS[] = {"outer", "inner", "mid", "bracket"};
static const char *const ESTIMATOR_WORDS[] = {"count", "importance", "subset", "form", "bound", "bracket"};
static const char *const ESTIMATOR_TITLES[] = {"counting", "importance sampling", "subset simulation",
                                               "FORM",     "none found",          "bracket"};

void write_heading(Text *text, const ptol_simulation *result)
{
    text_add(text, "%s: %s%s%s samples%s, seed %" PRIu64, result->summary->name,
             result->method == PTOL_METHOD_FORM ? "FORM-system, checked by " : "",
             show_count(text->arena, result->samples), SAMPLING_TITLES[result->sampling],
             result->interrupted ? " (interrupted)" : "", result->seed);
    if (result->facets > 0) {
        text_add(text, ", circles approximated by %s polygons of %zu facets\n",
                 result->polygon == PTOL_POLYGON_BRACKET ? "inner and outer" : POLYGON_WORDS[result->polygon],
                 result->facets);
    } else {
        text_add(text, "%s\n", result->summary->kind == PTOL_MODEL_MECHANISM ? ", true circles" : "");
    }
    if (result->precision > 0 && result->step_count == 0) {
        text_add(text, "Aim: a standard error of %g%% on each rate, within %g s (%s)\n",
                 100 * result->precision, result->time_limit, result->reached ? "reached" : "not reached");
    }
}

/* With enough digits for the failures to show. */
static const char *show_success(Arena *arena, double failure)
{
    const int decimals = failure > 0 ? (int)fmax(2, ceil(-log10(failure)) - 1) : 0;
    return decimals > MOST_DECIMALS ? ">99.9999999%"
                                    : text_format(arena, "%.*f%%", decimals, 100 * (1 - failure));
}

static const char *show_source(Arena *arena, const ptol_simulation *result, const ptol_rate *rate)
{
    if (rate->estimator == PTOL_ESTIMATOR_BRACKET) {
        return text_format(arena, "%s\t%s", show_ppm(arena, rate->inner), show_ppm(arena, rate->outer));
    }
    if (result->method == PTOL_METHOD_MONTE_CARLO) {
        return show_count(arena, rate->count);
    }
    return text_format(arena, "%s\t%s%s%s", show_percent(arena, rate->error),
                       rate->high == 0 ? "impossible" : ESTIMATOR_TITLES[rate->estimator],
                       is_none_found(rate) ? text_format(arena, " over %s ppm", show_ppm(arena, rate->high))
                                           : "",
                       rate->doubtful ? ", doubtful" : "");
}

static void add_rate(Table *table, const ptol_simulation *result, const char *name, const ptol_rate *rate)
{
    Arena *arena = table->arena;
    const char *interval = is_none_found(rate) ? "-"
                                               : text_format(arena, "%s to %s", show_ppm(arena, rate->low),
                                                             show_ppm(arena, rate->high));
    table_row(table, "%s\t%s\t%s\t%s\t%s\t%s", name, show_success(arena, rate->failure),
              show_fine_percent(arena, rate->failure), show_ppm(arena, rate->failure), interval,
              show_source(arena, result, rate));
}

static void write_steps(Text *text, const ptol_simulation *result)
{
    Arena *arena = text->arena;
    Table table = {.arena = arena, .alignment = "rrrrr"};
    table_row(&table, "Facets\tSamples judged\tLeft in doubt\tAssembly, ppm\tFunction, ppm");
    for (size_t i = 0; i < result->step_count; i++) {
        const ptol_bracket_step *step = result->steps[i];
        table_row(&table, "%zu\t%s\t%s\t%s to %s\t%s to %s", step->facets, show_count(arena, step->examined),
                  show_count(arena, step->doubtful), show_ppm(arena, step->assembly->outer),
                  show_ppm(arena, step->assembly->inner), show_ppm(arena, step->function->inner),
                  show_ppm(arena, step->function->outer));
    }
    text_add(text, "\nRefinement of the bracket\n");
    table_write(&table, text, 2);
}

void write_rates(Text *text, const ptol_simulation *result)
{
    const bool counted = result->method == PTOL_METHOD_MONTE_CARLO;
    const bool bracket = result->step_count > 0;
    Table table = {.arena = text->arena, .alignment = bracket ? "lrrrrrr" : counted ? "lrrrrr" : "lrrrrrl"};
    table_row(&table, "\tSuccess\tFailure\tppm\t95%% interval, ppm\t%s",
              bracket   ? "Inner\tOuter"
              : counted ? "Count"
                        : "Error\tBy");
    add_rate(&table, result, "Assembly", result->assembly);
    if (result->requirement_count > 0) {
        add_rate(&table, result, "Function", result->function);
        for (size_t i = 0; i < result->any_pose_count; i++) {
            add_rate(&table, result, text_format(text->arena, "  %s, at any pose", result->any_pose[i]->name),
                     result->any_pose[i]->rate);
        }
        for (size_t i = 0; i < result->requirement_count; i++) {
            add_rate(&table, result, text_format(text->arena, "  %s", result->requirements[i]->name),
                     result->requirements[i]->rate);
        }
        add_rate(&table, result, "Both", result->overall);
    }
    text_add(text, "\n");
    table_write(&table, text, 0);
    write_warnings(text, result->summary);
    if (result->step_count > 1) {
        write_steps(text, result);
    }
}

void put_estimate(Json parent, const ptol_rate *rate)
{
    put_rate(parent, rate);
    put_text(parent, "estimator", ESTIMATOR_WORDS[rate->estimator]);
    put_count(parent, "samples", rate->samples);
    put_number(parent, "error", rate->error);
    put_bool(parent, "doubtful", rate->doubtful);
    if (rate->estimator == PTOL_ESTIMATOR_BRACKET) {
        put_number(parent, "inner", rate->inner);
        put_number(parent, "outer", rate->outer);
    }
}

static void put_steps(Json list, const ptol_simulation *result)
{
    for (size_t i = 0; i < result->step_count; i++) {
        const Json step = put_object(list, NULL);
        put_count(step, "facets", result->steps[i]->facets);
        put_count(step, "examined", result->steps[i]->examined);
        put_count(step, "doubtful", result->steps[i]->doubtful);
        put_estimate(put_object(step, "assembly"), result->steps[i]->assembly);
        put_estimate(put_object(step, "function"), result->steps[i]->function);
    }
}

void put_method(Json report, const ptol_simulation *result)
{
    put_text(report, "method", METHOD_WORDS[result->method]);
    put_count(report, "samples", result->samples);
    put_text(report, "sampling", SAMPLING_WORDS[result->sampling]);
    put_count(report, "seed", result->seed);
    put_bool(report, "interrupted", result->interrupted);
    if (result->precision > 0) {
        put_number(report, "precision", result->precision);
        put_bool(report, "reached", result->reached);
    }
    if (result->time_limit > 0) {
        put_number(report, "time_limit", result->time_limit);
    }
    if (result->facets > 0) {
        put_count(report, "facets", result->facets);
        put_text(report, "polygon", POLYGON_WORDS[result->polygon]);
    }
    if (result->step_count > 0) {
        put_steps(put_array(report, "steps"), result);
    }
}
