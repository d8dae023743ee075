#include "analysis/surrogate/runs/store.h"

#include <dirent.h>
#include <errno.h>
#include <float.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/json_text.h"

enum { FORMAT = 1 };

static Digest digest_template(Digest digest, const Template *template)
{
    for (size_t i = 0; i < template->pieces.count; i++) {
        digest = digest_text(digest_text(digest, "piece"), template->pieces.items[i]);
    }
    return digest;
}

static Digest digest_snapshot(Arena *arena, Digest digest, Snapshot snapshot)
{
    return digest_bytes(digest_text(digest, text_format(arena, "%zu bytes", snapshot.size)), snapshot.bytes,
                        snapshot.size);
}

/* A program that lies beside the model counts by its contents, so that the two can be moved. */
static Digest digest_command(Arena *arena, Digest digest, const SolverCommand *command)
{
    digest = digest_text(digest, "command");
    digest = command->beside_model
                 ? digest_snapshot(arena, digest, snapshot_take(arena, command->program, command->place))
                 : digest_text(digest, command->program);
    for (size_t i = 0; i < command->arguments.count; i++) {
        digest = digest_template(digest_text(digest, "argument"), &command->arguments.items[i]);
    }
    return digest;
}

/* Of the programs beside the model, which are run where they lie and so could be edited under a study. */
static Digest programs_stamp(Arena *arena, const Solver *solver)
{
    Digest stamp = EMPTY_DIGEST;
    for (size_t i = 0; i < solver->commands.count; i++) {
        struct stat status;
        if (solver->commands.items[i].beside_model && stat(solver->commands.items[i].program, &status) == 0) {
            stamp = digest_text(stamp, text_format(arena, "%jd %jd %ld", (intmax_t)status.st_size,
                                                   (intmax_t)status.st_mtim.tv_sec, status.st_mtim.tv_nsec));
        }
    }
    return stamp;
}

Store store_open(Arena *arena, const Equations *equations, const char *path)
{
    const Solver *solver = equations->solver;
    Snapshot *files = NEW(arena, Snapshot, solver->files.count);
    Arena *scratch = arena_new(arena);
    const Digest stamp = programs_stamp(scratch, solver);
    Digest digest = EMPTY_DIGEST;
    for (size_t i = 0; i < solver->files.count; i++) {
        const SolverFile *file = &solver->files.items[i];
        if (file->template.pieces.count == 0) {
            files[i] = snapshot_take(arena, file->path, file->place);
        }
        digest = digest_text(digest_text(digest, "file"), file->name);
        digest = digest_snapshot(scratch, digest_template(digest, &file->template), files[i]);
    }
    for (size_t i = 0; i < solver->commands.count; i++) {
        digest = digest_command(scratch, digest, &solver->commands.items[i]);
    }
    for (size_t i = 0; i < solver->outputs.count; i++) {
        const SolverOutput *output = &solver->outputs.items[i];
        digest = digest_text(digest, text_format(scratch, "output %s %zu %d %s", output->key->text,
                                                 output->column, (int)output->take, output->file));
        digest = digest_text(digest, output->after);
    }
    arena_free(scratch);
    return (Store){equations, path, files, digest, stamp};
}

const char *store_key(Arena *arena, const Store *store, const Evaluation *run)
{
    Digest digest = store->digest;
    for (size_t i = 0; i < store->equations->fields.count; i++) {
        digest = digest_text(digest, run->fields[i]);
    }
    return text_format(arena, "%016" PRIx64 "%016" PRIx64, digest.high, digest.low);
}

static void release_json(void *json)
{
    json_decref(*(json_t **)json);
}

static const double *outputs_in(Arena *arena, const Solver *solver, const json_t *saved)
{
    double *outputs = NEW(arena, double, solver->outputs.count);
    for (size_t i = 0; i < solver->outputs.count; i++) {
        const json_t *number = json_object_get(saved, solver->outputs.items[i].key->text);
        if (!json_is_number(number)) {
            return NULL;
        }
        outputs[i] = json_number_value(number);
    }
    return outputs;
}

static const char *text_in(Arena *arena, const json_t *record, const char *key)
{
    const char *text = json_string_value(json_object_get(record, key));
    return text != NULL ? text_copy(arena, text) : NULL;
}

static const json_t *record_at(Arena *arena, const char *path)
{
    struct stat status;
    const bool readable = stat(path, &status) == 0 && S_ISREG(status.st_mode) && access(path, R_OK) == 0;
    return readable ? json_read(arena, file_read_bytes(arena, path, SIZE_MAX, &(size_t){0})) : NULL;
}

void store_load(Arena *arena, const Store *store, Evaluation *run)
{
    const Solver *solver = store->equations->solver;
    Arena *scratch = arena_new(arena);
    const char *key = store_key(scratch, store, run);
    const char *path = text_format(scratch, "%s/%s.json", store->path, key);
    const json_t *record = record_at(scratch, path);
    const json_int_t format = json_integer_value(json_object_get(record, "polytol_run"));
    if (format > FORMAT) {
        fail_at(arena, (Place){.file = path},
                "this polytol reads runs of format %d, not %lld; is there a newer one?", FORMAT, format);
    }
    const char *own_key = text_in(scratch, record, "key");
    const json_t *timed_out = json_object_get(record, "timed_out_after");
    if (format == FORMAT && own_key != NULL && text_equal(own_key, key) &&
        (timed_out == NULL || json_number_value(timed_out) >= solver->time_limit)) {
        run->failure = text_in(arena, record, "failure");
        run->outputs =
            run->failure == NULL ? outputs_in(arena, solver, json_object_get(record, "outputs")) : NULL;
        run->state = run->failure != NULL || run->outputs != NULL ? RUN_REUSED : RUN_WAITING;
        run->folder = text_in(arena, record, "folder");
    }
    if (run->folder != NULL && access(path_in(scratch, store->path, run->folder), F_OK) != 0) {
        run->folder = NULL;
    }
    arena_free(scratch);
}

static void release_folder(void *folder)
{
    if (*(DIR **)folder != NULL) {
        closedir(*(DIR **)folder);
    }
}

Evaluations store_list_other_versions(Arena *arena, const Store *store)
{
    const Equations *equations = store->equations;
    DIR **folder = NEW_RESOURCE(arena, DIR *, release_folder);
    *folder = opendir(store->path);
    Evaluations runs = {0};
    for (const struct dirent *entry; *folder != NULL && (entry = readdir(*folder)) != NULL;) {
        Arena *scratch = arena_new(arena);
        const json_t *record = path_has_ending(entry->d_name, ".json")
                                   ? record_at(scratch, path_in(scratch, store->path, entry->d_name))
                                   : NULL;
        const json_t *saved = json_object_get(record, "variables");
        const char *version = text_in(scratch, record, "version");
        if (saved != NULL && (version == NULL || !text_equal(version, PTOL_VERSION))) {
            double *variables = NEW(arena, double, equations->variables.count);
            for (size_t i = 0; i < equations->variables.count; i++) {
                variables[i] = json_number_value(json_object_get(saved, equations->variables.items[i].name));
            }
            PUSH(arena, runs, (Evaluation){.variables = variables});
        }
        arena_free(scratch);
    }
    return runs;
}

static json_t *put(const Arena *arena, json_t *object, const char *key, json_t *value)
{
    if (json_object_set_new(object, key, value) != 0) {
        fail_without_memory(arena);
    }
    return value;
}

static const char *record_text(Arena *arena, const Store *store, const Evaluation *run,
                               Circumstances circumstances)
{
    const Equations *equations = store->equations;
    json_t **holder = NEW_RESOURCE(arena, json_t *, release_json);
    json_t *record = *holder = json_object();
    put(arena, record, "polytol_run", json_integer(FORMAT));
    put(arena, record, "version", json_string(PTOL_VERSION));
    put(arena, record, "key", json_string(store_key(arena, store, run)));
    json_t *variables = put(arena, record, "variables", json_object());
    for (size_t i = 0; i < equations->variables.count; i++) {
        put(arena, variables, equations->variables.items[i].name, json_real(run->variables[i]));
    }
    json_t *outputs = run->outputs != NULL ? put(arena, record, "outputs", json_object()) : NULL;
    for (size_t i = 0; outputs != NULL && i < equations->solver->outputs.count; i++) {
        put(arena, outputs, equations->solver->outputs.items[i].key->text, json_real(run->outputs[i]));
    }
    if (run->failure != NULL) {
        put(arena, record, "failure", json_string(run->failure));
    }
    if (circumstances.timed_out) {
        put(arena, record, "timed_out_after", json_real(equations->solver->time_limit));
    }
    if (run->folder != NULL) {
        put(arena, record, "folder", json_string(run->folder));
    }
    put(arena, record, "seconds", json_real(circumstances.seconds));
    return json_write(arena, record, DBL_DECIMAL_DIG);
}

void store_save(Arena *arena, const Store *store, const Evaluation *run, Circumstances circumstances)
{
    const Solver *solver = store->equations->solver;
    if (!digest_equal(programs_stamp(arena, solver), store->stamp)) {
        fail_at(arena, solver->place, "a program of the solver has changed during the study; start it again");
    }
    const char *name = text_format(arena, "%s.json", store_key(arena, store, run));
    const char *draft = path_in(arena, circumstances.folder, name);
    const char *path = path_in(arena, store->path, name);
    snapshot_write(arena, snapshot_of_text(record_text(arena, store, run, circumstances)), draft,
                   ON_THE_DISK);
    if (rename(draft, path) != 0) {
        fail(arena, PTOL_IO_ERROR, "%s: cannot save the run: %s", path, strerror(errno));
    }
}
