#include "report/html/sections/sections.h"

enum { MOST_MODES_SHOWN = 3, MOST_FACTORS_SHOWN = 3 };

static const char *causes_of(Arena *arena, const ptol_mode *mode)
{
    Text text = {.arena = arena};
    for (size_t i = 0; i < mode->factor_count && i < MOST_FACTORS_SHOWN; i++) {
        const ptol_factor *factor = mode->factors[i];
        text_add(&text, "%s%s %.0f%%", i > 0 ? ", " : "",
                 show_tolerance(arena, factor->name, factor->tolerance), 100 * factor->share);
    }
    return text_string(&text);
}

static const char *joints_of(Arena *arena, const ptol_mode *mode)
{
    Names joints = {0};
    for (size_t i = 0; i < mode->contact_count; i++) {
        add_note(arena, &joints, "%s", mode->contacts[i]->joint);
    }
    return text_join(arena, joints.items, joints.count, "and");
}

void write_failure_modes(Page *page, const char *requirement)
{
    Arena *arena = page->arena;
    const ptol_simulation *simulation = page->review->simulation;
    size_t count = 0;
    for (size_t i = 0; i < simulation->mode_count; i++) {
        const ptol_mode *mode = simulation->modes[i];
        const bool own = mode->requirement == NULL
                             ? requirement == NULL
                             : requirement != NULL && text_equal(mode->requirement, requirement);
        if (own && ++count == 1) {
            page_heading(page, "Likeliest ways to fail");
            page_table(page, page->review->can_jam ? "nrrll" : "nrr-l",
                       CELLS("Way", "Sigmas away", "Rate, to first order", "Touching at", "Mostly due to"));
        }
        if (own && count <= MOST_MODES_SHOWN) {
            page_row(page, CELLS(requirement == NULL ? "Jam"
                                 : mode->upper       ? "High"
                                                     : "Low",
                                 text_format(arena, "%.2f", mode->index), show_rate(arena, mode->probability),
                                 joints_of(arena, mode), causes_of(arena, mode)));
        }
    }
    if (count > 0) {
        page_end_table(page);
        page_remark(
            page,
            text_format(
                arena, "%s found. Each rate is an approximation, and since ways overlap, they do not add up.",
                show_several(arena, count, "way")));
    }
}
