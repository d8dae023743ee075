/* Fails our own allocations, one in each run. The linker sends them here (--wrap), and no other library's. */
#include <stdlib.h>

#include "support/jobs.h"
#include "support/testing.h"

/* Each failure costs a run of the job, so these many are spread evenly over it. CI sets EVERY_ALLOCATION, and
 * then only the slow jobs are sampled. */
enum { USUAL_RUNS = 60, RUNS_OF_A_SLOW_JOB = 400 };

typedef struct {
    size_t made, doomed; /* counted from 1; none is doomed at 0 */
    long live;
} Heap;

static Heap heap;

static bool is_refused(void)
{
    return ++heap.made == heap.doomed;
}

static void *counted(void *memory)
{
    heap.live += memory != NULL;
    return memory;
}

#define WRAP(type, name, ...)                                                                                \
    type real_##name(__VA_ARGS__) __asm__("__real_" #name);                                                  \
    type wrapped_##name(__VA_ARGS__) __asm__("__wrap_" #name);                                               \
    type wrapped_##name(__VA_ARGS__)

WRAP(void *, malloc, size_t size)
{
    return is_refused() ? NULL : counted(real_malloc(size));
}

WRAP(void *, calloc, size_t count, size_t size)
{
    return is_refused() ? NULL : counted(real_calloc(count, size));
}

WRAP(char *, strdup, const char *text)
{
    return is_refused() ? NULL : counted(real_strdup(text));
}

WRAP(void *, realloc, void *memory, size_t size)
{
    return memory == NULL ? wrapped_malloc(size) : is_refused() ? NULL : real_realloc(memory, size);
}

WRAP(void *, reallocarray, void *memory, size_t count, size_t size)
{
    return wrapped_realloc(memory, count * size);
}

WRAP(void, free, void *memory)
{
    heap.live -= memory != NULL;
    real_free(memory);
}

static void fail_allocation(const Client *client, const ClientJob *job, size_t doomed)
{
    char *report = NULL;
    heap = (Heap){.doomed = doomed};
    const ptol_status status = client_run(client, job, NULL, &report);
    const long leaked = heap.live;
    heap.doomed = 0;
    if (status != PTOL_NO_MEMORY || leaked != 0 || report != NULL) {
        fail_msg("%s, without allocation %zu: status %d, %ld blocks leaked; %s", job->name, doomed,
                 (int)status, leaked, ptol_context_error(client->context));
    }
}

static void fail_each_allocation(const Arena *arena, const Client *client, const ClientJob *job)
{
    char *before = NULL;
    char *after = NULL;
    heap = (Heap){0};
    assert_ok(arena, client_run(client, job, NULL, &before));
    const size_t count = heap.made;
    assert_int_equal(heap.live, 1);
    assert_true(count > 20);
    const size_t step = getenv("EVERY_ALLOCATION") == NULL ? 1 + count / USUAL_RUNS
                        : job->slow                        ? 1 + count / RUNS_OF_A_SLOW_JOB
                                                           : 1;
    for (size_t doomed = 1; doomed <= count; doomed += step) {
        fail_allocation(client, job, doomed);
    }
    assert_ok(arena, client_run(client, job, NULL, &after));
    assert_string_equal(after, before);
    ptol_text_free(before);
    ptol_text_free(after);
}

TEST(a_failed_allocation_is_reported_and_leaks_nothing)
{
    const Client client = {arena->context, PTOL_FORMAT_JSON, 1, scratch_folder(arena)};
    for (const ClientJob *job = CLIENT_JOBS; job->name != NULL; job++) {
        fail_each_allocation(arena, &client, job);
    }
}

TEST(without_memory_there_is_no_context)
{
    heap = (Heap){.doomed = 1};
    assert_null(ptol_context_new());
    assert_int_equal(heap.live, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_failed_allocation_is_reported_and_leaks_nothing),
        cmocka_unit_test(without_memory_there_is_no_context),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
