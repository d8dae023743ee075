#include "polytope/cone/describe.h"

#include "polytope/cone/enumerate.h"
#include "polytope/kernel/lattice.h"
#include "polytope/libraries/cones.h"

static bool is_implied_equation(const PointedCone *cone, size_t row)
{
    return sets_at(&cone->rays_at_row, row).count == cone->rays->count;
}

/* A tolerance must not swallow a set that is merely thin. Each row's distance from the centre of the rays has
 * to dwarf what was merged, and half-spaces may flatten the set only if rounding alone parts them. */
static bool merges_are_small(Arena *arena, const ConeSystem *system, const ConeFrame *frame,
                             const PointedCone *cone)
{
    const Row centre = row_new(arena, cone->rays->width);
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
                   fabs(distance) > ROUNDING_REMNANT + NOISE_GROWTH * frame->rounding) {
            return false;
        }
    }
    return true;
}

/* Every ray satisfies every row by construction; what close calls can do is to lose or double rays. */
static bool is_closed(Arena *arena, const PolyBudget *budget, const PointedCone *cone)
{
    if (!cone->judge.doubtful) {
        return true;
    }
    FaceLattice lattice = face_lattice(arena, budget, &cone->rows_at_ray, cone->row_count);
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

/* An inequality on which every ray lies is an equation too. Returns an independent choice of them all. */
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
    return chosen_rows(arena, equations, cone_frame(arena, budget, &flattened, SIZE_OF_EACH_ROW).independent);
}

static ConeDescription read_off(Arena *arena, const PolyBudget *budget, const ConeSystem *system,
                                const ConeFrame *frame, const PointedCone *cone)
{
    ConeDescription description = {
        .rays = rows_new(arena, system->inequalities->width, cone->rays->exact),
        .lines = frame->lines,
        .equations = all_equations(arena, budget, system, frame, &cone->rays_at_row, cone->rays->count),
        .rays_at_row = cone->rays_at_row,
        .noise = noise_after_merging(frame->noise, cone->judge.largest_zero)};
    const IndexSet at_infinity =
        frame->is_affine ? sets_at(&cone->rays_at_row, system->primary) : (IndexSet){0};
    for (size_t k = 0; k < at_infinity.count; k++) {
        rows_at(cone->rays, at_infinity.items[k]).values[cone->rays->width - 1] = 0;
    }
    for (size_t k = 0; k < cone->rays->count; k++) {
        cone_frame_leave(frame, description.rays, rows_at(cone->rays, k),
                         fmax(ROUNDING_REMNANT, cone->judge.largest_zero));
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
    Rows *equations = rows_copy(arena, chosen_rows(arena, system->equations, frame->independent), EXACT_ROWS);
    for (size_t i = 0; i < frame->lines->count; i++) {
        const Row across = rows_add(equations, rows_at(frame->lines, i));
        mpz_set_ui(across.integers, 0);
        row_settle(equations, across);
    }
    ConeSystem exact = *system;
    exact.inequalities = rows_copy(arena, system->inequalities, EXACT_ROWS);
    exact.equations = equations;
    ConeDescription description = cone_describe(arena, budget, &exact);
    description.rays = rows_copy(arena, description.rays, ROUNDED_ROWS);
    description.lines = frame->lines;
    description.noise = frame->noise;
    description.equations =
        all_equations(arena, budget, system, frame, &description.rays_at_row, description.rays->count);
    return description;
}

/* A frame from a wrong guess at the size can take a vertex for a ray, or shrink the set to a point. Either
 * shows in the space itself, as a generator that is far from a half-space on which it is said to lie. */
static bool fits_half_spaces(Arena *arena, const ConeSystem *system, const ConeFrame *frame,
                             const ConeDescription *cone, double tolerance)
{
    const Rows *rays = cone->rays;
    bool *is_direction = NEW(arena, bool, rays->count);
    const IndexSet at_infinity = sets_at(&cone->rays_at_row, system->primary);
    for (size_t k = 0; k < at_infinity.count; k++) {
        is_direction[at_infinity.items[k]] = true;
    }
    double reach = 0;
    for (size_t k = 0; k < rays->count; k++) {
        const Row ray = rows_at(rays, k);
        reach = is_direction[k] ? reach : fmax(reach, row_length(row_tail(ray)) / ray.values[0]);
    }
    for (size_t i = 0; i < system->primary; i++) {
        const Row row = rows_at(system->inequalities, i);
        const double allowed = DOUBT_FACTOR * tolerance * row_length(row_tail(row));
        const IndexSet on_row = sets_at(&cone->rays_at_row, i);
        const bool is_void = row_length(rows_at(frame->rows, i)) == 0;
        for (size_t k = 0; !is_void && k < on_row.count; k++) {
            const Row ray = rows_at(rays, on_row.items[k]);
            const bool fits =
                is_direction[on_row.items[k]]
                    ? fabs(row_dot(row_tail(row), row_tail(ray))) <= allowed * row_length(row_tail(ray))
                    : fabs(row_dot(row, ray)) <= allowed * reach * ray.values[0];
            if (!fits) {
                return false;
            }
        }
    }
    return true;
}

typedef enum { DESCRIBED, TOLERANCE_FAILED, FRAME_FAILED } Outcome;

static Outcome attempt_description(Arena *arena, const PolyBudget *budget, const ConeSystem *system,
                                   const ConeFrame *frame, int attempt, ConeDescription *description)
{
    const bool exact = frame->rows->exact;
    const double tolerance = attempt_tolerance(fmax(frame->noise, frame->rounding), attempt);
    if (NOISE_GROWTH * frame->rounding > COARSEST_TOLERANCE) {
        return FRAME_FAILED;
    }
    const PointedCone *cone = exact ? cone_from_cddlib(arena, budget, frame->rows)
                                    : cone_from_qhull(arena, budget, system, frame, tolerance);
    cone = cone != NULL ? cone : cone_enumerate(arena, budget, frame->rows, tolerance);
    if (cone == NULL || (!exact && !is_closed(arena, budget, cone))) {
        return TOLERANCE_FAILED;
    }
    *description = read_off(arena, budget, system, frame, cone);
    if (exact) {
        return DESCRIBED;
    }
    const bool fits = !frame->is_affine || fits_half_spaces(arena, system, frame, description, tolerance);
    return fits && merges_are_small(arena, system, frame, cone) ? DESCRIBED : FRAME_FAILED;
}

/* A frame that fails is followed by the next guess at the size, which only half-spaces need. */
ConeDescription cone_describe(Arena *arena, const PolyBudget *budget, const ConeSystem *system)
{
    const SizeGuess last = system->meaning == ROWS_ARE_HALF_SPACES ? SIZE_OF_MEDIAN_ROW : SIZE_OF_EACH_ROW;
    Arena *trial = arena_new(arena);
    for (int attempt = 0; attempt < TOLERANCE_ATTEMPTS; attempt++) {
        Outcome outcome = FRAME_FAILED;
        for (SizeGuess guess = SIZE_OF_EACH_ROW; guess <= last && outcome == FRAME_FAILED; guess++) {
            const ConeFrame frame = cone_frame(trial, budget, system, guess);
            ConeDescription description;
            outcome = attempt_description(trial, budget, system, &frame, attempt, &description);
            if (outcome == DESCRIBED) {
                return description;
            }
            arena_clear(trial);
        }
    }
    const ConeFrame frame = cone_frame(arena, budget, system, SIZE_OF_EACH_ROW);
    return describe_exactly(arena, budget, system, &frame);
}
