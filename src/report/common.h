/* What the reports of a model's analyses share. */
#ifndef REPORT_COMMON_H
#define REPORT_COMMON_H

#include "polytol/results.h"
#include "report/json.h"
#include "report/table.h"

/* Five significant digits, with rounding dust shown as 0, infinity as "unbounded" and NaN as "-". */
const char *show_number(Arena *arena, double number);
/* An end of a range, with enough digits to show three of its half-width, however large the end is. */
const char *show_end(Arena *arena, double end, double width);
/* With its digits in threes: 1,000,000. */
const char *show_count(Arena *arena, uint64_t count);
/* Rounded to a multiple of `step`. */
const char *show_vector(Arena *arena, const double vector[3], double step);
/* With its unit, if it has one. */
const char *with_unit(Arena *arena, const char *number, const char *unit);
const char *show_amount(Arena *arena, double number, const char *unit);
/* Three significant digits, and no exponent from 1 to 1e15. */
const char *show_share(Arena *arena, double number);
const char *show_percent(Arena *arena, double share);
const char *show_capability(Arena *arena, double index);
/* As on the drawing: "lower.pin position", or a variable's name alone. */
const char *show_tolerance(Arena *arena, const char *name, const char *tolerance);
const char *show_limits(Arena *arena, double lower, double upper);
const char *verdict_word(ptol_verdict verdict);

/* Adds a paragraph, broken at spaces to fit a terminal. */
void write_paragraph(Text *text, const char *first_indent, const char *paragraph);
void write_notes(Text *text, const ptol_summary *summary);
void write_contacts(Text *text, const ptol_contact *const *contacts, size_t count);
/* The same for a model of equations, whose contacts have no place. */
void write_constraints(Text *text, const ptol_contact *const *contacts, size_t count);

/* A name as a cell of a CSV file. One that a spreadsheet would run as a formula gets an apostrophe, which
 * keeps it text and which our readers drop. */
const char *name_for_csv(Arena *arena, const char *name);

void put_summary(Json report, const ptol_summary *summary);
void put_limits(Json parent, double lower, double upper);
/* Appends to an array, and returns the new object. */
Json put_contact(Json list, const ptol_contact *contact);
void put_contacts(Json parent, const char *key, const ptol_contact *const *contacts, size_t count);
void put_parts(Json parent, const char *key, const ptol_parts *parts);

#endif
