#include "analysis/rare/strata.h"

#include <gsl/gsl_sort_double.h>

#include "stats/draws.h"

/* A stretch is usual if so many of the trial's parts lie beyond each of its ends. So is the median's. */
enum { TRIAL_PARTS = 2000, PARTS_BEYOND = 40, SLOPE_POINTS = 8 };

/* Where the stretch of this number starts. There are two for each size. */
static double start_of(const SizeChoice *choice, size_t stretch)
{
    const NumberList sizes = choice->adjustment->sizes;
    if (stretch == 0 || stretch == 2 * sizes.count) {
        return stretch == 0 ? -INFINITY : INFINITY;
    }
    return (sizes.items[(stretch - 1) / 2] + sizes.items[stretch / 2]) / 2;
}

static Stretch stretches(const SizeChoice *choice, size_t first, size_t end)
{
    return (Stretch){choice, start_of(choice, first), start_of(choice, end)};
}

static double wanted_at(Judge *judge, const SizeChoice *choice, const double *point)
{
    judge_take_normals(judge, point);
    return affine_value(choice->wanted, shaper_deviations(judge->shaper));
}

static void narrow_leeway(Arena *arena, Judge *judge, const SizeChoice *choice, double *leeway)
{
    const size_t size = judge->plan->normal_count;
    double *point = NEW(arena, double, size);
    double *slopes = NEW(arena, double, size);
    double steepest = 0;
    Draws draws = draws_of((Stream){0, LEVEL_STREAM}, 1);
    for (int trial = 0; trial < SLOPE_POINTS; trial++) {
        draw_point(&draws, 1, point, size);
        const double here = wanted_at(judge, choice, point);
        for (size_t i = 0; i < size; i++) {
            point[i] += 1;
            slopes[i] += fabs(wanted_at(judge, choice, point) - here);
            point[i] -= 1;
            steepest = fmax(steepest, slopes[i]);
        }
    }
    for (size_t i = 0; i < size; i++) {
        leeway[i] = slopes[i] > 0 ? fmin(leeway[i], steepest / slopes[i]) : leeway[i];
    }
}

static Span usual_stretches(Arena *arena, Judge *judge, const SizeChoice *choice)
{
    double *wanted = NEW(arena, double, TRIAL_PARTS);
    double *point = NEW(arena, double, judge->plan->normal_count);
    Draws draws = draws_of((Stream){0, LEVEL_STREAM}, 0);
    for (size_t i = 0; i < TRIAL_PARTS; i++) {
        draw_point(&draws, 1, point, judge->plan->normal_count);
        wanted[i] = wanted_at(judge, choice, point);
    }
    gsl_sort(wanted, 1, TRIAL_PARTS);
    Span usual = {0, 1};
    while (start_of(choice, usual.end) < wanted[TRIAL_PARTS / 2]) {
        usual.first = usual.end++;
    }
    while (usual.first > 0 && start_of(choice, usual.first - 1) > wanted[PARTS_BEYOND]) {
        usual.first--;
    }
    const bool within = start_of(choice, usual.end) < wanted[TRIAL_PARTS - PARTS_BEYOND];
    while (within && start_of(choice, usual.end + 1) < wanted[TRIAL_PARTS - PARTS_BEYOND]) {
        usual.end++;
    }
    return usual;
}

/* Within the stretches that the first stratum has so far. */
static void add_stratum(Arena *arena, Strata *strata, Stretch rare)
{
    Stratum stratum = LIST_COPY(arena, strata->list.items[0]);
    PUSH(arena, stratum, rare);
    PUSH(arena, strata->list, stratum);
}

/* The likelier come first. */
Strata strata_of(Arena *arena, Judge *judge)
{
    const System *system = judge->plan->system;
    const Indices felt = judge->plan->derivation.derived;
    Strata strata = {.leeway =
                         system->choices.count > 0 ? NEW(arena, double, judge->plan->normal_count) : NULL};
    for (size_t i = 0; strata.leeway != NULL && i < judge->plan->normal_count; i++) {
        strata.leeway[i] = INFINITY;
    }
    PUSH(arena, strata.list, (Stratum){0});
    for (size_t i = 0; i < system->choices.count; i++) {
        const SizeChoice *choice = system->choices.items[i];
        if (indices_find(felt, choice->deviation - system_basic_count(system)) == felt.count) {
            continue;
        }
        narrow_leeway(arena, judge, choice, strata.leeway);
        const Span usual = usual_stretches(arena, judge, choice);
        const size_t count = 2 * choice->adjustment->sizes.count;
        for (size_t away = 1; away < count; away++) {
            if (away <= usual.first) {
                add_stratum(arena, &strata, stretches(choice, usual.first - away, usual.first - away + 1));
            }
            if (usual.end + away <= count) {
                add_stratum(arena, &strata, stretches(choice, usual.end + away - 1, usual.end + away));
            }
        }
        PUSH(arena, strata.list.items[0], stretches(choice, usual.first, usual.end));
    }
    return strata;
}

bool stratum_excludes(Stratum stratum, const Judge *judge, double *distance)
{
    bool outside = false;
    *distance = 0;
    for (const Stretch *stretch = stratum.items; stretch < stratum.items + stratum.count; stretch++) {
        const double wanted = affine_value(stretch->choice->wanted, shaper_deviations(judge->shaper));
        *distance += fmax(0, fmax(stretch->low - wanted, wanted - stretch->high));
        outside = outside || wanted <= stretch->low || wanted > stretch->high;
    }
    return outside;
}
