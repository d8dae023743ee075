/* The simplex on a mesh: many half-spaces, of which neighbours say nearly the same. It first comes near the
 * optimum of a coarse mesh. That leaves room to spare, so one or two passes over the whole settle most
 * samples.
 */
#ifndef STATS_LANES_BODY_MESH_H
#define STATS_LANES_BODY_MESH_H

#include "stats/lanes/body/simplex.h"

/* Halving the angle between two tangents takes a pivot, and 16 of them resolve any mesh. */
enum { TURNS_FOR_A_MESH = 16 };
/* The coarse mesh is left when it has this share of the clearance that the vertex claims. */
static const float NEAR_OPTIMUM = 0.75F;

typedef struct {
    Floats slack;
    Integers which;
} Tightest;

/* Of the first `count` half-spaces, at the vertex. Within a run, a slack's last bits carry its place, so that
 * one minimum finds both. The mesh's margin allows for that. */
static Tightest find_tightest(const Simplex *simplex, const Floats *constants, size_t count)
{
    const float *slopes = simplex->problem->mesh->slopes;
    Floats least = each(INFINITY);
    Integers run = {0};
    for (size_t first = 0; first < count; first += MESH_RUN) {
        Floats slacks[MESH_RUN];
#pragma GCC unroll 8
        for (size_t i = 0; i < MESH_RUN; i++) {
            slacks[i] = constants[first + i];
        }
        for (size_t k = 0; k + 1 < simplex->size; k++, slopes += MESH_RUN) {
#pragma GCC unroll 8
            for (size_t i = 0; i < MESH_RUN; i++) {
                slacks[i] = multiply_add(simplex->vertex[k], each(slopes[i]), slacks[i]);
            }
        }
        Floats here = each(INFINITY);
#pragma GCC unroll 8
        for (int32_t i = 0; i < MESH_RUN; i++) {
            here = lesser((Floats)(((Integers)slacks[i] & -MESH_RUN) | i), here);
        }
        run = choose_number(here < least, first, run);
        least = lesser(here, least);
    }
    return (Tightest){least, run + ((Integers)least & (MESH_RUN - 1))};
}

static void gather_cut(const Simplex *simplex, const Floats *constants, Integers which, Floats *cut)
{
    const size_t unknowns = simplex->size - 1;
    for (size_t lane = 0; lane < LANES; lane++) {
        const size_t i = (size_t)which[lane];
        for (size_t k = 0; k < unknowns; k++) {
            cut[k][lane] = -simplex->problem->constraints[i].moves[k][0];
        }
        cut[unknowns][lane] = constants[i][lane];
    }
}

static void start_on_mesh(Simplex *simplex, const Floats *constants)
{
    const size_t unknowns = simplex->size - 1;
    for (size_t k = 0; k <= unknowns; k++) {
        const size_t i = simplex->problem->tangents[k].constraint;
        Floats *cut = simplex->cuts + k * simplex->size;
        for (size_t j = 0; j < unknowns; j++) {
            cut[j] = each(-simplex->problem->constraints[i].moves[j][0]);
        }
        cut[unknowns] = constants[i];
    }
    start_basis(simplex);
}

static Proofs solve_on_mesh(Simplex *simplex, const Floats *constants, Truths open)
{
    const LaneProblem *problem = simplex->problem;
    const Floats *clearance = &simplex->vertex[simplex->size - 1];
    const size_t turns = TURNS_FOR_AN_UNKNOWN * simplex->size;
    Floats cut[MOST_LANE_UNKNOWNS];
    start_on_mesh(simplex, constants);
    for (size_t turn = 0; turn < turns; turn++) {
        const Tightest tightest = find_tightest(simplex, constants, problem->mesh->coarse);
        const Truths moving = open & (*clearance >= 0) & (tightest.slack < NEAR_OPTIMUM * *clearance);
        if (lanes_where(moving) == 0) {
            break;
        }
        gather_cut(simplex, constants, tightest.which, cut);
        pivot(simplex, cut, -tightest.slack, moving);
    }
    Truths inside = {0};
    for (size_t turn = 0; turn < turns + TURNS_FOR_A_MESH && lanes_where(open &= *clearance >= 0) != 0;
         turn++) {
        const Tightest tightest = find_tightest(simplex, constants, problem->count);
        inside |= open & (tightest.slack > problem->mesh->margin);
        open &= ~inside & (tightest.slack < *clearance);
        if (lanes_where(open) != 0) {
            gather_cut(simplex, constants, tightest.which, cut);
            pivot(simplex, cut, -tightest.slack, open);
        }
    }
    return proofs_at_end(simplex, inside);
}

/* The samples stay in their lanes: with so many rows, packing them would cost more than it saves. */
static Proofs solve_mesh(const LaneProblem *problem, const float *inputs, Mask asked, float *room)
{
    Simplex simplex;
    Floats *constants = lay_out(&simplex, problem, room);
    for (size_t i = 0; i < problem->count; i++) {
        Floats values[VECTORS];
        row_values(&problem->constraints[i].data.rows[0], inputs, VECTORS, values);
#pragma GCC unroll 16
        for (size_t v = 0; v < VECTORS; v++) {
            constants[v * (problem->count + 1) + i] = values[v];
        }
    }
    Proofs proofs = {0, 0};
    for (size_t v = 0; v < VECTORS; v++) {
        Truths open;
        for (size_t lane = 0; lane < LANES; lane++) {
            open[lane] = -has_lane(asked, v * LANES + lane);
        }
        if (lanes_where(open) != 0) {
            const Proofs found = solve_on_mesh(&simplex, constants + v * (problem->count + 1), open);
            proofs.feasible |= found.feasible << (v * LANES);
            proofs.infeasible |= (found.infeasible & lanes_where(open)) << (v * LANES);
        }
    }
    return proofs;
}

#endif
