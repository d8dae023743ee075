/* The two ways to go on from a study's first runs. Each leaves every response fitted to all the runs, with a
 * whole forecast. */
#ifndef ANALYSIS_SURROGATE_METHODS_H
#define ANALYSIS_SURROGATE_METHODS_H

#include "analysis/surrogate/study.h"

void learn_chaos(Study *study);
void learn_kriging(Study *study);

#endif
