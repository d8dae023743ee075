#include "analysis/check/check.h"
#include "report/chains.h"
#include "report/html/sections/sections.h"

static void write_end(Page *page, const char *title, const ptol_statistics *statistics, const char *cp,
                      const char *cpk)
{
    const ShownStatistics shown = show_statistics(page->arena, statistics);
    page_row(page, CELLS(title, shown.mean, shown.sigma, shown.low, shown.median, shown.high, cp, cpk));
}

static void write_statistics(Page *page, const ptol_requirement_simulation *simulation)
{
    Arena *arena = page->arena;
    const ptol_statistics *lowest = simulation->lowest;
    const ptol_statistics *highest = simulation->highest;
    const char *cp = show_capability(arena, simulation->cp);
    const char *cpk = show_capability(arena, simulation->cpk);
    const bool no_play = lowest != NULL && highest != NULL && lowest->mean == highest->mean;
    page_table(page, "nrrrrrrr",
               CELLS(axis_title(arena, "Value", simulation->unit), "Mean", "Sigma", "0.135%", "Median",
                     "99.865%", "Cp", "Cpk"));
    if (highest != NULL) {
        write_end(page, no_play || !page->review->can_jam ? simulation->name : "Highest over the play",
                  highest, cp, cpk);
    }
    if (lowest != NULL && !no_play) {
        write_end(page, "Lowest over the play", lowest, highest == NULL ? cp : "",
                  highest == NULL ? cpk : "");
    }
    page_end_table(page);
    page_remark(page, text_format(arena, "From the first %s assemblies.",
                                  show_count(arena, page->review->simulation->statistics_samples)));
}

static const char *judge_normality(Arena *arena, const ptol_normality *normality)
{
    return text_format(
        arena, "Normal values would lie on the line. On %s samples, Anderson and Darling's test %s (p %s)%s.",
        show_count(arena, normality->samples),
        normality->normal ? "finds them plausibly normal" : "finds that these are not normal",
        normality->p_value < 0.001 ? "< 0.001" : text_format(arena, "= %.3f", normality->p_value),
        normality->normal ? "" : ", so go by the failure rate and not by Cpk");
}

static void write_production(Page *page, const RequirementReview *requirement)
{
    Arena *arena = page->arena;
    const char *name = requirement->name;
    const char *title = axis_title(arena, name, requirement->unit);
    const ptol_requirement_check *check = requirement->check;
    const Histogram *histogram = requirement->histogram;
    const ptol_normality *normality = requirement->simulation->normality;
    const bool both = histogram != NULL && histogram->ends[END_MIN].shares != NULL &&
                      histogram->ends[END_MAX].shares != NULL;
    page_heading(page, "In production");
    if (page->review->simulation->statistics_samples == 0) {
        page_omit(
            page,
            text_format(arena, "There are no statistics of %s: none of the first samples assemble.", name));
        return;
    }
    page_abreast(page);
    if (histogram != NULL) {
        const double worst[] = {check != NULL ? check->min->value : NAN,
                                check != NULL ? check->max->value : NAN};
        page_figure(page, plot_histogram(arena, histogram, title, worst),
                    (Figure){name, "histogram", text_format(arena, "Histogram of %s", name),
                             text_format(arena, "From %s assemblies%s. Limits: %s.",
                                         show_count(arena, histogram->samples),
                                         both ? ", each with a lowest and a highest value over its play" : "",
                                         show_limits_in(arena, requirement))});
    }
    if (normality != NULL) {
        const bool one_sided = isfinite(requirement->lower_limit) != isfinite(requirement->upper_limit);
        const char *which = !both                                ? ""
                            : !one_sided                         ? ", mid-play"
                            : isfinite(requirement->upper_limit) ? ", highest"
                                                                 : ", lowest";
        page_figure(page, plot_henry_line(arena, normality, text_format(arena, "%s%s", title, which)),
                    (Figure){name, "henry-line", text_format(arena, "Henry line of %s", name),
                             judge_normality(arena, normality)});
    }
    page_end(page);
    write_statistics(page, requirement->simulation);
}

static void write_methods(Page *page, const RequirementReview *requirement)
{
    Arena *arena = page->arena;
    const ptol_stack *stack = requirement->check->stack;
    Ranges ranges = {0};
    page_heading(page, "The classical methods");
    page_table(page, is_limited(requirement) ? "nrrrrrrv" : "nrrr----",
               CELLS("Method", "Min", "Max", "Sigma", "Cp", "Cpk", "Failure rate", "In limits"));
    for (size_t i = 0; i < stack->method_count; i++) {
        const ptol_stack_method *method = stack->methods[i];
        const char *label = method_title(method->name);
        const double width = method->max - method->min;
        page_row(page, CELLS(label, show_in_range(arena, method->min, width),
                             show_in_range(arena, method->max, width), show_number(arena, method->sigma),
                             show_capability(arena, method->cp), show_capability(arena, method->cpk),
                             isnan(method->failure) ? "-" : show_rate(arena, method->failure),
                             method->within_limits ? "Yes" : "No"));
        PUSH(arena, ranges,
             (Range){label,
                     {requirement->lower_limit, requirement->upper_limit},
                     {method->min, method->max},
                     {NAN, NAN},
                     method->within_limits ? PTOL_PASS : PTOL_FAIL});
    }
    page_end_table(page);
    page_figure(
        page,
        plot_ranges(arena, ranges, "range", NULL, axis_title(arena, requirement->name, requirement->unit)),
        (Figure){requirement->name, "methods", "The range by each method",
                 "Only the arithmetic one is a guarantee. The others take the result to be normal."});
}

void write_requirement(Page *page, const RequirementReview *requirement)
{
    const ptol_requirement_check *check = requirement->check;
    page_section(page, text_format(page->arena, "Requirement: %s", requirement->name));
    page_paragraph(page, "%s %s",
                   define_requirement(page->arena, page->review->model,
                                      (size_t)(requirement - page->review->requirements.items)),
                   describe_requirement(page->arena, page->review, requirement));
    write_resultant(page, requirement);
    if (requirement->simulation != NULL) {
        write_production(page, requirement);
        write_failure_modes(page, requirement->name);
    }
    if (check != NULL && check->stack != NULL && check->stack->term_count > 0) {
        write_methods(page, requirement);
    }
    write_ranking(page, requirement->name, check != NULL ? nearer_extreme(check) : NULL,
                  requirement->contributors);
    write_surrogate(page, requirement);
    page_end_section(page);
}
