/* Kriging asks for runs where its fit is unsure, so another version's fit asks for other ones. What that
 * version saved may have cost days, and is taken before any new run is made. */
#ifndef ANALYSIS_SURROGATE_INHERIT_H
#define ANALYSIS_SURROGATE_INHERIT_H

#include "analysis/surrogate/study.h"

/* The samples of the study's population at which another version saved a run of this solver. */
RunSites inherited_sites(const Study *study);

#endif
