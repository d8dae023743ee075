#include "base/alarm.h"

#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <time.h>

#include "base/context.h"
#include "base/parallel.h"

/* A year is as good as never, and fits any time_t. */
static const double LONGEST_WAIT = 3e7;

typedef struct {
    ptol_context *context;
    struct timespec time;
    pthread_mutex_t lock;
    pthread_cond_t cancel;
    pthread_t thread;
    bool started, ringing, cancelled;
} Alarm;

static void *wait_and_ring(void *argument)
{
    Alarm *alarm = argument;
    pthread_mutex_lock(&alarm->lock);
    while (!alarm->cancelled) {
        if (pthread_cond_timedwait(&alarm->cancel, &alarm->lock, &alarm->time) != 0) {
            alarm->ringing = true;
            atomic_fetch_add(&alarm->context->alarms_ringing, 1);
            break;
        }
    }
    pthread_mutex_unlock(&alarm->lock);
    return NULL;
}

static void cancel_alarm(void *held)
{
    Alarm *alarm = held;
    if (alarm->started) {
        pthread_mutex_lock(&alarm->lock);
        alarm->cancelled = true;
        pthread_cond_signal(&alarm->cancel);
        pthread_mutex_unlock(&alarm->lock);
        pthread_join(alarm->thread, NULL);
        atomic_fetch_sub(&alarm->context->alarms_ringing, alarm->ringing);
    }
    pthread_cond_destroy(&alarm->cancel);
    pthread_mutex_destroy(&alarm->lock);
}

void set_alarm(Arena *arena, double seconds)
{
    Alarm *alarm = NEW_RESOURCE(arena, Alarm, cancel_alarm);
    const double time = clock_seconds() + fmin(fmax(seconds, 0), LONGEST_WAIT);
    alarm->context = arena->context;
    alarm->time = (struct timespec){(time_t)time, (long)(1e9 * (time - floor(time)))};
    pthread_condattr_t steady;
    pthread_condattr_init(&steady);
    pthread_condattr_setclock(&steady, CLOCK_MONOTONIC);
    pthread_cond_init(&alarm->cancel, &steady);
    pthread_condattr_destroy(&steady);
    pthread_mutex_init(&alarm->lock, NULL);

    /* The host's signals are for its own threads. */
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    alarm->started = pthread_create(&alarm->thread, NULL, wait_and_ring, alarm) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (!alarm->started) {
        fail(arena, PTOL_LIMIT, "the system refuses the thread that keeps the time limit");
    }
}
