#include "report/check.h"

#include <math.h>

#include "analysis/check/check.h"
#include "analysis/check/replay.h"
#include "report/chains.h"

enum { MOST_ROWS_SHOWN = 12, AMOUNT_DIGITS = 4 };

static const char *loud_verdict(ptol_verdict verdict)
{
    return verdict == PTOL_PASS ? "PASS" : verdict == PTOL_FAIL ? "FAIL" : "UNDECIDED";
}

/* One number of decimals for all the amounts: a few digits of the largest, less any zeros that all end in. */
static int amount_decimals(const ptol_extreme *extreme)
{
    const double largest = extreme->contribution_count > 0 ? fabs(extreme->contributions[0]->amount) : 1;
    const int most = (int)fmin(15, fmax(0, AMOUNT_DIGITS - 1 - floor(log10(largest))));
    int decimals = 0;
    for (size_t i = 0; i < extreme->contribution_count; i++) {
        const double digits = round(extreme->contributions[i]->amount * pow(10, most));
        while (decimals < most && fmod(digits, pow(10, most - decimals)) != 0) {
            decimals++;
        }
    }
    return decimals;
}

static void write_causes(Text *text, const ptol_summary *summary, const ptol_extreme *extreme,
                         const char *unit)
{
    const int decimals = amount_decimals(extreme);
    Table table = {.arena = text->arena, .alignment = "lrrr"};
    double rest[2] = {0};
    for (size_t i = 0; i < extreme->contribution_count; i++) {
        const ptol_contribution *contribution = extreme->contributions[i];
        if (i == 0) {
            table_row(&table, "Due to\tAmount%s%s\tShare\tLever", unit[0] != '\0' ? ", " : "", unit);
        }
        if (i < MOST_ROWS_SHOWN) {
            table_row(&table, "%s\t%.*f\t%.1f%%\t%s",
                      show_tolerance(text->arena, contribution->name, contribution->tolerance), decimals,
                      contribution->amount, 100 * contribution->share,
                      show_lever(text->arena, contribution->lever));
        } else {
            rest[0] += contribution->amount;
            rest[1] += contribution->share;
        }
    }
    if (extreme->contribution_count > MOST_ROWS_SHOWN) {
        table_row(&table, "%zu more\t%.*f\t%.1f%%", extreme->contribution_count - MOST_ROWS_SHOWN, decimals,
                  rest[0], 100 * rest[1]);
    }
    table_write(&table, text, 2);
    write_contacts(text, summary->kind, extreme->contacts,
                   extreme->contact_count < MOST_ROWS_SHOWN ? extreme->contact_count : MOST_ROWS_SHOWN);
    if (extreme->contact_count > MOST_ROWS_SHOWN) {
        text_add(text, "  and %zu more contacts\n", extreme->contact_count - MOST_ROWS_SHOWN);
    }
}

/* Between the value found and its proven bound, as they are printed in a range of that width. */
static bool shows_a_gap(Arena *arena, const ptol_extreme *extreme, double width)
{
    return extreme->verdict == PTOL_UNDECIDED || !text_equal(show_in_range(arena, extreme->value, width),
                                                             show_in_range(arena, extreme->bound, width));
}

static void write_assembly(Text *text, const ptol_check_result *result)
{
    Arena *arena = text->arena;
    const ptol_extreme *assembly = result->assembly;
    const char *unit = result->summary->unit;
    text_add(text, "\nAssembly: %s\n", loud_verdict(assembly->verdict));
    if (assembly->value == INFINITY) {
        text_add(text, "  No joint can jam.\n");
        return;
    }
    if (isnan(assembly->value) && text_equal(assembly->method, UNFINISHED)) {
        text_add(text, "  The check stopped before it had an answer.\n");
        return;
    }
    if (jams_in_replay(assembly)) {
        text_add(
            text,
            "  By small displacements the least clearance is %s %s, but in exact geometry it is %s %s.\n",
            show_number(arena, assembly->value), unit, show_number(arena, assembly->exact), unit);
        write_causes(text, result->summary, assembly, unit);
        return;
    }
    if (assembly->verdict == PTOL_FAIL) {
        text_add(text, "  Some parts within tolerance interfere, by %s %s.\n",
                 show_number(arena, -assembly->value), unit);
    } else {
        text_add(text, "  %s The least clearance found is %s %s.\n",
                 assembly->verdict == PTOL_PASS ? "All parts within tolerance fit."
                                                : "No parts were found that do not fit.",
                 show_number(arena, assembly->value), unit);
    }
    if (text_equal(assembly->method, UNFINISHED)) {
        text_add(text, "  The check stopped before it had a bound.\n");
    } else if (shows_a_gap(arena, assembly, INFINITY)) {
        text_add(text, "  The clearance is proven never to be under %s %s (%s).\n",
                 show_number(arena, assembly->bound), unit, assembly->method);
    } else {
        text_add(text, "  That is proven to be the worst (%s).\n", assembly->method);
    }
    write_causes(text, result->summary, assembly, unit);
}

static double width_of(const ptol_requirement_check *requirement)
{
    return requirement->max->value - requirement->min->value;
}

static void write_end(Text *text, const ptol_summary *summary, const ptol_requirement_check *requirement,
                      const ptol_extreme *extreme)
{
    Arena *arena = text->arena;
    const char *end = extreme == requirement->max ? "max" : "min";
    const double width = width_of(requirement);
    if (text_equal(extreme->method, UNFINISHED)) {
        return;
    }
    if (isnan(extreme->value) && !isnan(extreme->bound)) {
        text_add(text, "\nNo parts were found that assemble. If any do, the %s of %s is not beyond %s.\n",
                 end, requirement->name, show_number(arena, extreme->bound));
    } else if (isnan(extreme->value)) {
        text_add(text, "\n%s has no %s: no parts within tolerance assemble.\n", requirement->name, end);
    } else if (isinf(extreme->value)) {
        text_add(text, "\n%s has no %s: the contacts let a part move away without limit.\n",
                 requirement->name, end);
    } else if (extreme->contribution_count > 0 || shows_a_gap(arena, extreme, width)) {
        text_add(text, "\n%s at its %s, %s", requirement->name, end,
                 with_unit(arena, show_in_range(arena, extreme->value, width), requirement->unit));
        if (breaks_in_replay(requirement, extreme)) {
            text_add(text, " (%s in exact geometry)", show_in_range(arena, extreme->exact, width));
        } else if (shows_a_gap(arena, extreme, width)) {
            text_add(text, " (proven not beyond %s)", show_in_range(arena, extreme->bound, width));
        }
        text_add(text, "\n");
        write_causes(text, summary, extreme, requirement->unit);
    }
}

static void write_requirements(Text *text, const ptol_check_result *result)
{
    Arena *arena = text->arena;
    Table table = {.arena = arena, .alignment = "lddldll"};
    table_row(&table, "Requirement\tMin\tMax\tLimits\tMargin\tUnit\tVerdict");
    for (size_t i = 0; i < result->requirement_count; i++) {
        const ptol_requirement_check *requirement = result->requirements[i];
        const bool limited = requirement->margin != INFINITY;
        const double width = width_of(requirement);
        table_row(&table, "%s\t%s\t%s\t%s\t%s\t%s\t%s", requirement->name,
                  show_in_range(arena, requirement->min->value, width),
                  show_in_range(arena, requirement->max->value, width),
                  show_limits(arena, requirement->lower_limit, requirement->upper_limit),
                  show_number(arena, limited ? requirement->margin : NAN), requirement->unit,
                  limited ? loud_verdict(requirement->verdict) : "-");
    }
    text_add(text, "\n");
    table_write(&table, text, 0);
    for (size_t i = 0; i < result->requirement_count; i++) {
        const ptol_requirement_check *requirement = result->requirements[i];
        if (requirement->stack != NULL) {
            write_stack(text, requirement);
            continue;
        }
        /* The end that is nearer to its limit, and the other if it is not settled. */
        const ptol_extreme *nearer = nearer_extreme(requirement);
        const ptol_extreme *other = nearer == requirement->min ? requirement->max : requirement->min;
        write_end(text, result->summary, requirement, nearer);
        if (result->summary->kind != PTOL_MODEL_MECHANISM &&
            shows_a_gap(arena, other, width_of(requirement))) {
            write_end(text, result->summary, requirement, other);
        }
    }
}

const char *check_text(Arena *arena, const ptol_check_result *result)
{
    Text text = {.arena = arena};
    const bool mechanism = result->summary->kind == PTOL_MODEL_MECHANISM;
    text_add(&text, "%s: %s at worst case\n", result->summary->name, loud_verdict(result->verdict));
    write_warnings(&text, result->summary);
    if (mechanism) {
        text_add(&text, "Mobility %zu, hyperstatic degree %zu\n", result->summary->mobility,
                 result->summary->hyperstatic_degree);
    }
    if (mechanism || result->assembly->value != INFINITY ||
        result->requirement_count + result->torsor_count == 0) {
        write_assembly(&text, result);
    }
    for (size_t i = 0; i < result->torsor_count; i++) {
        write_chain_torsor(&text, result->torsors[i]);
    }
    if (result->requirement_count > 0) {
        write_requirements(&text, result);
    }
    write_notes(&text, result->summary);
    return text_string(&text);
}

static void put_causes(Json parent, const ptol_extreme *extreme)
{
    put_text(parent, "method", extreme->method);
    put_number(parent, "exact", extreme->exact);
    const Json list = put_array(parent, "contributions");
    for (size_t i = 0; i < extreme->contribution_count; i++) {
        const Json contribution = put_object(list, NULL);
        put_text(contribution, "name", extreme->contributions[i]->name);
        put_text(contribution, "tolerance", extreme->contributions[i]->tolerance);
        put_number(contribution, "amount", extreme->contributions[i]->amount);
        put_number(contribution, "share", extreme->contributions[i]->share);
        put_number(contribution, "lever", extreme->contributions[i]->lever);
    }
    put_contacts(parent, "contacts", extreme->contacts, extreme->contact_count);
    if (extreme->verdict == PTOL_FAIL && extreme->parts != NULL) {
        put_parts(parent, "parts", extreme->parts);
    }
}

Json put_check(Json report, const ptol_check_result *result)
{
    put_text(report, "verdict", verdict_word(result->verdict));
    put_summary(report, result->summary);
    put_bool(report, "interrupted", result->interrupted);
    const Json assembly = put_object(report, "assembly");
    put_text(assembly, "verdict", verdict_word(result->assembly->verdict));
    put_number(assembly, "clearance", result->assembly->value);
    put_number(assembly, "clearance_bound", result->assembly->bound);
    put_causes(assembly, result->assembly);

    const Json requirements = put_object(report, "requirements");
    for (size_t i = 0; i < result->requirement_count; i++) {
        const ptol_requirement_check *checked = result->requirements[i];
        const Json requirement = put_object(requirements, checked->name);
        put_text(requirement, "verdict", verdict_word(checked->verdict));
        put_text(requirement, "unit", checked->unit);
        put_number(requirement, "min", checked->min->value);
        put_number(requirement, "max", checked->max->value);
        put_number(requirement, "min_bound", checked->min->bound);
        put_number(requirement, "max_bound", checked->max->bound);
        put_limits(requirement, checked->lower_limit, checked->upper_limit);
        put_number(requirement, "margin", checked->margin);
        if (checked->stack != NULL) {
            put_stack(requirement, checked->stack);
        }
        put_causes(put_object(requirement, "at_min"), checked->min);
        put_causes(put_object(requirement, "at_max"), checked->max);
    }
    if (result->torsor_count > 0) {
        const Json torsors = put_array(report, "torsors");
        for (size_t i = 0; i < result->torsor_count; i++) {
            put_chain_torsor(torsors, result->torsors[i]);
        }
    }
    return report;
}

ptol_status ptol_check_report(ptol_context *context, const ptol_check_result *result, ptol_format format,
                              char **text)
{
    ENTER(context, arena);
    *text =
        text_export(arena, format == PTOL_FORMAT_JSON ? json_to_text(put_check(json_report(arena), result))
                                                      : check_text(arena, result));
    return LEAVE();
}
