/* The one worst case that the closed forms of a bow may miss. */
#ifndef SYSTEM_FORM_BOWS_H
#define SYSTEM_FORM_BOWS_H

#include "system/system.h"

/* For a system at worst case, whose parts are proven to assemble. */
void warn_of_tilted_bows(Arena *arena, const System *system, Names *warnings);

#endif
