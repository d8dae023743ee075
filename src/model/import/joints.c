#include "model/import/joints.h"

#include <string.h>

#include "base/tolerances.h"
#include "model/import/hosts.h"
#include "model/import/order.h"
#include "model/import/sizes.h"
#include "model/import/surfaces.h"

/* A shaft that is drawn larger than its hole by this share of its size is a screw in its tapping hole. */
static const double THREAD_DEPTH = 0.03;

static const char *pair_title(const Draft *draft, const Mate *mate)
{
    return text_format(draft->arena, "%s with %s", draft->instance_names[mate->sides[0].instance],
                       draft->instance_names[mate->sides[1].instance]);
}

static void give_fit(Draft *draft, const Mate *mate)
{
    const double size = surface_at(draft, mate->sides[0])->size;
    const char *fit = NULL;
    for (size_t i = 0; i < 2 && fit == NULL; i++) {
        fit = rule_for(draft->rules, RULE_FIT, drawing_of(draft, mate->sides[1 - i].instance)->name,
                       surface_at(draft, mate->sides[1 - i])->type, size);
    }
    if (fit == NULL || fabs(surface_at(draft, mate->sides[1])->size - size) > CAD_COINCIDENCE) {
        return;
    }
    const char *slash = strchr(fit, '/');
    for (size_t i = 0; i < 2; i++) {
        Surface *surface = surface_at(draft, mate->sides[i]);
        if (surface->limits.text == NULL &&
            give_limits(draft, surface, size, i == 0 ? text_between(draft->arena, fit, slash) : slash + 1)) {
            add_finding(draft->arena, &draft->assumed, drawing_of(draft, mate->sides[i].instance)->name,
                        text_format(draft->arena, "the fit %s", fit));
        }
    }
}

/* Whether the mate is of one side of a slot and a tab that mate themselves. */
static bool is_side_of_slot(const Draft *draft, size_t position)
{
    const Mate *mate = &draft->mates.items[position];
    for (size_t i = position + 1; i < draft->mates.count && are_same_pair(mate, &draft->mates.items[i]);
         i++) {
        const Side *slot = draft->mates.items[i].sides;
        const Surface *host = surface_at(draft, slot[0]);
        const size_t own = mate->sides[mate->sides[0].instance != slot[0].instance].surface;
        if (host->type == FEATURE_SLOT && (host->sides[0] == own || host->sides[1] == own)) {
            return true;
        }
    }
    return false;
}

/* Fillets and the walls of pockets meet as arcs, and hold nothing as a pin does. */
static bool can_join(const Draft *draft, Side side)
{
    const Surface *surface = surface_at(draft, side);
    const Drawing *drawing = drawing_of(draft, side.instance);
    return (surface->wanted && surface->type == FEATURE_PLANE) ||
           (encloses(drawing, surface) && is_writable(draft->arena, drawing, surface));
}

void accept_mates(Draft *draft)
{
    for (size_t i = 0; i < draft->mates.count; i++) {
        Mate *mate = &draft->mates.items[i];
        Surface *host = surface_at(draft, mate->sides[0]);
        Surface *guest = surface_at(draft, mate->sides[1]);
        if (host->in_slot && guest->in_slot && is_side_of_slot(draft, i)) {
            mate->use = MATE_GLANCING;
        } else if (!can_join(draft, mate->sides[0]) || !can_join(draft, mate->sides[1])) {
            mate->use = MATE_GLANCING;
            add_finding(draft->arena, &draft->left_out, pair_title(draft, mate),
                        "a contact over no more than half a turn, or on a sliver, makes no joint");
        } else {
            host->wanted = guest->wanted = true;
            if (host->in_slot || guest->in_slot) {
                add_finding(draft->arena, &draft->doubts, pair_title(draft, mate),
                            "the joint is on one side of a slot or a tab, whose tolerances do not reach it");
            }
            if (has_size(host) && host->taper == 0) {
                give_fit(draft, mate);
            }
        }
    }
}

static SizeLimits limits_of(const Surface *surface)
{
    return surface->limits.text != NULL ? surface->limits
                                        : (SizeLimits){.low = surface->size, .high = surface->size};
}

/* Limits that overlap stay floating unless they are a standard fit, since a jam must not be hidden. */
static void choose_contact(Draft *draft, Mate *mate)
{
    const Surface *host = surface_at(draft, mate->sides[0]);
    const Surface *guest = surface_at(draft, mate->sides[1]);
    const SizeLimits hole = limits_of(host);
    const SizeLimits shaft = limits_of(guest);
    const bool general = (hole.text == NULL && drawing_of(draft, mate->sides[0].instance)->general != NULL) ||
                         (shaft.text == NULL && drawing_of(draft, mate->sides[1].instance)->general != NULL);
    const double rounding = CAD_COINCIDENCE / 20;
    if (!has_size(host) || host->taper != 0) {
        mate->rigid = true;
    } else if (is_cylinder(host) && shaft.low - hole.high > THREAD_DEPTH * guest->size) {
        mate->contact = "transition";
        mate->rigid = true;
        mate->remark = "taken for a thread: centred, and free to screw in";
        add_finding(draft->arena, &draft->doubts, pair_title(draft, mate),
                    "the shaft is drawn much larger than its hole, and is taken for a thread, with no play");
    } else if (shape_of(host) == SHAPE_CENTRE) {
        return;
    } else if (shaft.low >= hole.high - rounding && shaft.high > hole.low + rounding && !general) {
        mate->contact = "press";
        mate->rigid = true;
        mate->remark = "the sizes interfere";
    } else if (general && guest->size > host->size - CAD_COINCIDENCE) {
        mate->contact = "transition";
        mate->remark = "drawn with no clearance, and no fit is given";
        add_finding(draft->arena, &draft->doubts, pair_title(draft, mate),
                    "the sizes are drawn with no clearance and have no fit, so they are taken never to jam; "
                    "give one with --fit");
    } else if (shaft.high > hole.low + rounding) {
        mate->contact = hole.by_class && shaft.by_class ? "transition" : NULL;
        mate->remark = mate->contact != NULL
                           ? "a transition fit"
                           : "the limits overlap; if that is meant, add 'contact: transition'";
    }
}

static void find_loose(Draft *draft)
{
    const size_t count = draft->cad->instances.count;
    Arena *scratch = arena_new(draft->arena);
    size_t *sets = sets_new(scratch, count);
    size_t *sizes = NEW(scratch, size_t, count);
    for (size_t i = 0; i < draft->mates.count; i++) {
        const Mate *mate = &draft->mates.items[i];
        if (mate->use == MATE_JOINED) {
            join_sets(sets, mate->sides[0].instance, mate->sides[1].instance);
        }
    }
    for (size_t i = 0; i < count; i++) {
        draft->anchor = ++sizes[set_of(sets, i)] > sizes[draft->anchor] ? set_of(sets, i) : draft->anchor;
    }
    for (size_t i = 0; i < count; i++) {
        if (sizes[i] > 0 && i != draft->anchor) {
            PUSH(draft->arena, draft->loose, i);
            drawing_of(draft, i)->needs_origin = drawing_of(draft, draft->anchor)->needs_origin = true;
            add_finding(draft->arena, &draft->doubts, draft->instance_names[i],
                        sizes[i] == 1
                            ? "it touches nothing, so it is held exactly where it is drawn; give it a joint"
                            : "it and the parts joined to it touch none of the rest, so it is held exactly "
                              "where it is drawn; give it a joint");
        }
    }
    arena_free(scratch);
}

void choose_joints(Draft *draft)
{
    for (size_t i = 0; i < draft->mates.count; i++) {
        if (draft->mates.items[i].use == MATE_JOINED) {
            choose_contact(draft, &draft->mates.items[i]);
        }
    }
    order_mates(draft);
    for (size_t i = 0; i < draft->mates.count; i++) {
        if (draft->mates.items[i].use == MATE_REDUNDANT) {
            add_finding(draft->arena, &draft->left_out, pair_title(draft, &draft->mates.items[i]),
                        "a contact holds what others already hold, so its joint is only a comment");
        }
    }
    find_loose(draft);
}
