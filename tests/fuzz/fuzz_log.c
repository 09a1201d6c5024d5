/* Parts: a CAN log of any format. */
#include "2_files/frames/frame_text.h"
#include "2_files/frames/log.h"
#include "2_files/frames/log_format.h"
#include "2_files/frames/log_survey.h"
#include "harness.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void check_frame(const sgc_frame *frame)
{
    sgc_frame again;
    REQUIRE(frame->length <= 8 && frame->id <= (frame->extended ? 0x1FFFFFFFU : 0x7FFU));
    REQUIRE(sgc_frame_parse(sgc_frame_format(frame).text, &again, &error));
    REQUIRE(again.id == frame->id && again.length == frame->length && again.remote == frame->remote &&
            again.extended == frame->extended && memcmp(again.data, frame->data, frame->length) == 0);
}

static void check_survey(const char *path)
{
    sgc_log *log = sgc_log_open(path, NULL, &error);
    sgc_log_survey *survey = log ? sgc_survey_log(log, &error) : NULL;
    if (survey) {
        uint64_t frames = survey->unlisted;
        for (size_t i = 0; i < survey->count; i++)
            frames += survey->identifiers[i].frames;
        REQUIRE(frames == sgc_log_describe(log)->frames);
        (void)sgc_log_note(log);
    }
    free(survey);
    sgc_log_close(log);
}

bool fuzz(const part *parts)
{
    const char *path = as_file("log", parts[0]);
    (void)sgc_is_log(path);
    check_survey(path);
    sgc_log *log = sgc_log_open(path, NULL, &error);
    if (!log)
        return false;
    double t, before = 0;
    sgc_frame frame;
    sgc_next next;
    while ((next = sgc_log_next(log, &t, &frame, &error)) == SGC_MORE) {
        REQUIRE(isfinite(t) && t >= before);
        check_frame(&frame);
        before = t;
    }
    sgc_log_close(log);
    return next == SGC_END;
}
