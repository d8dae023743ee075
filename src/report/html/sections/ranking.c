/* The tolerances in the order of their effect, at worst case and in production. */
#include <stdlib.h>
#include <string.h>

#include "report/html/sections/sections.h"

enum { MOST_SHOWN = 12 };
/* A tolerance that has no share of this size is not worth a row. */
static const double LEAST_SHARE = 0.002;

typedef struct {
    const char *label;
    double worst_case, variance;
    const ptol_contributor *sampled; /* NULL for a joint's play */
} Entry;

typedef LIST(Entry) Entries;

/* In whole millionths, so that equal shares tie. fmax takes a NaN for 0. */
static double weight_of(const Entry *entry)
{
    return round(1e6 * (fmax(0, fabs(entry->worst_case)) + fmax(0, fabs(entry->variance))));
}

static int compare_entries(const void *first, const void *second)
{
    const double ahead = weight_of(first) - weight_of(second);
    return ahead != 0 ? (ahead < 0) - (ahead > 0)
                      : strverscmp(((const Entry *)first)->label, ((const Entry *)second)->label);
}

static Entries ranked(Arena *arena, const ptol_extreme *worst, const ptol_contributors *sampled)
{
    Entries entries = {0};
    const bool has_worst = worst != NULL && worst->contribution_count > 0;
    for (size_t i = 0; sampled != NULL && i < sampled->count; i++) {
        const ptol_contributor *contributor = sampled->list[i];
        PUSH(arena, entries,
             (Entry){show_tolerance(arena, contributor->name, contributor->tolerance), has_worst ? 0 : NAN,
                     contributor->variance_share, contributor});
    }
    const size_t sampled_count = entries.count;
    for (size_t i = 0; has_worst && i < worst->contribution_count; i++) {
        const char *label =
            show_tolerance(arena, worst->contributions[i]->name, worst->contributions[i]->tolerance);
        size_t k = 0;
        while (k < sampled_count && !text_equal(entries.items[k].label, label)) {
            k++;
        }
        if (k == sampled_count) {
            k = entries.count;
            PUSH(arena, entries, (Entry){label, 0, NAN, NULL});
        }
        entries.items[k].worst_case = worst->contributions[i]->share;
    }
    if (entries.count > 1) {
        qsort(entries.items, entries.count, sizeof *entries.items, compare_entries);
    }
    while (entries.count > 0 && weight_of(&entries.items[entries.count - 1]) < 1e6 * LEAST_SHARE) {
        entries.count--;
    }
    return entries;
}

static void write_remedies(Page *page, const ptol_contributors *sampled)
{
    Arena *arena = page->arena;
    page_group(page);
    page_table(page, "nrr", CELLS("If this alone is halved", "Failure rate", "Change"));
    for (size_t i = 0; i < sampled->count && i < MOST_SHOWN; i++) {
        const ptol_contributor *entry = sampled->list[i];
        page_row(page, CELLS(show_tolerance(arena, entry->name, entry->tolerance),
                             show_estimate(arena, entry->halved),
                             text_format(arena, "%+.0f%%", round(100 * entry->change) + 0.0)));
    }
    page_end_table(page);
    page_remark(
        page, sampled->as_drawn->estimator == PTOL_ESTIMATOR_FORM
                  ? text_format(arena, "Exact for normal dimensions, of which %s fail as drawn.",
                                show_estimate(arena, sampled->as_drawn))
                  : text_format(
                        arena, "All from the same %s samples, of which %s fail as drawn (95%% interval: %s).",
                        show_count(arena, page->review->contributor_samples),
                        show_estimate(arena, sampled->as_drawn), show_interval(arena, sampled->as_drawn)));
    page_end(page);
}

static void write_levers(Page *page, const ptol_extreme *worst)
{
    Arena *arena = page->arena;
    Names levers = {0};
    for (size_t i = 0; i < worst->contribution_count && i < MOST_SHOWN; i++) {
        const ptol_contribution *entry = worst->contributions[i];
        if (isfinite(entry->lever)) {
            PUSH(arena, levers,
                 text_format(arena, "%s for %s", show_lever(arena, entry->lever),
                             show_tolerance(arena, entry->name, entry->tolerance)));
        }
    }
    if (levers.count > 0) {
        page_remark(
            page,
            text_format(arena, "The lever, or how far the worst case moves for a unit of a tolerance, is %s.",
                        text_join(arena, levers.items, levers.count, "and")));
    }
}

void write_ranking(Page *page, const char *subject, const ptol_extreme *worst,
                   const ptol_contributors *sampled)
{
    enum { FEWEST_FAILURES = 10 };
    Arena *arena = page->arena;
    const Entries entries = ranked(arena, worst, sampled);
    if (entries.count > 0) {
        page_heading(page, "Contributors");
    }
    if (entries.count == 0) {
        return;
    }
    const bool has_worst = !isnan(entries.items[0].worst_case);
    bool has_variance = false;
    bool negative = false;
    Bars bars = {0};
    for (const Entry *entry = entries.items; entry < entries.items + entries.count && bars.count < MOST_SHOWN;
         entry++) {
        PUSH(arena, bars,
             (Bar){entry->label, {has_worst ? entry->worst_case : entry->variance, entry->variance}});
        has_variance |= !isnan(entry->variance);
        negative |= entry->worst_case < 0;
    }
    const char *const names[] = {has_worst ? "of the worst case" : "of the variance",
                                 has_worst && has_variance ? "of the variance" : NULL};
    const bool remedies = sampled != NULL && sampled->as_drawn->count >= FEWEST_FAILURES;
    page_abreast(page);
    page_figure(
        page, plot_shares(arena, remedies ? HALF_WIDTH : FULL_WIDTH, bars, names, "share"),
        (Figure){subject, "contributors", text_format(arena, "Contributors to %s", subject),
                 text_format(arena, "%s%s", negative ? "A negative share works against the worst case. " : "",
                             entries.count > bars.count
                                 ? text_format(arena, "The largest %zu of %zu.", bars.count, entries.count)
                                 : "")});
    if (remedies) {
        write_remedies(page, sampled);
    }
    page_end(page);
    if (has_worst && worst != NULL) {
        write_levers(page, worst);
    }
}
