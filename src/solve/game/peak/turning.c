/* Read an offset as the complex form v = v0 + i v1, and a matrix that turns and scales as a number m. We seek
 * the least sum of |m_k| slack_k for which the sum of m_k v_k is the wanted offset u. By duality, that is the
 * most of Re u(z) where each |v_k(z)| <= slack_k, over complex z: one LP with three copies of the variables,
 * for the slacks, Re z and Im z. */
#include "solve/game/peak/turning.h"

#include <math.h>

#include "base/tolerances.h"

typedef struct {
    const Cone *cone;
    double hand; /* 1, or -1 if its rows turn the other way from the wanted offset's; 0 until known */
} Disc;

/* Positive if the variables that two discs share turn both offsets the same way. */
static double agreement(const Cone *a, const Cone *b)
{
    return affine_dot(a->rows[1], b->rows[1]) * affine_dot(a->rows[2], b->rows[2]) -
           affine_dot(a->rows[1], b->rows[2]) * affine_dot(a->rows[2], b->rows[1]);
}

/* Takes the disc's hand from the neighbour that shows it best, and passes it on through its variables. */
static bool find_hand(Disc *disc, const Disc **owners)
{
    double clearest = RANK_THRESHOLD;
    for (const Affine *row = &disc->cone->rows[1]; row <= &disc->cone->rows[2]; row++) {
        for (size_t i = 0; i < row->count; i++) {
            const Disc *owner = owners[row->terms[i].variable];
            const double sense = owner != NULL ? owner->hand * agreement(disc->cone, owner->cone) : 0;
            if (fabs(sense) > clearest) {
                clearest = fabs(sense);
                disc->hand = copysign(1, sense);
            }
        }
    }
    return disc->hand != 0;
}

static void claim_variables(const Disc *disc, const Disc **owners)
{
    for (const Affine *row = &disc->cone->rows[1]; row <= &disc->cone->rows[2]; row++) {
        for (size_t i = 0; i < row->count; i++) {
            const Disc **owner = &owners[row->terms[i].variable];
            *owner = *owner != NULL ? *owner : disc;
        }
    }
}

/* One for each cone, and last the wanted offset. A wrong hand only gives a poorer bound. */
static const Disc *orient(Arena *arena, Cones cones, const Cone *wanted, size_t size)
{
    Disc *discs = NEW(arena, Disc, cones.count + 1);
    const Disc **owners = NEW(arena, const Disc *, size);
    discs[cones.count] = (Disc){wanted, 1};
    claim_variables(&discs[cones.count], owners);
    for (bool spreading = true; spreading;) {
        spreading = false;
        for (size_t i = 0; i < cones.count; i++) {
            discs[i].cone = &cones.items[i];
            if (cones.items[i].rank == 2 && discs[i].hand == 0 && find_hand(&discs[i], owners)) {
                claim_variables(&discs[i], owners);
                spreading = true;
            }
        }
    }
    return discs;
}

static void add_copy(Sum *sum, double factor, Affine form, size_t first)
{
    for (size_t i = 0; i < form.count; i++) {
        sum_add_term(sum, factor * form.terms[i].factor, first + form.terms[i].variable);
    }
}

/* The same slack, and the real and imaginary parts of v(z). */
static Cone complex_disc(Arena *arena, const Disc *disc, size_t size)
{
    Sum real = {.arena = arena};
    Sum imaginary = {.arena = arena};
    add_copy(&real, 1, disc->cone->rows[1], size);
    add_copy(&real, -disc->hand, disc->cone->rows[2], 2 * size);
    add_copy(&imaginary, disc->hand, disc->cone->rows[2], size);
    add_copy(&imaginary, 1, disc->cone->rows[1], 2 * size);
    return (Cone){2, {disc->cone->rows[0], sum_finish(&real), sum_finish(&imaginary)}};
}

RoundMultipliers turning_multipliers(Arena *arena, Domain *domain, const Block *block, const Cone *part)
{
    Arena *scratch = arena_new(arena);
    const size_t size = block->unknowns.count;
    const Cones cones = cones_renumber(scratch, block->cones, block->unknowns);
    const Cone *wanted = cones_renumber(scratch, (Cones){(Cone[]){*part}, 1, 1}, block->unknowns).items;
    const Disc *discs = orient(scratch, cones, wanted, size);
    Cones copies = {0};
    for (size_t i = 0; i < cones.count; i++) {
        PUSH(scratch, copies, discs[i].hand != 0 ? complex_disc(scratch, &discs[i], size) : cones.items[i]);
    }
    Domain *complex_domain = domain_new(scratch, copies, 3 * size, 3 * size, TRUE_CIRCLES);
    const Cone offset = complex_disc(scratch, &discs[cones.count], size);
    const Support support =
        complex_domain->empty
            ? (Support){.value = INFINITY}
            : domain_support(scratch, complex_domain, affine_add(scratch, offset.rows[1], -1, offset.rows[0]),
                             LP_PRECISION, domain_point(scratch, complex_domain));
    RoundMultipliers rounds = {0};
    for (size_t i = 0; i < support.multipliers.count && isfinite(support.value); i++) {
        const Multiplier *multiplier = &support.multipliers.items[i];
        const double *pull = multiplier->pull;
        const double hand = discs[multiplier->cone].hand;
        if (hand != 0) {
            PUSH(arena, rounds,
                 (RoundMultiplier){.cone = block->members.items[multiplier->cone],
                                   .matrix = {{pull[0], hand * pull[1]}, {-pull[1], hand * pull[0]}}});
        }
    }
    domain->effort += support.effort;
    arena_free(scratch);
    return rounds;
}
