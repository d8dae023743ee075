/* Rates, ranges and limits, as the page words them. */
#ifndef REPORT_HTML_WORDS_H
#define REPORT_HTML_WORDS_H

#include "report/common.h"
#include "report/html/page.h"

/* A rate at which nothing was seen to fail is given by its bound: "under 3.69 ppm". */
const char *show_estimate(Arena *arena, const ptol_rate *rate);
const char *show_interval(Arena *arena, const ptol_rate *rate);
/* "0.1 to 0.3 mm", where either end may be unbounded. */
const char *show_range(Arena *arena, double min, double max, const char *unit);
const char *show_limits_in(Arena *arena, const RequirementReview *requirement);
/* To two or three digits, and without an exponent. */
const char *show_roughly(Arena *arena, double amount, const char *unit);
const char *show_point(Arena *arena, Vector point);
/* "1 part", "2 parts". */
const char *show_several(Arena *arena, uint64_t count, const char *noun);

/* Equations have none. */
const char *clearance_unit(const Review *review);
bool is_limited(const RequirementReview *requirement);

#endif
