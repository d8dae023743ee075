/* Gives the deviations of a system their distributions, as it is compiled. */
#ifndef SYSTEM_SCATTER_SCATTER_H
#define SYSTEM_SCATTER_SCATTER_H

#include "system/system.h"

/* Adds the deviation of a dimension from the middle of its limits, times `lever`, and returns it. */
Affine add_dimension(Arena *arena, System *system, const char *name, size_t source, Dimension dimension,
                     const Process *process, double lever);

/* A toleranced feature: the normal deviations that are its own, and the zones that hold it. */
typedef struct {
    Span deviations, zones;
    double width;
    bool has_bonus;
} ZoneScatter;

/* Reshapes the deviations as the process says, if at all. */
void shape_zone(Arena *arena, System *system, ZoneScatter zone, const Process *process);
/* Has features scrapped that are outside these zones, if the process says so. */
void inspect_zones(Arena *arena, System *system, Span zones, const Process *process);

/* Ties the dimensions that the model correlates. */
void correlate(Arena *arena, System *system);

#endif
