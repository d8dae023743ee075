/* Correlations by a Gaussian copula (Nataf): the normals behind the dimensions are correlated by just so much
 * that the dimensions themselves have the coefficient asked for. */
#include <string.h>

#include "model/limits.h"
#include "system/scatter/operands.h"
#include "system/scatter/scatter.h"

/* Of a pivot in the factoring, and of a coefficient at the end of its range. */
static const double CORRELATION_NOISE = 1e-9, RANGE_MARGIN = 1e-6;
enum { BISECTIONS = 50 };

typedef struct {
    Arena *arena;
    System *system;
    Indices members;
    Expansion *expansions;
    double (*normal)[MOST_CORRELATED]; /* the lower triangle; then its Cholesky factor */
    bool (*stated)[MOST_CORRELATED];
} Copula;

/* lower.pin.diameter names lower.pin[2].diameter too, and lower[1].pin[2].diameter. */
static bool is_named(const char *name, const char *wanted)
{
    while (*name != '\0') {
        if (*name == *wanted) {
            name++;
            wanted++;
        } else if (*name == '[' && strchr(name, ']') != NULL) {
            name = strchr(name, ']') + 1;
        } else {
            return false;
        }
    }
    return *wanted == '\0';
}

static size_t member_for(Copula *copula, Place place, size_t deviation)
{
    for (size_t i = 0; i < copula->members.count; i++) {
        if (copula->members.items[i] == deviation) {
            return i;
        }
    }
    if (copula->members.count == MOST_CORRELATED) {
        fail_at(copula->arena, place, "more than %d dimensions are correlated, the limit", MOST_CORRELATED);
    }
    const Distribution *distribution = copula->system->deviations.items[deviation].distribution;
    copula->expansions[copula->members.count] =
        distribution != NULL ? distribution_expansion(distribution) : (Expansion){{1}};
    PUSH(copula->arena, copula->members, deviation);
    return copula->members.count - 1;
}

static void find_members(Copula *copula, const Node *name, Indices *found)
{
    const System *system = copula->system;
    const size_t before = found->count;
    Names known = {0};
    for (size_t i = 0; i < system->deviations.count; i++) {
        const Deviation *deviation = &system->deviations.items[i];
        if (deviation->name == NULL) {
            continue;
        }
        PUSH(copula->arena, known, deviation->name);
        if (is_named(deviation->name, name->text)) {
            const size_t member = member_for(copula, name->place, i);
            PUSH(copula->arena, *found, member);
        }
    }
    if (found->count == before) {
        fail_at(copula->arena, name->place, "'%s' is not a dimension with a tolerance; %s", name->text,
                known.count > 0 ? text_suggest(copula->arena, name->text, known.items, known.count)
                                : "the model has none");
    }
}

/* The dimensions' correlation rises with that of their normals, so bisection inverts it. Its values at -1 and
 * 1 are the least and the most that any joint distribution of the two can have (Hoeffding and Frechet). */
static double normal_coefficient(const Copula *copula, const Correlation *correlation, size_t first,
                                 size_t second)
{
    const Expansion *a = &copula->expansions[first];
    const Expansion *b = &copula->expansions[second];
    const double wanted = correlation->coefficient;
    const double least = transformed_correlation(a, b, -1);
    const double most = transformed_correlation(a, b, 1);
    if (wanted < least - RANGE_MARGIN || wanted > most + RANGE_MARGIN) {
        fail_at(copula->arena, correlation->place,
                "with their distributions, these dimensions can be correlated only from %.4f to %.4f", least,
                most);
    }
    if (wanted == 0 || fabs(wanted) == 1) {
        return wanted;
    }
    double low = -1;
    double high = 1;
    for (int step = 0; step < BISECTIONS; step++) {
        const double middle = (low + high) / 2;
        *(transformed_correlation(a, b, middle) < wanted ? &low : &high) = middle;
    }
    return (low + high) / 2;
}

static void add_correlation(Copula *copula, const Correlation *correlation)
{
    Indices found = {0};
    for (size_t i = 0; i < correlation->names->items.count; i++) {
        find_members(copula, correlation->names->items.items[i], &found);
    }
    if (found.count < 2) {
        fail_at(copula->arena, correlation->place,
                "a correlation needs two dimensions or more; name another");
    }
    for (size_t i = 0; i < found.count; i++) {
        for (size_t k = 0; k < i; k++) {
            const size_t row = found.items[i] > found.items[k] ? found.items[i] : found.items[k];
            const size_t column = found.items[i] + found.items[k] - row;
            const size_t first = copula->members.items[column];
            const size_t second = copula->members.items[row];
            if (row == column || copula->stated[row][column]) {
                fail_at(copula->arena, correlation->place, "'%s' is correlated with '%s' twice; remove one",
                        copula->system->deviations.items[first].name,
                        copula->system->deviations.items[second].name);
            }
            copula->stated[row][column] = true;
            copula->normal[row][column] = normal_coefficient(copula, correlation, row, column);
            PUSH(copula->arena, copula->system->correlated,
                 (CorrelatedPair){first, second, correlation->coefficient});
        }
    }
}

/* One row of Cholesky's factor. Unlike GSL's, it takes a singular matrix, which a coefficient of 1 makes. */
static bool cholesky_row(const Copula *copula, size_t row)
{
    double(*factor)[MOST_CORRELATED] = copula->normal;
    double left = 1;
    for (size_t column = 0; column < row; column++) {
        double rest = factor[row][column];
        for (size_t k = 0; k < column; k++) {
            rest -= factor[row][k] * factor[column][k];
        }
        if (factor[column][column] == 0 && fabs(rest) > RANGE_MARGIN) {
            return false;
        }
        factor[row][column] = factor[column][column] > 0 ? rest / factor[column][column] : 0;
        left -= factor[row][column] * factor[row][column];
    }
    factor[row][row] = left > CORRELATION_NOISE ? sqrt(left) : 0;
    return left > -CORRELATION_NOISE;
}

static void refuse_reshaped(const Copula *copula, Place place, size_t deviation)
{
    const System *system = copula->system;
    for (size_t i = 0; i < system->radials.count; i++) {
        if (span_holds(system->radials.items[i].deviations, deviation)) {
            fail_at(copula->arena, place,
                    "'%s' is in a round zone that is not plainly normal, so it cannot be correlated; give "
                    "its element a 'torsor'",
                    system->deviations.items[deviation].name);
        }
    }
}

static void refuse_redrawn(const Copula *copula, Place place)
{
    const System *system = copula->system;
    const Indices redrawn = cones_variables(copula->arena, system->inspected.items, system->inspected.count,
                                            system_deviations(system));
    const Indices datums = deviations_behind(copula->arena, system, system->inspected);
    for (size_t i = 0; i < copula->members.count; i++) {
        refuse_reshaped(copula, place, copula->members.items[i]);
        if (indices_find(redrawn, copula->members.items[i]) < redrawn.count ||
            indices_find(datums, copula->members.items[i]) < datums.count) {
            fail_at(copula->arena, place,
                    "'%s' gives its bonus to a zone whose parts are scrapped, so it cannot also be "
                    "correlated; set 'scrap: false' on that zone",
                    system->deviations.items[copula->members.items[i]].name);
        }
    }
}

/* With the normals' correlations factored as L L', and z independent, each member takes its row of L z. */
void correlate(Arena *arena, System *system)
{
    const Correlations correlations = system->model->correlations;
    if (correlations.count == 0) {
        return;
    }
    Copula copula = {.arena = arena,
                     .system = system,
                     .expansions = NEW(arena, Expansion, MOST_CORRELATED),
                     .normal = arena_allocate(arena, MOST_CORRELATED, sizeof *copula.normal, NULL),
                     .stated = arena_allocate(arena, MOST_CORRELATED, sizeof *copula.stated, NULL)};
    for (size_t i = 0; i < correlations.count; i++) {
        add_correlation(&copula, &correlations.items[i]);
    }
    refuse_redrawn(&copula, correlations.items[0].place);
    for (size_t row = 0; row < copula.members.count; row++) {
        Deviation *deviation = &system->deviations.items[copula.members.items[row]];
        if (!cholesky_row(&copula, row)) {
            fail_at(arena, correlations.items[correlations.count - 1].place,
                    "the correlations of '%s' contradict one another; a pair that is not listed has none, so "
                    "list it or weaken the others",
                    deviation->name);
        }
        Sum sum = {.arena = arena};
        for (size_t column = 0; column <= row; column++) {
            sum_add_term(&sum, copula.normal[row][column], copula.members.items[column]);
        }
        deviation->normal = sum_finish(&sum);
    }
}
