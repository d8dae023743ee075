/* The rows of one stack-up: their directions and processes. */
#include <string.h>

#include "model/limits.h"
#include "model/stack/sheet.h"

/* A mean this near the size, relative to it, is of that size even if it is out of tolerance. */
static const double NEAR_THE_SIZE = 0.1;

static double read_plain(const StackSheet *table, size_t row, StackColumn column, double fallback)
{
    return is_filled(table, row, column) ? sheet_number(&table->sheet, row, column, QUANTITY_PLAIN, 1)
                                         : fallback;
}

static void insist(const StackSheet *table, size_t row, StackColumn column, bool holds, const char *rule)
{
    const Cell cell = sheet_cell(&table->sheet, row, column);
    if (!holds) {
        fail_at(table->sheet.arena, cell.place, "'%.40s' %s", cell.text, rule);
    }
}

static double read_sensitivity(const StackSheet *table, size_t row, Dimension limits)
{
    const Sheet *sheet = &table->sheet;
    const Cell cell = sheet_cell(sheet, row, COLUMN_DIRECTION);
    double direction = direction_of(sheet->arena, cell.text);
    const int side = table->facts[row].side;
    if (sheet_has(sheet, COLUMN_NEGATIVE)) {
        insist(table, row, COLUMN_NEGATIVE, side != 0,
               "has a size on the other side too; keep one, or call the row 'total'");
        insist(table, row, COLUMN_DIRECTION, direction == 0 || direction == side,
               "is not the side that its size stands on");
        direction = side < 0 && limits.nominal < 0 ? 1 : side;
    } else if (cell.text[0] == '\0' && sheet_has(sheet, COLUMN_DIRECTION) && !table->plus_is_blank) {
        fail_at(sheet->arena, cell.place, "the direction is missing; write + or -");
    }
    if (direction == 0) {
        insist(table, row, COLUMN_DIRECTION, cell.text[0] == '\0' || strpbrk(cell.text, "0123456789") != NULL,
               "is not a direction; write + or -");
        direction = read_plain(table, row, COLUMN_DIRECTION, 1);
    }
    const double sensitivity = read_plain(table, row, COLUMN_SENSITIVITY, 1);
    insist(
        table, row, COLUMN_SENSITIVITY, direction >= 0 || sensitivity >= 0,
        "is negative, as is the direction, which could mean one minus or two; keep the sign in one column");
    const bool lopsided = fabs(dimension_middle(limits) - limits.nominal) > SAME_SIZE * fabs(limits.nominal);
    const bool stated = cell.text[0] != '\0' || is_filled(table, row, COLUMN_SENSITIVITY);
    insist(
        table, row, COLUMN_NOMINAL, limits.nominal >= 0 || direction * sensitivity >= 0,
        "is negative, as is its direction, which could mean one minus or two; keep the sign in one column");
    insist(table, row, COLUMN_NOMINAL, limits.nominal >= 0 || !lopsided || stated,
           "is negative with unequal deviations, which could be of the size or of the signed value; write "
           "the size without its sign, and - under 'direction'");
    return direction * sensitivity;
}

static Spread read_spread(const StackSheet *table, size_t row)
{
    static const char *const SPELLINGS[][12] = {
        [SPREAD_NORMAL] = {"normal", "", "normale", "gauss", "gaussian", "gaussienne", "n", "norm",
                           "normalverteilung", "normalverteilt"},
        [SPREAD_TRUNCATED_NORMAL] = {"truncatednormal", "truncated", "normaletronquee", "tronquee"},
        [SPREAD_UNIFORM] = {"uniform", "uniforme", "rectangular", "rectangulaire", "u", "flat",
                            "gleichverteilung", "gleichverteilt", "gleich", "rechteck", "rechteckverteilung"},
        [SPREAD_TRIANGULAR] = {"triangular", "triangulaire", "triangle", "tri", "dreieck",
                               "dreiecksverteilung", "dreieckverteilung"},
        [SPREAD_RAYLEIGH] = {"rayleigh"},
        [SPREAD_LOGNORMAL] = {"lognormal", "log-normal", "lognormale", "log-normale"}};
    const char *text = sheet_cell(&table->sheet, row, COLUMN_DISTRIBUTION).text;
    const char *word = sheet_word(table->sheet.arena, text);
    size_t spread = 0;
    while (spread < COUNT(SPELLINGS) && !word_is_among(word, SPELLINGS[spread])) {
        spread++;
    }
    insist(table, row, COLUMN_DISTRIBUTION, spread < COUNT(SPELLINGS) && strpbrk(text, "([") == NULL,
           "is not a distribution that limits can fix; write normal, truncated normal, uniform, triangular, "
           "Rayleigh or lognormal, or use a YAML model for one with parameters");
    return (Spread)spread;
}

/* A Cpk under Cp says how far the mean may be off, but not to which side: it is a drift. */
static void read_capability(const StackSheet *table, size_t row, double half, Process *process)
{
    const double cpk = read_plain(table, row, COLUMN_CPK, NAN);
    /* The process's own mean says to which side, and how far. */
    const bool placed =
        is_filled(table, row, COLUMN_MEAN) && process->shift != 0 && fabs(process->shift) < half;
    const double centred = placed ? cpk / (1 - fabs(process->shift) / half) : cpk;
    process->cp = read_plain(table, row, COLUMN_CP, isnan(cpk) ? process->cp : centred);
    insist(table, row, COLUMN_CPK, !(cpk <= 0), "is not a Cpk; it must be above zero");
    insist(table, row, COLUMN_CP, process->cp > 0, "is not a Cp; it must be above zero");
    if (is_filled(table, row, COLUMN_SIGMA_LEVEL)) {
        insist(table, row, COLUMN_SIGMA_LEVEL,
               !is_filled(table, row, COLUMN_CP) && !is_filled(table, row, COLUMN_DEVIATION),
               "sets the scatter, as does the row's Cp or standard deviation; keep one");
        process->cp = read_plain(table, row, COLUMN_SIGMA_LEVEL, 3) / 3;
        insist(table, row, COLUMN_SIGMA_LEVEL, process->cp > 0,
               "is not a sigma level; it must be above zero");
    }
    if (is_filled(table, row, COLUMN_DEVIATION)) {
        const double sigma = read_stack_length(table, row, COLUMN_DEVIATION);
        insist(table, row, COLUMN_DEVIATION, sigma > 0 && half > 0,
               "must be above zero, as must the row's tolerance");
        insist(table, row, COLUMN_CP, !is_filled(table, row, COLUMN_CP),
               "and a standard deviation both set the scatter; keep one");
        process->cp = half / (3 * sigma);
    }
    insist(table, row, COLUMN_CPK, !(cpk > process->cp), "is above the row's Cp, which no Cpk can be");
    if (cpk < process->cp && !placed) {
        process->drift = 1 - cpk / process->cp;
        add_note(table->sheet.arena, &table->reader->notes,
                 "A Cpk under Cp does not say to which side the mean is off, so only process tolerancing "
                 "uses it. A column 'shift' moves the mean everywhere.");
    }
    if (!spread_takes_cp(process->spread) && process->cp != 1) {
        add_note(table->sheet.arena, &table->reader->notes,
                 "A uniform or triangular row fills its limits, whatever its Cp.");
        process->cp = 1;
    }
}

/* A column of means may also be the middles of the limits, with their directions. */
static double read_shift(const StackSheet *table, size_t row, Dimension limits)
{
    const double width = limits.high - limits.low;
    const double middle = dimension_middle(limits);
    const double shift =
        is_filled(table, row, COLUMN_SHIFT) ? read_stack_length(table, row, COLUMN_SHIFT) : 0;
    insist(table, row, COLUMN_SHIFT, fabs(shift) <= width,
           "is wider than the whole tolerance; a shift is a length, not a number of sigmas");
    const Cell cell = sheet_cell(&table->sheet, row, COLUMN_MEAN);
    if (says_nothing(cell.text)) {
        return shift;
    }
    const double mean = read_stack_length(table, row, COLUMN_MEAN);
    const double own = (mean * middle < 0 && fabs(middle) > width ? -mean : mean) - middle;
    if (fabs(own) > fmax(width, NEAR_THE_SIZE * fabs(middle)) ||
        (width == 0 && fabs(own) > SAME_SIZE * fabs(middle))) {
        add_note(table->sheet.arena, &table->reader->warnings,
                 "Line %zu, '%s': the mean '%s' is far from its limits, and is not used.", cell.place.line,
                 stack_row_name(table, row), cell.text);
        return shift;
    }
    const bool centred = fabs(own) <= SAME_SIZE * fabs(middle);
    insist(table, row, COLUMN_MEAN,
           centred || !is_filled(table, row, COLUMN_SHIFT) || fabs(own - shift) <= SAME_SIZE * fabs(middle),
           "and the row's shift give two means; keep one");
    return centred ? shift : own;
}

static Process read_row_process(const StackSheet *table, size_t row, Dimension limits)
{
    Process process = USUAL_PROCESS;
    process.place = sheet_cell(&table->sheet, row, COLUMN_DISTRIBUTION).place;
    process.spread = read_spread(table, row);
    process.shift = read_shift(table, row, limits);
    read_capability(table, row, (limits.high - limits.low) / 2, &process);
    process.drift = read_plain(table, row, COLUMN_DRIFT, process.drift);
    insist(table, row, COLUMN_DRIFT, process.drift >= 0 && process.drift <= 1,
           "is not a share of half the tolerance, from 0 to 1");
    process.scrap = is_filled(table, row, COLUMN_SCRAP) && read_stack_answer(table, row, COLUMN_SCRAP);
    return process;
}

static void add_row(const StackSheet *table, size_t row, StackRows *rows)
{
    Arena *arena = table->sheet.arena;
    const Cell first = table->sheet.rows.items[row].items[0];
    const char *name = stack_row_name(table, row);
    StackRow read = {.dimension = {.name = name,
                                   .place = {first.place.file, first.place.line, 0},
                                   .limits = read_stack_limits(table, row)}};
    read.sensitivity = read_sensitivity(table, row, read.dimension.limits);
    read.dimension.process = read_row_process(table, row, read.dimension.limits);
    read.shareable = !starts_with_number(name) || name[strspn(name, "0123456789.")] != '\0';
    read.shareable &= !text_starts_with(name, "line ");
    doubt_dimension(table, row, &read, *rows);
    doubt_unit_in_name(table, row, name);
    const double quantity = read_plain(table, row, COLUMN_QUANTITY, 1);
    insist(table, row, COLUMN_QUANTITY, quantity >= 1 && quantity == floor(quantity),
           "is not a whole number of parts");
    if ((double)rows->count + quantity > MOST_STACK_ROWS) {
        fail_at(arena, read.dimension.place, "the stack-up has more than %d dimensions, the limit",
                MOST_STACK_ROWS);
    }
    for (size_t copy = 1; copy <= (size_t)quantity; copy++) {
        read.dimension.name = quantity > 1 ? text_format(arena, "%s[%zu]", name, copy) : name;
        PUSH(arena, *rows, read);
    }
}

StackRows read_stack_rows(const StackSheet *table, Limits *limits)
{
    StackRows rows = {0};
    size_t first = 0;
    for (size_t row = 0; row < table->sheet.rows.count; row++) {
        const RowRole role = table->facts[row].role;
        if (gives_limits(role)) {
            read_requirement_row(table, row, limits);
        } else if (role == ROW_DIMENSION || role == ROW_HEADING) {
            first = rows.count == 0 ? row : first;
            if (!leave_out_result(table, row, rows)) {
                add_row(table, row, &rows);
            }
        } else {
            leave_out(table, row, rows);
        }
    }
    doubt_first_dimension(table, first, rows);
    doubt_directions(table, rows);
    doubt_single_loop(table, rows);
    return rows;
}
