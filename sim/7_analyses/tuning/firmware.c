#include "7_analyses/tuning/firmware.h"

#include "1_base/names.h"
#include "4_models/model/settings.h"
#include "7_analyses/tuning/proposal.h"

#include <ctype.h>
#include <string.h>

/* Where a setting's member is not named as it is. A choice's enumerator is its name in capitals after the prefix. */
typedef struct {
    const char *setting, *member, *prefix;
} spelling;

static const spelling spellings_16[] = {
    {"tn", "tn_ms", ""},
    {"tv", "tv_ms", ""},
    {"ts", "ts_ms", ""},
    {"ti", "ti_ms", ""},
    {"td", "td_ms", ""},
    {"cycle", "cycle_ms", ""},
    {"antiwindup", "modes.antiwindup", "SGC_ANTIWINDUP_"},
    {"derivative", "modes.derivative", "SGC_DERIVATIVE_"},
    {"track_shift", "modes.track_shift", ""},
    {"retune", "retune", "SGC_RETUNE_"},
};

static const spelling spellings_32[] = {{"antiwindup", "antiwindup", "SGC_ANTIWINDUP_"}, {"mode", "mode", "SGC_PID_"}};

static spelling spelling_of(const char *setting, bool general)
{
    sgc_names names =
        general ? SGC_NAMES(spellings_32, SGC_COUNT(spellings_32)) : SGC_NAMES(spellings_16, SGC_COUNT(spellings_16));
    size_t index = sgc_name_index(names, setting);
    if (index == names.count)
        return (spelling){setting, setting, ""};
    return general ? spellings_32[index] : spellings_16[index];
}

static void write_value(FILE *stream, const sgc_model *pid, const sgc_setting *setting, const char *prefix)
{
    static const char *const responses[] = {"SINGLE", "OVER_TARGET", "BELOW_TARGET"};
    double number = sgc_pid_number(pid, setting->name, 0);
    if (setting->kind == SGC_CHOICE) {
        fputs(prefix, stream);
        for (const char *letter = sgc_pid_setting(pid, setting->name); *letter; letter++)
            fputc(toupper((unsigned char)*letter), stream);
    } else if (setting->kind == SGC_REAL) {
        sgc_ratio fraction = sgc_setting_as_fraction(number);
        fprintf(stream, "{%lld, %lld}", (long long)fraction.num, (long long)fraction.den);
    } else if (strcmp(setting->name, "response") == 0) {
        fprintf(stream, "SGC_RESPONSE_%s", responses[(size_t)number]);
    } else if (number == INT32_MIN) {
        fputs("INT32_MIN", stream);
    } else {
        fprintf(stream, "%lld", (long long)number);
    }
}

static void write_comment(FILE *stream, const sgc_proposal *proposal)
{
    const sgc_tuning *tuning = &proposal->tuning;
    fprintf(stream, "/* Call sgc_%s_configure once, and sgc_%s_step every %s s.\n", proposal->registers.model,
            proposal->registers.model, SGC_NUMBER(tuning->period_s));
    fprintf(stream,
            " * w and x from 0 to %.0f are %s to %s of the sensor, and y from 0 to %.0f is %s to %s of the drive.\n",
            proposal->registers.input_full, SGC_NUMBER(tuning->sensor.from), SGC_NUMBER(tuning->sensor.to),
            proposal->registers.output_full, SGC_NUMBER(tuning->drive.from), SGC_NUMBER(tuning->drive.to));
    if (!tuning->step.settled)
        fputs(" * WARNING: with these settings the loop did not settle.\n", stream);
    else if (!tuning->targets_met)
        fputs(" * WARNING: with these settings the loop missed its target.\n", stream);
    fputs(" */\n", stream);
}

void sgc_tuning_write_c(FILE *stream, const sgc_tuning *tuning)
{
    const sgc_proposal *proposal = (const sgc_proposal *)tuning;
    const sgc_model_info *info = sgc_model_describe(tuning->pid);
    const char *name = proposal->registers.general ? "pid32" : info->name;
    fprintf(stream, "#include <sigchain/%s.h>\n\n", name);
    write_comment(stream, proposal);
    fprintf(stream, "const sgc_%s_settings pid_settings = {\n", name);
    for (const sgc_setting *setting = info->settings; setting != info->settings + info->setting_count; setting++) {
        spelling spelt = spelling_of(setting->name, proposal->registers.general);
        fprintf(stream, "    .%s = ", spelt.member);
        write_value(stream, tuning->pid, setting, spelt.prefix);
        fputs(",\n", stream);
    }
    fputs("};\n", stream);
}
