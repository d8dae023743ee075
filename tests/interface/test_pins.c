/* What is released is kept for good. pins/ lists the exported symbols and the JSON keys; `make pin-interface`
 * adds new ones to the lists, and never takes one out. */
#include <stdlib.h>

#include "support/markdown.h"
#include "support/program.h"
#include "support/testing.h"

/* The objects whose keys are the user's names. */
static const char *const NAMED[] = {"requirements", "assemblies", "contacts", "parameters", "costs",
                                    "parts",        "elements",   "features", "jams",       "sobol",
                                    "design_point", "variables",  "callouts", "any_pose",   "adjustments"};

static bool holds(Names names, const char *name)
{
    for (size_t i = 0; i < names.count; i++) {
        if (text_equal(names.items[i], name)) {
            return true;
        }
    }
    return false;
}

static Names pinned_in(Arena *arena, const char *file)
{
    return lines_of(arena, run_shell(arena, "grep -v '^#' tests/interface/pins/%s", file).output);
}

static const char *all_but(Arena *arena, Names names, Names others)
{
    Text text = {.arena = arena};
    for (size_t i = 0; i < names.count; i++) {
        if (!holds(others, names.items[i])) {
            text_add(&text, "%s\n", names.items[i]);
        }
    }
    return text_string(&text);
}

static void compare_with_pins(Arena *arena, const char *file, Names found)
{
    const Names pinned = pinned_in(arena, file);
    const char *lost = all_but(arena, pinned, found);
    const char *added = all_but(arena, found, pinned);
    if (lost[0] != '\0') {
        fail_msg("Clients rely on these, and they are gone:\n%s", lost);
    }
    if (getenv("PIN_INTERFACE") != NULL) {
        const char *path = text_format(arena, "tests/interface/pins/%s", file);
        const Run run =
            run_shell(arena, "LC_ALL=C sort -o %s %s %s", path, path, scratch_file(arena, file, added));
        assert_int_equal(run.status, 0);
    } else if (added[0] != '\0') {
        fail_msg("These are new. If their names will do for good, run 'make pin-interface':\n%s", added);
    }
}

TEST(the_shared_and_the_static_library_export_the_pinned_symbols)
{
    static const char LIST_SYMBOLS[] = "--defined-only -j";
    const char *folder = text_format(arena, "\"$(dirname %s)\"", program_path());
    const Run shared = run_shell(arena, "nm -D %s %s/libpolytol.so", LIST_SYMBOLS, folder);
    const Run archive = run_shell(arena, "nm -g %s %s/libpolytol.a", LIST_SYMBOLS, folder);
    assert_string_equal(archive.output, shared.output);
    const Names symbols = lines_of(arena, shared.output);
    for (size_t i = 0; i < symbols.count; i++) {
        assert_true(text_starts_with(symbols.items[i], "ptol_"));
    }
    compare_with_pins(arena, "symbols.txt", symbols);
}

static void collect_keys(Arena *arena, Names *keys, const char *path, bool named, json_t *value)
{
    for (size_t i = 0; i < json_array_size(value); i++) {
        collect_keys(arena, keys, text_format(arena, "%s[]", path), false, json_array_get(value, i));
    }
    for (void *at = json_object_iter(value); at != NULL; at = json_object_iter_next(value, at)) {
        const char *key = named ? "*" : json_object_iter_key(at);
        const char *longer = text_format(arena, "%s.%s", path, key);
        if (!named && !holds(*keys, longer)) {
            PUSH(arena, *keys, longer);
        }
        collect_keys(arena, keys, longer, holds((Names){(const char **)NAMED, COUNT(NAMED), 0}, key),
                     json_object_iter_value(at));
    }
}

TEST(the_commands_print_the_pinned_keys)
{
    const Names commands = pinned_in(arena, "commands.txt");
    Names keys = {0};
    for (size_t i = 0; i < commands.count; i++) {
        const char *line = commands.items[i];
        const Run run = run_polytol(arena, "%s --json", line);
        if (run.json == NULL) {
            fail_msg("%s\n%s", line, run.errors);
        }
        collect_keys(arena, &keys, text_format(arena, "%.*s ", (int)strcspn(line, " "), line), false,
                     run.json);
    }
    compare_with_pins(arena, "keys.txt", keys);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_shared_and_the_static_library_export_the_pinned_symbols),
        cmocka_unit_test(the_commands_print_the_pinned_keys),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
