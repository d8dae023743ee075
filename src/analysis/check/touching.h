/* The worst case of a mechanism in which something rests on the highest of several points. */
#ifndef ANALYSIS_CHECK_TOUCHING_H
#define ANALYSIS_CHECK_TOUCHING_H

#include "analysis/check/extremes.h"

/* What a search that branches starts from, and ends with once the highest bound of its branches is known. */
Answer answer_not_yet_found(const Question *question);
Answer answer_of_branches(Answer best, double bound);

/* One game, unless rests bear on the question: it then branches on which points touch. The answer's point has
 * each of those rests truly at rest. */
Answer answer_with_rests(Arena *arena, const System *system, const Question *question);

#endif
