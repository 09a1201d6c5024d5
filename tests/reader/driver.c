/* Runs firmware of one input and one output: driver TICKS RUNS, with int32 inputs on stdin and int64 outputs on stdout.
 * Each run is a new process. From a sanitizer's trap on, its outputs are INT64_MIN.
 */
#include <sigchain/dut.h>

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static int64_t *outputs;
static size_t ticks;

static void finish(int signal_number)
{
    (void)signal_number;
    size_t size = ticks * sizeof *outputs;
    _exit(write(STDOUT_FILENO, outputs, size) == (ssize_t)size ? 0 : 1);
}

static void run(const int32_t *inputs)
{
    int32_t output = 0;
    if (signal(SIGILL, finish) == SIG_ERR || signal(SIGTRAP, finish) == SIG_ERR)
        _exit(1);
    for (size_t i = 0; i < ticks; i++)
        outputs[i] = INT64_MIN;
    sgc_dut_reset();
    for (size_t i = 0; i < ticks; i++) {
        sgc_dut_step(&inputs[i], &output);
        outputs[i] = output;
    }
    finish(0);
}

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    ticks = strtoul(argv[1], NULL, 10);
    int32_t *inputs = calloc(ticks, sizeof *inputs);
    outputs = calloc(ticks, sizeof *outputs);
    int status = !inputs || !outputs;
    for (size_t runs = strtoul(argv[2], NULL, 10); runs > 0 && status == 0; runs--) {
        pid_t child = fread(inputs, sizeof *inputs, ticks, stdin) == ticks ? fork() : -1;
        if (child == 0)
            run(inputs);
        if (child < 0 || waitpid(child, &status, 0) != child)
            status = 1;
    }
    free(inputs);
    free(outputs);
    return status != 0;
}
