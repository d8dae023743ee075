#include "exchange/points.h"

#include <string.h>

#include "exchange/table/coordinates.h"

/* A normal, as it is printed, is this near a length of 1. */
static const double UNIT_LENGTH = 0.02;

static const Column COLUMNS[] = {
    {COORDINATE_NAMES("x"), HOLDS_SIZES, true},
    {COORDINATE_NAMES("y"), HOLDS_SIZES, true},
    {COORDINATE_NAMES("z"), HOLDS_SIZES, true},
    {WORDS("point", "pointid", "pointno", "pt", "punkt", "id", "index", "no", "nr", "#", "name", "i", "j",
           "k", "nx", "ny", "nz", "normalx", "normaly", "normalz", "red", "green", "blue", "intensity"),
     HOLDS_NOTHING, false}};

static double rough_number(Arena *arena, Cell cell)
{
    const char *unit = NULL;
    return cell_number(&(Sheet){.arena = arena, .has_decimal_commas = strchr(cell.text, ',') != NULL}, cell,
                       &unit);
}

/* Names, or whole numbers that rise. */
static bool labels_points(Arena *arena, CellRows rows)
{
    double last = -1;
    for (size_t row = 0; row < rows.count; row++) {
        const Cell cell = rows.items[row].items[0];
        const double number = rough_number(arena, cell);
        if (!isnan(number) && (number <= last || strpbrk(cell.text, ".,") != NULL)) {
            return false;
        }
        last = isnan(number) ? last : number;
    }
    return true;
}

static bool ends_with_normal(Arena *arena, Cells row)
{
    double length = 0;
    for (size_t i = row.count - 3; i < row.count; i++) {
        length = hypot(length, rough_number(arena, row.items[i]));
    }
    return fabs(length - 1) < UNIT_LENGTH;
}

/* Three numbers are a point. Its label may come before it, and its normal after. */
static const char *const *implied_header(Arena *arena, CellRows rows)
{
    static const char *const BARE[] = {"point", "x", "y", "z", NULL};
    static const char *const WITH_NORMAL[] = {"point", "x", "y", "z", "i", "j", "k", NULL};
    const Cells first = rows.items[0];
    const bool labelled = first.count % 3 == 1;
    if (first.count % 3 == 2 || (labelled && !labels_points(arena, rows))) {
        fail_at(arena, (Place){first.items[0].place.file, first.items[0].place.line, 0},
                "it is not clear which three of these are x, y and z; name the columns in a first line");
    }
    const bool has_normal = first.count / 3 == 2 && ends_with_normal(arena, first);
    return (has_normal ? WITH_NORMAL : BARE) + !labelled;
}

PointCloud read_points(Arena *arena, const char *path, const PointsRequest *request)
{
    const CoordinateForm form = {{COLUMNS, COUNT(COLUMNS), request->options, NULL},
                                 implied_header,
                                 "These columns of the points are not read"};
    Arena *scratch = arena_new(arena);
    const Tab tab = read_tab(scratch, path, request->options.sheet, MOST_POINT_FILE_BYTES);
    CoordinateTable table = coordinates_open(scratch, tab, &form, request->remarks_arena, request->remarks);
    PointCloud cloud = {0};
    do {
        for (size_t row = 0; row < table.sheet.rows.count; row++) {
            PUSH(arena, cloud, coordinates_at(&table, row, request->millimetre));
        }
        if (cloud.count > MOST_SCANNED_POINTS) {
            fail_at(arena, (Place){.file = path}, "more than %d points, the limit; thin the scan",
                    MOST_SCANNED_POINTS);
        }
    } while (coordinates_advance(&table));
    arena_free(scratch);
    return cloud;
}
