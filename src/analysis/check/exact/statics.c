/* With A the rows' rates and A+ its pseudo-inverse, the least forces are work A+. The diagonal of A A+ is 1
 * for a row that is independent of the others, and less for the rest. */
#include "analysis/check/exact/statics.h"

#include <math.h>

#include "base/tolerances.h"
#include "solve/decompose.h"

const double *bearing_forces(Arena *arena, Forms rows, Affine work, Indices variables)
{
    double *rates = NEW(arena, double, rows.count *variables.count);
    for (size_t i = 0; i < rows.count * variables.count; i++) {
        rates[i] = affine_factor(rows.items[i % rows.count], variables.items[i / rows.count]);
    }
    const PseudoInverse inverse =
        pseudo_inverse(arena, rates, rows.count, variables.count, EXACT_RANK_THRESHOLD);
    double *forces = NEW(arena, double, rows.count);
    for (size_t i = 0; i < rows.count; i++) {
        double own = 0;
        for (size_t k = 0; k < inverse.rank; k++) {
            const size_t variable = variables.items[inverse.order[k]];
            forces[i] += affine_factor(work, variable) * inverse.rows[k * rows.count + i];
            own += affine_factor(rows.items[i], variable) * inverse.rows[k * rows.count + i];
        }
        const bool moves = affine_length(rows.items[i]) > EXACT_RANK_THRESHOLD;
        forces[i] = moves && own < 1 - EXACT_RANK_THRESHOLD ? NAN : forces[i];
    }
    return forces;
}
