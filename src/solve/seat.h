/* A rigid plane, let down on some points under a load: a linear program in three unknowns or fewer. */
#ifndef SOLVE_SEAT_H
#define SOLVE_SEAT_H

#include <stdbool.h>
#include <stddef.h>

enum { MOST_SEAT_AMOUNTS = 3 };

/* The plane's amounts are its lift at the load, and its tilts. Over point i, it is levers[i] . amounts high.
 */
typedef struct {
    size_t count, amount_count;
    const double (*levers)[MOST_SEAT_AMOUNTS];
} Seat;

/* The points that carry the plane, one for each amount. SIZE_MAX in place of one if the load is not inside
 * them, so that it could rock. */
typedef struct {
    size_t points[MOST_SEAT_AMOUNTS];
} Carriers;

/* Finds the amounts of the least lift that leaves no point above the plane. Allocates nothing. */
Carriers seat_solve(const Seat *seat, const double *heights, double *amounts);

/* The steps of that, for callers that seek the highest points of many seats at once. */
typedef struct {
    Carriers carriers;
    double heights[MOST_SEAT_AMOUNTS]; /* of the carriers */
    /* Of the matrix whose columns are their levers. Its first column is their loads. */
    double inverse[MOST_SEAT_AMOUNTS][MOST_SEAT_AMOUNTS];
    double amounts[MOST_SEAT_AMOUNTS]; /* zero beyond the seat's own */
    double noise;                      /* a point no further above the plane is on it */
    int pivots;
} SeatSearch;

/* `scale` is the size of the largest height. */
SeatSearch seat_start(const Seat *seat, double scale);
/* Lays the plane on one more point, which must be the highest above it. Returns false if it has taken too
 * many. */
bool seat_take(const Seat *seat, SeatSearch *search, size_t point, double height);

#endif
