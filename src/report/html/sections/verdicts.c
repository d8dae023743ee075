#include "report/html/sections/sections.h"

enum { MOST_DESCRIBED = 6, MOST_RANGES = 12 };
/* Among many requirements, one that passes and fails less often than this gets no sentence. */
static const double TROUBLING_RATE = 1e-6;
/* A rate whose interval reaches further than this factor is given by its upper end. */
static const double LOOSEST_ESTIMATE = 1.5;

static void write_card(Page *page, const char *tone, const char *title, const char *figure,
                       const char *detail)
{
    markup(&page->body, "<div class=\"card %s\"><div>%s</div><strong>%s</strong><div>%s</div></div>\n", tone,
           title, figure, detail);
}

static void write_rate_card(Page *page, const char *title, const ptol_rate *rate)
{
    write_card(page, "plain", title, show_headline(page->arena, rate),
               rate->high == 0 ? "it cannot happen"
               : is_none_found(rate)
                   ? "none found by a search, which is no proof"
                   : text_format(page->arena, "95%% interval: %s", show_interval(page->arena, rate)));
}

static bool has_limits(const Review *review)
{
    for (size_t i = 0; i < review->requirements.count; i++) {
        if (is_limited(&review->requirements.items[i])) {
            return true;
        }
    }
    return false;
}

static void write_worst_case_card(Page *page)
{
    const Review *review = page->review;
    const ptol_check_result *check = review->check;
    if (check == NULL || !(review->can_jam || has_limits(review))) {
        write_card(page, "plain", "Worst case", check == NULL ? "None" : "No limits",
                   check == NULL ? "this report is statistical" : "there is nothing to pass or fail");
        return;
    }
    Names culprits = {0};
    if (check->assembly->verdict == check->verdict) {
        PUSH(page->arena, culprits, "assembly");
    }
    for (size_t i = 0; i < check->requirement_count; i++) {
        if (check->requirements[i]->verdict == check->verdict) {
            PUSH(page->arena, culprits, check->requirements[i]->name);
        }
    }
    const char *label = verdict_label(check->verdict);
    write_card(page, tone_of(label), "Worst case", label,
               check->verdict == PTOL_PASS ? "for all parts within tolerance"
               : culprits.count > 3
                   ? text_format(page->arena, "on %zu counts", culprits.count)
                   : text_format(page->arena, "on %s",
                                 text_join(page->arena, culprits.items, culprits.count, "and")));
}

static void write_cards(Page *page)
{
    const Review *review = page->review;
    markup(&page->body, "<div class=\"cards\">\n");
    write_worst_case_card(page);
    if (review->can_jam) {
        write_rate_card(page, "Cannot be assembled", review->simulation->assembly);
    }
    if (review->can_jam && review->simulation->forced != NULL) {
        write_rate_card(page, "Pressed home", review->simulation->forced);
    }
    if (has_limits(review)) {
        write_rate_card(page, review->can_jam ? "Assemble, but break a limit" : "Outside the limits",
                        review->function);
    }
    if (review->diagnosis != NULL) {
        const ptol_diagnosis *diagnosis = review->diagnosis;
        write_card(
            page, diagnosis->fitting_count == diagnosis->assembly_count ? "pass" : "fail",
            "Measured assemblies",
            text_format(page->arena, "%zu of %zu", diagnosis->fitting_count, diagnosis->assembly_count),
            "go together");
    }
    page_end(page);
}

static void write_warning_boxes(Page *page)
{
    const Names warnings = page->review->warnings;
    for (size_t i = 0; i < warnings.count; i++) {
        markup(&page->body, "<p class=\"warning doubt\"><b>Warning.</b> %s</p>\n", warnings.items[i]);
    }
}

/* The remedy is given only where the samples tell its rate from the present one. */
static void write_finding(Page *page, const char *subject, const char *finding,
                          const ptol_contributors *contributors)
{
    Arena *arena = page->arena;
    const ptol_contributor *best =
        contributors != NULL && contributors->count > 0 ? contributors->list[0] : NULL;
    markup(&page->body, "<li><b>%s.</b> %s", subject, finding);
    if (best != NULL && best->halved->high < contributors->as_drawn->low) {
        const bool sure = best->halved->high < LOOSEST_ESTIMATE * best->halved->failure;
        markup(&page->body, " Halving one tolerance, %s, would bring the failure rate to %s %s.",
               show_tolerance(arena, best->name, best->tolerance), sure ? "about" : "under",
               show_rate(arena, sure ? best->halved->failure : best->halved->high));
    }
    markup(&page->body, "</li>\n");
}

static bool is_troubled(const RequirementReview *requirement)
{
    return (requirement->check != NULL && requirement->check->verdict != PTOL_PASS) ||
           requirement->rate->failure > TROUBLING_RATE;
}

/* With many requirements, only the first that give trouble; the table has them all. */
static void write_findings(Page *page)
{
    Arena *arena = page->arena;
    const Review *review = page->review;
    markup(&page->body, "<ul>\n");
    if (review->can_jam) {
        write_finding(page, "Assembly", describe_assembly(arena, review), review->assembly_contributors);
    } else if (review->summary->kind == PTOL_MODEL_MECHANISM) {
        write_finding(page, "Assembly", "The parts always go together: no joint can jam.", NULL);
    }
    for (size_t i = 0, described = 0; i < review->requirements.count && described < MOST_DESCRIBED; i++) {
        const RequirementReview *requirement = &review->requirements.items[i];
        if (review->requirements.count <= MOST_DESCRIBED || is_troubled(requirement)) {
            write_finding(page, requirement->name, describe_requirement(arena, review, requirement),
                          requirement->contributors);
            described++;
        }
    }
    markup(&page->body, "</ul>\n");
    const ptol_simulation *simulation = review->simulation;
    if (simulation != NULL && simulation->precision > 0 && !simulation->reached) {
        page_remark(
            page, "The simulation stopped short of the precision that it aimed at, so go by the intervals.");
    }
    if (review->no_check != NULL) {
        page_omit(page, review->no_check);
    }
}

static void write_requirement_row(Page *page, const RequirementReview *requirement)
{
    Arena *arena = page->arena;
    const ptol_requirement_check *check = requirement->check;
    const bool limited = is_limited(requirement);
    page_row(page,
             CELLS(requirement->name, show_limits_in(arena, requirement),
                   check != NULL && limited ? verdict_label(check->verdict) : "-",
                   check != NULL ? show_range(arena, check->min->value, check->max->value, requirement->unit)
                                 : "-",
                   limited ? show_estimate(arena, requirement->rate) : "-",
                   limited ? show_interval(arena, requirement->rate) : "-"));
}

static void write_overview(Page *page)
{
    Arena *arena = page->arena;
    const Review *review = page->review;
    const ptol_check_result *check = review->check;
    page_table(
        page, check != NULL ? "nlvlrr" : "nl--rr",
        CELLS("Question", "Limits", "Worst case", "Worst values found", "Failure rate", "95% interval"));
    if (review->can_jam) {
        const ptol_rate *rate = review->simulation->assembly;
        const char *unit = clearance_unit(review);
        page_row(
            page,
            CELLS("Assembly",
                  review->simulation->forced != NULL ? "fits, or is pressed home" : "no interference",
                  check != NULL ? verdict_label(check->assembly->verdict) : "",
                  check == NULL || isinf(check->assembly->value)
                      ? "-"
                      : text_format(arena, "clearance %s", show_amount(arena, check->assembly->value, unit)),
                  show_estimate(arena, rate), show_interval(arena, rate)));
    }
    for (size_t i = 0; i < review->requirements.count; i++) {
        write_requirement_row(page, &review->requirements.items[i]);
    }
    for (size_t i = 0; review->simulation != NULL && i < review->simulation->any_pose_count; i++) {
        const ptol_posed_requirement *posed = review->simulation->any_pose[i];
        page_row(page, CELLS(text_format(arena, "%s, at any pose", posed->name), "", "", "",
                             show_estimate(arena, posed->rate), show_interval(arena, posed->rate)));
    }
    if (has_limits(review) && review->requirements.count + review->can_jam > 1) {
        const ptol_rate *rate = review->can_jam ? review->simulation->overall : review->function;
        page_row(page, CELLS("All together", "", check != NULL ? verdict_label(check->verdict) : "", "",
                             show_estimate(arena, rate), show_interval(arena, rate)));
    }
    page_end_table(page);
}

static Extent usual_values(const RequirementReview *requirement)
{
    const ptol_requirement_simulation *simulation = requirement->simulation;
    const ptol_statistics *lowest =
        simulation != NULL && simulation->lowest != NULL ? simulation->lowest : requirement->statistics;
    const ptol_statistics *highest =
        simulation != NULL && simulation->highest != NULL ? simulation->highest : requirement->statistics;
    return (Extent){lowest->quantiles[0], highest->quantiles[highest->quantile_count - 1]};
}

static void write_margins(Page *page)
{
    Arena *arena = page->arena;
    const Review *review = page->review;
    Ranges ranges = {0};
    for (size_t i = 0; i < review->requirements.count && review->requirements.count <= MOST_RANGES; i++) {
        const RequirementReview *requirement = &review->requirements.items[i];
        const ptol_requirement_check *check = requirement->check;
        PUSH(arena, ranges,
             (Range){axis_title(arena, requirement->name, requirement->unit),
                     {requirement->lower_limit, requirement->upper_limit},
                     check != NULL ? (Extent){check->min->value, check->max->value} : (Extent){NAN, NAN},
                     usual_values(requirement),
                     check != NULL ? check->verdict : PTOL_PASS});
    }
    if (ranges.count > 0) {
        page_figure(
            page, plot_ranges(arena, ranges, review->check != NULL ? "worst case" : NULL, "production", NULL),
            (Figure){NULL, "margins", "Each requirement against its limits",
                     "Production runs from the 0.135% quantile to the 99.865% one, which is three sigmas "
                     "either way for a normal result."});
    }
}

void write_verdicts(Page *page)
{
    page_section(page, "Verdicts");
    write_cards(page);
    write_warning_boxes(page);
    write_findings(page);
    if (page->review->can_jam || page->review->requirements.count > 0) {
        write_overview(page);
    }
    write_margins(page);
    page_end_section(page);
}
