/* Text with fields in it: {{expression}}, or {{expression : width}} for a solver that reads by columns. */
#ifndef MODEL_SOLVER_TEMPLATE_H
#define MODEL_SOLVER_TEMPLATE_H

#include "base/text.h"

typedef struct {
    const char *expression;
    Place place;
    int width; /* 0 if it is free */
} Field;

typedef LIST(Field) Fields;

/* A field stands between each two of the pieces. */
typedef struct {
    Names pieces;
    size_t first_field;
} Template;

/* Appends its fields to `fields`. `place` is where the text starts. */
Template template_parse(Arena *arena, Place place, const char *text, Fields *fields);

/* Twelve digits, which fit CalculiX's 20 characters; or as many as fit the width. Has a decimal point if it
 * has a width, since Fortran would imply one. NULL if no digit fits, or the value is not finite. */
const char *field_text(Arena *arena, const Field *field, double value);

/* `texts` has one entry for each of the fields that the template's are among. */
const char *template_fill(Arena *arena, const Template *template, const char *const *texts);

#endif
