/* Timing for the benchmarks' C programs. harness.py reads what bench_race prints. */
#ifndef SGC_BENCH_HARNESS_H
#define SGC_BENCH_HARNESS_H

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <time.h>

typedef struct {
    const char *name;
    bool (*run)(void *work); /* does all of the work once; false if it failed */
    double best_s;           /* set by bench_race */
} bench_entrant;

/* The CPU time of this process, over all its threads; NAN if the system keeps none. */
static inline double bench_cpu_s(void)
{
    struct timespec now;
    return clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now) == 0 ? (double)now.tv_sec + (double)now.tv_nsec / 1e9 : NAN;
}

/* Runs the entrants in turn, `rounds` times over, and prints a line for each: its least time in seconds, and its name.
 */
static inline bool bench_race(bench_entrant *entrants, size_t count, int rounds, void *work)
{
    for (int turn = 0; turn < rounds; turn++) {
        for (bench_entrant *entrant = entrants; entrant < entrants + count; entrant++) {
            double start_s = bench_cpu_s();
            bool done = entrant->run(work);
            double taken_s = bench_cpu_s() - start_s;
            if (!done || !(taken_s > 0)) {
                fprintf(stderr, "%s: %s\n", entrant->name, done ? "the CPU clock shows no time" : "failed");
                return false;
            }
            entrant->best_s = turn == 0 ? taken_s : fmin(entrant->best_s, taken_s);
        }
    }
    for (size_t i = 0; i < count; i++)
        printf("%.9f %s\n", entrants[i].best_s, entrants[i].name);
    return fflush(stdout) == 0 && !ferror(stdout);
}

/* The file must have exactly this size. */
static inline bool bench_read(const char *path, void *bytes, size_t size)
{
    FILE *file = fopen(path, "rb");
    bool whole = file && fread(bytes, size, 1, file) == 1 && fgetc(file) == EOF;
    if (file)
        fclose(file);
    if (!whole)
        fprintf(stderr, "%s: cannot be read as %zu bytes\n", path, size);
    return whole;
}

static inline bool bench_write(const char *path, const void *bytes, size_t size)
{
    FILE *file = fopen(path, "wb");
    bool written = file && fwrite(bytes, size, 1, file) == 1;
    if (file && fclose(file) != 0)
        written = false;
    if (!written)
        perror(path);
    return written;
}

#endif
