#include "solve/game/large/mesh.h"

#include <float.h>
#include <string.h>

#include "base/tolerances.h"
#include "solve/interior/interior.h"
#include "solve/sparse/pattern.h"

enum { MOST_FAILURES = 3 };
/* Rounding may stop the method short. An error up to this many times the precision is still an answer. */
static const double SHORTFALL = 100;

struct Mesh {
    InteriorProgram program; /* over the places of the unknowns, in units of `scale` */
    const Block *block;
    Arena *arena;
    double scale;
    ConeColumns *columns;
    Spinor *boosted;
    const FillPattern *pattern; /* NULL until an objective needs it */
    Indices places;             /* for each cone and each pair of its columns, their entry */
    double *entries, *work;
    size_t failures; /* in a row */
};

/* Factors the sum of (B_i A_i)' (B_i A_i), where A_i has the factors of cone i's rows and B_i is its boost. A
 * cone adds only to the entries between its own unknowns. */
static void factor_mesh(InteriorProgram *program, const Boost *boosts)
{
    const Mesh *mesh = (Mesh *)program;
    const size_t *place = mesh->places.items;
    memset(mesh->entries, 0, mesh->pattern->starts[program->size] * sizeof(double));
    for (size_t i = 0; i < program->cones.count; i++) {
        for (size_t a = 0; a < mesh->columns[i].variables.count; a++) {
            mesh->boosted[a] = boost_apply(&boosts[i], mesh->columns[i].columns[a]);
            for (size_t b = 0; b <= a; b++) {
                mesh->entries[*place++] += spinor_dot(mesh->boosted[a], mesh->boosted[b]);
            }
        }
    }
    fill_factor(mesh->arena, mesh->pattern, mesh->entries);
}

/* Forward and back through L D L', in the pattern's order. A column starts with its 1 / D. */
static void solve_mesh(InteriorProgram *program, double *sides)
{
    const Mesh *mesh = (Mesh *)program;
    const FillPattern *pattern = mesh->pattern;
    double *work = mesh->work;
    for (size_t i = 0; i < pattern->size; i++) {
        work[pattern->positions[i]] = sides[i];
    }
    for (size_t j = 0; j < pattern->size; j++) {
        for (uint32_t entry = pattern->starts[j] + 1; entry < pattern->starts[j + 1]; entry++) {
            work[pattern->rows[entry]] -= mesh->entries[entry] * work[j];
        }
    }
    for (size_t j = pattern->size; j-- > 0;) {
        work[j] *= mesh->entries[pattern->starts[j]];
        for (uint32_t entry = pattern->starts[j] + 1; entry < pattern->starts[j + 1]; entry++) {
            work[j] -= mesh->entries[entry] * work[pattern->rows[entry]];
        }
    }
    for (size_t i = 0; i < pattern->size; i++) {
        sides[i] = work[pattern->positions[i]];
    }
}

Mesh *mesh_new(Arena *arena, const Block *block, Polygon polygon)
{
    const double scale = cones_scale(block->cones.items, block->cones.count);
    if (polygon.facets > 0 || scale == 0) {
        return NULL;
    }
    return KEEP(arena, Mesh,
                .program = {.size = block->unknowns.count, .factor = factor_mesh, .solve = solve_mesh},
                .block = block, .arena = arena, .scale = scale);
}

/* Returns false if the factors would be dense. */
static bool lay_out(Mesh *mesh)
{
    Arena *arena = mesh->arena;
    const size_t size = mesh->program.size;
    const Cones cones = mesh->program.cones =
        cones_renumber(arena, mesh->block->cones, mesh->block->unknowns);
    Indices *cliques = NEW(arena, Indices, cones.count);
    mesh->columns = NEW(arena, ConeColumns, cones.count);
    for (size_t i = 0; i < cones.count; i++) {
        for (size_t row = 0; row <= cones.items[i].rank; row++) {
            cones.items[i].rows[row].constant /= mesh->scale;
        }
        mesh->columns[i] = cone_columns(arena, &cones.items[i]);
        cliques[i] = mesh->columns[i].variables;
    }
    const FillPattern *pattern = mesh->pattern = fill_new(arena, size, cliques, cones.count);
    if (pattern == NULL) {
        return false;
    }
    for (const Indices *clique = cliques; clique < cliques + cones.count; clique++) {
        for (size_t a = 0; a < clique->count; a++) {
            for (size_t b = 0; b <= a; b++) {
                const size_t one = pattern->positions[clique->items[a]];
                const size_t other = pattern->positions[clique->items[b]];
                PUSH(arena, mesh->places,
                     one < other ? fill_entry(pattern, one, other) : fill_entry(pattern, other, one));
            }
        }
    }
    mesh->entries = NEW(arena, double, pattern->starts[size]);
    mesh->work = NEW(arena, double, size);
    mesh->boosted = NEW(arena, Spinor, size);
    return true;
}

/* Any point serves a zero objective, and the parts as drawn mostly do. */
static Support zero_support(const Mesh *mesh, double *point)
{
    const Block *block = mesh->block;
    for (size_t i = 0; i < block->unknowns.count; i++) {
        point[block->unknowns.items[i]] = 0;
    }
    for (size_t i = 0; i < block->cones.count; i++) {
        if (cone_excess(&block->cones.items[i], point) > LP_PRECISION * mesh->scale) {
            return (Support){.value = NAN};
        }
    }
    return (Support){.effort = CALL_EFFORT};
}

/* Rounding must not leave a pull longer than its weight, since a certificate compares them exactly. */
static Multiplier multiplier_of(size_t cone, Spinor dual)
{
    const double weight = fmax(dual.at[0], sqrt(tail_dot(dual, dual)) * (1 + 8 * DBL_EPSILON));
    return (Multiplier){cone, weight, {-dual.at[1], -dual.at[2], -dual.at[3]}};
}

Support mesh_support(Arena *arena, Mesh *mesh, Affine objective, double precision, double *point)
{
    const double size = affine_largest_factor(objective);
    if (size == 0) {
        return zero_support(mesh, point);
    }
    if (mesh->failures == MOST_FAILURES || (mesh->pattern == NULL && !lay_out(mesh))) {
        mesh->failures = MOST_FAILURES;
        return (Support){.value = NAN};
    }
    const Block *block = mesh->block;
    Arena *scratch = arena_new(arena);
    mesh->program.objective =
        affine_scale(scratch, 1 / size, affine_renumber(scratch, objective, block->unknowns));
    const InteriorPoint found = interior_solve(scratch, &mesh->program, precision);
    const size_t step_effort =
        mesh->pattern->update_count + 4 * mesh->places.count + 400 * block->cones.count;
    Support support = {.value = NAN, .effort = (double)(found.steps * step_effort)};
    mesh->failures = found.error <= SHORTFALL * precision ? 0 : mesh->failures + 1;
    if (mesh->failures == 0) {
        for (size_t i = 0; i < block->unknowns.count; i++) {
            point[block->unknowns.items[i]] = mesh->scale * found.point[i];
        }
        for (size_t i = 0; i < block->cones.count; i++) {
            PUSH(arena, support.multipliers, multiplier_of(i, spinor_scale(size, found.duals[i])));
        }
        support.value = multipliers_combine(scratch, support.multipliers, block->cones.items).constant;
    }
    arena_free(scratch);
    return support;
}
