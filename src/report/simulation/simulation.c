#include "report/simulation/simulation.h"

#include "report/simulation/demand.h"
#include "report/simulation/findings.h"
#include "report/simulation/modes.h"
#include "report/simulation/pressing.h"
#include "report/simulation/rates.h"

enum { MOST_JAMS_SHOWN = 12 };

static void add_statistics(Table *table, const ptol_requirement_simulation *requirement, const char *end,
                           const ptol_statistics *statistics, const char *capabilities)
{
    const ShownStatistics shown = show_statistics(table->arena, statistics);
    table_row(table, "%s%s\t%s\t%s\t%s\t%s\t%s\t%s\t%s", requirement->name, end, shown.mean, shown.sigma,
              shown.low, shown.median, shown.high, requirement->unit, capabilities);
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
             can_have_play(result->summary) ? " over the play" : "",
             show_count(arena, result->statistics_samples));
    table_write(&table, text, 2);
}

static void put_jam_steps(Json assembly, const ptol_simulation *result)
{
    Json steps = assembly;
    for (size_t i = 0, named = 0; i < result->jam_count; i++) {
        if (result->jams[i]->step != NULL) {
            steps = named++ == 0 ? put_object(assembly, "jam_steps") : steps;
            put_text(steps, result->jams[i]->joint, result->jams[i]->step);
        }
    }
}

static void write_jams(Text *text, const ptol_simulation *result)
{
    Table table = {.arena = text->arena, .alignment = "lr"};
    for (size_t i = 0; i < result->jam_count && i < MOST_JAMS_SHOWN; i++) {
        table_row(&table, "%s\t%.1f%%",
                  show_joint(text->arena, result->jams[i]->joint, result->jams[i]->step),
                  100 * result->jams[i]->share);
    }
    text_add(text, "\n%s that take part, in %s jams examined\n",
             result->summary->kind == PTOL_MODEL_MECHANISM ? "Joints" : "Constraints",
             show_count(text->arena, result->jams_examined));
    table_write(&table, text, 2);
    if (result->jam_count > MOST_JAMS_SHOWN) {
        text_add(text, "  and %zu more\n", result->jam_count - MOST_JAMS_SHOWN);
    }
}

const char *simulation_text(Arena *arena, const ptol_simulation *result)
{
    Text text = {.arena = arena};
    write_heading(&text, result);
    write_rates(&text, result);
    write_pressing(&text, result);
    write_demand(&text, result);
    write_modes(&text, result);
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
    put_estimate(requirement, simulated->rate);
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

static void put_poses(Json report, const ptol_simulation *result)
{
    const Json posed = result->any_pose_count > 0 ? put_object(report, "any_pose") : report;
    for (size_t i = 0; i < result->any_pose_count; i++) {
        put_estimate(put_object(posed, result->any_pose[i]->name), result->any_pose[i]->rate);
    }
}

Json put_simulation(Json report, const ptol_simulation *result)
{
    put_summary(report, result->summary);
    put_method(report, result);
    const Json assembly = put_object(report, "assembly");
    put_estimate(assembly, result->assembly);
    put_pressing(assembly, result);
    put_contributors(assembly, result->assembly_contributors);
    put_count(assembly, "jams_examined", result->jams_examined);
    const Json jams = put_object(assembly, "jams");
    for (size_t i = 0; i < result->jam_count; i++) {
        put_number(jams, result->jams[i]->joint, result->jams[i]->share);
    }
    put_jam_steps(assembly, result);
    put_estimate(put_object(report, "function"), result->function);
    put_estimate(put_object(report, "overall"), result->overall);
    put_count(report, "statistics_samples", result->statistics_samples);
    const Json requirements = put_object(report, "requirements");
    for (size_t i = 0; i < result->requirement_count; i++) {
        put_requirement(requirements, result->requirements[i]);
    }
    put_poses(report, result);
    put_demand(report, result);
    put_modes(report, result);
    return report;
}

ptol_status ptol_simulation_report(ptol_context *context, const ptol_simulation *result, ptol_format format,
                                   char **text)
{
    ENTER(context, arena);
    *text = text_export(arena, format == PTOL_FORMAT_JSON
                                   ? json_to_text(put_simulation(json_report(arena), result))
                                   : simulation_text(arena, result));
    return LEAVE();
}
