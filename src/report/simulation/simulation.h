/* The report of a simulation, which that of an allocation includes. */
#ifndef REPORT_SIMULATION_SIMULATION_H
#define REPORT_SIMULATION_SIMULATION_H

#include "polytol/simulate.h"
#include "report/format/json.h"

const char *simulation_text(Arena *arena, const ptol_simulation *result);
/* Fills the object and returns it. */
Json put_simulation(Json report, const ptol_simulation *result);

#endif
