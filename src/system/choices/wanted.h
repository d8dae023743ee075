/* What is measured to choose a size, and the size that would then meet the aim. */
#ifndef SYSTEM_CHOICES_WANTED_H
#define SYSTEM_CHOICES_WANTED_H

#include "system/system.h"

/* For one of a compiled system's choices, as a form of the deviations. It may add derived ones. */
Affine wanted_size(Arena *arena, System *system, size_t position);

#endif
