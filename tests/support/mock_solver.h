/* A solver for tests: a script that prints back x, after whatever a test has it do first. */
#ifndef SUPPORT_MOCK_SOLVER_H
#define SUPPORT_MOCK_SOLVER_H

#include "support/program.h"
#include "support/surrogates.h"

/* Its requirement y is twice x, which is uniform from 0 to 10. */
extern const char MOCK_MODEL[];

/* A new folder with the model as m.yaml, and the solver's files. The script knows that folder as $home, and
 * adds a line to the file 'calls' there each time that it starts. */
const char *mock_project(Arena *arena, const char *model, const char *first);

void put_file(Arena *arena, const char *folder, const char *name, const char *text);
/* How many lines a line of shell prints, in that folder. */
long lines_from(Arena *arena, const char *folder, const char *command);

#endif
