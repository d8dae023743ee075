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
    page_heading(page, "Surrogate and Sobol indices");
    page_paragraph(page,
                   "These figures are approximations, from %s fitted to %s. It gives a mean of %s and a "
                   "sigma of %s. Its own error is about %.2g%s%s%s.",
                   surrogate->method == PTOL_SURROGATE_PCE ? "a polynomial chaos" : "kriging",
                   show_several(arena, surrogate->evaluations - surrogate->failed, "run"),
                   show_amount(arena, fit->value->mean, fit->unit),
                   show_amount(arena, fit->value->sigma, fit->unit), fit->error,
                   fit->unit[0] != '\0' ? " " : "", fit->unit,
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
