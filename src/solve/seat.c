/* The dual simplex method. It starts from an artificial carrier for each amount, far below all the points.
 * The highest point above the plane then replaces the carrier whose share of the load runs out first. */
#include "solve/seat.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

#include "base/tolerances.h"
#include "solve/dense.h"

static const double ARTIFICIAL_DEPTH = 1e6;
enum { MOST_PIVOTS = 100 };

static inline void lay_plane(SeatSearch *search, size_t size)
{
    for (size_t k = 0; k < size; k++) {
        search->amounts[k] = 0;
        for (size_t r = 0; r < size; r++) {
            search->amounts[k] += search->inverse[r][k] * search->heights[r];
        }
    }
}

SeatSearch seat_start(const Seat *seat, double scale)
{
    scale = scale > 0 ? scale : 1;
    const double depth = -ARTIFICIAL_DEPTH * scale;
    return (SeatSearch){
        .carriers = {{SIZE_MAX, SIZE_MAX, SIZE_MAX}},
        .heights = {depth, depth, depth},
        .inverse = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
        .amounts = {depth, seat->amount_count > 1 ? depth : 0, seat->amount_count > 2 ? depth : 0},
        .noise = LP_PRECISION * scale};
}

/* Returns the carrier whose place the point takes. */
static inline size_t exchange(SeatSearch *search, const double *lever, size_t size)
{
    double shares[MOST_SEAT_AMOUNTS] = {0};
    double least = INFINITY;
    size_t leaving = 0;
    for (size_t r = 0; r < size; r++) {
        shares[r] = dense_dot(search->inverse[r], lever, size);
        const double step = shares[r] > LP_PIVOT ? search->inverse[r][0] / shares[r] : INFINITY;
        leaving = step < least ? r : leaving;
        least = step < least ? step : least;
    }
    for (size_t k = 0; k < size; k++) {
        const double pivot = search->inverse[leaving][k] / shares[leaving];
        for (size_t r = 0; r < size; r++) {
            search->inverse[r][k] -= shares[r] * pivot;
        }
        search->inverse[leaving][k] = pivot;
    }
    return leaving;
}

static inline void take(const Seat *seat, SeatSearch *search, size_t point, double height, size_t size)
{
    const size_t leaving = exchange(search, seat->levers[point], size);
    search->carriers.points[leaving] = point;
    search->heights[leaving] = height;
    lay_plane(search, size);
}

bool seat_take(const Seat *seat, SeatSearch *search, size_t point, double height)
{
    /* The usual size is a constant here, so that the compiler unrolls its loops. */
    if (seat->amount_count >= MOST_SEAT_AMOUNTS) {
        take(seat, search, point, height, MOST_SEAT_AMOUNTS);
    } else {
        take(seat, search, point, height, seat->amount_count);
    }
    return ++search->pivots < MOST_PIVOTS;
}

/* SIZE_MAX if none is above the plane. */
static size_t highest_point(const Seat *seat, const double *heights, const SeatSearch *search)
{
    size_t highest = SIZE_MAX;
    double most = search->noise;
    for (size_t i = 0; i < seat->count; i++) {
        const double above = heights[i] - dense_dot(seat->levers[i], search->amounts, MOST_SEAT_AMOUNTS);
        highest = above > most ? i : highest;
        most = above > most ? above : most;
    }
    return highest;
}

Carriers seat_solve(const Seat *seat, const double *heights, double *amounts)
{
    double scale = 0;
    for (size_t i = 0; i < seat->count; i++) {
        scale = fabs(heights[i]) > scale ? fabs(heights[i]) : scale;
    }
    SeatSearch search = seat_start(seat, scale);
    for (bool going = true; going;) {
        const size_t point = highest_point(seat, heights, &search);
        going = point != SIZE_MAX && seat_take(seat, &search, point, heights[point]);
    }
    memcpy(amounts, search.amounts, seat->amount_count * sizeof *amounts);
    return search.carriers;
}
