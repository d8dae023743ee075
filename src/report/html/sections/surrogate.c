#include "report/html/sections/sections.h"

enum { MOST_INDICES_SHOWN = 12 };

void write_surrogate(Page *page, const RequirementReview *requirement)
{
    Arena *arena = page->arena;
    const ptol_requirement_surrogate *fit = requirement->surrogate;
    if (fit == NULL) {
        return;
    }
    const ptol_surrogate *surrogate = page->review->surrogate;
    const ShownStatistics value = show_statistics(arena, fit->value);
    page_heading(page, "Surrogate and Sobol indices");
    page_paragraph(page,
                   "These figures are approximations, from %s fitted to %s. "
                   "It gives a mean of %s and a sigma of %s. Its own error is about %s%s.",
                   surrogate->method == PTOL_SURROGATE_PCE ? "a polynomial chaos" : "kriging",
                   show_several(arena, surrogate->evaluations - surrogate->failed, "run"),
                   with_unit(arena, value.mean, fit->unit), with_unit(arena, value.sigma, fit->unit),
                   with_unit(arena, text_format(arena, "%.2g", fit->error), fit->unit),
                   fit->converged ? "" : ", and it did not reach the accuracy asked for");
    Bars bars = {0};
    for (size_t i = 0; i < fit->sobol_count && i < MOST_INDICES_SHOWN; i++) {
        PUSH(arena, bars, (Bar){fit->sobol[i]->variable, {fit->sobol[i]->first, fit->sobol[i]->total}});
    }
    page_abreast(page);
    if (bars.count > 0) {
        page_figure(
            page,
            plot_shares(arena, HALF_WIDTH, bars, CELLS("first order", "total"), "share of the variance"),
            (Figure){
                fit->name, "sobol", text_format(arena, "Sobol indices of %s", fit->name),
                "The first order is that of the variable alone, and the total adds all its interactions."});
    }
    page_figure(page, plot_agreement(arena, fit),
                (Figure){fit->name, "surrogate", "The surrogate against the model",
                         "Each run is predicted by a fit that leaves it out."});
    page_end(page);
    if (bars.count == 0) {
        page_omit(page,
                  text_format(
                      arena,
                      "There are no Sobol indices of %s: its variables are correlated, or it does not vary.",
                      fit->name));
    }
}
