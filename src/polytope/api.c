/* The public functions: each checks its arguments, opens a guard and calls the operation of the same name. */
#include "polytope/formats.h"
#include "polytope/operations.h"

typedef Polyhedron *BinaryOperation(Arena *arena, const PolyBudget *budget, const Polyhedron *first,
                                    const Polyhedron *second);

static void check_range(const Arena *arena, const char *what, const double *numbers, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (!(fabs(numbers[i]) <= LARGEST_ROUNDED)) {
            fail(arena, PTOL_BAD_INPUT, "number %zu of %s is %g; it must be within %g", i + 1, what,
                 numbers[i], LARGEST_ROUNDED);
        }
    }
}

static void check_vector(const Arena *arena, const char *what, const double *numbers, size_t count,
                         const Polyhedron *polyhedron)
{
    if (count != polyhedron->info.dimension) {
        fail(arena, PTOL_BAD_INPUT, "%s must have %zu numbers, one for each dimension, not %zu", what,
             polyhedron->info.dimension, count);
    }
    check_range(arena, what, numbers, count);
}

ptol_status ptol_polyhedron_new(ptol_context *context, const char *name, ptol_description description,
                                size_t dimension, const double *rows, size_t count, size_t linear_count,
                                const ptol_polyhedron_options *options, ptol_polyhedron **polyhedron)
{
    ENTER(context, arena);
    const ptol_polyhedron_options chosen = polyhedron_options(arena, options);
    const PolyBudget budget = poly_budget(arena, options);
    if (dimension == 0 || dimension > LARGEST_POLYHEDRON_DIMENSION || linear_count > count ||
        description > PTOL_GENERATORS) {
        fail(arena, PTOL_BAD_INPUT,
             "a polyhedron needs a known description, 1 to %d dimensions, and no more linear rows than rows",
             LARGEST_POLYHEDRON_DIMENSION);
    }
    check_range(arena, "the rows", rows, count * (dimension + 1));
    PolyListing listing =
        poly_listing(arena, description, dimension, chosen.arithmetic == PTOL_ARITHMETIC_EXACT);
    listing.name = name;
    for (size_t i = 0; i < count; i++) {
        const double *row = rows + i * (dimension + 1);
        const bool linear = i >= count - linear_count;
        if (description == PTOL_GENERATORS && row[0] != 0 && (linear || row[0] != 1)) {
            fail(arena, PTOL_BAD_INPUT,
                 "row %zu starts with %g; a vertex starts with 1, a ray or a line with 0", i + 1, row[0]);
        }
        if (linear) {
            poly_listing_add_linear(&listing, row);
        } else {
            poly_listing_add(&listing, row, name != NULL ? text_format(arena, "%s:%zu", name, i + 1) : NULL);
        }
    }
    *polyhedron =
        polyhedron_publish(arena, polyhedron_build_uncapped(arena, &budget, &listing, chosen.uncap));
    return LEAVE();
}

ptol_status ptol_polyhedron_read(ptol_context *context, const char *path,
                                 const ptol_polyhedron_options *options, ptol_polyhedron **polyhedron)
{
    ENTER(context, arena);
    const ptol_polyhedron_options chosen = polyhedron_options(arena, options);
    const PolyBudget budget = poly_budget(arena, options);
    const PolyListing listing = poly_listing_read(arena, path, chosen.arithmetic);
    *polyhedron =
        polyhedron_publish(arena, polyhedron_build_uncapped(arena, &budget, &listing, chosen.uncap));
    return LEAVE();
}

ptol_status ptol_polyhedron_write(ptol_context *context, const ptol_polyhedron *polyhedron, const char *path)
{
    ENTER(context, arena);
    polyhedron_write(arena, polyhedron, path);
    return LEAVE();
}

void ptol_polyhedron_free(ptol_polyhedron *polyhedron)
{
    handle_free(polyhedron);
}

const ptol_polyhedron_info *ptol_polyhedron_describe(const ptol_polyhedron *polyhedron)
{
    return &polyhedron->info;
}

const double *ptol_polyhedron_row(const ptol_polyhedron *polyhedron, ptol_element element, size_t index)
{
    const Rows *const lists[] = {[PTOL_FACET] = polyhedron->facets,
                                 [PTOL_EQUATION] = polyhedron->equations,
                                 [PTOL_GENERATOR] = polyhedron->generators,
                                 [PTOL_LINE] = polyhedron->lines};
    return element < COUNT(lists) && index < lists[element]->count ? rows_at(lists[element], index).values
                                                                   : NULL;
}

const uint32_t *ptol_polyhedron_incident(const ptol_polyhedron *polyhedron, ptol_element element,
                                         size_t index, size_t *count)
{
    const Sets *sets =
        element == PTOL_FACET ? &polyhedron->generators_on_facet : &polyhedron->facets_at_generator;
    const bool known = (element == PTOL_FACET || element == PTOL_GENERATOR) && index < sets_count(sets);
    const IndexSet set = known ? sets_at(sets, index) : (IndexSet){0};
    *count = set.count;
    return set.items;
}

const char *ptol_polyhedron_origin(const ptol_polyhedron *polyhedron, size_t facet, size_t index)
{
    const IndexSet origins = origins_at(&polyhedron->origins, facet);
    return index < origins.count ? polyhedron->origins.names.items[origins.items[index]] : NULL;
}

static ptol_status combine(ptol_context *context, BinaryOperation *operation, const Polyhedron *first,
                           const Polyhedron *second, const ptol_polyhedron_options *options,
                           Polyhedron **result)
{
    ENTER(context, arena);
    const PolyBudget budget = poly_budget(arena, options);
    *result = polyhedron_publish(arena, operation(arena, &budget, first, second));
    return LEAVE();
}

ptol_status ptol_polyhedron_sum(ptol_context *context, const ptol_polyhedron *first,
                                const ptol_polyhedron *second, const ptol_polyhedron_options *options,
                                ptol_polyhedron **result)
{
    return combine(context, polyhedron_sum, first, second, options, result);
}

ptol_status ptol_polyhedron_intersect(ptol_context *context, const ptol_polyhedron *first,
                                      const ptol_polyhedron *second, const ptol_polyhedron_options *options,
                                      ptol_polyhedron **result)
{
    return combine(context, polyhedron_intersect, first, second, options, result);
}

ptol_status ptol_polyhedron_erode(ptol_context *context, const ptol_polyhedron *first,
                                  const ptol_polyhedron *second, const ptol_polyhedron_options *options,
                                  ptol_polyhedron **result)
{
    return combine(context, polyhedron_erode, first, second, options, result);
}

ptol_status ptol_polyhedron_project(ptol_context *context, const ptol_polyhedron *polyhedron,
                                    const size_t *axes, size_t count, const ptol_polyhedron_options *options,
                                    ptol_polyhedron **result)
{
    ENTER(context, arena);
    const PolyBudget budget = poly_budget(arena, options);
    *result = polyhedron_publish(arena, polyhedron_project(arena, &budget, polyhedron, axes, count));
    return LEAVE();
}

ptol_status ptol_polyhedron_move(ptol_context *context, const ptol_polyhedron *polyhedron,
                                 const double offset[3], ptol_polyhedron **result)
{
    ENTER(context, arena);
    check_range(arena, "the offset", offset, 3);
    *result = polyhedron_publish(arena, polyhedron_move(arena, polyhedron, offset));
    return LEAVE();
}

ptol_status ptol_polyhedron_volume(ptol_context *context, const ptol_polyhedron *polyhedron,
                                   const ptol_polyhedron_options *options, double *volume)
{
    ENTER(context, arena);
    const PolyBudget budget = poly_budget(arena, options);
    *volume = polyhedron_volume(arena, &budget, polyhedron);
    return LEAVE();
}

static ptol_polyhedron_answer *publish_answer(Arena *arena, ptol_polyhedron_answer answer)
{
    Arena *own = arena_new(arena);
    ptol_polyhedron_answer *copy = NEW_HANDLE(own, ptol_polyhedron_answer);
    *copy = answer;
    const double **const vectors[] = {&copy->point, &copy->other_point, &copy->direction};
    for (size_t i = 0; i < COUNT(vectors); i++) {
        *vectors[i] = *vectors[i] != NULL ? COPY(own, double, *vectors[i], answer.dimension) : NULL;
    }
    handle_release(copy);
    return copy;
}

ptol_status ptol_polyhedron_support(ptol_context *context, const ptol_polyhedron *polyhedron,
                                    const double *direction, size_t count, ptol_polyhedron_answer **answer)
{
    ENTER(context, arena);
    check_vector(arena, "the direction", direction, count, polyhedron);
    *answer = publish_answer(arena, polyhedron_support(arena, polyhedron, direction));
    return LEAVE();
}

ptol_status ptol_polyhedron_contains(ptol_context *context, const ptol_polyhedron *outer,
                                     const ptol_polyhedron *inner, const ptol_polyhedron_options *options,
                                     ptol_polyhedron_answer **answer)
{
    ENTER(context, arena);
    const PolyBudget budget = poly_budget(arena, options);
    *answer = publish_answer(arena, polyhedron_contains(arena, &budget, outer, inner));
    return LEAVE();
}

ptol_status ptol_polyhedron_distance(ptol_context *context, const ptol_polyhedron *first,
                                     const ptol_polyhedron *second, const double *weights, size_t count,
                                     const ptol_polyhedron_options *options, ptol_polyhedron_answer **answer)
{
    ENTER(context, arena);
    const PolyBudget budget = poly_budget(arena, options);
    if (weights != NULL) {
        check_vector(arena, "the weights", weights, count, first);
        for (size_t j = 0; j < count; j++) {
            if (weights[j] <= 0) {
                fail(arena, PTOL_BAD_INPUT, "weight %zu is %g; it must be positive", j + 1, weights[j]);
            }
        }
    }
    *answer = publish_answer(arena, polyhedron_distance(arena, &budget, first, second, weights));
    return LEAVE();
}

void ptol_polyhedron_answer_free(ptol_polyhedron_answer *answer)
{
    handle_free(answer);
}
