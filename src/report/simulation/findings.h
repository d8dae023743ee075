/* The parts of a simulation's report that explain it: normality and contributors. */
#ifndef REPORT_SIMULATION_FINDINGS_H
#define REPORT_SIMULATION_FINDINGS_H

#include "polytol/simulate.h"
#include "report/common.h"

/* Each writes nothing where the result has nothing. */
void write_normality(Text *text, const ptol_simulation *result);
void write_contributors(Text *text, const ptol_simulation *result);

void put_rate(Json parent, const ptol_rate *rate);
void put_normality(Json parent, const ptol_normality *normality);
void put_contributors(Json parent, const ptol_contributors *contributors);

#endif
