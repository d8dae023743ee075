#include "polytol/resultant.h"

#include <math.h>

#include "report/common.h"
#include "report/polyhedron.h"

static const char *const STEP_KINDS[] = {
    [PTOL_STEP_FEATURE] = "feature", [PTOL_STEP_JOINT] = "joint",
    [PTOL_STEP_GROWTH] = "growth",   [PTOL_STEP_PROJECTION] = "projection",
    [PTOL_STEP_SUM] = "sum",         [PTOL_STEP_INTERSECTION] = "intersection"};

static const char *range_text(Arena *arena, const ptol_resultant_result *result)
{
    if (isnan(result->min) || isnan(result->max)) {
        const bool upper = isnan(result->min);
        return text_format(arena, "its %s value is %s", upper ? "greatest" : "least",
                           show_number(arena, upper ? result->max : result->min));
    }
    const double width = result->max - result->min;
    return text_format(arena, "its value runs from %s to %s", show_in_range(arena, result->min, width),
                       show_in_range(arena, result->max, width));
}

static void write_containment(Text *text, const ptol_resultant_result *result)
{
    Arena *arena = text->arena;
    Text paragraph = {.arena = arena};
    if (result->containment == PTOL_NOT_ASKED) {
        text_add(&paragraph, "Whether the resultant lies in a functional polytope cannot be asked: %s.",
                 result->reason);
    } else {
        text_add(&paragraph, "The resultant %s the functional polytope.",
                 result->containment == PTOL_INSIDE ? "lies INSIDE" : "reaches OUTSIDE");
    }
    if (!isnan(result->min) || !isnan(result->max)) {
        text_add(&paragraph, " For '%s', %s (%s; limits: %s).", result->requirement,
                 range_text(arena, result), result->unit,
                 show_limits(arena, result->lower_limit, result->upper_limit));
    }
    if (result->containment == PTOL_OUTSIDE && result->facets > 0) {
        text_add(&paragraph, " Polygons overstate circles; 'check' decides on true ones.");
    } else if (result->containment == PTOL_INSIDE && result->summary->kind == PTOL_MODEL_MECHANISM) {
        text_add(&paragraph, " That holds for the parts that assemble; 'check' says whether all do.");
    }
    write_paragraph(text, "", text_string(&paragraph));
}

static void write_steps(Text *text, const ptol_resultant_result *result)
{
    Table table = {.arena = text->arena, .alignment = "llrrrrl"};
    table_row(&table, "Step\tKind\tVertices\tFacets\tLines\tms\tOf");
    for (size_t i = 0; i < result->step_count; i++) {
        const ptol_step *step = result->steps[i];
        const ptol_polyhedron_info *info = ptol_polyhedron_describe(step->polyhedron);
        table_row(&table, "%s\t%s\t%zu\t%zu\t%zu\t%.1f\t%s", step->name, STEP_KINDS[step->kind],
                  info->vertices, info->facets, info->lines, 1e3 * step->seconds, step->description);
    }
    write_paragraph(text, "R = ", result->expression);
    text_add(text, "\n");
    table_write(&table, text, 2);
}

static const char *as_text(Arena *arena, const ptol_resultant_result *result)
{
    Text text = {.arena = arena};
    text_add(&text, "%s: resultant of %s relative to %s\n", result->summary->name, result->of, result->from);
    text_add(&text, "Torsors (rx, ry, rz, tx, ty, tz) at [%s, %s, %s], in rad and %s\n\n",
             show_number(arena, result->point[0]), show_number(arena, result->point[1]),
             show_number(arena, result->point[2]), result->summary->unit);
    write_steps(&text, result);

    Table table = {.arena = arena, .alignment = "ll"};
    tabulate_polyhedron_sizes(&table, ptol_polyhedron_describe(result->polyhedron));
    if (result->facets > 0) {
        table_row(&table, "Circles\touter polygons of %zu facets, with corners up to %.2g %s outside them",
                  result->facets, result->deflection, result->summary->unit);
    }
    if (result->translation_stand_off > 0 && isfinite(result->translation_stand_off)) {
        table_row(&table, "Enclosure\tup to %.3g %s and %.3g rad outside the exact set, in each coordinate",
                  result->translation_stand_off, result->summary->unit, result->rotation_stand_off);
    }
    for (size_t i = 0; i < result->free_motion_count; i++) {
        table_row(&table, "%s\t%s", i == 0 ? "Free to" : "", result->free_motions[i]->description);
    }
    text_add(&text, "\n");
    table_write(&table, &text, 0);
    text_add(&text, "\n");
    write_containment(&text, result);
    write_warnings(&text, result->summary);
    write_notes(&text, result->summary);
    return text_string(&text);
}

static void put_requirement(Json requirement, const ptol_resultant_result *result)
{
    put_text(requirement, "name", result->requirement);
    put_text(requirement, "unit", result->unit);
    put_limits(requirement, result->lower_limit, result->upper_limit);
    put_number(requirement, "min", result->min);
    put_number(requirement, "max", result->max);
    if (result->containment == PTOL_NOT_ASKED) {
        put_number(requirement, "inside", NAN);
        put_text(requirement, "reason", result->reason);
    } else {
        put_bool(requirement, "inside", result->containment == PTOL_INSIDE);
    }
}

static const char *as_json(Arena *arena, const ptol_resultant_result *result)
{
    const Json report = json_report(arena);
    put_summary(report, result->summary);
    put_text(report, "of", result->of);
    put_text(report, "from", result->from);
    put_numbers(report, "point", result->point, 3);
    put_polyhedron_sizes(report, ptol_polyhedron_describe(result->polyhedron));
    const Json polygon = put_object(report, "polygon");
    put_count(polygon, "facets", result->facets);
    put_number(polygon, "deflection", result->deflection);
    const Json stand_off = put_object(report, "stand_off");
    put_number(stand_off, "translation", result->translation_stand_off);
    put_number(stand_off, "rotation", result->rotation_stand_off);
    put_requirement(put_object(report, "requirement"), result);
    const Json motions = put_array(report, "free_motions");
    for (size_t i = 0; i < result->free_motion_count; i++) {
        const Json motion = put_object(motions, NULL);
        put_text(motion, "description", result->free_motions[i]->description);
        put_numbers(motion, "torsor", result->free_motions[i]->torsor,
                    COUNT(result->free_motions[i]->torsor));
    }
    put_text(report, "expression", result->expression);
    const Json steps = put_array(report, "steps");
    for (size_t i = 0; i < result->step_count; i++) {
        const Json step = put_object(steps, NULL);
        put_text(step, "name", result->steps[i]->name);
        put_text(step, "kind", STEP_KINDS[result->steps[i]->kind]);
        put_text(step, "description", result->steps[i]->description);
        put_polyhedron_sizes(step, ptol_polyhedron_describe(result->steps[i]->polyhedron));
        put_number(step, "seconds", result->steps[i]->seconds);
    }
    return json_to_text(report);
}

ptol_status ptol_resultant_report(ptol_context *context, const ptol_resultant_result *result,
                                  ptol_format format, char **text)
{
    ENTER(context, arena);
    *text = text_export(arena, (format == PTOL_FORMAT_JSON ? as_json : as_text)(arena, result));
    return LEAVE();
}
