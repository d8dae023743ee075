/* The best slopes for all the adversary's variables at once, with each wanted disc taken as a polygon.
 *
 * Each side q of a wanted cone has an excess b_q . x + a_q . y + c_q, at the adversary's point x and the
 * reply y. By duality, the least that an affine reply can make of the worst of them is the most of
 *
 *     sum of b_q . x_q + c_q w_q,   where x_q / w_q is in the domain,  sum of w_q = 1,
 *                                   and the sum of a_q (x_q, w_q)' is zero,
 *
 * and the multipliers of that last matrix are the reply. So there is a copy of the domain for each side, and
 * only those equations join them: Newton's system is solved copy by copy, and then in its Schur complement.
 *
 * Where the zones are round, so is the answer, and a square does as well as the disc. */
#include <string.h>

#include "base/tolerances.h"
#include "solve/dense.h"
#include "solve/game/slopes/slopes.h"
#include "solve/interior/interior.h"

enum { FEWEST_SIDES = 4, MOST_SIDES = 16 };
/* The multiplications of one step: at most, and up to which a finer polygon is worth them. */
static const double MOST_STEP_EFFORT = 6e7, CHEAP_STEP_EFFORT = 5e6;

typedef struct {
    InteriorProgram program;
    Indices variables, replies; /* the game's, in the order that they have here */
    size_t width;               /* of a copy: its variables, and last its weight */
    Forms sides;
    ConeColumns *columns; /* of the cones of one copy */
    size_t cone_count;
    double *inverses;   /* of each copy's block of H */
    double *complement; /* E H^-1 E', factored */
    double *pulls;      /* for each side a_q, and last a 1 for the sum of the weights */
    double *work;
    Spinor *boosted;
} Copies;

/* Cholesky's method, in the lower triangle, with reciprocals on the diagonal: zero for a dependent row. */
static void factor_dense(double *matrix, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        double *row = matrix + i * size;
        for (size_t k = 0; k < i; k++) {
            row[k] = (row[k] - dense_dot(row, matrix + k * size, k)) * matrix[k * size + k];
        }
        const double pivot = row[i] - dense_dot(row, row, i);
        row[i] = pivot > LP_MULTIPLIER * row[i] ? 1 / sqrt(pivot) : 0;
    }
}

/* The vector is zero before `first`, and only its part from there on is solved for. */
static void solve_dense(const double *factors, size_t size, size_t first, double *vector)
{
    for (size_t i = first; i < size; i++) {
        const double *row = factors + i * size;
        vector[i] = (vector[i] - dense_dot(row + first, vector + first, i - first)) * row[i];
    }
    for (size_t i = size; i-- > first;) {
        vector[i] *= factors[i * size + i];
        dense_add(vector + first, -vector[i], factors + i * size + first, i - first);
    }
}

/* The inverse of one copy's block of H, the sum of (B G)' (B G) over its cones. It is symmetric, so each row
 * is solved for only from its diagonal on. */
static void invert_copy(const Copies *copies, const Boost *boosts, double *inverse)
{
    const size_t width = copies->width;
    memset(copies->work, 0, width * width * sizeof(double));
    for (size_t i = 0; i < copies->cone_count; i++) {
        const Indices used = copies->columns[i].variables;
        for (size_t a = 0; a < used.count; a++) {
            copies->boosted[a] = boost_apply(&boosts[i], copies->columns[i].columns[a]);
            for (size_t b = 0; b <= a; b++) {
                copies->work[used.items[a] * width + used.items[b]] +=
                    spinor_dot(copies->boosted[a], copies->boosted[b]);
            }
        }
    }
    factor_dense(copies->work, width);
    for (size_t i = 0; i < width; i++) {
        double *row = inverse + i * width;
        for (size_t k = 0; k < width; k++) {
            row[k] = k < i ? inverse[k * width + i] : k == i;
        }
        solve_dense(copies->work, width, i, row);
    }
}

/* Equation e is of pull e / width, and of this variable of each copy. */
static size_t variable_of(const Copies *copies, size_t equation)
{
    return equation + 1 < copies->program.equations.count ? equation % copies->width : copies->width - 1;
}

/* The Schur complement E H^-1 E' is the sum over the sides q of (a_q a_q') (x) H_q^-1, a Kronecker product.
 * Its last row is for the sum of the weights. */
static void factor_copies(InteriorProgram *program, const Boost *boosts)
{
    const Copies *copies = (Copies *)program;
    const size_t width = copies->width;
    const size_t count = program->equations.count;
    memset(copies->complement, 0, count * count * sizeof(double));
    for (size_t q = 0; q < copies->sides.count; q++) {
        double *inverse = copies->inverses + q * width * width;
        const double *pulls = copies->pulls + q * (copies->replies.count + 1);
        invert_copy(copies, boosts + q * copies->cone_count, inverse);
        for (size_t e = 0; e < count; e++) {
            const double *row = inverse + variable_of(copies, e) * width;
            for (size_t k = 0; k <= e / width && k < copies->replies.count; k++) {
                const double factor = pulls[e / width] * pulls[k];
                dense_add(copies->complement + e * count + k * width, factor, row, factor != 0 ? width : 0);
            }
        }
        copies->complement[count * count - 1] += inverse[width * width - 1];
    }
    factor_dense(copies->complement, count);
}

static void apply_inverses(const Copies *copies, const double *vector, double *image)
{
    const size_t width = copies->width;
    for (size_t i = 0; i < copies->program.size; i++) {
        image[i] = dense_dot(copies->inverses + i * width, vector + i - i % width, width);
    }
}

/* E H^-1 E' v = q - E H^-1 p, and then u = H^-1 (p + E'v). */
static void solve_copies(InteriorProgram *program, double *sides)
{
    const Copies *copies = (Copies *)program;
    double *multipliers = sides + program->size;
    apply_inverses(copies, sides, copies->work);
    for (size_t e = 0; e < program->equations.count; e++) {
        const Affine equation = program->equations.items[e];
        multipliers[e] -= affine_value((Affine){0, equation.terms, equation.count}, copies->work);
    }
    solve_dense(copies->complement, program->equations.count, 0, multipliers);
    for (size_t e = 0; e < program->equations.count; e++) {
        affine_move(program->equations.items[e], multipliers[e], sides);
    }
    memcpy(copies->work, sides, program->size * sizeof(double));
    apply_inverses(copies, copies->work, sides);
}

/* A disc has `count` sides, and another cone one each way along each axis. */
static Forms sides_of(Arena *arena, Cones wanted, size_t count)
{
    Forms sides = {0};
    for (const Cone *cone = wanted.items; cone < wanted.items + wanted.count; cone++) {
        for (size_t k = 0; k == 0 || k < (cone->rank == 2 ? count : 2 * cone->rank); k++) {
            const double angle = 2 * M_PI * (double)k / (double)count;
            double direction[MOST_RANK] = {cos(angle), sin(angle)};
            for (size_t i = 0; i < MOST_RANK && cone->rank != 2; i++) {
                direction[i] = i != k / 2 ? 0 : k % 2 == 0 ? 1 : -1;
            }
            PUSH(arena, sides, affine_prune(arena, cone_along(arena, cone, direction), CANCELLATION));
        }
    }
    return sides;
}

static double step_effort(const Copies *copies, Forms sides)
{
    const double equations = (double)(copies->width * copies->replies.count);
    return (double)sides.count * (pow((double)copies->width, 3) + equations * equations) / 2 +
           pow(equations, 3) / 6;
}

/* The form in a copy, where its constant, in units of `scale`, goes with the weight. */
static Affine in_copy(Arena *arena, const Copies *copies, size_t copy, Affine form, double scale)
{
    const Affine own = affine_renumber(arena, form, copies->variables);
    Sum sum = {.arena = arena};
    for (size_t k = 0; k < own.count; k++) {
        sum_add_term(&sum, own.terms[k].factor, copy * copies->width + own.terms[k].variable);
    }
    sum_add_term(&sum, form.constant / scale, (copy + 1) * copies->width - 1);
    return sum_finish(&sum);
}

/* The weights average 1, rather than add up to it, which keeps the numbers near 1. */
static void pose_copies(Arena *arena, Copies *copies, Cones given, double scale)
{
    InteriorProgram *program = &copies->program;
    const size_t pull_count = copies->replies.count + 1;
    const size_t count = copies->replies.count * copies->width + 1;
    program->size = copies->sides.count * copies->width;
    copies->pulls = NEW(arena, double, copies->sides.count *pull_count);
    Sum objective = {.arena = arena};
    for (size_t q = 0; q < copies->sides.count; q++) {
        for (size_t i = 0; i < given.count; i++) {
            Cone cone = given.items[i];
            for (size_t row = 0; row <= cone.rank; row++) {
                cone.rows[row] = in_copy(arena, copies, q, cone.rows[row], scale);
            }
            PUSH(arena, program->cones, cone);
        }
        sum_add(&objective, 1, in_copy(arena, copies, q, copies->sides.items[q], scale));
        for (size_t k = 0; k < pull_count; k++) {
            copies->pulls[q * pull_count + k] =
                k + 1 < pull_count ? affine_factor(copies->sides.items[q], copies->replies.items[k]) : 1;
        }
    }
    program->objective = sum_finish(&objective);
    program->equations = (Forms){NEW(arena, Affine, count), count, count};
    for (size_t e = 0; e < count; e++) {
        Sum sum = {.arena = arena, .constant = e + 1 < count ? 0 : -(double)copies->sides.count};
        for (size_t q = 0; q < copies->sides.count; q++) {
            sum_add_term(&sum, copies->pulls[q * pull_count + e / copies->width],
                         q * copies->width + variable_of(copies, e));
        }
        program->equations.items[e] = sum_finish(&sum);
    }
    copies->cone_count = given.count;
    copies->columns = NEW(arena, ConeColumns, given.count);
    for (size_t i = 0; i < given.count; i++) {
        copies->columns[i] = cone_columns(arena, &program->cones.items[i]);
    }
    copies->inverses = NEW(arena, double, program->size * copies->width);
    copies->complement = NEW(arena, double, count *count);
    copies->work = NEW(arena, double, program->size + copies->width * copies->width);
    copies->boosted = NEW(arena, Spinor, copies->width);
}

/* Slopes are rounded, so that those which symmetry makes equal, or zero, are exactly so. */
static Affine *reply_of(Arena *arena, const Game *game, const Copies *copies, const double *multipliers,
                        double precision)
{
    const double scale = game_scale(game);
    const double grid = exp2(ceil(log2(8 * precision)));
    Affine *reply = still_reply(arena, game);
    for (size_t k = 0; k < copies->replies.count; k++) {
        const double *row = multipliers + k * copies->width;
        Sum sum = {.arena = arena, .constant = scale * grid * round(row[copies->width - 1] / grid)};
        for (size_t i = 0; i < copies->variables.count; i++) {
            sum_add_term(&sum, grid * round(row[i] / grid), copies->variables.items[i]);
        }
        reply[copies->replies.items[k] - game->reply.first] = sum_finish(&sum);
    }
    return reply;
}

Affine *joint_reply(Arena *arena, const Game *game, Domain *domain, double precision)
{
    Arena *scratch = arena_new(arena);
    const Indices touched = blocks_touched(scratch, &domain->blocks, game->wanted.items, game->wanted.count);
    Cones given = {0};
    for (size_t i = 0; i < touched.count; i++) {
        const Cones own = domain->blocks.list.items[touched.items[i]].cones;
        for (size_t k = 0; k < own.count; k++) {
            PUSH(scratch, given, own.items[k]);
        }
    }
    const double scale = game_scale(game);
    PUSH(scratch, given, (Cone){0, {affine_constant(scale)}}); /* no weight is negative */
    Copies copies = {.program = {.factor = factor_copies, .solve = solve_copies},
                     .variables = cones_variables(scratch, given.items, given.count, domain->blocks.span),
                     .replies = reply_variables(scratch, game)};
    copies.width = copies.variables.count + 1;
    for (size_t count = MOST_SIDES; count >= FEWEST_SIDES; count /= 2) {
        copies.sides = sides_of(scratch, game->wanted, count);
        if (step_effort(&copies, copies.sides) <= CHEAP_STEP_EFFORT) {
            break;
        }
    }
    Affine *reply = NULL;
    if (scale > 0 && step_effort(&copies, copies.sides) <= MOST_STEP_EFFORT) {
        pose_copies(scratch, &copies, given, scale);
        const InteriorPoint found =
            interior_solve(scratch, &copies.program, precision * (double)copies.sides.count);
        domain->effort += (double)found.steps * step_effort(&copies, copies.sides);
        reply = isfinite(found.error)
                    ? reply_of(arena, game, &copies, found.point + copies.program.size, precision)
                    : NULL;
    }
    arena_free(scratch);
    return reply;
}
