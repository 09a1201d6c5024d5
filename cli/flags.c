#include "flags.h"

#include "1_base/error.h"
#include "1_base/wording.h"

void supply_flags(void)
{
    static const sgc_option_flag flags[] = {
        {"`beta`", "--beta"},
        {"`delay`", "--delay"},
        {"`drive`", "--drive"},
        {"`duration`", "--duration"},
        {"`force`", "--force"},
        {"`from`", "--from"},
        {"`gain`", "--gain"},
        {"`hints`", "--read"},
        {"`input`", "--input"},
        {"`input_before`", "--input-before"},
        {"`max_deviation`", "--max-deviation"},
        {"`max_overshoot_pct`", "--max-overshoot"},
        {"`max_sensitivity`", "--max-sensitivity"},
        {"`probes`", "--probe"},
        {"`rate`", "--rate"},
        {"`rate_hz`", "--rate"},
        {"`ripple_db`", "--ripple"},
        {"`scale`", "--scale"},
        {"`safe`", "--safe"},
        {"`seed`", "--seed"},
        {"`sensor`", "--sensor"},
        {"`settings`", "--set"},
        {"`sgc_plant_fit_options.input`", "--from"},
        {"`sgc_plant_fit_options.kind`", "--plant"},
        {"`sgc_plant_fit_options.output`", "--to"},
        {"`sgc_scenario_probe`", "--probe"},
        {"`sgc_scenario_set`", "--in"},
        {"`sgc_scenario_set_scale`", "--scale"},
        {"`sgc_trace_open`", "run -o"},
        {"`sgc_tuning_options.model`", "--controller"},
        {"`skip`", "--skip"},
        {"`sources`", "--in"},
        {"`stop_db`", "--stop"},
        {"`taps`", "--taps"},
        {"`tone_hz`", "--tone"},
        {"`transition_hz`", "--transition"},
        {"`to`", "--to"},
    };
    sgc_supply_flags(flags, SGC_COUNT(flags));
}
