/* Which directions of floating-point data are free, within its noise. */
#include "polytope/kernel/frame.h"

/* The system after a change of origin and of units, inequalities first, under column operations. */
typedef struct {
    const ConeSystem *system;
    size_t width, first; /* columns from `first` on are coordinates; one before it is the leading entry */
    size_t inequality_count;
    Rows *entries;
    Rows *columns; /* each column as a combination of the scaled ones */
    double *origin, *units;
    double tolerance;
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

/* Measures points from the first. Far from the origin, their rounding looms larger. */
static void centre_points(Tableau *tableau)
{
    for (size_t j = 1; j < tableau->width; j++) {
        const double origin = tableau->origin[j] = rows_at(tableau->entries, 0).values[j];
        double extent = 0;
        for (size_t i = 0; i < tableau->system->primary; i++) {
            double *entry = &rows_at(tableau->entries, i).values[j];
            *entry = fabs(*entry - origin) > CANCELLATION * fabs(origin) ? *entry - origin : 0;
            extent = fmax(extent, fabs(*entry));
        }
        if (extent > 0) {
            const double rounding = DBL_EPSILON * fabs(origin) / extent;
            tableau->tolerance = fmax(tableau->tolerance, noise_tolerance(rounding));
        }
    }
}

/* Takes units from these rows for the columns that have none. A column that holds only what rounding leaves
 * of a zero, such as cos(pi/2), is cleared rather than magnified. Returns the largest entry. */
static double take_units(const Tableau *tableau, size_t from, size_t to, double factor, double noise)
{
    double largest = 0;
    for (size_t i = from; i < to; i++) {
        largest = fmax(largest, largest_entry(rows_at(tableau->entries, i), tableau->first));
    }
    for (size_t j = tableau->first; j < tableau->width; j++) {
        double size = 0;
        for (size_t i = from; i < to; i++) {
            size = fmax(size, fabs(rows_at(tableau->entries, i).values[j]));
        }
        if (size <= (tableau->units[j] == 0 ? noise : CANCELLATION) * largest) {
            for (size_t i = from; i < to; i++) {
                rows_at(tableau->entries, i).values[j] = 0;
            }
        } else if (tableau->units[j] == 0) {
            tableau->units[j] = factor * size;
        }
    }
    return largest;
}

static Tableau scaled_tableau(Arena *arena, const ConeSystem *system)
{
    const size_t width = system->inequalities->width;
    Tableau tableau = {.system = system,
                       .width = width,
                       .first = system->meaning != ROWS_ARE_DIRECTIONS,
                       .inequality_count = system->inequalities->count,
                       .entries = rows_copy(arena, system->inequalities, false),
                       .columns = rows_new(arena, width, false),
                       .origin = NEW(arena, double, width),
                       .units = NEW(arena, double, width),
                       .tolerance = noise_tolerance(system->noise)};
    rows_add_all(tableau.entries, system->equations);
    if (system->meaning == ROWS_ARE_GENERATORS) {
        centre_points(&tableau);
    }
    level_rows(&tableau);
    const double size = take_units(&tableau, 0, system->primary, 1, CANCELLATION);
    take_units(&tableau, system->primary, tableau.entries->count, size > 0 ? size : 1,
               noise_bound(system->noise));
    for (size_t j = 0; j < width; j++) {
        tableau.units[j] = tableau.units[j] > 0 ? tableau.units[j] : 1;
        rows_add_unit(tableau.columns, j);
        for (size_t i = 0; i < tableau.entries->count; i++) {
            rows_at(tableau.entries, i).values[j] /= tableau.units[j];
        }
    }
    level_rows(&tableau);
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
static size_t eliminate_column(const Tableau *tableau, size_t from, size_t to, bool *spent)
{
    size_t pivot_row = NO_INDEX;
    size_t pivot = 0;
    double largest = tableau->tolerance;
    for (size_t i = from; i < to; i++) {
        for (size_t j = tableau->first; j < tableau->width; j++) {
            if (!spent[j] && fabs(rows_at(tableau->entries, i).values[j]) > largest) {
                largest = fabs(rows_at(tableau->entries, i).values[j]);
                pivot_row = i;
                pivot = j;
            }
        }
    }
    if (pivot_row == NO_INDEX) {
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
    const double noise = column < tableau->first ? 0 : fmax(tableau->system->noise, CANCELLATION);
    for (size_t j = 0; j < tableau->width; j++) {
        const double share = rows_at(columns, j).values[column];
        vector.values[j] = fabs(share) > noise ? share / tableau->units[j] : 0;
    }
    vector.values[0] -= row_dot(vector, (Row){tableau->origin, NULL, tableau->width});
    return vector;
}

/* Whether the equations leave nothing of a row but noise. `anchor` is the leading column, if there is one. */
static bool vanishes(const Tableau *tableau, size_t index, const bool *spent, Row original, Row anchor)
{
    const double *row = rows_at(tableau->entries, index).values;
    for (size_t j = tableau->first; j < tableau->width; j++) {
        if (!spent[j] && fabs(row[j]) > tableau->tolerance) {
            return false;
        }
    }
    if (tableau->system->meaning != ROWS_ARE_HALF_SPACES) {
        return index >= tableau->system->primary;
    }
    return fabs(row_dot(original, anchor)) <=
           noise_bound(tableau->system->noise) * row_dot_size(original, anchor);
}

Rows *frame_find_axes(Arena *arena, const ConeSystem *system, ConeFrame *frame, bool *is_void)
{
    const Tableau tableau = scaled_tableau(arena, system);
    const size_t split = tableau.inequality_count;
    bool *solved = NEW(arena, bool, tableau.width);
    for (size_t row; (row = eliminate_column(&tableau, split, tableau.entries->count, solved)) != NO_INDEX;) {
        indices_push(arena, &frame->independent, row - split);
    }
    const Rows *solutions = rows_copy(arena, tableau.columns, false);
    const Row anchor = add_column(&tableau, rows_new(arena, tableau.width, false), solutions, 0);
    bool anchored = tableau.first > 0;
    for (size_t i = 0; i < system->equations->count; i++) {
        anchored &= vanishes(&tableau, split + i, solved, rows_at(system->equations, i), anchor);
    }
    for (size_t i = 0; i < split; i++) {
        is_void[i] = vanishes(&tableau, i, solved, rows_at(system->inequalities, i), anchor);
    }

    bool *spent = COPY(arena, bool, solved, tableau.width);
    while (eliminate_column(&tableau, 0, split, spent) != NO_INDEX) {
    }
    Rows *axes = rows_new(arena, tableau.width, false);
    frame->lines = rows_new(arena, tableau.width, false);
    for (size_t j = tableau.first; j < tableau.width; j++) {
        if (!spent[j]) {
            add_column(&tableau, frame->lines, tableau.columns, j);
        } else if (!solved[j]) {
            add_column(&tableau, axes, solutions, j);
        }
    }
    /* Equations that contradict each other leave only x0 = 0. */
    if (anchored) {
        rows_add(axes, anchor);
    }
    return axes;
}
