/* The simplex on cones. Each pivot looks at one section of them, which saves most of the passes over a long
 * list. */
#ifndef STATS_LANES_BODY_SECTIONS_H
#define STATS_LANES_BODY_SECTIONS_H

#include "stats/lanes/body/mesh.h"

enum { SECTION = 32, TURNS_FOR_A_SECTION = 8 };

/* What the inputs put in the rows of one constraint. */
typedef struct {
    Floats rows[4];
} Constants;

/* The constraints of one section, at the vertex. */
typedef struct {
    size_t first;
    Floats offsets[SECTION][3];
    Integers worst;        /* the place of the one with the largest excess */
    Floats excess, length; /* of that one */
    Truths inside;         /* every true cone holds */
} Survey;

static void survey_section(const Simplex *simplex, const Constants *constants, size_t first, Survey *survey)
{
    const size_t end = first + SECTION < simplex->problem->count ? first + SECTION : simplex->problem->count;
    const size_t unknowns = simplex->size - 1;
    const LaneConstraint *constraints = simplex->problem->constraints;
    Integers worst = {0};
    Floats excess = each(-INFINITY);
    Floats worst_length = {0};
    Truths inside = ~(Truths){0};
    for (size_t i = first; i < end; i++) {
        Floats rows[] = {constants[i].rows[0], constants[i].rows[1], constants[i].rows[2],
                         constants[i].rows[3]};
        for (size_t k = 0; k < unknowns; k++) {
#pragma GCC unroll 4
            for (size_t row = 0; row < 4; row++) {
                rows[row] = multiply_add(simplex->vertex[k], each(constraints[i].moves[k][row]), rows[row]);
            }
        }
        const Floats length = square_roots(rows[1] * rows[1] + rows[2] * rows[2] + rows[3] * rows[3]);
        const Truths worse = length - rows[0] > excess;
        worst = choose_number(worse, i - first, worst);
        excess = choose(worse, length - rows[0], excess);
        worst_length = choose(worse, length, worst_length);
        inside &= length < rows[0] * constraints[i].shrink - constraints[i].margin;
#pragma GCC unroll 3
        for (size_t k = 0; k < 3; k++) {
            survey->offsets[i - first][k] = rows[1 + k];
        }
    }
    survey->first = first;
    survey->worst = worst;
    survey->excess = excess;
    survey->length = worst_length;
    survey->inside = inside;
}

/* Adds to a cut the constraint's rows, with these weights: -1 and a direction make a tangent. */
static ALWAYS_INLINE void add_rows(const Simplex *simplex, const Constants *constants, size_t constraint,
                                   const Floats *weights, Floats *cut)
{
    const size_t unknowns = simplex->size - 1;
    const LaneFactors *moves = simplex->problem->constraints[constraint].moves;
    const Floats *rows = constants[constraint].rows;
    for (size_t k = 0; k < unknowns; k++) {
        cut[k] += multiply_add(weights[0], each(moves[k][0]), weights[1] * moves[k][1]) +
                  multiply_add(weights[2], each(moves[k][2]), weights[3] * moves[k][3]);
    }
    cut[unknowns] -= multiply_add(weights[0], rows[0], weights[1] * rows[1]) +
                     multiply_add(weights[2], rows[2], weights[3] * rows[3]);
}

static void start_on_tangents(Simplex *simplex, const Constants *constants)
{
    const size_t size = simplex->size;
    for (size_t i = 0; i < size * size; i++) {
        simplex->cuts[i] = (Floats){0};
    }
    for (size_t k = 0; k < size; k++) {
        const LaneTangent *tangent = &simplex->problem->tangents[k];
        const float *direction = tangent->direction;
        const Floats weights[] = {each(-1), each(direction[0]), each(direction[1]), each(direction[2])};
        add_rows(simplex, constants, tangent->constraint, weights, simplex->cuts + k * size);
    }
    start_basis(simplex);
}

/* Each constraint that is the worst of some lane is visited once, for all such lanes. */
static void find_cut(const Simplex *simplex, const Constants *constants, const Survey *survey, Mask lanes,
                     Floats *cut)
{
    for (size_t i = 0; i < simplex->size; i++) {
        cut[i] = (Floats){0};
    }
    const Floats scale = 1 / (survey->length + LANE_UNDERFLOW);

    Mask chosen = 0;
#pragma GCC unroll 16
    for (size_t lane = 0; lane < LANES; lane++) {
        chosen |= (Mask)has_lane(lanes, lane) << survey->worst[lane];
    }
    while (chosen != 0) {
        const size_t i = take_lane(&chosen);
        const Truths here = survey->worst == (int)i;
        const Floats *offset = survey->offsets[i];
        const Floats weights[] = {only(here, each(-1)), only(here, offset[0] * scale),
                                  only(here, offset[1] * scale), only(here, offset[2] * scale)};
        add_rows(simplex, constants, survey->first + i, weights, cut);
    }
}

/* A lane ends when its clearance falls below zero, or its vertex passes every section in a row. */
static Proofs solve_vector(Simplex *simplex, const Constants *constants)
{
    const size_t sections = (simplex->problem->count + SECTION - 1) / SECTION;
    const size_t turns = TURNS_FOR_AN_UNKNOWN * simplex->size + TURNS_FOR_A_SECTION * sections;
    const Floats *clearance = &simplex->vertex[simplex->size - 1];
    Integers passed = {0};
    Truths open = ~(Truths){0};
    start_on_tangents(simplex, constants);
    for (size_t turn = 0, section = 0; turn < turns && lanes_where(open) != 0; turn++) {
        Survey survey;
        survey_section(simplex, constants, section * SECTION, &survey);
        const Truths moving = open & ~survey.inside & (survey.excess + *clearance > 0);
        passed = (passed - (open & survey.inside)) & (~open | survey.inside);
        if (lanes_where(moving) != 0) {
            Floats cut[MOST_LANE_UNKNOWNS];
            find_cut(simplex, constants, &survey, lanes_where(moving), cut);
            pivot(simplex, cut, survey.excess, moving);
        }
        open &= (passed < (int)sections) & (*clearance >= 0) & (moving | survey.inside);
        section = section + 1 < sections ? section + 1 : 0;
    }
    return proofs_at_end(simplex, passed == (int)sections);
}

/* Evaluates the constraints' data, and packs those of the listed samples into whole vectors. */
static void pack_constants(const LaneProblem *problem, const float *inputs, const size_t *samples,
                           size_t vectors, Constants *constants)
{
    for (size_t i = 0; i < problem->count; i++) {
        const LaneCone *data = &problem->constraints[i].data;
        for (size_t row = data->rank + 1; row < 4; row++) {
            for (size_t v = 0; v < vectors; v++) {
                constants[v * problem->count + i].rows[row] = (Floats){0};
            }
        }
        for (size_t row = 0; row <= data->rank; row++) {
            float values[BATCH];
            row_values(&data->rows[row], inputs, VECTORS, (Floats *)values);
            for (size_t v = 0; v < vectors; v++) {
                float *packed = (float *)&constants[v * problem->count + i].rows[row];
#pragma GCC unroll 16
                for (size_t lane = 0; lane < LANES; lane++) {
                    packed[lane] = values[samples[v * LANES + lane]];
                }
            }
        }
    }
}

static Proofs solve(const LaneProblem *problem, const float *inputs, Mask asked, float *room)
{
    if (problem->mesh != NULL) {
        return solve_mesh(problem, inputs, asked, room);
    }
    const size_t vectors = (count_lanes(asked) + LANES - 1) / LANES;
    size_t samples[BATCH];
    for (size_t i = 0; i < vectors * LANES; i++) {
        samples[i] = asked != 0 ? take_lane(&asked) : samples[i - 1];
    }
    Simplex simplex;
    Constants *constants = (Constants *)lay_out(&simplex, problem, room);
    pack_constants(problem, inputs, samples, vectors, constants);
    Proofs proofs = {0, 0};
    for (size_t v = 0; v < vectors; v++) {
        const Proofs found = solve_vector(&simplex, constants + v * problem->count);
        for (size_t lane = 0; lane < LANES; lane++) {
            proofs.feasible |= (Mask)has_lane(found.feasible, lane) << samples[v * LANES + lane];
            proofs.infeasible |= (Mask)has_lane(found.infeasible, lane) << samples[v * LANES + lane];
        }
    }
    return proofs;
}

#endif
