/* What each section of a scenario file means. A new kind is a function and an entry in `kinds`. */
#include "5_scenarios/file/file.h"

#include "1_base/names.h"
#include "1_base/number.h"
#include "1_base/units.h"
#include "2_files/text/ini.h"
#include "4_models/catalogue/catalogue.h"
#include "4_models/programs/dut.h"
#include "5_scenarios/compose/compose.h"

#include <sigchain/bus.h>

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { FORMAT_VERSION = 1 };

/* Each function here leaves in scenario->place the line that its error is about. */

static bool is_pair(const sgc_ini_line *line, sgc_error *error)
{
    if (!line->key)
        return SGC_FAIL(error, "\"%.200s\": write KEY = VALUE", line->text);
    return *line->value || SGC_FAIL(error, "%s has no value", line->key);
}

static bool given_twice(const sgc_ini_line *line, const sgc_ini_line *first, sgc_error *error)
{
    return SGC_FAIL(error, "%s is given twice; the first is at %s", line->key, first->place);
}

static const sgc_ini_line *find_key(const sgc_ini_section *section, const char *key)
{
    for (size_t i = 0; i < section->line_count; i++)
        if (section->lines[i].key && sgc_same_name(section->lines[i].key, key))
            return &section->lines[i];
    return NULL;
}

static bool is_first_of_its_key(const sgc_ini_section *section, const sgc_ini_line *line, sgc_error *error)
{
    const sgc_ini_line *first = find_key(section, line->key);
    return first == line || given_twice(line, first, error);
}

static bool check_version(sgc_scenario *scenario, const char *text, sgc_error *error)
{
    (void)scenario;
    int64_t version;
    if (!sgc_parse_integer(text, 1, INT32_MAX, &version, error))
        return SGC_FAIL_AT(error, "version");
    return version <= FORMAT_VERSION ||
           SGC_FAIL(error, "the file is of version %s, and sigchain %s reads up to version %d", text, sgc_version(),
                    FORMAT_VERSION);
}

static bool add_probes(sgc_scenario *scenario, const char *list, sgc_error *error)
{
    char *names = sgc_copy_text(list, error), *rest = NULL;
    bool added = names != NULL;
    for (char *name = added ? strtok_r(names, ", \t", &rest) : NULL; added && name;
         name = strtok_r(NULL, ", \t", &rest))
        added = sgc_scenario_probe(scenario, name, error);
    free(names);
    return added;
}

static bool set_title(sgc_scenario *scenario, const char *title, sgc_error *error)
{
    return sgc_replace_text(&scenario->title, title, error);
}

static bool set_loop(sgc_scenario *scenario, const char *name, sgc_error *error)
{
    sgc_point point;
    return sgc_scenario_point(scenario, name, &point, error) &&
           (point.drivable ||
            SGC_FAIL(error, "a loop is broken at an input or a writable object, and %s is neither", name)) &&
           sgc_replace_text(&scenario->loop, name, error);
}

static bool set_scale(sgc_scenario *scenario, const char *text, sgc_error *error)
{
    double scale;
    return sgc_parse_number(text, &scale, error) && sgc_scenario_set_scale(scenario, scale, error);
}

static const struct {
    const char *name;
    bool (*set)(sgc_scenario *scenario, const char *value, sgc_error *error);
    bool repeats;
} run_keys[] = {
    {"duration", sgc_scenario_set_duration, false},
    {"rate", sgc_scenario_set_rate, false},
    {"bit_rate", sgc_scenario_set_bit_rate, false},
    {"replay", sgc_scenario_replay, false},
    {"probe", add_probes, true},
    {"title", set_title, false},
    {"loop", set_loop, false},
    {"input", sgc_scenario_feed, false},
    {"scale", set_scale, false},
    {"read", sgc_scenario_set_hints, false},
    {"version", check_version, false},
};

static bool read_run(sgc_scenario *scenario, const sgc_ini_section *section, const sgc_ini_line *line, sgc_error *error)
{
    size_t index;
    return is_pair(line, error) &&
           sgc_find_name(SGC_NAMES(run_keys, SGC_COUNT(run_keys)), "key", line->key, &index, error) &&
           (run_keys[index].repeats || is_first_of_its_key(section, line, error)) &&
           run_keys[index].set(scenario, line->value, error);
}

static bool add_model(sgc_scenario *scenario, const sgc_ini_section *section, sgc_error *error)
{
    const sgc_ini_line *type = find_key(section, "type");
    if (!type)
        return SGC_FAIL(error, "the model lacks a line \"type = NAME\"; sigchain list names the types");
    scenario->place = type->place;
    return is_pair(type, error) && sgc_scenario_add(scenario, section->argument, type->value, error);
}

/* Writes to an object follow one another, as a procedure needs. A source would be lost under the next. */
static bool may_repeat(const sgc_scenario *scenario, const char *name)
{
    sgc_point point;
    sgc_error unused;
    return sgc_scenario_point(scenario, name, &point, &unused) && point.kind == SGC_POINT_OBJECT;
}

static bool has_source(const sgc_scenario *scenario, const char *name, sgc_error *error)
{
    sgc_point point;
    const sgc_action *source =
        sgc_scenario_point(scenario, name, &point, error) ? sgc_scenario_driver(scenario, &point) : NULL;
    if (source)
        sgc_error_set(error, "%s has a source already, from %s", name, source->place);
    return source != NULL;
}

static bool read_model(sgc_scenario *scenario, const sgc_ini_section *section, const sgc_ini_line *line,
                       sgc_error *error)
{
    if (!is_pair(line, error))
        return false;
    if (sgc_same_name(line->key, "type"))
        return is_first_of_its_key(section, line, error);
    char *name = sgc_format_text(error, "%s.%s", section->argument, line->key);
    bool read =
        name &&
        (may_repeat(scenario, name) ? !has_source(scenario, name, error) : is_first_of_its_key(section, line, error)) &&
        sgc_scenario_assign(scenario, name, line->value, error);
    free(name);
    return read;
}

static bool check_time(sgc_scenario *scenario, const sgc_ini_section *section, sgc_error *error)
{
    (void)scenario;
    sgc_ratio time;
    return sgc_parse_exact(section->argument, "s", &time, error);
}

/* The port in "fault PORT", or NULL. */
static const char *faulty_port(const char *key)
{
    char word[8];
    size_t length = strcspn(key, " \t");
    snprintf(word, sizeof word, "%.*s", (int)length, key);
    return key[length] && sgc_same_name(word, "fault") ? key + length + strspn(key + length, " \t") : NULL;
}

static bool change_the_same(const sgc_scenario *scenario, const char *a, const char *b)
{
    const char *port_a = faulty_port(a), *port_b = faulty_port(b);
    size_t member_a, member_b;
    sgc_error unused;
    return !port_a == !port_b && sgc_scenario_member(scenario, port_a ? port_a : a, &member_a, &a, &unused) &&
           sgc_scenario_member(scenario, port_b ? port_b : b, &member_b, &b, &unused) && member_a == member_b &&
           sgc_same_name(a, b);
}

static bool read_change(sgc_scenario *scenario, const sgc_ini_section *section, const sgc_ini_line *line,
                        sgc_error *error)
{
    if (!is_pair(line, error))
        return false;
    if (sgc_same_name(line->key, "send"))
        return sgc_scenario_send(scenario, section->argument, line->value, error);
    for (const sgc_ini_line *above = may_repeat(scenario, line->key) ? line : section->lines; above < line; above++)
        if (change_the_same(scenario, above->key, line->key))
            return given_twice(line, above, error);
    const char *port = faulty_port(line->key);
    return port ? sgc_scenario_fault(scenario, section->argument, port, line->value, error)
                : sgc_scenario_change(scenario, section->argument, line->key, line->value, error);
}

static bool read_expectation(sgc_scenario *scenario, const sgc_ini_section *section, const sgc_ini_line *line,
                             sgc_error *error)
{
    (void)section;
    return sgc_scenario_expect(scenario, line->text, error);
}

/* Every section is opened before any line is read, so that a line can name a model further down. */
static const struct {
    const char *name;
    const char *argument; /* what follows the name, or NULL */
    bool once;
    bool (*open)(sgc_scenario *scenario, const sgc_ini_section *section, sgc_error *error); /* may be NULL */
    bool (*read)(sgc_scenario *scenario, const sgc_ini_section *section, const sgc_ini_line *line, sgc_error *error);
} kinds[] = {
    {"model", "NAME", false, add_model, read_model},
    {"run", NULL, true, NULL, read_run},
    {"at", "TIME", false, check_time, read_change},
    {"expect", NULL, false, NULL, read_expectation},
};

static const sgc_ini_section *find_section(const sgc_ini *ini, const char *kind)
{
    for (size_t i = 0; i < ini->section_count; i++)
        if (sgc_same_name(ini->sections[i].kind, kind))
            return &ini->sections[i];
    return NULL;
}

/* This comes first, since a later version explains whatever else is not understood. */
static bool is_readable_version(sgc_scenario *scenario, const sgc_ini *ini, sgc_error *error)
{
    const sgc_ini_section *run = find_section(ini, "run");
    const sgc_ini_line *version = run ? find_key(run, "version") : NULL;
    if (!version)
        return true;
    scenario->place = version->place;
    return check_version(scenario, version->value, error);
}

static bool open_section(sgc_scenario *scenario, const sgc_ini *ini, const sgc_ini_section *section, sgc_error *error)
{
    size_t index;
    scenario->place = section->place;
    if (!sgc_find_name(SGC_NAMES(kinds, SGC_COUNT(kinds)), "section", section->kind, &index, error))
        return false;
    const char *name = kinds[index].name, *argument = kinds[index].argument;
    if (!argument != !*section->argument)
        return SGC_FAIL(error, "write [%s%s%s]", name, argument ? " " : "", argument ? argument : "");
    if (kinds[index].once && find_section(ini, name) != section)
        return SGC_FAIL(error, "[%s] is given twice; the first is at %s", name, find_section(ini, name)->place);
    return !kinds[index].open || kinds[index].open(scenario, section, error);
}

static bool read_kind(sgc_scenario *scenario, const sgc_ini *ini, size_t kind, sgc_error *error)
{
    for (size_t i = 0; i < ini->section_count; i++) {
        const sgc_ini_section *section = &ini->sections[i];
        for (size_t j = 0; j < section->line_count && sgc_same_name(section->kind, kinds[kind].name); j++) {
            scenario->place = section->lines[j].place;
            if (!kinds[kind].read(scenario, section, &section->lines[j], error))
                return false;
        }
    }
    return true;
}

static bool compose(sgc_scenario *scenario, const sgc_ini *ini, sgc_error *error)
{
    bool composed = is_readable_version(scenario, ini, error);
    for (size_t i = 0; composed && i < ini->section_count; i++)
        composed = open_section(scenario, ini, &ini->sections[i], error);
    if (composed && scenario->member_count == 0)
        return SGC_FAIL(error, "%s: a scenario needs a section [model NAME]", scenario->name);
    for (size_t kind = 0; composed && kind < SGC_COUNT(kinds); kind++)
        composed = read_kind(scenario, ini, kind, error);
    return composed || SGC_FAIL_AT_PLACE(error, scenario->place);
}

sgc_scenario *sgc_scenario_read(const char *path, sgc_error *error)
{
    const char *slash = strrchr(path, '/');
    char *folder = sgc_format_text(error, "%.*s", slash ? (int)(slash + 1 - path) : 0, path);
    sgc_scenario *scenario = folder ? sgc_scenario_new(path, error) : NULL;
    sgc_ini ini = {0};
    bool read = scenario && sgc_ini_read(path, &ini, error);
    if (read) {
        scenario->folder = folder;
        read = compose(scenario, &ini, error);
        scenario->folder = scenario->place = NULL;
    }
    sgc_ini_clear(&ini);
    free(folder);
    if (read)
        return scenario;
    sgc_scenario_free(scenario);
    return NULL;
}

bool sgc_names_a_scenario_file(const char *name)
{
    struct stat status;
    sgc_error unused;
    return sgc_has_ending(name, SGC_SCENARIO_ENDING) ||
           (!sgc_names_a_program(name) && !sgc_catalogue_find(name, &unused) && stat(name, &status) == 0 &&
            !S_ISDIR(status.st_mode));
}

sgc_scenario *sgc_scenario_load(const char *name, sgc_error *error)
{
    if (sgc_names_a_scenario_file(name))
        return sgc_scenario_read(name, error);
    sgc_scenario *scenario = sgc_scenario_new(name, error);
    if (scenario && sgc_scenario_keep_member(scenario, "", sgc_model_new(name, SGC_FIXED, error), NULL, error))
        return scenario;
    sgc_scenario_free(scenario);
    return NULL;
}
