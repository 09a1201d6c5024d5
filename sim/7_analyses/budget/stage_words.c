#include "7_analyses/budget/stages.h"

#include "7_analyses/prove/proof.h"

#include <math.h>

sgc_stage_words sgc_word_stage(const sgc_stage *stage)
{
    sgc_stage_words words = {"continuous", "-", "unknown"};
    if (stage->output_rate_hz < stage->rate_hz)
        snprintf(words.rate, sizeof words.rate, "%.16s to %.16s Hz", SGC_NUMBER(stage->rate_hz),
                 SGC_NUMBER(stage->output_rate_hz));
    else if (stage->rate_hz > 0)
        snprintf(words.rate, sizeof words.rate, "%.16s Hz", SGC_NUMBER(stage->rate_hz));
    if (stage->bits > 0)
        snprintf(words.width, sizeof words.width, "%d bits", stage->bits);
    /* It is a guarantee, so it is rounded down. */
    if (isfinite(stage->headroom_db))
        snprintf(words.headroom, sizeof words.headroom, "%.1f dB", floor(10 * stage->headroom_db + 1e-4) / 10);
    else if (isinf(stage->headroom_db))
        snprintf(words.headroom, sizeof words.headroom, "unlimited");
    return words;
}

sgc_headroom_condition sgc_word_headroom_condition(const sgc_stages *stages)
{
    sgc_headroom_condition condition;
    const char *input = stages->each[0].name;
    if (isnan(stages->input_max))
        snprintf(condition.text, sizeof condition.text, "No range of %.128s is sure to keep the limits.", input);
    else if (isinf(stages->input_min) && isinf(stages->input_max))
        snprintf(condition.text, sizeof condition.text, "Headroom is for any signal at %.128s.", input);
    else
        snprintf(condition.text, sizeof condition.text, "Headroom is for any signal within %s..%s%s%.32s %s %.128s.",
                 sgc_format_safe_end(stages->input_min, 1).text, sgc_format_safe_end(stages->input_max, -1).text,
                 *stages->input_unit ? " " : "", stages->input_unit, stages->input_is_added ? "added to" : "at", input);
    return condition;
}
