/* CSV as spreadsheets save it: any of three separators, a title above the header, empty rows, headers in any
 * case or language that the caller lists, decimal commas and units. What is ambiguous is refused by name, and
 * nothing that could change an answer is passed over without a warning. */
#ifndef EXCHANGE_TABLE_H
#define EXCHANGE_TABLE_H

#include "base/words.h"
#include "exchange/table/options.h"
#include "exchange/table/units.h"
#include "exchange/workbook.h"

/* Its text is trimmed. Its place's column counts cells. */
typedef struct {
    const char *text;
    Place place;
} Cell;

typedef LIST(Cell) Cells;
typedef LIST(Cells) CellRows;

typedef enum {
    HOLDS_ANYTHING,
    HOLDS_SIZES, /* a title may give the unit of these, or of the next, or of both */
    HOLDS_DEVIATIONS,
    HOLDS_LABELS, /* of several such headers, that with the earliest name is read */
    HOLDS_NOTHING /* that could change the answer: it is known, and not read */
} Holds;

/* Among a column's names, those after this give way to those before, where two headers would else be refused.
 */
#define FAILING_THOSE " "

typedef struct {
    /* Ends with NULL. The first is used in messages. Headers are matched without case, accents, spaces, '_'
     * or '.', so write these without them. */
    const char *const *names;
    Holds holds;
    bool required;
} Column;

/* One that is not required. `alias` may be NULL. */
Column column_called(Arena *arena, const char *name, const char *alias);

/* Headers beyond the columns, which the caller will read by itself: the names of a model. */
typedef struct Vocabulary Vocabulary;
struct Vocabulary {
    bool (*knows)(const Vocabulary *vocabulary, Arena *arena, const char *header);
};

typedef struct {
    const Column *columns;
    size_t column_count;
    TableOptions options;
    const Vocabulary *vocabulary; /* or NULL */
} TableForm;

/* One of the file's columns. */
typedef struct {
    const char *text;    /* its header, or what the user renamed that to */
    const char *unit;    /* from its header or a row of units; or "" */
    const char *read_as; /* set by a caller that reads it other than as a Column */
    bool harmless;       /* if it is not read */
} Heading;

typedef struct {
    Arena *arena;
    const char *file;
    const Column *columns;
    size_t column_count;
    Cells header;
    Heading *headings;  /* one for each cell of the header */
    size_t *positions;  /* of each column in the file, or SIZE_MAX */
    const char **units; /* of each column's heading */
    CellRows above;     /* the header */
    CellRows rows;      /* below it, without the empty ones */
    const char *title;  /* the first text above the header, or NULL */
    /* What the rows above say, or "". */
    const char *unit_of_sizes, *unit_of_deviations;
    Names warnings;
    bool show_columns, has_decimal_points, has_decimal_commas;
} Sheet;

typedef LIST(Sheet) Sheets;

/* The tables that stand one below the other, each under its header. */
Sheets sheets_parse(Arena *arena, Tab tab, const TableForm *form);
/* The same, but refuses several. */
Sheet sheet_parse(Arena *arena, Tab tab, const TableForm *form);
/* One column among any others, by its header as typed. */
Sheet sheet_parse_column(Arena *arena, Tab tab, const char *header, TableOptions options);
/* How many of the columns the best header names. */
size_t sheet_count_known(Arena *arena, Tab tab, const TableForm *form);

/* Refuses more rows than `most` below a header, before any memory goes to them. */
void sheet_expect_rows(const Arena *arena, const char *file, const char *text, size_t most);

/* Text as headers are matched: in lower case, without accents, spaces or anything from a bracket on. */
const char *sheet_word(Arena *arena, const char *text);
/* Whether any of the stems is part of the word. */
bool holds_any(const char *word, const char *const *stems);

static inline bool sheet_has(const Sheet *sheet, size_t column)
{
    return sheet->positions[column] != SIZE_MAX;
}

/* Empty if the row ends before that position. */
Cell row_cell(Cells row, size_t position);
/* Empty too if the file has no such column. */
Cell sheet_cell(const Sheet *sheet, size_t row, size_t column);
bool starts_with_number(const char *text);
size_t count_numbers(Cells row);
size_t count_filled(Cells row);
/* Empty, or a dash that says so. */
bool says_nothing(const char *text);
/* Such as #REF!, which must not pass for a comment. */
bool is_spreadsheet_error(const char *text);

/* The cell's text with decimal points, plain minus signs, and no separators of thousands. */
const char *sheet_plain(const Sheet *sheet, Cell cell);
/* The number that a cell holds, and the unit after it or "". NaN if it holds anything else. */
double cell_number(const Sheet *sheet, Cell cell, const char **unit);
/* The unit that the rows above the header give to a column of lengths, or "". */
const char *sheet_title_unit(const Sheet *sheet, size_t column);

/* A number that is not missing, converted from any unit in the cell, its header or the title: to radians, or
 * to the unit in which a millimetre is `millimetre`. */
double sheet_number(const Sheet *sheet, size_t row, size_t column, Quantity quantity, double millimetre);

/* A column in which each row is a part. The limits are NaN unless the model gives them. */
typedef struct {
    size_t position;
    double nominal, low, high;
} PartColumn;

/* Whether it is too far from the limits to be a part that was made to them. */
bool value_strays(double value, PartColumn column);

/* Takes out the rows of limits and statistics, and remarks on them and on any other row that is not like its
 * neighbours. The remarks go in `arena`. */
void sheet_keep_parts(Arena *arena, Sheet *sheet, const PartColumn *series, size_t count, Remarks remarks);
/* The same by their labels alone, for a table whose rows need not be alike. */
void sheet_leave_out_labelled(Arena *arena, Sheet *sheet, Names *notes);
/* Whether a label says that its row holds limits or statistics. */
bool names_a_summary(Arena *arena, const char *label);

bool sheet_reads(const Sheet *sheet, size_t position);
bool sheet_holds_numbers(const Sheet *sheet, size_t position);
/* The last step of reading any table: passes on its warnings, lists the columns that were not read in a note
 * that starts with `lead`, warns of those that hold numbers, and shows how all were read if that was asked.
 * `lead` is NULL where the user chose the columns to read. */
void sheet_account(Arena *arena, const Sheet *sheet, const char *lead, Remarks remarks);

#endif
