#include "progress.h"

#include "1_base/progress.h"

#include <stdio.h>
#include <time.h>
#include <unistd.h>

static bool job_has_line;

static double now_s(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

progress start_progress(double total, const char *unit, bool prints_results)
{
    bool wanted = isatty(STDERR_FILENO) && !(prints_results && isatty(STDOUT_FILENO));
    job_has_line = wanted && total > 1;
    return (progress){.wanted = wanted, .total = total, .unit = unit, .due_s = now_s() + 1, .stride = 1};
}

void show_progress(progress *line, double done)
{
    if (!line->wanted || ++line->calls < line->stride)
        return;
    double now = now_s();
    line->calls = 0;
    if (now < line->due_s) {
        line->stride += line->stride < 256;
        return;
    }
    line->due_s = now + 0.25;
    line->shown = true;
    if (line->total > 0)
        fprintf(stderr, "\r%3.0f %%, %.6g of %g %s\033[K", 100 * done / line->total, done, line->total, line->unit);
    else
        fprintf(stderr, "\r%.6g %s\033[K", done, line->unit);
    fflush(stderr);
}

void end_progress(progress *line)
{
    if (line->shown) {
        fputs("\r\033[K", stderr);
        fflush(stderr);
    }
    line->shown = job_has_line = false;
}

/* The library does not tell when its work ends. So the code that wipes the line waits in the buffer of each stream, and
 * goes out before whatever is printed next.
 */
static void show_work(void *context, const char *work, double share)
{
    double *due_s = context, now = job_has_line ? 0 : now_s();
    if (now < *due_s)
        return;
    *due_s = now + 0.25;
    fprintf(stderr, "\r%s: %.0f %%\033[K\r", work, 100 * share);
    fflush(stderr);
    fputs("\033[K", stderr);
    if (isatty(STDOUT_FILENO))
        fputs("\033[K", stdout);
}

void listen_to_progress(void)
{
    static double due_s;
    due_s = now_s() + 1;
    if (isatty(STDERR_FILENO) && setvbuf(stderr, NULL, _IOLBF, BUFSIZ) == 0)
        sgc_progress_listen(show_work, &due_s);
}
