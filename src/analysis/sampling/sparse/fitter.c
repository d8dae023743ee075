#include "analysis/sampling/sparse/fitter.h"

#include <string.h>

#include "base/tolerances.h"

/* Vectors that straddle two cache lines are slow. */
static double *aligned_doubles(Arena *arena, size_t count)
{
    enum { LINE = 64 };
    char *room = NEW(arena, char, count * sizeof(double) + LINE);
    return (double *)(room + LINE - (uintptr_t)room % LINE);
}

Fitter *fitter_new(Arena *arena, const SparseLayout *layout, const Kernel *kernel)
{
    return KEEP(arena, Fitter, .layout = layout, .kernel = kernel,
                .columns = (LaneColumn *)aligned_doubles(arena, column_count(layout) * BATCH),
                .sample = NEW(arena, double, column_count(layout)),
                .steps = NEW(arena, LaneColumn, layout->plan->point_size),
                .multipliers = NEW(arena, LaneColumn, layout->row_count),
                .outside = NEW(arena, Mask, layout->contacts.cones.count),
                .room = aligned_doubles(arena, layout->room));
}

void bounds_open(LaneBounds *bounds)
{
    for (size_t lane = 0; lane < BATCH; lane++) {
        bounds->lower.lanes[lane] = -INFINITY;
        bounds->upper.lanes[lane] = INFINITY;
    }
}

/* Of a block or of a patch in it. `ascent` has the program, and says when to stop and what to keep. */
static void raise_clearance(const Fitter *fitter, const LayoutBlock *block, LaneAscent ascent, Mask asked,
                            LaneBounds *bounds)
{
    const FillPattern *pattern = ascent.program->pattern;
    const Term clearance = {pattern->positions[pattern->size - 1], 1};
    ascent.rows = fitter->columns + row_column(fitter->layout, 0);
    ascent.forms = &(Affine){0, &clearance, 1};
    ascent.weights = &clearance.factor;
    ascent.form_count = 1;
    ascent.scale = block->scale;
    ascent.force = 1 / (double)ascent.program->cone_count;
    ascent.imbalance = LP_DUAL_LEEWAY * LP_PRECISION;
    bounds_open(bounds);
    fitter->kernel->ascend(&ascent, asked, bounds, fitter->room);
}

static Mask within_gap(const LaneColumn *lower, const LaneColumn *upper, double gap, Mask asked)
{
    Mask found = 0;
    while (asked != 0) {
        const size_t lane = take_lane(&asked);
        found |= (Mask)(upper->lanes[lane] - lower->lanes[lane] <= STALLED_GAPS * gap) << lane;
    }
    return found;
}

Mask fitter_clearance(Fitter *fitter, size_t block, Mask asked, double gap, LaneBounds *bounds)
{
    const LayoutBlock *own = &fitter->layout->blocks[block];
    const LaneAscent ascent = {.program = own->program,
                               .floor = -INFINITY,
                               .ceiling = own->unlimited ? own->scale : INFINITY,
                               .gap = gap * own->scale,
                               .steps = fitter->steps,
                               .multipliers = fitter->multipliers};
    raise_clearance(fitter, own, ascent, asked, bounds);
    return within_gap(&bounds->lower, &bounds->upper, ascent.gap, asked);
}

/* Brings `outside` up to date for the program's contacts, and returns the samples that break any. */
static Mask survey(const Fitter *fitter, const SparseProgram *program)
{
    return fitter->kernel->outside(program, fitter->columns + row_column(fitter->layout, 0), fitter->outside);
}

static Mask breaking(const Fitter *fitter, Indices contacts)
{
    Mask samples = 0;
    for (size_t i = 0; i < contacts.count; i++) {
        samples |= fitter->outside[contacts.items[i]];
    }
    return samples;
}

/* The samples that break a contact of the block, but for those of `part`. */
static Mask breaking_beside(const Fitter *fitter, const LayoutBlock *block, const SparseProgram *part)
{
    Mask samples = 0;
    for (size_t k = 0, skipped = 0; k < block->program->cone_count; k++) {
        const size_t contact = block->program->cones[k].source;
        const bool skips = skipped < part->cone_count && part->cones[skipped].source == contact;
        samples |= skips ? 0 : fitter->outside[contact];
        skipped += skips;
    }
    return samples;
}

static void take_steps(const Fitter *fitter, const SparseProgram *program, size_t lane)
{
    double *steps = fitter->room; /* by position */
    for (size_t k = 0; k < program->unknowns.count; k++) {
        const size_t placement = program->unknowns.items[k];
        const double step = k + 1 < program->unknowns.count ? fitter->steps[placement].lanes[lane] : 0;
        fitter->columns[placement].lanes[lane] += step;
        steps[program->pattern->positions[k]] = step;
    }
    for (const SparseCone *cone = program->cones; cone < program->cones + program->cone_count; cone++) {
        for (size_t row = 0; row <= cone->rank; row++) {
            double move = 0;
            for (size_t a = 0; a < cone->count; a++) {
                move += cone->factors[a * (1 + cone->rank) + row] * steps[cone->positions[a]];
            }
            fitter->columns[row_column(fitter->layout, cone->first_row + row)].lanes[lane] += move;
        }
    }
}

/* Which samples the program can place, and which it cannot. Leaves the steps of the first. */
static Proofs try_program(const Fitter *fitter, const LayoutBlock *block, const SparseProgram *program,
                          Mask asked)
{
    const double allowance = fitter->layout->plan->system->allowance;
    const LaneAscent ascent = {
        .program = program, .floor = -allowance, .ceiling = allowance / 100, .steps = fitter->steps};
    LaneBounds bounds;
    raise_clearance(fitter, block, ascent, asked, &bounds);
    Proofs proofs = {0, 0};
    while (asked != 0) {
        const size_t lane = take_lane(&asked);
        proofs.feasible |= (Mask)(bounds.lower.lanes[lane] > ascent.ceiling) << lane;
        proofs.infeasible |= (Mask)(bounds.upper.lanes[lane] < ascent.floor) << lane;
    }
    return proofs;
}

/* Also moves the parts of those that fit. A placement counts only once its rows are seen to hold. */
static Proofs place(const Fitter *fitter, const LayoutBlock *block, const SparseProgram *program, Mask asked)
{
    Proofs proofs = try_program(fitter, block, program, asked);
    for (Mask left = proofs.feasible; left != 0;) {
        take_steps(fitter, program, take_lane(&left));
    }
    proofs.feasible &= proofs.feasible != 0 ? ~survey(fitter, program) : 0;
    return proofs;
}

/* Mends what the patches can, and returns the samples that one proves to jam. A sample that has had as many
 * contacts solved as the block has is left for the whole, so patches at most double its cost. */
static Mask mend(const Fitter *fitter, const LayoutBlock *block, Mask asked)
{
    size_t spent[BATCH] = {0};
    Mask jammed = 0;
    for (size_t i = 0; i < block->patches.count && asked != 0; i++) {
        const Patch *patch = &block->patches.items[i];
        Mask broken = asked & breaking(fitter, patch->core);
        const Mask stuck = broken != 0 ? place(fitter, block, patch->held, broken).infeasible : 0;
        jammed |= stuck != 0 ? try_program(fitter, block, patch->freed, stuck).infeasible : 0;
        while (broken != 0) {
            const size_t lane = take_lane(&broken);
            spent[lane] += patch->held->cone_count;
            asked &= ~(jammed | (Mask)(spent[lane] > block->program->cone_count) << lane);
        }
    }
    return jammed;
}

Proofs fitter_fit(Fitter *fitter, size_t block, Mask asked)
{
    const LayoutBlock *own = &fitter->layout->blocks[block];
    Mask open = asked & survey(fitter, own->program);
    if (open == 0) {
        return (Proofs){asked, 0};
    }
    fitter->solved |= open;
    const Mask jammed = mend(fitter, own, open);
    open &= ~jammed & breaking_beside(fitter, own, &(SparseProgram){0});
    const Proofs whole = open != 0 ? place(fitter, own, own->program, open) : (Proofs){0, 0};
    return (Proofs){(asked & ~open & ~jammed) | whole.feasible, jammed | whole.infeasible};
}

/* Where all the contacts outside a patch hold, a negative clearance of the block lies between those of the
 * patch: held <= whole <= freed. Returns the samples for which the two meet, with the multipliers of the
 * second, and none on any other contact. */
static Mask jam_within(const Fitter *fitter, const LayoutBlock *block, const Patch *patch, Mask asked,
                       double gap, LaneBounds *bounds)
{
    for (Mask left = asked; left != 0;) {
        const size_t lane = take_lane(&left);
        for (size_t k = 0; k < block->program->cone_count; k++) {
            const SparseCone *cone = &block->program->cones[k];
            for (size_t row = 0; row <= cone->rank; row++) {
                fitter->multipliers[cone->first_row + row].lanes[lane] = 0;
            }
        }
    }
    LaneAscent ascent = {.program = patch->held, .floor = -INFINITY, .ceiling = 0, .gap = gap * block->scale};
    LaneBounds held;
    raise_clearance(fitter, block, ascent, asked, &held);
    ascent.program = patch->freed;
    ascent.multipliers = fitter->multipliers;
    raise_clearance(fitter, block, ascent, asked, bounds);
    return within_gap(&held.lower, &bounds->upper, ascent.gap, asked);
}

static void keep_uppers(LaneBounds *bounds, const LaneBounds *own, Mask samples)
{
    while (samples != 0) {
        const size_t lane = take_lane(&samples);
        bounds->upper.lanes[lane] = own->upper.lanes[lane];
    }
}

Mask fitter_worst_jam(Fitter *fitter, size_t block, Mask asked, double gap, LaneBounds *bounds)
{
    const LayoutBlock *own = &fitter->layout->blocks[block];
    LaneBounds part;
    Mask open = asked;
    bounds_open(bounds);
    for (size_t i = 0; i < own->patches.count && open != 0; i++) {
        const Patch *patch = &own->patches.items[i];
        const Mask broken = open & breaking(fitter, patch->core);
        const Mask stuck = broken != 0 ? place(fitter, own, patch->held, broken).infeasible : 0;
        const Mask alone = stuck != 0 ? stuck & ~breaking_beside(fitter, own, patch->held) : 0;
        const Mask found = alone != 0 ? jam_within(fitter, own, patch, alone, gap, &part) : 0;
        keep_uppers(bounds, &part, found);
        open &= ~found;
    }
    const Mask found = fitter_clearance(fitter, block, open, gap, &part);
    keep_uppers(bounds, &part, found);
    return (asked & ~open) | found;
}

/* These two do what the kernels do, for one sample. */
static void assign_one(const LaneAssignment *assignments, size_t count, double *values)
{
    for (size_t i = 0; i < count; i++) {
        values[assignments[i].column] = affine_value(assignments[i].form, values);
    }
}

static void assign_one_panel(const LanePanel *panel, double *values)
{
    for (size_t row = 0; row < PANEL_ROWS; row++) {
        double value = panel->constants[row];
        for (const PanelTerm *term = panel->terms; term < panel->terms + panel->count; term++) {
            value += term->factors[row] * values[term->variable];
        }
        values[panel->columns[row]] = value;
    }
}

void fitter_take(Fitter *fitter, const double *inputs)
{
    const SparseLayout *layout = fitter->layout;
    double *values = memcpy(fitter->sample, inputs, layout->plan->input_count * sizeof(double));
    assign_one(layout->partial_sums.items, layout->partial_sums.count, values);
    for (size_t i = 0; i < layout->panels.count; i++) {
        assign_one_panel(&layout->panels.items[i], values);
    }
    assign_one(layout->placing.items, layout->placing.count, values);
    for (size_t i = 0; i < row_column(layout, layout->row_count); i++) {
        fitter->columns[i].lanes[0] = values[i];
    }
    fitter->placed = 0;
}

void fitter_add_dual(Sum *sum, const Fitter *fitter, const SparseProgram *program, size_t lane)
{
    const SparseLayout *layout = fitter->layout;
    for (const SparseCone *cone = program->cones; cone < program->cones + program->cone_count; cone++) {
        for (size_t row = 0; row <= cone->rank; row++) {
            sum_add(sum, fitter->multipliers[cone->first_row + row].lanes[lane],
                    input_part(layout->plan, layout->contacts.cones.items[cone->source].rows[row]));
        }
    }
}

void fitter_guess(Fitter *fitter)
{
    const SparseLayout *layout = fitter->layout;
    fitter->kernel->assign(layout->partial_sums.items, layout->partial_sums.count, fitter->columns);
    for (size_t i = 0; i < layout->panels.count; i++) {
        fitter->kernel->assign_panel(&layout->panels.items[i], fitter->columns);
    }
    fitter->kernel->assign(layout->placing.items, layout->placing.count, fitter->columns);
}

Mask fitter_assemble(Fitter *fitter, const float *inputs, const Shaper *shaper, Mask asked, Mask *fitting)
{
    const SparseLayout *layout = fitter->layout;
    const Kernel *kernel = fitter->kernel;
    kernel->widen(inputs, layout->plan->input_count, fitter->columns);
    if (shaper != NULL) {
        shaper_recall_batch(shaper, fitter->columns);
    }
    fitter_guess(fitter);
    Mask jammed = 0;
    fitter->placed = asked;
    fitter->solved = 0;
    for (size_t i = 0; i < layout->plan->blocks.list.count; i++) {
        const Proofs proofs = fitter_fit(fitter, i, asked & ~jammed);
        fitting[i] = proofs.feasible;
        jammed |= proofs.infeasible;
        fitter->placed &= proofs.feasible;
    }
    return jammed;
}
