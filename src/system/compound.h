/* Outputs that are made of other outputs: a sum of them where that is one, and else a formula of them. */
#ifndef SYSTEM_COMPOUND_H
#define SYSTEM_COMPOUND_H

#include "system/system.h"

#define NO_DEVIATION SIZE_MAX

/* An output that has some of the whole one's pieces. */
typedef struct {
    const char *name;
    OutputKind kind;
    double scale;
    Span pieces;
    size_t own_variable_count;
    size_t deviation; /* if it is a variable, which nothing else depends on; else NO_DEVIATION */
} OutputTerm;

struct Compound {
    LIST(OutputTerm) terms;
    Formula formula; /* its names are the terms */
};

/* With no limits. */
Output output_term(const Output *whole, size_t term);

/* Whether the output is a travel, or has this piece in a term that is one. */
bool piece_is_of_a_travel(const Output *output, size_t piece);

/* Sets the kind, the scale and the pieces of `sum` to those of constant + the sum of factor * output. False
 * if that is no output, as the sum of two lengths is none. Local values add up wherever each is taken. */
bool outputs_add(Arena *arena, const Output *outputs, const double *factors, size_t count, double constant,
                 Output *sum);

/* The same for a formula. `operands` has an output for each name that it uses; the first are variables. */
void output_of_formula(Arena *arena, const Formula *formula, const Output *operands, size_t variable_count,
                       Output *output);

#endif
