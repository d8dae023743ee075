/* Work that has no result so far ends at once when its context is interrupted, by failing with PTOL_LIMIT. */
#ifndef SOLVE_LP_INTERRUPT_H
#define SOLVE_LP_INTERRUPT_H

#include "solve/lp/lp.h"

void fail_if_interrupted(const Arena *arena);
/* The same, but not in the first steps of a loop: a short one may be putting a result so far together. `step`
 * may also be the size of the work, which is let finish if that is small. */
void heed_when_long(const Arena *arena, size_t step);

/* Has the LP do that at each pivot. Returns it. */
Lp *lp_interruptible(const Arena *arena, Lp *lp);

#endif
