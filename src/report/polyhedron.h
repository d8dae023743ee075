/* The parts of a polyhedron's report that other reports include. */
#ifndef REPORT_POLYHEDRON_H
#define REPORT_POLYHEDRON_H

#include "polytol/polyhedron.h"
#include "report/format/json.h"
#include "report/format/table.h"

void put_polyhedron_sizes(Json report, const ptol_polyhedron_info *info);
/* Adds rows of two cells. */
void tabulate_polyhedron_sizes(Table *table, const ptol_polyhedron_info *info);

#endif
