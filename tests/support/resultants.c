#include "support/resultants.h"

#include "polytope/operations.h"
#include "support/glpk_cones.h"
#include "system/system.h"

enum { MIXTURES = 20 };

typedef struct {
    ptol_resultant_result *result;
} HeldResultant;

static void release_resultant(void *memory)
{
    ptol_resultant_free(((HeldResultant *)memory)->result);
}

const ptol_resultant_result *resultant_with(Arena *arena, const ptol_model *model, const char *requirement,
                                            size_t facets)
{
    HeldResultant *held = NEW_RESOURCE(arena, HeldResultant, release_resultant);
    ptol_resultant_options options = ptol_resultant_defaults();
    options.facets = facets;
    assert_ok(arena, ptol_resultant(arena->context, model, requirement, &options, &held->result));
    return held->result;
}

double resultant_support(Arena *arena, const ptol_resultant_result *result, const double direction[6])
{
    return polyhedron_support(arena, result->polyhedron, direction).value;
}

size_t count_steps(const ptol_resultant_result *result, ptol_step_kind kind)
{
    size_t count = 0;
    for (size_t i = 0; i < result->step_count; i++) {
        count += result->steps[i]->kind == kind;
    }
    return count;
}

static Reference *whole_system(Arena *arena, const System *system, size_t facets)
{
    Cones cones = {0};
    for (size_t i = 0; i < system->zones.count; i++) {
        PUSH(arena, cones, system->zones.items[i]);
    }
    for (size_t i = 0; i < system->contacts.count; i++) {
        PUSH(arena, cones, system->contacts.items[i]);
    }
    return reference_new(arena, cones.items, cones.count, (Span){0, system->placements.end},
                         (Polygon){facets, 1});
}

const ptol_resultant_result *resultant_matching_glpk(Arena *arena, const ptol_model *model, size_t facets)
{
    const Requirement *requirements = model->mechanism->requirements.items;
    const ptol_resultant_result *result = resultant_with(arena, model, requirements[0].name, facets);
    const System *system = system_compile(arena, model, AS_DRAWN);
    Reference *reference = whole_system(arena, system, facets);
    const double *nowhere = NEW(arena, double, system->placements.end);
    Dice dice = {1};
    for (int mixture = 0; mixture < MIXTURES; mixture++) {
        Sum objective = {.arena = arena};
        Screw wrench = {0};
        for (size_t i = 0; i < system->outputs.count; i++) {
            const Output *output = &system->outputs.items[i];
            const Vector unit = requirements[i].direction.unit;
            const double weight = roll_between(&dice, -1, 1) / fabs(output->scale);
            if (requirements[i].type > REQUIREMENT_ROTATION) {
                continue;
            }
            sum_add(&objective, -weight * output->scale, output->pieces.items[0].rows[0]);
            wrench = screw_add(wrench, weight,
                               requirements[i].type == REQUIREMENT_ROTATION
                                   ? wrench_about(unit)
                                   : wrench_along(vector_from(requirements[0].at, requirements[i].at), unit));
        }
        double direction[6];
        vector_store(wrench.angular, direction);
        vector_store(wrench.linear, direction + 3);
        const Affine form = sum_finish(&objective);
        const double expected =
            form.constant + reference_maximum(reference, affine_within(form, reference->unknowns), nowhere);
        const double support = resultant_support(arena, result, direction);
        if (isinf(expected)) {
            assert_true(support == expected);
        } else {
            assert_near(support, expected, 1e-7);
        }
    }
    return result;
}
