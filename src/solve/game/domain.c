#include "solve/game/domain.h"

#include <math.h>

#include "base/context.h"
#include "base/tolerances.h"
#include "solve/game/large/bundle.h"
#include "solve/game/large/family.h"
#include "solve/game/large/mesh.h"
#include "solve/game/large/star.h"
#include "solve/lp/clearance.h"
#include "solve/lp/interrupt.h"

/* Up to this many unknowns, one dense LP is as quick as a mesh. */
enum { MOST_DENSE = 120 };

/* A bundle's pieces are a domain of their own. */
typedef struct {
    Pieces pieces;
    Domain *domain;
} Untied;

struct BlockSolver {
    Arena *arena;
    Family *family;
    Bundle *bundle; /* the first of these four that can serve does */
    Star *star;
    Mesh *mesh;
    Lp *lp;
    Untied untied;
};

static Support untied_support(Arena *arena, Pieces *pieces, Affine objective, double precision, double *point)
{
    return domain_support(arena, ((Untied *)pieces)->domain, objective, precision, point);
}

static BlockSolver solver_new(Arena *arena, const Block *block, Family *family, Polygon polygon)
{
    BlockSolver solver = {.arena = arena, .family = family, .bundle = bundle_new(arena, block, polygon)};
    if (solver.bundle != NULL) {
        const size_t size = block->unknowns.count;
        Domain *domain = domain_new(arena, bundle_untied(solver.bundle), size, size + 1, polygon);
        solver.untied = (Untied){{untied_support, domain->inside}, domain};
    }
    return solver;
}

/* Cuts that are nearly parallel stall the simplex, but not an interior-point method. */
static Support after_a_stall(Arena *arena, Request request, Polygon polygon, double *point)
{
    Mesh *mesh = mesh_new(arena, request.block, polygon);
    const Support support = mesh != NULL
                                ? mesh_support(arena, mesh, request.objective, request.precision, point)
                                : (Support){.value = NAN};
    if (isnan(support.value)) {
        fail_on_rounding(arena);
    }
    return support;
}

static Support solve_request(Arena *arena, BlockSolver *solver, Request request, Polygon polygon,
                             double *point)
{
    const Block *block = request.block;
    if (solver->bundle != NULL) {
        if (solver->untied.domain->empty) {
            return (Support){.value = -INFINITY};
        }
        const Support support = bundle_support(arena, solver->bundle, &solver->untied.pieces,
                                               request.objective, request.precision, point);
        if (!isnan(support.value)) {
            return support;
        }
        solver->bundle = NULL;
    }
    if (solver->star == NULL && solver->mesh == NULL && solver->lp == NULL) {
        solver->star = star_new(solver->arena, block, polygon);
        solver->mesh = block->unknowns.count > MOST_DENSE ? mesh_new(solver->arena, block, polygon) : NULL;
    }
    if (solver->star != NULL) {
        return star_support(arena, solver->star, request.objective, request.precision, point);
    }
    if (solver->mesh != NULL) {
        const Support support =
            mesh_support(arena, solver->mesh, request.objective, request.precision, point);
        if (!isnan(support.value)) {
            return support;
        }
    }
    if (solver->lp == NULL) {
        solver->lp = lp_new(solver->arena, block->cones.items, block->cones.count, block->unknowns, polygon);
    }
    const Support support = lp_try_support(arena, solver->lp, request.objective, request.precision, point);
    return isnan(support.value) ? after_a_stall(arena, request, polygon, point) : support;
}

static Support block_support(Arena *arena, Domain *domain, size_t index, Affine objective, double precision,
                             double *point)
{
    const Request request = {&domain->blocks.list.items[index], objective, precision};
    BlockSolver *solver = &domain->solvers[index];
    if (solver->family == NULL || solver->bundle != NULL) {
        return solve_request(arena, solver, request, domain->polygon, point);
    }
    Support support = family_recall(arena, solver->family, request, point);
    if (isnan(support.value)) {
        support = solve_request(arena, solver, request, domain->polygon, point);
        family_remember(solver->family, request, support, point);
    }
    return support;
}

Domain *domain_new(Arena *arena, Cones cones, size_t variable_count, size_t point_size, Polygon polygon)
{
    Domain *domain = NEW(arena, Domain, 1);
    *domain =
        (Domain){.cones = cones,
                 .blocks = split_into_blocks(arena, cones.items, cones.count, (Span){0, variable_count}),
                 .polygon = polygon,
                 .scale = cones_scale(cones.items, cones.count),
                 .point_size = point_size,
                 .inside = NEW(arena, double, point_size)};
    domain->solvers = NEW(arena, BlockSolver, domain->blocks.list.count);
    Family **families = find_families(arena, &domain->blocks);
    Arena *scratch = arena_new(arena);
    for (size_t i = 0; i < domain->blocks.list.count && !domain->empty; i++) {
        const Block *block = &domain->blocks.list.items[i];
        if (block->cones.count > 0) {
            domain->solvers[i] = solver_new(arena, block, families[i], polygon);
            domain->empty =
                block_support(scratch, domain, i, affine_constant(0), LP_PRECISION, domain->inside).value ==
                -INFINITY;
        }
    }
    arena_free(scratch);
    return domain;
}

double *domain_point(Arena *arena, const Domain *domain)
{
    return COPY(arena, double, domain->inside, domain->point_size);
}

/* A block that is a single point can seem empty at full precision. */
static Support part_support(Arena *arena, Domain *domain, const BlockPart *part, double precision,
                            double *point)
{
    if (domain->blocks.list.items[part->block].cones.count == 0) {
        return (Support){.value = INFINITY};
    }
    const double coarsest = 1e3 * fmax(precision, LP_PRECISION);
    for (;;) {
        const Support support =
            block_support(arena, domain, part->block, part->cone.rows[0], precision, point);
        if (support.value > -INFINITY) {
            return support;
        }
        if (precision > coarsest) {
            fail(arena, PTOL_LIMIT,
                 "rounding errors hide whether any parts assemble; the fit is at its very limit");
        }
        precision *= 10;
    }
}

/* The domain is the product of its blocks, so its support is the sum of theirs. */
Support domain_support(Arena *arena, Domain *domain, Affine objective, double precision, double *point)
{
    fail_if_interrupted(arena);
    Arena *scratch = arena_new(arena);
    const BlockParts parts = cone_by_blocks(scratch, &domain->blocks, &(Cone){0, {objective}});
    Support support = {.value = objective.constant, .effort = CALL_EFFORT};
    for (size_t i = 0; i < parts.count && isfinite(support.value); i++) {
        const Support own = part_support(scratch, domain, &parts.items[i], precision, point);
        const Indices members = domain->blocks.list.items[parts.items[i].block].members;
        for (size_t k = 0; k < own.multipliers.count; k++) {
            Multiplier multiplier = own.multipliers.items[k];
            multiplier.cone = members.items[multiplier.cone];
            PUSH(arena, support.multipliers, multiplier);
        }
        support.value += own.value;
        support.effort += own.effort;
    }
    domain->effort += support.effort;
    arena_free(scratch);
    return support;
}
