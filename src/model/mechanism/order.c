/* The order in which joints act. */
#include <stdlib.h>
#include <string.h>

#include "model/mechanism/instances.h"
#include "model/mechanism/reading.h"

enum { MOST_STEPS = 100 };

typedef LIST(size_t) Members;

/* Whether `name` is the whole of `full`, but for the numbers of some patterns. */
static bool names_member(const char *name, const char *full)
{
    for (; *full != '\0'; full++) {
        if (*full == '[' && *name != '[') {
            full = strchrnul(full, ']') - (strchr(full, ']') == NULL);
        } else if (*full != *name++) {
            return false;
        }
    }
    return *name == '\0';
}

/* All the joints, in the order of their names. */
typedef LIST(const Joint *) Directory;

static int compare_names(const void *first, const void *second)
{
    return strcmp((*(const Joint *const *)first)->name, (*(const Joint *const *)second)->name);
}

static int compare_members(const void *first, const void *second)
{
    const size_t a = *(const size_t *)first;
    const size_t b = *(const size_t *)second;
    return (a > b) - (a < b);
}

static Directory directory_of(Arena *arena, const Mechanism *mechanism)
{
    Directory directory = {NEW(arena, const Joint *, mechanism->joints.count), 0, mechanism->joints.count};
    for (size_t i = 0; i < mechanism->joints.count; i++) {
        PUSH(arena, directory, &mechanism->joints.items[i]);
    }
    qsort(directory.items, directory.count, sizeof *directory.items, compare_names);
    return directory;
}

/* Compares the start of a joint's name with the first `length` bytes of `name`, followed by `next`. */
static int compare_start(const Joint *joint, const char *name, size_t length, char next)
{
    const int order = strncmp(joint->name, name, length);
    return order != 0 ? order : (unsigned char)joint->name[length] - (unsigned char)next;
}

/* A member either is the name, or first differs from it by a number that the name leaves out. */
static Members members_named(Arena *arena, const Mechanism *mechanism, Directory directory, const char *name)
{
    Members found = {0};
    const size_t whole = strlen(name);
    for (size_t place = 0; place <= whole + 1; place++) {
        const size_t length = place <= whole ? place : whole;
        const char next = place <= whole ? '[' : '\0';
        size_t at = 0;
        for (size_t end = directory.count; at < end;) {
            const size_t middle = (at + end) / 2;
            const bool before = compare_start(directory.items[middle], name, length, next) < 0;
            at = before ? middle + 1 : at;
            end = before ? end : middle;
        }
        for (; name[length] != '[' && at < directory.count &&
               compare_start(directory.items[at], name, length, next) == 0;
             at++) {
            if (names_member(name, directory.items[at]->name)) {
                PUSH(arena, found, (size_t)(directory.items[at] - mechanism->joints.items));
            }
        }
    }
    if (found.count > 1) {
        qsort(found.items, found.count, sizeof *found.items, compare_members);
    }
    return found;
}

/* A joint, or the members of a pattern of joints, in the present scope. */
static Members find_joints(const Reader *reader, const Mechanism *mechanism, Directory directory,
                           const Node *name)
{
    const char *full = scoped_name(reader, read_text(reader, name));
    const Members found = members_named(reader->arena, mechanism, directory, full);
    if (found.count == 0) {
        Names known = {0};
        for (size_t i = 0; i < mechanism->joints.count; i++) {
            const Joint *joint = &mechanism->joints.items[i];
            if (i == 0 || joint[-1].callout != joint->callout) {
                PUSH(reader->arena, known, joint->callout);
            }
        }
        fail_at(reader->arena, name->place, "unknown joint '%s'; %s", full,
                text_suggest(reader->arena, full, known.items, known.count));
    }
    return found;
}

static bool joins(const Mechanism *mechanism, const Joint *joint, size_t part)
{
    return mechanism->features.items[joint->features[0]].part == part ||
           mechanism->features.items[joint->features[1]].part == part;
}

static size_t parts_shared(const Mechanism *mechanism, const Joint *first, const Joint *second)
{
    return (size_t)joins(mechanism, first, mechanism->features.items[second->features[0]].part) +
           (size_t)joins(mechanism, first, mechanism->features.items[second->features[1]].part);
}

/* Of a pattern of joints, those count that are on the joint's own parts: a part that all share counts least.
 */
static void add_after(const Reader *reader, const Mechanism *mechanism, Joint *joint, const Node *name,
                      Members named)
{
    const Joint *joints = mechanism->joints.items;
    size_t most = 0;
    for (size_t i = 0; i < named.count; i++) {
        const size_t shared = parts_shared(mechanism, &joints[named.items[i]], joint);
        most = shared > most ? shared : most;
    }
    if (most == 0) {
        fail_at(reader->arena, name->place,
                "the joints '%s' and '%s' have no part in common, so one cannot come 'after' the other; to "
                "order whole parts, use 'steps'",
                joint->name, name->text);
    }
    for (size_t i = 0; i < named.count; i++) {
        if (&joints[named.items[i]] == joint) {
            fail_at(reader->arena, name->place, "the joint '%s' cannot come after itself", joint->name);
        }
        if (parts_shared(mechanism, &joints[named.items[i]], joint) == most) {
            PUSH(reader->arena, joint->after, named.items[i]);
        }
    }
}

static void read_after(Reader *reader, Mechanism *mechanism, Directory directory, const Node *key,
                       const Node *node)
{
    const Node *after = node_find(node, "after");
    if (after == NULL) {
        return;
    }
    expect_list(reader, after, "'after'", 1, SIZE_MAX);
    const Members own = find_joints(reader, mechanism, directory, key);
    for (size_t i = 0; i < after->items.count; i++) {
        const Members named = find_joints(reader, mechanism, directory, after->items.items[i]);
        for (size_t k = 0; k < own.count; k++) {
            add_after(reader, mechanism, &mechanism->joints.items[own.items[k]], after->items.items[i],
                      named);
        }
    }
}

void read_afters(Reader *reader, Mechanism *mechanism)
{
    const Directory directory = directory_of(reader->arena, mechanism);
    for (size_t i = 0; i < mechanism->assemblies.count; i++) {
        mechanism->scope = mechanism->assemblies.items[i];
        reader_enter(reader, &mechanism->scope->scope);
        const Node *joints = optional_section(reader, mechanism->scope->node, "joints");
        for (size_t k = 0; k < joints->keys.count; k++) {
            read_after(reader, mechanism, directory, joints->keys.items[k], joints->items.items[k]);
        }
    }
}

static void read_step(Reader *reader, Mechanism *mechanism, Directory directory, const Node *node,
                      size_t number)
{
    Arena *arena = reader->arena;
    expect_map(reader, node, "a step", WORDS("name", "joints", "fasten"));
    if (mechanism->steps.count == MOST_STEPS) {
        fail_at(arena, node->place, "the model has more than %d steps, the limit", MOST_STEPS);
    }
    const Node *name = node_find(node, "name");
    AssemblyStep step = {scoped_name(reader, name != NULL ? read_name(reader, name, "")
                                                          : text_format(arena, "step %zu", number)),
                         .place = node->place};
    const Node *joints = required(reader, node, "joints", "a step");
    expect_list(reader, joints, "the 'joints' of a step", 1, SIZE_MAX);
    for (size_t i = 0; i < joints->items.count; i++) {
        const Members named = find_joints(reader, mechanism, directory, joints->items.items[i]);
        for (size_t k = 0; k < named.count; k++) {
            PUSH(arena, step.joints, named.items[k]);
        }
    }
    const Node *fasten = node_find(node, "fasten");
    if (fasten != NULL) {
        expect_list(reader, fasten, "'fasten'", 1, SIZE_MAX);
        for (size_t i = 0; i < fasten->items.count; i++) {
            const Node *part = fasten->items.items[i];
            const Selection named = select_parts(arena, mechanism, part->place, read_text(reader, part));
            for (size_t k = 0; k < named.members.count; k++) {
                PUSH(arena, step.fastened, named.members.items[k]);
            }
        }
        if (step.fastened.count < 2) {
            fail_at(arena, fasten->place,
                    "'fasten' lists all the parts that become one body, so it needs two");
        }
    }
    PUSH(arena, mechanism->steps, step);
}

void read_steps(Reader *reader, Mechanism *mechanism, const Node *document)
{
    const Directory directory = directory_of(reader->arena, mechanism);
    for (size_t i = 0; i < mechanism->assemblies.count; i++) {
        const Instance *assembly = mechanism->scope = mechanism->assemblies.items[i];
        const Node *steps = node_find(assembly->node, "steps");
        reader_enter(reader, &assembly->scope);
        if (steps != NULL) {
            expect_list(reader, steps, "'steps'", 0, SIZE_MAX);
            for (size_t k = 0; k < steps->items.count; k++) {
                read_step(reader, mechanism, directory, steps->items.items[k], k + 1);
            }
        }
    }
    const Node *play = node_find(document, "play");
    mechanism->random_play = play != NULL && read_choice(reader, play, "play", WORDS("worst", "random")) == 1;
}
