#include "model/solver/solver.h"

#include <string.h>

#include "base/file.h"

enum { MOST_ENTRIES = 1000, MOST_TEMPLATE_BYTES = 256 << 20, USUAL_TIME_LIMIT = 3600 };

static void read_command(Reader *reader, const Node *node, Solver *solver)
{
    Arena *arena = reader->arena;
    if (node->kind != NODE_LIST) {
        fail_at(arena, node->place,
                "a command is a list of words, as in [ccx, -i, job], because no shell splits it");
    }
    expect_list(reader, node, "a command", 1, MOST_ENTRIES);
    const Node *first = node->items.items[0];
    SolverCommand command = {.program = read_name(reader, first, "{}"), .place = first->place};
    if (strchr(command.program, '/') != NULL && command.program[0] != '/') {
        command.program = read_path(reader, first);
        command.beside_model = true;
    }
    for (size_t i = 1; i < node->items.count; i++) {
        const Node *word = node->items.items[i];
        if (word->kind != NODE_SCALAR) {
            fail_at(arena, word->place, "an argument is one word; put a field in quotes, as in \"{{x}}\"");
        }
        PUSH(arena, command.arguments, template_parse(arena, word->place, word->text, &solver->fields));
    }
    PUSH(arena, solver->commands, command);
}

static void read_commands(Reader *reader, const Node *node, Solver *solver)
{
    if (node->kind != NODE_LIST || node->items.count == 0 || node->items.items[0]->kind != NODE_LIST) {
        read_command(reader, node, solver);
        return;
    }
    for (size_t i = 0; i < node->items.count; i++) {
        read_command(reader, node->items.items[i], solver);
    }
}

static SolverFile read_file_name(const Reader *reader, const Node *node, const Solver *solver)
{
    const char *typed = read_name(reader, node, "");
    const char *slash = strrchr(typed, '/');
    const SolverFile file = {
        .name = slash != NULL ? slash + 1 : typed, .path = read_path(reader, node), .place = node->place};
    bool taken = text_equal(file.name, STANDARD_OUTPUT_FILE) || text_equal(file.name, STANDARD_ERROR_FILE);
    for (size_t i = 0; i < solver->files.count; i++) {
        taken = taken || text_equal(file.name, solver->files.items[i].name);
    }
    if (taken) {
        fail_at(reader->arena, node->place, "the folder of a run already has a file '%s'; rename this one",
                file.name);
    }
    return file;
}

static void read_files(Reader *reader, const Node *map, const char *key, Solver *solver)
{
    Arena *arena = reader->arena;
    const Node *list = node_find(map, key);
    if (list == NULL) {
        return;
    }
    expect_list(reader, list, text_format(arena, "'%s'", key), 0, MOST_ENTRIES);
    for (size_t i = 0; i < list->items.count; i++) {
        SolverFile file = read_file_name(reader, list->items.items[i], solver);
        if (text_equal(key, "templates")) {
            file.template =
                template_parse(arena, (Place){file.path, 1, 1},
                               file_read_text(arena, file.path, MOST_TEMPLATE_BYTES), &solver->fields);
        }
        PUSH(arena, solver->files, file);
    }
}

/* A file outside the run's folder could be that of another run. */
static const char *read_output_file(const Reader *reader, const Node *node)
{
    const char *file = read_name(reader, node, "");
    if (file[0] == '/' || text_starts_with(file, "../") || strstr(file, "/../") != NULL) {
        fail_at(reader->arena, node->place,
                "'%s' is outside the folder of the run; have the solver write where it is started", file);
    }
    return file;
}

static SolverOutput read_output(Reader *reader, const Node *key, const Node *node)
{
    const char *what = text_format(reader->arena, "the output '%s'", key->text);
    expect_map(reader, node, what, WORDS("file", "after", "column", "take"));
    const Node *file = node_find(node, "file");
    const Node *after = node_find(node, "after");
    const Node *column = node_find(node, "column");
    SolverOutput output = {.key = key,
                           .file = file != NULL ? read_output_file(reader, file) : STANDARD_OUTPUT_FILE,
                           .after = after != NULL ? read_text(reader, after) : ""};
    if (column != NULL || node_find(node, "take") != NULL) {
        output.column = read_count(reader, required(reader, node, "column", what), "'column'", MOST_ENTRIES);
        output.take = (Take)read_choice(reader, required(reader, node, "take", what), "'take'",
                                        WORDS("first", "last", "min", "max", "max_abs", "sum", "mean"));
    }
    return output;
}

/* A bare name is that of the number which follows it in what the solver prints. */
static void read_outputs(Reader *reader, const Node *node, Solver *solver)
{
    if (node->items.count == 0) {
        fail_at(reader->arena, node->place, "the solver has no outputs; list them, as in [stress, gap]");
    }
    for (size_t i = 0; i < node->items.count; i++) {
        const Node *item = node->items.items[i];
        const SolverOutput output =
            node->kind == NODE_MAP
                ? read_output(reader, node->keys.items[i], item)
                : (SolverOutput){.key = item, .file = STANDARD_OUTPUT_FILE, .after = read_text(reader, item)};
        PUSH(reader->arena, solver->outputs, output);
    }
}

const Solver *read_solver(Reader *reader, const Node *node)
{
    expect_map(reader, node, "'solver'", WORDS("command", "templates", "files", "outputs", "time_limit"));
    const Node *command = node_find(node, "command");
    const Node *time_limit = node_find(node, "time_limit");
    Solver *solver = NEW(reader->arena, Solver, 1);
    solver->place = node->place;
    solver->time_limit =
        time_limit != NULL ? read_positive(reader, time_limit, "'time_limit'") : USUAL_TIME_LIMIT;
    read_files(reader, node, "templates", solver);
    read_files(reader, node, "files", solver);
    read_outputs(reader, required(reader, node, "outputs", "'solver'"), solver);
    if (command != NULL) {
        read_commands(reader, command, solver);
    }
    if (command != NULL && solver->fields.count == 0) {
        fail_at(reader->arena, command->place,
                "no variable reaches the solver; write one as {{name}} in an argument, or in a file that "
                "'templates' lists");
    }
    return solver;
}
