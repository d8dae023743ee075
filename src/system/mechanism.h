/* What system_compile does for a mechanism. */
#ifndef SYSTEM_MECHANISM_H
#define SYSTEM_MECHANISM_H

#include "system/system.h"

void compile_mechanism(Arena *arena, System *system, Reading reading);

#endif
