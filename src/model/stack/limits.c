/* The limits of one row of a stack-up, in whichever columns they are written. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/tolerances.h"
#include "model/limits.h"
#include "model/stack/sheet.h"
#include "model/standards.h"

/* A number this near the nominal size, relative to it, looks like a limit and not like a deviation. */
static const double NEAR_THE_NOMINAL = 0.25;
/* Limits that are written twice must agree this well, relative to their width. */
static const double SAME_LIMITS = 1e-3;
static const char NO_FIGURE[] = "is not a number or a tolerance; write it as 20, 0.1, ±0.1, +0.1/-0.05 or H7";

typedef struct {
    const StackSheet *table;
    size_t row;
    StackColumn column;
    Cell cell;
    const char *at;
} Scanner;

typedef struct {
    double number;
    const char *unit; /* "" if none follows it */
    bool has_sign;
} Figure;

static Scanner scan(const StackSheet *table, size_t row, StackColumn column)
{
    const Cell cell = sheet_cell(&table->sheet, row, column);
    return (Scanner){table, row, column, cell, sheet_plain(&table->sheet, cell)};
}

static _Noreturn void refuse(const Scanner *scanner, const char *cause)
{
    fail_at(scanner->table->sheet.arena, scanner->cell.place, "'%.40s' %s", scanner->cell.text, cause);
}

static bool accept(Scanner *scanner, const char *const *symbols)
{
    scanner->at += strspn(scanner->at, " ");
    for (; *symbols != NULL; symbols++) {
        if (text_starts_with(scanner->at, *symbols)) {
            scanner->at += strlen(*symbols);
            return true;
        }
    }
    return false;
}

static bool at_end(const Scanner *scanner)
{
    return scanner->at[strspn(scanner->at, " ")] == '\0';
}

/* One or two letters and a grade. */
static size_t class_length(const char *text)
{
    const size_t letters = isalpha((unsigned char)text[0]) ? 1 + (isalpha((unsigned char)text[1]) != 0) : 0;
    const size_t grade = strspn(text + letters, "0123456789");
    return letters > 0 && grade > 0 ? letters + grade : 0;
}

static Figure read_figure(Scanner *scanner)
{
    const bool negative = accept(scanner, WORDS("-"));
    Figure figure = {.has_sign = negative || accept(scanner, WORDS("+"))};
    scanner->at += strspn(scanner->at, " ");
    size_t length = strspn(scanner->at, "0123456789.");
    /* 20e7 is a shaft, so an exponent needs its sign, as spreadsheets write it. */
    const char *after = scanner->at + length;
    if (length > 0 && tolower((unsigned char)after[0]) == 'e' && (after[1] == '+' || after[1] == '-')) {
        length += 2 + strspn(after + 2, "0123456789");
    }
    const char *digits = text_format(scanner->table->sheet.arena, "%.*s", (int)length, scanner->at);
    char *end = NULL;
    figure.number = (negative ? -1 : 1) * strtod(digits, &end);
    if (length == 0 || *end != '\0') {
        refuse(scanner, NO_FIGURE);
    }
    if (fabs(figure.number) > LARGEST_NUMBER) {
        refuse(scanner, "is larger than 1e9, the limit");
    }
    scanner->at += length + strspn(scanner->at + length, " ");
    length = 0;
    while (class_length(scanner->at) == 0 && strchr("0123456789+-/. ", scanner->at[length]) == NULL &&
           !text_starts_with(scanner->at + length, "±")) {
        length++;
    }
    figure.unit = text_format(scanner->table->sheet.arena, "%.*s", (int)length, scanner->at);
    scanner->at += length;
    return figure;
}

static void expect_end(const Scanner *scanner)
{
    if (!at_end(scanner)) {
        refuse(scanner, NO_FIGURE);
    }
}

/* The unit written after the number, or else in its header, or else in its row. */
static const char *unit_of(const Scanner *scanner, Figure figure)
{
    const Sheet *sheet = &scanner->table->sheet;
    const char *header = sheet->units[scanner->column];
    return figure.unit[0] != '\0' ? figure.unit
           : header[0] != '\0'    ? header
                                  : sheet_cell(sheet, scanner->row, COLUMN_UNIT).text;
}

static double factor_of(const Scanner *scanner, Figure figure)
{
    return sheet_unit_factor(&scanner->table->sheet, scanner->cell.place, unit_of(scanner, figure),
                             QUANTITY_LENGTH, scanner->table->reader->millimetre);
}

double read_stack_length(const StackSheet *table, size_t row, StackColumn column)
{
    Scanner scanner = scan(table, row, column);
    if (at_end(&scanner)) {
        fail_at(table->sheet.arena, scanner.cell.place, "the number for '%s' is missing; fill it in",
                table->sheet.columns[column].names[0]);
    }
    const Figure figure = read_figure(&scanner);
    expect_end(&scanner);
    return figure.number * factor_of(&scanner, figure);
}

/* A row's limits as they are found. */
typedef struct {
    double nominal;
    bool foreign; /* the nominal size has another unit than the sheet */
    bool found;
    Deviations deviations;
} Reading;

static double deviation_of(const Scanner *scanner, const Reading *reading, Figure figure)
{
    if (reading->foreign && figure.number != 0 && unit_of(scanner, figure)[0] == '\0') {
        refuse(scanner,
               "could be in the unit of its nominal size, or in that of the other rows; write its unit");
    }
    return figure.number * factor_of(scanner, figure);
}

static void take(const Scanner *scanner, Reading *reading, Deviations deviations)
{
    const Deviations known = reading->deviations;
    const double apart = fabs(deviations.lower - known.lower) + fabs(deviations.upper - known.upper);
    if (reading->found &&
        apart > SAME_LIMITS * (known.upper - known.lower) + SAME_SIZE * fabs(reading->nominal)) {
        refuse(scanner, "gives other limits than the rest of its row; keep only one of the two");
    }
    reading->deviations = reading->found ? known : deviations;
    reading->found = true;
}

/* ±0.1, +0.1/-0.05 or H7; in a column of its own, also 0.1. */
static void read_tolerance(Scanner *scanner, Reading *reading)
{
    const double millimetre = scanner->table->reader->millimetre;
    const bool both_ways = accept(scanner, WORDS("±", "+/-", "+-"));
    const size_t class = class_length(scanner->at);
    if (class > 0 && !both_ways) {
        Arena *arena = scanner->table->sheet.arena;
        const Deviations iso =
            iso286_deviations(arena, scanner->cell.place, fabs(reading->nominal) / millimetre,
                              text_format(arena, "%.*s", (int)class, scanner->at));
        scanner->at += class;
        expect_end(scanner);
        take(scanner, reading, (Deviations){iso.lower * millimetre, iso.upper * millimetre});
        return;
    }
    Figure first = read_figure(scanner);
    if (at_end(scanner)) {
        if ((first.has_sign && first.number != 0) || (!both_ways && scanner->column == COLUMN_NOMINAL)) {
            refuse(scanner, "could be a tolerance one way or both; write it as ±0.1, +0.1/0 or 0/-0.1");
        }
        const double half = deviation_of(scanner, reading, first);
        take(scanner, reading, (Deviations){-half, half});
        return;
    }
    accept(scanner, WORDS("/"));
    const Figure second = read_figure(scanner);
    expect_end(scanner);
    if (both_ways || (!second.has_sign && second.number != 0 && !(first.number < 0))) {
        refuse(scanner, "needs a sign on each deviation, as in +0.1/-0.05");
    }
    first.unit = first.unit[0] != '\0' ? first.unit : second.unit;
    const double ends[] = {deviation_of(scanner, reading, first), deviation_of(scanner, reading, second)};
    take(scanner, reading, (Deviations){fmin(ends[0], ends[1]), fmax(ends[0], ends[1])});
}

static void read_nominal(const StackSheet *table, size_t row, Reading *reading)
{
    Scanner scanner = scan(table, row, COLUMN_NOMINAL);
    accept(&scanner, WORDS("Ø", "ø", "⌀", "∅"));
    const Figure nominal = read_figure(&scanner);
    reading->nominal = nominal.number * factor_of(&scanner, nominal);
    reading->foreign = fabs(factor_of(&scanner, nominal) - 1) > SAME_UNIT;
    if (at_end(&scanner)) {
        return;
    }
    if (nominal.unit[0] == '\0' && table->reader->millimetre == 1 && strpbrk(scanner.at, "\"iI") != NULL) {
        refuse(&scanner, "could have its size in inches or in millimetres; write the unit after it too");
    }
    read_tolerance(&scanner, reading);
}

static double read_deviation(const StackSheet *table, size_t row, StackColumn column, const Reading *reading)
{
    Scanner scanner = scan(table, row, column);
    if (at_end(&scanner)) {
        fail_at(table->sheet.arena, scanner.cell.place,
                "this row has only one of its two deviations; for none, write 0");
    }
    const Figure figure = read_figure(&scanner);
    expect_end(&scanner);
    const bool magnitude = column == COLUMN_MINUS && !figure.has_sign && !table->signed_minus;
    return (magnitude ? -1 : 1) * deviation_of(&scanner, reading, figure);
}

static bool is_near(double number, double nominal)
{
    return fabs(number - nominal) < NEAR_THE_NOMINAL * fabs(nominal);
}

static void read_two_deviations(const StackSheet *table, size_t row, Reading *reading)
{
    const StackColumn column = sheet_has(&table->sheet, COLUMN_MINUS) ? COLUMN_MINUS : COLUMN_LOWER;
    const double upper = read_deviation(table, row, COLUMN_UPPER, reading);
    const double lower = read_deviation(table, row, column, reading);
    const Scanner scanner = scan(table, row, column);
    const bool around = lower > 0 && lower <= reading->nominal && reading->nominal <= upper;
    if (around || (is_near(upper, reading->nominal) && is_near(lower, reading->nominal))) {
        refuse(&scanner,
               "could be a limit or a deviation; if these are limits, call the columns 'min' and 'max'");
    }
    if (lower > upper || (lower == upper && lower != 0)) {
        refuse(&scanner, "is not below the upper deviation; give it its minus sign, or swap the two");
    }
    take(&scanner, reading, (Deviations){lower, upper});
}

static void read_two_limits(const StackSheet *table, size_t row, Reading *reading)
{
    const double high = read_stack_length(table, row, COLUMN_MAX);
    const double low = read_stack_length(table, row, COLUMN_MIN);
    const Scanner scanner = scan(table, row, COLUMN_MIN);
    if (low > high) {
        refuse(&scanner, "is above the maximum; swap the two");
    }
    if (!is_filled(table, row, COLUMN_NOMINAL)) {
        reading->nominal = (low + high) / 2;
    } else if (reading->nominal != 0 && !is_near(fmin(fmax(reading->nominal, low), high), reading->nominal)) {
        refuse(&scanner,
               "is far from the nominal size; if these are deviations, call the columns 'lower' and 'upper'");
    }
    take(&scanner, reading, (Deviations){low - reading->nominal, high - reading->nominal});
}

static void read_width(const StackSheet *table, size_t row, Reading *reading)
{
    Scanner scanner = scan(table, row, COLUMN_WIDTH);
    const double width = read_deviation(table, row, COLUMN_WIDTH, reading);
    const double middle = (reading->deviations.lower + reading->deviations.upper) / 2;
    if (width < 0) {
        refuse(&scanner, "is the whole width of a tolerance, which cannot be negative");
    }
    take(&scanner, reading, (Deviations){middle - width / 2, middle + width / 2});
}

Dimension read_stack_limits(const StackSheet *table, size_t row)
{
    const bool has_limits = is_filled(table, row, COLUMN_MAX) || is_filled(table, row, COLUMN_MIN);
    const StackColumn sizes = sheet_has(&table->sheet, COLUMN_NOMINAL) ? COLUMN_NOMINAL : COLUMN_MAX;
    const Place place = sheet_cell(&table->sheet, row, sizes).place;
    Reading reading = {0};
    if (is_filled(table, row, COLUMN_NOMINAL)) {
        read_nominal(table, row, &reading);
    } else if (!has_limits) {
        fail_at(table->sheet.arena, place,
                "the nominal size is missing; fill it in, or start the row with '#'");
    }
    if (has_limits) {
        read_two_limits(table, row, &reading);
    }
    if (is_filled(table, row, COLUMN_UPPER) || is_filled(table, row, COLUMN_LOWER) ||
        is_filled(table, row, COLUMN_MINUS)) {
        read_two_deviations(table, row, &reading);
    }
    static const StackColumn TOLERANCES[] = {COLUMN_TOLERANCE, COLUMN_CLASS};
    for (size_t i = 0; i < COUNT(TOLERANCES); i++) {
        Scanner scanner = scan(table, row, TOLERANCES[i]);
        if (!at_end(&scanner)) {
            read_tolerance(&scanner, &reading);
        }
    }
    if (is_filled(table, row, COLUMN_WIDTH)) {
        read_width(table, row, &reading);
    }
    if (!reading.found) {
        fail_at(table->sheet.arena, place,
                "this size has no tolerance; give one under 'tolerance', or 'upper' and 'lower', and write 0 "
                "if it is exact");
    }
    return (Dimension){DIMENSION_LIMITED, reading.nominal, reading.nominal + reading.deviations.lower,
                       reading.nominal + reading.deviations.upper};
}
