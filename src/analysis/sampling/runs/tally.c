#include "analysis/sampling/runs/tally.h"

#include <string.h>

#include "analysis/sampling/runs/batch.h"

Tally *tally_new(Arena *arena, const System *system, const Design *design, size_t failures_kept)
{
    const size_t events = event_count(system);
    /* The spare room keeps one thread's counts off the cache lines of the next. */
    Tally *tally =
        KEEP(arena, Tally, .events = NEW(arena, uint64_t, events + CACHE_LINE),
             .jams_by_joint = NEW(arena, uint64_t, system->joint_count),
             .replicates = NEW(arena, ReplicateCounts, events),
             .failures = {NEW(arena, uint64_t, failures_kept), 0, failures_kept}, .design = design);
    const Counters counters[] = {{"samples", &tally->samples, 1},
                                 {"solved", &tally->solved, 1},
                                 {"undefined", &tally->undefined, 1},
                                 {"events", tally->events, events},
                                 {"jams_examined", &tally->jams_examined, 1},
                                 {"jams_by_joint", tally->jams_by_joint, system->joint_count}};
    for (size_t i = 0; i < COUNT(counters); i++) {
        PUSH(arena, tally->counters, counters[i]);
    }
    for (size_t i = 0; design != NULL && i < events; i++) {
        const char *name = text_format(arena, "event_%zu_by_replicate", i);
        PUSH(arena, tally->counters, (Counters){name, tally->replicates[i].events, REPLICATES});
    }
    return tally;
}

void tally_clear(Tally *tally)
{
    for (size_t i = 0; i < tally->counters.count; i++) {
        memset(tally->counters.items[i].counts, 0, tally->counters.items[i].count * sizeof(uint64_t));
    }
    tally->failures.count = 0;
}

static size_t count_of_counts(const Tally *tally)
{
    size_t count = 0;
    for (size_t i = 0; i < tally->counters.count; i++) {
        count += tally->counters.items[i].count;
    }
    return count;
}

size_t tally_record_size(const Tally *tally)
{
    return count_of_counts(tally) + 1 + tally->failures.capacity;
}

void tally_to_record(const Tally *tally, double *record)
{
    for (size_t i = 0; i < tally->counters.count; i++) {
        for (size_t k = 0; k < tally->counters.items[i].count; k++) {
            *record++ = (double)tally->counters.items[i].counts[k];
        }
    }
    *record++ = (double)tally->failures.count;
    for (size_t i = 0; i < tally->failures.count; i++) {
        *record++ = (double)tally->failures.items[i];
    }
}

void tally_from_record(Tally *tally, const double *record)
{
    for (size_t i = 0; i < tally->counters.count; i++) {
        for (size_t k = 0; k < tally->counters.items[i].count; k++) {
            tally->counters.items[i].counts[k] = (uint64_t)*record++;
        }
    }
    tally->failures.count = (size_t)*record++;
    for (size_t i = 0; i < tally->failures.count; i++) {
        tally->failures.items[i] = (uint64_t)*record++;
    }
}

void tally_add_records(const Tally *tally, double *sums, const double *record)
{
    const size_t counts = count_of_counts(tally);
    for (size_t i = 0; i < counts; i++) {
        sums[i] += record[i];
    }
    const size_t held = (size_t)sums[counts];
    const size_t taken = (size_t)fmin(record[counts], (double)(tally->failures.capacity - held));
    memcpy(sums + counts + 1 + held, record + counts + 1, taken * sizeof(double));
    sums[counts] += (double)taken;
}

ptol_rate tally_rate(const Tally *tally, size_t event)
{
    const uint64_t count = tally->events[event];
    const Interval interval = tally->design != NULL
                                  ? replicates_interval(&tally->replicates[event], tally->samples)
                                  : binomial_interval(count, tally->samples);
    const double share = (double)count / (double)tally->samples;
    return (ptol_rate){.count = count,
                       .failure = share,
                       .low = interval.low,
                       .high = interval.high,
                       .samples = tally->samples,
                       .error = tally->design != NULL
                                    ? (interval.high - interval.low) / (2 * NORMAL_95 * share)
                                    : sqrt((1 - share) / (double)count)};
}
