/* The one place that starts threads. */
#ifndef BASE_PARALLEL_H
#define BASE_PARALLEL_H

#include "base/arena.h"

enum { MOST_THREADS = 1024 };

/* Embed a Job as the first member of the struct that holds its data. `run` must neither allocate nor fail.
 * It returns false to have no further item started. Worker 0 is the calling thread. */
typedef struct Job Job;
struct Job {
    bool (*run)(Job *job, size_t worker, uint64_t item);
};

/* Hands out the items in order. Returns n, such that exactly the items below n have run. */
uint64_t parallel_for(Job *job, uint64_t items, size_t workers);

/* The cores that this process may use. */
size_t available_cores(void);

double clock_seconds(void);

#endif
