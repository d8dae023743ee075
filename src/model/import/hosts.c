#include "model/import/hosts.h"

#include "base/tolerances.h"
#include "model/import/outline.h"
#include "model/import/surfaces.h"

bool is_writable(Arena *arena, const Drawing *drawing, const Surface *surface)
{
    if (surface->type == FEATURE_SURFACE) {
        return drawing->source->faces.items[surface->faces.items[0]].samples.count > 0;
    }
    if (shape_of(surface) != SHAPE_FLAT) {
        return surface->size > ALIGNMENT_MILLIMETRES;
    }
    Arena *scratch = arena_new(arena);
    const Outline outline = outline_of(scratch, surface, edge_points(scratch, drawing, surface));
    arena_free(scratch);
    return outline.radius > 0 || outline.corners.count >= 3;
}

Positions features_of_size(Arena *arena, Drawing *drawing, Positions all)
{
    Positions whole = {0};
    Positions ends = {0};
    Positions planes = {0};
    for (size_t i = 0; i < all.count; i++) {
        const Surface *surface = &drawing->surfaces.items[all.items[i]];
        Positions *list = surface->type == FEATURE_PLANE ? &planes
                          : encloses(drawing, surface)   ? &whole
                                                         : &ends;
        if (surface->type == FEATURE_PLANE || is_cylinder(surface)) {
            PUSH(arena, *list, all.items[i]);
        }
    }
    if (whole.count > 0) {
        return whole;
    }
    const Positions slots = pair_planes(arena, drawing, planes);
    for (size_t i = 0; i < slots.count; i++) {
        PUSH(arena, ends, slots.items[i]);
    }
    return slots.count > 0 || (planes.count == 0 && ends.count > 0) ? ends : all;
}

void mark_surfaces(Drawing *drawing, Positions surfaces, uint64_t callout)
{
    for (size_t i = 0; i < surfaces.count; i++) {
        Surface *surface = &drawing->surfaces.items[surfaces.items[i]];
        surface->wanted = true;
        surface->signature = surface->signature * 0x9E3779B97F4A7C15U + callout;
    }
}

Positions writable_surfaces(const Draft *draft, const Drawing *drawing, Positions all, unsigned shapes)
{
    Positions kept = {0};
    for (size_t i = 0; i < all.count; i++) {
        const Surface *surface = &drawing->surfaces.items[all.items[i]];
        if ((shapes & 1U << shape_of(surface)) != 0 && is_writable(draft->arena, drawing, surface)) {
            PUSH(draft->arena, kept, all.items[i]);
        }
    }
    return kept;
}

bool all_have_size(const Drawing *drawing, Positions surfaces)
{
    bool all = true;
    for (size_t i = 0; i < surfaces.count; i++) {
        all = all && has_size(&drawing->surfaces.items[surfaces.items[i]]);
    }
    return all;
}
