/* Benson's outer approximation. The distance from a torsor v to the set is a linear program,
 *     d(v) = min s, over u in the cones, with |torsor_j(u) - v_j| <= s for each j,
 * whose multipliers are the normal of a plane that touches the set and cuts v off. The farthest vertices are
 * cut off in this way, round after round. As d is convex, its greatest value over a polyhedron is at a
 * vertex, provided that the rays and lines are those of the set. They are measured likewise, against its
 * recession cone. */
#include "analysis/resultant/enclose.h"

#include <stdlib.h>

#include "base/tolerances.h"
#include "solve/dense.h"
#include "solve/lp/clearance.h"

/* The rounds end at so many vertices for each second of the limit, which take about a tenth of it. */
static const double VERTICES_A_SECOND = 160;
/* Each round adds a share of the facets, and at least the fewest. */
enum { FEWEST_CUTS = 12, MOST_ROUNDS = 40 };
static const double CUT_SHARE = 0.2;
/* A stand-off of this share of the set's half-width is near enough. */
static const double NEAR_ENOUGH = 0.01;
/* A vertex needs no cut of its own if another's takes off this share of its distance. */
static const double WELL_CUT = 0.5;
/* The error of a normal that comes from multipliers; and the distance under which a unit ray is the set's. */
static const double NORMAL_NOISE = 1e-11, RAY_NOISE = 1e-7;

/* The program above. Its variables are u, then s, then v; and its first cones are those on s. */
typedef struct {
    Lp *lp;
    double *point, *torsor;
} Ruler;

static Ruler ruler_new(Arena *arena, const Lift *lift, Cones (*view)(Arena *arena, Cones cones))
{
    const size_t distance = lift->variable_count;
    Cones cones = {0};
    for (size_t j = 0; j < TORSOR_SIZE; j++) {
        const Affine offset =
            affine_add(arena, lift->torsor[j], -1, affine_variable(arena, 1, distance + 1 + j));
        PUSH(arena, cones, (Cone){1, {affine_variable(arena, 1, distance), offset}});
    }
    cones = view(arena, cones_join(arena, cones, lift->cones));
    const Indices unknowns = cones_variables(arena, cones.items, cones.count, (Span){0, distance + 1});
    Ruler ruler = {.lp = lp_new(arena, cones.items, cones.count, unknowns, (Polygon){lift->facets, 1}),
                   .point = NEW(arena, double, distance + 1 + TORSOR_SIZE)};
    ruler.torsor = ruler.point + distance + 1;
    lp_set_objective(ruler.lp, affine_variable(arena, -1, distance));
    return ruler;
}

/* A generator that lies outside the set. */
typedef struct {
    double distance; /* infinite for a direction */
    double torsor[TORSOR_SIZE], normal[TORSOR_SIZE];
    size_t position;
} Outlier;

typedef LIST(Outlier) Outliers;

static Outlier measure(Arena *arena, const Ruler *ruler, Row generator, double sense)
{
    Outlier outlier = {0};
    for (size_t j = 0; j < TORSOR_SIZE; j++) {
        outlier.torsor[j] = ruler->torsor[j] = sense * generator.values[1 + j];
    }
    lp_load(ruler->lp, ruler->point, 0);
    if (solve_or_fail(arena, ruler->lp, lp_full_goal()) != LP_OPTIMAL) {
        fail_on_rounding(arena);
    }
    outlier.distance = -lp_value(ruler->lp);
    Arena *scratch = arena_new(arena);
    const Multipliers multipliers = lp_multipliers(scratch, ruler->lp);
    for (size_t k = 0; k < multipliers.count; k++) {
        const Multiplier *own = &multipliers.items[k];
        if (own->cone < TORSOR_SIZE && fabs(own->pull[0]) > NORMAL_NOISE) {
            outlier.normal[own->cone] = -own->pull[0];
        }
    }
    arena_free(scratch);
    return outlier;
}

typedef struct {
    const PolyBudget *budget;
    SupportOracle *oracle;
    Ruler points, directions;
    PolyListing half_spaces;
    double half_width; /* the set's greatest, along an axis that bounds it */
} Cutter;

static int farther_first(const void *first, const void *second)
{
    const Outlier *a = first;
    const Outlier *b = second;
    return a->distance != b->distance ? (a->distance < b->distance) - (a->distance > b->distance)
                                      : (a->position > b->position) - (a->position < b->position);
}

/* The farthest first. Vertices mean little until the directions are right, and are left out till then. */
static Outliers find_outliers(Arena *arena, const Cutter *cutter, const Polyhedron *outer)
{
    Outliers outliers = {0};
    const size_t vertices = outer->info.vertices;
    for (size_t i = 0; i < 2 * outer->lines->count + outer->info.rays; i++) {
        const bool ray = i < outer->info.rays;
        const Row direction = ray ? rows_at(outer->generators, vertices + i)
                                  : rows_at(outer->lines, (i - outer->info.rays) / 2);
        poly_budget_check(arena, cutter->budget, 0);
        Outlier outlier = measure(arena, &cutter->directions, direction, ray || i % 2 == 0 ? 1 : -1);
        if (outlier.distance > RAY_NOISE) {
            outlier.distance = INFINITY;
            PUSH(arena, outliers, outlier);
        }
    }
    if (outliers.count > 0) {
        return outliers;
    }
    for (size_t i = 0; i < vertices; i++) {
        poly_budget_check(arena, cutter->budget, 0);
        PUSH(arena, outliers, measure(arena, &cutter->points, rows_at(outer->generators, i), 1));
        outliers.items[i].position = i;
    }
    if (outliers.count > 1) {
        qsort(outliers.items, outliers.count, sizeof(Outlier), farther_first);
    }
    return outliers;
}

/* Adds the half-space that touches the set with this outward normal, if there is one. Returns its reach. */
static double touch(Cutter *cutter, const double *normal)
{
    double unit[TORSOR_SIZE] = {0};
    double found[TORSOR_SIZE];
    dense_add(unit, 1 / dense_length(normal, TORSOR_SIZE), normal, TORSOR_SIZE);
    if (cutter->oracle->maximise(cutter->oracle, unit, found) != SUPPORT_AT_POINT) {
        return INFINITY;
    }
    double row[1 + TORSOR_SIZE] = {dense_dot(normal, found, TORSOR_SIZE)};
    dense_add(row + 1, -1, normal, TORSOR_SIZE);
    poly_listing_add(&cutter->half_spaces, row, NULL);
    return row[0];
}

static void touch_along_axes(Cutter *cutter)
{
    for (size_t j = 0; j < TORSOR_SIZE; j++) {
        double axis[TORSOR_SIZE] = {0};
        axis[j] = 1;
        const double ahead = touch(cutter, axis);
        axis[j] = -1;
        const double width = ahead + touch(cutter, axis);
        cutter->half_width = fmax(cutter->half_width, isfinite(width) ? width / 2 : 0);
    }
}

/* The normals' sizes add up to 1, so a depth beyond a cut is a distance in the same measure as d. */
static void cut_off(Cutter *cutter, Outliers outliers, size_t most_cuts)
{
    const Rows *rows = cutter->half_spaces.rows;
    const size_t first = rows->count;
    for (size_t i = 0; i < outliers.count && rows->count < first + most_cuts; i++) {
        const Outlier *outlier = &outliers.items[i];
        bool cut = outlier->distance <= NEAR_ENOUGH * cutter->half_width;
        for (size_t k = first; k < rows->count && !cut; k++) {
            const double *row = rows_at(rows, k).values;
            cut = -row[0] - dense_dot(row + 1, outlier->torsor, TORSOR_SIZE) > WELL_CUT * outlier->distance;
        }
        if (!cut && dense_length(outlier->normal, TORSOR_SIZE) > 0) {
            touch(cutter, outlier->normal);
        }
    }
}

/* Leaves the last enclosure that it measured, if it fails. */
static ptol_status tighten(Arena *arena, const PolyBudget *budget, const Lift *lift, Enclosure *enclosure)
{
    ENTER(arena->context, scratch);
    Cutter cutter = {.budget = budget,
                     .oracle = lift_oracle(scratch, lift),
                     .points = ruler_new(scratch, lift, cones_copy),
                     .directions = ruler_new(scratch, lift, recession_of),
                     .half_spaces = poly_listing(scratch, PTOL_HALF_SPACES, TORSOR_SIZE, ROUNDED_ROWS)};
    cutter.half_spaces.noise = NORMAL_NOISE;
    rows_add_all(cutter.half_spaces.rows, enclosure->polyhedron->facets);
    rows_add_all(cutter.half_spaces.linear, enclosure->polyhedron->equations);
    touch_along_axes(&cutter);
    for (size_t round = 0, built = 0; round < MOST_ROUNDS && built < cutter.half_spaces.rows->count;
         round++) {
        Arena *own = arena_new(scratch);
        built = cutter.half_spaces.rows->count;
        const Polyhedron *outer = polyhedron_build(own, budget, &cutter.half_spaces);
        const Outliers outliers = find_outliers(own, &cutter, outer);
        if (outliers.count == 0) {
            break; /* rounding has left no vertex */
        }
        *enclosure =
            (Enclosure){polyhedron_copy(arena, outer, ROUNDED_ROWS), fmax(0, outliers.items[0].distance)};
        if (isinf(enclosure->stand_off) ||
            (double)outer->info.vertices < VERTICES_A_SECOND * budget->max_seconds) {
            cut_off(&cutter, outliers, FEWEST_CUTS + (size_t)(CUT_SHARE * (double)outer->facets->count));
        }
        arena_free(own);
    }
    return LEAVE();
}

Enclosure lift_enclose(Arena *arena, const PolyBudget *budget, const Lift *lift, const Polyhedron *start)
{
    Enclosure enclosure = {start, INFINITY};
    const ptol_status status = tighten(arena, budget, lift, &enclosure);
    if (status != PTOL_OK && (status != PTOL_LIMIT || is_interrupted(arena->context))) {
        fail(arena, status, "%s", text_copy(arena, ptol_context_error(arena->context)));
    }
    return enclosure;
}
