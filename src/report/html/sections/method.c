#include <inttypes.h>

#include "report/html/sections/sections.h"

static Names assumptions_of(Arena *arena, const Review *review)
{
    const ptol_model *model = review->model;
    Names list = {0};
    if (model->mechanism != NULL) {
        PUSH(arena, list,
             review->simulation->forced != NULL
                 ? "Displacements are small, and features have no form error. The worst case and the "
                   "resultants are of rigid parts; only the rates and forces let them yield."
                 : "Parts are rigid, displacements are small, and features have no form error.");
        PUSH(arena, list, "A requirement holds only if it holds in every position that the play allows.");
    } else if (model->chain != NULL) {
        PUSH(arena, list, "Displacements are small, so the elements' torsors add up.");
    }
    if (review->check != NULL) {
        PUSH(arena, list,
             "The worst case covers all parts within tolerance. A pass or a fail is proven; without a proof, "
             "the verdict is undecided.");
    }
    PUSH(arena, list,
         model->correlations.count > 0
             ? "The rates rest on the processes under Inputs, and on the model's correlations. Their "
               "intervals allow for the error of sampling, and not for an error in those."
             : "The rates rest on the processes under Inputs, each independent of the others. Their "
               "intervals allow for the error of sampling, and not for an error in those.");
    if (review->can_jam && review->requirements.count > 0) {
        PUSH(arena, list,
             "A requirement is judged only on parts that assemble, but its rate is a share of all "
             "assemblies.");
    }
    for (size_t i = 0; i < review->notes.count; i++) {
        PUSH(arena, list, review->notes.items[i]);
    }
    return list;
}

static const char *describe_sampling(Arena *arena, const ptol_simulation *simulation)
{
    static const char *const DESIGNS[] = {[PTOL_SAMPLING_RANDOM] = "random",
                                          [PTOL_SAMPLING_LATIN_HYPERCUBE] = "Latin hypercube",
                                          [PTOL_SAMPLING_SOBOL] = "Sobol"};
    return text_format(arena, "Monte Carlo, on %s %s samples", show_count(arena, simulation->samples),
                       DESIGNS[simulation->sampling]);
}

void write_method(Page *page)
{
    Arena *arena = page->arena;
    const Review *review = page->review;
    page_section(page, "Assumptions and method");
    page_list(page, assumptions_of(arena, review));
    page_facts(page);
    page_fact(page, "Model", review->path);
    page_fact(page, "Units", text_format(arena, "%s, and radians", review->summary->unit));
    page_fact(page, "Rates",
              review->simulation != NULL ? describe_sampling(arena, review->simulation)
                                         : "from the surrogate, and so approximate");
    page_fact(page, "Seed", text_format(arena, "%" PRIu64, review->seed));
    page_fact(page, "Version", text_format(arena, "polytol %s", ptol_version()));
    page_end_table(page);
    page_end_section(page);
}
