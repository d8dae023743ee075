/* Karp and Luby's sum: P(union) is the sum over the regions of the integral of 1 / (regions that hold the
 * point). A Sobol point picks a region and a line along its first normal; the line's mass in the region is
 * exact, and one point of it stands for the count. No matrix is factored, so dependence does no harm. */
#include "stats/multinormal.h"

#include <math.h>

#include "base/context.h"
#include "base/tolerances.h"
#include "solve/blocks.h"
#include "solve/gram_schmidt.h"
#include "stats/design.h"

enum { MOST_POINTS = 65536, FEWEST_POINTS = 4096 };
/* In multiplications: the most to spend on finding fewer coordinates, and about the most on all points. */
static const double MOST_FACTORING = 2e8, MOST_WORK = 1e9;

bool region_holds(Region region, const double *point)
{
    size_t face = 0;
    while (face < region.count && affine_value(region.faces[face], point) >= 0) {
        face++;
    }
    return face == region.count;
}

/* Moves the point along the first normal n into the region, and returns the mass of that line inside it.
 * Write the point as u + t n, with u square to n: t is a standard normal, independent of u. Face i asks that
 * face_i(u) + slope_i t >= 0. Together they leave an interval of t, whose mass is Phi(high) - Phi(low). */
static double enter(Region region, const double *slopes, double *point)
{
    const Affine normal = region.faces[0];
    const double along = affine_value(normal, point) - normal.constant;
    affine_move(normal, -along, point);
    double low = -INFINITY;
    double high = INFINITY;
    for (size_t i = 0; i < region.count && low < high; i++) {
        const double value = affine_value(region.faces[i], point);
        if (slopes[i] > 0) {
            low = fmax(low, -value / slopes[i]);
        } else if (slopes[i] < 0 || value < 0) {
            high = slopes[i] < 0 ? fmin(high, -value / slopes[i]) : -INFINITY;
        }
    }
    if (!(low < high)) {
        return 0;
    }
    affine_move(normal, normal_within(along, low, high), point);
    return low + high < 0 ? normal_tail(-high) - normal_tail(-low) : normal_tail(low) - normal_tail(high);
}

/* Rewrites the regions over the few combinations that they feel, and returns those. */
static Indices factor_regions(Arena *arena, Regions regions, size_t dimension)
{
    Directions directions = directions_new(arena, dimension);
    for (size_t k = 0; k < regions.count; k++) {
        Affine *faces = COPY(arena, Affine, regions.items[k].faces, regions.items[k].count);
        for (size_t i = 0; i < regions.items[k].count; i++) {
            faces[i] = factor_row(arena, &directions, faces[i], RANK_THRESHOLD * affine_length(faces[i]));
        }
        regions.items[k].faces = faces;
    }
    Indices variables = {0};
    while (variables.count < directions.list.count) {
        const size_t next = variables.count;
        PUSH(arena, variables, next);
    }
    return variables;
}

/* With c_k the chance of the half-space of region k's first face, and C their sum, a point picks region k
 * with the chance c_k / C. The union then has the probability C times the mean of mass / (c_k holders). */
static double integrate(Arena *arena, Regions regions, Indices variables, size_t dimension, uint64_t points)
{
    double **slopes = NEW(arena, double *, regions.count);
    double *chances = NEW(arena, double, regions.count);
    double total = 0;
    for (size_t k = 0; k < regions.count; k++) {
        const Region region = regions.items[k];
        slopes[k] = NEW(arena, double, region.count);
        for (size_t i = 0; i < region.count; i++) {
            slopes[k][i] = affine_dot(region.faces[0], region.faces[i]);
        }
        total += chances[k] = normal_tail(-region.faces[0].constant);
    }
    const Design *design = design_new(arena, DESIGN_SOBOL, 1 + variables.count, points, 0);
    float *batch = NEW(arena, float, (1 + variables.count) * BATCH);
    double *point = NEW(arena, double, dimension);
    double sum = 0;
    for (uint64_t sample = 0; sample < points && total > 0; sample++) {
        if (sample % BATCH == 0) {
            if (sample > 0 && is_interrupted(arena->context)) {
                points = sample;
                break;
            }
            design_draw(design, sample / BATCH, batch);
        }
        size_t k = 0;
        for (double left = normal_tail(batch[sample % BATCH]) * total;
             k + 1 < regions.count && left > chances[k];) {
            left -= chances[k++];
        }
        for (size_t i = 0; i < variables.count; i++) {
            point[variables.items[i]] = batch[(1 + i) * BATCH + sample % BATCH];
        }
        /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): with a total above 0 there is a region */
        const double mass = enter(regions.items[k], slopes[k], point);
        double holders = 1;
        for (size_t other = 0; other < regions.count && mass > 0; other++) {
            holders += other != k && region_holds(regions.items[other], point);
        }
        sum += mass > 0 ? mass / chances[k] / holders : 0;
    }
    return fmin(total * sum / (double)points, 1);
}

static double integrate_group(Arena *arena, const Region *all, const Block *group, size_t dimension,
                              size_t groups)
{
    Regions regions = {0};
    double faces = 0;
    double terms = 0;
    for (size_t k = 0; k < group->members.count; k++) {
        const Region region = all[group->members.items[k]];
        PUSH(arena, regions, region);
        faces += (double)region.count;
        terms += (double)region.faces[0].count;
    }
    Indices variables = group->unknowns;
    if (faces * fmin(faces, (double)variables.count) * (double)dimension * (double)groups < MOST_FACTORING) {
        variables = factor_regions(arena, regions, dimension);
        terms = (double)(regions.count * variables.count);
    }
    uint64_t points = MOST_POINTS;
    while (points > FEWEST_POINTS &&
           (double)(points * groups) * (terms + 100 * (double)variables.count) > MOST_WORK) {
        points /= 2;
    }
    return integrate(arena, regions, variables, dimension, points);
}

/* Regions that share no variable are independent. */
double multinormal_union(Arena *arena, const Region *regions, size_t count, size_t dimension)
{
    Arena *scratch = arena_new(arena);
    Cone *felt = NEW(scratch, Cone, count);
    double log_outside = 0;
    for (size_t k = 0; k < count; k++) {
        Sum sum = {.arena = scratch};
        for (size_t i = 0; i < regions[k].count; i++) {
            for (size_t term = 0; term < regions[k].faces[i].count; term++) {
                sum_add_term(&sum, 1, regions[k].faces[i].terms[term].variable);
            }
        }
        felt[k].rows[0] = sum_finish(&sum);
        log_outside = regions[k].count == 0 ? -INFINITY : log_outside;
    }
    const Blocks blocks = split_into_blocks(scratch, felt, count, (Span){0, dimension});
    size_t groups = 0;
    for (size_t i = 0; i < blocks.list.count; i++) {
        groups += blocks.list.items[i].cones.count > 0;
    }
    for (size_t i = 0; i < blocks.list.count && log_outside > -INFINITY; i++) {
        if (blocks.list.items[i].cones.count > 0) {
            log_outside +=
                log1p(-integrate_group(scratch, regions, &blocks.list.items[i], dimension, groups));
        }
    }
    arena_free(scratch);
    return 0 - expm1(log_outside);
}
