/* The page under construction. All text that it is given is plain, and is escaped here. */
#ifndef REPORT_HTML_PAGE_H
#define REPORT_HTML_PAGE_H

#include "report/plot/plots.h"

typedef struct {
    Arena *arena;
    Arena *kept; /* the document's, for the plots as files */
    const Review *review;
    Text body;
    Names sections;
    LIST(const ptol_plot *) plots;
    Names omissions;
    const char *columns; /* of the table that is open */
    size_t rows;
} Page;

void page_section(Page *page, const char *title);
void page_end_section(Page *page);
void page_heading(Page *page, const char *title);
void page_paragraph(Page *page, const char *format, ...) PRINTF_LIKE(2, 3);
/* In smaller type. */
void page_remark(Page *page, const char *remark);
void page_list(Page *page, Names items);
/* Says that something is left out, here and among the document's omissions. */
void page_omit(Page *page, const char *sentence);

/* Between these two, figures and groups stand side by side. */
void page_abreast(Page *page);
/* Between these two, tables and paragraphs take the place of one half-width figure. */
void page_group(Page *page);
void page_end(Page *page);

/* `subject` and `kind` name its file; the first may be a user's name, or NULL. `caption` follows the title.
 */
typedef struct {
    const char *subject, *kind, *title, *caption;
} Figure;

void page_figure(Page *page, const Plot *plot, Figure figure);

/* A letter for each column: l and r align it, n is a name, v a verdict, and a dash leaves it out. Past some
 * hundreds, rows are only counted. */
void page_table(Page *page, const char *columns, const char *const *titles);
void page_row(Page *page, const char *const *cells);
void page_end_table(Page *page);

#define CELLS(...) ((const char *const[]){__VA_ARGS__})

/* A table of terms and their values. */
void page_facts(Page *page);
void page_fact(Page *page, const char *term, const char *value);

/* The word for a `v` column, and the class of the style sheet that goes with such a word. */
const char *verdict_label(ptol_verdict verdict);
const char *tone_of(const char *label);

#endif
