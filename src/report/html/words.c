#include "report/html/words.h"

#include "base/tolerances.h"

/* Below this, %g writes an exponent. */
static const double LEAST_WITHOUT_EXPONENT = 1e-4;

static const char *caveat(const ptol_rate *rate)
{
    return rate->doubtful                                                      ? " (doubtful)"
           : rate->estimator == PTOL_ESTIMATOR_FORM && rate->low != rate->high ? " (approximate)"
                                                                               : "";
}

const char *show_estimate(Arena *arena, const ptol_rate *rate)
{
    if (rate->failure != 0) {
        return text_format(arena, "%s%s", show_rate(arena, rate->failure), caveat(rate));
    }
    return rate->high > 0 ? text_format(arena, "under %s%s", show_rate(arena, rate->high), caveat(rate))
                          : "0";
}

const char *show_interval(Arena *arena, const ptol_rate *rate)
{
    if (is_none_found(rate)) {
        return "none; a search found no failure";
    }
    if (isnan(rate->low + rate->high) || rate->high == 0) {
        return rate->high == 0 ? "exact" : "none";
    }
    return text_format(arena, "%s to %s", rate->low > 0 ? show_rate(arena, rate->low) : "0",
                       show_rate(arena, rate->high));
}

const char *show_range(Arena *arena, double min, double max, const char *unit)
{
    if (isnan(min) || isnan(max) || (isinf(min) && isinf(max))) {
        return isnan(min) || isnan(max) ? "-" : "unbounded";
    }
    if (isinf(min) || isinf(max)) {
        return text_format(arena, "%s or %s", show_amount(arena, isinf(min) ? max : min, unit),
                           isinf(min) ? "less" : "more");
    }
    const double width = max - min;
    const char *top = with_unit(arena, show_in_range(arena, max, width), unit);
    if (text_equal(show_in_range(arena, min, width), show_in_range(arena, max, width))) {
        return top;
    }
    if (text_equal(show_number(arena, -min), show_number(arena, max))) {
        return text_format(arena, "±%s", top);
    }
    return text_format(arena, "%s to %s", show_in_range(arena, min, width), top);
}

bool is_limited(const RequirementReview *requirement)
{
    return isfinite(requirement->lower_limit) || isfinite(requirement->upper_limit);
}

const char *show_limits_in(Arena *arena, const RequirementReview *requirement)
{
    if (isfinite(requirement->upper_limit) && requirement->lower_limit == -requirement->upper_limit) {
        return text_format(arena, "within ±%s",
                           show_amount(arena, requirement->upper_limit, requirement->unit));
    }
    return with_unit(arena, show_limits(arena, requirement->lower_limit, requirement->upper_limit),
                     is_limited(requirement) ? requirement->unit : "");
}

const char *clearance_unit(const Review *review)
{
    return review->sketch != NULL ? review->summary->unit : "";
}

const char *show_roughly(Arena *arena, double amount, const char *unit)
{
    const double size = fabs(amount);
    const char *number = size < LIMIT_ALLOWANCE ? "0"
                         : size < LEAST_WITHOUT_EXPONENT
                             ? text_format(arena, "%.*f", 1 - (int)floor(log10(size)), amount)
                             : show_briefly(arena, amount);
    return with_unit(arena, number, unit);
}

const char *show_point(Arena *arena, Vector point)
{
    return show_vector(arena, (double[]){point.x, point.y, point.z}, 1e-4);
}

const char *show_several(Arena *arena, uint64_t count, const char *noun)
{
    return text_format(arena, "%s %s%s", show_count(arena, count), noun, count == 1 ? "" : "s");
}
