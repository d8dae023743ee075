#include "report/html/words.h"

/* In a sentence, a smaller rate is given only as under this: no process is known so far into its tails. */
static const double NEGLIGIBLE_RATE = 1e-9;

static const char *caveat(const ptol_rate *rate)
{
    return rate->doubtful ? " (doubtful)" : rate->estimator == PTOL_ESTIMATOR_FORM ? " (approximate)" : "";
}

const char *show_estimate(Arena *arena, const ptol_rate *rate)
{
    const bool bound = rate->failure == 0 && rate->high > 0;
    return rate->failure == 0 && !bound
               ? "0"
               : text_format(arena, "%s%s%s", bound ? "under " : "",
                             show_rate(arena, bound ? rate->high : rate->failure), caveat(rate));
}

static ptol_rate in_round_terms(const ptol_rate *rate)
{
    ptol_rate rounded = *rate;
    if (rate->high > 0 && rate->high < NEGLIGIBLE_RATE) {
        rounded.failure = 0;
        rounded.high = NEGLIGIBLE_RATE;
    }
    return rounded;
}

const char *show_headline(Arena *arena, const ptol_rate *rate)
{
    const ptol_rate rounded = in_round_terms(rate);
    return show_estimate(arena, &rounded);
}

const char *show_interval(Arena *arena, const ptol_rate *rate)
{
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
    const char *top = with_unit(arena, show_end(arena, max, width), unit);
    if (text_equal(show_end(arena, min, width), show_end(arena, max, width))) {
        return top;
    }
    if (text_equal(show_number(arena, -min), show_number(arena, max))) {
        return text_format(arena, "±%s", top);
    }
    return text_format(arena, "%s to %s", show_end(arena, min, width), top);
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
    const bool bare = !is_limited(requirement) || requirement->unit[0] == '\0';
    return text_format(arena, "%s%s%s",
                       show_limits(arena, requirement->lower_limit, requirement->upper_limit),
                       bare ? "" : " ", bare ? "" : requirement->unit);
}

const char *show_roughly(Arena *arena, double amount, const char *unit)
{
    const char *space = unit[0] != '\0' ? " " : "";
    if (fabs(amount) >= 1e9) {
        return show_amount(arena, amount, unit);
    }
    if (!(fabs(amount) >= 1e-9 && fabs(amount) < 1e-4)) {
        return text_format(arena, "%s%s%s", fabs(amount) < 1e-9 ? "0" : show_share(arena, amount), space,
                           unit);
    }
    return text_format(arena, "%.*f%s%s", 1 - (int)floor(log10(fabs(amount))), amount, space, unit);
}

const char *show_point(Arena *arena, Vector point)
{
    return show_vector(arena, (double[]){point.x, point.y, point.z}, 1e-4);
}

const char *show_several(Arena *arena, uint64_t count, const char *noun)
{
    return text_format(arena, "%s %s%s", show_count(arena, count), noun, count == 1 ? "" : "s");
}

/* The rate as the subject of a sentence: "11.7% of assemblies (about 1 in 9)". */
static const char *share_of_assemblies(Arena *arena, const ptol_rate *exact)
{
    const ptol_rate rate = in_round_terms(exact);
    const char *share = text_format(arena, "%s of assemblies", show_estimate(arena, &rate));
    if (rate.failure > 0.2 || rate.failure < NEGLIGIBLE_RATE || rate.doubtful) {
        return rate.high == 0 ? "no assemblies" : share;
    }
    const double step = fmax(1, pow(10, floor(log10(1 / rate.failure)) - 1));
    return text_format(arena, "%s (about 1 in %s)", share,
                       show_count(arena, (uint64_t)(step * round(1 / rate.failure / step))));
}

static void add_worst_fit(Text *text, const Review *review)
{
    Arena *arena = text->arena;
    const ptol_extreme *worst = review->check->assembly;
    const char *unit = review->sketch != NULL ? review->summary->unit : "";
    if (worst->verdict == PTOL_FAIL) {
        text_add(text, "Some parts within tolerance do not fit%s: the worst found interfere by %s. ",
                 review->simulation->forced != NULL ? " without force" : "",
                 show_amount(arena, -worst->value, unit));
    } else if (worst->verdict == PTOL_UNDECIDED) {
        text_add(text,
                 "No parts within tolerance were found that do not fit, but that is not proven: the least "
                 "clearance lies in %s. ",
                 show_range(arena, worst->bound, worst->value, unit));
    } else if (isinf(worst->value)) {
        text_add(text, "All parts within tolerance fit, since nothing can jam. ");
    } else {
        text_add(text, "All parts within tolerance fit, with a clearance of at least %s. ",
                 show_amount(arena, worst->bound, unit));
    }
}

const char *describe_assembly(Arena *arena, const Review *review)
{
    const ptol_simulation *simulation = review->simulation;
    Text text = {.arena = arena};
    if (review->check != NULL) {
        add_worst_fit(&text, review);
    }
    text_add(&text, "In production, %s cannot be put together",
             share_of_assemblies(arena, simulation->assembly));
    if (simulation->forced != NULL) {
        text_add(&text, ", and %s have to be pressed home", share_of_assemblies(arena, simulation->forced));
    }
    const bool strays = review->check != NULL && review->check->assembly->verdict == PTOL_PASS &&
                        in_round_terms(simulation->assembly).failure > 0;
    text_add(&text, "%s.", strays ? ", since the scatter reaches beyond the tolerances" : "");
    return text_string(&text);
}

static void add_worst_values(Text *text, const RequirementReview *requirement)
{
    Arena *arena = text->arena;
    const ptol_requirement_check *check = requirement->check;
    const char *range = show_range(arena, check->min->value, check->max->value, requirement->unit);
    const char *limits = show_limits_in(arena, requirement);
    if (isnan(check->min->value) || isnan(check->max->value)) {
        text_add(text, "It has no worst case, since no parts were found that assemble. ");
    } else if (!is_limited(requirement)) {
        text_add(text, "It has no limits. At worst case its range is %s. ", range);
    } else if (check->verdict == PTOL_UNDECIDED) {
        text_add(text, "It must be %s. The worst parts found give %s, but all that is proven is %s. ", limits,
                 range, show_range(arena, check->min->bound, check->max->bound, requirement->unit));
    } else {
        const char *margin =
            isinf(check->margin) ? "any amount" : show_roughly(arena, fabs(check->margin), requirement->unit);
        text_add(text, "It must be %s. At worst case its range is %s, which %s %s%s. ", limits, range,
                 check->verdict == PTOL_PASS ? "passes with" : "fails by", margin,
                 check->verdict == PTOL_PASS ? " to spare" : "");
    }
}

const char *describe_requirement(Arena *arena, const Review *review, const RequirementReview *requirement)
{
    Text text = {.arena = arena};
    if (requirement->check != NULL) {
        add_worst_values(&text, requirement);
    } else {
        text_add(&text, "It %s%s. ", is_limited(requirement) ? "must be " : "has no limits",
                 is_limited(requirement) ? show_limits_in(arena, requirement) : "");
    }
    if (is_limited(requirement)) {
        const bool strays = requirement->check != NULL && requirement->check->verdict == PTOL_PASS &&
                            in_round_terms(requirement->rate).failure > 0;
        text_add(&text, "In production, %s %sbreak it%s%s.", share_of_assemblies(arena, requirement->rate),
                 review->can_jam ? "go together and then " : "",
                 requirement->simulation == NULL ? ", by the surrogate" : "",
                 strays ? ", since the scatter reaches beyond the tolerances" : "");
    } else if (isfinite(requirement->statistics->sigma)) {
        text_add(&text, "In production, its mean is %s and its sigma %s.",
                 show_amount(arena, requirement->statistics->mean, requirement->unit),
                 show_amount(arena, requirement->statistics->sigma, requirement->unit));
    }
    return text_string(&text);
}
