#include "analysis/sampling/screens/screens.h"

#include <float.h>

#include "analysis/sampling/ceiling.h"
#include "analysis/sampling/sparse/guess.h"
#include "analysis/sampling/sparse/patches.h"
#include "analysis/sampling/sparse/windows.h"
#include "base/parallel.h"

enum { MOST_DUALS = 32, MOST_DISCS = 4, MOST_PILOT_SOLVES = 1024, SOLVES_FOR_AN_OBJECTIVE = 48 };
/* Of a bound's largest factor: a smaller one is what an interior point leaves of the contacts that bear
 * nothing. */
static const double DUST = 1e-4;

typedef LIST(Reach) Reaches;

typedef struct {
    Arena *arena;
    Judge *judge;
    Screens *screens;
    const Kernel *kernel;
    float *inputs;
    Magnitude *magnitudes; /* of the inputs */
    bool *in_doubt;        /* for each curved output: its screen left a sample of the pilot open */
    Reaches *sides;        /* for each output and End that is screened side by side: one for each screen */
    size_t solves;
} Builder;

/* With the placements numbered as the inputs that hold their guess. */
static Affine over_inputs(const Builder *builder, Affine form)
{
    const Span placements = builder->judge->plan->system->placements;
    Term *terms = COPY(builder->arena, Term, form.terms, form.count);
    for (size_t i = 0; i < form.count; i++) {
        if (span_holds(placements, terms[i].variable)) {
            terms[i].variable += builder->screens->first_placement - placements.first;
        }
    }
    return (Affine){form.constant, terms, form.count};
}

/* Holds only where the cone does, however the lanes round. */
static LaneCone tightened(const Builder *builder, Cone cone)
{
    for (size_t row = 0; row <= cone.rank; row++) {
        cone.rows[row] = over_inputs(builder, cone.rows[row]);
    }
    const double margin = cone_magnitude(&cone, builder->magnitudes).error;
    LaneCone lanes = lane_cone(builder->arena, &cone);
    lanes.rows[0].constant = nextafterf((float)(cone.rows[0].constant - margin), -INFINITY);
    return lanes;
}

/* Holds where `bound` is under `limit`. */
static LaneCone lane_limit(const Builder *builder, Affine bound, double limit)
{
    return tightened(builder, (Cone){0, {affine_add(builder->arena, affine_constant(limit), -1, bound)}});
}

static void screen_by_guess(Builder *builder)
{
    Arena *arena = builder->arena;
    Screens *screens = builder->screens;
    const Plan *plan = builder->judge->plan;
    const Span placements = plan->system->placements;
    bool follows = false;
    for (size_t i = 0; i < placements.end - placements.first; i++) {
        follows = follows || plan->guess[i].count > 0;
    }
    for (size_t i = 0; follows && i < placements.end - placements.first; i++) {
        builder->magnitudes[screens->first_placement + i] =
            row_magnitude(plan->guess[i], builder->magnitudes);
        PUSH(arena, screens->placements, lane_row(arena, plan->guess[i]));
    }
    for (size_t i = 0; i < plan->blocks.list.count; i++) {
        const Cones cones = plan->blocks.list.items[i].cones;
        screens->fits[i].cones.count = 0;
        for (size_t k = 0; k < cones.count && !builder->judge->blocks[i].unlimited; k++) {
            Cone cone =
                follows ? cones.items[k] : cone_substitute(arena, cones.items[k], placements, plan->guess);
            /* A polygon holds the circle of its apothem. */
            cone.rows[0].constant += plan->system->allowance / 2;
            cone.rows[0] = affine_scale(arena, cone.rank == 2 ? plan->polygon.apothem : 1, cone.rows[0]);
            PUSH(arena, screens->fits[i].cones, tightened(builder, cone));
        }
    }
}

/* Returns false if it is curved and gets no screen. */
static bool screen_curved(const Builder *builder, size_t output, End end)
{
    const Plan *plan = builder->judge->plan;
    const Side *side = &builder->judge->sides[output][end];
    ScreenList *list = &builder->screens->meets[output][end];
    Cones cones = {0};
    if (side->curved == NULL || list->count == 0) {
        return true;
    }
    if (!curved_screen(builder->arena, plan, &side->output, side->threshold, &cones)) {
        return false;
    }
    list->count = 0;
    for (size_t i = 0; i < cones.count; i++) {
        PUSH(builder->arena, *list, (Screen){0});
        PUSH(builder->arena, list->items[i].cones, tightened(builder, cones.items[i]));
    }
    return true;
}

/* Where no round contacts bound its discs, as on a mesh, each of their sides gets dual solutions of its own.
 */
static void screen_sides(const Builder *builder, size_t output, End end)
{
    Arena *arena = builder->arena;
    const Plan *plan = builder->judge->plan;
    const Cones pieces = builder->judge->sides[output][end].output.pieces;
    bool are_discs = plan->outputs[output].own_variable_count == 0 && pieces.count <= MOST_DISCS;
    for (size_t i = 0; i < pieces.count; i++) {
        are_discs = are_discs && pieces.items[i].rank == 2;
    }
    ScreenList *list = &builder->screens->meets[output][end];
    list->count = are_discs ? 0 : list->count;
    for (size_t i = 0; are_discs && i < pieces.count * DISC_SIDES; i++) {
        Cone *disc = &pieces.items[i / DISC_SIDES];
        PUSH(arena, *list, (Screen){0});
        PUSH(arena, builder->sides[2 * output + end],
             reach_new(arena, plan, disc_side(arena, disc, i % DISC_SIDES), (Cones){disc, 1, 1}, (Cones){0}));
    }
}

static bool passes(const Builder *builder, LaneCones cones, Mask sample)
{
    return builder->kernel->any_holds(cones.items, cones.count, builder->inputs, sample) != 0;
}

/* Returns whether the sample assembles. */
static bool learn_jam(Builder *builder, Mask sample)
{
    const Plan *plan = builder->judge->plan;
    Screens *screens = builder->screens;
    for (size_t i = 0; i < plan->blocks.list.count; i++) {
        if (builder->kernel->all_hold(screens->fits[i].cones.items, screens->fits[i].cones.count,
                                      builder->inputs, sample) != 0) {
            continue;
        }
        if (passes(builder, screens->jams, sample)) {
            return false;
        }
        builder->solves++;
        if (judge_clearance(builder->judge, i) < -plan->system->allowance) {
            const Multipliers multipliers = lp_multipliers(builder->arena, builder->judge->blocks[i].lp);
            const Affine combined =
                multipliers_combine(builder->arena, multipliers, plan->blocks.list.items[i].cones.items);
            Affine bound;
            if (screens->jams.count < MOST_DUALS && keep_inputs(plan, combined, &bound)) {
                PUSH(builder->arena, screens->jams, lane_limit(builder, bound, -2 * plan->system->allowance));
            }
            return false;
        }
    }
    return true;
}

static void learn_bounds(Builder *builder, size_t output, End end, Mask sample)
{
    Side *side = &builder->judge->sides[output][end];
    const ScreenList list = builder->screens->meets[output][end];
    const Reaches sides = builder->sides[2 * output + end];
    if (side->curved != NULL && sides.count == 0) {
        builder->in_doubt[output] |= list.count > 0 && !passes(builder, list.items[0].cones, sample);
        return;
    }
    for (size_t i = 0; i < list.count && side->terms == NULL; i++) {
        LaneCones *known = &list.items[i].cones;
        Reach *reach = sides.count > 0 ? &sides.items[i] : &side->reaches.items[i];
        if (known->count == (reach->blocks.count > 0 ? MOST_DUALS : 1) || passes(builder, *known, sample)) {
            continue;
        }
        builder->solves++;
        Affine bound;
        if (reach_solve(reach, builder->judge->point, -INFINITY, lp_full_goal().precision) <=
                side->threshold &&
            reach_bound(builder->arena, reach, &bound)) {
            PUSH(builder->arena, *known, lane_limit(builder, bound, side->threshold));
        }
    }
}

/* Keeps the dual solution of each sample that the earlier ones do not settle. The first serve most. */
static bool pilot_goes_on(const Builder *builder)
{
    const double deadline = builder->judge->pilot_deadline;
    return !is_interrupted(builder->arena->context) && (deadline == 0 || clock_seconds() < deadline);
}

static void run_pilot(Builder *builder, uint64_t samples)
{
    const Plan *plan = builder->judge->plan;
    for (uint64_t batch = 0;
         batch * BATCH < samples && builder->solves < MOST_PILOT_SOLVES && pilot_goes_on(builder); batch++) {
        builder->kernel->draw((Stream){0, PILOT_STREAM}, batch, plan->normal_count, builder->inputs);
        const Outliers outliers =
            screens_prepare(builder->screens, builder->kernel, builder->judge, builder->inputs);
        for (size_t lane = 0; lane < BATCH && pilot_goes_on(builder); lane++) {
            if (has_lane(outliers.undefined | outliers.far, lane)) {
                continue;
            }
            judge_take(builder->judge, builder->inputs, lane);
            const bool assembles = learn_jam(builder, (Mask)1 << lane);
            for (size_t i = 0; assembles && i < 2 * plan->system->outputs.count; i++) {
                learn_bounds(builder, i / 2, (End)(i % 2), (Mask)1 << lane);
            }
        }
    }
}

static void keep_probes(Screens *screens, Screen *screen, LaneProbes probes)
{
    screen->probes = probes;
    /* A screen's problems are all of one size. */
    if (probes.count > 0 && lane_problem_room(probes.items[0].necessary) > screens->room) {
        screens->room = lane_problem_room(probes.items[0].necessary);
    }
}

static void probe_end(const Builder *builder, size_t output, End end)
{
    const Plan *plan = builder->judge->plan;
    const Side *side = &builder->judge->sides[output][end];
    const ScreenList list = builder->screens->meets[output][end];
    const Cones pieces = side->output.pieces;
    for (size_t i = 0; i < list.count && i < side->reaches.count; i++) {
        keep_probes(
            builder->screens, &list.items[i],
            probes_of_reach(builder->arena, &side->reaches.items[i], builder->magnitudes, side->threshold));
    }
    for (size_t i = 0; i < builder->sides[2 * output + end].count; i++) {
        const Span one = {i % DISC_SIDES, i % DISC_SIDES + 1};
        keep_probes(builder->screens, &list.items[i],
                    probes_of_sides(builder->arena, plan, builder->magnitudes, pieces.items[i / DISC_SIDES],
                                    one, side->threshold));
    }
    const bool is_disc = builder->sides[2 * output + end].count == 0 && pieces.count == 1 &&
                         pieces.items[0].rank == 2 && plan->outputs[output].own_variable_count == 0;
    if (side->curved != NULL && is_disc && builder->in_doubt[output] && list.count > 0) {
        keep_probes(builder->screens, &list.items[0],
                    probes_of_sides(builder->arena, plan, builder->magnitudes, pieces.items[0],
                                    (Span){0, DISC_SIDES}, side->threshold));
    }
}

static void add_probes(const Builder *builder)
{
    const Plan *plan = builder->judge->plan;
    for (size_t i = 0; i < plan->blocks.list.count; i++) {
        keep_probes(
            builder->screens, &builder->screens->fits[i],
            probes_of_fit(builder->arena, plan, builder->magnitudes, plan->blocks.list.items[i].cones));
    }
    for (size_t i = 0; i < 2 * plan->system->outputs.count; i++) {
        probe_end(builder, i / 2, (End)(i % 2));
    }
}

/* No less than the form, for any inputs that are screened. */
static Affine without_dust(Arena *arena, Affine form)
{
    const double dust = DUST * affine_largest_factor(form);
    for (size_t i = 0; i < form.count; i++) {
        form.constant += fabs(form.terms[i].factor) < dust ? NORMAL_REACH * fabs(form.terms[i].factor) : 0;
    }
    return affine_prune(arena, form, dust);
}

/* As learn_bounds, for a whole batch, while any solves are left. */
static void learn_wedge(const Builder *builder, Fitter *fitter, Screen *screen, double limit, size_t *solves)
{
    const size_t most =
        (size_t)(SOLVES_FOR_AN_OBJECTIVE / sqrt((double)wedge_count(screen->wedge.objective)));
    for (Mask open = fitter->placed; *solves < most && screen->cones.count < MOST_DUALS; ++*solves) {
        open &= ~builder->kernel->any_holds(screen->cones.items, screen->cones.count, builder->inputs, open);
        if (open == 0) {
            return;
        }
        Arena *scratch = arena_new(builder->arena);
        Affine bound;
        if (wedge_bound(scratch, fitter, screen->wedge, limit, take_lane(&open), &bound)) {
            PUSH(builder->arena, screen->cones, lane_limit(builder, without_dust(scratch, bound), limit));
            *solves = screen->wedge.objective->windows.count > 0 ? *solves : most;
        }
        arena_free(scratch);
    }
}

/* Returns how many there are. */
static size_t screen_by_wedges(const Builder *builder, const SparseLayout *layout)
{
    size_t count = 0;
    for (size_t i = 0; i < 2 * layout->plan->system->outputs.count; i++) {
        const Objectives objectives = layout->objectives[i / 2][i % 2];
        ScreenList *list = &builder->screens->meets[i / 2][i % 2];
        if (objectives.count == 0 || list->count == 0) {
            screen_curved(builder, i / 2, (End)(i % 2));
            continue;
        }
        list->count = 0;
        for (const Objective *objective = objectives.items; objective < objectives.items + objectives.count;
             objective++) {
            for (size_t k = 0; k < wedge_count(objective); k++, count++) {
                PUSH(builder->arena, *list, (Screen){.wedge = wedge_at(objective, k)});
            }
        }
    }
    return count;
}

static void run_layout_pilot(const Builder *builder, SparseLayout *layout, uint64_t samples)
{
    const Plan *plan = layout->plan;
    Arena *scratch = arena_new(builder->arena);
    Fitter *fitter = fitter_new(scratch, layout, builder->kernel);
    Mask *fitting = NEW(scratch, Mask, plan->blocks.list.count);
    size_t *solves = NEW(scratch, size_t, screen_by_wedges(builder, layout));
    for (uint64_t batch = 0; batch == 0 || (batch * BATCH < samples && pilot_goes_on(builder)); batch++) {
        builder->kernel->draw((Stream){0, PILOT_STREAM}, batch, plan->normal_count, builder->inputs);
        const Outliers outliers =
            screens_prepare(builder->screens, builder->kernel, builder->judge, builder->inputs);
        fitter_assemble(fitter, builder->inputs, builder->judge->shaper, ~(outliers.undefined | outliers.far),
                        fitting);
        if (batch == 0) {
            layout_add_windows(builder->arena, layout, fitter);
        }
        for (size_t i = 0, next = 0; i < 2 * plan->system->outputs.count; i++) {
            const ScreenList list = builder->screens->meets[i / 2][i % 2];
            for (size_t k = 0; k < list.count && list.items[k].wedge.objective != NULL; k++) {
                learn_wedge(builder, fitter, &list.items[k], builder->judge->sides[i / 2][i % 2].threshold,
                            &solves[next++]);
            }
        }
    }
    arena_free(scratch);
}

Screens *screens_none(Arena *arena, const Judge *judge)
{
    const Plan *plan = judge->plan;
    const Span placements = plan->system->placements;
    const size_t outputs = plan->system->outputs.count;
    Screens *screens = NEW(arena, Screens, 1);
    screens->first_placement = floats_drawn(plan->input_count) / BATCH;
    screens->input_count = screens->first_placement + placements.end - placements.first;
    screens->fits = NEW(arena, Screen, plan->blocks.list.count);
    screens->meets = arena_allocate(arena, outputs, sizeof *screens->meets, NULL);
    for (size_t i = 0; i < plan->blocks.list.count; i++) {
        PUSH(arena, screens->fits[i].cones, (LaneCone){0, {{.constant = -1}}});
    }
    for (size_t i = 0; i < 2 * outputs; i++) {
        const Side *side = &judge->sides[i / 2][i % 2];
        for (size_t k = 0; side->threshold < INFINITY &&
                           k < side->reaches.count + (side->curved != NULL || side->terms != NULL);
             k++) {
            PUSH(arena, screens->meets[i / 2][i % 2], (Screen){0});
        }
    }
    return screens;
}

Screens *screens_new(Arena *arena, Judge *judge, uint64_t pilot_samples)
{
    Screens *screens = screens_none(arena, judge);
    Builder builder = {.arena = arena,
                       .judge = judge,
                       .screens = screens,
                       .kernel = kernel_at(0),
                       .inputs = NEW(arena, float, screens->input_count *BATCH),
                       .magnitudes = NEW(arena, Magnitude, screens->input_count),
                       .in_doubt = NEW(arena, bool, judge->plan->system->outputs.count),
                       .sides = NEW(arena, Reaches, 2 * judge->plan->system->outputs.count)};
    for (size_t i = 0; i < screens->first_placement; i++) {
        builder.magnitudes[i].size = NORMAL_REACH;
    }
    for (size_t i = 0; i < judge->plan->shaped.count; i++) {
        builder.magnitudes[judge->plan->shaped.items[i].input].error = FLT_EPSILON * NORMAL_REACH;
    }
    SparseLayout *layout = layout_is_wanted(arena, judge->plan) ? sparse_layout_new(arena, judge) : NULL;
    if (layout != NULL) {
        layout_add_guess(arena, layout);
        layout_add_patches(arena, layout);
        run_layout_pilot(&builder, layout, pilot_samples);
        screens->layout = layout;
        judge->fitter = fitter_new(arena, layout, builder.kernel);
        return screens;
    }
    screen_by_guess(&builder);
    for (size_t i = 0; i < 2 * judge->plan->system->outputs.count; i++) {
        if (!screen_curved(&builder, i / 2, (End)(i % 2)) && pilot_samples > 0) {
            screen_sides(&builder, i / 2, (End)(i % 2));
        }
    }
    if (pilot_samples > 0) {
        run_pilot(&builder, pilot_samples);
        add_probes(&builder);
    }
    return screens;
}

Outliers screens_prepare(const Screens *screens, const Kernel *kernel, Judge *judge, float *inputs)
{
    const Outliers outliers = judge->shaper != NULL ? shape_batch(judge->shaper, inputs) : (Outliers){0, 0};
    for (size_t i = 0; i < screens->placements.count; i++) {
        kernel->evaluate(&screens->placements.items[i], inputs,
                         inputs + (screens->first_placement + i) * BATCH);
    }
    return outliers;
}
