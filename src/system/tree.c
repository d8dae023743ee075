#include "system/tree.h"

Motion motion_between(Arena *arena, const PlacedPart *parts, size_t of, size_t from)
{
    Motion motion;
    for (size_t i = 0; i < 6; i++) {
        Sum sum = {.arena = arena};
        for (size_t ends[] = {of, from}; ends[0] != ends[1];) {
            const size_t deeper = ends[0] == 0 || parts[ends[1]].depth > parts[ends[0]].depth;
            sum_add(&sum, deeper == 0 ? 1 : -1, parts[ends[deeper]].step.components[i]);
            ends[deeper] = parts[ends[deeper]].parent;
        }
        motion.components[i] = sum_finish(&sum);
    }
    return motion;
}
