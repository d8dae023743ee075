#include "support/jobs.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

/* Makes the call if all before it succeeded. */
#define THEN(status, call) ((status) = (status) == PTOL_OK ? (call) : (status))

static ptol_simulate_options sampling_for(const Client *client)
{
    ptol_simulate_options options = ptol_simulate_defaults();
    options.samples = client->threads > 1 ? 100000 : 500; /* enough for every thread to get some */
    options.statistics_samples = 64;
    options.threads = client->threads;
    return options;
}

static ptol_status check(const Client *client, const ptol_model *model, char **report)
{
    ptol_check_result *result = NULL;
    ptol_status status = ptol_check(client->context, model, NULL, &result);
    THEN(status, ptol_check_report(client->context, result, client->format, report));
    ptol_check_free(result);
    return status;
}

static ptol_status simulate_by(const Client *client, const ptol_model *model, ptol_simulate_options options,
                               char **report)
{
    ptol_simulation *result = NULL;
    ptol_status status = ptol_simulate(client->context, model, &options, &result);
    THEN(status, ptol_simulation_report(client->context, result, client->format, report));
    ptol_simulation_free(result);
    return status;
}

static ptol_status simulate(const Client *client, const ptol_model *model, char **report)
{
    ptol_simulate_options options = sampling_for(client);
    options.failures_kept = 2;
    return simulate_by(client, model, options, report);
}

static ptol_status weigh_rare_failures(const Client *client, const ptol_model *model, char **report)
{
    ptol_simulate_options options = sampling_for(client);
    options.method = PTOL_METHOD_RARE;
    options.precision = 0.3;
    return simulate_by(client, model, options, report);
}

static ptol_status fit_surrogate(const Client *client, const ptol_model *model, char **report)
{
    ptol_surrogate_options options = ptol_surrogate_defaults();
    options.max_evaluations = 16;
    options.precision = 0.5;
    ptol_surrogate *result = NULL;
    ptol_status status = ptol_surrogate_fit(client->context, model, &options, &result);
    THEN(status, ptol_surrogate_report(client->context, result, client->format, report));
    ptol_surrogate_free(result);
    return status;
}

/* The report is the page itself. */
static ptol_status write_document(const Client *client, const ptol_model *model, char **report)
{
    const ptol_simulate_options sampling = sampling_for(client);
    ptol_report_options options = ptol_report_defaults();
    options.sampling = &sampling;
    options.contributors = false;
    ptol_document *document = NULL;
    ptol_status status = ptol_report(client->context, model, &options, &document);
    THEN(status, (*report = strdup(document->html)) != NULL ? PTOL_OK : PTOL_NO_MEMORY);
    ptol_document_free(document);
    return status;
}

static ptol_status diagnose(const Client *client, const ptol_model *model, char **report)
{
    ptol_diagnose_options options = ptol_diagnose_defaults();
    options.rework = (const char *const[]){"upper.hole"};
    options.rework_count = 1;
    options.assembly = "S-002";
    ptol_diagnosis *result = NULL;
    ptol_status status =
        ptol_diagnose(client->context, model, "polytopes/flange-measured.csv", &options, &result);
    THEN(status, ptol_diagnosis_report(client->context, result, client->format, report));
    ptol_diagnosis_free(result);
    return status;
}

static ptol_status find_resultant(const Client *client, const ptol_model *model, char **report)
{
    ptol_polyhedron_options limits = ptol_polyhedron_defaults();
    limits.threads = client->threads;
    ptol_resultant_options options = ptol_resultant_defaults();
    options.facets = 4;
    options.limits = &limits;
    ptol_resultant_result *result = NULL;
    ptol_status status = ptol_resultant(client->context, model, NULL, &options, &result);
    THEN(status, ptol_resultant_report(client->context, result, client->format, report));
    ptol_resultant_free(result);
    return status;
}

static ptol_status allocate(const Client *client, const ptol_model *model, char **report)
{
    const ptol_varied *varied = &(ptol_varied){"t", 0, INFINITY, NULL};
    ptol_allocation *result = NULL;
    ptol_status status = ptol_allocate(client->context, model, &varied, 1, NULL, &result);
    THEN(status, ptol_allocation_report(client->context, result, client->format, report));
    ptol_allocation_free(result);
    return status;
}

static ptol_status sweep(const Client *client, const ptol_model *model, char **report)
{
    const ptol_simulate_options options = sampling_for(client);
    ptol_sweep_result *result = NULL;
    ptol_status status =
        ptol_sweep(client->context, model, "t", (const double[]){0.05, 0.15}, 2, &options, &result);
    THEN(status, ptol_sweep_csv(client->context, result, report));
    ptol_sweep_free(result);
    return status;
}

/* Adds a set to itself, and passes the sum through a file. */
static ptol_status add_polytopes(const Client *client, ptol_arithmetic arithmetic, char **report)
{
    ptol_context *context = client->context;
    ptol_polyhedron_options options = ptol_polyhedron_defaults();
    options.arithmetic = arithmetic;
    options.threads = client->threads;
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/sum.%s", client->folder,
             arithmetic == PTOL_ARITHMETIC_EXACT ? "ine" : "ptop");
    ptol_polyhedron *sets[3] = {0};
    double volume = 0;
    ptol_status status = ptol_polyhedron_read(context, "polytopes/sets/pad.ext", &options, &sets[0]);
    THEN(status, ptol_polyhedron_sum(context, sets[0], sets[0], &options, &sets[1]));
    THEN(status, ptol_polyhedron_write(context, sets[1], path));
    THEN(status, ptol_polyhedron_read(context, path, &options, &sets[2]));
    THEN(status, ptol_polyhedron_volume(context, sets[2], &options, &volume));
    THEN(status,
         ptol_polyhedron_report(context, sets[2], PTOL_DETAIL_SIZES, &volume, client->format, report));
    for (size_t i = 0; i < 3; i++) {
        ptol_polyhedron_free(sets[i]);
    }
    remove(path);
    return status;
}

static ptol_status add_exactly(const Client *client, const ptol_model *model, char **report)
{
    (void)model;
    return add_polytopes(client, PTOL_ARITHMETIC_EXACT, report);
}

static ptol_status add_rounded(const Client *client, const ptol_model *model, char **report)
{
    (void)model;
    return add_polytopes(client, PTOL_ARITHMETIC_FLOAT, report);
}

const ClientJob CLIENT_JOBS[] = {
    {"check a mechanism", "tests/interface/peg.yaml", check, false},
    {"check equations", "tests/interface/shim.yaml", check, false},
    {"check a non-linear range", "polytopes/clutch.yaml", check, false},
    {"check a chain", "polytopes/blocks.yaml", check, false},
    {"check a stack-up", "tests/fuzz/inputs/stack/french.csv", check, false},
    {"simulate", "tests/interface/peg.yaml", simulate, false},
    {"weigh rare failures", "tests/interface/shim.yaml", weigh_rare_failures, true},
    {"press parts home", "tests/interface/pressed.yaml", simulate, false},
    {"fit a surrogate", "polytopes/clutch.yaml", fit_surrogate, true},
    {"write a document", "polytopes/blocks.yaml", write_document, true},
    {"diagnose", "polytopes/flange.yaml", diagnose, false},
    {"find a resultant", "tests/interface/peg.yaml", find_resultant, false},
    {"allocate", "tests/interface/shim.yaml", allocate, false},
    {"sweep", "tests/interface/shim.yaml", sweep, false},
    {"add exactly", NULL, add_exactly, false},
    {"add in floating point", NULL, add_rounded, false},
    {0},
};

static void drop_lines_with(char *text, const char *word)
{
    for (char *at = text; (at = strstr(at, word)) != NULL;) {
        const char *end = strchrnul(at, '\n');
        while (at > text && at[-1] != '\n') {
            at--;
        }
        memmove(at, end, strlen(end) + 1);
    }
}

ptol_status client_run(const Client *client, const ClientJob *job, const ptol_model *model, char **report)
{
    ptol_model *own = NULL;
    ptol_status status = PTOL_OK;
    if (model == NULL && job->model != NULL) {
        status = ptol_model_read(client->context, job->model, NULL, &own);
    }
    THEN(status, job->run(client, model != NULL ? model : own, report));
    ptol_model_free(own);
    if (status == PTOL_OK) {
        drop_lines_with(*report, "second");
        drop_lines_with(*report, "\"solved\"");
    }
    return status;
}
