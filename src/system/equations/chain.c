/* Compiles torsor chains and stack-ups: sums of deviations, with no contact. */
#include "base/tolerances.h"
#include "system/equations/compile.h"
#include "system/scatter/scatter.h"

Screw element_twist(const ChainElement *element, size_t component)
{
    const Vector axis = element->axes[component % 3];
    return component < TX ? twist_about(element->at, axis) : twist_along(axis);
}

/* Gives tx and ty. They start normal, and the zone then shapes their length. */
static void add_disc(Arena *arena, System *system, const ChainElement *element, Source source,
                     Affine values[6])
{
    const Process *process = &element->components[TX].process;
    const Process normal = {.cp = process->cp, .drift = process->drift};
    const double radius = element->components[TX].limits.high;
    const size_t position = add_source(arena, system, source);
    const ZoneScatter zone = {{system->deviations.count, system->deviations.count + 2},
                              {system->zones.count, system->zones.count + 1},
                              2 * radius,
                              false};
    for (size_t i = TX; i <= TY; i++) {
        const Variable *component = &element->components[i];
        values[i] = add_dimension(arena, system, component->name, position, component->limits, &normal, 1);
    }
    PUSH(arena, system->zones, (Cone){2, {affine_constant(radius), values[TX], values[TY]}});
    PUSH(arena, system->zone_origins, (ZoneOrigin){0, position, position, radius});
    shape_zone(arena, system, zone, process);
}

static void add_element(Arena *arena, System *system, const ChainElement *element, Sum sums[6])
{
    Affine values[6] = {{0}};
    for (size_t i = 0; i < 6; i++) {
        const Source source = {element->name, element->has_zone ? "zone" : COMPONENT_NAMES[i]};
        if (element->round && i == TX) {
            add_disc(arena, system, element, source, values);
        } else if (!element->round || i != TY) {
            values[i] = add_variable(arena, system, &element->components[i], source);
        }
        const Screw twist = element_twist(element, i);
        for (int axis = 0; axis < 3; axis++) {
            sum_add(&sums[axis], vector_dot(twist.angular, vector_unit(axis)), values[i]);
            sum_add(&sums[TX + axis], vector_dot(twist.linear, vector_unit(axis)), values[i]);
        }
    }
}

static void add_linear(Arena *arena, System *system, Output output, Affine value)
{
    PUSH(arena, output.pieces, cone_of_excess(arena, value));
    PUSH(arena, system->outputs, output);
}

static void add_measure(Arena *arena, System *system, const Measure *measure)
{
    Output output = output_within(system, &measure->limits);
    if (measure->type == MEASURE_RADIAL) {
        PUSH(arena, output.pieces, offset_across(arena, system->chain, measure->at, measure->direction));
        PUSH(arena, system->outputs, output);
        return;
    }
    const bool turns = measure->type == MEASURE_ROTATION;
    const Screw wrench =
        turns ? wrench_about(measure->direction) : wrench_along(measure->at, measure->direction);
    output.allowance = turns ? LIMIT_ALLOWANCE : output.allowance;
    output_show_as_typed(system, turns && measure->limits.degrees, &output);
    add_linear(arena, system, output, motion_measure(arena, system->chain, wrench));
}

/* The chain's twist at the origin is the sum of each component times its unit twist: (a, p x a) for a turn
 * about the axis a through the element's point p, and (0, a) for a shift. */
void compile_chain(Arena *arena, System *system)
{
    const Chain *chain = system->model->chain;
    Sum sums[6];
    for (size_t i = 0; i < 6; i++) {
        sums[i] = (Sum){.arena = arena};
    }
    for (size_t i = 0; i < chain->elements.count; i++) {
        add_element(arena, system, &chain->elements.items[i], sums);
    }
    for (size_t i = 0; i < 6; i++) {
        system->chain.components[i] = sum_finish(&sums[i]);
    }
    system->placements = (Span){system->deviations.count, system->deviations.count};
    for (size_t i = 0; i < chain->requirements.count; i++) {
        add_measure(arena, system, &chain->requirements.items[i]);
    }
}

void compile_stack(Arena *arena, System *system)
{
    const Stack *stack = system->model->stack;
    Affine *values = NEW(arena, Affine, stack->dimensions.count);
    for (size_t i = 0; i < stack->dimensions.count; i++) {
        const Variable *dimension = &stack->dimensions.items[i];
        values[i] = add_variable(arena, system, dimension, (Source){dimension->name, ""});
    }
    system->placements = (Span){system->deviations.count, system->deviations.count};
    for (const StackSum *own = stack->sums.items; own < stack->sums.items + stack->sums.count; own++) {
        Sum sum = {.arena = arena};
        /* Over thousands of rows, the rounding of the nominal sizes would add up to more than the allowance.
         */
        long double nominal = 0;
        for (const StackTerm *term = own->terms.items; term < own->terms.items + own->terms.count; term++) {
            sum_add(&sum, term->sensitivity, values[term->dimension]);
            nominal += (long double)term->sensitivity * values[term->dimension].constant;
        }
        sum.constant = (double)nominal;
        add_linear(arena, system, output_within(system, &own->limits), sum_finish(&sum));
    }
}
