/* The formats of inspection files. A new one is a reader here, and a line of read_inspection. */
#ifndef EXCHANGE_INSPECTION_FORMATS_H
#define EXCHANGE_INSPECTION_FORMATS_H

#include "exchange/inspection.h"

bool is_qdas(Tab tab);
InspectionFile read_qdas(Arena *arena, Tab tab, const InspectionRequest *request);

InspectionFile read_qif_results(Arena *arena, Tab tab, const InspectionRequest *request);
InspectionFile read_qif_values(Arena *arena, Tab tab, const char *name, const InspectionRequest *request);

bool is_pcdmis(const char *text);
InspectionFile read_pcdmis(Arena *arena, Tab tab, const InspectionRequest *request);

InspectionFile read_inspection_table(Arena *arena, Tab tab, const InspectionRequest *request);

/* A number that a machine wrote: with either decimal mark, and no separator of thousands. */
Amount machine_amount(Arena *arena, Cell cell, const char *unit);
/* Without the spaces round it. */
char *trimmed_between(Arena *arena, const char *start, const char *end);
void add_characteristic(Arena *arena, InspectionFile *file, Characteristic characteristic);

#endif
