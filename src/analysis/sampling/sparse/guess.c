#include "analysis/sampling/sparse/guess.h"

#include "analysis/sampling/sparse/fitter.h"

/* In units of a block's scale: how nearly the nominal parts are centred, and the least room that sets a
 * weight. That is so small that a contact without play is met within the allowance. */
static const double NOMINAL_GAP = 1e-6, LEAST_ROOM = 3e-5;
/* A term of a panel takes as long as so many of a single row. */
static const double PANEL_COST = 2;
enum { LONG_ROW = 6 };

/* Returns false if the rows have too few inputs in common. */
static bool add_panel(Arena *arena, SparseLayout *layout, const LaneAssignment rows[PANEL_ROWS])
{
    Arena *scratch = arena_new(arena);
    LanePanel panel = {0};
    Indices inputs = {0};
    for (size_t i = 0; i < PANEL_ROWS; i++) {
        panel.columns[i] = rows[i].column;
        panel.constants[i] = rows[i].form.constant;
        for (size_t k = 0; k < rows[i].form.count; k++) {
            PUSH(scratch, inputs, rows[i].form.terms[k].variable);
        }
    }
    const double apart = (double)inputs.count;
    inputs = indices_sorted(inputs);
    const bool gains = PANEL_COST * (double)inputs.count < apart;
    if (gains) {
        PanelTerm *terms = NEW(arena, PanelTerm, inputs.count);
        for (size_t k = 0; k < inputs.count; k++) {
            terms[k].variable = inputs.items[k];
            for (size_t i = 0; i < PANEL_ROWS; i++) {
                terms[k].factors[i] = affine_factor(rows[i].form, inputs.items[k]);
            }
        }
        panel.terms = terms;
        panel.count = inputs.count;
        PUSH(arena, layout->panels, panel);
    }
    arena_free(scratch);
    return gains;
}

/* A condensed plan has fewer inputs but longer rows, and those that follow one another are much alike. */
static void add_data_rows(Arena *arena, SparseLayout *layout)
{
    const Cones cones = layout->contacts.cones;
    LIST(LaneAssignment) long_rows = {0};
    for (size_t i = 0; i < cones.count; i++) {
        for (size_t row = 0; row <= cones.items[i].rank; row++) {
            const LaneAssignment data = {row_column(layout, layout->contacts.first_rows[i] + row),
                                         input_part(layout->plan, cones.items[i].rows[row])};
            if (data.form.count >= LONG_ROW) {
                PUSH(arena, long_rows, data);
            } else {
                PUSH(arena, layout->placing, data);
            }
        }
    }
    for (size_t i = 0; i < long_rows.count;) {
        if (i + PANEL_ROWS <= long_rows.count && add_panel(arena, layout, &long_rows.items[i])) {
            i += PANEL_ROWS;
        } else {
            PUSH(arena, layout->placing, long_rows.items[i]);
            i++;
        }
    }
}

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
    Fitter *fitter = fitter_new(scratch, layout, kernel_at(0));
    double *nominal = NEW(scratch, double, plan->point_size);
    double *weights = NEW(scratch, double, layout->contacts.cones.count);
    add_data_rows(arena, layout);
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
