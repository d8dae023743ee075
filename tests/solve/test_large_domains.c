/* A domain that is taken apart must answer as the whole does: as GLPK on polygons, and as one dense LP on
 * circles. */
#include "base/tolerances.h"
#include "solve/game/domain.h"
#include "solve/game/large/bundle.h"
#include "solve/game/large/star.h"
#include "support/glpk_cones.h"
#include "support/testing.h"

enum { HUB = 3, LEAF = 3 };

typedef struct {
    Arena *arena;
    Dice dice;
    Cones cones;
    size_t size;
} Maker;

static Affine random_form(Maker *maker, Span span)
{
    Sum sum = {.arena = maker->arena};
    for (size_t i = span.first; i < span.end; i++) {
        sum_add_term(&sum, roll_between(&maker->dice, -1, 1), i);
    }
    return sum_finish(&sum);
}

static Affine plus(const Maker *maker, Affine form, size_t variable)
{
    return affine_add(maker->arena, form, 1, affine_variable(maker->arena, 1, variable));
}

/* Each leaf is a pin with a zone, a size and a contact. The contacts feel the first `felt` of the hub, and
 * stand off by up to `misfit`. */
static Span add_star(Maker *maker, size_t leaves, size_t felt, double misfit)
{
    const Span hub = {maker->size, maker->size + HUB};
    const Affine zero = affine_constant(0);
    for (maker->size += HUB; leaves-- > 0; maker->size += LEAF) {
        const size_t x = maker->size;
        PUSH(maker->arena, maker->cones,
             (Cone){2,
                    {affine_constant(roll_between(&maker->dice, 0.1, 0.3)), plus(maker, zero, x),
                     plus(maker, zero, x + 1)}});
        PUSH(maker->arena, maker->cones, (Cone){1, {affine_constant(0.1), plus(maker, zero, x + 2)}});
        Cone contact = {2, {plus(maker, affine_constant(roll_between(&maker->dice, 0.5, 1)), x + 2)}};
        for (size_t k = 0; k < 2; k++) {
            contact.rows[1 + k] = plus(maker, random_form(maker, (Span){hub.first, hub.first + felt}), x + k);
            contact.rows[1 + k].constant = roll_between(&maker->dice, -misfit, misfit);
        }
        contact.rows[0] = felt < HUB ? plus(maker, contact.rows[0], hub.end - 1) : contact.rows[0];
        PUSH(maker->arena, maker->cones, contact);
    }
    return hub;
}

/* Links in series, tied by a disc round the sum of their hubs. Copies of one link make a family. */
static void add_chain(Maker *maker, size_t links, bool alike, double radius, double offset)
{
    Cone tie = {2, {affine_constant(radius), affine_constant(offset)}};
    const Dice first = maker->dice;
    for (size_t i = 0; i < links; i++) {
        maker->dice = alike ? first : maker->dice;
        const Span hub = add_star(maker, 3, HUB, 0.3);
        tie.rows[1] = plus(maker, tie.rows[1], hub.first);
        tie.rows[2] = plus(maker, tie.rows[2], hub.first + 1);
    }
    PUSH(maker->arena, maker->cones, tie);
}

/* The point must be inside, and the multipliers must leave of the objective only its value. */
static void assert_proven(const Maker *maker, Affine objective, Support support, const double *point)
{
    for (size_t i = 0; i < maker->cones.count; i++) {
        assert_true(cone_excess(&maker->cones.items[i], point) < 1e-8);
    }
    assert_near(affine_value(objective, point), support.value, 1e-7);
    const Affine rest =
        affine_add(maker->arena, objective, 1,
                   multipliers_combine(maker->arena, support.multipliers, maker->cones.items));
    assert_near(rest.constant, support.value, 1e-7);
    assert_near(affine_largest_factor(rest), 0, 1e-11);
}

static double whole_support(const Maker *maker, Affine objective, Polygon polygon)
{
    const Span all = {0, maker->size};
    const Cones cones = maker->cones;
    if (polygon.facets > 0) {
        return reference_maximum(reference_new(maker->arena, cones.items, cones.count, all, polygon),
                                 objective, NULL);
    }
    Lp *lp = lp_new(maker->arena, cones.items, cones.count,
                    cones_variables(maker->arena, cones.items, cones.count, all), polygon);
    return lp_support(maker->arena, lp, objective, LP_PRECISION, NEW(maker->arena, double, maker->size))
        .value;
}

/* Returns the value. */
static double assert_as_whole(const Maker *maker, Domain *domain, Affine objective)
{
    if (domain->empty) {
        assert_true(whole_support(maker, affine_constant(0), domain->polygon) == -INFINITY);
        return -INFINITY;
    }
    const double expected = whole_support(maker, objective, domain->polygon);
    double *point = domain_point(maker->arena, domain);
    const Support support = domain_support(maker->arena, domain, objective, LP_PRECISION, point);
    if (isinf(expected)) {
        assert_true(support.value == expected);
        return expected;
    }
    assert_near(support.value, expected, 1e-7);
    if (domain->polygon.facets == 0) {
        assert_proven(maker, objective, support, point);
    }
    return expected;
}

static Domain *domain_of(const Maker *maker, uint64_t seed)
{
    return domain_new(maker->arena, maker->cones, maker->size, maker->size,
                      seed % 2 == 0 ? TRUE_CIRCLES : (Polygon){8, 1});
}

TEST(a_star_answers_as_the_whole_whether_bounded_open_or_empty)
{
    size_t rays = 0;
    size_t empty = 0;
    size_t finite = 0;
    for (uint64_t seed = 0; seed < 24; seed++) {
        Maker maker = {.arena = arena_new(arena), .dice = {seed}};
        const Span hub = add_star(&maker, 22, seed % 3 == 0 ? HUB - 1 : HUB, seed % 3 == 1 ? 1.1 : 0.5);
        Domain *domain = domain_of(&maker, seed);
        assert_non_null(star_new(maker.arena, &domain->blocks.list.items[0], domain->polygon));
        for (size_t reach = 0; reach < 3; reach++) {
            const double value =
                assert_as_whole(&maker, domain, random_form(&maker, (Span){0, hub.end + 2 * reach}));
            rays += value == INFINITY;
            empty += value == -INFINITY;
            finite += isfinite(value) != 0;
        }
        arena_free(maker.arena);
    }
    assert_true(rays > 5 && empty > 5 && finite > 25);
}

TEST(a_tied_chain_answers_as_the_whole_whether_the_tie_is_slack_taut_or_too_short)
{
    static const double RADII[] = {100, 1, 1};
    static const double OFFSETS[] = {0, 6, 100};
    for (uint64_t seed = 0; seed < 12; seed++) {
        Maker maker = {.arena = arena_new(arena), .dice = {seed}};
        add_chain(&maker, 18, seed >= 6, RADII[seed % 3], OFFSETS[seed % 3]);
        Domain *domain = domain_of(&maker, seed);
        assert_non_null(bundle_new(maker.arena, &domain->blocks.list.items[0], domain->polygon));
        assert_int_equal(domain->empty, seed % 3 == 2);
        const Cone tie = maker.cones.items[maker.cones.count - 1];
        const Affine across =
            affine_add(maker.arena, affine_within(tie.rows[1], (Span){0, maker.size}), 0.4, tie.rows[2]);
        assert_as_whole(&maker, domain, across);
        assert_as_whole(&maker, domain, random_form(&maker, (Span){0, maker.size}));
        arena_free(maker.arena);
    }
}

/* The first ray is along a variable, which shows in the cones. The second is along a slab, and does not. */
TEST(a_piece_may_have_a_ray_that_only_the_tie_bounds)
{
    for (size_t slanted = 0; slanted < 2; slanted++) {
        Maker maker = {.arena = arena, .dice = {1}};
        add_chain(&maker, 18, false, 1, 0);
        Cone *tie = &maker.cones.items[maker.cones.count - 1];
        tie->rows[1] = plus(&maker, tie->rows[1], maker.size);
        const Affine lift = affine_variable(arena, 1, maker.size++);
        const Cone slab = {1, {affine_constant(1), plus(&maker, lift, maker.size)}};
        maker.size += slanted;
        PUSH(arena, maker.cones, slanted ? slab : (Cone){0, {lift}});
        assert_true(isfinite(assert_as_whole(&maker, domain_of(&maker, 0), lift)));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_star_answers_as_the_whole_whether_bounded_open_or_empty),
        cmocka_unit_test(a_tied_chain_answers_as_the_whole_whether_the_tie_is_slack_taut_or_too_short),
        cmocka_unit_test(a_piece_may_have_a_ray_that_only_the_tie_bounds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
