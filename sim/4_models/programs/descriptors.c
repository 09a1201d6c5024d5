/* The descriptors of the users' files that are in use. */
#include "1_base/names.h"
#include "1_base/scratch.h"
#include "4_models/programs/child.h"
#include "4_models/programs/dut.h"
#include "4_models/programs/flow_network.h"

#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

_Static_assert((int)SGC_MAILBOX_FIELDS == SGC_MOST_PORTS && (int)SGC_MAILBOX_FIELDS == SGC_MOST_BOUND_SETTINGS,
               "a declaration fits a descriptor");

typedef struct loaded_program {
    sgc_descriptor descriptor;
    sgc_program program;
    sgc_declaration declared;
    sgc_stated_design design;
    sgc_port inputs[SGC_MAILBOX_FIELDS], outputs[SGC_MAILBOX_FIELDS];
    sgc_setting settings[SGC_MAILBOX_FIELDS];
    char initials[SGC_MAILBOX_FIELDS][12];
    char *adopted_folder, *adopted_name;
    size_t users;
    struct loaded_program *next;
} loaded_program;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static loaded_program *entries;

bool sgc_names_a_program(const char *name)
{
    return sgc_is_source(name) || sgc_has_ending(name, ".so");
}

static size_t count_named(const sgc_fields *fields, const char *name)
{
    size_t count = 0;
    for (int32_t i = 0; i < fields->count; i++)
        count += sgc_same_name(fields->each[i].name, name);
    return count;
}

static bool check_field(const sgc_declaration *all, const sgc_field *field, sgc_error *error)
{
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
    const char *name = field->name;
    if (!strspn(name, LETTERS) || name[strspn(name, LETTERS "0123456789_")] || strlen(name) == SGC_MAILBOX_NAME)
        return SGC_FAIL(error, "\"%s\": a name is a letter and then up to %d letters, digits or \"_\"", name,
                        SGC_MAILBOX_NAME - 2);
    if (count_named(&all->inputs, name) + count_named(&all->outputs, name) + count_named(&all->settings, name) > 1)
        return SGC_FAIL(error, "\"%s\" is declared twice", name);
    return field->min <= field->max || SGC_FAIL(error, "%s: its min is above its max", name);
}

static bool check_declaration(const sgc_declaration *declared, sgc_error *error)
{
    const sgc_fields *kinds[] = {&declared->inputs, &declared->outputs, &declared->settings};
    for (size_t k = 0; k < SGC_COUNT(kinds); k++)
        if (kinds[k]->count > SGC_MAILBOX_FIELDS || (kinds[k]->count == 0 && kinds[k] != &declared->settings))
            return SGC_FAIL(error, "a model has 1 to %d inputs, as many outputs, and up to as many settings",
                            SGC_MAILBOX_FIELDS);
    for (size_t k = 0; k < SGC_COUNT(kinds); k++)
        for (int32_t i = 0; i < kinds[k]->count; i++)
            if (!check_field(declared, &kinds[k]->each[i], error))
                return false;
    for (const sgc_field *at = declared->settings.each; at != declared->settings.each + declared->settings.count; at++)
        if (at->initial < at->min || at->initial > at->max)
            return SGC_FAIL(error, "%s: its default lies outside its range", at->name);
    return declared->rate_hz > 0 || SGC_FAIL(error, "its rate must be above 0");
}

static size_t describe_ports(const sgc_fields *fields, sgc_port *ports)
{
    for (int32_t i = 0; i < fields->count; i++)
        ports[i] = (sgc_port){fields->each[i].name, "counts", true, fields->each[i].min, fields->each[i].max};
    return (size_t)fields->count;
}

static void discard(loaded_program *dut)
{
    sgc_stated_design_clear(&dut->design);
    sgc_program_clear(&dut->program);
    sgc_scratch_close(dut->adopted_folder);
    free(dut->adopted_name);
    free(dut);
}

static void count_user(const sgc_descriptor *descriptor, bool one_more)
{
    pthread_mutex_lock(&lock);
    loaded_program **link = &entries;
    while (&(*link)->descriptor != descriptor)
        link = &(*link)->next;
    loaded_program *dut = *link;
    dut->users = one_more ? dut->users + 1 : dut->users - 1;
    if (dut->users == 0) {
        *link = dut->next;
        discard(dut);
    }
    pthread_mutex_unlock(&lock);
}

static void describe(loaded_program *dut)
{
    const sgc_declaration *declared = &dut->declared;
    for (int32_t i = 0; i < declared->settings.count; i++) {
        const sgc_field *field = &declared->settings.each[i];
        snprintf(dut->initials[i], sizeof dut->initials[i], "%ld", (long)field->initial);
        dut->settings[i] =
            (sgc_setting){field->name, SGC_INTEGER, field->min, field->max, dut->initials[i], "", "", NULL};
    }
    dut->descriptor = (sgc_descriptor){.info = {dut->program.name, "your own firmware", dut->settings,
                                                (size_t)declared->settings.count, dut->inputs,
                                                describe_ports(&declared->inputs, dut->inputs), dut->outputs,
                                                describe_ports(&declared->outputs, dut->outputs)},
                                       .kind = SGC_KIND_PROGRAM,
                                       .firmware = {.program = &dut->program, .count_user = count_user},
                                       .behaviour = sgc_dut_behaviour,
                                       .rate_hz = declared->rate_hz};
    dut->descriptor.linear.linearise = sgc_program_linearise;
    dut->descriptor.linear.follows_signals = true; /* only a run shows its phase, and whether it takes another branch */
    dut->descriptor.linear.has_ideal = dut->program.recipe.design != NULL;
}

static bool read_design(loaded_program *dut, sgc_model_finder *find, sgc_error *error)
{
    const sgc_recipe *recipe = &dut->program.recipe;
    return !recipe->design || sgc_stated_design_parse(&dut->design, recipe->design, &dut->descriptor, find, error) ||
           SGC_FAIL_AT(error, "%s:%llu: design", dut->program.name, (unsigned long long)recipe->design_line);
}

const sgc_stated_design *sgc_dut_design(const sgc_model *model)
{
    if (!sgc_is_program(model) || !model->descriptor->linear.has_ideal || !sgc_dut_has_defaults(model))
        return NULL;
    return &((const loaded_program *)model->descriptor)->design;
}

bool sgc_dut_adopt(const sgc_descriptor *descriptor, char *folder, const char *name, sgc_error *error)
{
    loaded_program *dut = (loaded_program *)descriptor;
    dut->adopted_folder = folder;
    dut->adopted_name = sgc_copy_text(name, error);
    if (dut->adopted_name)
        dut->descriptor.info.name = dut->adopted_name;
    return dut->adopted_name != NULL;
}

static bool load(loaded_program *dut, const char *path, sgc_error *error)
{
    if (!sgc_program_build(&dut->program, path, "", error))
        return false;
    sgc_child child;
    bool started = sgc_child_start(&child, &dut->program, error);
    if (started)
        dut->declared = child.box->declared;
    sgc_child_stop(&child);
    if (!started || !check_declaration(&dut->declared, error))
        return SGC_FAIL_AT(error, "%s", path);
    describe(dut);
    return true;
}

static loaded_program *find_or_load(const char *path, sgc_model_finder *find, sgc_error *error)
{
    for (loaded_program *known = entries; known; known = known->next)
        if (sgc_program_is_current(&known->program, path))
            return known;
    loaded_program *dut = sgc_allocate(1, sizeof *dut, error);
    if (!dut)
        return NULL;
    if (!load(dut, path, error) || !read_design(dut, find, error)) {
        discard(dut);
        return NULL;
    }
    dut->next = entries;
    return entries = dut;
}

const sgc_descriptor *sgc_dut_open(const char *path, sgc_model_finder *find, sgc_error *error)
{
    struct stat file;
    if (stat(path, &file) != 0) {
        sgc_error_set_system(error, errno, "%s", path);
        return NULL;
    }
    pthread_mutex_lock(&lock);
    loaded_program *dut = find_or_load(path, find, error);
    if (dut)
        dut->users++;
    pthread_mutex_unlock(&lock);
    return dut ? &dut->descriptor : NULL;
}
