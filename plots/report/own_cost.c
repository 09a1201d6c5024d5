#include "report/own_cost.h"

#include "report/html.h"

#include "1_base/ratio.h"
#include "7_analyses/firmware/model.h"

#include <sigchain/target.h>

static const char target[] = "cortex-m3", not_measured[] = "The cost on a Cortex-M3 was not measured";
static const double clock_mhz = 72;

static void write_cost(sgc_report *report, const sgc_cost *cost, double rate_hz)
{
    FILE *html = report->body;
    const double row[] = {cost->typical, cost->worst, cost->code_bytes, cost->state_bytes, cost->stack_bytes};
    sgc_html_table(html, "Target|>Typical step (instructions)|>Worst step|>Code (bytes)|>State|>Stack");
    sgc_html_row(html, target);
    for (size_t i = 0; i < SGC_COUNT(row); i++)
        sgc_html_element(html, "td class=number", sgc_format_number(row[i], 12).text);
    sgc_html_end_table(html);
    char method[512];
    snprintf(method, sizeof method,
             "Counted in QEMU on a standard stimulus, net of an empty call, with %s. At %s steps a second, the worst "
             "step is %s %% of its period at %s MHz if an instruction takes one cycle; many take more.",
             cost->compiler, SGC_NUMBER(rate_hz), sgc_format_number(cost->worst * rate_hz / clock_mhz / 1e4, 2).text,
             SGC_NUMBER(clock_mhz));
    sgc_html_element(html, "p class=quiet", method);
    sgc_report_key(report, SGC_KEY_COST, "Cortex-M3", "%s instructions", SGC_NUMBER(cost->worst));
}

static void measure(sgc_report *report, const sgc_model *model)
{
    const sgc_bench_options options = {.target.name = target, .as_set = true};
    sgc_error why;
    sgc_cost cost;
    sgc_bench *bench = sgc_bench_open(&options, &why);
    if (bench && sgc_bench_measure(bench, model, &cost, &why))
        write_cost(report, &cost, sgc_ratio_value(sgc_model_rate(model)));
    else
        sgc_report_undecided(report, not_measured, why.message);
    sgc_bench_close(bench);
}

void sgc_report_cost_of_source(sgc_report *report, const sgc_model *model)
{
    sgc_report_part(report, "Cost");
    measure(report, model);
}

void sgc_report_cost_of_chain(sgc_report *report, const sgc_scenario *scenario)
{
    if (!sgc_has_firmware_part(scenario))
        return;
    sgc_report_part(report, "Cost");
    sgc_error why;
    sgc_model *model = sgc_scenario_firmware_model(scenario, NULL, &why);
    if (model)
        measure(report, model);
    else
        sgc_report_undecided(report, not_measured, why.message);
    sgc_model_free(model);
}
