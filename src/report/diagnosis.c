#include <math.h>

#include "analysis/diagnose/conformity.h"
#include "report/common.h"
#include "report/shapes.h"

enum { MOST_DETAILED = 10 };

static void write_ranges(Text *text, const ptol_range *const *ranges, size_t count, const char *when)
{
    for (size_t i = 0; i < count; i++) {
        const ptol_range *range = ranges[i];
        const double width = range->max - range->min;
        text_add(text, "  %s%s is ", when, range->name);
        if (width != 0) {
            text_add(text, "from %s to ", show_in_range(text->arena, range->min, width));
        }
        text_add(text, "%s: %s\n",
                 with_unit(text->arena, show_in_range(text->arena, range->max, width), range->unit),
                 verdict_word(range->verdict));
    }
}

static void write_rework(Text *text, const ptol_rework *rework, const char *unit)
{
    Arena *arena = text->arena;
    if (!rework->possible) {
        text_add(text, "  No rework of the features named makes the parts fit.\n");
        return;
    }
    text_add(text, "  The least rework, confirmed by solving again:\n");
    for (size_t i = 0; i < rework->removal_count; i++) {
        const ptol_removal *removal = rework->removals[i];
        if (removal->size_name != NULL) {
            text_add(text, "    take %s to a %s of %.7g, a change of", removal->feature, removal->size_name,
                     removal->size);
        } else {
            text_add(text, "    skim %s by", removal->feature);
        }
        text_add(text, " %s %s%s\n", show_number(arena, removal->amount), unit,
                 removal->in_tolerance ? "" : " (out of tolerance)");
    }
    write_ranges(text, rework->ranges, rework->range_count, "Then ");
}

static void write_loads(Text *text, const ptol_diagnosed_assembly *assembly, double max_force)
{
    Arena *arena = text->arena;
    if (isinf(assembly->force)) {
        text_add(text, "  No force will press it home: contacts that cannot yield interfere.\n");
        return;
    }
    text_add(text, "  Pressing it home takes %s N", show_number(arena, assembly->force));
    if (isfinite(max_force)) {
        text_add(text, ", %s the %s N allowed", assembly->fits ? "within" : "OVER",
                 show_number(arena, max_force));
    }
    text_add(text, ". The contacts then bear:\n");
    Table table = {.arena = arena, .alignment = "lrl"};
    for (size_t i = 0; i < assembly->load_count; i++) {
        const ptol_contact *load = assembly->loads[i];
        table_row(&table, "%s\t%s N\tat %s", load->joint,
                  show_number(arena, load->share * assembly->total_load), show_place(arena, load));
    }
    table_write(&table, text, 4);
}

static void write_distance(Text *text, const ptol_diagnosed_assembly *assembly, const char *unit)
{
    Arena *arena = text->arena;
    /* A measured shape has a contact at each point of its mesh, and lists them as zones. */
    const size_t count = assembly->shape_count > 0 ? 0 : assembly->nearest_count;
    text_add(text, "  The joints' polytopes are %s %s apart%s\n", show_number(arena, assembly->distance),
             unit, count > 0 ? ". They would meet if these gave:" : ".");
    for (size_t i = 0; i < count; i++) {
        text_add(text, "    %s by %s at %s\n", assembly->nearest[i]->joint,
                 show_number(arena, assembly->gives[i]), show_place(arena, assembly->nearest[i]));
    }
}

static void write_assembly(Text *text, const ptol_diagnosis *result, const ptol_diagnosed_assembly *assembly)
{
    Arena *arena = text->arena;
    const bool placed = result->summary->kind == PTOL_MODEL_MECHANISM;
    const char *unit = placed ? result->summary->unit : "";
    if (isnan(assembly->clearance)) {
        text_add(text, "\n%s does not fit: an expression has no finite value for it\n", assembly->name);
    } else if (assembly->clearance == INFINITY) {
        text_add(text, "\n%s fits\n", assembly->name);
    } else {
        text_add(text, "\n%s %s %s\n", assembly->name,
                 assembly->interferes ? "interferes by" : "fits, with a clearance of",
                 show_amount(arena, fabs(assembly->clearance), unit));
    }
    write_contacts(text, result->summary->kind, assembly->contacts, assembly->contact_count);
    if (assembly->interferes && placed) {
        write_distance(text, assembly, unit);
    }
    write_shapes(text, assembly, unit);
    if (assembly->interferes && result->yields) {
        write_loads(text, assembly, result->max_force);
    }
    for (size_t i = 0; i < assembly->breach_count; i++) {
        const ptol_breach *breach = assembly->breaches[i];
        text_add(text, "  Out of tolerance: %s, by %s\n",
                 show_tolerance(arena, breach->feature, breach->tolerance),
                 show_number(arena, breach->excess));
    }
    write_ranges(text, assembly->ranges, assembly->range_count, "");
    if (assembly->rework != NULL) {
        write_rework(text, assembly->rework, unit);
    }
}

static void write_overview(Text *text, const ptol_diagnosis *result)
{
    Arena *arena = text->arena;
    Table table = {.arena = arena, .alignment = result->yields ? "llrrllr" : "llrllr"};
    table_row(&table, "Assembly\tFits%s\tClearance\tTightest at\tRequirements\tOut of tolerance",
              result->yields ? "\tForce, N" : "");
    for (size_t i = 0; i < result->assembly_count; i++) {
        const ptol_diagnosed_assembly *assembly = result->assemblies[i];
        Names broken = {0};
        for (size_t k = 0; k < assembly->range_count; k++) {
            if (assembly->ranges[k]->verdict == PTOL_FAIL) {
                PUSH(arena, broken, assembly->ranges[k]->name);
            }
        }
        table_row(&table, "%s\t%s%s\t%s\t%s\t%s%s\t%zu", assembly->name,
                  !assembly->fits        ? "NO"
                  : assembly->interferes ? "pressed"
                                         : "yes",
                  result->yields ? text_format(arena, "\t%s", show_number(arena, assembly->force)) : "",
                  show_number(arena, assembly->clearance),
                  assembly->contact_count > 0 ? assembly->contacts[0]->joint : "-",
                  broken.count > 0            ? "FAIL: "
                  : assembly->range_count > 0 ? "pass"
                                              : "-",
                  text_join(arena, broken.items, broken.count, "and"), assembly->breach_count);
    }
    text_add(text, "\n");
    table_write(&table, text, 0);
}

static void write_selection(Text *text, const ptol_selection *selection)
{
    const size_t count = selection->assembly_count;
    text_add(text, "\nUsing each part once, %s %s%s and meet%s the requirements%s\n",
             selection->is_largest ? "at most" : "at least", show_count(text->arena, count),
             count == 1 ? " assembly fits" : " assemblies fit", count == 1 ? "s" : "", count > 0 ? ":" : ".");
    for (size_t i = 0; i < count; i++) {
        text_add(text, "  %s\n", selection->assemblies[i]->name);
    }
    if (selection->left_over_count > 0) {
        text_add(text, "Left over: %s\n",
                 text_join(text->arena, selection->left_over, selection->left_over_count, "and"));
    }
}

static const char *as_text(Arena *arena, const ptol_diagnosis *result)
{
    Text text = {.arena = arena};
    text_add(&text, "%s: %s of %s measured assemblies fit\n", result->summary->name,
             show_count(arena, result->fitting_count), show_count(arena, result->assembly_count));
    size_t conforming = 0;
    for (size_t i = 0; i < result->assembly_count; i++) {
        conforming += assembly_conforms(result->assemblies[i]);
    }
    if (conforming < result->fitting_count) {
        text_add(&text, "Of those, %s a requirement\n",
                 result->fitting_count - conforming == 1
                     ? "1 breaks"
                     : text_format(arena, "%s break", show_count(arena, result->fitting_count - conforming)));
    }
    write_warnings(&text, result->summary);
    if (result->selection != NULL) {
        write_selection(&text, result->selection);
    }
    if (result->assembly_count > 1) {
        write_overview(&text, result);
    }
    const bool all_fit = result->fitting_count == result->assembly_count;
    size_t detailed = 0;
    for (size_t i = 0; i < result->assembly_count && detailed < MOST_DETAILED; i++) {
        const ptol_diagnosed_assembly *assembly = result->assemblies[i];
        if (result->assembly_count <= MOST_DETAILED ||
            !(all_fit ? assembly_conforms(assembly) : assembly->fits)) {
            write_assembly(&text, result, assembly);
            detailed++;
        }
    }
    if (detailed < result->assembly_count) {
        text_add(&text, "\nFor the details of another, ask for that assembly by name, or for JSON.\n");
    }
    write_batch_modes(&text, result);
    write_notes(&text, result->summary);
    return text_string(&text);
}

static void put_ranges(Json parent, const ptol_range *const *ranges, size_t count)
{
    const Json requirements = put_object(parent, "requirements");
    for (size_t i = 0; i < count; i++) {
        const Json range = put_object(requirements, ranges[i]->name);
        put_text(range, "verdict", verdict_word(ranges[i]->verdict));
        put_number(range, "min", ranges[i]->min);
        put_number(range, "max", ranges[i]->max);
    }
}

/* By joint: its whole share, and each place where it touches. */
static void put_joints(Json parent, const ptol_diagnosed_assembly *assembly)
{
    const Json joints = put_object(parent, "contacts");
    for (size_t i = 0; i < assembly->contact_count; i++) {
        const char *name = assembly->contacts[i]->joint;
        if (json_object_get(joints.value, name) != NULL) {
            continue;
        }
        LIST(const ptol_contact *) own = {0};
        double share = 0;
        for (size_t k = i; k < assembly->contact_count; k++) {
            if (text_equal(assembly->contacts[k]->joint, name)) {
                share += assembly->contacts[k]->share;
                PUSH(parent.arena, own, assembly->contacts[k]);
            }
        }
        const Json joint = put_object(joints, name);
        put_number(joint, "share", share);
        put_contacts(joint, "points", own.items, own.count);
    }
}

static void put_rework(Json parent, const ptol_rework *rework)
{
    put_bool(parent, "possible", rework->possible);
    if (!rework->possible) {
        return;
    }
    put_number(parent, "total", rework->total);
    put_number(parent, "clearance", rework->clearance);
    const Json features = put_object(parent, "features");
    for (size_t i = 0; i < rework->removal_count; i++) {
        const ptol_removal *removal = rework->removals[i];
        const Json feature = put_object(features, removal->feature);
        put_number(feature, "amount", removal->amount);
        if (removal->size_name != NULL) {
            put_number(feature, removal->size_name, removal->size);
        }
        put_bool(feature, "in_tolerance", removal->in_tolerance);
    }
    put_ranges(parent, rework->ranges, rework->range_count);
}

static void put_loads(Json parent, const ptol_diagnosed_assembly *assembly)
{
    put_bool(parent, "interferes", assembly->interferes);
    put_number(parent, "force", assembly->force);
    const Json loads = put_array(parent, "loads");
    for (size_t i = 0; i < assembly->load_count; i++) {
        put_number(put_contact(loads, assembly->loads[i]), "force",
                   assembly->loads[i]->share * assembly->total_load);
    }
}

static void put_assembly(Json parent, const ptol_diagnosis *result, const ptol_diagnosed_assembly *assembly)
{
    put_bool(parent, "fits", assembly->fits);
    if (result->yields) {
        put_loads(parent, assembly);
    }
    put_number(parent, "clearance", assembly->clearance);
    put_joints(parent, assembly);
    put_number(parent, "distance", assembly->distance);
    const Json nearest = put_array(parent, "nearest");
    for (size_t i = 0; i < assembly->nearest_count; i++) {
        put_number(put_contact(nearest, assembly->nearest[i]), "gives", assembly->gives[i]);
    }
    const Json breaches = put_array(parent, "out_of_tolerance");
    for (size_t i = 0; i < assembly->breach_count; i++) {
        const Json breach = put_object(breaches, NULL);
        put_text(breach, "feature", assembly->breaches[i]->feature);
        put_text(breach, "tolerance", assembly->breaches[i]->tolerance);
        put_number(breach, "excess", assembly->breaches[i]->excess);
    }
    put_shapes(parent, assembly);
    put_ranges(parent, assembly->ranges, assembly->range_count);
    if (assembly->rework != NULL) {
        put_rework(put_object(parent, "rework"), assembly->rework);
    }
}

static void put_selection(Json parent, const ptol_selection *selection)
{
    const Json chosen = put_array(parent, "chosen");
    for (size_t i = 0; i < selection->assembly_count; i++) {
        put_text(chosen, NULL, selection->assemblies[i]->name);
    }
    const Json left_over = put_array(parent, "left_over");
    for (size_t i = 0; i < selection->left_over_count; i++) {
        put_text(left_over, NULL, selection->left_over[i]);
    }
    put_bool(parent, "is_largest", selection->is_largest);
}

static const char *as_json(Arena *arena, const ptol_diagnosis *result)
{
    const Json report = json_report(arena);
    put_summary(report, result->summary);
    put_count(report, "count", result->assembly_count);
    put_count(report, "fitting", result->fitting_count);
    if (result->yields) {
        put_number(report, "max_force", result->max_force);
    }
    if (result->selection != NULL) {
        put_selection(put_object(report, "selection"), result->selection);
    }
    const Json assemblies = put_object(report, "assemblies");
    for (size_t i = 0; i < result->assembly_count; i++) {
        put_assembly(put_object(assemblies, result->assemblies[i]->name), result, result->assemblies[i]);
    }
    put_batch_modes(report, result);
    return json_to_text(report);
}

ptol_status ptol_diagnosis_report(ptol_context *context, const ptol_diagnosis *result, ptol_format format,
                                  char **text)
{
    ENTER(context, arena);
    *text = text_export(arena, (format == PTOL_FORMAT_JSON ? as_json : as_text)(arena, result));
    return LEAVE();
}
