#include "support/polyhedra.h"

#include <glpk.h>
#include <stdio.h>
#include <stdlib.h>

#include "polytope/formats.h"

PolyListing roll_listing(Arena *arena, Dice *dice, size_t dimension)
{
    const ptol_description description = roll_integer(dice, 0, 1) == 0 ? PTOL_HALF_SPACES : PTOL_GENERATORS;
    PolyListing listing = poly_listing(arena, description, dimension, EXACT_ROWS);
    const int count = roll_integer(dice, 1, 2 * (int)dimension + 4);
    const int reach = roll_integer(dice, 1, 3);
    for (int i = 0; i < count; i++) {
        double row[MOST_TEST_AXES + 1];
        for (size_t j = 1; j <= dimension; j++) {
            row[j] = roll_integer(dice, -reach, reach);
        }
        const int kind = i > 0 ? roll_integer(dice, 0, 24) : 24;
        if (description == PTOL_GENERATORS) {
            row[0] = kind > 2;
        } else {
            row[0] = kind > 2 ? roll_integer(dice, 0, 3) : roll_integer(dice, -1, 1);
        }
        if (kind == 0) {
            poly_listing_add_linear(&listing, row);
        } else {
            poly_listing_add(&listing, row, NULL);
        }
    }
    return listing;
}

PolyListing rounded_listing(Arena *arena, const PolyListing *listing)
{
    PolyListing rounded = *listing;
    rounded.rows = rows_copy(arena, listing->rows, ROUNDED_ROWS);
    rounded.linear = rows_copy(arena, listing->linear, ROUNDED_ROWS);
    return rounded;
}

PolyListing listing_of(Arena *arena, const Polyhedron *polyhedron, ptol_description description)
{
    const bool generators = description == PTOL_GENERATORS;
    PolyListing listing =
        poly_listing(arena, description, polyhedron->info.dimension, polyhedron->info.exact);
    listing.noise = polyhedron->noise;
    rows_add_all(listing.rows, generators ? polyhedron->generators : polyhedron->facets);
    rows_add_all(listing.linear, generators ? polyhedron->lines : polyhedron->equations);
    if (!generators && polyhedron->info.empty) {
        row_negate(rows_add_unit(listing.rows, 0));
    }
    return listing;
}

void roll_direction(Dice *dice, size_t dimension, double *direction)
{
    for (size_t j = 0; j < dimension; j++) {
        direction[j] = roll_integer(dice, -4, 4);
    }
}

const PolyBudget *usual_budget(Arena *arena)
{
    const PolyBudget budget = poly_budget(arena, NULL);
    return COPY(arena, PolyBudget, &budget, 1);
}

Polyhedron *built(Arena *arena, const PolyListing *listing)
{
    return polyhedron_build(arena, usual_budget(arena), listing);
}

Polyhedron *read_set(Arena *arena, const char *path)
{
    const PolyListing listing = poly_listing_read(arena, path, PTOL_ARITHMETIC_AUTO);
    return built(arena, &listing);
}

Polyhedron *parsed(Arena *arena, const char *text)
{
    return read_set(arena, scratch_file(arena, "set.ine", text));
}

static void add_constraints(glp_prob *problem, const Rows *rows, int bound)
{
    for (size_t i = 0; i < rows->count; i++) {
        const Row row = rows_at(rows, i);
        int columns[MOST_TEST_AXES + 1];
        for (size_t j = 0; j < row.width; j++) {
            columns[j] = (int)j;
        }
        const int index = glp_add_rows(problem, 1);
        glp_set_mat_row(problem, index, (int)row.width - 1, columns, row.values);
        glp_set_row_bnds(problem, index, bound, -row.values[0], -row.values[0]);
    }
}

static double half_space_support(const PolyListing *listing, const double *direction)
{
    glp_prob *problem = glp_create_prob();
    glp_set_obj_dir(problem, GLP_MAX);
    for (size_t j = 1; j < listing->rows->width; j++) {
        glp_set_col_bnds(problem, glp_add_cols(problem, 1), GLP_FR, 0, 0);
        glp_set_obj_coef(problem, (int)j, direction[j - 1]);
    }
    add_constraints(problem, listing->rows, GLP_LO);
    add_constraints(problem, listing->linear, GLP_FX);
    glp_smcp settings;
    glp_init_smcp(&settings);
    settings.msg_lev = GLP_MSG_OFF;
    settings.tol_bnd = settings.tol_dj = 1e-10;
    assert_int_equal(glp_simplex(problem, &settings), 0);
    const int status = glp_get_status(problem);
    const double optimum = glp_get_obj_val(problem);
    glp_delete_prob(problem);
    return status == GLP_OPT ? optimum : status == GLP_UNBND ? INFINITY : -INFINITY;
}

static double slope(Row generator, const double *direction)
{
    double sum = 0;
    for (size_t j = 1; j < generator.width; j++) {
        sum += generator.values[j] * direction[j - 1];
    }
    return sum;
}

double glpk_support(const PolyListing *listing, const double *direction)
{
    if (listing->description == PTOL_HALF_SPACES) {
        return half_space_support(listing, direction);
    }
    double support = -INFINITY;
    bool unbounded = false;
    for (size_t i = 0; i < listing->rows->count; i++) {
        const Row row = rows_at(listing->rows, i);
        support = row.values[0] != 0 ? fmax(support, slope(row, direction) / row.values[0]) : support;
        unbounded |= row.values[0] == 0 && slope(row, direction) > 1e-9;
    }
    for (size_t i = 0; i < listing->linear->count; i++) {
        unbounded |= fabs(slope(rows_at(listing->linear, i), direction)) > 1e-9;
    }
    return unbounded && support > -INFINITY ? INFINITY : support;
}

/* The unit vector square to the axis, at step k of the way round. */
static Vector spoke(AxisZone zone, size_t k)
{
    const Vector axis = vector_normalise(zone.axis);
    const Vector across = vector_normalise(vector_cross(axis, vector_unit(fabs(axis.y) < 0.9 ? 1 : 0)));
    const double angle = 2 * M_PI * (double)k / (double)zone.sides;
    return vector_add(vector_scale(cos(angle), across), sin(angle), vector_cross(axis, across));
}

/* The point may move by at most `play` against the normal. */
static void add_contact(PolyListing *listing, Vector point, Vector normal, double play)
{
    double row[7] = {play};
    vector_store(vector_cross(point, normal), row + 1);
    vector_store(normal, row + 4);
    poly_listing_add(listing, row, NULL);
}

PolyListing axis_zone(Arena *arena, AxisZone zone)
{
    PolyListing listing = poly_listing(arena, PTOL_HALF_SPACES, 6, ROUNDED_ROWS);
    const Vector end = vector_add(zone.at, zone.length, vector_normalise(zone.axis));
    for (size_t k = 0; k < zone.sides; k++) {
        add_contact(&listing, zone.at, spoke(zone, k), zone.play);
        add_contact(&listing, end, spoke(zone, k), zone.play);
    }
    return listing;
}

PolyListing disc_zone(Arena *arena, AxisZone zone)
{
    PolyListing listing = poly_listing(arena, PTOL_HALF_SPACES, 6, ROUNDED_ROWS);
    const Vector axis = vector_normalise(zone.axis);
    for (size_t k = 0; k < zone.sides; k++) {
        const Vector rim = vector_add(zone.at, zone.length, spoke(zone, k));
        add_contact(&listing, rim, axis, zone.play);
        add_contact(&listing, rim, vector_scale(-1, axis), zone.play);
    }
    return listing;
}

Polyhedron *built_from_digits(Arena *arena, PolyListing listing, int digits)
{
    for (size_t i = 0; i < listing.rows->count * listing.rows->width; i++) {
        char text[DECIMAL_SIZE];
        snprintf(text, sizeof text, "%.*g", digits, listing.rows->values[i]);
        listing.rows->values[i] = strtod(text, NULL);
    }
    listing.noise = 5 * pow(10, -digits);
    return built(arena, &listing);
}

void check_same_sizes(const Polyhedron *first, const Polyhedron *second, const char *file, int line)
{
    const ptol_polyhedron_info *a = &first->info;
    const ptol_polyhedron_info *b = &second->info;
    if (a->vertices != b->vertices || a->rays != b->rays || a->lines != b->lines || a->facets != b->facets ||
        a->equations != b->equations ||
        first->generators_on_facet.members.count != second->generators_on_facet.members.count) {
        stop_test(file, line,
                  "vertices, rays, lines, facets and equations: %zu %zu %zu %zu %zu, but %zu %zu %zu %zu %zu",
                  a->vertices, a->rays, a->lines, a->facets, a->equations, b->vertices, b->rays, b->lines,
                  b->facets, b->equations);
    }
}

void check_same_support(double actual, double expected, double margin, const char *file, int line)
{
    if (actual != expected && !(fabs(actual - expected) <= margin)) {
        stop_test(file, line, "the support is %.17g, not %.17g", actual, expected);
    }
}

void assert_same_set(Arena *arena, const Polyhedron *first, const Polyhedron *second)
{
    assert_same_sizes(first, second);
    assert_true(polyhedron_contains(arena, usual_budget(arena), first, second).holds);
    assert_true(polyhedron_contains(arena, usual_budget(arena), second, first).holds);
}
