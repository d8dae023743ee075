#include "cli/terminal/progress.h"

#include <signal.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

enum { BAR_WIDTH = 30 };
static const double REDRAW_SECONDS = 0.2;

/* A signal handler can reach only what is global. */
static struct {
    ptol_progress progress;
    ptol_context *context;
    double started, drawn;
} bar;

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void draw(ptol_progress *progress, uint64_t done, uint64_t total)
{
    (void)progress;
    if (now() - bar.drawn < REDRAW_SECONDS || done == 0) {
        return;
    }
    bar.drawn = now();
    const double share = (double)done / (double)total;
    fprintf(stderr, "\r[%-*.*s] %3.0f%%  %.0f s left; Ctrl-C for the result so far\033[K", BAR_WIDTH,
            (int)(share * BAR_WIDTH), "##############################", 100 * share,
            (bar.drawn - bar.started) * (1 / share - 1));
}

static void interrupt(int signal_number)
{
    (void)signal_number;
    ptol_context_interrupt(bar.context);
}

void progress_begin(ptol_context *context)
{
    bar.progress.report = draw;
    bar.context = context;
    bar.started = bar.drawn = now();
    ptol_context_set_progress(context, isatty(STDERR_FILENO) ? &bar.progress : NULL);
    sigaction(SIGINT, &(struct sigaction){.sa_handler = interrupt}, NULL);
}

void progress_end(ptol_context *context)
{
    signal(SIGINT, SIG_DFL);
    ptol_context_set_progress(context, NULL);
    if (bar.drawn > bar.started) {
        fputs("\r\033[K", stderr);
    }
}
