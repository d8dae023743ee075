#include "polytope/cone/cone.h"

enum { EFFORT_BETWEEN_CHECKS = 1 << 16, EXACT_EFFORT_BETWEEN_CHECKS = 1 << 10 };

/* Polishing costs the fourth power of the width, and cannot be stopped. Wider rays stay as they are. */
enum { WIDEST_POLISHED = 32 };

PointedCone *cone_new(Arena *arena, const PolyBudget *budget, size_t dimension, SignJudge judge)
{
    PointedCone *cone = NEW(arena, PointedCone, 1);
    *cone = (PointedCone){.arena = arena,
                          .budget = budget,
                          .judge = judge,
                          .rays = rows_new(arena, dimension, judge.product != NULL),
                          .rows_at_ray.arena = arena,
                          .rays_at_row.arena = arena};
    return cone;
}

void cone_check_limits(PointedCone *cone)
{
    const Rows *rays = cone->rays;
    cone->next_check = cone->effort + (rays->exact ? EXACT_EFFORT_BETWEEN_CHECKS : EFFORT_BETWEEN_CHECKS);
    poly_budget_check(cone->arena, cone->budget, rays->count);
    const size_t each = rays->count > 0 ? row_bytes(rows_at(rays, rays->count - 1)) : 0;
    poly_budget_check_bytes(cone->arena, cone->budget,
                            rays->count * each + cone->rows_at_ray.members.count * sizeof(uint32_t));
}

size_t cone_settle_ray(PointedCone *cone)
{
    const Row ray = rows_at(cone->rays, sets_count(&cone->rows_at_ray));
    const size_t recorded = cone->rows_at_ray.members.count;
    size_t worst = NO_INDEX;
    double lowest = INFINITY;
    for (size_t i = 0; i < cone->row_count; i++) {
        const double value = row_dot(cone->rows[i], ray);
        if (value >= lowest) {
            continue;
        }
        const int sign = sign_of_value(&cone->judge, cone->rows[i], ray, value);
        if (sign < 0) {
            worst = i;
            lowest = value;
        } else if (sign == 0) {
            sets_add(&cone->rows_at_ray, i);
        }
    }
    if (worst == NO_INDEX) {
        sets_close(&cone->rows_at_ray);
    } else {
        cone->rows_at_ray.members.count = recorded;
    }
    cone_spend(cone, cone->row_count);
    return worst;
}

/* One step of elimination with complete pivoting, which picks the best conditioned of the rows. False if none
 * of them leans on the basis by more than the tolerance. */
static bool narrow_basis(const PointedCone *cone, IndexSet rows, Rows *basis)
{
    double largest = cone->judge.tolerance;
    const Row *steepest = NULL;
    size_t pivot = 0;
    for (size_t i = 0; i < rows.count; i++) {
        for (size_t k = 0; k < basis->count; k++) {
            const double size = fabs(row_dot(cone->rows[rows.items[i]], rows_at(basis, k)));
            if (size > largest) {
                largest = size;
                steepest = &cone->rows[rows.items[i]];
                pivot = k;
            }
        }
    }
    if (steepest == NULL) {
        return false;
    }
    for (size_t k = 0; k < basis->count; k++) {
        if (k != pivot) {
            row_eliminate(basis, rows_at(basis, k), *steepest, rows_at(basis, k), rows_at(basis, pivot));
        }
    }
    rows_remove(basis, pivot);
    return true;
}

void cone_polish_ray(const PointedCone *cone, size_t index, Rows *basis)
{
    if (cone->rays->exact || cone->rays->width > WIDEST_POLISHED) {
        return;
    }
    rows_set_identity(basis);
    while (basis->count > 1) {
        if (!narrow_basis(cone, sets_at(&cone->rows_at_ray, index), basis)) {
            return;
        }
    }
    const Row ray = rows_at(cone->rays, index);
    const double way = row_dot(ray, rows_at(basis, 0)) < 0 ? -1 : 1;
    for (size_t j = 0; j < ray.width; j++) {
        ray.values[j] = way * basis->values[j];
    }
}

void cone_find_facets(PointedCone *cone)
{
    sets_transpose(&cone->rows_at_ray, cone->row_count, &cone->rays_at_row);
    sets_find_maximal(&cone->rays_at_row, &cone->rows_at_ray, 0, &cone->leaders);
}
