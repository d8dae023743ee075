/* `make sanitize-threads` runs this under ThreadSanitizer. */
#include <pthread.h>

#include "support/jobs.h"
#include "support/testing.h"

enum { CLIENTS = 3 };

typedef struct {
    Client client;
    const ClientJob *job;
    const ptol_model *model;
    ptol_status status;
    char *report;
} Errand;

static void *run_errand(void *argument)
{
    Errand *errand = argument;
    errand->status = client_run(&errand->client, errand->job, errand->model, &errand->report);
    return NULL;
}

/* Two clients share a model and the third reads its own. Each starts threads too. */
static void run_side_by_side(Arena *arena, const ClientJob *job)
{
    ptol_model *model = NULL;
    if (job->model != NULL) {
        assert_ok(arena, ptol_model_read(arena->context, job->model, NULL, &model));
    }
    Errand errands[CLIENTS];
    pthread_t threads[CLIENTS];
    for (size_t i = 0; i < CLIENTS; i++) {
        errands[i] = (Errand){.client = {ptol_context_new(), PTOL_FORMAT_JSON, 2, scratch_folder(arena)},
                              .job = job,
                              .model = i > 0 ? model : NULL};
    }
    for (size_t i = 0; i < CLIENTS; i++) {
        assert_int_equal(pthread_create(&threads[i], NULL, run_errand, &errands[i]), 0);
    }
    for (size_t i = 0; i < CLIENTS; i++) {
        pthread_join(threads[i], NULL);
    }
    char *alone = NULL;
    assert_ok(arena, client_run(&errands[0].client, job, model, &alone));
    for (size_t i = 0; i < CLIENTS; i++) {
        assert_int_equal(errands[i].status, PTOL_OK);
        assert_string_equal(errands[i].report, alone);
        ptol_text_free(errands[i].report);
        ptol_context_free(errands[i].client.context);
    }
    ptol_text_free(alone);
    ptol_model_free(model);
}

TEST(clients_on_several_threads_get_what_one_gets_alone)
{
    for (const ClientJob *job = CLIENT_JOBS; job->name != NULL; job++) {
        run_side_by_side(arena, job);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(clients_on_several_threads_get_what_one_gets_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
