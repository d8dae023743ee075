#include "model/import/defaults.h"

#include "model/import/hosts.h"
#include "model/import/sizes.h"
#include "model/import/surfaces.h"

static const char *ask(const Draft *draft, const Drawing *drawing, const Surface *surface, RuleKey key)
{
    return rule_for(draft->rules, key, drawing->name, surface->type, surface->size);
}

/* A lone part with no callouts has nothing to say what matters: its holes, shafts and outer faces stand in.
 */
static void keep_main_surfaces(const Draft *draft, Drawing *drawing)
{
    for (int side = 0; side < 6; side++) {
        const Vector outwards = vector_scale(side < 3 ? 1 : -1, vector_unit(side % 3));
        Surface *outermost = NULL;
        for (size_t i = 0; i < drawing->surfaces.count; i++) {
            Surface *surface = &drawing->surfaces.items[i];
            if (side == 0 && is_cylinder(surface) && encloses(drawing, surface)) {
                surface->wanted = is_writable(draft->arena, drawing, surface);
            } else if (surface->type == FEATURE_PLANE && directions_agree(surface->direction, outwards) &&
                       vector_dot(surface->direction, outwards) > 0 &&
                       (outermost == NULL ||
                        vector_dot(vector_from(outermost->at, surface->at), outwards) > 0) &&
                       is_writable(draft->arena, drawing, surface)) {
                outermost = surface;
            }
        }
        if (outermost != NULL) {
            outermost->wanted = true;
        }
    }
}

static bool wants_any(const Drawing *drawing)
{
    bool any = false;
    for (size_t i = 0; i < drawing->surfaces.count; i++) {
        any = any || drawing->surfaces.items[i].wanted;
    }
    return any;
}

static void give_defaults(Draft *draft, const Drawing *drawing, Surface *surface)
{
    Arena *arena = draft->arena;
    const char *limits = ask(draft, drawing, surface, RULE_SIZE);
    if (limits != NULL && has_size(surface) && surface->limits.text == NULL) {
        if (give_limits(draft, surface, surface->size, limits)) {
            add_finding(arena, &draft->assumed, drawing->name, text_format(arena, "sizes of %s", limits));
        } else {
            add_finding(arena, &draft->doubts, drawing->name,
                        text_format(arena,
                                    "the rule's size %s does not suit a %s, which stays without limits",
                                    limits, FEATURE_CLASSES[surface->type].name));
        }
    }
    const RuleKey key = has_size(surface) ? RULE_POSITION : RULE_PROFILE;
    const char *zone = ask(draft, drawing, surface, key);
    if (zone != NULL && !surface->located && !surface->is_datum && surface->datums.count == 0) {
        surface->general_key = RULE_KEYS[key];
        surface->general_zone = zone;
        add_finding(arena, &draft->assumed, drawing->name,
                    text_format(arena, "a %s of %s", RULE_KEYS[key], zone));
    }
}

void apply_rules(Draft *draft, Drawing *drawing)
{
    if (draft->cad->instances.count == 1 && !wants_any(drawing)) {
        keep_main_surfaces(draft, drawing);
    }
    for (size_t i = 0; i < drawing->surfaces.count && draft->rules.count > 0; i++) {
        Surface *surface = &drawing->surfaces.items[i];
        const char *keep = ask(draft, drawing, surface, RULE_KEEP);
        if (keep != NULL && text_equal(keep, "true") && !surface->wanted) {
            surface->wanted = encloses(drawing, surface) && is_writable(draft->arena, drawing, surface);
        }
        if (surface->wanted) {
            give_defaults(draft, drawing, surface);
        }
    }
    drawing->needs_origin = !wants_any(drawing);
    drawing->general = rule_for(draft->rules, RULE_GENERAL, drawing->name, FEATURE_FRAME, 0);
    if (drawing->general != NULL) {
        add_finding(draft->arena, &draft->assumed, drawing->name, drawing->general);
    }
}

bool has_tolerances(const Drawing *drawing)
{
    bool any = drawing->general != NULL || drawing->dimensions.count > 0;
    for (size_t i = 0; i < drawing->zones.count; i++) {
        any = any || drawing->zones.items[i].obstacle == NULL;
    }
    for (size_t i = 0; i < drawing->surfaces.count; i++) {
        any = any || drawing->surfaces.items[i].limits.text != NULL ||
              drawing->surfaces.items[i].general_zone != NULL;
    }
    return any;
}
