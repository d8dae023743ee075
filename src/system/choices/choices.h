/* Sizes that are chosen at assembly. Each is a derived deviation: the size on its list that is nearest to the
 * one wanted, less the size as drawn. Two zones enclose it, and `check` takes each size in turn. */
#ifndef SYSTEM_CHOICES_CHOICES_H
#define SYSTEM_CHOICES_CHOICES_H

#include "system/system.h"

/* Once the features are compiled: makes the deviations, and adds each to its feature. */
void open_choices(Arena *arena, System *system);
/* Once the outputs are: says what each is derived from. */
void settle_choices(Arena *arena, System *system);

/* What takes the place of the choice's zones, for the parts that take one size. False if none within
 * tolerance do. */
bool zones_of_size(Arena *arena, const SizeChoice *choice, size_t size, Cone zones[2]);

#endif
