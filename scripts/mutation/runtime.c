/* Linked into every program that holds the mutants. The environment steers it:
 *
 *   MUTATION_CHOSEN   the mutant's number; without it the code is the original
 *   MUTATION_LIMIT    the steps after which SIGUSR1 ends the program
 *   MUTATION_SECONDS  the processor time after which it does, for a mutant that makes a library spin
 *   MUTATION_COUNTS   a file that gets, at exit, the steps and then the calls of each function
 */
#include "runtime.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

#ifndef FUNCTIONS
#define FUNCTIONS 1
#endif

int mutation_chosen;
static unsigned long limit;
static struct {
    unsigned long steps, calls[FUNCTIONS];
} counts;

int mutation_step(void)
{
    if (++counts.steps == limit)
        raise(SIGUSR1);
    return 1;
}

void mutation_enter(int function)
{
    counts.calls[function]++;
    mutation_step();
}

static unsigned long number(const char *name)
{
    const char *text = getenv(name);
    return text ? strtoul(text, NULL, 10) : 0;
}

static void give_up(int signal_number)
{
    (void)signal_number;
    raise(SIGUSR1);
}

__attribute__((constructor)) static void choose(void)
{
    mutation_chosen = (int)number("MUTATION_CHOSEN");
    limit = number("MUTATION_LIMIT");
    /* Without MUTATION_SECONDS, to spin outside the mutated files is an error of the run, and never a verdict. */
    rlim_t allowed = mutation_chosen ? number("MUTATION_SECONDS") : 0;
    const struct rlimit seconds = {allowed ? allowed : 120, 121};
    if (allowed && signal(SIGXCPU, give_up) == SIG_ERR)
        abort();
    /* A mutant may ask for any amount of memory, and is refused the same amounts on every machine. */
    const struct rlimit bytes = {1UL << 30, 1UL << 30};
    if (setrlimit(RLIMIT_CPU, &seconds) != 0 || setrlimit(RLIMIT_AS, &bytes) != 0)
        abort();
}

__attribute__((destructor)) static void write_counts(void)
{
    const char *path = getenv("MUTATION_COUNTS");
    if (!path)
        return;
    FILE *file = fopen(path, "wb");
    if (!file || fwrite(&counts, sizeof counts, 1, file) != 1 || fclose(file) != 0)
        abort();
}
