/* Files of points, as coordinate machines and scanners write them: x, y and z on each line. */
#ifndef EXCHANGE_POINTS_H
#define EXCHANGE_POINTS_H

#include "base/text.h"
#include "base/vector.h"
#include "exchange/table/options.h"

enum { MOST_SCANNED_POINTS = 1000000, MOST_POINT_FILE_BYTES = 128 << 20 };

typedef LIST(Vector) PointCloud;

typedef struct {
    double millimetre; /* in the unit that is wanted, which is also that of a file that names none */
    TableOptions options;
    Remarks remarks;
    Arena *remarks_arena;
} PointsRequest;

PointCloud read_points(Arena *arena, const char *path, const PointsRequest *request);

#endif
