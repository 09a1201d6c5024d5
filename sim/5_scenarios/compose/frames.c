/* The frames that a scenario sends, and the log that it replays. */
#include "1_base/names.h"
#include "1_base/paths.h"
#include "1_base/ratio.h"
#include "1_base/texts.h"
#include "1_base/units.h"
#include "2_files/frames/frame_text.h"
#include "5_scenarios/graph/scenario.h"

#include <sigchain/bus.h>

#include <math.h>
#include <stdlib.h>

static bool read_repetition(const sgc_texts *words, sgc_sent_frame *sent, sgc_error *error)
{
    if (words->count != 1 && !((words->count == 3 || (words->count == 5 && sgc_same_name(words->items[3], "until"))) &&
                               sgc_same_name(words->items[1], "every")))
        return SGC_FAIL(error, "write ID#DATA, and perhaps \"every TIME\" and \"until TIME\" after it");
    if ((words->count > 1 && !sgc_parse_quantity(words->items[2], "s", &sent->every_s, error)) ||
        (words->count > 3 && !sgc_parse_quantity(words->items[4], "s", &sent->until_s, error)))
        return false;
    if (words->count > 1 && sent->every_s < 1e-5)
        return SGC_FAIL(error, "a frame cannot come more often than every 10 us");
    return sent->until_s > sent->t || SGC_FAIL(error, "it would end before it starts");
}

bool sgc_scenario_send(sgc_scenario *scenario, const char *time, const char *frame, sgc_error *error)
{
    sgc_sent_frame sent = {.until_s = INFINITY};
    sgc_ratio start = {0, 1};
    sgc_texts words = {0};
    sgc_texts_add_words(&words, frame);
    bool added = sgc_texts_check(&words, error) && sgc_parse_exact(time, "s", &start, error);
    sent.t = sgc_ratio_value(start);
    added = added && read_repetition(&words, &sent, error) && sgc_frame_parse(words.items[0], &sent.frame, error) &&
            sgc_scenario_keep_frame(scenario, sent, scenario->place, error);
    sgc_texts_clear(&words);
    return added;
}

bool sgc_scenario_replay(sgc_scenario *scenario, const char *path, sgc_error *error)
{
    char *located = sgc_path_beside(scenario->folder ? scenario->folder : "", path, error);
    bool kept = located && sgc_replace_text(&scenario->replay, located, error);
    free(located);
    return kept;
}
