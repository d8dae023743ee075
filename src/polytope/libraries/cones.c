#include "polytope/libraries/cones.h"

#include "polytope/kernel/lattice.h"
#include "polytope/libraries/cddlib.h"
#include "polytope/libraries/qhull.h"

static PointedCone *cone_without_rays(Arena *arena, const PolyBudget *budget, const Rows *rows,
                                      double tolerance)
{
    PointedCone *cone = cone_new(arena, budget, rows->width, sign_judge(arena, rows->exact, tolerance));
    cone->rows = rows_views(arena, rows);
    cone->row_count = rows->count;
    return cone;
}

/* Finds each ray's rows. False if a ray violates one. */
static bool settle_all(PointedCone *cone)
{
    while (sets_count(&cone->rows_at_ray) < cone->rays->count) {
        if (cone_settle_ray(cone) != NO_INDEX) {
            return false;
        }
    }
    cone_find_facets(cone);
    return true;
}

const PointedCone *cone_from_cddlib(Arena *arena, const PolyBudget *budget, const Rows *rows)
{
    if (!cddlib_fits(budget, rows)) {
        return NULL;
    }
    poly_budget_check(arena, budget, 0);
    PointedCone *cone = cone_without_rays(arena, budget, rows, 0);
    return cddlib_add_rays(arena, rows, cone->rays) && settle_all(cone) ? cone : NULL;
}

/* All the frame's axes but the last are directions. */
static Rows *framed_points(Arena *arena, const Rows *points, const ConeFrame *frame)
{
    Rows *framed = rows_new(arena, frame->rows->width - 1, ROUNDED_ROWS);
    for (size_t i = 0; i < points->count; i++) {
        const Row point = rows_add_zero(framed);
        for (size_t j = 1; j < points->width; j++) {
            row_subtract(point, -rows_at(points, i).values[j], rows_at(frame->to_space, j));
        }
    }
    return framed;
}

/* qhull says which points span each facet. The planes are solved from those, turned to the points' centre. */
static void add_planes(Arena *arena, PointedCone *cone, const Sets *points_on_facet)
{
    Rows *basis = rows_new(arena, cone->rays->width, ROUNDED_ROWS);
    const Row centre = row_new(arena, basis->width);
    for (size_t i = 0; i < cone->row_count; i++) {
        row_subtract(centre, -1, cone->rows[i]);
    }
    row_normalise(centre);
    cone->rows_at_ray = *points_on_facet;
    for (size_t i = 0; i < sets_count(points_on_facet); i++) {
        rows_add(cone->rays, centre);
        cone_polish_ray(cone, i, basis);
    }
    cone->rows_at_ray = (Sets){.arena = arena};
}

/* No point may lie outside a facet, and the facets must close up. */
const PointedCone *cone_from_qhull(Arena *arena, const PolyBudget *budget, const ConeSystem *system,
                                   const ConeFrame *frame, double tolerance)
{
    PointsHull hull;
    if (system->meaning != ROWS_ARE_GENERATORS || system->primary < system->inequalities->count ||
        frame->rows->width > MOST_QHULL_DIMENSIONS + 1 ||
        !qhull_find(arena, budget, framed_points(arena, system->inequalities, frame), tolerance, &hull)) {
        return NULL;
    }
    PointedCone *cone = cone_without_rays(arena, budget, frame->rows, tolerance);
    add_planes(arena, cone, &hull.points_on_facet);
    if (!settle_all(cone)) {
        return NULL;
    }
    FaceLattice lattice = face_lattice(arena, budget, &cone->rows_at_ray, cone->row_count);
    cone->judge.doubtful = false;
    return face_lattice_is_closed(&lattice) ? cone : NULL;
}
