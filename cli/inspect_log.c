#include "inspect_log.h"

#include "json.h"
#include "notes.h"
#include "verb.h"

#include "1_base/number.h"
#include "2_files/frames/frame_text.h"
#include "2_files/frames/log_survey.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { BUS_WIDTH = 12 };

static sgc_frame_text spell(const sgc_identifier_survey *identifier)
{
    sgc_frame_text spelt = sgc_frame_format(&(const sgc_frame){.id = identifier->id, .extended = identifier->extended});
    spelt.text[strcspn(spelt.text, "#")] = '\0';
    return spelt;
}

static json_t *survey_json(const sgc_log_facts *facts, const sgc_log_survey *survey)
{
    json_t *buses = json_array(), *identifiers = json_array();
    for (size_t i = 0; i < facts->bus_count; i++)
        buses = json_append(buses, json_text(facts->buses[i].name));
    for (const sgc_identifier_survey *each = survey->identifiers; each < survey->identifiers + survey->count; each++)
        identifiers =
            json_append(identifiers, json_pack("{s:o,s:s,s:I,s:o,s:o}", "bus", json_text(facts->buses[each->bus].name),
                                               "id", spell(each).text, "frames", (json_int_t)each->frames, "first_s",
                                               json_figure(each->first_s), "last_s", json_figure(each->last_s)));
    json_t *left_out =
        json_pack("{s:I,s:I,s:I,s:I,s:I}", "error_frames", (json_int_t)facts->errors, "fd_frames",
                  (json_int_t)facts->fd_frames, "other_buses", (json_int_t)facts->on_other_buses, "dropped_frames",
                  (json_int_t)facts->dropped, "other_lines", (json_int_t)facts->other_lines);
    return json_pack("{s:s,s:o,s:I,s:o,s:o,s:o,s:o}", "format", facts->format, "version",
                     json_text_if_any(facts->version), "frames", (json_int_t)facts->frames, "duration_s",
                     json_figure(survey->last_s - survey->first_s), "buses", buses, "identifiers", identifiers,
                     "left_out", left_out);
}

static sgc_number_text spell_time(double t)
{
    const sgc_number_text none = {"-"};
    return isnan(t) ? none : sgc_format_number(t, 10);
}

static void print_survey(const sgc_log_facts *facts, const sgc_log_survey *survey)
{
    printf("Format    CAN log, %s%s%s\n", facts->format, *facts->version ? " " : "", facts->version);
    printf("Frames    %llu", (unsigned long long)facts->frames);
    if (!isnan(survey->first_s))
        printf(" over %s s", SGC_NUMBER(survey->last_s - survey->first_s));
    printf("\nLeft out  error frames %llu, FD or XL %llu, of other buses %llu, dropped %llu, other lines %llu\n",
           (unsigned long long)facts->errors, (unsigned long long)facts->fd_frames,
           (unsigned long long)facts->on_other_buses, (unsigned long long)facts->dropped,
           (unsigned long long)facts->other_lines);
    printf("\n%-*s%10s%10s%14s%14s\n", BUS_WIDTH, "Bus", "Identifier", "Frames", "First (s)", "Last (s)");
    for (const sgc_identifier_survey *each = survey->identifiers; each < survey->identifiers + survey->count; each++) {
        print_padded(facts->buses[each->bus].name, BUS_WIDTH);
        printf("%10s%10llu%14s%14s\n", spell(each).text, (unsigned long long)each->frames,
               spell_time(each->first_s).text, spell_time(each->last_s).text);
    }
}

static void print_notes(sgc_log *log, const sgc_log_survey *survey)
{
    const char *note = sgc_log_note(log);
    if (note)
        print_note(note);
    if (!survey->unlisted)
        return;
    char text[120];
    snprintf(text, sizeof text, "Only the first %d identifiers are listed; %llu frames have others.",
             SGC_MOST_IDENTIFIERS, (unsigned long long)survey->unlisted);
    print_note(text);
}

bool inspect_log(const char *path, const char *hints, bool as_json, sgc_error *error)
{
    sgc_log *log = sgc_log_open(path, hints, error);
    sgc_log_survey *survey = log ? sgc_survey_log(log, error) : NULL;
    bool done = survey && (!as_json || submit_json(survey_json(sgc_log_describe(log), survey), error));
    if (done && !as_json)
        print_survey(sgc_log_describe(log), survey);
    if (done)
        print_notes(log, survey);
    free(survey);
    sgc_log_close(log);
    return done;
}
