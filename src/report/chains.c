#include "report/chains.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_TERMS_SHOWN = 20, MOST_COLUMNS_SHOWN = 60 };

static const char *const COMPONENTS[] = {"rx", "ry", "rz", "tx", "ty", "tz"};

const char *method_title(const char *name)
{
    static const char *const TITLES[][2] = {{"arithmetic", "Arithmetic"},
                                            {"rss", "RSS"},
                                            {"modified_rss", "Modified RSS"},
                                            {"statistical", "Statistical"},
                                            {"mean_shift", "Mean shift"},
                                            {"inertial", "Inertial"},
                                            {"process", "Process"}};
    for (size_t i = 0; i < COUNT(TITLES); i++) {
        if (text_equal(TITLES[i][0], name)) {
            return TITLES[i][1];
        }
    }
    return name;
}

static void write_methods(Text *text, const ptol_requirement_check *requirement)
{
    Arena *arena = text->arena;
    const bool limited = isfinite(requirement->lower_limit) || isfinite(requirement->upper_limit);
    Table table = {.arena = arena, .alignment = "lrrrrrrrl"};
    table_row(&table, "Method\tMin\tMax\tHalf-width\tSigma%s", limited ? "\tCp\tCpk\tppm\tIn limits" : "");
    for (size_t i = 0; i < requirement->stack->method_count; i++) {
        const ptol_stack_method *method = requirement->stack->methods[i];
        const char *against =
            text_format(arena, "\t%s\t%s\t%s\t%s", show_capability(arena, method->cp),
                        show_capability(arena, method->cpk), show_ppm(arena, method->failure),
                        method->within_limits ? "yes" : "no");
        table_row(&table, "%s\t%s\t%s\t%s\t%s%s", method_title(method->name),
                  show_in_range(arena, method->min, method->max - method->min),
                  show_in_range(arena, method->max, method->max - method->min),
                  show_number(arena, (method->max - method->min) / 2), show_number(arena, method->sigma),
                  limited ? against : "");
    }
    table_write(&table, text, 2);
    text_add(text, "  Only the arithmetic range is a guarantee. The others take the result to be normal.\n");
}

/* The largest share first. Shares that differ only by rounding go by name. */
static int compare_terms(const void *first, const void *second)
{
    const ptol_stack_term *a = *(const ptol_stack_term *const *)first;
    const ptol_stack_term *b = *(const ptol_stack_term *const *)second;
    const double ahead = round(1e9 * a->worst_case_share) - round(1e9 * b->worst_case_share);
    const int by_name = strverscmp(a->name, b->name);
    return ahead != 0     ? (ahead < 0) - (ahead > 0)
           : by_name != 0 ? by_name
                          : strcmp(a->tolerance, b->tolerance);
}

static void write_terms(Text *text, const ptol_stack *stack)
{
    Arena *arena = text->arena;
    const ptol_stack_term **terms = COPY(arena, const ptol_stack_term *, stack->terms, stack->term_count);
    qsort(terms, stack->term_count, sizeof *terms, compare_terms);
    Table table = {.arena = arena, .alignment = "lrrr"};
    table_row(&table, "Due to\tWorst case\tVariance\tLever");
    double rest[2] = {0};
    for (size_t i = 0; i < stack->term_count; i++) {
        if (i < MOST_TERMS_SHOWN) {
            table_row(&table, "%s\t%s\t%s\t%s", show_tolerance(arena, terms[i]->name, terms[i]->tolerance),
                      show_percent(arena, terms[i]->worst_case_share),
                      show_percent(arena, terms[i]->variance_share), show_lever(arena, terms[i]->lever));
        } else {
            rest[0] += terms[i]->worst_case_share;
            rest[1] += terms[i]->variance_share;
        }
    }
    if (stack->term_count > MOST_TERMS_SHOWN) {
        table_row(&table, "%zu more\t%s\t%s", stack->term_count - MOST_TERMS_SHOWN,
                  show_percent(arena, rest[0]), show_percent(arena, rest[1]));
    }
    text_add(text, "\n");
    table_write(&table, text, 2);
}

void write_stack(Text *text, const ptol_requirement_check *requirement)
{
    if (requirement->stack->term_count > 0) {
        const char *mean = show_in_range(text->arena, requirement->stack->mean,
                                         requirement->max->value - requirement->min->value);
        text_add(text, "\n%s, about %s\n", requirement->name,
                 with_unit(text->arena, mean, requirement->unit));
        write_methods(text, requirement);
        write_terms(text, requirement->stack);
    }
}

static const char *six_cells(Arena *arena, const double numbers[6])
{
    Text cells = {.arena = arena};
    for (size_t i = 0; i < 6; i++) {
        text_add(&cells, "\t%s", show_number(arena, numbers[i]));
    }
    return text_string(&cells);
}

/* One line for each column of the Jacobian that something moves. */
void write_chain_torsor(Text *text, const ptol_chain_torsor *torsor)
{
    Arena *arena = text->arena;
    Table table = {.arena = arena, .alignment = "lrrrrrrrr"};
    table_row(&table, "Element\tMin\tMax\trx\try\trz\ttx\tty\ttz");
    size_t columns = 0;
    for (size_t i = 0; i < 6 * torsor->jacobian_count; i++) {
        const ptol_jacobian *jacobian = torsor->jacobians[i / 6];
        const size_t column = i % 6;
        if ((jacobian->min[column] == 0 && jacobian->max[column] == 0) || ++columns > MOST_COLUMNS_SHOWN) {
            continue;
        }
        double entries[6];
        for (size_t row = 0; row < 6; row++) {
            entries[row] = jacobian->matrix[row][column];
        }
        table_row(&table, "%s %s\t%s\t%s%s", jacobian->element, COMPONENTS[column],
                  show_number(arena, jacobian->min[column]), show_number(arena, jacobian->max[column]),
                  six_cells(arena, entries));
    }
    if (columns > MOST_COLUMNS_SHOWN) {
        table_row(&table, "%zu more", columns - MOST_COLUMNS_SHOWN);
    }
    table_row(&table, "Sum, min\t\t%s", six_cells(arena, torsor->min));
    table_row(&table, "Sum, max\t\t%s", six_cells(arena, torsor->max));
    text_add(text, "\nJacobian and torsor at [%.10g, %.10g, %.10g]\n", torsor->point[0], torsor->point[1],
             torsor->point[2]);
    table_write(&table, text, 2);
}

void put_stack(Json requirement, const ptol_stack *stack)
{
    put_number(requirement, "mean", stack->mean);
    put_number(requirement, "rss", stack->rss);
    const Json methods = put_object(requirement, "methods");
    for (size_t i = 0; i < stack->method_count; i++) {
        const ptol_stack_method *figures = stack->methods[i];
        const Json method = put_object(methods, figures->name);
        put_number(method, "min", figures->min);
        put_number(method, "max", figures->max);
        put_bool(method, "within_limits", figures->within_limits);
        put_number(method, "sigma", figures->sigma);
        put_number(method, "cp", figures->cp);
        put_number(method, "cpk", figures->cpk);
        put_number(method, "ppm", 1e6 * figures->failure);
    }
    const Json terms = put_array(requirement, "contributors");
    for (size_t i = 0; i < stack->term_count; i++) {
        const Json term = put_object(terms, NULL);
        put_text(term, "name", stack->terms[i]->name);
        put_text(term, "tolerance", stack->terms[i]->tolerance);
        put_number(term, "lever", stack->terms[i]->lever);
        put_number(term, "worst_case_share", stack->terms[i]->worst_case_share);
        put_number(term, "variance_share", stack->terms[i]->variance_share);
    }
}

void put_chain_torsor(Json list, const ptol_chain_torsor *torsor)
{
    const Json entry = put_object(list, NULL);
    put_numbers(entry, "at", torsor->point, 3);
    for (size_t i = 0; i < 6; i++) {
        const Json component = put_object(entry, COMPONENTS[i]);
        put_number(component, "min", torsor->min[i]);
        put_number(component, "max", torsor->max[i]);
    }
    const Json elements = put_object(entry, "elements");
    for (size_t i = 0; i < torsor->jacobian_count; i++) {
        const ptol_jacobian *jacobian = torsor->jacobians[i];
        const Json element = put_object(elements, jacobian->element);
        put_numbers(element, "min", jacobian->min, 6);
        put_numbers(element, "max", jacobian->max, 6);
        const Json rows = put_array(element, "jacobian");
        for (size_t row = 0; row < 6; row++) {
            put_numbers(rows, NULL, jacobian->matrix[row], 6);
        }
    }
}
