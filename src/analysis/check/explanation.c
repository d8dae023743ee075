#include "analysis/check/explanation.h"

#include <stdlib.h>
#include <string.h>

#include "analysis/results.h"
#include "base/tolerances.h"
#include "solve/lp/clearance.h"

/* An amount under this share of the allowance is rounding error. */
static const double AMOUNT_NOISE = 1e-3;

typedef LIST(ptol_contribution *) Contributions;

static const size_t NO_CONTACT = SIZE_MAX;

/* The place in the system of one of the game's given cones, if that is a contact. */
static size_t contact_among_given(const Question *question, size_t cone)
{
    const size_t first = question->zones.count;
    return cone >= first && cone - first < question->contacts.count ? question->contacts.items[cone - first]
                                                                    : NO_CONTACT;
}

static ptol_contribution *contribution_of(Arena *arena, const char *name, const char *tolerance,
                                          double amount, double half_tolerance)
{
    return KEEP(arena, ptol_contribution, text_copy(arena, name), text_copy(arena, tolerance), amount, 0,
                half_tolerance > 0 ? amount / half_tolerance : NAN);
}

static void add_play(Arena *arena, Contributions *list, const char *joint, double amount)
{
    for (size_t i = 0; i < list->count; i++) {
        if (text_equal(list->items[i]->name, joint)) {
            list->items[i]->amount += amount;
            return;
        }
    }
    PUSH(arena, *list, contribution_of(arena, joint, "play", amount, 0));
}

static int compare_contributions(const void *first, const void *second)
{
    const ptol_contribution *a = *(ptol_contribution *const *)first;
    const ptol_contribution *b = *(ptol_contribution *const *)second;
    const double ahead = round(fabs(a->share) / NEGLIGIBLE_SHARE) - round(fabs(b->share) / NEGLIGIBLE_SHARE);
    const int by_name = strverscmp(a->name, b->name);
    return ahead != 0     ? (ahead < 0) - (ahead > 0)
           : by_name != 0 ? by_name
                          : strcmp(a->tolerance, b->tolerance);
}

static void rank_contributions(Contributions *list, double allowance)
{
    double total = 0;
    for (size_t i = 0; i < list->count; i++) {
        total += fabs(list->items[i]->amount);
    }
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++) {
        if (fabs(list->items[i]->amount) > fmax(NEGLIGIBLE_SHARE * total, AMOUNT_NOISE * allowance)) {
            list->items[i]->share = list->items[i]->amount / total;
            list->items[kept++] = list->items[i];
        }
    }
    list->count = kept;
    if (kept > 1) {
        qsort(list->items, kept, sizeof *list->items, compare_contributions);
    }
}

/* The point from which play is counted. A gap of equations may be a whole length, which the nominal parts do
 * not let be zero. It is then counted from the middle of its play, or from its one end. */
static const double *nominal_point(Arena *arena, const System *system)
{
    const Span gaps = system->placements;
    double *point = NEW(arena, double, gaps.end + 1);
    Cones contacts = cones_copy(arena, system->contacts);
    double excess = 0;
    for (size_t i = 0; system->model->mechanism == NULL && i < contacts.count; i++) {
        excess = fmax(excess, cone_excess(&contacts.items[i], point));
    }
    if (excess <= system->allowance || gaps.first == gaps.end) {
        return point;
    }
    const Indices unknowns = cones_variables(arena, contacts.items, contacts.count, gaps);
    Clearance clearance =
        clearance_new(arena, contacts.items, contacts.count, unknowns, gaps.end, TRUE_CIRCLES);
    if (clearance.unlimited) {
        PUSH(arena, contacts, (Cone){0});
        clearance = clearance_new(arena, contacts.items, contacts.count, unknowns, gaps.end, TRUE_CIRCLES);
    }
    if (lp_solve(clearance.lp, lp_full_goal()) == LP_OPTIMAL) {
        lp_solution(clearance.lp, point);
    }
    return point;
}

/* By duality, an extreme is its nominal value plus each binding cone's multiplier times its constants. */
static Contributions find_contributions(Arena *arena, const System *system, const Answer *answer)
{
    const Question *question = &answer->question;
    const double scale = fabs(question->scale);
    Arena *scratch = arena_new(arena);
    double *by_source = NEW(scratch, double, system->sources.count);
    const double *halves = half_tolerances(scratch, system);
    const double *nominal = nominal_point(scratch, system);
    Contributions contributions = {0};
    for (size_t i = 0; i < answer->outcome.given.count; i++) {
        Multiplier multiplier = answer->outcome.given.items[i];
        const Affine room =
            multipliers_combine(scratch, (Multipliers){&multiplier, 1, 1}, question->game.given.items);
        const double amount =
            scale * (room.constant + affine_value(affine_within(room, system->placements), nominal));
        const size_t contact = contact_among_given(question, multiplier.cone);
        if (multiplier.cone < question->zones.count) {
            const ZoneOrigin *origin = &system->zone_origins.items[question->zones.items[multiplier.cone]];
            const double own = multiplier.weight * scale * origin->own;
            by_source[origin->source] += own;
            by_source[origin->size_source] += amount - own;
        } else if (contact != NO_CONTACT) {
            add_play(arena, &contributions, system->contact_origins.items[contact].callout, amount);
        }
    }
    for (size_t i = 0; i < system->sources.count; i++) {
        const Source *source = &system->sources.items[i];
        if (by_source[i] != 0) {
            PUSH(arena, contributions,
                 contribution_of(arena, source->feature, source->key, by_source[i], halves[i]));
        }
    }
    arena_free(scratch);
    rank_contributions(&contributions, system->allowance * scale);
    return contributions;
}

/* The contacts are among the given cones of a requirement, and are the wanted cones of assembly. */
static Contacts find_contacts(Arena *arena, const System *system, const Answer *answer)
{
    const Question *question = &answer->question;
    Multipliers bearing = {0};
    for (size_t i = 0; i < answer->outcome.given.count; i++) {
        Multiplier multiplier = answer->outcome.given.items[i];
        multiplier.cone = contact_among_given(question, multiplier.cone);
        if (multiplier.cone != NO_CONTACT) {
            PUSH(arena, bearing, multiplier);
        }
    }
    for (size_t i = 0; i < answer->outcome.wanted.count && question->wanted.count > 0; i++) {
        Multiplier multiplier = answer->outcome.wanted.items[i];
        multiplier.cone = question->wanted.items[multiplier.cone];
        PUSH(arena, bearing, multiplier);
    }
    return bearing_contacts(arena, system, bearing);
}

void explain_extreme(Arena *arena, const System *system, const Answer *answer, ptol_extreme *extreme)
{
    const Contributions contributions = find_contributions(arena, system, answer);
    const Contacts contacts = find_contacts(arena, system, answer);
    extreme->contribution_count = contributions.count;
    extreme->contributions = (const ptol_contribution *const *)contributions.items;
    extreme->contact_count = contacts.count;
    extreme->contacts = contacts.items;
}
