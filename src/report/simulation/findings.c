#include "report/simulation/findings.h"

#include <math.h>

#include "base/tolerances.h"

enum { MOST_CONTRIBUTORS_SHOWN = 20 };

void write_normality(Text *text, const ptol_simulation *result)
{
    Arena *arena = text->arena;
    Table table = {.arena = arena, .alignment = "lrrrrl"};
    for (size_t i = 0; i < result->requirement_count; i++) {
        const ptol_normality *normality = result->requirements[i]->normality;
        if (normality == NULL) {
            continue;
        }
        if (table.cells.count == 0) {
            text_add(text, "\nNormality, on the first %s assemblies\n",
                     show_count(arena, normality->samples));
            table_row(&table, "Requirement\tSkewness\tExcess kurtosis\tHenry line, R²\tp\tNormal");
        }
        table_row(&table, "%s\t%.2f\t%.2f\t%.4f\t%s\t%s", result->requirements[i]->name, normality->skewness,
                  normality->excess_kurtosis, normality->r_squared,
                  normality->p_value < 0.001 ? "<0.001" : text_format(arena, "%.3f", normality->p_value),
                  normality->normal ? "plausible" : "no: go by the counts, not by Cpk");
    }
    table_write(&table, text, 2);
}

static bool is_felt(const ptol_contributor *entry, const ptol_rate *as_drawn)
{
    return entry->halved->count != as_drawn->count || fabs(entry->worst_case_share) > NEGLIGIBLE_SHARE ||
           fabs(entry->variance_share) > NEGLIGIBLE_SHARE;
}

static void write_list(Text *text, const char *subject, const ptol_contributors *contributors)
{
    Arena *arena = text->arena;
    Table table = {.arena = arena, .alignment = "lrrrrrr"};
    table_row(&table, "Tolerance\tWorst case\tVariance\tIf halved, ppm\t95%% interval, ppm\tChange\tLever");
    size_t felt = 0;
    for (size_t i = 0; i < contributors->count; i++) {
        const ptol_contributor *entry = contributors->list[i];
        if (!is_felt(entry, contributors->as_drawn) || ++felt > MOST_CONTRIBUTORS_SHOWN) {
            continue;
        }
        table_row(&table, "%s\t%s\t%s\t%s\t%s to %s\t%s\t%s",
                  show_tolerance(arena, entry->name, entry->tolerance),
                  show_percent(arena, entry->worst_case_share), show_percent(arena, entry->variance_share),
                  show_ppm(arena, entry->halved->failure), show_ppm(arena, entry->halved->low),
                  show_ppm(arena, entry->halved->high), show_percent(arena, entry->change),
                  show_lever(arena, entry->lever));
    }
    text_add(text, "\nContributors to %s, which fails at %s ppm %s\n", subject,
             show_ppm(arena, contributors->as_drawn->failure),
             contributors->as_drawn->estimator == PTOL_ESTIMATOR_FORM ? "exactly" : "on the same samples");
    table_write(&table, text, 2);
    if (felt > MOST_CONTRIBUTORS_SHOWN) {
        text_add(text, "  and %zu more\n", felt - MOST_CONTRIBUTORS_SHOWN);
    }
}

void write_contributors(Text *text, const ptol_simulation *result)
{
    const ptol_contributors *assembly = result->assembly_contributors;
    if (assembly == NULL) {
        return;
    }
    if (assembly->count > 0 &&
        (assembly->as_drawn->count > 0 || isfinite(assembly->list[0]->variance_share))) {
        write_list(text, "assembly", assembly);
    }
    for (size_t i = 0; i < result->requirement_count; i++) {
        write_list(text, result->requirements[i]->name, result->requirements[i]->contributors);
    }
}

void put_rate(Json parent, const ptol_rate *rate)
{
    put_number(parent, "failure", rate->failure);
    put_number(parent, "low", rate->low);
    put_number(parent, "high", rate->high);
    put_number(parent, "ppm", 1e6 * rate->failure);
    put_count(parent, "count", rate->count);
}

void put_normality(Json parent, const ptol_normality *normality)
{
    if (normality == NULL) {
        return;
    }
    const Json test = put_object(parent, "normality");
    put_bool(test, "normal", normality->normal);
    put_count(test, "samples", normality->samples);
    put_number(test, "skewness", normality->skewness);
    put_number(test, "excess_kurtosis", normality->excess_kurtosis);
    put_number(test, "anderson_darling", normality->anderson_darling);
    put_number(test, "p_value", normality->p_value);
    const Json line = put_object(test, "henry_line");
    put_number(line, "intercept", normality->intercept);
    put_number(line, "slope", normality->slope);
    put_number(line, "r_squared", normality->r_squared);
    put_numbers(line, "scores", normality->scores, normality->point_count);
    put_numbers(line, "values", normality->values, normality->point_count);
}

void put_contributors(Json parent, const ptol_contributors *contributors)
{
    if (contributors == NULL) {
        return;
    }
    put_rate(put_object(parent, "contributors_baseline"), contributors->as_drawn);
    const Json list = put_array(parent, "contributors");
    for (size_t i = 0; i < contributors->count; i++) {
        const ptol_contributor *contributor = contributors->list[i];
        const Json entry = put_object(list, NULL);
        put_text(entry, "name", contributor->name);
        put_text(entry, "tolerance", contributor->tolerance);
        put_number(entry, "lever", contributor->lever);
        put_number(entry, "worst_case_share", contributor->worst_case_share);
        put_number(entry, "variance_share", contributor->variance_share);
        put_rate(put_object(entry, "if_halved"), contributor->halved);
        put_number(entry, "change", contributor->change);
    }
}
