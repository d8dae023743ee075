/* seat_solve for a batch, with the same bits. The lanes share the search for their highest points, which is
 * most of its work. */
#ifndef STATS_LANES_BODY_SEATS_H
#define STATS_LANES_BODY_SEATS_H

#include "stats/lanes/body/columns.h"

/* A search waits on its last comparison, so several go side by side. */
enum { SEARCHES_AT_ONCE = 2, SEATS_AT_ONCE = SEARCHES_AT_ONCE * WIDE_LANES };

/* For the samples from `first`. A lane with no point above its plane gets -1. */
static void find_highest(const Seat *seat, const LaneColumn *heights, size_t first,
                         const SeatSearch *searches, Doubles *points)
{
    Doubles planes[SEARCHES_AT_ONCE][MOST_SEAT_AMOUNTS];
    Doubles most[SEARCHES_AT_ONCE];
    Doubles highest[SEARCHES_AT_ONCE];
    for (size_t lane = 0; lane < SEATS_AT_ONCE; lane++) {
        for (size_t k = 0; k < MOST_SEAT_AMOUNTS; k++) {
            planes[lane / WIDE_LANES][k][lane % WIDE_LANES] = searches[lane].amounts[k];
        }
        most[lane / WIDE_LANES][lane % WIDE_LANES] = searches[lane].noise;
        highest[lane / WIDE_LANES][lane % WIDE_LANES] = -1;
    }
    Doubles number = {0};
    for (size_t i = 0; i < seat->count; i++, number += 1) {
        const double *lever = seat->levers[i];
#pragma GCC unroll 4
        for (size_t v = 0; v < SEARCHES_AT_ONCE; v++) {
            const Doubles plane = lever[0] * planes[v][0] + lever[1] * planes[v][1] + lever[2] * planes[v][2];
            const Doubles above = ((const Doubles *)(heights[i].lanes + first))[v] - plane;
            highest[v] = choose_wide(above > most[v], number, highest[v]);
            most[v] = larger(above, most[v]);
        }
    }
    for (size_t v = 0; v < SEARCHES_AT_ONCE; v++) {
        points[v] = highest[v];
    }
}

static void start_searches(const Seat *seat, const LaneColumn *heights, size_t first, SeatSearch *searches)
{
    for (size_t v = 0; v < SEARCHES_AT_ONCE; v++) {
        Doubles scale = {0};
        for (size_t i = 0; i < seat->count; i++) {
            const Doubles height = ((const Doubles *)(heights[i].lanes + first))[v];
            scale = larger(larger(height, -height), scale);
        }
        for (size_t lane = 0; lane < WIDE_LANES; lane++) {
            searches[v * WIDE_LANES + lane] = seat_start(seat, scale[lane]);
        }
    }
}

static void solve_seats(const Seat *seat, const LaneColumn *heights, LaneColumn *amounts)
{
    for (size_t first = 0; first < BATCH; first += SEATS_AT_ONCE) {
        SeatSearch searches[SEATS_AT_ONCE];
        start_searches(seat, heights, first, searches);
        for (Mask open = ((Mask)1 << SEATS_AT_ONCE) - 1; open != 0;) {
            Doubles points[SEARCHES_AT_ONCE];
            find_highest(seat, heights, first, searches, points);
            for (Mask left = open; left != 0;) {
                const size_t lane = take_lane(&left);
                const ptrdiff_t point = (ptrdiff_t)points[lane / WIDE_LANES][lane % WIDE_LANES];
                const bool going = point >= 0 && seat_take(seat, &searches[lane], (size_t)point,
                                                           heights[point].lanes[first + lane]);
                open &= ~((Mask)!going << lane);
            }
        }
        for (size_t i = 0; i < seat->amount_count * SEATS_AT_ONCE; i++) {
            amounts[i / SEATS_AT_ONCE].lanes[first + i % SEATS_AT_ONCE] =
                searches[i % SEATS_AT_ONCE].amounts[i / SEATS_AT_ONCE];
        }
    }
}

#endif
