#include "analysis/sampling/runs/bracket.h"

#include <string.h>

#include "analysis/sampling/runs/series.h"
#include "solve/lp/interrupt.h"

enum { FIRST_FACETS = 8, MOST_RUNGS = 9, INNER = 0, OUTER = 1 };
/* A record has these for each rung: two counts, and then two for each event. */
enum { EXAMINED, DOUBTFUL, BY_EVENT };

typedef struct {
    float *normals;
    Mask *found[2], *sure, *possible; /* for each event */
} Worker;

typedef struct {
    Series series;
    Run runs[MOST_RUNGS][2];
    size_t rungs, events;
    Worker *workers;
} Brackets;

Polygon polygon_of(size_t facets, ptol_polygon kind)
{
    if (facets == 0) {
        return TRUE_CIRCLES;
    }
    const double inner = cos(M_PI / (double)facets);
    return (Polygon){facets, kind == PTOL_POLYGON_OUTER   ? 1
                             : kind == PTOL_POLYGON_INNER ? inner
                                                          : (1 + inner) / 2};
}

static void judge_with(Batch *batch, const float *normals, Mask asked, Mask *events)
{
    const Plan *plan = batch->judge->plan;
    memcpy(batch->inputs, normals, plan->normal_count * BATCH * sizeof(float));
    batch_assemble(batch, asked, 0);
    batch_find_events(batch, asked, events);
    /* Polygons bound none of these from one side. */
    events[EVENT_EITHER] = events[EVENT_FORCED] = events[EVENT_INTERFERING] = 0;
}

/* Returns the samples that are still in doubt. */
static Mask narrow_down(const Brackets *brackets, size_t index, size_t rung, Mask asked)
{
    Worker *worker = &brackets->workers[index];
    for (size_t side = INNER; side <= OUTER; side++) {
        judge_with(brackets->runs[rung][side].batches[index], worker->normals, asked, worker->found[side]);
    }
    Mask doubtful = 0;
    for (size_t event = 0; event < brackets->events; event++) {
        const size_t failing_less = event == EVENT_JAMMED ? OUTER : INNER;
        worker->sure[event] |= worker->found[failing_less][event];
        worker->possible[event] &= worker->found[1 - failing_less][event] | worker->sure[event] | ~asked;
        doubtful |= worker->possible[event] & ~worker->sure[event];
    }
    return doubtful;
}

static size_t rung_size(const Brackets *brackets)
{
    return BY_EVENT + 2 * brackets->events;
}

static void bracket_batch(const Brackets *brackets, size_t index, uint64_t number, double *record)
{
    Worker *worker = &brackets->workers[index];
    Mask open = lanes_present(number, brackets->runs[0]->sampling.samples);
    run_draw(brackets->runs[0], number, worker->normals);
    for (size_t event = 0; event < brackets->events; event++) {
        worker->sure[event] = 0;
        worker->possible[event] = event == EVENT_EITHER ? 0 : open;
    }
    for (size_t level = 0; level < brackets->rungs; level++) {
        double *counts = record + level * rung_size(brackets);
        double *sure = counts + BY_EVENT;
        double *possible = sure + brackets->events;
        counts[EXAMINED] += (double)count_lanes(open);
        open = open != 0 ? narrow_down(brackets, index, level, open) : 0;
        counts[DOUBTFUL] += (double)count_lanes(open);
        const Mask any = worker->possible[EVENT_JAMMED] | worker->possible[EVENT_BROKEN];
        if (any == 0 && open == 0) {
            return;
        }
        for (size_t event = 0; event < brackets->events; event++) {
            sure[event] += (double)count_lanes(worker->sure[event]);
            possible[event] += (double)count_lanes(worker->possible[event]);
        }
        sure[EVENT_EITHER] += (double)count_lanes(worker->sure[EVENT_JAMMED] | worker->sure[EVENT_BROKEN]);
        possible[EVENT_EITHER] += (double)count_lanes(any);
    }
}

static bool bracket_chunk(Series *series, size_t index, uint64_t chunk, double *record)
{
    const Brackets *brackets = (const Brackets *)series;
    const uint64_t end = chunk_end(brackets->runs[0], chunk);
    uint64_t number = chunk * CHUNK_BATCHES;
    for (size_t i = 0; i < 2 * brackets->rungs; i++) {
        judge_restart(brackets->runs[i / 2][i % 2].batches[index]->judge);
    }
    do {
        bracket_batch(brackets, index, number++, record);
    } while (number < end && !series_is_cut(series));
    return number == end;
}

static Rung rung_of(Arena *arena, const Brackets *brackets, size_t level)
{
    const size_t events = brackets->events;
    const double *sums = brackets->series.standing.sums + level * rung_size(brackets);
    uint64_t *counts = NEW(arena, uint64_t, 2 * events);
    for (size_t i = 0; i < 2 * events; i++) {
        counts[i] = (uint64_t)sums[BY_EVENT + i];
    }
    return (Rung){brackets->runs[level]->plan->polygon.facets, (uint64_t)sums[EXAMINED],
                  (uint64_t)sums[DOUBTFUL], counts, counts + events};
}

static bool is_narrow(const Rung *rung, size_t events, double narrow)
{
    size_t event = 0;
    while (event < events &&
           (double)(rung->possible[event] - rung->sure[event]) <= narrow * (double)rung->possible[event]) {
        event++;
    }
    return event == events;
}

/* More play must never make a requirement fail less. */
static void refuse_travels(const Arena *arena, const System *system)
{
    for (const Output *output = system->outputs.items; output < system->outputs.items + system->outputs.count;
         output++) {
        bool travels = output->kind == OUTPUT_TRAVEL && isfinite(output->min);
        for (size_t k = 0; output->kind == OUTPUT_FORMULA && k < output->compound->terms.count; k++) {
            travels = travels || output_term(output, k).kind == OUTPUT_TRAVEL;
        }
        if (travels) {
            fail(arena, PTOL_BAD_INPUT,
                 "polygons do not bracket '%s', since more play can mend a travel that is too short; leave "
                 "out --polygon",
                 output->name);
        }
    }
}

Ladder count_brackets(Arena *arena, const Plan *plan, Sampling sampling, size_t facets, double narrow)
{
    refuse_travels(arena, plan->system);
    Arena *scratch = arena_new(arena);
    const size_t events = event_count(plan->system);
    Brackets brackets = {.rungs = facets > 0 ? 1 : MOST_RUNGS,
                         .events = events,
                         .workers = NEW(scratch, Worker, sampling.threads)};
    for (size_t i = 0; i < 2 * brackets.rungs; i++) {
        heed_when_long(arena, plan->point_size);
        Plan *own = COPY(scratch, Plan, plan, 1);
        own->polygon = polygon_of(facets > 0 ? facets : (size_t)FIRST_FACETS << i / 2,
                                  i % 2 == INNER ? PTOL_POLYGON_INNER : PTOL_POLYGON_OUTER);
        const Screens *screens =
            screens_new(scratch, judge_new(scratch, own), i < 2 ? pilot_samples(sampling.samples) : 0);
        brackets.runs[i / 2][i % 2] = run_new(scratch, own, screens, sampling, NULL);
    }
    for (size_t i = 0; i < sampling.threads; i++) {
        Mask *masks = NEW(scratch, Mask, 4 * events + CACHE_LINE);
        brackets.workers[i] = (Worker){.normals = NEW(scratch, float, floats_drawn(plan->normal_count)),
                                       .found = {masks, masks + events},
                                       .sure = masks + 2 * events,
                                       .possible = masks + 3 * events};
    }
    const size_t size = brackets.rungs * rung_size(&brackets);
    brackets.series =
        (Series){.run_piece = bracket_chunk,
                 .add = series_add_each,
                 .counts_only = true,
                 .samples_each = CHUNK,
                 .standing = {.name = "bracket", .size = size, .sums = NEW(scratch, double, size)}};
    series_open(scratch, &brackets.series, &sampling);
    series_advance(&brackets.series, chunks_for(sampling.samples), sampling.deadline);
    for (size_t i = 0; i < 2 * brackets.rungs; i++) {
        run_require_sound(arena, &brackets.runs[i / 2][i % 2]);
    }
    Ladder ladder = {.rungs = NEW(arena, Rung, brackets.rungs)};
    for (; ladder.count < brackets.rungs && !ladder.narrow; ladder.count++) {
        ladder.rungs[ladder.count] = rung_of(arena, &brackets, ladder.count);
        ladder.narrow = narrow == 0 || is_narrow(&ladder.rungs[ladder.count], events, narrow);
    }
    arena_free(scratch);
    return ladder;
}

ptol_rate bracket_rate(const Rung *rung, size_t event, uint64_t samples)
{
    const double sure = (double)rung->sure[event] / (double)samples;
    const double possible = (double)rung->possible[event] / (double)samples;
    return (ptol_rate){.count = rung->sure[event],
                       .failure = (sure + possible) / 2,
                       .low = binomial_interval(rung->sure[event], samples).low,
                       .high = binomial_interval(rung->possible[event], samples).high,
                       .samples = samples,
                       .estimator = PTOL_ESTIMATOR_BRACKET,
                       .error = sqrt((1 - possible) / (double)rung->possible[event]),
                       .inner = event == EVENT_JAMMED ? possible : sure,
                       .outer = event == EVENT_JAMMED ? sure : possible};
}
