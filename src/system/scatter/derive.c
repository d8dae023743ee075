#include "system/scatter/derive.h"

#include "system/scatter/operands.h"

static bool is_simple(const Derived *derived)
{
    return derived->operation == OPERATION_MAX || derived->operation == OPERATION_MIN ||
           derived->operation == OPERATION_ABS || derived->operation == OPERATION_HYPOT;
}

static inline double apply_simple(Operation operation, double left, double right)
{
    switch (operation) {
    case OPERATION_MAX:
        return left > right ? left : right;
    case OPERATION_MIN:
        return left < right ? left : right;
    case OPERATION_ABS:
        return fabs(left);
    default:
        return sqrt(left * left + right * right);
    }
}

bool derived_may_be_undefined(const System *system)
{
    bool simple = true;
    for (size_t i = 0; i < system->derived.count; i++) {
        simple = simple && is_simple(&system->derived.items[i]);
    }
    return !simple && system->model->mechanism == NULL;
}

Derivation derivation_of(Arena *arena, const System *system, Cones cones)
{
    const size_t basic = system_basic_count(system);
    const Indices behind = deviations_behind(arena, system, cones);
    Derivation derivation = {.system = system, .simple = true};
    for (size_t k = 0; k < behind.count; k++) {
        const size_t i = behind.items[k];
        if (i < basic) {
            PUSH(arena, derivation.operands, i);
        } else {
            PUSH(arena, derivation.derived, i - basic);
            const Derived *derived = &system->derived.items[i - basic];
            derivation.simple = derivation.simple && (is_simple(derived) || derived->rest != NULL);
        }
    }
    return derivation;
}

/* Every formula counts, since a sample in which one has no value does not assemble. */
Derivation derivation_of_verdicts(Arena *arena, const System *system)
{
    if (system->derived.count == 0) {
        return derivation_of(arena, system, (Cones){0});
    }
    Cones cones = cones_copy(arena, system->contacts);
    for (size_t i = 0; i < system->outputs.count; i++) {
        for (size_t k = 0; k < system->outputs.items[i].pieces.count; k++) {
            PUSH(arena, cones, system->outputs.items[i].pieces.items[k]);
        }
    }
    for (size_t i = 0; system->model->mechanism == NULL && i < system->derived.count; i++) {
        PUSH(arena, cones, (Cone){0, {affine_variable(arena, 1, system_basic_count(system) + i)}});
    }
    return derivation_of(arena, system, cones);
}

bool derive_sample(const Derivation *derivation, double *deviations)
{
    const System *system = derivation->system;
    if (!derivation->simple) {
        return system_derive(system, deviations);
    }
    const Rest *seated = NULL;
    for (size_t i = 0; i < derivation->derived.count; i++) {
        const Derived *derived = &system->derived.items[derivation->derived.items[i]];
        if (derived->rest == NULL) {
            deviations[system_basic_count(system) + derivation->derived.items[i]] =
                apply_simple(derived->operation, affine_value(derived->left, deviations),
                             affine_value(derived->right, deviations)) -
                derived->centre;
        } else if (derived->rest != seated) {
            seated = derived->rest;
            double *amounts = deviations + seated->amounts.first;
            seat_solve(&seated->seat, amounts - seated->seat.count, amounts);
        }
    }
    return true;
}

static inline void apply_lanes(Operation operation, double centre, double *restrict left,
                               const double *restrict right)
{
    for (size_t lane = 0; lane < BATCH; lane++) {
        left[lane] = apply_simple(operation, left[lane], right[lane]) - centre;
    }
}

/* With a constant operation, the compiler makes vector code of the loop. */
static void derive_column(const Kernel *kernel, const Derived *derived, size_t column, LaneColumn *deviations)
{
    double *left = deviations[column].lanes;
    kernel->assign(&(LaneAssignment){column, derived->right}, 1, deviations);
    const LaneColumn right = deviations[column];
    if (!affine_equal(derived->left, derived->right)) {
        kernel->assign(&(LaneAssignment){column, derived->left}, 1, deviations);
    }
    if (derived->operation == OPERATION_MAX) {
        apply_lanes(OPERATION_MAX, derived->centre, left, right.lanes);
    } else if (derived->operation == OPERATION_HYPOT) {
        apply_lanes(OPERATION_HYPOT, derived->centre, left, right.lanes);
    } else {
        apply_lanes(derived->operation, derived->centre, left, right.lanes);
    }
}

Mask derive_batch(const Derivation *derivation, LaneColumn *deviations, double *room)
{
    const System *system = derivation->system;
    const Indices derived = derivation->derived;
    const size_t basic = system_basic_count(system);
    if (derivation->simple) {
        const Kernel *kernel = kernel_at(0);
        const Rest *seated = NULL;
        for (size_t i = 0; i < derived.count; i++) {
            const Derived *next = &system->derived.items[derived.items[i]];
            if (next->rest == NULL) {
                derive_column(kernel, next, basic + derived.items[i], deviations);
            } else if (next->rest != seated) {
                seated = next->rest;
                LaneColumn *amounts = deviations + seated->amounts.first;
                kernel->solve_seats(&seated->seat, amounts - seated->seat.count, amounts);
            }
        }
        return 0;
    }
    Mask undefined = 0;
    for (size_t lane = 0; lane < BATCH; lane++) {
        for (size_t i = 0; i < derivation->operands.count; i++) {
            room[derivation->operands.items[i]] = deviations[derivation->operands.items[i]].lanes[lane];
        }
        undefined |= (Mask)!system_derive(system, room) << lane;
        for (size_t i = 0; i < derived.count; i++) {
            deviations[basic + derived.items[i]].lanes[lane] = room[basic + derived.items[i]];
        }
    }
    return undefined;
}
