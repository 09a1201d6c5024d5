#include "flags.h"

#include "1_base/error.h"
#include "1_base/wording.h"

void supply_flags(void)
{
    static const sgc_option_flag flags[] = {
        {"`delay`", "--delay"},
        {"`drive`", "--drive"},
        {"`duration`", "--duration"},
        {"`from`", "--from"},
        {"`hints`", "--read"},
        {"`input`", "--input"},
        {"`probes`", "--probe"},
        {"`rate`", "--rate"},
        {"`rate_hz`", "--rate"},
        {"`scale`", "--scale"},
        {"`safe`", "--safe"},
        {"`seed`", "--seed"},
        {"`sensor`", "--sensor"},
        {"`settings`", "--set"},
        {"`sgc_plant_fit_options.input`", "--from"},
        {"`sgc_plant_fit_options.output`", "--to"},
        {"`sgc_scenario_probe`", "--probe"},
        {"`sgc_scenario_set`", "--in"},
        {"`sgc_scenario_set_scale`", "--scale"},
        {"`sgc_trace_open`", "run -o"},
        {"`skip`", "--skip"},
        {"`sources`", "--in"},
        {"`to`", "--to"},
    };
    sgc_supply_flags(flags, SGC_COUNT(flags));
}
