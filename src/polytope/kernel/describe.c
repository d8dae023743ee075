#include "polytope/kernel/describe.h"

#include "polytope/kernel/lattice.h"
#include "polytope/kernel/ray_walk.h"

/* Cutting has this start over walking. After it, walking gets the larger share in few dimensions, where its
 * cones are small, and cutting in many. */
enum { HEAD_START = 1 << 20, FEW_DIMENSIONS = 8, LARGER_SHARE = 6 };

static bool is_walks_turn(const Cone *cuts, const RayWalk *walk)
{
    if (cuts->effort < HEAD_START || sets_count(&cuts->rows_at_ray) == 0 || cuts->rays->width < 3) {
        return false;
    }
    const uint64_t effort = walk != NULL ? ray_walk_effort(walk) : 0;
    return cuts->rays->width <= FEW_DIMENSIONS ? effort < cuts->effort * LARGER_SHARE
                                               : effort < cuts->effort / LARGER_SHARE;
}

/* Cutting suffers when the cones on the way are far larger than the last, and walking when rays lie on very
 * many rows. Neither shows beforehand, so they take turns until one is done. Returns NULL if that one is
 * unsound. */
static const Cone *enumerate_rays(Arena *arena, const PolyBudget *budget, const Rows *rows, double tolerance)
{
    Row *views = NEW(arena, Row, rows->count);
    for (size_t i = 0; i < rows->count; i++) {
        views[i] = rows_at(rows, i);
    }
    Cone *cuts = cone_new(arena, budget, rows->width, sign_judge(arena, rows->exact, tolerance));
    Cone *latest = cuts;
    RayWalk *walk = NULL;
    ConeProgress progress = cone_start(cuts, views, rows->count) ? CONE_UNFINISHED : CONE_UNSOUND;
    while (progress == CONE_UNFINISHED) {
        if (is_walks_turn(cuts, walk)) {
            walk = walk != NULL ? walk : ray_walk_new(arena, budget, cuts);
            latest = ray_walk_cone(walk);
            progress = ray_walk_step(walk);
        } else {
            latest = cuts;
            progress = cone_step(cuts);
        }
    }
    if (progress == CONE_UNSOUND) {
        return NULL;
    }
    cone_find_facets(latest);
    return latest;
}

static bool is_implied_equation(const Cone *cone, size_t row)
{
    return sets_at(&cone->rays_at_row, row).count == cone->rays->count;
}

/* A tolerance must not swallow a set that is merely thin. Each row's distance from the centre of the rays has
 * to dwarf what was merged, and half-spaces may flatten the set only if rounding alone parts them. */
static bool merges_are_small(Arena *arena, const ConeSystem *system, const ConeFrame *frame, const Cone *cone)
{
    const Row centre = {NEW(arena, double, cone->rays->width), NULL, cone->rays->width};
    for (size_t k = 0; k < cone->rays->count; k++) {
        for (size_t j = 0; j < centre.width; j++) {
            centre.values[j] += rows_at(cone->rays, k).values[j] / (double)cone->rays->count;
        }
    }
    for (size_t i = 0; i < frame->rows->count; i++) {
        const double distance = row_dot(rows_at(frame->rows, i), centre);
        if (!is_implied_equation(cone, i)) {
            if (cone->judge.largest_zero > LARGEST_MERGE * distance) {
                return false;
            }
        } else if (system->meaning == ROWS_ARE_HALF_SPACES &&
                   fabs(distance) > CANCELLATION + NOISE_GROWTH * frame->rounding) {
            return false;
        }
    }
    return true;
}

/* Every ray satisfies every row by construction; what close calls can do is to lose or double rays. */
static bool is_sound(Arena *arena, const PolyBudget *budget, const ConeSystem *system, const ConeFrame *frame,
                     const Cone *cone)
{
    if (!merges_are_small(arena, system, frame, cone)) {
        return false;
    }
    if (!cone->judge.doubtful) {
        return true;
    }
    FaceLattice lattice = face_lattice(arena, budget, &cone->rows_at_ray, frame->rows->count);
    return cone->rays->count > 0 && face_lattice_is_closed(&lattice);
}

static Rows *chosen_rows(Arena *arena, const Rows *rows, IndexList chosen)
{
    Rows *copy = rows_new(arena, rows->width, rows->exact);
    for (size_t i = 0; i < chosen.count; i++) {
        rows_add(copy, rows_at(rows, chosen.items[i]));
    }
    return copy;
}

static Rows *all_equations(Arena *arena, const PolyBudget *budget, const ConeSystem *system,
                           const ConeFrame *frame, const Sets *rays_at_row, size_t ray_count)
{
    Rows *equations = chosen_rows(arena, system->equations, frame->independent);
    for (size_t i = 0; i < system->inequalities->count; i++) {
        if (sets_at(rays_at_row, i).count == ray_count) {
            rows_add(equations, rows_at(system->inequalities, i));
        }
    }
    if (equations->count == frame->independent.count) {
        return equations;
    }
    ConeSystem flattened = *system;
    flattened.equations = equations;
    return chosen_rows(arena, equations, cone_frame(arena, budget, &flattened).independent);
}

static ConeDescription read_off(Arena *arena, const PolyBudget *budget, const ConeSystem *system,
                                const ConeFrame *frame, const Cone *cone)
{
    ConeDescription description = {
        .rays = rows_new(arena, system->inequalities->width, cone->rays->exact),
        .lines = frame->lines,
        .equations = all_equations(arena, budget, system, frame, &cone->rays_at_row, cone->rays->count),
        .rays_at_row = sets_copy(arena, &cone->rays_at_row),
        .noise = fmax(system->noise, cone->judge.largest_zero)};
    for (size_t k = 0; k < cone->rays->count; k++) {
        cone_frame_leave(frame, description.rays, rows_at(cone->rays, k),
                         fmax(CANCELLATION, cone->judge.largest_zero));
    }
    for (size_t i = 0; i < cone->leaders.count; i++) {
        if (cone->leaders.items[i] == i) {
            indices_push(arena, &description.facets, i);
        }
    }
    return description;
}

/* The doubles are taken at their word, except that the frame's lines and equations stand. */
static ConeDescription describe_exactly(Arena *arena, const PolyBudget *budget, const ConeSystem *system,
                                        const ConeFrame *frame)
{
    Rows *equations = rows_copy(arena, chosen_rows(arena, system->equations, frame->independent), true);
    for (size_t i = 0; i < frame->lines->count; i++) {
        const Row across = rows_add(equations, rows_at(frame->lines, i));
        mpz_set_ui(across.integers, 0);
        row_settle(equations, across);
    }
    ConeSystem exact = *system;
    exact.inequalities = rows_copy(arena, system->inequalities, true);
    exact.equations = equations;
    ConeDescription description = cone_describe(arena, budget, &exact);
    description.rays = rows_copy(arena, description.rays, false);
    description.lines = frame->lines;
    description.equations =
        all_equations(arena, budget, system, frame, &description.rays_at_row, description.rays->count);
    return description;
}

ConeDescription cone_describe(Arena *arena, const PolyBudget *budget, const ConeSystem *system)
{
    const bool exact = system->inequalities->exact;
    const ConeFrame frame = cone_frame(arena, budget, system);
    for (int attempt = 0; attempt < TOLERANCE_ATTEMPTS; attempt++) {
        Arena *scratch = arena_new(arena);
        const double tolerance = attempt_tolerance(fmax(system->noise, frame.rounding), attempt);
        const Cone *cone = enumerate_rays(scratch, budget, frame.rows, tolerance);
        if (cone != NULL && (exact || is_sound(scratch, budget, system, &frame, cone))) {
            const ConeDescription description = read_off(arena, budget, system, &frame, cone);
            arena_free(scratch);
            return description;
        }
        arena_free(scratch);
    }
    return describe_exactly(arena, budget, system, &frame);
}
