#include <gsl/gsl_cdf.h>

#include "analysis/rare/modes/seek.h"
#include "base/parallel.h"

enum { SEEKING_STREAM = 4 };
enum { MOST_MODES = 4000, BISECTIONS = 7, LINEAR_PROBES = 512, CURVED_PROBES = 32, FEWEST_PROBES = 16 };
/* Tangent planes this far apart miss about 1% of a round boundary's probability. */
static const double NEIGHBOURLY = 0.4;
/* A climb this near a likelier mode ends there; and what is this near one is within reach of its samples. */
static const double SAME_BASIN = 0.8, WITHIN_REACH = 2;
/* A mode with less than this share of the likeliest one's probability is left to the defensive samples. */
static const double NEGLIGIBLE_MODE = 1e-5;
/* An event is dismissed if so many modes, each as near as the horizon, would still be too small. */
static const double MODES_ALLOWED_FOR = 1e4;
/* The search ends with a round that adds less than this share for each round so far, out of reach of the
 * known modes. */
static const double SATURATED = 2e-3;

static double distance_between(const Mode *a, const Mode *b)
{
    const double cosine = affine_dot(a->direction, b->direction);
    const double radius = fmax(1, fmin(fabs(a->index), fabs(b->index)));
    return sqrt(pow(a->index - b->index, 2) + 2 * radius * radius * fmax(0, 1 - cosine));
}

static Mode *neighbour_of(const Modes *modes, const Mode *mode, ModeKind worst_kind)
{
    for (size_t i = 0; i < modes->list.count; i++) {
        Mode *known = &modes->list.items[i];
        if (known->kind <= worst_kind && known->end == mode->end &&
            fabs(known->index - mode->index) < NEIGHBOURLY && distance_between(known, mode) < NEIGHBOURLY) {
            return known;
        }
    }
    return NULL;
}

static bool is_outranked(const Modes *modes, const Mode *mode, double radius)
{
    for (const Mode *known = modes->list.items;
         known != NULL && known < modes->list.items + modes->list.count; known++) {
        if (known->kind == MODE_DOMINANT && known->end == mode->end &&
            known->index < mode->index + 10 * INDEX_PRECISION && distance_between(known, mode) < radius) {
            return true;
        }
    }
    return false;
}

bool modes_know(const Modes *modes, const Mode *mode)
{
    return is_outranked(modes, mode, SAME_BASIN);
}

static Affine affine_kept(Arena *arena, Affine form)
{
    form.terms = COPY(arena, Term, form.terms, form.count);
    return form;
}

static Mode mode_kept(Arena *arena, Mode mode)
{
    mode.direction = affine_kept(arena, mode.direction);
    mode.aim = affine_kept(arena, mode.aim);
    mode.cuts.items = COPY(arena, Cut, mode.cuts.items, mode.cuts.count);
    mode.cuts.capacity = mode.cuts.count;
    for (Cut *cut = mode.cuts.items; cut < mode.cuts.items + mode.cuts.count; cut++) {
        cut->form = affine_kept(arena, cut->form);
        cut->contacts.items = COPY(arena, Multiplier, cut->contacts.items, cut->contacts.count);
        cut->contacts.capacity = cut->contacts.count;
    }
    return mode;
}

void modes_add(Modes *modes, Mode mode)
{
    const double tail = normal_tail(mode.index);
    const double least = modes->space.linear ? NEGLIGIBLE_MODE : NEGLIGIBLE_MODE * NEGLIGIBLE_MODE;
    if (!(mode.index <= modes->space.farthest) || tail < least * normal_tail(modes->nearest) ||
        modes->nearest == -INFINITY) {
        return;
    }
    Mode *neighbour = neighbour_of(modes, &mode, mode.kind);
    if (neighbour != NULL &&
        (neighbour->kind < mode.kind || neighbour->index < mode.index + INDEX_PRECISION)) {
        return;
    }
    modes->news += is_outranked(modes, &mode, WITHIN_REACH) || mode.kind != MODE_DOMINANT ? 0 : tail;
    if (neighbour != NULL) {
        modes->mass -= normal_tail(neighbour->index);
        *neighbour = mode_kept(modes->arena, mode);
    } else if (modes->list.count < MOST_MODES) {
        PUSH(modes->arena, modes->list, mode_kept(modes->arena, mode));
    } else {
        modes->crowded = true;
        return;
    }
    modes->mass += tail;
    modes->nearest = fmin(modes->nearest, mode.index);
}

bool modes_hold(const Modes *modes, const double *point)
{
    for (size_t i = 0; i < modes->list.count; i++) {
        if (affine_value(modes->list.items[i].direction, point) >= modes->list.items[i].index) {
            return true;
        }
    }
    return false;
}

static void take_plane(Arena *arena, const Space *space, const double *point, Mode *mode)
{
    const Affine *plane = space_linearise(arena, space, mode->cuts, point);
    const double length = plane != NULL ? affine_length(*plane) : 0;
    if (plane != NULL && length > 0) {
        mode->direction = affine_scale(arena, 1 / length, *plane);
        mode->index = -mode->direction.constant;
        mode->direction.constant = 0;
    }
}

/* If the origin fails, the design point is the nearest one that does not. */
Mode mode_of_cut(Arena *arena, const Space *space, Cut cut, double *point)
{
    Mode mode = {.kind = MODE_DOMINANT, .index = INFINITY};
    PUSH(arena, mode.cuts, cut);
    bool origin_fails = cut.form.constant >= 0;
    if (!space->linear) {
        origin_fails = judge_take_normals(space->judge, NEW(arena, double, space->size)) &&
                       affine_value(cut.form, space->judge->point) >= 0;
    }
    Cut sought = {.form = affine_scale(arena, origin_fails ? -1 : 1, cut.form)};
    if (space_nearest(arena, space, (Cuts){&sought, 1, 1}, point) != DESIGN_POINT_FOUND) {
        mode.index = origin_fails ? -INFINITY : INFINITY;
        return mode;
    }
    take_plane(arena, space, point, &mode);
    return mode;
}

bool event_happens(const Modes *modes, size_t block, const double *point)
{
    Judge *judge = modes->space.judge;
    if (!judge_take_normals(judge, point)) {
        return modes->event == JAMMING;
    }
    if (block != ALL_BLOCKS) {
        return !judge_fits(judge, block);
    }
    const bool jams = judge_assemble(judge) == FIT_NONE;
    if (jams || modes->event == JAMMING) {
        return jams && modes->event == JAMMING;
    }
    return !judge_meets(judge, modes->event, END_MIN) || !judge_meets(judge, modes->event, END_MAX);
}

void shorten_to_boundary(Arena *arena, const Modes *modes, size_t block, double *point)
{
    const size_t size = modes->space.size;
    const double *far = COPY(arena, double, point, size);
    double safe = 0;
    double failing = 1;
    for (int step = 0; step <= BISECTIONS; step++) {
        const double share = step < BISECTIONS ? (safe + failing) / 2 : failing;
        for (size_t i = 0; i < size; i++) {
            point[i] = share * far[i];
        }
        if (step < BISECTIONS) {
            *(event_happens(modes, block, point) ? &failing : &safe) = share;
        }
    }
}

Mode mode_of_tangent(Arena *arena, const Modes *modes, Cut cut, const double *point)
{
    Mode mode = {.kind = MODE_FLANK, .index = INFINITY};
    PUSH(arena, mode.cuts, cut);
    double *edge = COPY(arena, double, point, modes->space.size);
    shorten_to_boundary(arena, modes, ALL_BLOCKS, edge);
    take_plane(arena, &modes->space, edge, &mode);
    /* A plane that comes nearer than any design point has left the boundary. */
    mode.index = mode.index < modes->nearest - NEIGHBOURLY ? INFINITY : mode.index;
    return mode;
}

void modes_cover_roughly(Modes *modes, const double *point)
{
    Arena *scratch = arena_new(modes->arena);
    const size_t size = modes->space.size;
    double *edge = COPY(scratch, double, point, size);
    shorten_to_boundary(scratch, modes, ALL_BLOCKS, edge);
    const double index = point_length(edge, size);
    if (index > 0) {
        const Affine direction = affine_scale(scratch, 1 / index, affine_of_factors(scratch, edge, size));
        modes_add(modes, (Mode){.kind = MODE_ROUGH, .index = index, .direction = direction});
    }
    arena_free(scratch);
}

void modes_cover(Modes *modes, const double *point, ModeKind sought)
{
    Arena *scratch = arena_new(modes->arena);
    (modes->event == JAMMING ? jam_cover : break_cover)(
        scratch, modes, COPY(scratch, double, point, modes->space.size), sought);
    arena_free(scratch);
}

/* One search in each block, or for each limit. */
static void probe(Modes *modes)
{
    Arena *scratch = arena_new(modes->arena);
    const Judge *judge = modes->space.judge;
    const size_t size = modes->space.size;
    double *direction = NEW(scratch, double, size);
    draw_point(&modes->draws, 1, direction, size);
    for (size_t i = 0; modes->event == JAMMING && i < judge->plan->blocks.list.count; i++) {
        if (!judge->blocks[i].unlimited) {
            Arena *own = arena_new(scratch);
            jam_probe(own, modes, i, COPY(own, double, direction, size));
            arena_free(own);
        }
    }
    if (modes->event == JAMMING && judge->plan->system->derived.count > 0) {
        jam_probe(scratch, modes, ALL_BLOCKS, direction);
    }
    for (End end = END_MIN; end <= END_MAX; end++) {
        if (modes->breakers[end] != NULL) {
            break_probe(scratch, modes, end, COPY(scratch, double, direction, size));
        }
    }
    arena_free(scratch);
}

/* How many searches the first round makes: 0 if nothing can happen, and 1 where one finds all there is. */
static size_t first_probes(Modes *modes)
{
    Judge *judge = modes->space.judge;
    const Plan *plan = judge->plan;
    size_t places = 0;
    bool convex = modes->event != JAMMING && plan->system->derived.count + plan->system->radials.count == 0;
    if (modes->event == JAMMING) {
        places = plan->system->derived.count > 0;
        for (size_t i = 0; i < plan->blocks.list.count; i++) {
            places += !judge->blocks[i].unlimited;
        }
    }
    for (End end = END_MIN; end <= END_MAX && modes->event != JAMMING; end++) {
        modes->breakers[end] = breaker_new(modes->arena, judge, modes->event, end);
        places += modes->breakers[end] != NULL;
        convex = convex && (modes->breakers[end] == NULL || breaker_is_convex(modes->breakers[end]));
    }
    if (places == 0 || (convex && modes->space.linear)) {
        return places > 0;
    }
    const size_t probes =
        (modes->event == JAMMING && modes->space.linear ? LINEAR_PROBES : CURVED_PROBES) / places;
    return probes > FEWEST_PROBES ? probes : FEWEST_PROBES;
}

/* With a near horizon, it only asks whether there is a mode within it. */
static bool seek_within(Modes *modes, double farthest, double deadline)
{
    Arena *arena = modes->arena;
    *modes = (Modes){.arena = arena,
                     .space = space_of(modes->space.judge, farthest),
                     .event = modes->event,
                     .nearest = INFINITY};
    modes->draws = draws_of((Stream){0, SEEKING_STREAM}, 0);
    const double *origin = NEW(arena, double, modes->space.size);
    size_t probes = first_probes(modes);
    modes->impossible = probes <= 1;
    if (modes->event == JAMMING && probes > 0 && event_happens(modes, ALL_BLOCKS, origin)) {
        modes_cover(modes, origin, MODE_DOMINANT);
    }
    for (size_t round = 0; probes > 0; round++) {
        modes->news = 0;
        for (size_t i = 0; i < probes && (farthest == FARTHEST_INDEX || modes->list.count == 0); i++) {
            if (modes->crowded || is_interrupted(arena->context) || clock_seconds() > deadline) {
                modes->impossible = false;
                return false;
            }
            probe(modes);
        }
        const bool done = probes == 1 || modes->nearest <= 0 ||
                          modes->news <= SATURATED * (double)(round + 1) * modes->mass;
        probes = done ? 0 : round == 0 ? probes : probes + probes / 2;
    }
    return !modes->crowded;
}

bool modes_seek(Modes *modes, Arena *arena, Judge *judge, size_t event, double too_small, double deadline)
{
    *modes = (Modes){.arena = arena, .space = {.judge = judge}, .event = event};
    const bool complete = seek_within(modes, gsl_cdf_ugaussian_Qinv(too_small / MODES_ALLOWED_FOR), deadline);
    return modes->list.count > 0 ? seek_within(modes, FARTHEST_INDEX, deadline) : complete;
}
