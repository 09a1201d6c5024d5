#include "7_analyses/expectations/property.h"

#include "1_base/names.h"
#include "1_base/number.h"
#include "1_base/ratio.h"
#include "3_math/network/bound.h"
#include "3_math/network/transfer.h"
#include "6_running/linear/linearise.h"
#include "7_analyses/prove/chain.h"

#include <stdlib.h>

sgc_reading sgc_undecided_reading(const char *why)
{
    sgc_reading reading = {.value = NAN};
    snprintf(reading.text, sizeof reading.text, "nothing, since %.230s", why);
    return reading;
}

/* `value` is in the property's own unit. A value that fails is shown in full, as it may lie very near its limit. */
static void judge(sgc_reading *reading, const sgc_expectation *wanted, double value, const char *detail)
{
    *reading = (sgc_reading){.value = sgc_expectation_convert(wanted, value)};
    reading->met = sgc_expectation_allows(wanted, reading->value);
    if (reading->value == INFINITY)
        snprintf(reading->text, sizeof reading->text, "infinite");
    else
        snprintf(reading->text, sizeof reading->text, "%s%s%s%.160s",
                 sgc_format_number(reading->value, reading->met ? 6 : 9).text, *wanted->unit ? " " : "", wanted->unit,
                 detail);
}

static void add_note(const sgc_property_reader *reader, const char *note)
{
    sgc_note(reader->notes, "%s: %s", reader->scenario->name, note);
}

double sgc_gain_margin_either_way(const sgc_bode *loop)
{
    return isnan(loop->gain_margin_up + loop->gain_margin_down)
               ? NAN
               : fmin(loop->gain_margin_up, 1 / loop->gain_margin_down);
}

static bool analyse_loop(sgc_property_reader *reader, const char *point, sgc_error *error)
{
    if (reader->loop && sgc_same_name(reader->loop->path.from, point))
        return true;
    sgc_bode_free(reader->loop);
    reader->loop = sgc_bode_measure(reader->scenario, &(sgc_response_options){.loop = point, .no_sweep = true}, error);
    for (size_t i = 0; reader->loop && sgc_bode_note(reader->loop, i); i++)
        add_note(reader, sgc_bode_note(reader->loop, i));
    return reader->loop != NULL;
}

static void read_margin(const sgc_bode *loop, const sgc_expectation *wanted, sgc_reading *reading)
{
    const double values[] = {[SGC_GAIN_MARGIN] = sgc_gain_margin_either_way(loop),
                             [SGC_PHASE_MARGIN] = loop->phase_margin_deg,
                             [SGC_DELAY_MARGIN] = loop->delay_margin_s,
                             [SGC_SENSITIVITY_PEAK] = loop->sensitivity_peak};
    double value = values[wanted->property];
    char detail[64];
    snprintf(detail, sizeof detail, "%s%s",
             wanted->property == SGC_GAIN_MARGIN && value < loop->gain_margin_up ? ", downward" : "",
             loop->exact ? "" : ", from sines and not from a linear model");
    if (loop->loop_decided && !loop->closed_loop_stable)
        *reading = sgc_undecided_reading("the closed loop is unstable");
    else if (isnan(value))
        *reading = sgc_undecided_reading("this margin could not be established");
    else
        judge(reading, wanted, value, detail);
}

static sgc_outcome judge_band(sgc_transfer *transfer, const sgc_expectation *wanted, sgc_reading *reading,
                              sgc_error *error)
{
    sgc_ratio low = wanted->at.den ? wanted->at : wanted->from, high = wanted->at.den ? wanted->at : wanted->to;
    double low_hz = low.den ? sgc_ratio_value(low) : 0,
           high_hz = high.den ? sgc_ratio_value(high) : transfer->nyquist_hz;
    if (!high.den && high_hz <= low_hz)
        return sgc_outcome_of(
            SGC_FAIL(error, "give the band an end; it has one of its own only below half the output's rate"));
    if (!transfer->connected)
        return SGC_UNDECIDE(error, "%s does not depend on %s", wanted->to_point, wanted->point);
    if (!transfer->modes.stable)
        return SGC_UNDECIDE(error, "the path is not stable");
    sgc_gain_range range;
    sgc_outcome outcome = sgc_transfer_gain_range(transfer, low_hz, high_hz, &range, error);
    if (outcome != SGC_DECIDED)
        return outcome;
    bool low_is_worse = sgc_expectation_margin(wanted, sgc_expectation_convert(wanted, cabs(range.lowest.gain))) <
                        sgc_expectation_margin(wanted, sgc_expectation_convert(wanted, cabs(range.highest.gain)));
    sgc_locus_point worst = low_is_worse ? range.lowest : range.highest;
    char detail[64];
    snprintf(detail, sizeof detail, " at %s Hz", SGC_NUMBER(worst.hz));
    judge(reading, wanted, cabs(worst.gain), detail);
    reading->site = (sgc_reading_site){.from = low_hz, .to = high_hz, .x = worst.hz};
    return SGC_DECIDED;
}

static sgc_outcome read_gain(const sgc_linear_model *model, const sgc_expectation *wanted, sgc_reading *reading,
                             sgc_error *error)
{
    sgc_transfer transfer;
    sgc_outcome outcome = sgc_transfer_open(&transfer, model->network, model->from, model->to, error);
    if (outcome == SGC_DECIDED)
        outcome = judge_band(&transfer, wanted, reading, error);
    sgc_transfer_clear(&transfer);
    return outcome;
}

static void add_notes(const sgc_property_reader *reader, const sgc_notes *notes)
{
    for (size_t i = 0; sgc_notes_at(notes, i); i++)
        add_note(reader, sgc_notes_at(notes, i));
}

static sgc_outcome judge_bound(sgc_chain *chain, const sgc_expectation *wanted, sgc_reading *reading, sgc_error *error)
{
    if (!chain->bound.stable)
        return SGC_UNDECIDE(error, "the path is not stable");
    if (isnan(chain->safe.up))
        return SGC_UNDECIDE(error, "no input is sure to keep the limits of %s",
                            chain->safe.place ? chain->safe.place : "its port");
    judge(reading, wanted, chain->bound.error, ", while no limit is reached");
    bool refuted = reading->met && !sgc_chain_confirm(chain, &chain->model.notes, error);
    return refuted ? SGC_NOT_DECIDED : SGC_DECIDED;
}

/* It takes the steps of a proof, so that it passes only what `prove` does. */
static sgc_outcome read_bound(const sgc_property_reader *reader, const sgc_expectation *wanted, sgc_reading *reading,
                              sgc_error *error)
{
    sgc_chain chain;
    sgc_outcome outcome = sgc_chain_open(&chain, reader->scenario, wanted->point, wanted->to_point, 1, error);
    if (outcome == SGC_NOT_DECIDED && chain.bound.stable && !chain.bound.connected)
        sgc_error_set(error, "%s does not depend on %s", wanted->to_point, wanted->point);
    if (outcome == SGC_DECIDED)
        outcome = judge_bound(&chain, wanted, reading, error);
    add_notes(reader, &chain.model.notes);
    sgc_chain_clear(&chain);
    return outcome;
}

/* A path that rests beyond a limit is not the one that its linear model describes. */
static sgc_outcome read_mask(const sgc_property_reader *reader, const sgc_expectation *wanted, sgc_reading *reading,
                             sgc_error *error)
{
    sgc_linear_model model;
    const char *beyond = NULL;
    sgc_outcome outcome = sgc_linearise(&model, reader->scenario, wanted->point, wanted->to_point, error);
    if (outcome == SGC_DECIDED)
        outcome = sgc_network_limit_at_rest(model.network, model.to, &beyond, error);
    if (beyond)
        outcome = SGC_UNDECIDE(error, "the operating point lies beyond a limit of %s", beyond);
    if (outcome == SGC_DECIDED)
        outcome = read_gain(&model, wanted, reading, error);
    add_notes(reader, &model.notes);
    sgc_linear_model_clear(&model);
    return outcome;
}

bool sgc_property_read(sgc_property_reader *reader, const sgc_expectation *wanted, sgc_reading *reading,
                       sgc_error *error)
{
    if (wanted->property == SGC_GAIN_IN_BAND || wanted->property == SGC_ERROR_BOUND) {
        sgc_outcome outcome =
            (wanted->property == SGC_GAIN_IN_BAND ? read_mask : read_bound)(reader, wanted, reading, error);
        if (outcome == SGC_NOT_DECIDED)
            *reading = sgc_undecided_reading(error->message);
        return outcome != SGC_BROKEN;
    }
    /* Margins from sines depend on how they were measured. */
    bool known = reader->known && reader->known->exact;
    if (!known && !analyse_loop(reader, wanted->point, error))
        return false;
    read_margin(known ? reader->known : reader->loop, wanted, reading);
    return true;
}

void sgc_property_reader_clear(sgc_property_reader *reader)
{
    sgc_bode_free(reader->loop);
}
