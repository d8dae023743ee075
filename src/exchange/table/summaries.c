/* Inspection reports start with their limits and end with their statistics. Drawn as parts, these would
 * change a failure rate, so they are told by their labels; or else by their place, shape and values. */
#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <string.h>

#include "base/encoding.h"
#include "exchange/table/steps.h"

enum { MOST_SUMMARIES = 12, FEWEST_PARTS = 2, FEWEST_FOR_QUARTILES = 5, MOST_NAMED = 10 };
/* A stray value lies this many interquartile ranges from the median, and this share of the median. */
static const double STRAY_RANGES = 30, STRAY_SHARE = 0.2;
/* Or this many widths of its limits from its nominal value. */
static const double STRAY_WIDTHS = 10;
/* Limits without a label stand clear of the parts by this share of their range. */
static const double CLEAR_RANGES = 0.5;
/* A sum of a million values is this near its true one, relative to it. */
static const double SUM_ROUNDING = 1e-9;

typedef struct {
    Sheet *sheet;
    const PartColumn *series;
    size_t count;
    size_t labels; /* the columns before the first series */
} Lot;

/* Values are compared as they are typed, since a statistic has its column's unit. NaN if there is none. */
static double value_at(const Lot *lot, size_t row, size_t series)
{
    const char *unit = NULL;
    return cell_number(lot->sheet, row_cell(lot->sheet->rows.items[row], lot->series[series].position),
                       &unit);
}

static bool has_values(const Lot *lot, Cells row)
{
    bool found = false;
    for (size_t i = 0; i < lot->count; i++) {
        found = found || row_cell(row, lot->series[i].position).text[0] != '\0';
    }
    return found;
}

static bool has_digit(const char *text)
{
    return strpbrk(text, "0123456789") != NULL;
}

/* A label opens its row, or stands where most rows have a serial number. Elsewhere, Max may be the operator.
 * Any word will do before values with their tolerances. */
static const char *summary_label(const Lot *lot, Cells row, const bool *numbered)
{
    Arena *scratch = arena_new(lot->sheet->arena);
    const char *label = NULL;
    bool opens = true;
    for (size_t i = 0; i < row.count && i < lot->sheet->header.count && label == NULL; i++) {
        const char *text = row.items[i].text;
        if ((opens || numbered[i]) && names_a_summary(scratch, text)) {
            label = text;
        }
        opens = opens && (text[0] == '\0' || i >= lot->labels);
    }
    arena_free(scratch);
    bool toleranced = lot->labels > 0 && !has_digit(row.items[0].text);
    for (size_t i = 0; i < lot->count && toleranced; i++) {
        toleranced = holds_any(row_cell(row, lot->series[i].position).text, WORDS("±", "+/-"));
    }
    label = label == NULL && toleranced ? row.items[0].text : label;
    return label;
}

/* For each column, whether most rows pass the test there. */
static const bool *usual(const Sheet *sheet, bool (*test)(const char *text))
{
    bool *most = NEW(sheet->arena, bool, sheet->header.count);
    for (size_t i = 0; i < sheet->header.count; i++) {
        size_t count = 0;
        for (size_t row = 0; row < sheet->rows.count; row++) {
            count += test(row_cell(sheet->rows.items[row], i).text);
        }
        most[i] = 2 * count >= sheet->rows.count && count > 0;
    }
    return most;
}

static bool is_filled(const char *text)
{
    return text[0] != '\0';
}

static void leave_out_labelled(Arena *arena, const Lot *lot, Names *notes)
{
    Sheet *sheet = lot->sheet;
    const bool *numbered = usual(sheet, has_digit);
    bool *filled = COPY(sheet->arena, bool, usual(sheet, is_filled), sheet->header.count);
    for (size_t i = 0; i < sheet->header.count; i++) {
        filled[i] = numbered[i] || (!filled[i] && i < lot->labels);
    }
    size_t kept = 0;
    size_t named = 0;
    for (size_t row = 0; row < sheet->rows.count; row++) {
        const Cells cells = sheet->rows.items[row];
        const char *label = summary_label(lot, cells, filled);
        if (label == NULL) {
            sheet->rows.items[kept++] = cells;
        } else if (has_values(lot, cells) && named++ < 2 * (size_t)MOST_SUMMARIES) {
            add_note(arena, notes,
                     "Line %zu of %s is taken for a summary of the measured values, and is left out.",
                     cells.items[0].place.line, decode_path(sheet->arena, sheet->file));
        }
    }
    sheet->rows.count = kept;
}

void sheet_leave_out_labelled(Arena *arena, Sheet *sheet, Names *notes)
{
    const PartColumn last = {sheet->header.count - 1, NAN, NAN, NAN};
    leave_out_labelled(arena, &(Lot){sheet, &last, 1, 1}, notes);
}

typedef LIST(double) Values;

static Values sorted_values(Arena *arena, const Lot *lot, size_t series, size_t first, size_t end)
{
    Values values = {0};
    for (size_t row = first; row < end; row++) {
        const double value = value_at(lot, row, series);
        if (!isnan(value)) {
            PUSH(arena, values, value);
        }
    }
    gsl_sort(values.items, 1, values.count);
    return values;
}

bool value_strays(double value, PartColumn column)
{
    return column.high > column.low &&
           fabs(value - column.nominal) >
               fmax(STRAY_WIDTHS * (column.high - column.low), STRAY_SHARE * fabs(column.nominal));
}

static void mark_strays(const Lot *lot, size_t series, bool *odd)
{
    const size_t rows = lot->sheet->rows.count;
    for (size_t row = 0; row < rows; row++) {
        odd[row] |= value_strays(value_at(lot, row, series), lot->series[series]);
    }
    const Values values = sorted_values(lot->sheet->arena, lot, series, 0, rows);
    if (values.count < FEWEST_FOR_QUARTILES) {
        return;
    }
    const double median = values.items[values.count / 2];
    const double range = values.items[3 * values.count / 4] - values.items[values.count / 4];
    const double far = fmax(STRAY_RANGES * range, STRAY_SHARE * fabs(median));
    if (far > 0 && fmax(median - values.items[0], values.items[values.count - 1] - median) > far) {
        for (size_t row = 0; row < rows; row++) {
            odd[row] |= fabs(value_at(lot, row, series) - median) > far;
        }
    }
}

static bool is_whole_number(const char *text)
{
    return text[0] != '\0' && text[strspn(text, "0123456789")] == '\0';
}

/* Whether the first two rows lie one on each side of all the others, and well clear of them. */
static bool starts_with_bounds(const Lot *lot)
{
    const size_t rows = lot->sheet->rows.count;
    bool bounds = rows >= 2 + FEWEST_FOR_QUARTILES;
    Arena *scratch = arena_new(lot->sheet->arena);
    for (size_t series = 0; series < lot->count && bounds; series++) {
        const Values pair = sorted_values(scratch, lot, series, 0, 2);
        const Values rest = sorted_values(scratch, lot, series, 2, rows);
        bounds = pair.count == 2 && rest.count >= FEWEST_FOR_QUARTILES &&
                 fmin(rest.items[0] - pair.items[0], pair.items[1] - rest.items[rest.count - 1]) >
                     CLEAR_RANGES * (rest.items[rest.count - 1] - rest.items[0]);
    }
    arena_free(scratch);
    return bounds;
}

/* Whether the first two rows are just the model's limits. */
static bool starts_with_limits(const Lot *lot)
{
    bool limits = lot->sheet->rows.count > 2 && lot->labels == 0;
    for (size_t series = 0; series < lot->count && limits; series++) {
        const double values[] = {value_at(lot, 0, series), value_at(lot, 1, series)};
        const double first = values[0] < values[1] ? values[0] : values[1];
        limits = (values[0] < values[1]) == (value_at(lot, 0, 0) < value_at(lot, 1, 0)) &&
                 fabs(first - lot->series[series].low) +
                         fabs(values[0] + values[1] - first - lot->series[series].high) <=
                     SUM_ROUNDING;
    }
    return limits;
}

/* A row is odd if it lacks the serial number or name that most have, or if a value of it strays. */
static bool *find_odd_rows(const Lot *lot)
{
    const Sheet *sheet = lot->sheet;
    const bool *numbered = usual(sheet, has_digit);
    const bool *filled = usual(sheet, is_filled);
    const bool *counted = usual(sheet, is_whole_number);
    bool *odd = NEW(sheet->arena, bool, sheet->rows.count);
    for (size_t row = 0; row < sheet->rows.count; row++) {
        for (size_t i = 0; i < lot->labels && has_values(lot, sheet->rows.items[row]); i++) {
            const char *text = row_cell(sheet->rows.items[row], i).text;
            odd[row] |= (numbered[i] && !has_digit(text)) || (filled[i] && text[0] == '\0') ||
                        (counted[i] && strchr(text, ' ') != NULL);
        }
    }
    for (size_t series = 0; series < lot->count; series++) {
        mark_strays(lot, series, odd);
    }
    return odd;
}

static size_t decimals_of(const char *text)
{
    const char *mark = strpbrk(text, ".,");
    return mark != NULL ? strspn(mark + 1, "0123456789") : 0;
}

typedef enum { UNEXPLAINED, EXTREME, STATISTIC } Explanation;

/* An extreme of the parts may well be the value of one more. */
static Explanation explain(const Lot *lot, size_t row, size_t series, Values parts)
{
    const double value = value_at(lot, row, series);
    if (isnan(value) || parts.count < FEWEST_PARTS) {
        return isnan(value) ? EXTREME : UNEXPLAINED;
    }
    const size_t decimals =
        decimals_of(row_cell(lot->sheet->rows.items[row], lot->series[series].position).text);
    const double shown =
        (decimals > 0 ? pow(10, -(double)decimals) / 2 : 0) + SUM_ROUNDING * (1 + fabs(value));
    const double count = (double)parts.count;
    const double mean = gsl_stats_mean(parts.items, 1, parts.count);
    const double sigma = gsl_stats_sd_m(parts.items, 1, parts.count, mean);
    const double low = parts.items[0];
    const double high = parts.items[parts.count - 1];
    const PartColumn own = lot->series[series];
    const double statistics[] = {mean,
                                 sigma,
                                 sigma * sqrt(1 - 1 / count),
                                 high - low,
                                 count,
                                 mean * count,
                                 own.low,
                                 own.high,
                                 own.low - own.nominal,
                                 own.high - own.nominal,
                                 own.nominal - own.low};
    for (size_t i = 0; i < COUNT(statistics); i++) {
        if (fabs(value - statistics[i]) <= (i < 4 ? shown : SUM_ROUNDING * (1 + fabs(value)))) {
            return STATISTIC;
        }
    }
    const double median = gsl_stats_median_from_sorted_data(parts.items, 1, parts.count);
    return value == low || value == high || fabs(value - median) <= shown ||
                   fabs(value - own.nominal) <= SUM_ROUNDING
               ? EXTREME
               : UNEXPLAINED;
}

typedef struct {
    size_t first, end;
} Rows;

/* Whether each of the rows is a statistic of the parts or a limit, and they are not one lone extreme. */
static bool summarise(const Lot *lot, Rows rows, Rows parts, bool may_enclose)
{
    Arena *scratch = arena_new(lot->sheet->arena);
    bool all = true;
    bool telling = rows.end - rows.first > 1;
    for (size_t series = 0; series < lot->count && all; series++) {
        const Values values = sorted_values(scratch, lot, series, parts.first, parts.end);
        const Values own = sorted_values(scratch, lot, series, rows.first, rows.end);
        const bool enclose = may_enclose && own.count > 1 && values.count >= FEWEST_PARTS &&
                             own.items[0] < values.items[0] &&
                             own.items[own.count - 1] > values.items[values.count - 1];
        for (size_t row = rows.first; row < rows.end && !enclose; row++) {
            const Explanation explanation = explain(lot, row, series, values);
            all = all && explanation != UNEXPLAINED;
            telling = telling || explanation == STATISTIC;
        }
    }
    arena_free(scratch);
    return all && telling;
}

static size_t line_of(const Lot *lot, size_t row)
{
    return lot->sheet->rows.items[row].items[0].place.line;
}

/* A foot starts with an odd row, or after the only empty line, or with a value more exact than any above. */
static bool could_start_foot(const Lot *lot, const bool *odd, Rows parts)
{
    const size_t row = parts.end;
    if (odd[row] || (line_of(lot, row) > line_of(lot, row - 1) + 1 &&
                     line_of(lot, row - 1) - line_of(lot, parts.first) == row - 1 - parts.first)) {
        return true;
    }
    const CellRows rows = lot->sheet->rows;
    const size_t position = lot->series[0].position;
    const size_t decimals = decimals_of(row_cell(rows.items[row], position).text);
    bool finer = lot->labels == 0 && row - parts.first >= FEWEST_FOR_QUARTILES;
    for (size_t above = parts.first; above < row && finer; above++) {
        finer = decimals > decimals_of(row_cell(rows.items[above], position).text);
    }
    return finer;
}

/* A mean looks like a part, and shows only by the odd sigma below it. The number of rows if there is none. */
static size_t start_of_plain_foot(const Lot *lot, Rows core)
{
    const size_t count = lot->sheet->rows.count;
    for (size_t end = core.end; end > core.first + FEWEST_FOR_QUARTILES && end + MOST_SUMMARIES > count;
         end--) {
        if (summarise(lot, (Rows){end - 1, count}, (Rows){core.first, end - 1}, false)) {
            return end - 1;
        }
    }
    return count;
}

static Rows find_parts(const Lot *lot, const bool *odd)
{
    const size_t count = lot->sheet->rows.count;
    Rows core = {0, count};
    while (core.first < core.end && core.first < MOST_SUMMARIES && odd[core.first]) {
        core.first++;
    }
    while (core.end > core.first && core.end + MOST_SUMMARIES > count && odd[core.end - 1]) {
        core.end--;
    }
    Rows parts = {core.first > 0 && summarise(lot, (Rows){0, core.first}, core, true) ? core.first : 0,
                  count};
    for (size_t end = count > MOST_SUMMARIES ? count - MOST_SUMMARIES : 0; end < count; end++) {
        const Rows above = {core.first, end};
        if (end >= core.first + FEWEST_PARTS && could_start_foot(lot, odd, above) &&
            summarise(lot, (Rows){end, count}, above, false)) {
            parts.end = end;
            break;
        }
    }
    if (parts.end == count && core.end < count) {
        parts.end = start_of_plain_foot(lot, core);
    }
    return parts;
}

void sheet_keep_parts(Arena *arena, Sheet *sheet, const PartColumn *series, size_t count, Remarks remarks)
{
    Lot lot = {sheet, series, count, sheet->header.count};
    for (size_t i = 0; i < count; i++) {
        lot.labels = series[i].position < lot.labels ? series[i].position : lot.labels;
    }
    leave_out_labelled(arena, &lot, remarks.notes);
    const bool *odd = find_odd_rows(&lot);
    const Rows parts = find_parts(&lot, odd);
    const char *file = decode_path(sheet->arena, sheet->file);
    /* They may be the first cuts of a batch, and to leave those out would hide failures. */
    if (parts.first == 0 && (starts_with_limits(&lot) || starts_with_bounds(&lot)) && !odd[0]) {
        add_note(arena, remarks.warnings,
                 "Lines %zu and %zu of %s look like limits, but are taken for parts. If they are none, "
                 "remove them.",
                 line_of(&lot, 0), line_of(&lot, 1), file);
    }
    for (size_t row = 0, named = 0; row < sheet->rows.count; row++) {
        const bool kept = row >= parts.first && row < parts.end;
        if (!kept && has_values(&lot, sheet->rows.items[row])) {
            add_note(arena, remarks.warnings,
                     "Line %zu of %s is left out: by its place and values, it holds limits or statistics. If "
                     "it is "
                     "a part, name it as the others are.",
                     line_of(&lot, row), file);
        } else if (kept && odd[row] && named++ < MOST_NAMED) {
            add_note(arena, remarks.warnings,
                     "Line %zu of %s is not like its neighbours, but is taken for a part. If it is none, "
                     "remove it.",
                     line_of(&lot, row), file);
        }
    }
    if (parts.first > 0) {
        memmove(sheet->rows.items, sheet->rows.items + parts.first,
                (parts.end - parts.first) * sizeof(Cells));
    }
    sheet->rows.count = parts.end - parts.first;
}
