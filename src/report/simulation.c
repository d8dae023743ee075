#include <inttypes.h>
#include <math.h>

#include "polytol/simulate.h"
#include "report/simulation/findings.h"
#include "report/simulation/pressing.h"

enum { MOST_JAMS_SHOWN = 12 };

static const char *const SAMPLING_WORDS[] = {"random", "lhs", "sobol"};
static const char *const SAMPLING_TITLES[] = {"", " Latin hypercube", " Sobol"};
static const char *const POLYGON_WORDS[] = {"outer", "inner", "mid"};

/* With enough digits for the failures to show. */
static const char *show_success(Arena *arena, double failure)
{
    const int decimals = failure > 0 ? (int)fmax(2, ceil(-log10(failure)) - 1) : 0;
    return text_format(arena, "%.*f%%", decimals, 100 * (1 - failure));
}

static void add_rate(Table *table, const char *indent, const char *name, const ptol_rate *rate)
{
    Arena *arena = table->arena;
    table_row(table, "%s%s\t%s\t%s%%\t%s\t%s to %s\t%s", indent, name, show_success(arena, rate->failure),
              show_share(arena, 100 * rate->failure), show_share(arena, 1e6 * rate->failure),
              show_share(arena, 1e6 * rate->low), show_share(arena, 1e6 * rate->high),
              show_count(arena, rate->count));
}

static void write_rates(Text *text, const ptol_simulation *result)
{
    Table table = {.arena = text->arena, .alignment = "lrrrrr"};
    table_row(&table, "\tSuccess\tFailure\tppm\t95%% interval, ppm\tCount");
    add_rate(&table, "", "Assembly", result->assembly);
    if (result->requirement_count > 0) {
        add_rate(&table, "", "Function", result->function);
        for (size_t i = 0; i < result->requirement_count; i++) {
            add_rate(&table, "  ", result->requirements[i]->name, result->requirements[i]->rate);
        }
        add_rate(&table, "", "Both", result->overall);
    }
    text_add(text, "\n");
    table_write(&table, text, 0);
}

static void add_statistics(Table *table, const ptol_requirement_simulation *requirement, const char *end,
                           const ptol_statistics *statistics, const char *capabilities)
{
    Arena *arena = table->arena;
    const double *quantiles = statistics->quantiles;
    table_row(table, "%s%s\t%s\t%s\t%s\t%s\t%s\t%s\t%s", requirement->name, end,
              show_number(arena, statistics->mean), show_number(arena, statistics->sigma),
              show_number(arena, quantiles[0]), show_number(arena, quantiles[statistics->quantile_count / 2]),
              show_number(arena, quantiles[statistics->quantile_count - 1]), requirement->unit, capabilities);
}

static void write_statistics(Text *text, const ptol_simulation *result)
{
    Arena *arena = text->arena;
    Table table = {.arena = arena, .alignment = "lrrrrrlrr"};
    table_row(&table, "Requirement\tMean\tSigma\t0.135%%\tMedian\t99.865%%\tUnit\tCp\tCpk");
    for (size_t i = 0; i < result->requirement_count; i++) {
        const ptol_requirement_simulation *requirement = result->requirements[i];
        const ptol_statistics *lowest = requirement->lowest;
        const ptol_statistics *highest = requirement->highest;
        const char *capabilities = text_format(arena, "%s\t%s", show_capability(arena, requirement->cp),
                                               show_capability(arena, requirement->cpk));
        if (lowest != NULL && highest != NULL && lowest->mean == highest->mean) {
            add_statistics(&table, requirement, "", highest, capabilities);
            continue;
        }
        if (highest != NULL) {
            add_statistics(&table, requirement, ", highest", highest, capabilities);
        }
        if (lowest != NULL) {
            add_statistics(&table, requirement, ", lowest", lowest, highest == NULL ? capabilities : "");
        }
    }
    text_add(text, "\nValues%s of the first %s assemblies\n",
             result->summary->kind >= PTOL_MODEL_CHAIN ? "" : " over the play",
             show_count(arena, result->statistics_samples));
    table_write(&table, text, 2);
}

static void write_jams(Text *text, const ptol_simulation *result)
{
    Table table = {.arena = text->arena, .alignment = "lr"};
    for (size_t i = 0; i < result->jam_count && i < MOST_JAMS_SHOWN; i++) {
        table_row(&table, "%s\t%.1f%%", result->jams[i]->joint, 100 * result->jams[i]->share);
    }
    text_add(text, "\n%s that take part, in %s jams examined\n",
             result->summary->kind == PTOL_MODEL_MECHANISM ? "Joints" : "Constraints",
             show_count(text->arena, result->jams_examined));
    table_write(&table, text, 2);
    if (result->jam_count > MOST_JAMS_SHOWN) {
        text_add(text, "  and %zu more\n", result->jam_count - MOST_JAMS_SHOWN);
    }
}

static const char *as_text(Arena *arena, const ptol_simulation *result)
{
    Text text = {.arena = arena};
    text_add(&text, "%s: %s%s samples%s, seed %" PRIu64, result->summary->name,
             show_count(arena, result->samples), SAMPLING_TITLES[result->sampling],
             result->interrupted ? " (interrupted)" : "", result->seed);
    if (result->facets > 0) {
        text_add(&text, ", circles approximated by %s polygons of %zu facets\n",
                 POLYGON_WORDS[result->polygon], result->facets);
    } else {
        text_add(&text, "%s\n", result->summary->kind == PTOL_MODEL_MECHANISM ? ", true circles" : "");
    }
    write_rates(&text, result);
    write_pressing(&text, result);
    if (result->statistics_samples > 0) {
        write_statistics(&text, result);
        write_normality(&text, result);
    }
    if (result->jams_examined > 0) {
        write_jams(&text, result);
    }
    write_contributors(&text, result);
    write_notes(&text, result->summary);
    return text_string(&text);
}

static void put_requirement(Json requirements, const ptol_requirement_simulation *simulated)
{
    const Json requirement = put_object(requirements, simulated->name);
    put_rate(requirement, simulated->rate);
    put_text(requirement, "unit", simulated->unit);
    put_limits(requirement, simulated->lower_limit, simulated->upper_limit);
    put_number(requirement, "cp", simulated->cp);
    put_number(requirement, "cpk", simulated->cpk);
    put_statistics(requirement, simulated->value);
    put_normality(requirement, simulated->normality);
    put_contributors(requirement, simulated->contributors);
    if (simulated->lowest != NULL) {
        put_statistics(put_object(requirement, "lowest"), simulated->lowest);
    }
    if (simulated->highest != NULL) {
        put_statistics(put_object(requirement, "highest"), simulated->highest);
    }
}

static const char *as_json(Arena *arena, const ptol_simulation *result)
{
    const Json report = json_report(arena);
    put_summary(report, result->summary);
    put_text(report, "method", "mc");
    put_count(report, "samples", result->samples);
    put_text(report, "sampling", SAMPLING_WORDS[result->sampling]);
    put_count(report, "seed", result->seed);
    put_bool(report, "interrupted", result->interrupted);
    if (result->facets > 0) {
        put_count(report, "facets", result->facets);
        put_text(report, "polygon", POLYGON_WORDS[result->polygon]);
    }
    const Json assembly = put_object(report, "assembly");
    put_rate(assembly, result->assembly);
    put_pressing(assembly, result);
    put_contributors(assembly, result->assembly_contributors);
    put_count(assembly, "jams_examined", result->jams_examined);
    const Json jams = put_object(assembly, "jams");
    for (size_t i = 0; i < result->jam_count; i++) {
        put_number(jams, result->jams[i]->joint, result->jams[i]->share);
    }
    put_rate(put_object(report, "function"), result->function);
    put_rate(put_object(report, "overall"), result->overall);
    put_count(report, "statistics_samples", result->statistics_samples);
    const Json requirements = put_object(report, "requirements");
    for (size_t i = 0; i < result->requirement_count; i++) {
        put_requirement(requirements, result->requirements[i]);
    }
    return json_to_text(report);
}

ptol_status ptol_simulation_report(ptol_context *context, const ptol_simulation *result, ptol_format format,
                                   char **text)
{
    ENTER(context, arena);
    *text = text_export(arena, (format == PTOL_FORMAT_JSON ? as_json : as_text)(arena, result));
    return LEAVE();
}
