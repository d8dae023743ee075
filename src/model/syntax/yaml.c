#include "model/syntax/yaml.h"

#include <stdlib.h>
#include <string.h>
#include <yaml.h>

#include "base/text.h"
#include "model/limits.h"

typedef struct {
    const char *name;
    const Node *node;
} Anchor;

typedef struct {
    Arena *arena;
    const char *file, *text;
    yaml_parser_t parser;
    yaml_event_t event;
    LIST(Anchor) anchors;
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
        place.column = parser->text[i] == '\n' ? 1 : place.column + 1;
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

const Node *node_find(const Node *map, const char *key)
{
    for (size_t i = 0; i < map->keys.count; i++) {
        if (text_equal(map->keys.items[i]->text, key)) {
            return map->items.items[i];
        }
    }
    return NULL;
}

static int compare_keys(const void *first, const void *second)
{
    const Node *a = *(const Node *const *)first;
    const Node *b = *(const Node *const *)second;
    const int order = strcmp(a->text, b->text);
    return order != 0 ? order : (a->place.line > b->place.line) - (a->place.line < b->place.line);
}

static void refuse_repeated_keys(Arena *arena, const Node *map)
{
    const Node **keys = COPY(arena, const Node *, map->keys.items, map->keys.count);
    qsort(keys, map->keys.count, sizeof *keys, compare_keys);
    for (size_t i = 1; i < map->keys.count; i++) {
        if (text_equal(keys[i - 1]->text, keys[i]->text)) {
            fail_at(arena, keys[i]->place,
                    "the key '%s' is repeated (first on line %zu); rename or remove one", keys[i]->text,
                    keys[i - 1]->place.line);
        }
    }
}

static void merge(Arena *arena, Node *map, const Node *source)
{
    if (source->kind == NODE_SCALAR) {
        fail_at(arena, source->place, "'<<' needs an alias of a map, as in '<<: *name'");
    }
    for (size_t i = 0; i < source->items.count; i++) {
        if (source->kind == NODE_LIST) {
            merge(arena, map, source->items.items[i]);
        } else if (node_find(map, source->keys.items[i]->text) == NULL) {
            PUSH(arena, map->keys, source->keys.items[i]);
            PUSH(arena, map->items, source->items.items[i]);
        }
    }
}

static const Node *read_node(Parser *parser, size_t depth);

static const Node *read_child(Parser *parser, Node *parent, size_t depth)
{
    const Node *child = read_node(parser, depth + 1);
    parent->weight += child->weight + 1;
    if (parent->weight > MOST_NODES) {
        fail_at(parser->arena, parent->place,
                "with its aliases written out, this holds over %d values, the limit", MOST_NODES);
    }
    return child;
}

static void read_map(Parser *parser, Node *map, size_t depth)
{
    LIST(const Node *) merged = {0};
    while (advance(parser) != YAML_MAPPING_END_EVENT) {
        const Node *key = read_child(parser, map, depth);
        if (key->kind != NODE_SCALAR) {
            fail_at(parser->arena, key->place,
                    "a key must be a name; is a key or a colon missing before this?");
        }
        advance(parser);
        const Node *value = read_child(parser, map, depth);
        if (text_equal(key->text, "<<")) {
            PUSH(parser->arena, merged, value);
        } else {
            PUSH(parser->arena, map->keys, key);
            PUSH(parser->arena, map->items, value);
        }
    }
    refuse_repeated_keys(parser->arena, map);
    for (size_t i = 0; i < merged.count; i++) {
        merge(parser->arena, map, merged.items[i]);
    }
}

static const Node *follow_alias(const Parser *parser, Place place)
{
    const char *name = (const char *)parser->event.data.alias.anchor;
    for (size_t i = parser->anchors.count; i-- > 0;) {
        if (text_equal(parser->anchors.items[i].name, name)) {
            return parser->anchors.items[i].node;
        }
    }
    fail_at(parser->arena, place, "the alias '*%s' has no complete '&%s' before it", name, name);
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

    Node *node = NEW(parser->arena, Node, 1);
    *node = (Node){.kind = NODE_SCALAR, .place = place, .text = ""};
    if (event->type == YAML_SCALAR_EVENT) {
        node->text = text_copy(parser->arena, (const char *)event->data.scalar.value);
        if (strlen(node->text) != event->data.scalar.length) {
            fail_at(parser->arena, place, "text cannot hold a null character");
        }
    } else if (event->type == YAML_SEQUENCE_START_EVENT) {
        node->kind = NODE_LIST;
        while (advance(parser) != YAML_SEQUENCE_END_EVENT) {
            const Node *item = read_child(parser, node, depth);
            PUSH(parser->arena, node->items, item);
        }
    } else {
        node->kind = NODE_MAP;
        read_map(parser, node, depth);
    }
    if (anchor != NULL) {
        if (parser->anchors.count == MOST_ANCHORS) {
            fail_at(parser->arena, place, "there are more than %d anchors, the limit", MOST_ANCHORS);
        }
        PUSH(parser->arena, parser->anchors, (Anchor){anchor, node});
    }
    return node;
}

const Node *yaml_read(Arena *arena, const char *file, const char *text)
{
    Arena *scratch = arena_new(arena);
    Parser *parser = NEW_RESOURCE(scratch, Parser, release_parser);
    *parser = (Parser){.arena = arena, .file = file, .text = text};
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
