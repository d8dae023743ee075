#include "base/json_text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

static void release_json(void *memory)
{
    json_decref(*(json_t **)memory);
}

static size_t string_length(const char *quote)
{
    const char *at = quote + 1;
    while (*at != '"' && *at != '\0') {
        at += at[0] == '\\' && at[1] != '\0' ? 2 : 1;
    }
    return (size_t)(at - quote) + (*at == '"');
}

/* The text with each number replaced by its position in `numbers`, so that jansson meets no real one. */
static const char *take_numbers_out(Arena *arena, const char *text, Names *numbers)
{
    Text rest = {.arena = arena};
    for (size_t length = 0; *text != '\0'; text += length) {
        if (strchr("-0123456789", *text) != NULL) {
            length = strspn(text, "+-.0123456789eE");
            text_add(&rest, "%zu", numbers->count);
            PUSH(arena, *numbers, text_between(arena, text, text + length));
        } else {
            length = *text == '"' ? string_length(text) : strcspn(text, "\"-0123456789");
            text_add(&rest, "%.*s", (int)length, text);
        }
    }
    return text_string(&rest);
}

/* A new reference, or NULL if a number is malformed. */
static json_t *put_numbers_back(json_t *value, Names numbers)
{
    if (json_is_integer(value)) {
        /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): each integer is a position in the list */
        const char *digits = numbers.items[json_integer_value(value)];
        char *end = NULL;
        const double real = strtod(digits, &end);
        const bool whole = strpbrk(digits, ".eE") == NULL && fabs(real) < 0x1p63;
        return *end != '\0' ? NULL : whole ? json_integer(strtoll(digits, NULL, 10)) : json_real(real);
    }
    bool sound = true;
    for (size_t i = 0; i < json_array_size(value) && sound; i++) {
        sound = json_array_set_new(value, i, put_numbers_back(json_array_get(value, i), numbers)) == 0;
    }
    for (void *at = json_object_iter(value); at != NULL && sound; at = json_object_iter_next(value, at)) {
        sound =
            json_object_iter_set_new(value, at, put_numbers_back(json_object_iter_value(at), numbers)) == 0;
    }
    return sound ? json_incref(value) : NULL;
}

const json_t *json_read(Arena *arena, const char *text)
{
    json_t **root = NEW_RESOURCE(arena, json_t *, release_json);
    Arena *scratch = arena_new(arena);
    Names numbers = {0};
    json_t *numbered = json_loads(take_numbers_out(scratch, text, &numbers), 0, NULL);
    *root = numbered != NULL ? put_numbers_back(numbered, numbers) : NULL;
    json_decref(numbered);
    arena_free(scratch);
    return *root;
}

/* A report may have millions of pieces, and these need no formatting. */
static void put(Text *text, const char *piece)
{
    text_add_bytes(text, piece, strlen(piece));
}

static void start_line(Text *text, int depth)
{
    put(text, "\n");
    for (int i = 0; i < depth; i++) {
        put(text, "  ");
    }
}

static void write_string(Text *text, const char *string)
{
    static const char SHORT_ESCAPES[] = "\"\\\b\f\n\r\t";
    put(text, "\"");
    for (const char *at = string; *at != '\0'; at++) {
        const char *plain = at;
        while ((unsigned char)*at >= ' ' && *at != '"' && *at != '\\') {
            at++;
        }
        text_add_bytes(text, plain, (size_t)(at - plain));
        if (*at == '\0') {
            break;
        }
        const char *escape = strchr(SHORT_ESCAPES, *at);
        if (escape != NULL) {
            text_add(text, "\\%c", "\"\\bfnrt"[escape - SHORT_ESCAPES]);
        } else {
            text_add(text, "\\u%04X", (unsigned)*at);
        }
    }
    put(text, "\"");
}

/* Always with a point or an exponent, so that it is read back as a real. */
static void write_real(Text *text, double number, int digits)
{
    char printed[32];
    snprintf(printed, sizeof printed, "%.*g", digits, number);
    const char *exponent = strchr(printed, 'e');
    if (exponent != NULL) {
        text_add(text, "%.*se%ld", (int)(exponent - printed), printed, strtol(exponent + 1, NULL, 10));
    } else {
        put(text, printed);
        put(text, strchr(printed, '.') != NULL ? "" : ".0");
    }
}

static void write_value(Text *text, json_t *value, int digits, int depth)
{
    if (json_is_object(value) || json_is_array(value)) {
        const bool keyed = json_is_object(value);
        const size_t count = keyed ? json_object_size(value) : json_array_size(value);
        void *member = json_object_iter(value);
        put(text, keyed ? "{" : "[");
        for (size_t i = 0; i < count; i++, member = json_object_iter_next(value, member)) {
            put(text, i > 0 ? "," : "");
            start_line(text, depth + 1);
            if (keyed) {
                write_string(text, json_object_iter_key(member));
                put(text, ": ");
            }
            write_value(text, keyed ? json_object_iter_value(member) : json_array_get(value, i), digits,
                        depth + 1);
        }
        if (count > 0) {
            start_line(text, depth);
        }
        put(text, keyed ? "}" : "]");
    } else if (json_is_string(value)) {
        write_string(text, json_string_value(value));
    } else if (json_is_real(value)) {
        write_real(text, json_real_value(value), digits);
    } else if (json_is_integer(value)) {
        text_add(text, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    } else {
        put(text, json_is_true(value) ? "true" : json_is_false(value) ? "false" : "null");
    }
}

const char *json_write(Arena *arena, json_t *value, int digits)
{
    Text text = {.arena = arena};
    write_value(&text, value, digits, 0);
    text_add(&text, "\n");
    return text_string(&text);
}
