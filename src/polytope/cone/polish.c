#include "polytope/cone/cone.h"

/* The cost grows as the fourth power of the width, and cannot be stopped. Wider rays stay as they were found.
 */
enum { WIDEST_POLISHED = 32 };

/* Elimination with complete pivoting picks the best conditioned of the ray's rows. */
void cone_polish_ray(const Cone *cone, size_t index, Rows *basis)
{
    if (cone->rays->exact || cone->rays->width > WIDEST_POLISHED) {
        return;
    }
    const Row ray = rows_at(cone->rays, index);
    const IndexSet rows = sets_at(&cone->rows_at_ray, index);
    for (basis->count = 0; basis->count < basis->width;) {
        rows_add_unit(basis, basis->count);
    }
    while (basis->count > 1) {
        double largest = cone->judge.tolerance;
        size_t best = NO_INDEX;
        for (size_t pair = 0; pair < rows.count * basis->count; pair++) {
            const Row row = cone->rows[rows.items[pair / basis->count]];
            const double size = fabs(row_dot(row, rows_at(basis, pair % basis->count)));
            best = size > largest ? pair : best;
            largest = fmax(largest, size);
        }
        if (best == NO_INDEX) {
            return;
        }
        const size_t pivot = best % basis->count;
        for (size_t k = 0; k < basis->count; k++) {
            if (k != pivot) {
                row_eliminate(basis, rows_at(basis, k), cone->rows[rows.items[best / basis->count]],
                              rows_at(basis, k), rows_at(basis, pivot));
            }
        }
        rows_remove(basis, pivot);
    }
    const double way = row_dot(ray, rows_at(basis, 0)) < 0 ? -1 : 1;
    for (size_t j = 0; j < ray.width; j++) {
        ray.values[j] = way * basis->values[j];
    }
}
