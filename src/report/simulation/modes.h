/* The failure modes in a simulation's report. */
#ifndef REPORT_SIMULATION_MODES_H
#define REPORT_SIMULATION_MODES_H

#include "polytol/simulate.h"
#include "report/common.h"

void write_modes(Text *text, const ptol_simulation *result);
void put_modes(Json report, const ptol_simulation *result);

#endif
