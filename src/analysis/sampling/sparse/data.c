#include "analysis/sampling/sparse/data.h"

#include "solve/gram_schmidt.h"

enum { LONG_ROW = 6, STRETCH = 32, MOST_PARTIAL_SUMS = 8 };
/* A term of a panel takes as long as so many of a single row. */
static const double PANEL_COST = 2;
/* In allowances: what the partial sums of one stretch may leave of a row. */
static const double LEFT_OVER = 1e-5;

typedef LIST(LaneAssignment) Rows;

/* Of a row that goes on after `end`: its terms in the inputs before that, and in the partial sums. */
static Affine passed_part(Arena *arena, const SparseLayout *layout, Affine row, size_t end)
{
    const size_t inputs = layout->plan->input_count;
    return affine_within(row, (Span){end, inputs}).count == 0
               ? affine_constant(0)
               : affine_add(arena, affine_within(row, (Span){0, end}), 1,
                            affine_within(row, (Span){inputs, SIZE_MAX}));
}

/* Rows that go on after input `end` often feel those before it through a few combinations only, as when all
 * stand on one datum. With those as partial sums, R x = (R Q')(Q x) for an orthonormal Q. The next stretch
 * takes the sums in with its own inputs, so no row grows long. Does nothing unless that halves the terms. */
static void sum_up_to(Arena *arena, Arena *scratch, SparseLayout *layout, Rows rows, size_t end)
{
    const size_t first_column = column_count(layout);
    const double noise = LEFT_OVER * layout->plan->system->allowance;
    Directions directions = directions_new(scratch, first_column);
    Affine *factored = NEW(scratch, Affine, rows.count);
    size_t before = 0;
    size_t after = 0;
    for (size_t i = 0; i < rows.count; i++) {
        const Affine passed = passed_part(scratch, layout, rows.items[i].form, end);
        factored[i] = factor_row(scratch, &directions, passed, noise);
        before += passed.count;
        after += factored[i].count;
        if (directions.list.count > MOST_PARTIAL_SUMS) {
            return;
        }
    }
    for (size_t k = 0; k < directions.list.count; k++) {
        after += directions.list.items[k].form.count;
    }
    if (2 * after >= before) {
        return;
    }
    for (size_t k = 0; k < directions.list.count; k++) {
        const Affine sum = directions.list.items[k].form;
        PUSH(arena, layout->partial_sums,
             (LaneAssignment){first_column + k, {0, COPY(arena, Term, sum.terms, sum.count), sum.count}});
    }
    for (size_t i = 0; i < rows.count; i++) {
        Affine *row = &rows.items[i].form;
        const Affine ahead = affine_within(*row, (Span){end, layout->plan->input_count});
        if (ahead.count > 0) {
            Sum sum = {.arena = arena, .constant = row->constant};
            sum_add(&sum, 1, ahead);
            for (size_t k = 0; k < factored[i].count; k++) {
                sum_add_term(&sum, factored[i].terms[k].factor, first_column + factored[i].terms[k].variable);
            }
            *row = sum_finish(&sum);
        }
    }
}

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

void layout_add_data(Arena *arena, SparseLayout *layout)
{
    const Cones cones = layout->contacts.cones;
    Rows long_rows = {0};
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
    for (size_t end = STRETCH; end < layout->plan->input_count; end += STRETCH) {
        Arena *scratch = arena_new(arena);
        sum_up_to(arena, scratch, layout, long_rows, end);
        arena_free(scratch);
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
