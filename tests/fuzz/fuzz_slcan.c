/* Parts: what a client sends to an open slcan adapter. */
#include "7_analyses/serve/slcan.h"
#include "harness.h"

#include <strings.h>

bool fuzz(const part *parts)
{
    sgc_slcan adapter = {.mode = SGC_SLCAN_OPEN};
    for (size_t i = 0; i < parts[0].size; i++) {
        sgc_slcan_result result = sgc_slcan_take(&adapter, parts[0].text[i]);
        REQUIRE(result.reply || parts[0].text[i] != '\r');
        if (!result.sends)
            continue;
        REQUIRE(result.frame.length <= 8 && !(result.frame.id >> (result.frame.extended ? 29 : 11)));
        char text[SGC_SLCAN_LONGEST + 1];
        size_t length = sgc_slcan_format(&result.frame, text) - 1;
        REQUIRE(length <= i && strncasecmp(text, parts[0].text + i - length, length) == 0);
    }
    return true;
}
