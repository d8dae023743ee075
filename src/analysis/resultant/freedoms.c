#include "analysis/resultant/meaning.h"
#include "analysis/results.h"
#include "base/tolerances.h"
#include "solve/elimination.h"
#include "system/surface/fit.h"

/* Directions and points are worded to this step. */
static const double SHOWN_STEP = 1e-4;

static const char *rounded_vector(Arena *arena, Vector vector)
{
    double parts[3];
    vector_store(vector, parts);
    for (size_t j = 0; j < 3; j++) {
        parts[j] = round(parts[j] / SHOWN_STEP) * SHOWN_STEP + 0.0;
    }
    return text_format(arena, "[%.10g, %.10g, %.10g]", parts[0], parts[1], parts[2]);
}

/* A twist (r, t) with a unit r turns about the axis through r x t, and advances r.t along it each radian. */
static const ptol_free_motion *free_motion(Arena *arena, const Network *network, Affine line)
{
    Vector turn = {affine_factor(line, 0), affine_factor(line, 1), affine_factor(line, 2)};
    Vector shift = {affine_factor(line, 3), affine_factor(line, 4), affine_factor(line, 5)};
    ptol_free_motion *motion = NEW(arena, ptol_free_motion, 1);
    if (vector_length(turn) == 0) {
        shift = vector_normalise(shift);
        motion->description = text_format(arena, "slide along %s", rounded_vector(arena, shift));
    } else {
        shift = vector_scale(network->lever / vector_length(turn), shift);
        turn = vector_normalise(turn);
        const Vector point = vector_add(network->system->origin, 1, network->at);
        const double pitch = vector_dot(turn, shift);
        motion->description = text_format(
            arena, "turn about %s through %s%s", rounded_vector(arena, turn),
            rounded_vector(arena, vector_add(point, 1, vector_cross(turn, shift))),
            fabs(pitch) > SHOWN_STEP ? text_format(arena, ", advancing %.5g a radian", pitch) : "");
    }
    vector_store(turn, motion->torsor);
    vector_store(shift, motion->torsor + 3);
    return motion;
}

static bool is_felt(Cones pieces, Affine line)
{
    bool felt = false;
    for (const Cone *piece = pieces.items; piece < pieces.items + pieces.count; piece++) {
        for (size_t row = 0; row <= piece->rank; row++) {
            felt |= fabs(affine_dot(piece->rows[row], line)) > COEFFICIENT_NOISE;
        }
    }
    return felt;
}

Lines unfelt_motions(Arena *arena, const Network *network)
{
    const Span torsor = {0, TORSOR_SIZE};
    const Cones pieces = requirement_by_torsor(arena, network).pieces;
    Forms felt = {0};
    for (size_t i = 0; i < pieces.count; i++) {
        for (size_t row = 0; row <= pieces.items[i].rank; row++) {
            PUSH(arena, felt, affine_within(pieces.items[i].rows[row], torsor));
        }
    }
    const Elimination held = eliminate(arena, felt.items, felt.count, torsor);
    Lines lines = {0};
    for (size_t free = 0; free < TORSOR_SIZE; free++) {
        double line[TORSOR_SIZE];
        for (size_t j = 0; j < TORSOR_SIZE; j++) {
            line[j] = affine_factor(held.values[j], free);
        }
        if (!held.solved[free]) {
            PUSH(arena, lines, affine_of_factors(arena, line, TORSOR_SIZE));
        }
    }
    return lines;
}

Lines idle_motions(Arena *arena, const Network *network)
{
    Lines lines = {0};
    if (network->requirement == NULL) {
        return lines;
    }
    const Cones pieces = requirement_by_torsor(arena, network).pieces;
    for (size_t i = 0; i < 2; i++) {
        const FeatureRange feature = {network->requirement->features.items[i], 1};
        const Footprint footprint =
            features_footprint(arena, network->system->model->mechanism, feature, OF_SURFACE, 0);
        const Twists idle = fit_of(&footprint, all_twists(footprint.centre)).idle;
        for (size_t k = 0; k < idle.count; k++) {
            const Affine line = twist_as_line(arena, network, idle.items[k]);
            if (!is_felt(pieces, line)) {
                PUSH(arena, lines, line);
            }
        }
    }
    return lines;
}

/* Reads the lines as equations, whose reduced echelon form is the basis wanted. */
void resultant_name_freedoms(Arena *arena, const Network *network, const Polyhedron *resultant,
                             ptol_resultant_result *result)
{
    const Span rotations = {0, 3};
    const Span translations = {3, TORSOR_SIZE};
    Affine forms[TORSOR_SIZE];
    for (size_t i = 0; i < resultant->lines->count; i++) {
        Sum sum = {.arena = arena};
        for (size_t j = 0; j < TORSOR_SIZE; j++) {
            sum_add_term(&sum, rows_at(resultant->lines, i).values[1 + j], j);
        }
        forms[i] = sum_finish(&sum);
    }
    const Elimination turns = eliminate(arena, forms, resultant->lines->count, rotations);
    for (size_t i = 0; i < turns.leftovers.count; i++) {
        forms[i] = affine_within(turns.leftovers.items[i].form, translations);
    }
    const Elimination slides = eliminate(arena, forms, turns.leftovers.count, translations);

    LIST(const ptol_free_motion *) motions = {0};
    for (size_t i = 0; i < TORSOR_SIZE; i++) {
        const bool sliding = i < 3;
        const Elimination *basis = sliding ? &slides : &turns;
        if (basis->solved[i % 3]) {
            const Affine pivot = affine_variable(arena, 1, sliding ? 3 + i : i - 3);
            Affine line = affine_add(arena, pivot, -1, basis->values[i % 3]);
            line = sliding ? line : affine_substitute(arena, line, translations, slides.values);
            PUSH(arena, motions, free_motion(arena, network, affine_prune(arena, line, GEOMETRY_NOISE)));
        }
    }
    result->free_motion_count = motions.count;
    result->free_motions = motions.items;
}
