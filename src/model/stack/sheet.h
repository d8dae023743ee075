/* What the files that read a stack-up share. */
#ifndef MODEL_STACK_SHEET_H
#define MODEL_STACK_SHEET_H

#include "exchange/table.h"
#include "model/stack/stack.h"

/* Sizes that differ by less than this share differ by rounding error. */
#define SAME_SIZE 1e-12

typedef enum {
    COLUMN_NAME,
    COLUMN_NOMINAL,
    COLUMN_TOLERANCE,
    COLUMN_UPPER,
    COLUMN_LOWER,
    COLUMN_DIRECTION,
    COLUMN_SENSITIVITY,
    COLUMN_DISTRIBUTION,
    COLUMN_CP,
    COLUMN_CPK,
    COLUMN_MINUS,
    COLUMN_MAX,
    COLUMN_MIN,
    COLUMN_WIDTH,
    COLUMN_CLASS,
    COLUMN_UNIT,
    COLUMN_QUANTITY,
    COLUMN_SHIFT,
    COLUMN_DRIFT,
    COLUMN_DEVIATION,
    COLUMN_SIGMA_LEVEL,
    COLUMN_SCRAP,
    COLUMN_INCLUDED,
    COLUMN_PART,
    COLUMN_DESCRIPTION,
    COLUMN_NUMBER,
    COLUMN_PER_CENT,
    COLUMN_LIMITS,
    COLUMN_MEAN,
    COLUMN_POSITIVE,
    COLUMN_NEGATIVE,
    COLUMN_STACK,
    COLUMN_ASIDE,
    /* Headers with two meanings, between which the cells decide. */
    COLUMN_NOM,
    COLUMN_DIMENSION,
    COLUMN_PLUS_MINUS,
    COLUMN_SIGMA,
    STACK_COLUMNS
} StackColumn;

typedef enum {
    ROW_DIMENSION,
    ROW_OFF,     /* a comment, or not `included` */
    ROW_SUM,     /* says so by its name, or has no size */
    ROW_HEADING, /* a name and nothing else */
    ROW_REQUIREMENT,
    ROW_LOWER_LIMIT,
    ROW_UPPER_LIMIT
} RowRole;

typedef struct {
    RowRole role;
    int side; /* 1 or -1 where sizes have a column for each direction, and otherwise 0 */
} RowFacts;

typedef struct {
    Reader *reader;
    Sheet sheet;
    RowFacts *facts;
    const char *name;     /* of its stack-up, or NULL */
    LIST(size_t) signs;   /* the positions of its columns of directions, if it has one for each stack-up */
    bool in_inches;       /* all its sizes are */
    bool signed_minus;    /* the column 'minus' has negative numbers, so its others are positive deviations */
    bool signed_lower;    /* some cell of the column 'lower' has a sign */
    bool lower_is_amount; /* none has, and some row makes sense only if they are all negative */
    bool plus_is_blank;   /* no direction is written as positive */
} StackSheet;

typedef LIST(StackSheet) StackSheets;

typedef struct {
    Variable dimension;
    double sensitivity;
    bool shareable; /* it has a name, and not just a number */
} StackRow;

typedef LIST(StackRow) StackRows;

/* Adds the tables of a file or a sheet, with their columns found. */
void add_stack_sheets(Reader *reader, Tab tab, StackSheets *tables);
bool could_be_stack_sheet(Reader *reader, Tab tab);
/* Settles what the columns, their units and the rows mean. */
void settle_stack_sheet(StackSheet *table);
/* Adds one table for each stack-up that this one holds. */
void split_stack_sheet(const StackSheet *table, StackSheets *loops);
/* The dimensions of one stack-up, and the limits that its rows give. */
StackRows read_stack_rows(const StackSheet *table, Limits *limits);

static inline bool gives_limits(RowRole role)
{
    return role >= ROW_REQUIREMENT;
}

static inline bool is_filled(const StackSheet *table, size_t row, StackColumn column)
{
    return sheet_cell(&table->sheet, row, column).text[0] != '\0';
}

/* Yes or no, in any of the three languages. */
bool read_stack_answer(const StackSheet *table, size_t row, StackColumn column);

/* 1 or -1 for a sign or a word that stands for one, and otherwise 0. */
int direction_of(Arena *arena, const char *text);

/* A figure of a cell, such as 0.1, -0.05 mm, 1 1/2" or 5 %, as it is read from left to right. */
typedef struct {
    const StackSheet *table;
    size_t row;
    StackColumn column;
    Cell cell;
    const char *start, *at;
} Scanner;

typedef struct {
    double number;
    const char *unit; /* "" if none follows it */
    bool has_sign;
} Figure;

Scanner scan_cell(const StackSheet *table, size_t row, StackColumn column);
_Noreturn void scan_refuse(const Scanner *scanner, const char *cause);
bool scan_symbol(Scanner *scanner, const char *const *symbols);
bool scan_is_done(const Scanner *scanner);
void scan_end(const Scanner *scanner);
Figure scan_figure(Scanner *scanner);
/* One or two letters and a grade. */
size_t class_length(const char *text);
/* The unit written after the number, or else in its header, its row or the title. */
const char *figure_unit(const Scanner *scanner, Figure figure);
double figure_factor(const Scanner *scanner, Figure figure);

/* One length, in the model's unit. */
double read_stack_length(const StackSheet *table, size_t row, StackColumn column);
Dimension read_stack_limits(const StackSheet *table, size_t row);

const char *stack_row_name(const StackSheet *table, size_t row);

bool names_a_requirement(Arena *arena, const char *name);
RowRole stack_row_role(const StackSheet *table, size_t row);
/* By its name, or by a cell that says just so; else ROW_DIMENSION. */
RowRole requirement_role(const StackSheet *table, size_t row);
bool is_named_as_result(const StackSheet *table, size_t row);
/* A direction or a sensitivity. */
bool has_sign(const StackSheet *table, size_t row);
/* An empty line stands above it. */
bool is_set_apart(const StackSheet *table, size_t row);
/* For a row that is off, or a sum. Refuses a sum that could be a dimension. */
void leave_out(const StackSheet *table, size_t row, StackRows above);
/* Fails or warns if its name, place and numbers suggest that the row, read as `last`, is the sum of those
 * `above`, or what is required of them. */
void doubt_dimension(const StackSheet *table, size_t row, const StackRow *last, StackRows above);
/* The same for the first of the `rows`, which was read from `row`, against those below it. */
void doubt_first_dimension(const StackSheet *table, size_t row, StackRows rows);
/* For a row at the foot that is named as a result, and lacks what a dimension needs: warns and returns true
 * if the rows above give its figures, and else fails. */
bool leave_out_result(const StackSheet *table, size_t row, StackRows above);
void doubt_unit_in_name(const StackSheet *table, size_t row, const char *name);
/* Warns if all the rows add, and a column that is not read could say otherwise. */
void doubt_directions(const StackSheet *table, StackRows rows);
/* Warns if the rows fall into two runs, each of which looks like a loop of its own. */
void doubt_single_loop(const StackSheet *table, StackRows rows);
void read_requirement_row(const StackSheet *table, size_t row, Limits *limits);

#endif
