#include "analysis/sampling/sparse/windows.h"

#include "analysis/sampling/sparse/neighbours.h"
#include "analysis/sampling/sparse/objectives.h"

enum { SAMPLES_SEEN = 4, HEADINGS_SEEN = 4, MOST_RINGS = 8 };
/* Of the objective's force: a contact that bears less has not mattered. */
static const double BEARING = 0.02;
/* A window is of use if it has this many times the contacts of the last, and the whole that many times its
 * own.
 */
static const double GROWTH = 2;

static Indices bearing_contacts(Arena *arena, Fitter *fitter, const Objective *objective, Mask seen)
{
    const SparseProgram *whole = objective->windows.items[0].program;
    const size_t wedges = wedge_count(objective);
    Indices bearing = {0};
    for (size_t i = 0; i < wedges; i += (wedges + HEADINGS_SEEN - 1) / HEADINGS_SEEN) {
        for (Mask left = wedge_multipliers(fitter, wedge_at(objective, i), seen); left != 0;) {
            const size_t lane = take_lane(&left);
            for (const SparseCone *cone = whole->cones; cone < whole->cones + whole->cone_count; cone++) {
                if (fitter->multipliers[cone->first_row].lanes[lane] > BEARING * objective->force) {
                    PUSH(arena, bearing, cone->source);
                }
            }
        }
    }
    return indices_sorted(bearing);
}

static void add_windows(Arena *arena, SparseLayout *layout, Fitter *fitter, Objective *objective, Mask seen)
{
    Arena *scratch = arena_new(arena);
    const Window whole = objective->windows.items[0];
    Neighbourhood near = {
        scratch, layout, &objective->piece, bearing_contacts(scratch, fitter, objective, seen), {0}};
    objective->windows.count = 0;
    double least = 1;
    for (size_t ring = 0; ring < MOST_RINGS; ring++) {
        neighbourhood_grow(&near);
        if (GROWTH * (double)near.contacts.count > (double)whole.program->cone_count) {
            break;
        }
        if ((double)near.contacts.count >= least) {
            add_window(arena, layout, objective, WINDOW_HELD, near.contacts, near.moving);
            add_window(arena, layout, objective, WINDOW_FREED, near.contacts,
                       neighbourhood_placements(&near));
            least = GROWTH * (double)near.contacts.count;
        }
    }
    PUSH(arena, objective->windows, whole);
    arena_free(scratch);
}

void layout_add_windows(Arena *arena, SparseLayout *layout, Fitter *fitter)
{
    Mask seen = 0;
    for (Mask left = fitter->placed; left != 0 && count_lanes(seen) < SAMPLES_SEEN;) {
        seen |= (Mask)1 << take_lane(&left);
    }
    for (size_t i = 0; i < 2 * layout->plan->system->outputs.count; i++) {
        const Objectives objectives = layout->objectives[i / 2][i % 2];
        for (size_t k = 0; k < objectives.count && !is_interrupted(arena->context); k++) {
            if (objectives.items[k].windows.count > 0) {
                add_windows(arena, layout, fitter, &objectives.items[k], seen);
            }
        }
    }
}
