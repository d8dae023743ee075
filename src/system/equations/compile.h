/* What system_compile does for the models that are not mechanisms. */
#ifndef SYSTEM_EQUATIONS_COMPILE_H
#define SYSTEM_EQUATIONS_COMPILE_H

#include "system/system.h"

void compile_equations(Arena *arena, System *system);

/* Adds a variable's deviation, with its source and its zone. Returns its value. */
Affine add_variable(Arena *arena, System *system, const Variable *variable, Source source);

/* An output with no piece yet. */
Output output_within(const System *system, const Limits *limits);

#endif
