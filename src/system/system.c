#include "system/system.h"

#include "base/tolerances.h"
#include "model/equations/loop.h"
#include "system/choices/choices.h"
#include "system/equations/compile.h"
#include "system/mechanism.h"
#include "system/order/play.h"
#include "system/scatter/scatter.h"
#include "system/unlimited.h"

/* Walks take normals, which are numbered before anything that is derived. */
static System *compile_with_normals(Arena *arena, const ptol_model *model, Reading reading, Shapes shapes,
                                    const Scan *const *scans, size_t normals)
{
    System *system = NEW(arena, System, 1);
    *system = (System){.model = model,
                       .shapes = shapes,
                       .scans = scans,
                       .spare_normals = {0, normals},
                       .allowance = LIMIT_ALLOWANCE * model->millimetre,
                       .notes = LIST_COPY(arena, model->notes),
                       .warnings = LIST_COPY(arena, model->warnings)};
    for (size_t i = 0; i < normals; i++) {
        PUSH(arena, system->deviations, (Deviation){.source = NO_SOURCE});
    }
    if (model->mechanism != NULL) {
        compile_mechanism(arena, system, reading);
        if (reading == AS_DRAWN) {
            settle_choices(arena, system);
        }
    } else if (model->chain != NULL) {
        compile_chain(arena, system);
    } else if (model->stack != NULL) {
        compile_stack(arena, system);
    } else {
        compile_equations(arena, system);
    }
    if (reading == AS_DRAWN) {
        correlate(arena, system);
    }
    return system;
}

/* A first reading counts the normals that the steps need. */
static System *compile(Arena *arena, const ptol_model *model, Reading reading, Shapes shapes,
                       const Scan *const *scans)
{
    System *system = compile_with_normals(arena, model, reading, shapes, scans, 0);
    const size_t wanted = system->spare_normals.first;
    return wanted > 0 && shapes == SHAPES_SAMPLED
               ? compile_with_normals(arena, model, reading, shapes, scans, wanted)
               : system;
}

/* This costs as much as compiling, so it is only for a system whose warnings are read. */
static System *with_warnings(Arena *arena, System *system)
{
    if (system->model->mechanism != NULL) {
        warn_of_unlimited(arena, system);
    }
    return system;
}

System *system_compile(Arena *arena, const ptol_model *model, Reading reading)
{
    System *system = compile(arena, model, reading, SHAPES_SAMPLED, NULL);
    return reading == AS_DRAWN ? with_warnings(arena, system) : system;
}

System *system_with_scans(Arena *arena, const ptol_model *model, const Scan *const *scans)
{
    return compile(arena, model, AS_MEASURED, SHAPES_SAMPLED, scans);
}

const System *system_at_worst(Arena *arena, const System *system)
{
    return system->has_form && system->shapes == SHAPES_SAMPLED
               ? with_warnings(arena, compile(arena, system->model, AS_DRAWN, SHAPES_AT_WORST, NULL))
               : system;
}

const System *system_with_ideal_shapes(Arena *arena, const System *system)
{
    return compile(arena, system->model, AS_DRAWN, SHAPES_IDEAL, NULL);
}

size_t chosen_size(const SizeChoice *choice, const double *point)
{
    const NumberList sizes = choice->adjustment->sizes;
    const double wanted = affine_value(choice->wanted, point);
    size_t size = 0;
    while (size + 1 < sizes.count && wanted > (sizes.items[size] + sizes.items[size + 1]) / 2) {
        size++;
    }
    return size;
}

static void derive_unknowns(const System *system, const double *point, double *values)
{
    const VectorLoop *loop = system->loop;
    double names[MOST_LOOP_NAMES];
    for (size_t j = 0; j < loop->variables.count; j++) {
        names[loop->count + j] = affine_value(system->variables[loop->variables.items[j]], point);
    }
    const bool solved = loop_solve(loop, names);
    for (size_t k = 0; k < loop->count; k++) {
        values[k] = solved ? names[k] - loop->middle[k] : NAN;
    }
}

const System *with_random_play(Arena *arena, const System *system)
{
    const size_t normals = normals_to_draw_play(arena, system);
    if (normals == 0) {
        return system;
    }
    System *drawn = compile_with_normals(arena, system->model, AS_DRAWN, SHAPES_SAMPLED, NULL,
                                         system->spare_normals.end + normals);
    draw_play(arena, with_warnings(arena, drawn));
    return drawn;
}

/* By its place among the derived. A walk or a seat is worked out whole, at its first. */
static void derive_one(const System *system, size_t position, double *point)
{
    const Derived *derived = &system->derived.items[position];
    const size_t deviation = system_basic_count(system) + position;
    const Rest *rest = derived->rest;
    if (derived->choice != NULL) {
        for (size_t i = 0; i < derived->choice->ahead.count; i++) {
            derive_one(system, derived->choice->ahead.items[i], point);
        }
        point[deviation] =
            derived->choice->adjustment->sizes.items[chosen_size(derived->choice, point)] - derived->centre;
    } else if (derived->walk != NULL) {
        if (deviation == walk_unknowns(derived->walk).first) {
            walk_take(derived->walk, point);
        }
    } else if (rest == NULL && derived->operation != OPERATION_NAME) {
        point[deviation] = operation_apply(derived->operation, affine_value(derived->left, point),
                                           affine_value(derived->right, point)) -
                           derived->centre;
    } else if (rest != NULL && deviation == rest->amounts.first) {
        seat_solve(&rest->seat, point + deviation - rest->seat.count, point + deviation);
    }
}

bool system_derive(const System *system, double *point)
{
    double *values = point + system_basic_count(system);
    if (system->loop != NULL) {
        derive_unknowns(system, point, values);
    }
    bool finite = true;
    for (size_t i = 0; i < system->derived.count; i++) {
        derive_one(system, i, point);
        finite = finite && isfinite(values[i]);
    }
    return finite;
}
