#include "model/syntax/reader.h"

#include <ctype.h>
#include <string.h>

#include "base/file.h"
#include "base/tolerances.h"

enum { MOST_TYPED_DECIMALS = 8 };
/* A number this near a whole one, once its decimal point is shifted, was typed with no more decimals. */
static const double NEARLY_WHOLE = 1e-6;

void expect_map(const Reader *reader, const Node *node, const char *what, const char *const *keys)
{
    if (node->kind != NODE_MAP) {
        fail_at(reader->arena, node->place, "%s must be a map of 'key: value' entries%s", what,
                keys == NULL ? ""
                             : text_format(reader->arena, ", from %s",
                                           text_join(reader->arena, keys, word_count(keys), "and")));
    }
    for (size_t i = 0; keys != NULL && i < node->keys.count; i++) {
        const Node *key = node->keys.items[i];
        if (word_is_among(key->text, keys)) {
            continue;
        }
        const char *mend = text_suggest(reader->arena, key->text, keys, word_count(keys));
        if (isdigit((unsigned char)key->text[0])) {
            mend = "inside braces a comma ends a value, so write decimals with a point";
        } else if (strchr(key->text, ':') != NULL) {
            mend = "put a space after the colon";
        }
        fail_at(reader->arena, key->place, "unknown key '%s' in %s; %s", key->text, what, mend);
    }
}

static bool ends_in_whole_number(const char *text)
{
    const char *end = text + strlen(text);
    const char *start = end;
    while (start > text && isdigit((unsigned char)start[-1])) {
        start--;
    }
    return start < end && (start == text || (!isalpha((unsigned char)start[-1]) && !strchr("._", start[-1])));
}

/* Nobody writes the numbers -0 or 05, but the halves of -0,5 and 1,05 look so. */
static bool has_spare_zero(const char *before, const char *after)
{
    return (text_equal(before, "-0") && after[0] != '0') ||
           (after[0] == '0' && isdigit((unsigned char)after[1]));
}

/* Finds [0,5, 1]: digits hard on both sides of one comma, in a list that has a space after another. */
static void refuse_decimal_comma(const Reader *reader, const Node *list)
{
    const Node *split = NULL;
    bool telling = false;
    for (size_t i = 1; i < list->items.count; i++) {
        const Node *before = list->items.items[i - 1];
        const Node *after = list->items.items[i];
        const bool tight = nodes_touch(before, after);
        const bool whole = before->kind == NODE_SCALAR && ends_in_whole_number(before->text);
        const bool digits = isdigit((unsigned char)after->text[0]) && strchr(after->text, '.') == NULL;
        telling = telling || !tight || (whole && has_spare_zero(before->text, after->text));
        split = tight && whole && digits ? before : split;
    }
    if (split != NULL && telling) {
        fail_at(
            reader->arena, split->place,
            "this looks like a decimal comma, but in a list a comma parts two numbers; write decimals with "
            "a point, and put a space after each comma");
    }
}

void expect_list(const Reader *reader, const Node *node, const char *what, size_t fewest, size_t most)
{
    if (node->kind != NODE_LIST) {
        fail_at(reader->arena, node->place, "%s must be a list in brackets, as in [a, b]", what);
    }
    refuse_decimal_comma(reader, node);
    const size_t count = node->items.count;
    if (count < fewest || count > most) {
        const char *bound = fewest == most ? "" : count < fewest ? "at least " : "at most ";
        fail_at(reader->arena, node->place, "%s must have %s%zu entries, not %zu", what, bound,
                count < fewest ? fewest : most, count);
    }
}

const Node *required(const Reader *reader, const Node *map, const char *key, const char *what)
{
    const Node *node = node_find(map, key);
    if (node == NULL) {
        fail_at(reader->arena, map->place, "%s has no '%s'; add it", what, key);
    }
    return node;
}

const Node *optional_section(const Reader *reader, const Node *document, const char *key)
{
    static const Node EMPTY = {.kind = NODE_MAP, .text = ""};
    const Node *section = node_find(document, key);
    if (section == NULL || (section->kind == NODE_SCALAR && section->text[0] == '\0')) {
        return &EMPTY;
    }
    expect_map(reader, section, text_format(reader->arena, "'%s'", key), NULL);
    return section;
}

const char *read_text(const Reader *reader, const Node *node)
{
    if (node->kind != NODE_SCALAR) {
        fail_at(reader->arena, node->place, "expected a single value here, not a %s",
                node->kind == NODE_LIST ? "list" : "map");
    }
    if (node->text[0] == '\0') {
        fail_at(reader->arena, node->place, "the value is missing; give one, or remove the key");
    }
    return node->text;
}

const char *read_path(const Reader *reader, const Node *name)
{
    return path_beside(reader->arena, name->place.file, read_text(reader, name));
}

const char *read_name(const Reader *reader, const Node *node, const char *forbidden)
{
    const char *name = read_text(reader, node);
    for (const char *at = name; *at != '\0'; at++) {
        if (iscntrl((unsigned char)*at)) {
            fail_at(reader->arena, node->place, "a name must be one line, without control characters");
        }
        if (strchr(forbidden, *at) != NULL) {
            fail_at(reader->arena, node->place, "the name '%s' cannot hold '%c'; use '_' instead", name, *at);
        }
    }
    return name;
}

size_t read_choice(const Reader *reader, const Node *node, const char *what, const char *const *choices)
{
    const char *word = read_text(reader, node);
    const size_t position = word_position(word, choices);
    if (choices[position] == NULL) {
        fail_at(reader->arena, node->place, "unknown %s '%s'; %s", what, word,
                text_suggest(reader->arena, word, choices, position));
    }
    return position;
}

double read_number(Reader *reader, const Node *node)
{
    return evaluate(reader, node->place, read_text(reader, node));
}

double read_not_negative(Reader *reader, const Node *node, const char *what)
{
    const double number = read_number(reader, node);
    if (number < 0) {
        fail_at(reader->arena, node->place, "%s cannot be negative, but is %g", what, number);
    }
    return number;
}

double read_positive(Reader *reader, const Node *node, const char *what)
{
    const double number = read_number(reader, node);
    if (number <= 0) {
        fail_at(reader->arena, node->place, "%s must be above zero, but is %g", what, number);
    }
    return number;
}

size_t read_count(Reader *reader, const Node *node, const char *what, size_t most)
{
    const double number = read_number(reader, node);
    if (number < 1 || number > (double)most || number != floor(number)) {
        fail_at(reader->arena, node->place, "%s must be a whole number from 1 to %zu, but is %g", what, most,
                number);
    }
    return (size_t)number;
}

double read_optional(Reader *reader, const Node *map, const char *key, double fallback)
{
    const Node *node = node_find(map, key);
    return node != NULL ? read_number(reader, node) : fallback;
}

Vector read_vector(Reader *reader, const Node *node)
{
    expect_list(reader, node, "a point or direction [x, y, z]", 3, 3);
    const double x = read_number(reader, node->items.items[0]);
    const double y = read_number(reader, node->items.items[1]);
    return (Vector){x, y, read_number(reader, node->items.items[2])};
}

/* Whole numbers are exact. Otherwise each component may be off by half of the last decimal typed. */
static double typed_doubt(Vector typed)
{
    for (int decimals = 0; decimals <= MOST_TYPED_DECIMALS; decimals++) {
        const Vector shifted = vector_scale(pow(10, decimals), typed);
        const Vector rounded = {round(shifted.x), round(shifted.y), round(shifted.z)};
        if (vector_distance(shifted, rounded) < NEARLY_WHOLE && vector_length(rounded) > 0) {
            return decimals == 0 ? 0 : fmin(1 / vector_length(rounded), ALIGNMENT_ANGLE / 2);
        }
    }
    return GEOMETRY_NOISE;
}

Direction read_direction(Reader *reader, const Node *node)
{
    const Vector typed = read_vector(reader, node);
    if (vector_length(typed) < GEOMETRY_NOISE) {
        fail_at(reader->arena, node->place, "a direction cannot be zero; give one such as [0, 0, 1]");
    }
    const bool on_an_axis = (typed.x != 0) + (typed.y != 0) + (typed.z != 0) == 1;
    return (Direction){vector_normalise(typed), on_an_axis ? 0 : typed_doubt(typed)};
}
