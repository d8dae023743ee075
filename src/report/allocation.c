#include <math.h>

#include "polytol/allocate.h"
#include "report/check.h"
#include "report/common.h"
#include "report/simulation/simulation.h"

static const char *const RULES[] = {[PTOL_RULE_CHEAPEST] = "cheapest",
                                    [PTOL_RULE_EQUAL] = "equal",
                                    [PTOL_RULE_PROPORTIONAL] = "proportional",
                                    [PTOL_RULE_PSEUDO_INVERSE] = "pseudo-inverse"};

static void write_values(Text *text, const ptol_allocation *result)
{
    Arena *arena = text->arena;
    Table table = {.arena = arena, .alignment = "lrrr"};
    table_row(&table, "Parameter\tWas\tAllocated\tCost");
    for (size_t i = 0; i < result->parameter_count; i++) {
        const ptol_allocated *parameter = result->parameters[i];
        table_row(&table, "%s\t%.10g\t%.10g\t%s", parameter->name, parameter->start, parameter->value,
                  show_number(arena, parameter->cost));
    }
    if (result->parameter_count > 1) {
        table_row(&table, "Total\t\t\t%s", show_number(arena, result->cost));
    }
    table_write(&table, text, 2);
}

static const ptol_summary *without_warnings(Arena *arena, const ptol_summary *summary)
{
    ptol_summary *copy = COPY(arena, ptol_summary, summary, 1);
    const Names notes = notes_apart(arena, summary);
    copy->note_count = notes.count;
    copy->notes = notes.items;
    copy->warning_count = 0;
    return copy;
}

/* Its warnings stand under the allocation's own verdict. */
static const char *verification_text(Arena *arena, const ptol_allocation *result)
{
    if (result->check != NULL) {
        ptol_check_result check = *result->check;
        check.summary = without_warnings(arena, check.summary);
        return check_text(arena, &check);
    }
    ptol_simulation simulation = *result->simulation;
    simulation.summary = without_warnings(arena, simulation.summary);
    return simulation_text(arena, &simulation);
}

static const char *as_text(Arena *arena, const ptol_allocation *result)
{
    const bool sampled = result->max_failure > 0;
    const char *goal = sampled ? text_format(arena, "keep failures within %.6g%%", 100 * result->max_failure)
                               : "pass at worst case";
    Text text = {.arena = arena};
    if (result->verdict == PTOL_PASS) {
        text_add(&text, "%s: values that %s (%s%s%zu analyses)\n", result->summary->name, goal,
                 result->parameter_count > 1 ? RULES[result->rule] : "",
                 result->parameter_count > 1 ? ", " : "", result->analyses);
    } else {
        text_add(&text, "%s: NO VALUES %s %s\n", result->summary->name,
                 result->verdict == PTOL_FAIL ? "were found that" : "could be shown to", goal);
    }
    write_warnings(&text, result->summary);
    if (result->verdict == PTOL_PASS) {
        text_add(&text, "\n");
        write_values(&text, result);
    }
    for (size_t i = 0; i < result->obstacle_count; i++) {
        if (i == 0) {
            text_add(&text, "\n%s\n",
                     result->verdict != PTOL_PASS ? "Blocked, even at the tightest values, by"
                     : sampled                    ? "Limited by"
                                                  : "Limited, at values just wider, by");
        }
        write_paragraph(
            &text, "  - ",
            text_format(arena, "%s: %s", result->obstacles[i]->name, result->obstacles[i]->detail));
    }
    write_notes(&text, result->summary);
    if (result->verdict == PTOL_PASS) {
        text_add(&text, "\nVerified by a fresh analysis%s:\n\n%s", sampled ? ", on other samples" : "",
                 verification_text(arena, result));
    }
    return text_string(&text);
}

static const char *as_json(Arena *arena, const ptol_allocation *result)
{
    const Json report = json_report(arena);
    put_summary(report, result->summary);
    put_text(report, "verdict", verdict_word(result->verdict));
    put_text(report, "rule", RULES[result->rule]);
    put_number(report, "max_failure", result->max_failure > 0 ? result->max_failure : NAN);
    const Json values = put_object(report, "parameters");
    const Json costs = put_object(report, "costs");
    for (size_t i = 0; i < result->parameter_count; i++) {
        put_number(values, result->parameters[i]->name, result->parameters[i]->value);
        put_number(costs, result->parameters[i]->name, result->parameters[i]->cost);
    }
    put_number(report, "cost", result->cost);
    const Json obstacles = put_array(report, "limited_by");
    for (size_t i = 0; i < result->obstacle_count; i++) {
        const Json obstacle = put_object(obstacles, NULL);
        put_text(obstacle, "name", result->obstacles[i]->name);
        put_text(obstacle, "detail", result->obstacles[i]->detail);
    }
    put_count(report, "analyses", result->analyses);
    if (result->check != NULL) {
        put_check(put_object(report, "check"), result->check);
    } else if (result->simulation != NULL) {
        put_simulation(put_object(report, "simulation"), result->simulation);
    }
    return json_to_text(report);
}

ptol_status ptol_allocation_report(ptol_context *context, const ptol_allocation *result, ptol_format format,
                                   char **text)
{
    ENTER(context, arena);
    *text = text_export(arena, (format == PTOL_FORMAT_JSON ? as_json : as_text)(arena, result));
    return LEAVE();
}
