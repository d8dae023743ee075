/* Minkowski sums beside qhull, cddlib and Normaliz, which get the hull of all sums of the operands' vertices.
 * Times are CPU seconds on one thread. Ours include converting the operands; theirs do not. */
#include <signal.h>
#include <sys/resource.h>

#include "base/file.h"
#include "base/parallel.h"
#include "support/polyhedra.h"
#include "support/program.h"
#include "support/timing.h"

enum { TORSOR = 6, MOST_SUMS = 5, OUT_OF_TIME = 128 + SIGXCPU };

typedef struct {
    const char *name, *command;
    int patience; /* CPU seconds for one hull */
    bool exact;
} Baseline;

static const Baseline QHULL = {"qhull", "qconvex s <points.in", 20, false};
static const Baseline CDDLIB = {"cddlib", "scdd_gmp points.in", 5, true};
static const Baseline NORMALIZ = {"Normaliz", "normaliz -x=1 -s points.in", 20, true};

typedef enum { UPRIGHT, LEANING } Stance;

typedef struct {
    const Polyhedron *first, *second, *result;
} Sum;

typedef struct {
    Arena *arena;
    PolyBudget budget;
    Sum sums[MOST_SUMS];
    size_t count;
    double seconds;
} Task;

static double children_seconds(void)
{
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    return (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
           1e-6 * (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
}

static Task start_task(Arena *arena, size_t threads)
{
    ptol_polyhedron_options options = ptol_polyhedron_defaults();
    options.threads = threads;
    return (Task){.arena = arena, .budget = poly_budget(arena, &options), .seconds = -processor_seconds()};
}

static const Polyhedron *add(Task *task, const Polyhedron *first, const Polyhedron *second)
{
    task->sums[task->count] = (Sum){first, second, polyhedron_sum(task->arena, &task->budget, first, second)};
    return task->sums[task->count++].result;
}

/* ((axis + axis + axis) & (face + face)) + axis + axis, all about z. */
static Task rotor(Arena *arena, size_t sides, int digits)
{
    Task task = start_task(arena, 1);
    const Polyhedron *axes[5];
    for (size_t k = 0; k < COUNT(axes); k++) {
        const double step = (double)k;
        const AxisZone shape = {{0, 0, 12 * step}, {0, 0, 1}, 60 - 12 * step, 0.02, sides};
        axes[k] = built_from_digits(arena, axis_zone(arena, shape), digits);
    }
    const Polyhedron *face =
        built_from_digits(arena, disc_zone(arena, (AxisZone){{0, 0, 0}, {0, 0, 1}, 40, 0.02, sides}), digits);
    const Polyhedron *seat =
        built_from_digits(arena, disc_zone(arena, (AxisZone){{0, 0, 0}, {0, 0, 1}, 46, 0.05, sides}), digits);
    const Polyhedron *radial = add(&task, add(&task, axes[0], axes[1]), axes[2]);
    const Polyhedron *loop = polyhedron_intersect(arena, &task.budget, radial, add(&task, face, seat));
    add(&task, add(&task, loop, axes[3]), axes[4]);
    task.seconds += processor_seconds();
    return task;
}

/* A contact of a joint that leans about x by the angle whose cosine is 1 or 4/5. The point and the normal
 * have four decimals, and the row is scaled to whole numbers, so that both arithmetics get the same data. */
static void add_contact(PolyListing *listing, Stance stance, const double point[3], const double normal[3],
                        double play)
{
    const double c = stance == LEANING ? 4 : 5;
    const double s = stance == LEANING ? 3 : 0;
    double p[3];
    double n[3];
    for (size_t j = 0; j < 3; j++) {
        p[j] = round(1e4 * point[j]);
        n[j] = round(1e4 * normal[j]);
    }
    const double at[3] = {5 * p[0] + 5e5 * s / 3, c * p[1] + s * p[2] + 1e6 * s / 3,
                          c * p[2] - s * p[1] + 2e6 * s / 3};
    const double way[3] = {5 * n[0], c * n[1] + s * n[2], c * n[2] - s * n[1]};
    double row[TORSOR + 1] = {round(play * 25e8)};
    for (size_t j = 0; j < 3; j++) {
        row[1 + j] = at[(j + 1) % 3] * way[(j + 2) % 3] - at[(j + 2) % 3] * way[(j + 1) % 3];
        row[4 + j] = 5e4 * way[j];
    }
    poly_listing_add(listing, row, NULL);
}

/* Two pins and a face, which leave no motion free. */
static const Polyhedron *joint(Arena *arena, Stance stance, size_t sides, bool exact)
{
    PolyListing listing = poly_listing(arena, PTOL_HALF_SPACES, TORSOR, exact);
    for (size_t k = 0; k < sides; k++) {
        const double c = round(1e4 * cos(2 * M_PI * (double)k / (double)sides)) / 1e4;
        const double s = round(1e4 * sin(2 * M_PI * (double)k / (double)sides)) / 1e4;
        for (size_t end = 0; end < 4; end++) {
            const double point[3] = {end % 2 == 0 ? 30 : -30, 0, end < 2 ? 0 : stance == LEANING ? 15 : 20};
            add_contact(&listing, stance, point, (double[]){c, s, 0}, stance == LEANING ? 0.03 : 0.05);
        }
        add_contact(&listing, stance, (double[]){50 * c, 50 * s, 0}, (double[]){0, 0, 1}, 0.025);
        add_contact(&listing, stance, (double[]){50 * c, 50 * s, 0}, (double[]){0, 0, -1}, 0.025);
    }
    return built(arena, &listing);
}

static Task joints(Arena *arena, size_t sides, bool exact, size_t threads)
{
    Task task = start_task(arena, threads);
    add(&task, joint(arena, UPRIGHT, sides, exact), joint(arena, LEANING, sides, exact));
    task.seconds += processor_seconds();
    return task;
}

/* The baselines are spared the free motions, which here are coordinate axes. */
static bool is_free(const Polyhedron *polyhedron, size_t column)
{
    bool free = false;
    for (size_t i = 0; i < polyhedron->lines->count; i++) {
        free |= rows_at(polyhedron->lines, i).values[column] != 0;
    }
    return free;
}

static void write_point(Text *text, const Baseline *baseline, const Polyhedron *sum, Row point, mpq_ptr value)
{
    text_add(text, "%s", baseline == &CDDLIB ? "1" : "");
    for (size_t j = 1; j <= TORSOR; j++) {
        if (is_free(sum, j)) {
            continue;
        }
        if (point.integers != NULL) {
            mpq_set_num(value, point.integers + j);
            mpq_set_den(value, point.integers);
            mpq_canonicalize(value);
        } else {
            big_rational_from_double(value, point.values[j]);
        }
        char number[1024];
        gmp_snprintf(number, sizeof number, "%Qd", value);
        text_add(text, " %s", baseline->exact ? number : text_format(text->arena, "%.17g", point.values[j]));
    }
    text_add(text, "\n");
}

static const char *pairwise_sums(Arena *arena, const Baseline *baseline, Sum sum)
{
    const size_t count = sum.first->info.vertices * sum.second->info.vertices;
    const size_t dimension = TORSOR - sum.result->info.lines;
    Text text = {.arena = arena};
    if (baseline == &QHULL) {
        text_add(&text, "%zu\n%zu\n", dimension, count);
    } else if (baseline == &CDDLIB) {
        text_add(&text, "V-representation\nbegin\n%zu %zu rational\n", count, dimension + 1);
    } else {
        text_add(&text, "amb_space %zu\npolytope %zu\n", dimension + 1, count);
    }
    Rows *points = rows_new(arena, TORSOR + 1, sum.result->info.exact);
    mpq_ptr value = big_rationals_new(arena, 1);
    for (size_t i = 0; i < count; i++) {
        const Row a = rows_at(sum.first->generators, i / sum.second->info.vertices);
        const Row b = rows_at(sum.second->generators, i % sum.second->info.vertices);
        write_point(&text, baseline, sum.result, rows_add_point_sum(points, a, 1, b), value);
    }
    text_add(&text, "%s", baseline == &CDDLIB ? "end\n" : "");
    return text_string(&text);
}

/* Prints the baseline's time and returns its ratio to ours: a lower bound if it ran out of patience, and NAN
 * if it failed. */
static double compare(const Task *task, const Baseline *baseline)
{
    Arena *arena = arena_new(task->arena);
    const char *folder = scratch_folder(arena);
    double seconds = 0;
    int status = 0;
    for (size_t i = 0; i < task->count && status == 0; i++) {
        file_write_text(arena, text_format(arena, "%s/points.in", folder),
                        pairwise_sums(arena, baseline, task->sums[i]));
        seconds -= children_seconds();
        status = run_shell(arena, "cd %s; ulimit -c 0; ulimit -S -t %d; %s; exit $?", folder,
                           baseline->patience, baseline->command)
                     .status;
        seconds += children_seconds();
    }
    arena_free(arena);
    const char *over = status == OUT_OF_TIME ? "over " : "";
    if (status != 0 && status != OUT_OF_TIME) {
        printf("  %s fails with status %d after %.2f s\n", baseline->name, status, seconds);
        return NAN;
    }
    printf("  %s %s%.2f s, %s%.0f times ours\n", baseline->name, over, seconds, over,
           seconds / task->seconds);
    return seconds / task->seconds;
}

static void announce(const char *title, const Task *task)
{
    const ptol_polyhedron_info *info = &task->sums[task->count - 1].result->info;
    printf("%s: %zu vertices, %zu facets, %.3f s\n", title, info->vertices, info->facets, task->seconds);
}

/* The best of three, since it is short beside a busy machine's noise. */
static Task quickest_rotor(Arena *arena, size_t sides, int digits)
{
    Task best = rotor(arena, sides, digits);
    for (int run = 1; run < 3; run++) {
        best.seconds = fmin(best.seconds, rotor(arena, sides, digits).seconds);
    }
    return best;
}

static void time_sums(Arena *arena)
{
    const Task octagons = quickest_rotor(arena, 8, 8);
    announce("Rotor chain, 8 facets a circle, 8 digits", &octagons);
    expect_at_most("time", octagons.seconds, 0.1, "s");
    const Task precise = quickest_rotor(arena, 8, DBL_DECIMAL_DIG);
    announce("The same, 17 digits", &precise);
    compare(&precise, &QHULL);
    compare(&precise, &CDDLIB);
    const Task finer = rotor(arena, 16, DBL_DECIMAL_DIG);
    announce("Rotor chain, 16 facets a circle, 17 digits", &finer);

    const Task six = joints(arena, 6, ROUNDED_ROWS, 1);
    announce("Two bounded joints, 6 facets a circle", &six);
    expect_at_least("speed beside qhull", compare(&six, &QHULL), 10, "times");
    const Task four = joints(arena, 4, EXACT_ROWS, 1);
    announce("The same, 4 facets, exactly", &four);
    expect_at_least("speed beside Normaliz", compare(&four, &NORMALIZ), 3, "times");

    const Task eight = joints(arena, 8, ROUNDED_ROWS, 1);
    announce("The same, 8 facets", &eight);
    expect_at_most("time", eight.seconds, 20, "s");
    const double start = clock_seconds();
    joints(arena, 8, ROUNDED_ROWS, 0);
    show_figure(text_format(arena, "on %zu threads, by the clock", available_cores()),
                clock_seconds() - start, "s");
}

int main(void)
{
    run_guarded(time_sums);
    return targets_missed();
}
