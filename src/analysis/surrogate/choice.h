/* Chooses the samples of the population at which to make the next runs. */
#ifndef ANALYSIS_SURROGATE_CHOICE_H
#define ANALYSIS_SURROGATE_CHOICE_H

#include "analysis/surrogate/study.h"

typedef enum {
    AIM_LEAST_U,  /* the sample whose side of the limit is least sure, as AK-MCS has it */
    AIM_RATE,     /* the same, with regard to how often such parts are made */
    AIM_ERROR,    /* where the surface adds most to its error */
    AIM_LIKELIEST /* the most probable parts on the limit */
} Aim;

/* Adds up to `count` sites of this weight, apart from one another and from those that are in the list. It
 * adds none where the nearest run is one that failed. */
void choose_sites(const Study *study, const Response *response, Aim aim, size_t count, double weight,
                  RunSites *sites);

/* Over the samples that no run has settled, and that are not too rare to matter to the rate. */
double least_u(const Study *study, const Response *response);

#endif
