/* The search for modes, in rounds of probes from random directions. */
#include <gsl/gsl_cdf.h>

#include "analysis/rare/modes/breaks.h"
#include "analysis/rare/modes/jams.h"
#include "system/scatter/derive.h"

enum { RAY_DOUBLINGS = 5, LINEAR_PROBES = 512, CURVED_PROBES = 32, FEWEST_PROBES = 16 };
/* An event is dismissed if so many modes, each as near as the horizon, would still be too small. */
static const double MODES_ALLOWED_FOR = 1e4;
/* The search ends with a round that adds less than this share for each round so far, out of reach of the
 * known modes. */
static const double SATURATED = 2e-3;

void modes_cover(Modes *modes, const double *point, ModeKind sought)
{
    Arena *scratch = arena_new(modes->arena);
    (modes->event == JAMMING ? jam_cover : break_cover)(
        scratch, modes, COPY(scratch, double, point, modes->space.size), sought);
    arena_free(scratch);
}

void modes_cover_fully(Modes *modes, const double *point)
{
    modes_cover(modes, point, MODE_DOMINANT);
    if (!modes_hold(modes, point, 0)) {
        modes_cover_roughly(modes, point);
    }
}

/* One search in each block, or for each limit. */
static void probe_by_slopes(Modes *modes)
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
    if (modes->event == JAMMING && derived_may_be_undefined(judge->plan->system)) {
        jam_probe(scratch, modes, ALL_BLOCKS, direction);
    }
    for (End end = END_MIN; end <= END_MAX; end++) {
        if (modes->breakers[end] != NULL) {
            break_probe(scratch, modes, end, COPY(scratch, double, direction, size));
        }
    }
    arena_free(scratch);
}

/* Returns whether the ray meets a failure, and leaves `point` there. */
static bool follow_ray(const Modes *modes, double *point)
{
    const double farthest = modes->space.farthest;
    for (int doubling = 0; doubling < RAY_DOUBLINGS; doubling++) {
        for (size_t i = 0; i < modes->space.size; i++) {
            point[i] = fmin(fmax(2 * point[i], -farthest), farthest);
        }
        if (fails_at(modes, ALL_BLOCKS, point)) {
            return true;
        }
    }
    return false;
}

/* Among many normals, most of a ray's length is in those that have no part in the failure. */
static void drop_idle_normals(const Modes *modes, double *point)
{
    for (size_t i = 0; i < modes->space.size; i++) {
        const double before = point[i];
        point[i] = 0;
        point[i] = fails_at(modes, ALL_BLOCKS, point) ? 0 : before;
    }
}

/* An expression may be flat near the origin, as an overlap or a step is, and no slope leads to where one has
 * no value. */
static void probe_by_ray(Modes *modes)
{
    Arena *scratch = arena_new(modes->arena);
    double *point = NEW(scratch, double, modes->space.size);
    draw_point(&modes->rays, 1, point, modes->space.size);
    if (follow_ray(modes, point)) {
        shorten_to_boundary(scratch, modes, ALL_BLOCKS, point);
        if (!modes_hold(modes, point, WITHIN_REACH)) {
            drop_idle_normals(modes, point);
            modes_cover_fully(modes, point);
        }
    }
    arena_free(scratch);
}

/* How many searches the first round makes: 0 if nothing can happen, and 1 where one finds all there is. */
static size_t first_probes(const Modes *modes)
{
    const Judge *judge = modes->space.judge;
    const Plan *plan = judge->plan;
    size_t places = 0;
    bool convex =
        modes->event != JAMMING && plan->derivation.derived.count + plan->system->radials.count == 0;
    if (modes->event == JAMMING) {
        places = derived_may_be_undefined(plan->system);
        for (size_t i = 0; i < plan->blocks.list.count; i++) {
            places += !judge->blocks[i].unlimited;
        }
    }
    for (End end = END_MIN; end <= END_MAX; end++) {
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

/* With a near horizon, it only asks whether there is a mode within it. Returns false if it was cut short. */
static bool probe_in_rounds(Modes *modes, void (*probe)(Modes *modes), double deadline)
{
    const bool wants_all = modes->space.farthest == FARTHEST_INDEX;
    for (size_t round = 0, probes = first_probes(modes); probes > 0; round++) {
        modes->news = 0;
        for (size_t i = 0; i < probes && (wants_all || modes->list.count == 0); i++) {
            if (modes->crowded || time_is_up(modes->arena, deadline)) {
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

static bool seek_within(Modes *modes, double farthest, double deadline)
{
    Arena *arena = modes->arena;
    Judge *judge = modes->space.judge;
    *modes = (Modes){.arena = arena,
                     .space = space_of(judge, farthest),
                     .event = modes->event,
                     .nearest = INFINITY,
                     .draws = draws_of((Stream){0, SEEKING_STREAM}, 0),
                     .rays = draws_of((Stream){0, SEEKING_STREAM}, 1)};
    for (End end = END_MIN; end <= END_MAX && modes->event != JAMMING; end++) {
        modes->breakers[end] = breaker_new(arena, judge, modes->event, end);
    }
    const double *origin = NEW(arena, double, modes->space.size);
    const size_t probes = first_probes(modes);
    modes->impossible = probes <= 1;
    if (modes->event == JAMMING && probes > 0 && fails_at(modes, ALL_BLOCKS, origin)) {
        modes_cover(modes, origin, MODE_DOMINANT);
    }
    return probe_in_rounds(modes, probe_by_slopes, deadline) &&
           (judge->plan->derivation.derived.count == 0 || modes->nearest <= 0 ||
            probe_in_rounds(modes, probe_by_ray, deadline));
}

bool modes_seek(Modes *modes, Arena *arena, Judge *judge, size_t event, double too_small, double deadline)
{
    judge_restart(judge);
    *modes = (Modes){.arena = arena, .space = {.judge = judge}, .event = event};
    const bool complete = seek_within(modes, gsl_cdf_ugaussian_Qinv(too_small / MODES_ALLOWED_FOR), deadline);
    return modes->list.count > 0 ? seek_within(modes, FARTHEST_INDEX, deadline) : complete;
}
