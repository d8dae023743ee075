/* cddlib and qhull: that they get the work, and that they keep to the limits, the lock and silence. */
#include <stdio.h>
#include <unistd.h>

#include "base/parallel.h"
#include "polytope/cone/enumerate.h"
#include "polytope/libraries/cddlib.h"
#include "polytope/libraries/cones.h"
#include "polytope/libraries/qhull.h"
#include "support/polyhedra.h"

/* (1, t, t^2, ...) for t = 0, 1, ... */
static Rows *moment_curve(Arena *arena, size_t count, size_t dimension, bool exact)
{
    Rows *rows = rows_new(arena, dimension + 1, exact);
    for (size_t t = 0; t < count; t++) {
        double row[MOST_TEST_AXES + 1];
        for (size_t j = 0; j <= dimension; j++) {
            row[j] = pow((double)t, (double)j);
        }
        rows_add_doubles(rows, row);
    }
    return rows;
}

/* n points of the moment curve in four dimensions have n (n - 3) / 2 facets. */
TEST(cddlib_takes_the_cones_that_cannot_outgrow_the_limits)
{
    PolyBudget budget = poly_budget(arena, NULL);
    const Rows *rows = moment_curve(arena, 12, 4, EXACT_ROWS);
    assert_int_equal(cone_from_cddlib(arena, &budget, rows)->rays->count, 54);
    assert_false(cddlib_fits(&budget, moment_curve(arena, 200, 4, EXACT_ROWS)));
    budget.max_size = 54;
    assert_true(cddlib_fits(&budget, rows));
    budget.max_size = 53;
    assert_false(cddlib_fits(&budget, rows));
    budget.max_size = 54;
    budget.max_seconds = 1e-5;
    assert_false(cddlib_fits(&budget, rows));
}

/* Small cones reach our own exact kernel only here. */
TEST(cddlib_and_our_kernel_find_the_same_rays)
{
    const PolyBudget budget = poly_budget(arena, NULL);
    Dice dice = {11};
    for (int round = 0; round < 200; round++) {
        const PolyListing listing = roll_listing(arena, &dice, (size_t)roll_integer(&dice, 1, 5));
        rows_add_unit(listing.rows, 0);
        const ConeSystem system = {.inequalities = listing.rows, .equations = listing.linear};
        const Rows *rows = cone_frame(arena, &budget, &system, SIZE_UNKNOWN).rows;
        if (rows->width == 0) {
            continue;
        }
        const PointedCone *theirs = cone_from_cddlib(arena, &budget, rows);
        const PointedCone *ours = cone_enumerate(arena, &budget, rows, 0);
        assert_non_null(theirs);
        assert_int_equal(theirs->rays->count, ours->rays->count);
        SetTable rays = {.sets.arena = arena};
        for (size_t i = 0; i < ours->rays->count; i++) {
            set_table_intern(&rays, sets_at(&ours->rows_at_ray, i));
            set_table_intern(&rays, sets_at(&theirs->rows_at_ray, i));
        }
        assert_int_equal(sets_count(&rays.sets), ours->rays->count);
    }
}

enum { CONVERSIONS = 16 };

typedef struct {
    Job job;
    size_t facets[CONVERSIONS];
} Conversions;

static ptol_status count_facets(ptol_context *context, size_t points, size_t *facets)
{
    ENTER(context, arena);
    PolyListing listing = poly_listing(arena, PTOL_GENERATORS, 4, EXACT_ROWS);
    listing.rows = moment_curve(arena, points, 4, EXACT_ROWS);
    *facets = built(arena, &listing)->info.facets;
    return LEAVE();
}

static bool convert_alone(Job *job, size_t worker, uint64_t item)
{
    (void)worker;
    ptol_context *context = ptol_context_new();
    const ptol_status status = count_facets(context, 5 + item, &((Conversions *)job)->facets[item]);
    ptol_context_free(context);
    return status == PTOL_OK;
}

TEST(callers_on_several_threads_share_cddlib)
{
    Conversions conversions = {.job.run = convert_alone};
    parallel_for(&conversions.job, CONVERSIONS, 4);
    for (size_t i = 0; i < CONVERSIONS; i++) {
        assert_int_equal(conversions.facets[i], (5 + i) * (2 + i) / 2);
    }
}

/* A prism over a 12-gon, a millionth as high as wide, that is flat in a fourth dimension. */
TEST(qhull_finds_a_flat_thin_hull_with_whole_facets)
{
    const PolyBudget budget = poly_budget(arena, NULL);
    Rows *points = rows_new(arena, 5, ROUNDED_ROWS);
    for (int i = 0; i < 36; i++) {
        const double angle = M_PI * i / 6;
        const int level = i / 12;
        rows_add_doubles(points, (double[]){1, cos(angle) - 1, sin(angle), 1e-6 * level, 2 * sin(angle)});
    }
    const ConeSystem system = {.meaning = ROWS_ARE_GENERATORS,
                               .inequalities = points,
                               .equations = rows_new(arena, 5, ROUNDED_ROWS),
                               .primary = points->count,
                               .noise = DBL_EPSILON};
    const ConeFrame frame = cone_frame(arena, &budget, &system, SIZE_UNKNOWN);
    const PointedCone *cone = cone_from_qhull(arena, &budget, &system, &frame, FINEST_TOLERANCE);
    assert_non_null(cone);
    assert_int_equal(cone->rays->count, 14);
    assert_int_equal(cone->rows_at_ray.members.count, 2 * 12 + 12 * 6);
}

TEST(qhull_measures_a_cube_and_refuses_a_square_in_silence)
{
    const PolyBudget budget = poly_budget(arena, NULL);
    Rows *cube = rows_new(arena, 3, ROUNDED_ROWS);
    Rows *square = rows_new(arena, 3, ROUNDED_ROWS);
    for (unsigned i = 0; i < 8; i++) {
        rows_add_doubles(cube, (double[]){i & 1U, i & 2U, i & 4U});
        rows_add_doubles(square, (double[]){i & 1U, i & 2U, i & 2U});
    }
    PointsHull hull;
    assert_true(qhull_find(arena, &budget, cube, FINEST_TOLERANCE, &hull));
    assert_near(hull.volume, 8, 1e-13);
    assert_int_equal(sets_count(&hull.points_on_facet), 6);

    FILE *capture = tmpfile();
    const int errors = dup(STDERR_FILENO);
    dup2(fileno(capture), STDERR_FILENO);
    const bool found = qhull_find(arena, &budget, square, FINEST_TOLERANCE, &hull);
    dup2(errors, STDERR_FILENO);
    close(errors);
    assert_false(found);
    assert_int_equal(lseek(fileno(capture), 0, SEEK_END), 0);
    fclose(capture);
}

/* These points have 4.5 million facets. */
static ptol_status hull_of_a_curve(ptol_context *context, const PolyBudget *budget, bool *found)
{
    ENTER(context, arena);
    Rows *points = rows_new(arena, 4, ROUNDED_ROWS);
    for (int i = 0; i < 3000; i++) {
        const double t = 2 * M_PI * i / 3000;
        rows_add_doubles(points, (double[]){cos(t), sin(t), cos(2 * t), sin(2 * t)});
    }
    PointsHull hull;
    *found = qhull_find(arena, budget, points, 0, &hull);
    return LEAVE();
}

TEST(qhull_stops_at_the_limits)
{
    ptol_polyhedron_options options = ptol_polyhedron_defaults();
    options.max_size = 2000;
    PolyBudget budget = poly_budget(arena, &options);
    bool found = true;
    assert_ok(arena, hull_of_a_curve(arena->context, &budget, &found));
    assert_false(found);
    options = ptol_polyhedron_defaults();
    options.max_seconds = 0.02;
    budget = poly_budget(arena, &options);
    assert_int_equal(hull_of_a_curve(arena->context, &budget, &found), PTOL_LIMIT);
    assert_true(clock_seconds() < budget.deadline + 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cddlib_takes_the_cones_that_cannot_outgrow_the_limits),
        cmocka_unit_test(cddlib_and_our_kernel_find_the_same_rays),
        cmocka_unit_test(callers_on_several_threads_share_cddlib),
        cmocka_unit_test(qhull_finds_a_flat_thin_hull_with_whole_facets),
        cmocka_unit_test(qhull_measures_a_cube_and_refuses_a_square_in_silence),
        cmocka_unit_test(qhull_stops_at_the_limits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
