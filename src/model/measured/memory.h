/* Measured parts that a program gives, put as the characteristics of a file so that both are read alike. */
#ifndef MODEL_MEASURED_MEMORY_H
#define MODEL_MEASURED_MEMORY_H

#include "exchange/inspection.h"
#include "model/measured.h"

/* Stands for the file in messages. A line is an assembly, and a column one of its values. */
#define PARTS_IN_MEMORY "the parts in memory"

const InspectionFile *inspection_of_table(Arena *arena, const ptol_measured_table *table);
const InspectionFile *inspection_of_parts(Arena *arena, const ptol_parts *const *assemblies, size_t count);

/* What the user says of how to read the tables of measured parts and of points. */
TableOptions measured_tables(Arena *arena, const ptol_model *model, const ptol_diagnose_options *options);
/* As read_measured, where `given` is what `path` holds, unless it is NULL. */
Measured read_measured_with(Arena *arena, const ptol_model *model, const char *path,
                            const InspectionFile *given, const ptol_diagnose_options *options,
                            TableOptions tables, Remarks remarks);

#endif
