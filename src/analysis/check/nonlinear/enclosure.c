#include "analysis/check/nonlinear/enclosure.h"

#include <float.h>
#include <string.h>

/* What one function and its slope cost, in terms of a sum. */
static const double OPERATION_EFFORT = 10;
/* And one step of a loop, for each of its unknowns. */
static const double LOOP_EFFORT = 30;

Enclosure enclosure_new(Arena *arena, const System *system)
{
    Cones operands = {0};
    for (size_t i = 0; i < system->derived.count; i++) {
        PUSH(arena, operands, (Cone){1, {system->derived.items[i].left, system->derived.items[i].right}});
    }
    Enclosure enclosure = {.system = system,
                           .operands = cones_variables(arena, operands.items, operands.count,
                                                       (Span){0, system_basic_count(system)}),
                           .ranges = NEW(arena, Interval, system->deviations.count),
                           .steps = NEW(arena, Slopes, system->derived.count),
                           .slopes = NEW(arena, Interval, system->deviations.count)};
    for (size_t i = 0; i < system_basic_count(system); i++) {
        const double half = system->deviations.items[i].half_width;
        enclosure.ranges[i] = (Interval){-half, half};
    }
    if (system->loop != NULL) {
        enclosure.unknowns = NEW(arena, UnknownsEnclosure, 1);
        enclosure.unknowns->loop = system->loop;
    }
    return enclosure;
}

/* A sum of n rounded products is off by at most n epsilon times the sum of their sizes. Extended precision
 * keeps that under the allowance in a stack of many thousand rows. */
Interval enclose_form(Enclosure *enclosure, Affine form)
{
    if (form.count == 0) {
        return interval_of(form.constant);
    }
    long double ends[2] = {form.constant, form.constant};
    long double sizes[2] = {fabs(form.constant), fabs(form.constant)};
    for (size_t i = 0; i < form.count; i++) {
        const Interval range = enclosure->ranges[form.terms[i].variable];
        const long double factor = form.terms[i].factor;
        const long double products[] = {factor * (factor > 0 ? range.low : range.high),
                                        factor * (factor > 0 ? range.high : range.low)};
        for (size_t end = 0; end < 2; end++) {
            ends[end] += products[end];
            sizes[end] += fabsl(products[end]);
        }
    }
    const long double error = (long double)(form.count + 1) * LDBL_EPSILON;
    enclosure->effort += (double)form.count;
    return interval_rounded((double)(ends[0] - error * sizes[0]), (double)(ends[1] + error * sizes[1]));
}

/* Returns the number of unknowns, which are the first derived deviations. */
static size_t enclose_loop(Enclosure *enclosure)
{
    const System *system = enclosure->system;
    const VectorLoop *loop = system->loop;
    Interval *names = enclosure->unknowns->names;
    for (size_t j = 0; j < loop->variables.count; j++) {
        names[loop->count + j] = enclose_form(enclosure, system->variables[loop->variables.items[j]]);
    }
    enclose_unknowns(enclosure->unknowns);
    for (size_t k = 0; k < loop->count; k++) {
        enclosure->ranges[system_basic_count(system) + k] =
            interval_add(names[k], interval_of(-loop->middle[k]));
    }
    enclosure->effort += LOOP_EFFORT * (double)(loop->count * loop->equations.steps.count);
    return loop->count;
}

static void enclose_derived(Enclosure *enclosure, Slopes *steps)
{
    const System *system = enclosure->system;
    Interval *ranges = enclosure->ranges + system_basic_count(system);
    for (size_t i = system->loop != NULL ? enclose_loop(enclosure) : 0; i < system->derived.count; i++) {
        const Derived *derived = &system->derived.items[i];
        const Interval left = enclose_form(enclosure, derived->left);
        const Interval right = enclose_form(enclosure, derived->right);
        const Interval value = interval_apply(derived->operation, left, right);
        ranges[i] = interval_add(value, interval_of(-derived->centre));
        if (steps != NULL) {
            steps[i] = interval_slopes(derived->operation, left, right, value);
        }
    }
    enclosure->effort += OPERATION_EFFORT * (double)system->derived.count;
}

void enclose_box(Enclosure *enclosure, const Interval *sides)
{
    for (size_t k = 0; k < enclosure->operands.count; k++) {
        enclosure->ranges[enclosure->operands.items[k]] = sides[k];
    }
    enclose_derived(enclosure, enclosure->steps);
}

void enclose_middle(Enclosure *enclosure, const Interval *sides)
{
    for (size_t k = 0; k < enclosure->operands.count; k++) {
        enclosure->ranges[enclosure->operands.items[k]] = interval_of(interval_middle(sides[k]));
    }
    enclose_derived(enclosure, NULL);
}

void enclose_point(Enclosure *enclosure, const double *point)
{
    for (size_t k = 0; k < enclosure->operands.count; k++) {
        enclosure->ranges[enclosure->operands.items[k]] = interval_of(point[enclosure->operands.items[k]]);
    }
    enclose_derived(enclosure, enclosure->steps);
}

static void pass_back(Enclosure *enclosure, Interval slope, Affine form)
{
    for (size_t i = 0; i < form.count; i++) {
        Interval *total = &enclosure->slopes[form.terms[i].variable];
        *total = interval_add(*total, interval_multiply(slope, interval_of(form.terms[i].factor)));
    }
    enclosure->effort += (double)form.count;
}

/* The chain rule, backwards: each derived deviation, from the last, passes its own slope times that of its
 * operation to its operands. One sweep gives the slopes by all the variables. */
void enclose_slopes(Enclosure *enclosure, Affine form)
{
    const System *system = enclosure->system;
    memset(enclosure->slopes, 0, system->deviations.count * sizeof *enclosure->slopes);
    pass_back(enclosure, interval_of(1), form);
    for (size_t i = system->derived.count; i-- > 0;) {
        const Interval slope = enclosure->slopes[system_basic_count(system) + i];
        const VectorLoop *loop = system->loop;
        if (loop != NULL && i < loop->count) {
            for (size_t j = 0; j < loop->variables.count; j++) {
                pass_back(enclosure,
                          interval_multiply(slope, enclosure->unknowns->slopes[i][loop->count + j]),
                          system->variables[loop->variables.items[j]]);
            }
        } else if (slope.low != 0 || slope.high != 0) {
            pass_back(enclosure, interval_multiply(slope, enclosure->steps[i].left),
                      system->derived.items[i].left);
            pass_back(enclosure, interval_multiply(slope, enclosure->steps[i].right),
                      system->derived.items[i].right);
        }
    }
}
