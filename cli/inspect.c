#include "inspect_eds.h"
#include "inspect_log.h"
#include "json.h"
#include "notes.h"
#include "subject.h"
#include "verbs.h"

#include "1_base/error.h"
#include "1_base/names.h"
#include "1_base/number.h"
#include "2_files/frames/log_format.h"
#include "2_files/recordings/survey.h"

#include <sigchain/recording.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { NAME_WIDTH = 24, UNIT_WIDTH = 8 };

static json_t *survey_json(sgc_recording *recording, const sgc_survey *survey, const sgc_channel_survey *values)
{
    const sgc_recording_info *info = sgc_recording_describe(recording);
    json_t *channels = json_array();
    for (size_t i = 0; i < info->channel_count; i++)
        channels =
            json_append(channels, json_pack("{s:o,s:o,s:o,s:o,s:o,s:o}", "name", json_text(info->channels[i].name),
                                            "unit", json_text(info->channels[i].unit), "first",
                                            json_figure(values[i].first), "last", json_figure(values[i].last), "min",
                                            json_figure(values[i].min), "max", json_figure(values[i].max)));
    return json_pack("{s:I,s:o,s:o,s:I,s:I,s:o}", "samples", (json_int_t)survey->samples, "interval_s",
                     json_figure(survey->interval_s), "duration_s", json_figure(info->timed ? survey->duration_s : NAN),
                     "gaps", (json_int_t)survey->gaps, "rows_left_out", (json_int_t)sgc_recording_left_out(recording),
                     "channels", channels);
}

static void print_steps(const sgc_survey *survey)
{
    printf("Interval  %s s", SGC_NUMBER(survey->interval_s));
    if (survey->interval_s > 0)
        printf(" (%s Hz)", SGC_NUMBER(1 / survey->interval_s));
    /* Steps within 0.1 % of each other are taken for even ones whose times were rounded. */
    if (survey->longest_s - survey->shortest_s > 1e-3 * survey->interval_s)
        printf(", the median of steps from %s to %s s", SGC_NUMBER(survey->shortest_s), SGC_NUMBER(survey->longest_s));
    if (survey->gaps)
        printf("\nGaps      %llu over 1.5 intervals, the longest before line %llu\n", (unsigned long long)survey->gaps,
               (unsigned long long)survey->longest_line);
    else
        printf("\nGaps      none\n");
}

static void print_survey(sgc_recording *recording, const sgc_survey *survey, const sgc_channel_survey *values)
{
    const sgc_recording_info *info = sgc_recording_describe(recording);
    printf("%sSamples   %llu", sgc_recording_layout(recording), (unsigned long long)survey->samples);
    if (info->timed)
        printf(" over %s s", SGC_NUMBER(survey->duration_s));
    if (sgc_recording_left_out(recording))
        printf("; rows left out: %llu", (unsigned long long)sgc_recording_left_out(recording));
    putchar('\n');
    if (!isnan(survey->interval_s))
        print_steps(survey);
    printf("\n%4s  %-*s%-*s%13s%13s%13s%13s\n", "#", NAME_WIDTH, "Channel", UNIT_WIDTH, "Unit", "First", "Last", "Min",
           "Max");
    for (size_t i = 0; i < info->channel_count; i++) {
        printf("%4zu  ", i + 1);
        print_padded(info->channels[i].name, NAME_WIDTH);
        print_padded(info->channels[i].unit, UNIT_WIDTH);
        printf("%13s%13s%13s%13s\n", SGC_NUMBER(values[i].first), SGC_NUMBER(values[i].last), SGC_NUMBER(values[i].min),
               SGC_NUMBER(values[i].max));
    }
}

static bool inspect_recording(sgc_recording *recording, bool as_json, sgc_error *error)
{
    sgc_survey survey;
    sgc_channel_survey *values = sgc_allocate(sgc_recording_describe(recording)->channel_count, sizeof *values, error);
    bool done = values && sgc_recording_survey(recording, &survey, values, error);
    if (done && as_json)
        done = submit_json(survey_json(recording, &survey, values), error);
    else if (done)
        print_survey(recording, &survey, values);
    const char *warning = done ? sgc_recording_note(recording, 0) : NULL;
    if (warning)
        print_note(warning);
    free(values);
    return done;
}

static bool inspect_file(const char *path, const char *hints, bool as_json, sgc_error *error)
{
    if (sgc_has_ending(path, ".eds") || sgc_has_ending(path, ".dcf"))
        return inspect_description(path, as_json, error);
    if (sgc_is_log(path))
        return inspect_log(path, hints, as_json, error);
    sgc_recording *recording = sgc_recording_open(path, hints, error);
    bool done = recording && inspect_recording(recording, as_json, error);
    sgc_recording_close(recording);
    return done;
}

static exit_status inspect(const arguments *given, sgc_error *error)
{
    bool as_json = option_value(given, &json_option) != NULL;
    bool done = inspect_file(given->operands[0], option_value(given, &read_option), as_json, error);
    return done ? STATUS_PASSED : STATUS_BAD_INPUT;
}

const verb inspect_verb = {
    .name = "inspect",
    .operands = "FILE",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Show how a recording or CAN log is read, or list the objects of an EDS or DCF.",
    .options = (const option *const[]){&read_option, &json_option, NULL},
    .example = "printf 't;U (mV)\\n0;1,5\\n2;1,25\\n' | sigchain inspect - --read time_unit=ms",
    .run = inspect,
};
