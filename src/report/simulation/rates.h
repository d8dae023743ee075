/* The head of a simulation's report: what was done, and the rates. */
#ifndef REPORT_SIMULATION_RATES_H
#define REPORT_SIMULATION_RATES_H

#include "polytol/simulate.h"
#include "report/common.h"

void write_heading(Text *text, const ptol_simulation *result);
void write_rates(Text *text, const ptol_simulation *result);

void put_method(Json report, const ptol_simulation *result);
/* The rate, and how it was found. */
void put_estimate(Json parent, const ptol_rate *rate);

#endif
