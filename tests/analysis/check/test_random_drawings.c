/* Holds `check` to a second reading of random drawings. DRAWINGS=N goes on to the Nth, from
 * FIRST_DRAWING if that is set. DRAWING=K shows and tries only the Kth. CALLOUTS and CALLOUT do the same for
 * the drawings of callouts, and FITS and FIT for those of fits. */
#include <stdio.h>
#include <stdlib.h>

#include "analysis/check/check.h"
#include "support/drawings/callouts.h"
#include "support/drawings/climb.h"
#include "support/drawings/drawing.h"
#include "support/drawings/fits.h"
#include "support/models.h"

/* The first recipes are chosen for their new pairs. */
enum { QUICK_DRAWINGS = 132, CHOSEN_RECIPES = 200 };

/* A difference counts above this share of a range, or of the unit of the zones. */
static const double THRESHOLD = 0.01;
/* In units: how far the second order may take a witness out of a zone, and enough for any gauge whose size
 * the inspection does not know. */
static const double EXCESS = 0.03, WIDENING = 500;

typedef enum { REFUSED, NOT_CONFORMING, NOT_REACHED, BEYOND_BOUND, FAULT_COUNT } Fault;

static const char *const FAULTS[] = {"refused", "witness does not conform",
                                     "witness does not reach its value", "conforming parts beyond the bound"};

typedef struct {
    size_t drawing;
    size_t bounds, witnesses, on_wider_gauges, parts, approached;
    size_t faults[FAULT_COUNT];
    int starts;     /* of each search */
    double seconds; /* for each check of a long run; else zero */
    bool verbose;
} Tally;

typedef struct {
    Arena *arena;
    const Inspector *inspector;
    const Freedoms *freedoms;
    uint64_t seed;
    Tally *tally;
    bool overstated; /* a stop may stand off further than its witness does */
} Trial;

static void record(Tally *tally, Fault fault, const char *detail)
{
    tally->faults[fault]++;
    printf("drawing %zu: %s: %s\n", tally->drawing, FAULTS[fault], detail);
}

static void show_parts(const Trial *trial, const ActualParts *parts)
{
    for (size_t i = 0; i < parts->mechanism->features.count && trial->tally->verbose; i++) {
        const ActualFeature *feature = &parts->features[i];
        const Vector at = feature->drawn->at;
        const Vector shift = vector_scale(1 / DRAWING_UNIT, vector_from(at, actual_point(feature, at)));
        const Vector turn = vector_scale(1 / DRAWING_UNIT, pose_rotation(&feature->pose));
        printf("  %-16s shift %7.3f %7.3f %7.3f  turn %8.4f %8.4f %8.4f  size %7.3f\n", feature->drawn->name,
               shift.x, shift.y, shift.z, turn.x, turn.y, turn.z,
               (feature->size - feature->drawn->size.nominal) / DRAWING_UNIT);
    }
}

static void try_witness(const Trial *trial, const char *name, const Quantity *quantity,
                        const ptol_extreme *extreme, double threshold)
{
    Arena *arena = trial->arena;
    const Mechanism *mechanism = trial->inspector->mechanism;
    const ActualParts witness = measured_parts(arena, mechanism, extreme->parts);
    Finding finding = inspect(arena, trial->inspector, &witness, 0);
    if (finding.excess > EXCESS * DRAWING_UNIT) {
        finding = inspect(arena, trial->inspector, &witness, WIDENING * DRAWING_UNIT);
        trial->tally->on_wider_gauges += finding.excess <= EXCESS * DRAWING_UNIT;
    }
    trial->tally->witnesses++;
    if (finding.excess > EXCESS * DRAWING_UNIT) {
        record(trial->tally, NOT_CONFORMING,
               text_format(arena, "%s, %s of %s by %.3f units", name, finding.control->key,
                           mechanism->features.items[finding.control->features.first].callout,
                           finding.excess / DRAWING_UNIT));
        show_parts(trial, &witness);
    }
    /* The replay takes the parts through their steps. The search has all joints act at once, which is one way
     * for the steps to leave them. */
    const ExactValue reached = mechanism->steps.count > 0 ? (ExactValue){EXACT_FOUND, extreme->exact}
                                                          : quantity_of(arena, quantity, &witness);
    const double beyond = (double)quantity->seek * (reached.value - extreme->value);
    if (!((trial->overstated ? beyond : fabs(beyond)) <= threshold)) {
        record(trial->tally, NOT_REACHED,
               text_format(arena, "%s, %.4f units for %.4f, status %d", name, reached.value / DRAWING_UNIT,
                           extreme->value / DRAWING_UNIT, (int)reached.status));
        show_parts(trial, &witness);
    }
}

static void try_extreme(const Trial *trial, const char *name, const Quantity *quantity,
                        const ptol_extreme *extreme, double threshold)
{
    if (extreme->parts != NULL) {
        try_witness(trial, name, quantity, extreme, threshold);
    }
    if (isinf(extreme->bound)) {
        return;
    }
    Dice dice = {trial->seed + (uint64_t)quantity->seek};
    /* A bound of NaN says that no parts assemble, so any value is beyond it. */
    const Summit summit = climb(trial->arena, trial->freedoms, quantity, trial->tally->starts, &dice);
    const double beyond = (double)quantity->seek * (summit.value - extreme->bound);
    trial->tally->bounds++;
    trial->tally->parts += summit.tried;
    trial->tally->approached += beyond >= -threshold;
    if (!isnan(summit.value) && !(beyond <= threshold)) {
        record(trial->tally, BEYOND_BOUND,
               text_format(trial->arena, "%s, %.4f units for %.4f", name, summit.value / DRAWING_UNIT,
                           extreme->bound / DRAWING_UNIT));
        show_parts(trial, &summit.parts);
    }
}

static bool has_note(const ptol_summary *summary, const char *words)
{
    bool found = false;
    for (size_t i = 0; i < summary->note_count; i++) {
        found = found || strstr(summary->notes[i], words) != NULL;
    }
    return found;
}

static void try_result(Arena *arena, const Mechanism *mechanism, const ptol_check_result *result,
                       const Dice *dice, Tally *tally)
{
    const Inspector *inspector = inspector_new(arena, mechanism, DRAWING_UNIT);
    const Trial trial = {arena,       inspector, freedoms_new(arena, inspector),
                         dice->state, tally,     has_note(result->summary, "can overstate")};
    const Linkage *linkage = linkage_new(arena, mechanism);
    /* A press fit always assembles, and `check` gives one that may be loose a clearance of zero. */
    if (mechanism->joints.count > 0 && mechanism->joints.items[0].contact != CONTACT_PRESS) {
        try_extreme(&trial, "clearance", &(Quantity){linkage, NULL, SEEK_MIN}, result->assembly,
                    2 * THRESHOLD * DRAWING_UNIT);
    }
    for (size_t i = 0; i < result->requirement_count; i++) {
        const Requirement *requirement = &mechanism->requirements.items[i];
        const ptol_requirement_check *check = result->requirements[i];
        const double unit =
            DRAWING_UNIT /
            (requirement->type == REQUIREMENT_ROTATION || requirement->turns ? mechanism->size : 1);
        const double range = check->max->value - check->min->value;
        const double threshold = THRESHOLD * fmax(isfinite(range) ? range / 2 : 0, 2 * unit);
        try_extreme(&trial, text_format(arena, "min of %s", check->name),
                    &(Quantity){linkage, requirement, SEEK_MIN}, check->min, threshold);
        try_extreme(&trial, text_format(arena, "max of %s", check->name),
                    &(Quantity){linkage, requirement, SEEK_MAX}, check->max, threshold);
    }
}

static void try_drawing(Arena *arena, const Recipe *recipe, Tally *tally)
{
    Dice dice = {0x9E3779B97F4A7C15U * tally->drawing};
    const char *text = random_drawing(arena, recipe, &dice);
    if (tally->verbose) {
        printf("%s", text);
    }
    const ptol_model *model = model_of(arena, "%s", text);
    ptol_check_result *result = NULL;
    ptol_check_options options = ptol_check_defaults();
    options.seconds = tally->seconds;
    const ptol_status status = ptol_check(arena->context, model, &options, &result);
    if (status == PTOL_OK && result->interrupted) {
        printf("drawing %zu: left out, since its check is too slow\n", tally->drawing);
    } else if (status == PTOL_OK) {
        /* The inspection's surfaces are ideal. test_random_shapes.c is the second reading of form. */
        const System *system = system_compile(arena, model, AS_DRAWN);
        try_result(arena, model->mechanism,
                   system->has_form ? check_system(arena_new(arena), system_with_ideal_shapes(arena, system))
                                    : result,
                   &dice, tally);
    } else {
        record(tally, REFUSED, ptol_context_error(arena->context));
    }
    ptol_check_free(result);
}

static size_t number_from(const char *variable, size_t otherwise)
{
    const char *text = getenv(variable);
    return text != NULL ? strtoul(text, NULL, 10) : otherwise;
}

TEST(proven_bounds_and_witnesses_hold_in_exact_geometry)
{
    const size_t only = number_from("DRAWING", 0);
    const size_t first = number_from("FIRST_DRAWING", only);
    const size_t count = only > 0 ? only : number_from("DRAWINGS", QUICK_DRAWINGS);
    assert_true(first <= count);
    Coverage *coverage = NEW(arena, Coverage, 1);
    setlinebuf(stdout);
    Dice dice = {13};
    Tally tally = {.starts = count == QUICK_DRAWINGS ? 1 : 2,
                   .seconds = count > QUICK_DRAWINGS ? 20 : 0,
                   .verbose = only > 0};
    Arena *scratch = arena_new(arena);
    for (tally.drawing = 1; tally.drawing <= count; tally.drawing++) {
        const Recipe recipe = next_recipe(coverage, tally.drawing <= CHOSEN_RECIPES ? 200 : 0, &dice);
        if (tally.drawing >= first) {
            try_drawing(scratch, &recipe, &tally);
            arena_clear(scratch);
        }
    }
    printf(
        "%zu drawings with %zu pairs of choices, %zu witnesses, %zu conforming parts assembled; the search "
        "came to %zu of %zu bounds\n",
        count + 1 - (first > 0 ? first : 1), coverage->count, tally.witnesses, tally.parts, tally.approached,
        tally.bounds);
    printf("witnesses that need a gauge of unknown size: %zu\n", tally.on_wider_gauges);
    size_t faults = 0;
    for (size_t i = 0; i < FAULT_COUNT; i++) {
        printf("%s: %zu\n", FAULTS[i], tally.faults[i]);
        faults += tally.faults[i];
    }
    assert_int_equal(faults, 0);
    if (only == 0) {
        assert_int_equal(coverage->count, possible_pairs(arena));
        /* A search that stays far inside the bounds could not pass them either. It uses no wider gauge. */
        assert_true(tally.approached >= (tally.bounds - tally.on_wider_gauges) * 8 / 10);
    }
}

/* Drawings of several kinds, which take turns. */
typedef struct {
    const char *name, *one, *many; /* the last two are the variables that choose the drawings */
    size_t kinds, usual_count;
    const char *(*draw)(Arena *arena, size_t kind, Dice *dice);
} Family;

static void try_family(Arena *arena, Family family)
{
    const size_t only = number_from(family.one, 0);
    const size_t count = only > 0 ? only : number_from(family.many, family.usual_count);
    Tally tally = {.starts = 2, .verbose = only > 0};
    Arena *scratch = arena_new(arena);
    for (tally.drawing = only > 0 ? only : 1; tally.drawing <= count; tally.drawing++) {
        Dice dice = {0x9E3779B97F4A7C15U * tally.drawing};
        const char *text = family.draw(scratch, tally.drawing % family.kinds, &dice);
        printf("%s", tally.verbose ? text : "");
        const ptol_model *model = model_of(scratch, "%s", text);
        try_result(scratch, model->mechanism, checked(scratch, model), &dice, &tally);
        arena_clear(scratch);
    }
    printf("%zu drawings of %s, %zu witnesses; the search came to %zu of %zu bounds\n", count, family.name,
           tally.witnesses, tally.approached, tally.bounds);
    for (size_t i = 0; i < FAULT_COUNT; i++) {
        assert_int_equal(tally.faults[i], 0);
    }
    assert_true(only > 0 || tally.approached >= tally.bounds * 8 / 10);
}

TEST(and_on_those_of_the_long_run_that_once_showed_a_fault)
{
    static const size_t NUMBERS[] = {2369, 3764, 4283, 5534};
    Coverage *coverage = NEW(arena, Coverage, 1);
    Dice dice = {13};
    Tally tally = {.starts = 2};
    for (size_t next = 0; next < COUNT(NUMBERS);) {
        const Recipe recipe = next_recipe(coverage, ++tally.drawing <= CHOSEN_RECIPES ? 200 : 0, &dice);
        if (tally.drawing == NUMBERS[next]) {
            try_drawing(arena, &recipe, &tally);
            next++;
        }
    }
    for (size_t i = 0; i < FAULT_COUNT; i++) {
        assert_int_equal(tally.faults[i], 0);
    }
}

TEST(so_do_those_of_callouts_on_several_features)
{
    try_family(arena, (Family){"callouts", "CALLOUT", "CALLOUTS", callout_kind_count(),
                               5 * callout_kind_count(), random_callouts});
}

TEST(and_those_of_fits_loads_and_steps)
{
    try_family(arena, (Family){"fits", "FIT", "FITS", fit_kind_count(), fit_kind_count(), random_fits});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(proven_bounds_and_witnesses_hold_in_exact_geometry),
        cmocka_unit_test(and_on_those_of_the_long_run_that_once_showed_a_fault),
        cmocka_unit_test(so_do_those_of_callouts_on_several_features),
        cmocka_unit_test(and_those_of_fits_loads_and_steps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
