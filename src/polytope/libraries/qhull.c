#include "polytope/libraries/qhull.h"

#include <libqhull_r/qhull_ra.h>

#include "base/parallel.h"
#include "base/text.h"

enum { FACETS_BETWEEN_CHECKS = 1000 };

typedef struct {
    qhT state;
    FILE *messages;
    const PolyBudget *budget;
    bool started;
} QhullRun;

static void release_run(void *memory)
{
    QhullRun *run = memory;
    if (run->started) {
        int blocks = 0;
        int bytes = 0;
        qh_freeqhull(&run->state, !qh_ALL);
        qh_memfreeshort(&run->state, &blocks, &bytes);
    }
    if (run->messages != NULL) {
        fclose(run->messages);
    }
}

/* Discards qhull's messages. Its reports of progress are the chance to tell it to add no further point. */
static ssize_t watch_messages(void *cookie, const char *text, size_t length)
{
    (void)text;
    QhullRun *run = cookie;
    const PolyBudget *budget = run->budget;
    if ((size_t)run->state.num_facets > budget->max_size || is_interrupted(budget->caller) ||
        clock_seconds() > budget->deadline) {
        run->state.STOPadd = 1;
    }
    return (ssize_t)length;
}

/* qhull leaves by `errexit` on an error, and would end the process if that were not set. */
static bool build_hull(QhullRun *run, const Rows *points, char *options)
{
    qhT *qh = &run->state;
    qh_init_A(qh, NULL, run->messages, run->messages, 0, NULL);
    run->started = true;
    if (setjmp(qh->errexit) != 0) {
        qh->NOerrexit = True;
        return false;
    }
    qh->NOerrexit = False;
    qh_initflags(qh, options);
    qh_init_B(qh, points->values, (int)points->count, (int)points->width, False);
    qh_qhull(qh);
    if (qh->STOPadd == 0) {
        qh_getarea(qh, qh->facet_list);
    }
    qh->NOerrexit = True;
    return qh->STOPadd == 0;
}

static void read_facets(qhT *qh, Sets *points_on_facet)
{
    for (const facetT *facet = qh->facet_list; facet->next != NULL; facet = facet->next) {
        for (const setelemT *member = facet->vertices->e; member->p != NULL; member++) {
            const vertexT *vertex = member->p;
            sets_add(points_on_facet, (size_t)qh_pointid(qh, vertex->point));
        }
        sets_close_sorting(points_on_facet);
    }
}

bool qhull_find(Arena *arena, const PolyBudget *budget, const Rows *points, double tolerance,
                PointsHull *hull)
{
    if (points->width < 2 || points->width > MOST_QHULL_DIMENSIONS || points->count <= points->width) {
        return false;
    }
    double largest = 0;
    for (size_t i = 0; i < points->count * points->width; i++) {
        largest = fmax(largest, fabs(points->values[i]));
    }
    Arena *scratch = arena_new(arena);
    QhullRun *run = NEW_RESOURCE(scratch, QhullRun, release_run);
    run->budget = budget;
    run->messages = fopencookie(run, "w", (cookie_io_functions_t){.write = watch_messages});
    if (run->messages == NULL) {
        fail_without_memory(arena);
    }
    setvbuf(run->messages, NULL, _IONBF, 0);
    /* Q5 skips a pass over all points and facets, which cannot be stopped. */
    char options[2 * DECIMAL_SIZE];
    snprintf(options, sizeof options, "qhull Q5 TF%d C-%.3g", FACETS_BETWEEN_CHECKS, tolerance * largest);
    const bool built = build_hull(run, points, options);
    qhT *qh = &run->state;
    poly_budget_check(arena, budget, 0);
    if (built) {
        *hull =
            (PointsHull){.points_on_facet.arena = arena,
                         .vertices = (size_t)qh->num_vertices,
                         .volume = qh->totvol,
                         .volume_error = (qh->max_outside - qh->min_vertex + qh->DISTround) * qh->totarea};
        read_facets(qh, &hull->points_on_facet);
    }
    arena_free(scratch);
    return built;
}
