/* The part of a simulation's report that tells how parts which yield go together. */
#ifndef REPORT_SIMULATION_PRESSING_H
#define REPORT_SIMULATION_PRESSING_H

#include "polytol/simulate.h"
#include "report/common.h"

/* Both write nothing for rigid parts. */
void write_pressing(Text *text, const ptol_simulation *result);
void put_pressing(Json assembly, const ptol_simulation *result);

#endif
