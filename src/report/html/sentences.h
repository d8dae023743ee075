/* Results in whole sentences. */
#ifndef REPORT_HTML_SENTENCES_H
#define REPORT_HTML_SENTENCES_H

#include "report/html/words.h"

/* As show_estimate, but no finer than is worth saying. */
const char *show_headline(Arena *arena, const ptol_rate *rate);

/* What the requirement measures, as a sentence. */
const char *define_requirement(Arena *arena, const ptol_model *model, size_t index);

/* Each is a few whole sentences on the worst case and the rate. */
const char *describe_assembly(Arena *arena, const Review *review);
const char *describe_requirement(Arena *arena, const Review *review, const RequirementReview *requirement);

#endif
