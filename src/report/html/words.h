/* Results in plain words. */
#ifndef REPORT_HTML_WORDS_H
#define REPORT_HTML_WORDS_H

#include "report/common.h"
#include "report/html/page.h"

/* A rate at which nothing was seen to fail is given by its bound: "under 3.69 ppm". */
const char *show_estimate(Arena *arena, const ptol_rate *rate);
/* The same, but no finer than is worth saying. */
const char *show_headline(Arena *arena, const ptol_rate *rate);
const char *show_interval(Arena *arena, const ptol_rate *rate);
/* "0.1 to 0.3 mm", where either end may be unbounded. */
const char *show_range(Arena *arena, double min, double max, const char *unit);
const char *show_limits_in(Arena *arena, const RequirementReview *requirement);
/* To two or three digits, and without an exponent. */
const char *show_roughly(Arena *arena, double amount, const char *unit);
const char *show_point(Arena *arena, Vector point);
/* "1 part", "2 parts". */
const char *show_several(Arena *arena, uint64_t count, const char *noun);

bool is_limited(const RequirementReview *requirement);

/* What the requirement measures, as a sentence. */
const char *define_requirement(Arena *arena, const ptol_model *model, size_t index);

/* Each is a few whole sentences on the worst case and the rate. */
const char *describe_assembly(Arena *arena, const Review *review);
const char *describe_requirement(Arena *arena, const Review *review, const RequirementReview *requirement);

#endif
