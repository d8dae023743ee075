/* The reader and the writer of each format. */
#ifndef POLYTOPE_FORMATS_EACH_H
#define POLYTOPE_FORMATS_EACH_H

#include "polytope/formats/words.h"

PolyListing cdd_file_read(WordReader *reader, ptol_arithmetic arithmetic);
void cdd_file_write(Text *text, const Polyhedron *polyhedron, ptol_description description);

PolyListing ptop_file_read(WordReader *reader, ptol_arithmetic arithmetic);
void ptop_file_write(Text *text, const Polyhedron *polyhedron);

void off_file_write(Text *text, const Polyhedron *polyhedron);

bool path_ends_with(const char *path, const char *ending);

/* The facets. Other tools need some row, so the empty set is -1 >= 0 and the whole space 1 >= 0. */
Rows *half_spaces_to_write(Arena *arena, const Polyhedron *polyhedron);

#endif
