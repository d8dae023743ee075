/* What the tests of measured parts, and of parts that yield, share. */
#ifndef SUPPORT_PRESSING_H
#define SUPPORT_PRESSING_H

#include "support/models.h"

/* A base with pins at x = -50 and 50, and a cover with holes there: plays of 0.01, and a friction of 0.2. The
 * holes scatter by the parameter `sigma`. Edit the comments BASE, MORE PARTS and MORE JOINTS to add to it. */
extern const char TWO_PINS[];

/* Its second hole is 0.05 too far out, which is 0.03 more than the plays take up. */
extern const char HOLE_OUT[];
#define HOLE_OUT_CONFLICT 0.03

/* These live as long as the arena. */
const ptol_model *model_in_file(Arena *arena, const char *path);
/* `rework` names one feature or pattern, or is NULL. */
const ptol_diagnosis *diagnosed_file(Arena *arena, const ptol_model *model, const char *path,
                                     const char *rework);
const ptol_diagnosed_assembly *first_diagnosed(Arena *arena, const ptol_model *model, const char *csv);

/* Runs export.py of the CalculiX example into a scratch folder, and returns that. */
const char *export_calculix_flange(Arena *arena);

#endif
