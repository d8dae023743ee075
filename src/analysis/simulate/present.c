#include "analysis/simulate/present.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "analysis/results.h"
#include "analysis/sampling/findings/statistics.h"

static void report_requirements(Arena *arena, const System *system, const Tally *tally,
                                const ptol_rate *rates, const ptol_contributors *const *contributors,
                                ptol_simulation *result)
{
    const ptol_requirement_simulation **list =
        NEW(arena, const ptol_requirement_simulation *, system->outputs.count);
    for (size_t i = 0; i < system->outputs.count; i++) {
        const Output *output = &system->outputs.items[i];
        ptol_requirement_simulation *requirement = KEEP(
            arena, ptol_requirement_simulation, .name = text_copy(arena, output->name), .unit = output->unit,
            .lower_limit = output->min, .upper_limit = output->max, .rate = &rates[EVENT_OUTPUT + i],
            .contributors = contributors != NULL ? contributors[1 + i] : NULL);
        result->statistics_samples =
            describe_values(arena, output, tally->values[i], tally->valued, requirement);
        list[i] = requirement;
    }
    result->requirement_count = system->outputs.count;
    result->requirements = list;
}

static void report_poses(Arena *arena, const System *system, const ptol_rate *rates, ptol_simulation *result)
{
    const ptol_posed_requirement **list = NEW(arena, const ptol_posed_requirement *, system->posed.count);
    for (size_t i = 0; i < system->posed.count; i++) {
        list[i] = KEEP(arena, ptol_posed_requirement, text_copy(arena, system->posed.items[i]),
                       &rates[event_at_any_pose(system, i)]);
    }
    result->any_pose_count = system->posed.count;
    result->any_pose = list;
}

static void report_forces(Arena *arena, const System *system, const Tally *tally, const ptol_rate *rates,
                          ptol_simulation *result)
{
    if (system_yields(system)) {
        result->interfering = &rates[EVENT_INTERFERING];
        result->forced = &rates[EVENT_FORCED];
        result->force = statistics_of(arena, (Values){tally->forces, tally->forces, tally->valued});
        result->max_force = system->model->mechanism->max_force;
    }
}

static int compare_jams(const void *first, const void *second)
{
    const ptol_jam *a = *(const ptol_jam *const *)first;
    const ptol_jam *b = *(const ptol_jam *const *)second;
    return a->share != b->share ? (a->share < b->share) - (a->share > b->share)
                                : strverscmp(a->joint, b->joint);
}

static void report_jams(Arena *arena, const System *system, const Tally *tally, ptol_simulation *result)
{
    LIST(const ptol_jam *) jams = {0};
    const ContactOrigin *origins = system->contact_origins.items;
    Arena *scratch = arena_new(arena);
    ptol_jam **by_joint = NEW(scratch, ptol_jam *, system->joint_count);
    for (size_t i = 0; i < system->contacts.count && tally->jams_examined > 0; i++) {
        ptol_jam **jam = &by_joint[origins[i].joint];
        if (*jam == NULL) {
            const double share =
                (double)tally->jams_by_joint[origins[i].joint] / (double)tally->jams_examined;
            *jam = KEEP(arena, ptol_jam, text_copy(arena, origins[i].name), share,
                        origins[i].step != NULL ? text_copy(arena, origins[i].step) : NULL);
            PUSH(arena, jams, *jam);
        } else if ((*jam)->step != NULL && !text_equal((*jam)->step, origins[i].step)) {
            (*jam)->step = NULL;
        }
    }
    arena_free(scratch);
    if (jams.count > 1) {
        qsort(jams.items, jams.count, sizeof *jams.items, compare_jams);
    }
    result->jams_examined = tally->jams_examined;
    result->jam_count = jams.count;
    result->jams = jams.items;
}

/* From the design, unless that is NULL. */
static double *draw_one(Arena *arena, const Design *design, Stream stream, uint64_t sample, size_t count)
{
    float *batch = NEW(arena, float, floats_drawn(count));
    double *numbers = NEW(arena, double, count);
    if (design != NULL) {
        design_draw(design, sample / BATCH, batch);
    } else {
        kernel_at(0)->draw(stream, sample / BATCH, count, batch);
    }
    for (size_t i = 0; i < count; i++) {
        numbers[i] = batch[i * BATCH + sample % BATCH];
    }
    return numbers;
}

static void report_failures(Arena *arena, const Plan *plan, const Tally *tally, ptol_simulation *result)
{
    const size_t count = plan->system->deviations.count;
    Assemblies failures = {0};
    for (size_t i = 0; i < tally->failures.count; i++) {
        Arena *scratch = arena_new(arena);
        const uint64_t sample = tally->failures.items[i];
        double *deviations = NEW(scratch, double, count);
        plan_deviations(plan,
                        draw_one(scratch, tally->design, (Stream){result->seed, SAMPLE_STREAM}, sample,
                                 plan->normal_count),
                        draw_one(scratch, NULL, (Stream){result->seed, FRESH_STREAM}, sample, count),
                        deviations);
        PUSH(arena, failures,
             parts_at(arena, plan->system, deviations, text_format(scratch, "sample %" PRIu64, sample + 1)));
        arena_free(scratch);
    }
    result->failure_count = failures.count;
    result->failures = failures.items;
}

void present_tally(Arena *arena, const Plan *plan, const Tally *tally, const ptol_rate *rates,
                   const ptol_contributors *const *contributors, ptol_simulation *result)
{
    result->assembly = &rates[EVENT_JAMMED];
    result->function = &rates[EVENT_BROKEN];
    result->overall = &rates[EVENT_EITHER];
    result->assembly_contributors = contributors != NULL ? contributors[0] : NULL;
    result->solved = tally->solved;
    report_requirements(arena, plan->system, tally, rates, contributors, result);
    report_poses(arena, plan->system, rates, result);
    report_forces(arena, plan->system, tally, rates, result);
    report_jams(arena, plan->system, tally, result);
    report_failures(arena, plan, tally, result);
}
