/* The process in which a user's code runs, so that its crash or hang is not the simulator's. Usage: host OBJECT */
#include "mailbox.h"

#include <sigchain/dut.h>

#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

static sgc_mailbox *box;
static void (*reset)(void);
static void (*step)(const int32_t *, int32_t *);
static sgc_refusal (*configure)(const int32_t *);
static int32_t out[SGC_MAILBOX_FIELDS];

static void complain(const char *text)
{
    snprintf(box->complaint, sizeof box->complaint, "%s", text && *text ? text : "it gives no reason");
}

static void declare(sgc_fields *fields, const char *name, int32_t min, int32_t max, int32_t initial)
{
    if (fields->count++ == SGC_MAILBOX_FIELDS)
        return;
    sgc_field *field = &fields->each[fields->count - 1];
    *field = (sgc_field){"", min, max, initial};
    snprintf(field->name, sizeof field->name, "%s", name);
}

static void declare_ports(sgc_fields *fields, const sgc_dut_port *port)
{
    for (; port && port->name && fields->count <= SGC_MAILBOX_FIELDS; port++)
        declare(fields, port->name, port->min, port->max, 0);
}

static void declare_all(void *object, sgc_declaration *declared)
{
    static const sgc_dut_port x[] = {{"x", INT16_MIN, INT16_MAX}, {0}}, y[] = {{"y", INT32_MIN, INT32_MAX}, {0}};
    const sgc_dut_port *inputs = dlsym(object, "sgc_dut_inputs"), *outputs = dlsym(object, "sgc_dut_outputs");
    const sgc_dut_setting *setting = dlsym(object, "sgc_dut_settings");
    const int32_t *rate_hz = dlsym(object, "sgc_dut_rate_hz");
    declare_ports(&declared->inputs, inputs ? inputs : x);
    declare_ports(&declared->outputs, outputs ? outputs : y);
    for (; setting && setting->name && declared->settings.count <= SGC_MAILBOX_FIELDS; setting++)
        declare(&declared->settings, setting->name, setting->min, setting->max, setting->initial);
    declared->rate_hz = rate_hz ? *rate_hz : 205;
}

static void load(const char *path)
{
    void *object = dlopen(path, RTLD_NOW);
    if (!object) {
        complain(dlerror());
        return;
    }
    *(void **)&reset = dlsym(object, "sgc_dut_reset");
    *(void **)&step = dlsym(object, "sgc_dut_step");
    *(void **)&configure = dlsym(object, "sgc_dut_configure");
    declare_all(object, &box->declared);
    if (!step)
        complain("it defines no sgc_dut_step; see <sigchain/dut.h>");
    else if (!reset)
        complain("it defines no sgc_dut_reset; see <sigchain/dut.h>");
    else if (box->declared.settings.count && !configure)
        complain("it has settings, but defines no sgc_dut_configure");
}

static void run(void)
{
    size_t inputs = (size_t)box->declared.inputs.count, outputs = (size_t)box->declared.outputs.count;
    for (int32_t tick = 0; tick < box->ticks; tick++) {
        atomic_store_explicit(&box->tick, tick, memory_order_relaxed);
        step(box->in + (size_t)tick * inputs, out);
        for (size_t i = 0; i < outputs; i++)
            box->out[(size_t)tick * outputs + i] = out[i];
    }
}

static double now_s(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void carry_out(sgc_order order, const char *path)
{
    if (order == SGC_ORDER_LOAD) {
        load(path);
    } else if (order == SGC_ORDER_RESET) {
        reset();
    } else if (order == SGC_ORDER_CONFIGURE) {
        sgc_refusal refusal = configure ? configure(box->in) : NULL;
        if (refusal)
            complain(refusal);
    } else if (order == SGC_ORDER_RUN) {
        run();
    } else {
        double start_s = now_s();
        run();
        box->seconds = now_s() - start_s;
    }
}

/* The simulator may be killed while the user's code hangs. */
static void *end_with_parent(void *parent)
{
    while (getppid() == *(const pid_t *)parent)
        nanosleep(&(struct timespec){.tv_nsec = 100000000}, NULL);
    _exit(1);
}

int main(int argc, char **argv)
{
    static pid_t parent;
    pthread_t watcher;
    box = mmap(NULL, sizeof *box, PROT_READ | PROT_WRITE, MAP_SHARED, SGC_MAILBOX_DESCRIPTOR, 0);
    if (argc != 2 || box == MAP_FAILED)
        return 1;
    parent = box->parent;
    /* Unbuffered, so that what the code prints before a crash is seen. */
    if (pthread_create(&watcher, NULL, end_with_parent, &parent) != 0 || setvbuf(stdout, NULL, _IONBF, 0) != 0)
        return 1;
    do {
        while (!sgc_take_soon(&box->ordered) && sem_wait(&box->ordered) != 0)
            continue;
        carry_out(box->order, argv[1]);
    } while (sem_post(&box->done) == 0);
    return 1;
}
