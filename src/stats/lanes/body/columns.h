/* Whole batches in double precision. No sum is fused, so every kernel gives the same bits. */
#ifndef STATS_LANES_BODY_COLUMNS_H
#define STATS_LANES_BODY_COLUMNS_H

#include "stats/lanes/body/vectors.h"

enum { WIDE_LANES = LANES / 2, WIDE_VECTORS = BATCH / WIDE_LANES, SUMS_AT_ONCE = 8 };

static ALWAYS_INLINE Doubles each_wide(double value)
{
    return value - (Doubles){0};
}

static ALWAYS_INLINE Doubles choose_wide(WideTruths where, Doubles then, Doubles otherwise)
{
    return (Doubles)((where & (WideTruths)then) | (~where & (WideTruths)otherwise));
}

/* These two return `b` if either is not a number. */
static ALWAYS_INLINE Doubles larger(Doubles a, Doubles b)
{
    return choose_wide(a > b, a, b);
}

static ALWAYS_INLINE Doubles smaller(Doubles a, Doubles b)
{
    return choose_wide(a < b, a, b);
}

static void assign(const LaneAssignment *assignments, size_t count, LaneColumn *columns)
{
    for (const LaneAssignment *next = assignments; next < assignments + count; next++) {
        const Affine form = next->form;
        for (size_t first = 0; first < WIDE_VECTORS; first += SUMS_AT_ONCE) {
            Doubles sums[SUMS_AT_ONCE];
#pragma GCC unroll 8
            for (size_t v = 0; v < SUMS_AT_ONCE; v++) {
                sums[v] = each_wide(form.constant);
            }
            for (const Term *term = form.terms; term < form.terms + form.count; term++) {
                const Doubles *column = (const Doubles *)columns[term->variable].lanes + first;
#pragma GCC unroll 8
                for (size_t v = 0; v < SUMS_AT_ONCE; v++) {
                    sums[v] += term->factor * column[v];
                }
            }
#pragma GCC unroll 8
            for (size_t v = 0; v < SUMS_AT_ONCE; v++) {
                ((Doubles *)columns[next->column].lanes)[first + v] = sums[v];
            }
        }
    }
}

static void assign_panel(const LanePanel *panel, LaneColumn *columns)
{
    enum { ABREAST = SUMS_AT_ONCE / PANEL_ROWS };
    for (size_t first = 0; first < WIDE_VECTORS; first += ABREAST) {
        Doubles sums[SUMS_AT_ONCE];
#pragma GCC unroll 8
        for (size_t i = 0; i < SUMS_AT_ONCE; i++) {
            sums[i] = each_wide(panel->constants[i / ABREAST]);
        }
        for (const PanelTerm *term = panel->terms; term < panel->terms + panel->count; term++) {
            const Doubles *column = (const Doubles *)columns[term->variable].lanes + first;
#pragma GCC unroll 8
            for (size_t i = 0; i < SUMS_AT_ONCE; i++) {
                sums[i] += term->factors[i / ABREAST] * column[i % ABREAST];
            }
        }
#pragma GCC unroll 8
        for (size_t i = 0; i < SUMS_AT_ONCE; i++) {
            ((Doubles *)columns[panel->columns[i / ABREAST]].lanes)[first + i % ABREAST] = sums[i];
        }
    }
}

static void widen(const float *restrict inputs, size_t count, LaneColumn *restrict columns)
{
    for (size_t i = 0; i < count; i++) {
#pragma GCC unroll 8
        for (size_t lane = 0; lane < BATCH; lane++) {
            columns[i].lanes[lane] = inputs[i * BATCH + lane];
        }
    }
}

static Mask outside(const SparseProgram *program, const LaneColumn *rows, Mask *by_cone)
{
    WideTruths bits[WIDE_VECTORS];
    for (size_t lane = 0; lane < BATCH; lane++) {
        bits[lane / WIDE_LANES][lane % WIDE_LANES] = (int64_t)((Mask)1 << lane);
    }
    Mask any = 0;
    for (const SparseCone *cone = program->cones; cone < program->cones + program->cone_count; cone++) {
        const Doubles *slack = (const Doubles *)rows[cone->first_row].lanes;
        WideTruths holds = {0};
        for (size_t v = 0; v < WIDE_VECTORS; v++) {
            Doubles squares = {0};
            for (size_t k = 1; k <= cone->rank; k++) {
                squares += slack[k * WIDE_VECTORS + v] * slack[k * WIDE_VECTORS + v];
            }
            holds |= (slack[v] > 0) & (squares < slack[v] * slack[v]) & bits[v];
        }
        Mask inside = 0;
        for (size_t lane = 0; lane < WIDE_LANES; lane++) {
            inside |= (Mask)holds[lane];
        }
        any |= by_cone[cone->source] = ~inside;
    }
    return any;
}

#endif
