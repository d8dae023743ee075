#include "analysis/sampling/sparse/objectives.h"

#include "base/tolerances.h"

/* Each halving brings a disc's bounds four times nearer, from 2% of its radius. */
enum { WEDGES = 16, MOST_HALVINGS = 8 };
/* In units of an objective's scale: what a verdict leaves to the judge, the gap of a dual solution that is
 * kept, and that of a linear value. */
static const double DOUBT = 1e-7, DUAL_GAP = 1e-4, VALUE_GAP = 1e-5;
/* In allowances: how far the easing of the contacts may move an output. */
static const double EASING = 20;
/* A value is no proof, so its multipliers may miss the objective by more. */
static const double VALUE_IMBALANCE = 1e-8;

size_t wedge_count(const Objective *objective)
{
    return objective->piece.rank == 2 ? WEDGES : objective->piece.rank + 1;
}

Wedge wedge_at(const Objective *objective, size_t index)
{
    return (Wedge){objective, 2 * M_PI * (double)index / (double)wedge_count(objective),
                   objective->piece.rank == 2 ? M_PI / WEDGES : 0};
}

/* A sum of the piece's rows. */
typedef struct {
    double weights[1 + MOST_RANK];
} Cover;

/* Nowhere in the wedge under the excess. */
static Cover wedge_cover(Wedge wedge)
{
    return (Cover){{-1, cos(wedge.angle) / cos(wedge.spread), sin(wedge.angle) / cos(wedge.spread)}};
}

/* Nowhere over the excess. */
static Cover wedge_middle(Wedge wedge)
{
    return wedge_cover((Wedge){wedge.objective, wedge.angle, 0});
}

static Wedge half_of(Wedge wedge, int sign)
{
    return (Wedge){wedge.objective, wedge.angle + sign * wedge.spread / 2, wedge.spread / 2};
}

static double scale_of(const Fitter *fitter, const Objective *objective)
{
    return fitter->layout->scale * objective->force;
}

static double doubt_of(const Fitter *fitter, const Objective *objective)
{
    return DOUBT * scale_of(fitter, objective) +
           EASING * objective->force * fitter->layout->plan->system->allowance;
}

/* One linear form, and when its bounds say enough. */
typedef struct {
    const Objective *objective;
    Cover cover;
    LaneColumn base;
    LaneAscent ascent;
} Inquiry;

/* The piece's rows where the parts are placed. */
static LaneColumn *load_piece(const Fitter *fitter, const Objective *objective)
{
    const size_t first = row_column(fitter->layout, fitter->layout->row_count);
    for (size_t row = 0; row <= objective->piece.rank; row++) {
        fitter->kernel->assign(&(LaneAssignment){first + row, objective->piece.rows[row]}, 1,
                               fitter->columns);
    }
    return fitter->columns + first;
}

static void pose(const Fitter *fitter, const Objective *objective, Cover cover, Inquiry *inquiry)
{
    const LaneColumn *rows = load_piece(fitter, objective);
    *inquiry = (Inquiry){.objective = objective, .cover = cover};
    for (size_t row = 0; row <= objective->piece.rank; row++) {
        for (size_t lane = 0; lane < BATCH; lane++) {
            inquiry->base.lanes[lane] += cover.weights[row] * rows[row].lanes[lane];
        }
    }
    inquiry->ascent = (LaneAscent){.rows = fitter->columns + row_column(fitter->layout, 0),
                                   .form_count = 1 + objective->piece.rank,
                                   .weights = inquiry->cover.weights,
                                   .base = &inquiry->base,
                                   .scale = fitter->layout->scale,
                                   .force = objective->force,
                                   .imbalance = LP_DUAL_LEEWAY * LP_PRECISION * objective->force,
                                   .floor = -INFINITY,
                                   .ceiling = INFINITY};
}

/* Narrows the bounds by those of the window that hold for the whole. Returns the samples still open. */
static Mask look_through(const Fitter *fitter, const Inquiry *inquiry, const Window *window, Mask asked,
                         LaneBounds *bounds)
{
    LaneAscent ascent = inquiry->ascent;
    ascent.program = window->program;
    ascent.forms = window->forms;
    ascent.gap /= window->kind == WINDOW_WHOLE ? 1 : 2;
    LaneBounds own = *bounds;
    for (size_t lane = 0; lane < BATCH; lane++) {
        own.lower.lanes[lane] = window->kind == WINDOW_HELD ? -INFINITY : own.lower.lanes[lane];
        own.upper.lanes[lane] = window->kind == WINDOW_FREED ? INFINITY : own.upper.lanes[lane];
    }
    fitter->kernel->ascend(&ascent, asked, &own, fitter->room);
    Mask open = 0;
    while (asked != 0) {
        const size_t lane = take_lane(&asked);
        double *lower = &bounds->lower.lanes[lane];
        double *upper = &bounds->upper.lanes[lane];
        *lower = window->kind == WINDOW_FREED ? *lower : fmax(*lower, own.lower.lanes[lane]);
        *upper = window->kind == WINDOW_HELD ? *upper : fmin(*upper, own.upper.lanes[lane]);
        open |= (Mask)!ascent_is_settled(&inquiry->ascent, *lower, *upper) << lane;
    }
    return open;
}

/* Returns the samples whose bounds do not say enough. */
static Mask answer(const Fitter *fitter, const Inquiry *inquiry, Mask asked, LaneBounds *bounds)
{
    const Objective *objective = inquiry->objective;
    if (objective->windows.count == 0) {
        *bounds = (LaneBounds){inquiry->base, inquiry->base};
        return 0;
    }
    bounds_open(bounds);
    for (size_t i = 0; i < objective->windows.count && asked != 0; i++) {
        asked = look_through(fitter, inquiry, &objective->windows.items[i], asked, bounds);
    }
    return asked;
}

static Proofs cover_exceeds(const Fitter *fitter, const Objective *objective, Cover cover, double limit,
                            Mask asked)
{
    Proofs proofs = {0, 0};
    if (asked == 0) {
        return proofs;
    }
    const double doubt = doubt_of(fitter, objective);
    Inquiry inquiry;
    LaneBounds bounds;
    pose(fitter, objective, cover, &inquiry);
    inquiry.ascent.floor = limit - doubt;
    inquiry.ascent.ceiling = limit + doubt;
    inquiry.ascent.gap = doubt;
    answer(fitter, &inquiry, asked, &bounds);
    while (asked != 0) {
        const size_t lane = take_lane(&asked);
        proofs.feasible |= (Mask)(bounds.lower.lanes[lane] > limit + doubt) << lane;
        proofs.infeasible |= (Mask)(bounds.upper.lanes[lane] < limit - doubt) << lane;
    }
    return proofs;
}

static Proofs exceeds_within(const Fitter *fitter, Wedge wedge, double limit, Mask asked, int halvings)
{
    const Proofs covered = cover_exceeds(fitter, wedge.objective, wedge_cover(wedge), limit, asked);
    Mask open = asked & ~covered.infeasible;
    if (wedge.spread == 0 || open == 0) {
        return covered;
    }
    Mask broken = cover_exceeds(fitter, wedge.objective, wedge_middle(wedge), limit, open).feasible;
    Mask met = halvings < MOST_HALVINGS ? open & ~broken : 0;
    for (int sign = -1; sign <= 1 && halvings < MOST_HALVINGS; sign += 2) {
        const Proofs half = exceeds_within(fitter, half_of(wedge, sign), limit, open & ~broken, halvings + 1);
        broken |= half.feasible;
        met &= half.infeasible;
    }
    return (Proofs){broken, covered.infeasible | met};
}

Proofs wedge_exceeds(Fitter *fitter, Wedge wedge, double limit, Mask asked)
{
    return exceeds_within(fitter, wedge, limit, asked & fitter->placed, 0);
}

/* Returns the samples whose bounds did not close. */
static Mask seek_multipliers(const Fitter *fitter, Wedge wedge, const Window *window, Mask asked,
                             LaneBounds *bounds)
{
    Inquiry inquiry;
    pose(fitter, wedge.objective, wedge_cover(wedge), &inquiry);
    inquiry.ascent.gap = DUAL_GAP * scale_of(fitter, wedge.objective);
    inquiry.ascent.multipliers = fitter->multipliers;
    bounds_open(bounds);
    return look_through(fitter, &inquiry, window, asked, bounds);
}

bool wedge_bound(Arena *arena, Fitter *fitter, Wedge wedge, double limit, size_t lane, Affine *bound)
{
    const Objective *objective = wedge.objective;
    const Window *found = NULL;
    /* A small window can show that there is none, where the search would end only with the whole. */
    const bool exceeds =
        isfinite(limit) && objective->windows.count > 1 &&
        cover_exceeds(fitter, objective, wedge_cover(wedge), limit, (Mask)1 << lane).feasible != 0;
    for (size_t i = 0; i < objective->windows.count && found == NULL && !exceeds; i++) {
        const Window *window = &objective->windows.items[i];
        LaneBounds bounds;
        if (window->kind != WINDOW_HELD) {
            seek_multipliers(fitter, wedge, window, (Mask)1 << lane, &bounds);
            found = bounds.upper.lanes[lane] < limit ? window : NULL;
        }
    }
    Sum sum = {.arena = arena, .constant = doubt_of(fitter, objective)};
    for (size_t row = 0; row <= objective->piece.rank; row++) {
        sum_add(&sum, wedge_cover(wedge).weights[row],
                input_part(fitter->layout->plan, objective->piece.rows[row]));
    }
    if (found != NULL) {
        fitter_add_dual(&sum, fitter, found->program, lane);
    }
    *bound = sum_finish(&sum);
    return found != NULL || objective->windows.count == 0;
}

Mask wedge_multipliers(Fitter *fitter, Wedge wedge, Mask asked)
{
    LaneBounds bounds;
    const Window *whole = &wedge.objective->windows.items[wedge.objective->windows.count - 1];
    return asked & ~seek_multipliers(fitter, wedge, whole, asked, &bounds);
}

/* The search for a largest excess. */
typedef struct {
    const Fitter *fitter;
    LaneColumn *most; /* found so far */
    Mask failed;
} Search;

static double gap_of(const Search *search, const Objective *objective)
{
    const double gap = search->fitter->layout->plan->value_gap;
    return scale_of(search->fitter, objective) *
           (objective->piece.rank == 2 ? gap : fmin(VALUE_GAP, 10 * gap * gap));
}

/* Bounds by how much the form passes the most so far, or its value if there is none yet. */
static void measure_beyond(Search *search, const Objective *objective, Cover cover, Mask asked,
                           bool only_whether, LaneBounds *bounds)
{
    Inquiry inquiry;
    pose(search->fitter, objective, cover, &inquiry);
    const bool first = search->most->lanes[__builtin_ctzll(asked)] == -INFINITY;
    for (size_t lane = 0; lane < BATCH && !first; lane++) {
        inquiry.base.lanes[lane] -= search->most->lanes[lane];
    }
    inquiry.ascent.gap = gap_of(search, objective);
    inquiry.ascent.imbalance = VALUE_IMBALANCE * objective->force;
    inquiry.ascent.floor = first ? -INFINITY : inquiry.ascent.gap;
    inquiry.ascent.ceiling = only_whether ? inquiry.ascent.gap : INFINITY;
    for (Mask left = answer(search->fitter, &inquiry, asked, bounds); left != 0;) {
        const size_t lane = take_lane(&left);
        const double gap = bounds->upper.lanes[lane] - bounds->lower.lanes[lane];
        search->failed |= (Mask) !(gap <= STALLED_GAPS * VALUE_GAP * scale_of(search->fitter, objective))
                          << lane;
    }
}

static void try_middle(Search *search, Wedge wedge, Mask asked)
{
    LaneBounds bounds;
    measure_beyond(search, wedge.objective, wedge_middle(wedge), asked, false, &bounds);
    for (Mask left = asked & ~search->failed; left != 0;) {
        const size_t lane = take_lane(&left);
        double *most = &search->most->lanes[lane];
        const double found = (bounds.lower.lanes[lane] + bounds.upper.lanes[lane]) / 2;
        *most = *most == -INFINITY ? found : *most + fmax(found, 0);
    }
}

/* For a wedge whose middle has been tried. */
static void search_wedge(Search *search, Wedge wedge, Mask asked, int halvings)
{
    LaneBounds bounds;
    measure_beyond(search, wedge.objective, wedge_cover(wedge), asked, true, &bounds);
    Mask open = 0;
    for (Mask left = asked; left != 0;) {
        const size_t lane = take_lane(&left);
        open |= (Mask)(bounds.upper.lanes[lane] > 2 * gap_of(search, wedge.objective)) << lane;
    }
    for (int turn = 0; turn < 4 && (open &= ~search->failed) != 0 && halvings < MOST_HALVINGS; turn++) {
        const Wedge half = half_of(wedge, turn % 2 == 0 ? -1 : 1);
        if (turn < 2) {
            try_middle(search, half, open);
        } else {
            search_wedge(search, half, open, halvings + 1);
        }
    }
}

Mask objectives_most(Fitter *fitter, Objectives objectives, Mask asked, LaneColumn *most)
{
    Search search = {fitter, most, objectives.count > 0 ? ~fitter->placed : ~(Mask)0};
    for (size_t lane = 0; lane < BATCH; lane++) {
        most->lanes[lane] = -INFINITY;
    }
    for (size_t i = 0; i < 2 * objectives.count; i++) {
        const Objective *objective = &objectives.items[i % objectives.count];
        for (size_t k = 0; k < wedge_count(objective) && (asked &= ~search.failed) != 0; k++) {
            if (i < objectives.count) {
                try_middle(&search, wedge_at(objective, k), asked);
            } else if (objective->piece.rank == 2) {
                search_wedge(&search, wedge_at(objective, k), asked, 0);
            }
        }
    }
    return asked & ~search.failed;
}
