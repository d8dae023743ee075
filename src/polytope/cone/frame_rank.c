/* Which directions of floating-point data are free, within its noise. */
#include "polytope/cone/frame.h"

enum { BALANCING_PASSES = 16 };

/* The system after a change of units, inequalities first, under column operations. */
typedef struct {
    const ConeSystem *system;
    size_t width, first; /* columns from `first` on are coordinates; one before it is the leading entry */
    size_t inequality_count;
    Rows *entries;
    Rows *columns; /* each column as a combination of the scaled ones */
    double *units;
    double tolerance;
    double dropped; /* the largest entry that was taken for zero */
} Tableau;

static double largest_entry(Row row, size_t first)
{
    double largest = 0;
    for (size_t j = first; j < row.width; j++) {
        largest = fmax(largest, fabs(row.values[j]));
    }
    return largest;
}

/* A point's size means something. Any other row is scaled so that its largest coordinate is one. */
static void level_rows(const Tableau *tableau)
{
    const ConeSystem *system = tableau->system;
    for (size_t i = system->meaning == ROWS_ARE_HALF_SPACES ? 0 : system->primary;
         i < tableau->entries->count; i++) {
        const Row row = rows_at(tableau->entries, i);
        const double largest = largest_entry(row, tableau->first);
        for (size_t j = 0; largest > 0 && j < row.width; j++) {
            row.values[j] /= largest;
        }
    }
}

/* The mean binary exponent of a row or a column, less the other side's means. NAN marks no entry. */
static double mean_exponent(const double *exponents, size_t step, const double *others, size_t count)
{
    double sum = 0;
    double entries = 0;
    for (size_t k = 0; k < count; k++) {
        if (!isnan(exponents[k * step])) {
            sum += exponents[k * step] - others[k];
            entries++;
        }
    }
    return entries > 0 ? sum / entries : NAN;
}

/* Geometric scaling (Curtis and Reid 1972). Unlike scaling by the largest entries, it undoes any choice of
 * units, even where rows along one axis stand beside rows that mix it with others. Returns the units. */
static double *balance_columns(Arena *arena, const Tableau *tableau)
{
    const size_t count = tableau->entries->count;
    const size_t width = tableau->width;
    double *exponents = NEW(arena, double, (count + 1) * width);
    for (size_t i = 0; i < count; i++) {
        const Row row = rows_at(tableau->entries, i);
        const double noise = noise_bound(tableau->system->noise) * largest_entry(row, tableau->first);
        for (size_t j = 0; j < width; j++) {
            exponents[i * width + j] =
                j >= tableau->first && fabs(row.values[j]) > noise ? logb(row.values[j]) : NAN;
        }
    }
    double *of_row = NEW(arena, double, count);
    double *units = NEW(arena, double, width);
    double highest = 0;
    for (int pass = 0; pass < BALANCING_PASSES; pass++) {
        for (size_t i = 0; i < count; i++) {
            of_row[i] = mean_exponent(exponents + i * width, 1, units, width);
        }
        for (size_t j = 0; j < width; j++) {
            units[j] = mean_exponent(exponents + j, width, of_row, count);
            highest = fmax(highest, units[j]);
        }
    }
    for (size_t j = tableau->first; j < width; j++) {
        units[j] = exp2(round(isnan(units[j]) ? highest : units[j]));
    }
    return units + tableau->first;
}

static void rescale_column(const Tableau *tableau, size_t column, double unit)
{
    tableau->units[column] *= unit;
    for (size_t i = 0; i < tableau->entries->count; i++) {
        rows_at(tableau->entries, i).values[column] /= unit;
    }
}

static double column_size(const Tableau *tableau, size_t column, size_t from, size_t to)
{
    double size = 0;
    for (size_t i = from; i < to; i++) {
        size = fmax(size, fabs(rows_at(tableau->entries, i).values[column]));
    }
    return size;
}

/* Gives each column a largest entry of one in the primary rows. One that holds only what rounding leaves of a
 * zero, such as cos(pi/2), is cleared rather than magnified, and scaled like the largest. Where units are
 * given, the columns that equations tie together stay near them: one magnified alone would flatten the
 * others. */
static void equilibrate_columns(const Tableau *tableau)
{
    const size_t count = tableau->system->primary;
    const size_t tied_from =
        tableau->system->units != NULL ? tableau->inequality_count : tableau->entries->count;
    double largest = 0;
    double largest_tied = 0;
    for (size_t j = tableau->first; j < tableau->width; j++) {
        const double size = column_size(tableau, j, 0, count);
        largest = fmax(largest, size);
        largest_tied = fmax(largest_tied, size * column_size(tableau, j, tied_from, tableau->entries->count));
    }
    for (size_t j = tableau->first; largest > 0 && j < tableau->width; j++) {
        const double size = column_size(tableau, j, 0, count);
        const double least =
            TIED_COLUMN_SHARE * largest_tied * column_size(tableau, j, tied_from, tableau->entries->count);
        const bool is_remnant = size <= ROUNDING_REMNANT * largest;
        for (size_t i = 0; is_remnant && i < count; i++) {
            rows_at(tableau->entries, i).values[j] = 0;
        }
        rescale_column(tableau, j, is_remnant ? largest : fmax(size, least));
    }
}

/* Computed normals have noise in proportion to their largest entry, so a small column magnifies it. */
static double noise_magnification(const Tableau *tableau)
{
    double least = INFINITY;
    double greatest = 0;
    for (size_t j = tableau->first; j < tableau->width; j++) {
        if (column_size(tableau, j, 0, tableau->system->primary) > 0) {
            least = fmin(least, tableau->units[j]);
            greatest = fmax(greatest, tableau->units[j]);
        }
    }
    return fmin(fmax(greatest / least / USUAL_UNIT_SPREAD, 1), MOST_MAGNIFICATION);
}

static Tableau scaled_tableau(Arena *arena, const ConeSystem *system)
{
    const size_t width = system->inequalities->width;
    Tableau tableau = {.system = system,
                       .width = width,
                       .first = system->meaning != ROWS_ARE_DIRECTIONS,
                       .inequality_count = system->inequalities->count,
                       .entries = rows_copy(arena, system->inequalities, ROUNDED_ROWS),
                       .columns = rows_new(arena, width, ROUNDED_ROWS),
                       .units = NEW(arena, double, width),
                       .tolerance = freedom_tolerance(system->noise)};
    rows_add_all(tableau.entries, system->equations);
    const double *units = system->units != NULL ? system->units : balance_columns(arena, &tableau);
    rows_set_identity(tableau.columns);
    for (size_t j = 0; j < width; j++) {
        tableau.units[j] = 1;
        rescale_column(&tableau, j, j < tableau.first ? 1 : units[j - tableau.first]);
    }
    level_rows(&tableau);
    equilibrate_columns(&tableau);
    level_rows(&tableau);
    if (system->meaning == ROWS_ARE_HALF_SPACES) {
        tableau.tolerance = fmin(tableau.tolerance * noise_magnification(&tableau), LARGEST_MERGE);
    }
    return tableau;
}

static void subtract_column(const Rows *matrix, size_t target, double factor, size_t source)
{
    for (size_t i = 0; i < matrix->count; i++) {
        double *row = rows_at(matrix, i).values;
        row[target] -= factor * row[source];
    }
}

/* One step of Gaussian elimination with complete pivoting, in these rows and the columns not yet spent.
 * Returns the pivot's row, or NO_INDEX if nothing but noise is left. */
static size_t eliminate_column(Tableau *tableau, size_t from, size_t to, bool *spent)
{
    size_t pivot_row = NO_INDEX;
    size_t pivot = 0;
    double largest = 0;
    for (size_t i = from; i < to; i++) {
        for (size_t j = tableau->first; j < tableau->width; j++) {
            if (!spent[j] && fabs(rows_at(tableau->entries, i).values[j]) > largest) {
                largest = fabs(rows_at(tableau->entries, i).values[j]);
                pivot_row = i;
                pivot = j;
            }
        }
    }
    if (largest <= tableau->tolerance) {
        tableau->dropped = fmax(tableau->dropped, largest);
        return NO_INDEX;
    }
    spent[pivot] = true;
    const double *row = rows_at(tableau->entries, pivot_row).values;
    for (size_t j = 0; j < tableau->width; j++) {
        if (!spent[j] && row[j] != 0) {
            const double factor = row[j] / row[pivot];
            subtract_column(tableau->entries, j, factor, pivot);
            subtract_column(tableau->columns, j, factor, pivot);
        }
    }
    return pivot_row;
}

/* Adds a column as a vector of the space. */
static Row add_column(const Tableau *tableau, Rows *vectors, const Rows *columns, size_t column)
{
    const Row vector = rows_extend(vectors);
    const double noise = column < tableau->first ? 0 : fmax(tableau->system->noise, ROUNDING_REMNANT);
    for (size_t j = 0; j < tableau->width; j++) {
        const double share = rows_at(columns, j).values[column];
        vector.values[j] = fabs(share) > noise ? share / tableau->units[j] : 0;
    }
    return vector;
}

/* Whether the equations leave nothing of a row's coordinates but noise. */
static bool is_constant(const Tableau *tableau, size_t index, const bool *solved)
{
    const double *row = rows_at(tableau->entries, index).values;
    for (size_t j = tableau->first; j < tableau->width; j++) {
        if (!solved[j] && fabs(row[j]) > tableau->tolerance) {
            return false;
        }
    }
    return true;
}

/* The sign of a row at `anchor`, a point that meets the independent equations. */
static int sign_at(const ConeSystem *system, Row row, Row anchor)
{
    const double value = row_dot(row, anchor);
    const double level = fmax(system->noise, APEX_SPREAD) * row_dot_size(row, anchor);
    return (value > level) - (value < -level);
}

/* Marks the rows that say nothing. Returns false if one says something false. */
static bool void_constant_rows(const Tableau *tableau, const bool *solved, Row anchor, bool *is_void)
{
    const ConeSystem *system = tableau->system;
    const bool half_spaces = system->meaning == ROWS_ARE_HALF_SPACES;
    bool consistent = true;
    for (size_t i = 0; i < tableau->inequality_count; i++) {
        is_void[i] = (i < system->primary) == half_spaces && is_constant(tableau, i, solved);
        consistent &= !is_void[i] || sign_at(system, rows_at(system->inequalities, i), anchor) >= 0;
    }
    for (size_t i = 0; i < system->equations->count; i++) {
        consistent &= sign_at(system, rows_at(system->equations, i), anchor) == 0;
    }
    return consistent || !half_spaces;
}

/* Eliminating in the equations leaves columns that span their solutions. Eliminating those in the
 * inequalities parts them into axes, on which some row varies, and lines, on which none does. */
Rows *frame_find_axes(Arena *arena, const ConeSystem *system, ConeFrame *frame, bool *is_void)
{
    Tableau tableau = scaled_tableau(arena, system);
    const size_t split = tableau.inequality_count;
    bool *solved = NEW(arena, bool, tableau.width);
    for (size_t row; (row = eliminate_column(&tableau, split, tableau.entries->count, solved)) != NO_INDEX;) {
        indices_push(arena, &frame->independent, row - split);
    }
    const Rows *solutions = rows_copy(arena, tableau.columns, ROUNDED_ROWS);
    const Row anchor = add_column(&tableau, rows_new(arena, tableau.width, ROUNDED_ROWS), solutions, 0);
    const bool anchored = void_constant_rows(&tableau, solved, anchor, is_void) && tableau.first > 0;

    bool *spent = COPY(arena, bool, solved, tableau.width);
    if (system->meaning != ROWS_ARE_HALF_SPACES) {
        tableau.tolerance = noise_tolerance(system->noise); /* here it is thickness that would be lost */
    }
    while (eliminate_column(&tableau, 0, split, spent) != NO_INDEX) {
    }
    frame->noise = fmax(system->noise, tableau.dropped);
    Rows *axes = rows_new(arena, tableau.width, ROUNDED_ROWS);
    frame->lines = rows_new(arena, tableau.width, ROUNDED_ROWS);
    for (size_t j = tableau.first; j < tableau.width; j++) {
        if (!spent[j]) {
            add_column(&tableau, frame->lines, tableau.columns, j);
        } else if (!solved[j]) {
            add_column(&tableau, axes, solutions, j);
        }
    }
    /* A contradiction leaves only x0 = 0. */
    if (anchored) {
        rows_add(axes, anchor);
    }
    frame->is_affine = anchored && system->meaning == ROWS_ARE_HALF_SPACES;
    return axes;
}
