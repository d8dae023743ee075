/* Every analysis as a client of the library runs it, on a small model. The tests of what the whole library
 * promises share these: on threads, locales, memory and silence. */
#ifndef SUPPORT_JOBS_H
#define SUPPORT_JOBS_H

#include "polytol/polytol.h"

typedef struct {
    ptol_context *context;
    ptol_format format;
    size_t threads;
    const char *folder; /* for files that a job writes */
} Client;

typedef struct {
    const char *name;
    const char *model; /* its path; or NULL */
    ptol_status (*run)(const Client *client, const ptol_model *model, char **report);
    bool slow; /* takes ten milliseconds or more */
} ClientJob;

/* Ends with one that has no name. */
extern const ClientJob CLIENT_JOBS[];

/* Reads the model unless one is given. The report is left without the lines that tell how it ran, which
 * differ from run to run. Free it with ptol_text_free. */
ptol_status client_run(const Client *client, const ClientJob *job, const ptol_model *model, char **report);

#endif
