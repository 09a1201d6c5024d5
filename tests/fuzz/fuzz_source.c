/* Parts: what drives an input, and the recording data.csv for it to name. */
#include "5_scenarios/graph/action.h"
#include "6_running/sources/sources.h"
#include "harness.h"

#include <math.h>
#include <stdlib.h>

static const sgc_port ports[] = {
    {"x", "counts", true, -32768, 32767},
    {"in1", "V", false, -INFINITY, INFINITY},
    {"in2", "mA", false, 0, 24},
    {"w", "0.01 %", true, -10000, 10000},
};

static sgc_next sample(sgc_sources *sources, const sgc_port *port, double t)
{
    double value;
    sgc_piece piece;
    sgc_next next = sgc_source_value(sources, 0, t, &value, &error);
    if (next != SGC_MORE)
        return next;
    REQUIRE(isfinite(value) && value >= port->min && value <= port->max);
    REQUIRE(!port->integer || value == floor(value));
    next = sgc_source_piece(sources, 0, t, &piece, &error);
    REQUIRE(next != SGC_MORE || piece.until > t);
    return next;
}

static void try_source(const char *text, const sgc_port *port)
{
    static const double ticks[] = {0, 1, 2, 3, 21, 205};
    const sgc_ratio rate = {205, 1};
    sgc_sources sources = {0};
    *error.message = '\0';
    sgc_next next =
        sgc_sources_add(&sources, text, (sgc_source_use){port, rate, {0, 1}, NULL}, &error) ? SGC_MORE : SGC_FAILED;
    for (size_t i = 0; next == SGC_MORE && i < SGC_COUNT(ticks); i++)
        next = sample(&sources, port, ticks[i] / rate.num);
    REQUIRE(next != SGC_FAILED || *error.message);
    sgc_sources_clear(&sources);
}

/* For wires to come from. */
static const sgc_scenario *two_models(void)
{
    static sgc_scenario *scenario;
    if (!scenario) {
        scenario = sgc_scenario_new("sum", &error);
        REQUIRE(scenario && sgc_scenario_add(scenario, "a", "lowpass2", &error) &&
                sgc_scenario_add(scenario, "io", "aio22u", &error));
    }
    return scenario;
}

bool fuzz(const part *parts)
{
    as_file("data.csv", parts[1]);
    sgc_action action = {.kind = SGC_ACT_DRIVE, .value = sgc_copy_text(parts[0].text, &error)};
    REQUIRE(action.value && sgc_action_parse(two_models(), &action, &error));
    const sgc_sum sum = action.sum;
    bool parsed = !action.problem || SGC_FAIL(&error, "%s", action.problem);
    for (size_t i = 0; parsed && i < sum.count; i++) {
        REQUIRE(isfinite(sum.each[i].gain));
        for (size_t port = 0; sum.each[i].source && port < SGC_COUNT(ports); port++)
            try_source(sum.each[i].source, &ports[port]);
    }
    sgc_action_clear(&action);
    return parsed;
}
