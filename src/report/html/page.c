#include "report/html/page.h"

#include <ctype.h>
#include <string.h>

#include "analysis/results.h"

enum { MOST_ROWS = 300, LONGEST_SLUG = 40 };

void page_section(Page *page, const char *title)
{
    PUSH(page->arena, page->sections, title);
    markup(&page->body, "<section id=\"section-%zu\">\n<h2><span>%zu</span> %s</h2>\n", page->sections.count,
           page->sections.count, title);
}

void page_end_section(Page *page)
{
    markup(&page->body, "</section>\n");
}

void page_heading(Page *page, const char *title)
{
    markup(&page->body, "<h3>%s</h3>\n", title);
}

void page_paragraph(Page *page, const char *format, ...)
{
    Text text = {.arena = page->arena};
    va_list arguments;
    va_start(arguments, format);
    text_add_list(&text, format, arguments);
    va_end(arguments);
    markup(&page->body, "<p>%s</p>\n", text_string(&text));
}

void page_remark(Page *page, const char *remark)
{
    markup(&page->body, "<p class=\"remark\">%s</p>\n", remark);
}

void page_list(Page *page, Names items)
{
    markup(&page->body, "<ul>\n");
    for (size_t i = 0; i < items.count; i++) {
        markup(&page->body, "<li>%s</li>\n", items.items[i]);
    }
    markup(&page->body, "</ul>\n");
}

void page_omit(Page *page, const char *sentence)
{
    add_note(page->kept, &page->omissions, "%s", sentence);
    markup(&page->body, "<p class=\"omitted\">%s</p>\n", sentence);
}

void page_abreast(Page *page)
{
    markup(&page->body, "<div class=\"abreast\">\n");
}

void page_group(Page *page)
{
    markup(&page->body, "<div class=\"half\">\n");
}

void page_end(Page *page)
{
    markup(&page->body, "</div>\n");
}

static bool is_taken(const Page *page, const char *name)
{
    for (size_t i = 0; i < page->plots.count; i++) {
        if (text_equal(page->plots.items[i]->name, name)) {
            return true;
        }
    }
    return false;
}

/* Safe on any file system, and in lower case for those that ignore it. */
static const char *file_name(const Page *page, Figure figure)
{
    Text stem = {.arena = page->arena};
    bool parted = true;
    for (const char *letter = figure.subject; letter != NULL && *letter != '\0' && stem.length < LONGEST_SLUG;
         letter++) {
        const bool safe = isalnum((unsigned char)*letter) || *letter == '_';
        if (safe || !parted) {
            text_add(&stem, "%c", safe ? tolower((unsigned char)*letter) : '-');
        }
        parted = !safe;
    }
    text_add(&stem, "%s%s", parted ? "" : "-", figure.kind);
    const char *name = text_string(&stem);
    for (size_t copy = 2; is_taken(page, name); copy++) {
        name = text_format(page->arena, "%s-%zu", text_string(&stem), copy);
    }
    return text_copy(page->kept, name);
}

void page_figure(Page *page, const Plot *plot, Figure figure)
{
    const ptol_plot *file =
        KEEP(page->kept, ptol_plot, file_name(page, figure), text_copy(page->kept, figure.title),
             plot_as_file(page->kept, plot, figure.title));
    PUSH(page->kept, page->plots, file);
    markup(&page->body, "<figure class=\"%s\">\n",
           plot->width > HALF_WIDTH    ? "full"
           : plot->width > THIRD_WIDTH ? "half"
                                       : "third");
    plot_write_inline(&page->body, plot, figure.title);
    markup(&page->body, "<figcaption><b>Figure %zu.</b> %s. %s</figcaption>\n</figure>\n", page->plots.count,
           figure.title, figure.caption != NULL ? figure.caption : "");
}

void page_table(Page *page, const char *columns, const char *const *titles)
{
    page->columns = columns;
    page->rows = 0;
    markup(&page->body, "<table>\n<thead><tr>");
    for (size_t i = 0; columns[i] != '\0'; i++) {
        if (columns[i] != '-') {
            markup(&page->body, "<th scope=\"col\" class=\"%s\">%s</th>", columns[i] == 'r' ? "number" : "",
                   titles[i]);
        }
    }
    markup(&page->body, "</tr></thead>\n<tbody>\n");
}

void page_row(Page *page, const char *const *cells)
{
    if (++page->rows > MOST_ROWS) {
        return;
    }
    markup(&page->body, "<tr>");
    for (size_t i = 0; page->columns[i] != '\0'; i++) {
        const char kind = page->columns[i];
        if (kind == 'v') {
            markup(&page->body, "<td><span class=\"verdict %s\">%s</span></td>", tone_of(cells[i]), cells[i]);
        } else if (kind == 'n') {
            markup(&page->body, "<th scope=\"row\">%s</th>", cells[i]);
        } else if (kind != '-') {
            markup(&page->body, "<td class=\"%s\">%s</td>", kind == 'r' ? "number" : "", cells[i]);
        }
    }
    markup(&page->body, "</tr>\n");
}

void page_end_table(Page *page)
{
    markup(&page->body, "</tbody>\n</table>\n");
    if (page->rows > MOST_ROWS) {
        page_omit(page, text_format(page->arena, "A table in section %zu leaves out its last %zu rows.",
                                    page->sections.count, page->rows - MOST_ROWS));
    }
}

void page_facts(Page *page)
{
    page->rows = 0;
    markup(&page->body, "<table class=\"facts\">\n<tbody>\n");
}

void page_fact(Page *page, const char *term, const char *value)
{
    markup(&page->body, "<tr><th scope=\"row\">%s</th><td>%s</td></tr>\n", term, value);
}

const char *verdict_label(ptol_verdict verdict)
{
    return verdict == PTOL_PASS ? "Pass" : verdict == PTOL_FAIL ? "Fail" : "Undecided";
}

const char *tone_of(const char *label)
{
    static const char *const TONES[][2] = {{"Pass", "pass"},       {"Fits", "pass"},    {"Yes", "pass"},
                                           {"Fail", "fail"},       {"Jams", "fail"},    {"No", "fail"},
                                           {"Undecided", "doubt"}, {"Pressed", "doubt"}};
    for (size_t i = 0; i < COUNT(TONES); i++) {
        if (text_equal(label, TONES[i][0])) {
            return TONES[i][1];
        }
    }
    return "plain";
}
