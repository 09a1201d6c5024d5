/* Parts: a recording, its hints, and the name of a column. */
#include "2_files/recordings/cells.h"
#include "2_files/recordings/survey.h"
#include "harness.h"

#include <sigchain/recording.h>

#include <math.h>

enum { MOST_ROWS = 10000 /* a few bytes of FLAC can hold hours */ };

static sgc_next read_rows(sgc_recording *recording, uint64_t *rows)
{
    size_t count = sgc_recording_describe(recording)->channel_count;
    double values[SGC_MOST_CHANNELS], t, before = 0;
    sgc_next next = SGC_MORE;
    REQUIRE(count > 0 && count <= SGC_MOST_CHANNELS);
    for (; *rows < MOST_ROWS && (next = sgc_recording_read(recording, &t, values, &error)) == SGC_MORE; ++*rows) {
        REQUIRE(isfinite(t) && (*rows ? t >= before : t == 0));
        for (size_t i = 0; i < count; i++)
            REQUIRE(isfinite(values[i]));
        before = t;
    }
    return next;
}

static bool survey_again(const char *path, const char *hints, uint64_t rows)
{
    static sgc_channel_survey channels[SGC_MOST_CHANNELS];
    sgc_survey survey;
    sgc_recording *recording = sgc_recording_open(path, hints, &error);
    REQUIRE(recording);
    bool surveyed = sgc_recording_survey(recording, &survey, channels, &error);
    REQUIRE(!surveyed || survey.samples == rows);
    sgc_recording_close(recording);
    return surveyed;
}

bool fuzz(const part *parts)
{
    const char *path = as_file("recording", parts[0]);
    sgc_recording *recording = sgc_recording_open(path, parts[1].text, &error);
    if (!recording)
        return false;
    size_t channel;
    if (sgc_recording_find(recording, parts[2].text, &channel, &error))
        REQUIRE(channel < sgc_recording_describe(recording)->channel_count);
    *error.message = '\0';
    uint64_t rows = 0;
    sgc_next next = read_rows(recording, &rows);
    REQUIRE(sgc_recording_layout(recording));
    REQUIRE(sgc_recording_note(recording, 0) || sgc_recording_left_out(recording) == 0);
    sgc_recording_close(recording);
    return next == SGC_END ? survey_again(path, parts[1].text, rows) : next == SGC_MORE;
}
