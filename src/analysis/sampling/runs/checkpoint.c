#include "analysis/sampling/runs/checkpoint.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "base/digest.h"
#include "base/file.h"
#include "base/json_text.h"
#include "base/parallel.h"
#include "base/team.h"
#include "solve/lp/interrupt.h"

enum { FORMAT_VERSION = 1, MOST_CHECKPOINT_BYTES = 1 << 24U };
static const char FORMAT_KEY[] = "polytol_checkpoint";
/* Values are found to a few digits, and may differ by so much between releases. */
static const double SAME_PROBE = 1e-5;
static const double SECONDS_BETWEEN_SAVES = 0.5;

/* What must be the same for a run to go on. The value is NULL where the study has none. */
typedef struct {
    const char *key, *value, *what;
} Trait;

struct Checkpoint {
    Arena *arena;
    const char *path;
    Run run;
    LIST(Trait) traits;
    double probe;
    LIST(Standing) standings;
    bool unsaved;
    double saved_at;
};

static double sum_of_sizes(const double *values)
{
    double sum = 0;
    for (size_t i = 0; values != NULL && i < BATCH; i++) {
        sum += isfinite(values[i]) ? fabs(values[i]) : 0;
    }
    return sum;
}

/* A figure of the first samples. It changes with the files that the model names, as its text does not. */
static double probe(Arena *arena, const Run *run)
{
    Arena *scratch = arena_new(arena);
    Run probing = *run;
    probing.sampling.deadline = 0;
    probing.sampling.keeps_clearances = true;
    Tally tally = {0};
    value_samples(scratch, &probing, BATCH, 0, &tally);
    if (tally.valued < BATCH) {
        fail_if_interrupted(arena);
    }
    double sum = sum_of_sizes(tally.clearances) + sum_of_sizes(tally.forces);
    for (size_t i = 0; i < run->plan->system->outputs.count; i++) {
        if (output_is_linear(&run->plan->system->outputs.items[i])) {
            sum += sum_of_sizes(tally.values[i][END_MIN]) + sum_of_sizes(tally.values[i][END_MAX]);
        }
    }
    arena_free(scratch);
    return sum;
}

static void describe_study(Checkpoint *checkpoint, const char *method, double precision)
{
    Arena *arena = checkpoint->arena;
    const Sampling *sampling = &checkpoint->run.sampling;
    const System *system = checkpoint->run.plan->system;
    const Polygon polygon = checkpoint->run.plan->polygon;
    const Trait traits[] = {
        {"model", text_format(arena, "%016" PRIx64, system->model->digest + system->random_play),
         "model or settings"},
        {"method", method, "method"},
        {"samples", text_format(arena, "%" PRIu64, sampling->samples), "number of samples"},
        {"seed", text_format(arena, "%" PRIu64, sampling->seed), "seed"},
        {"sampling", text_format(arena, "%u", (unsigned)sampling->design), "kind of sampling"},
        {"polygon", text_format(arena, "%zu %.12g", polygon.facets, polygon.apothem), "polygon"},
        {"failures_kept", text_format(arena, "%zu", sampling->failures_kept), "number of failures to keep"},
        {"precision", precision > 0 ? text_format(arena, "%.12g", precision) : NULL, "precision"}};
    for (size_t i = 0; i < COUNT(traits); i++) {
        PUSH(arena, checkpoint->traits, traits[i]);
    }
    checkpoint->probe = probe(arena, &checkpoint->run);
}

static _Noreturn void refuse(const Arena *arena, const Checkpoint *checkpoint, const char *cause,
                             const char *what)
{
    fail_at(arena, (Place){.file = checkpoint->path},
            "%s%s; name another file, or delete this one to start afresh", cause, what);
}

static const json_t *read_study(Arena *arena, const Checkpoint *checkpoint)
{
    const json_t *saved = json_read(arena, file_read_text(arena, checkpoint->path, MOST_CHECKPOINT_BYTES));
    const json_t *version = json_object_get(saved, FORMAT_KEY);
    if (json_integer_value(version) != FORMAT_VERSION) {
        refuse(arena, checkpoint, "this is ",
               version != NULL ? "the checkpoint of a newer polytol" : "not a polytol checkpoint");
    }
    for (size_t i = 0; i < checkpoint->traits.count; i++) {
        const Trait *trait = &checkpoint->traits.items[i];
        const char *value = json_string_value(json_object_get(json_object_get(saved, "study"), trait->key));
        if (value == NULL || trait->value == NULL ? value != trait->value
                                                  : !text_equal(value, trait->value)) {
            refuse(arena, checkpoint, "this checkpoint is of a run with another ", trait->what);
        }
    }
    const double found = json_number_value(json_object_get(saved, "probe"));
    if (!(fabs(found - checkpoint->probe) <= SAME_PROBE * checkpoint->probe)) {
        refuse(arena, checkpoint, "a file that the model names has changed since this checkpoint", "");
    }
    return saved;
}

static uint64_t saved_count(const Arena *arena, const Checkpoint *checkpoint, const json_t *number,
                            uint64_t most, const char *name)
{
    if (!json_is_integer(number) || (uint64_t)json_integer_value(number) > most) {
        refuse(arena, checkpoint, "this checkpoint is damaged at ", name);
    }
    return (uint64_t)json_integer_value(number);
}

static Standing *find_standing(const Checkpoint *checkpoint, const Standing *wanted)
{
    for (size_t i = 0; i < checkpoint->standings.count; i++) {
        Standing *own = &checkpoint->standings.items[i];
        if (own->size == wanted->size && text_equal(own->name, wanted->name)) {
            return own;
        }
    }
    return NULL;
}

static void copy_progress(Standing *to, const Standing *from)
{
    to->done = from->done;
    to->stage_end = from->stage_end;
    memcpy(to->sums, from->sums, from->size * sizeof(double));
}

static void hold(Checkpoint *checkpoint, const Standing *standing)
{
    Arena *arena = checkpoint->arena;
    if (find_standing(checkpoint, standing) == NULL) {
        PUSH(arena, checkpoint->standings,
             (Standing){.name = text_copy(arena, standing->name),
                        .size = standing->size,
                        .sums = NEW(arena, double, standing->size)});
    }
    copy_progress(find_standing(checkpoint, standing), standing);
}

static void read_plain_series(Arena *arena, Checkpoint *checkpoint, const json_t *saved)
{
    const Run *run = &checkpoint->run;
    const uint64_t most = run->sampling.samples;
    const json_t *stage_end = json_object_get(saved, "stage_end");
    const uint64_t end =
        stage_end != NULL ? saved_count(arena, checkpoint, stage_end, most, "stage_end") : most;
    Tally *tally = run_tally(arena, run);
    for (size_t i = 0; i < tally->counters.count; i++) {
        const Counters *own = &tally->counters.items[i];
        const json_t *list = json_object_get(json_object_get(saved, PLAIN_SERIES), own->name);
        for (size_t k = 0; k < own->count; k++) {
            own->counts[k] = saved_count(arena, checkpoint, json_array_get(list, k),
                                         own->counts == &tally->samples ? end : tally->samples, own->name);
        }
    }
    const json_t *failures = json_object_get(saved, "failures");
    if ((tally->samples % CHUNK != 0 && tally->samples != most) || (end % CHUNK != 0 && end != most) ||
        json_array_size(failures) > tally->failures.capacity) {
        refuse(arena, checkpoint, "this checkpoint is damaged", "");
    }
    for (size_t i = 0; i < json_array_size(failures); i++) {
        PUSH(arena, tally->failures,
             saved_count(arena, checkpoint, json_array_get(failures, i), tally->samples, "failures"));
    }
    const Standing standing = {PLAIN_SERIES, chunks_for(tally->samples),
                               stage_end != NULL ? chunks_for(end) : 0, tally_record_size(tally),
                               NEW(arena, double, tally_record_size(tally))};
    tally_to_record(tally, standing.sums);
    hold(checkpoint, &standing);
}

static const char *members_of(Arena *arena, const Standing *standing)
{
    Text text = {.arena = arena};
    text_add(&text, "\"name\": \"%s\", \"done\": %" PRIu64 ", \"stage_end\": %" PRIu64 ", \"sums\": [",
             standing->name, standing->done, standing->stage_end);
    for (size_t i = 0; i < standing->size; i++) {
        text_add(&text, "%s%.17g", i > 0 ? ", " : "", standing->sums[i]);
    }
    text_add(&text, "]");
    return text_string(&text);
}

/* Nothing in a weighted sum shows whether it is damaged, so it goes with a digest. */
static const char *digest_of(Arena *arena, const Standing *standing)
{
    return text_format(arena, "%016" PRIx64, digest_text(EMPTY_DIGEST, members_of(arena, standing)).low);
}

static void read_other_series(Arena *arena, Checkpoint *checkpoint, const json_t *saved)
{
    const json_t *sums = json_object_get(saved, "sums");
    const char *digest = json_string_value(json_object_get(saved, "digest"));
    const Standing standing = {json_string_value(json_object_get(saved, "name")),
                               (uint64_t)json_integer_value(json_object_get(saved, "done")),
                               (uint64_t)json_integer_value(json_object_get(saved, "stage_end")),
                               json_array_size(sums), NEW(arena, double, json_array_size(sums))};
    for (size_t i = 0; i < standing.size; i++) {
        standing.sums[i] = json_number_value(json_array_get(sums, i));
    }
    if (standing.name == NULL || digest == NULL || !text_equal(digest, digest_of(arena, &standing))) {
        refuse(arena, checkpoint, "this checkpoint is damaged at ", "series");
    }
    hold(checkpoint, &standing);
}

Checkpoint *checkpoint_open(Arena *arena, const char *path, const Run *run, const char *method,
                            double precision)
{
    Checkpoint *checkpoint = KEEP(arena, Checkpoint, .arena = arena, .path = path, .run = *run);
    describe_study(checkpoint, method, precision);
    if (team_rank(arena) == 0 && access(path, F_OK) == 0) {
        Arena *scratch = arena_new(arena);
        const json_t *saved = read_study(scratch, checkpoint);
        const json_t *others = json_object_get(saved, "series");
        read_plain_series(scratch, checkpoint, saved);
        for (size_t i = 0; i < json_array_size(others); i++) {
            read_other_series(scratch, checkpoint, json_array_get(others, i));
        }
        arena_free(scratch);
    }
    return checkpoint;
}

void checkpoint_recall(const Checkpoint *checkpoint, Standing *standing)
{
    const Standing *held = find_standing(checkpoint, standing);
    if (held != NULL) {
        copy_progress(standing, held);
    }
}

static void write_counts(Text *text, const uint64_t *counts, size_t count)
{
    text_add(text, "[");
    for (size_t i = 0; i < count; i++) {
        text_add(text, "%s%" PRIu64, i > 0 ? ", " : "", counts[i]);
    }
    text_add(text, "]");
}

static void write_plain_series(Text *text, const Checkpoint *checkpoint)
{
    Tally *tally = run_tally(text->arena, &checkpoint->run);
    const size_t size = tally_record_size(tally);
    Standing standing = {.name = PLAIN_SERIES, .size = size, .sums = NEW(text->arena, double, size)};
    checkpoint_recall(checkpoint, &standing);
    tally_from_record(tally, standing.sums);
    text_add(text, "  \"%s\": {", PLAIN_SERIES);
    for (size_t i = 0; i < tally->counters.count; i++) {
        text_add(text, "%s\n    \"%s\": ", i > 0 ? "," : "", tally->counters.items[i].name);
        write_counts(text, tally->counters.items[i].counts, tally->counters.items[i].count);
    }
    text_add(text, "\n  },\n  \"failures\": ");
    write_counts(text, tally->failures.items, tally->failures.count);
    const uint64_t most = checkpoint->run.sampling.samples;
    text_add(text, ",\n  \"stage_end\": %" PRIu64,
             standing.stage_end < chunks_for(most) ? standing.stage_end * CHUNK : most);
}

static void write_other_series(Text *text, const Checkpoint *checkpoint)
{
    text_add(text, "  \"series\": [");
    for (size_t i = 0, written = 0; i < checkpoint->standings.count; i++) {
        const Standing *standing = &checkpoint->standings.items[i];
        if (!text_equal(standing->name, PLAIN_SERIES)) {
            text_add(text, "%s\n    {%s, \"digest\": \"%s\"}", written++ > 0 ? "," : "",
                     members_of(text->arena, standing), digest_of(text->arena, standing));
        }
    }
    text_add(text, "]");
}

/* No text of the user's goes in, so nothing needs escaping. */
void checkpoint_save(Checkpoint *checkpoint)
{
    if (!checkpoint->unsaved) {
        return;
    }
    Text text = {.arena = arena_new(checkpoint->arena)};
    text_add(&text, "{\n  \"%s\": %d,\n  \"study\": {", FORMAT_KEY, FORMAT_VERSION);
    for (size_t i = 0; i < checkpoint->traits.count; i++) {
        const Trait *trait = &checkpoint->traits.items[i];
        if (trait->value != NULL) {
            text_add(&text, "%s\n    \"%s\": \"%s\"", i > 0 ? "," : "", trait->key, trait->value);
        }
    }
    text_add(&text, "\n  },\n  \"probe\": %.17g,\n", checkpoint->probe);
    write_plain_series(&text, checkpoint);
    text_add(&text, ",\n");
    write_other_series(&text, checkpoint);
    text_add(&text, "\n}\n");
    file_write_text(text.arena, checkpoint->path, text_string(&text));
    arena_free(text.arena);
    checkpoint->unsaved = false;
    checkpoint->saved_at = clock_seconds();
}

void checkpoint_keep(Checkpoint *checkpoint, const Standing *standing)
{
    hold(checkpoint, standing);
    checkpoint->unsaved = team_rank(checkpoint->arena) == 0;
    if (clock_seconds() > checkpoint->saved_at + SECONDS_BETWEEN_SAVES) {
        checkpoint_save(checkpoint);
    }
}
