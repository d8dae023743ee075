#include "analysis/sampling/sparse/guess.h"

#include "analysis/sampling/sparse/data.h"
#include "analysis/sampling/sparse/fitter.h"

/* In units of a block's scale: how nearly the nominal parts are centred, and the least room that sets a
 * weight. That is so small that a contact without play is met within the allowance. */
static const double NOMINAL_GAP = 1e-6, LEAST_ROOM = 3e-5;

/* Writes the block's placements into `nominal`, and its contacts' weights: a tight one weighs more. */
static void centre_block(Fitter *fitter, size_t index, double *nominal, double *weights)
{
    const SparseLayout *layout = fitter->layout;
    const LayoutBlock *block = &layout->blocks[index];
    const SparseProgram *program = block->program;
    LaneBounds bounds;
    fitter_clearance(fitter, index, program->cone_count > 0, NOMINAL_GAP, &bounds);
    for (size_t k = 0; k + 1 < program->unknowns.count; k++) {
        nominal[program->unknowns.items[k]] = fitter->steps[program->unknowns.items[k]].lanes[0];
    }
    for (size_t k = 0; k < program->cone_count; k++) {
        const size_t contact = program->cones[k].source;
        const double room = -cone_excess(&layout->contacts.cones.items[contact], nominal);
        weights[contact] = pow(fmax(fabs(room) / block->scale, LEAST_ROOM), -2);
    }
}

/* By position: minus A'W times the change of the rows from their nominal data. */
static Sum *right_sides(Arena *arena, const SparseLayout *layout, const SparseProgram *program,
                        const double *weights)
{
    Sum *sides = NEW(arena, Sum, program->pattern->size);
    for (size_t j = 0; j < program->pattern->size; j++) {
        sides[j].arena = arena;
    }
    for (const SparseCone *cone = program->cones; cone < program->cones + program->cone_count; cone++) {
        const Affine *rows = layout->contacts.cones.items[cone->source].rows;
        for (size_t at = 0; at < cone->count * (1 + cone->rank); at++) {
            const size_t row = at % (1 + cone->rank);
            Sum *side = &sides[cone->positions[at / (1 + cone->rank)]];
            const double factor = weights[cone->source] * cone->factors[at];
            sum_add_term(side, -factor, row_column(layout, cone->first_row + row));
            side->constant += factor * rows[row].constant;
        }
    }
    return sides;
}

/* Forward and back substitution, in the placements' own columns. */
static void add_solution(Arena *arena, SparseLayout *layout, const SparseProgram *program,
                         const double *weights, const double *nominal)
{
    const FillPattern *pattern = program->pattern;
    const double *factors = sparse_normal_factors(arena, program, weights);
    Sum *sides = right_sides(arena, layout, program, weights);
    size_t *columns = NEW(arena, size_t, pattern->size);
    for (size_t k = 0; k < pattern->size; k++) {
        columns[pattern->positions[k]] = program->unknowns.items[k];
    }
    for (size_t j = 0; j < pattern->size; j++) {
        PUSH(arena, layout->placing, (LaneAssignment){columns[j], sum_finish(&sides[j])});
        for (size_t a = pattern->starts[j] + 1; a < pattern->starts[j + 1]; a++) {
            sum_add_term(&sides[pattern->rows[a]], -factors[a], columns[j]);
        }
    }
    for (size_t j = pattern->size; j-- > 0;) {
        Sum sum = {.arena = arena, .constant = nominal[columns[j]]};
        sum_add_term(&sum, factors[pattern->starts[j]], columns[j]);
        for (size_t a = pattern->starts[j] + 1; a < pattern->starts[j + 1]; a++) {
            sum_add_term(&sum, -factors[a], columns[pattern->rows[a]]);
            sum.constant += factors[a] * nominal[columns[pattern->rows[a]]];
        }
        PUSH(arena, layout->placing, (LaneAssignment){columns[j], sum_finish(&sum)});
    }
}

static void add_moves(Arena *arena, SparseLayout *layout)
{
    const Cones cones = layout->contacts.cones;
    for (size_t i = 0; i < cones.count; i++) {
        for (size_t row = 0; row <= cones.items[i].rank; row++) {
            const size_t column = row_column(layout, layout->contacts.first_rows[i] + row);
            const Affine moved = affine_within(cones.items[i].rows[row], layout->plan->system->placements);
            if (moved.count > 0) {
                PUSH(
                    arena, layout->placing,
                    (LaneAssignment){column, affine_add(arena, moved, 1, affine_variable(arena, 1, column))});
            }
        }
    }
}

void layout_add_guess(Arena *arena, SparseLayout *layout)
{
    const Plan *plan = layout->plan;
    Arena *scratch = arena_new(arena);
    layout_add_data(arena, layout);
    Fitter *fitter = fitter_new(scratch, layout, kernel_at(0));
    double *nominal = NEW(scratch, double, plan->point_size);
    double *weights = NEW(scratch, double, layout->contacts.cones.count);
    fitter_guess(fitter);
    for (size_t i = 0; i < plan->blocks.list.count; i++) {
        const SparseProgram *own = layout->blocks[i].program;
        Indices contacts = {0};
        for (size_t k = 0; k < own->cone_count; k++) {
            PUSH(scratch, contacts, own->cones[k].source);
        }
        centre_block(fitter, i, nominal, weights);
        const SparseProgram *program = sparse_program_new(scratch, layout->contacts, contacts,
                                                          plan->blocks.list.items[i].unknowns, NO_CLEARANCE);
        if (program != NULL) {
            add_solution(arena, layout, program, weights, nominal);
        }
    }
    add_moves(arena, layout);
    arena_free(scratch);
}
