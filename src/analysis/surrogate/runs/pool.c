#include "analysis/surrogate/runs/pool.h"

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "analysis/surrogate/runs/process.h"
#include "base/encoding.h"
#include "base/parallel.h"

enum { LAST_WORDS = 160, SHELL_SIGNAL_BASE = 128 };

/* The pause between looks is a hundredth of the time since anything happened, within these seconds. */
static const double SHORTEST_PAUSE = 2e-4, LONGEST_PAUSE = 5e-2;

/* A run under way. Its folder goes with its arena, unless it is to be kept. */
typedef struct {
    Arena *arena;
    Evaluation *run;
    const char *name, *folder;
    bool keeps_folder;
    double started;
    size_t step;
    Arena *step_arena;
    Child *child;
} Attempt;

static void release_attempt(void *memory)
{
    const Attempt *attempt = memory;
    if (attempt->folder != NULL && !attempt->keeps_folder) {
        folder_remove(attempt->folder);
    }
}

void pool_require_consent(Arena *arena, const Pool *pool)
{
    const Solver *solver = pool->store.equations->solver;
    Names programs = {0};
    for (size_t i = 0; i < solver->commands.count && !pool->allowed; i++) {
        PUSH(arena, programs, text_format(arena, "'%s'", solver->commands.items[i].program));
    }
    if (!pool->allowed) {
        fail_at(
            arena, solver->commands.items[0].place,
            "this model runs %s, with all your rights; if you trust it and its files, pass --allow-solver",
            text_join(arena, programs.items, programs.count, "and"));
    }
}

static void start_step(const Solver *solver, Attempt *attempt)
{
    const SolverCommand *command = &solver->commands.items[attempt->step];
    Arena *arena = attempt->step_arena;
    const char **words = NEW(arena, const char *, command->arguments.count + 2);
    words[0] = command->program;
    if (command->beside_model && command->program[0] != '/') {
        const char *here = getcwd(NEW(arena, char, PATH_MAX), PATH_MAX);
        words[0] = here != NULL ? path_in(arena, here, command->program) : command->program;
    }
    for (size_t i = 0; i < command->arguments.count; i++) {
        words[1 + i] = template_fill(arena, &command->arguments.items[i], attempt->run->fields);
    }
    attempt->child = child_start(arena, words, attempt->folder, command->place);
}

static Attempt *start(Arena *parent, const Pool *pool, Evaluation *run)
{
    const Store *store = &pool->store;
    const Solver *solver = store->equations->solver;
    Arena *arena = arena_new(parent);
    const char *name = folder_make(arena, store->path, store_key(arena, store, run));
    const char *folder = path_in(arena, store->path, name);
    Attempt *attempt = NEW_RESOURCE(arena, Attempt, release_attempt);
    *attempt =
        (Attempt){.arena = arena, .run = run, .name = name, .folder = folder, .step_arena = arena_new(arena)};
    for (size_t i = 0; i < solver->files.count; i++) {
        const SolverFile *file = &solver->files.items[i];
        Arena *scratch = arena_new(arena);
        snapshot_write(scratch,
                       file->template.pieces.count > 0
                           ? snapshot_of_text(template_fill(scratch, &file->template, run->fields))
                           : store->files[i],
                       path_in(scratch, folder, file->name), false);
        arena_free(scratch);
    }
    attempt->started = clock_seconds();
    start_step(solver, attempt);
    return attempt;
}

/* Under a guard of its own, since what is wrong with these files is the failure of one run. */
static ptol_status read_outputs(ptol_context *context, const Solver *solver, const char *folder,
                                double *outputs)
{
    ENTER(context, arena);
    const char *text = NULL;
    for (size_t i = 0; i < solver->outputs.count; i++) {
        const SolverOutput *output = &solver->outputs.items[i];
        if (i == 0 || !text_equal(output->file, output[-1].file)) {
            const char *path = path_in(arena, folder, output->file);
            if (access(path, F_OK) != 0) {
                fail(arena, PTOL_BAD_INPUT, "the solver wrote no file '%s'", output->file);
            }
            text =
                snapshot_text(arena, snapshot_take(arena, path, (Place){.file = output->file}), output->file);
        }
        outputs[i] = output_find(arena, output, text);
    }
    return LEAVE();
}

/* The last line that was printed as an error, after a colon; or nothing. */
static const char *last_words(const Attempt *attempt)
{
    char tail[LAST_WORDS + 1] = "";
    FILE *stream = fopen(path_in(attempt->arena, attempt->folder, STANDARD_ERROR_FILE), "rbe");
    size_t length = 0;
    if (stream != NULL) {
        fseek(stream, -LAST_WORDS, SEEK_END); /* a shorter file is read from its start */
        length = fread(tail, 1, LAST_WORDS, stream);
        fclose(stream);
    }
    while (length > 0 && isspace((unsigned char)tail[length - 1])) {
        tail[--length] = '\0';
    }
    const char *line = strrchr(tail, '\n') != NULL ? strrchr(tail, '\n') + 1 : tail;
    return *line != '\0' ? text_format(attempt->arena, ": %s", line) : "";
}

/* As one line of UTF-8, whatever the solver wrote. */
static const char *printable(Arena *arena, const char *text)
{
    char *plain = text_copy(arena, decode_path(arena, text));
    for (char *at = plain; *at != '\0'; at++) {
        *at = (char)(iscntrl((unsigned char)*at) ? ' ' : *at);
    }
    return plain;
}

static const char *failure_of(const Solver *solver, const Attempt *attempt, Ending ending, double *outputs)
{
    Arena *arena = attempt->arena;
    const char *program = solver->commands.items[attempt->step].program;
    if (!ending.ended) {
        return text_format(arena, "'%s' was stopped at the time limit of %g s", program, solver->time_limit);
    }
    if (ending.signal != 0) {
        return text_format(arena, "'%s' was ended by signal %d (%s)%s", program, ending.signal,
                           strsignal(ending.signal), last_words(attempt));
    }
    if (ending.status != 0) {
        return text_format(arena, "'%s' exited with status %d%s", program, ending.status,
                           last_words(attempt));
    }
    const ptol_status status = read_outputs(arena->context, solver, attempt->folder, outputs);
    if (status == PTOL_NO_MEMORY) {
        fail_without_memory(arena);
    }
    return status != PTOL_OK ? text_copy(arena, ptol_context_error(arena->context)) : NULL;
}

/* A scheduler or a shutdown may reach the solver before it reaches this process. That says nothing of the
 * run.
 */
static bool was_told_to_stop(Ending ending)
{
    const int signal = ending.signal != 0 ? ending.signal : ending.status - SHELL_SIGNAL_BASE;
    return signal == SIGTERM || signal == SIGKILL || signal == SIGINT || signal == SIGHUP;
}

static void finish(Arena *arena, const Pool *pool, Attempt *attempt, Ending ending)
{
    const Solver *solver = pool->store.equations->solver;
    const Circumstances circumstances = {attempt->folder, clock_seconds() - attempt->started, !ending.ended};
    Evaluation *run = attempt->run;
    double *outputs = NEW(arena, double, solver->outputs.count);
    attempt->keeps_folder = true; /* should saving fail */
    const char *failure = failure_of(solver, attempt, ending, outputs);
    run->state = RUN_MADE;
    run->failure = failure != NULL ? printable(arena, failure) : NULL;
    run->outputs = failure != NULL ? NULL : outputs;
    run->folder = failure != NULL || pool->keeps_folders ? text_copy(arena, attempt->name) : NULL;
    if (!was_told_to_stop(ending)) {
        store_save(attempt->arena, &pool->store, run, circumstances);
    }
    attempt->keeps_folder = run->folder != NULL;
    arena_free(attempt->arena);
}

/* Returns whether the attempt is over, and freed. */
static bool advance(Arena *arena, const Pool *pool, Attempt *attempt)
{
    const Solver *solver = pool->store.equations->solver;
    const Ending ending = child_poll(arena, attempt->child);
    if (!ending.ended && clock_seconds() - attempt->started < solver->time_limit) {
        return false;
    }
    arena_clear(attempt->step_arena);
    if (ending.ended && ending.status == 0 && ending.signal == 0 &&
        attempt->step + 1 < solver->commands.count) {
        attempt->step++;
        start_step(solver, attempt);
        return false;
    }
    finish(arena, pool, attempt, ending);
    return true;
}

void pool_run(Arena *arena, const Pool *pool, Evaluation *const *runs, size_t count)
{
    Arena *scratch = arena_new(arena);
    Attempt **attempts = NEW(scratch, Attempt *, count);
    double last_event = clock_seconds();
    for (size_t next = 0, running = 0; next < count || running > 0;) {
        const bool interrupted = is_interrupted(arena->context);
        for (; next < count && running < pool->jobs && !interrupted; next++) {
            attempts[running++] = start(scratch, pool, runs[next]);
        }
        const double pause = fmin(fmax((clock_seconds() - last_event) / 100, SHORTEST_PAUSE), LONGEST_PAUSE);
        nanosleep(&(struct timespec){.tv_nsec = (long)(1e9 * pause)}, NULL);
        for (size_t i = running; i-- > 0;) {
            if (advance(arena, pool, attempts[i])) {
                attempts[i] = attempts[--running];
                last_event = clock_seconds();
            }
        }
        if (interrupted) {
            break;
        }
    }
    arena_free(scratch);
}
