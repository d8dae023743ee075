#include "report/simulation/modes.h"

/* For each event. FORM is asked for to see the modes, and the other methods for their rates. */
enum { MODES_SHOWN = 2, MODES_SHOWN_BY_FORM = 6, ITEMS_SHOWN = 4 };

static bool same_event(const ptol_mode *a, const ptol_mode *b)
{
    return a->requirement == NULL || b->requirement == NULL ? a->requirement == b->requirement
                                                            : text_equal(a->requirement, b->requirement);
}

static const char *show_contact(Arena *arena, const ptol_simulation *result, const ptol_contact *contact)
{
    if (result->summary->kind != PTOL_MODEL_MECHANISM) {
        return contact->joint;
    }
    return is_all_round(contact) ? text_format(arena, "%s all round", contact->joint)
                                 : text_format(arena, "%s at %s", contact->joint, show_place(arena, contact));
}

/* The variables that matter most. A mechanism's design point is a whole set of parts, and is left to the
 * JSON. */
static Names show_design_point(Arena *arena, const ptol_mode *mode)
{
    const ptol_parts *parts = mode->design_point;
    Names items = {0};
    for (size_t i = 0; i < mode->factor_count && i < ITEMS_SHOWN; i++) {
        for (size_t k = 0; k < parts->variable_count; k++) {
            if (text_equal(parts->variables[k]->name, mode->factors[i]->name)) {
                PUSH(arena, items,
                     text_format(arena, "%s = %s", parts->variables[k]->name,
                                 show_number(arena, parts->variables[k]->value)));
            }
        }
    }
    return items;
}

static void write_list(Text *text, const char *title, Names items)
{
    if (items.count > 0) {
        write_paragraph(text, "      ",
                        text_format(text->arena, "%s %s", title,
                                    text_join(text->arena, items.items, items.count, "and")));
    }
}

static void write_mode(Text *text, const ptol_simulation *result, const ptol_mode *mode)
{
    Arena *arena = text->arena;
    const char *what = mode->requirement == NULL
                           ? "Jam"
                           : text_format(arena, "%s too %s", mode->requirement, mode->upper ? "high" : "low");
    text_add(text, "  %s: index %.3f, %s ppm to first order\n", what, mode->index,
             show_ppm(arena, mode->probability));
    Names contacts = {0};
    for (size_t i = 0; i < mode->contact_count; i++) {
        PUSH(arena, contacts, show_contact(arena, result, mode->contacts[i]));
    }
    Names factors = {0};
    for (size_t i = 0; i < mode->factor_count && i < ITEMS_SHOWN; i++) {
        const ptol_factor *factor = mode->factors[i];
        PUSH(arena, factors,
             text_format(arena, "%s %s", show_tolerance(arena, factor->name, factor->tolerance),
                         show_percent(arena, factor->share)));
    }
    write_list(text, "touching", contacts);
    write_list(text, "due to", factors);
    write_list(text, "most likely at", show_design_point(arena, mode));
}

void write_modes(Text *text, const ptol_simulation *result)
{
    const size_t most = result->method == PTOL_METHOD_FORM ? MODES_SHOWN_BY_FORM : MODES_SHOWN;
    size_t hidden = 0;
    text_add(text, "%s", result->mode_count > 0 ? "\nLikeliest ways to fail\n" : "");
    for (size_t i = 0; i < result->mode_count; i++) {
        if (i >= most && same_event(result->modes[i], result->modes[i - most])) {
            hidden++;
        } else {
            write_mode(text, result, result->modes[i]);
        }
    }
    if (hidden > 0) {
        text_add(text, "  and %zu more; --json lists them, each with its design point\n", hidden);
    }
}

static void put_mode(Json entry, const ptol_mode *mode)
{
    put_text(entry, "event", mode->requirement == NULL ? "assembly" : "requirement");
    if (mode->requirement != NULL) {
        put_text(entry, "requirement", mode->requirement);
        put_text(entry, "limit", mode->upper ? "max" : "min");
    }
    put_number(entry, "index", mode->index);
    put_number(entry, "probability", mode->probability);
    put_contacts(entry, "contacts", mode->contacts, mode->contact_count);
    const Json factors = put_array(entry, "factors");
    for (size_t i = 0; i < mode->factor_count; i++) {
        const Json factor = put_object(factors, NULL);
        put_text(factor, "name", mode->factors[i]->name);
        put_text(factor, "tolerance", mode->factors[i]->tolerance);
        put_number(factor, "share", mode->factors[i]->share);
    }
    put_parts(entry, "design_point", mode->design_point);
}

void put_modes(Json report, const ptol_simulation *result)
{
    if (result->method != PTOL_METHOD_MONTE_CARLO) {
        const Json list = put_array(report, "modes");
        for (size_t i = 0; i < result->mode_count; i++) {
            put_mode(put_object(list, NULL), result->modes[i]);
        }
    }
}
