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
    uint64_t first, total; /* of the first report of the present stage */
    double started, drawn;
    bool shown;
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
    /* Work comes in stages, and each has a pace of its own. */
    if (total != bar.total || done < bar.first) {
        bar.total = total;
        bar.first = done;
        bar.started = now();
    }
    if (now() - bar.drawn < REDRAW_SECONDS || done == bar.first) {
        return;
    }
    bar.drawn = now();
    bar.shown = true;
    const double share = (double)done / (double)total;
    fprintf(stderr, "\r[%-*.*s] %3.0f%%  %.0f s left; Ctrl-C for the result so far\033[K", BAR_WIDTH,
            (int)(share * BAR_WIDTH), "##############################", 100 * share,
            (bar.drawn - bar.started) * (double)(total - done) / (double)(done - bar.first));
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
    bar.drawn = now();
    bar.total = 0;
    bar.shown = false;
    ptol_context_set_progress(context, isatty(STDERR_FILENO) ? &bar.progress : NULL);
    sigaction(SIGINT, &(struct sigaction){.sa_handler = interrupt}, NULL);
}

void progress_end(ptol_context *context)
{
    signal(SIGINT, SIG_DFL);
    ptol_context_set_progress(context, NULL);
    if (bar.shown) {
        fputs("\r\033[K", stderr);
    }
}
