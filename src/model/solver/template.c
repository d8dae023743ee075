#include "model/solver/template.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { DIGITS = 12, LEAST_WIDTH = 8, MOST_WIDTH = 80 };

static Place advanced(Place place, const char *from, const char *to)
{
    for (; from < to; from++) {
        place.line += *from == '\n';
        place.column = *from == '\n' ? 1 : place.column + 1;
    }
    return place;
}

static Field field_parse(Arena *arena, Place place, char *text)
{
    char *colon = strchr(text, ':');
    if (colon == NULL) {
        return (Field){text, place, 0};
    }
    char *end = NULL;
    const long width = strtol(colon + 1, &end, 10);
    if (end[strspn(end, " ")] != '\0' || width < LEAST_WIDTH || width > MOST_WIDTH) {
        fail_at(arena, place, "the width after ':' in {{%.60s}} must be a whole number from %d to %d", text,
                LEAST_WIDTH, MOST_WIDTH);
    }
    *colon = '\0';
    return (Field){text, place, (int)width};
}

Template template_parse(Arena *arena, Place place, const char *text, Fields *fields)
{
    Template template = {.first_field = fields->count};
    for (const char *open = strstr(text, "{{"); open != NULL; open = strstr(text, "{{")) {
        open += strspn(open, "{") - 2;
        place = advanced(place, text, open);
        const char *close = open + strcspn(open, "}\n");
        if (!text_starts_with(close, "}}")) {
            fail_at(arena, place, "this {{ is not closed on its line; end the field with }}");
        }
        PUSH(arena, template.pieces, text_between(arena, text, open));
        PUSH(arena, *fields, field_parse(arena, place, text_between(arena, open + 2, close)));
        text = close + 2;
        place = advanced(place, open, text);
    }
    PUSH(arena, template.pieces, text);
    return template;
}

const char *field_text(Arena *arena, const Field *field, double value)
{
    if (!isfinite(value)) {
        return NULL;
    }
    if (field->width == 0) {
        return text_format(arena, "%.*g", DIGITS, value + 0.0);
    }
    for (int digits = DIGITS; digits > 0; digits--) {
        const char *text = text_format(arena, "%#*.*G", field->width, digits, value + 0.0);
        if (strlen(text) == (size_t)field->width) {
            return text;
        }
    }
    return NULL;
}

const char *template_fill(Arena *arena, const Template *template, const char *const *texts)
{
    Text text = {.arena = arena};
    for (size_t i = 0; i < template->pieces.count; i++) {
        text_add(&text, "%s%s", i > 0 ? texts[template->first_field + i - 1] : "", template->pieces.items[i]);
    }
    return text_string(&text);
}
