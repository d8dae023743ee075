/* An external solver as a model describes it: what to write, what to run, and what to read back. Nothing here
 * starts a program. */
#ifndef MODEL_SOLVER_SOLVER_H
#define MODEL_SOLVER_SOLVER_H

#include "model/solver/output.h"
#include "model/solver/template.h"

/* Where the commands' own two streams go, in the folder of a run. */
#define STANDARD_OUTPUT_FILE "stdout.txt"
#define STANDARD_ERROR_FILE "stderr.txt"

typedef struct {
    const char *name; /* in the folder of a run */
    const char *path;
    Place place;
    Template template; /* empty for a file that is copied as it is */
} SolverFile;

typedef struct {
    const char *program; /* a name to look for on the PATH, or a path */
    bool beside_model;   /* the path was relative to the model's folder */
    Place place;
    LIST(Template) arguments;
} SolverCommand;

typedef struct {
    Place place;
    LIST(SolverCommand) commands; /* run in turn; none if the runs come from a table */
    LIST(SolverFile) files;
    Fields fields; /* of all the templates and arguments */
    LIST(SolverOutput) outputs;
    double time_limit; /* of a whole run, in seconds */
} Solver;

const Solver *read_solver(Reader *reader, const Node *node);

#endif
