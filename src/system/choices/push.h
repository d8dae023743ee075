/* Parts that are pushed one way to be measured. They start in the middle of their play, and slide along the
 * push without tilting until something touches. */
#ifndef SYSTEM_CHOICES_PUSH_H
#define SYSTEM_CHOICES_PUSH_H

#include "system/choices/foresight.h"

typedef struct Push Push;

/* Call it before the foresight adds any deviation. */
Push *push_new(const Foresight *foresight, Vector direction);

/* A form of the system, with the parts where they start. */
Affine push_start(const Push *push, Affine form);

/* How far the part `of` then slides on the part `from`: along the direction, or against it if `sense` is -1.
 * It is negative if the parts interfere. */
Affine push_slide(Push *push, size_t of, size_t from, int sense);

#endif
