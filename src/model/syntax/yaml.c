#include "model/syntax/yaml.h"

#include <ctype.h>
#include <string.h>
#include <yaml.h>

#include "base/encoding.h"
#include "base/text.h"
#include "model/limits.h"

enum { TEXT_PER_VALUE = 64 };

typedef struct {
    const char *name;
    const Node *node;
    size_t weight;
} Anchor;

typedef struct {
    Arena *arena;
    const char *file, *text;
    yaml_parser_t parser;
    yaml_event_t event;
    LIST(Anchor) anchors;
    size_t weight; /* the values so far, were aliases written out. A long text counts for several. */
} Parser;

static void release_parser(void *memory)
{
    Parser *parser = memory;
    yaml_event_delete(&parser->event);
    yaml_parser_delete(&parser->parser);
}

static Place place_of_mark(const Parser *parser, yaml_mark_t mark)
{
    return (Place){parser->file, mark.line + 1, mark.column + 1};
}

static Place place_of_offset(const Parser *parser, size_t offset)
{
    Place place = {parser->file, 1, 1};
    for (size_t i = 0; i < offset && parser->text[i] != '\0'; i++) {
        place.column = parser->text[i] == '\n' ? 1 : place.column + (utf8_length(parser->text + i) > 0);
        place.line += parser->text[i] == '\n';
    }
    return place;
}

static const char *likely_mend(const Parser *parser, size_t line_number)
{
    const char *line = parser->text;
    for (size_t i = 1; i < line_number && strchr(line, '\n') != NULL; i++) {
        line = strchr(line, '\n') + 1;
    }
    const char *problem = parser->parser.problem;
    if (line[strspn(line, " ")] == '\t') {
        return "indent with spaces, not tabs";
    }
    if (text_starts_with(line, "```")) {
        return "remove the lines of ``` that came with the text";
    }
    if (strstr(problem, "escape") != NULL || strstr(problem, "hexdecimal") != NULL) {
        return "write a path with '/', or put it in single quotes";
    }
    if (strstr(problem, "expected ','") != NULL) {
        return "look for a missing comma or bracket, and quote a name such as \"pin[2]\" inside brackets";
    }
    return "check the indentation, and that each key has a colon and a space after it";
}

static _Noreturn void fail_on_syntax(const Parser *parser)
{
    const yaml_parser_t *state = &parser->parser;
    if (state->error == YAML_MEMORY_ERROR || state->problem == NULL) {
        fail_without_memory(parser->arena);
    }
    if (state->error == YAML_READER_ERROR) {
        fail_at(parser->arena, place_of_offset(parser, state->problem_offset),
                "%s; save the file as plain text", state->problem);
    }
    const Place place = place_of_mark(parser, state->problem_mark);
    const char *during = state->context == NULL ? ""
                                                : text_format(parser->arena, " %s from line %zu",
                                                              state->context, state->context_mark.line + 1);
    fail_at(parser->arena, place, "not valid YAML: %s%s; %s", state->problem, during,
            likely_mend(parser, place.line));
}

static yaml_event_type_t advance(Parser *parser)
{
    yaml_event_delete(&parser->event);
    if (!yaml_parser_parse(&parser->parser, &parser->event)) {
        fail_on_syntax(parser);
    }
    return parser->event.type;
}

static void add_weight(Parser *parser, Place place, size_t weight)
{
    parser->weight += weight;
    if (parser->weight > MOST_NODES) {
        fail_at(parser->arena, place,
                "with its aliases written out, the model holds over %d values, the limit", MOST_NODES);
    }
}

static void merge(Parser *parser, Node *map, const Node *source)
{
    if (source->kind == NODE_SCALAR) {
        fail_at(parser->arena, source->place, "'<<' needs an alias of a map, as in '<<: *name'");
    }
    add_weight(parser, map->place, source->keys.count);
    for (size_t i = 0; i < source->items.count; i++) {
        if (source->kind == NODE_LIST) {
            merge(parser, map, source->items.items[i]);
        } else {
            PUSH(parser->arena, map->keys, source->keys.items[i]);
            PUSH(parser->arena, map->items, source->items.items[i]);
        }
    }
}

static const Node *read_node(Parser *parser, size_t depth);

static void read_map(Parser *parser, Node *map, size_t depth)
{
    LIST(const Node *) merged = {0};
    while (advance(parser) != YAML_MAPPING_END_EVENT) {
        const Node *key = read_node(parser, depth + 1);
        if (key->kind != NODE_SCALAR) {
            fail_at(parser->arena, key->place,
                    "a key must be a name; is a key or a colon missing before this?");
        }
        advance(parser);
        const Node *value = read_node(parser, depth + 1);
        if (text_equal(key->text, "<<")) {
            PUSH(parser->arena, merged, value);
        } else {
            PUSH(parser->arena, map->keys, key);
            PUSH(parser->arena, map->items, value);
        }
        /* In {t: 0,05}, YAML sees t: 0 and a key 05 without a value. */
        if (isdigit((unsigned char)key->text[0]) && value->kind == NODE_SCALAR && value->text[0] == '\0' &&
            map->items.count > 1 && nodes_touch(map->items.items[map->items.count - 2], key)) {
            fail_at(
                parser->arena, key->place,
                "inside braces a comma ends a value, so write decimals with a point, and put an expression "
                "that has commas in quotes");
        }
    }
    const size_t own_count = map->keys.count;
    for (size_t i = 0; i < merged.count; i++) {
        merge(parser, map, merged.items[i]);
    }
    node_close_map(parser->arena, map, own_count);
}

static const Node *follow_alias(Parser *parser, Place place)
{
    const char *name = (const char *)parser->event.data.alias.anchor;
    for (size_t i = parser->anchors.count; i-- > 0;) {
        if (text_equal(parser->anchors.items[i].name, name)) {
            add_weight(parser, place, parser->anchors.items[i].weight);
            return parser->anchors.items[i].node;
        }
    }
    fail_at(parser->arena, place, "the alias '*%s' has no complete '&%s' before it", name, name);
}

/* The node and its text share one allocation. */
static Node *new_node(Parser *parser, Place place)
{
    const bool scalar = parser->event.type == YAML_SCALAR_EVENT;
    const char *text = scalar ? (const char *)parser->event.data.scalar.value : "";
    const size_t length = strlen(text);
    if (scalar && length != parser->event.data.scalar.length) {
        fail_at(parser->arena, place, "text cannot hold a null character");
    }
    add_weight(parser, place, 1 + length / TEXT_PER_VALUE);
    Node *node = arena_allocate(parser->arena, 1, sizeof *node + length + 1, NULL);
    *node = (Node){.kind = NODE_SCALAR, .place = place, .text = memcpy(node + 1, text, length + 1)};
    return node;
}

static const Node *read_node(Parser *parser, size_t depth)
{
    const yaml_event_t *event = &parser->event;
    const Place place = place_of_mark(parser, event->start_mark);
    if (event->type == YAML_ALIAS_EVENT) {
        return follow_alias(parser, place);
    }
    if (depth > MOST_NESTING) {
        fail_at(parser->arena, place, "this is nested more than %d deep, the limit", MOST_NESTING);
    }
    /* libyaml starts the data of scalars, sequences and mappings alike with the anchor and the tag. */
    if (event->data.scalar.tag != NULL) {
        fail_at(parser->arena, place,
                "YAML tags have no meaning in a model; remove the word that starts with '!'");
    }
    const char *anchor = (const char *)event->data.scalar.anchor;
    anchor = anchor != NULL ? text_copy(parser->arena, anchor) : NULL;

    const size_t weight_before = parser->weight;
    Node *node = new_node(parser, place);
    if (event->type == YAML_SEQUENCE_START_EVENT) {
        node->kind = NODE_LIST;
        while (advance(parser) != YAML_SEQUENCE_END_EVENT) {
            const Node *item = read_node(parser, depth + 1);
            PUSH(parser->arena, node->items, item);
        }
    } else if (event->type == YAML_MAPPING_START_EVENT) {
        node->kind = NODE_MAP;
        read_map(parser, node, depth);
    }
    if (anchor != NULL) {
        if (parser->anchors.count == MOST_ANCHORS) {
            fail_at(parser->arena, place, "there are more than %d anchors, the limit", MOST_ANCHORS);
        }
        PUSH(parser->arena, parser->anchors, (Anchor){anchor, node, parser->weight - weight_before});
    }
    return node;
}

/* Text copied from a web page or a word processor has no-break spaces, which YAML takes for letters. Those
 * that follow a blank or a sign of YAML's can only be meant as spaces. */
static const char *with_plain_spaces(Arena *arena, const char *text)
{
    static const char NO_BREAK[] = "\u00A0";
    if (strstr(text, NO_BREAK) == NULL) {
        return text;
    }
    char *plain = NEW(arena, char, strlen(text) + 1);
    for (char *end = plain; *text != '\0'; text++) {
        const bool space =
            text_starts_with(text, NO_BREAK) && (end == plain || strchr(" \n:,-[{", end[-1]) != NULL ||
                                                 strchr(" \n:,]}#", text[strlen(NO_BREAK)]) != NULL);
        *end++ = (char)(space ? ' ' : *text);
        text += space ? strlen(NO_BREAK) - 1 : 0;
    }
    return plain;
}

const Node *yaml_read(Arena *arena, const char *file, const char *text)
{
    Arena *scratch = arena_new(arena);
    Parser *parser = NEW_RESOURCE(scratch, Parser, release_parser);
    text = with_plain_spaces(scratch, text);
    *parser = (Parser){.arena = arena, .file = file, .text = text};
    const char *directive = strstr(text, "\n%TAG "); /* libyaml would compare each with all before it */
    if (directive != NULL) {
        fail_at(arena, place_of_offset(parser, (size_t)(directive + 1 - text)),
                "YAML tags have no meaning in a model; remove this line");
    }
    if (!yaml_parser_initialize(&parser->parser)) {
        fail_without_memory(arena);
    }
    yaml_parser_set_input_string(&parser->parser, (const unsigned char *)text, strlen(text));

    advance(parser);
    if (advance(parser) == YAML_STREAM_END_EVENT) {
        fail_at(arena, (Place){file, 1, 1}, "the file is empty; a model starts with 'polytol: 1'");
    }
    advance(parser);
    const Node *root = read_node(parser, 0);
    advance(parser);
    if (advance(parser) != YAML_STREAM_END_EVENT) {
        fail_at(arena, place_of_mark(parser, parser->event.start_mark),
                "a second YAML document starts here; keep one model in a file");
    }
    arena_free(scratch);
    return root;
}
