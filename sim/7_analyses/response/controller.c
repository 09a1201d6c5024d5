#include "7_analyses/response/controller.h"

#include "1_base/ratio.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* Marks a member, and those that wires lead to from it, or from which they lead to it. */
static void spread(const sgc_scenario *scenario, size_t member, bool downstream, bool *marks)
{
    marks[member] = true;
    for (bool grown = true; grown;) {
        grown = false;
        for (const sgc_action *at = scenario->actions; at != scenario->actions + scenario->action_count; at++) {
            for (const sgc_summand *each = at->sum.each; each != at->sum.each + at->sum.count; each++) {
                size_t near = downstream ? each->start.member : at->member;
                size_t far = downstream ? at->member : each->start.member;
                if (!each->source && marks[near] && !marks[far])
                    marks[far] = grown = true;
            }
        }
    }
}

/* The first wire by which a loop leaves the member, and the first by which one comes back. */
static bool find_loop(const sgc_scenario *scenario, size_t member, const sgc_point **out, const sgc_point **back)
{
    bool after[SGC_MOST_MODELS] = {false}, before[SGC_MOST_MODELS] = {false};
    spread(scenario, member, true, after);
    spread(scenario, member, false, before);
    *out = *back = NULL;
    for (const sgc_action *at = scenario->actions; at != scenario->actions + scenario->action_count; at++) {
        for (const sgc_summand *each = at->sum.each; each != at->sum.each + at->sum.count; each++) {
            if (!each->source && !*out && each->start.member == member && before[at->member])
                *out = &each->start;
            if (!each->source && !*back && at->member == member && after[each->start.member])
                *back = &at->point;
        }
    }
    return *out && *back;
}

/* Names the member's point "KEY", or with a channel "KEY.CHANNEL", if it has that. */
static bool watch(const sgc_scenario *scenario, size_t member, const char *key, size_t channel, sgc_watched *signal)
{
    const char *owner = scenario->members[member].name;
    char suffix[24] = "";
    if (channel)
        snprintf(suffix, sizeof suffix, ".%zu", channel);
    sgc_watched found = {0};
    snprintf(found.name, sizeof found.name, "%s%s%s%s", owner, *owner ? "." : "", key, suffix);
    sgc_point point;
    sgc_error unused;
    if (!sgc_scenario_point(scenario, found.name, &point, &unused))
        return false;
    snprintf(found.unit, sizeof found.unit, "%s", point.port.unit);
    *signal = found;
    return true;
}

/* The action that sets a member's setting next after this one, in the order in which a run takes them. */
static const sgc_action *next_setting(const sgc_scenario *scenario, size_t member, const sgc_action *last)
{
    const sgc_action *next = NULL;
    double last_s = last ? sgc_ratio_value(last->time) : -1;
    for (const sgc_action *at = scenario->actions; at != scenario->actions + scenario->action_count; at++) {
        double t = sgc_ratio_value(at->time);
        bool later = t > last_s || (t == last_s && at > last);
        if (at->kind == SGC_ACT_SET && at->member == member && later && (!next || t < sgc_ratio_value(next->time)))
            next = at;
    }
    return next;
}

/* As they are after the scenario's last change. */
static bool read_pid_limits(const sgc_scenario *scenario, size_t member, sgc_controller *found, sgc_error *error)
{
    sgc_model *pid = sgc_model_as_pending(scenario->members[member].model, SGC_FIXED, error);
    bool set = pid != NULL;
    for (const sgc_action *at = next_setting(scenario, member, NULL); set && at;
         at = next_setting(scenario, member, at))
        set = sgc_model_set(pid, at->key, at->value, error);
    set = set && sgc_model_apply(pid, error);
    if (set) {
        sgc_pid_law law = pid->descriptor->proof.pid(pid, SGC_FIXED);
        sgc_port y = sgc_model_describe(pid)->outputs[0];
        found->low = fmax(law.inverted ? -law.max : law.min, y.min);
        found->high = fmin(law.inverted ? -law.min : law.max, y.max);
    }
    sgc_model_free(pid);
    return set;
}

/* A device whose loop closes through one channel's PID has objects for all of it. Another shows only its terminal. */
static void watch_device(const sgc_scenario *scenario, const sgc_point *out, const sgc_point *back,
                         sgc_watched *signals)
{
    static const char *const keys[] = {
        [SGC_ACTUATOR] = "pid.output", [SGC_SETPOINT] = "setpoint",   [SGC_MEASUREMENT] = "6401",
        [SGC_LOWER_LIMIT] = "pid.min", [SGC_UPPER_LIMIT] = "pid.max", [SGC_ENABLED] = "pid.enable"};
    sgc_watched objects[SGC_CONTROLLER_SIGNALS] = {0};
    bool has_all = out->kind == SGC_POINT_OUTPUT && back->kind == SGC_POINT_INPUT && out->index == back->index;
    for (size_t i = 0; has_all && i < SGC_COUNT(keys); i++)
        has_all = watch(scenario, out->member, keys[i], out->index + 1, &objects[i]);
    for (size_t i = 0; has_all && i < SGC_COUNT(keys); i++)
        signals[i] = objects[i];
}

static bool describe(const sgc_scenario *scenario, const sgc_point *out, const sgc_point *back, sgc_controller *found,
                     sgc_error *error)
{
    size_t member = out->member;
    const sgc_model *model = scenario->members[member].model;
    sgc_watched *signals = found->signals;
    if (out->kind == SGC_POINT_OUTPUT)
        (void)watch(scenario, member, out->port.name, 0, &signals[SGC_ACTUATOR]);
    if (sgc_is_device(model)) {
        watch_device(scenario, out, back, signals);
        return true;
    }
    if (watch(scenario, member, "w", 0, &signals[SGC_SETPOINT]) ||
        watch(scenario, member, "setpoint", 0, &signals[SGC_SETPOINT]))
        (void)watch(scenario, member, sgc_is_program(model) ? back->port.name : "x", 0, &signals[SGC_MEASUREMENT]);
    if (!sgc_is_program(model))
        return read_pid_limits(scenario, member, found, error);
    /* All of an int32 is the default, and says nothing. */
    if (out->port.max - out->port.min < UINT32_MAX) {
        found->low = out->port.min;
        found->high = out->port.max;
    }
    return true;
}

/* 0 for what controls nothing. */
static int rank_of(const sgc_model *model)
{
    if (sgc_proof_method_of(model) == SGC_PROOF_PID)
        return 3;
    return sgc_is_device(model) ? 2 : sgc_is_program(model);
}

bool sgc_find_controller(const sgc_scenario *scenario, size_t from, size_t to, sgc_controller *found, sgc_error *error)
{
    bool driven[SGC_MOST_MODELS] = {false}, read[SGC_MOST_MODELS] = {false};
    spread(scenario, from, true, driven);
    spread(scenario, to, false, read);
    *found = (sgc_controller){.low = -INFINITY, .high = INFINITY};
    const sgc_point *best_out = NULL, *best_back = NULL, *out, *back;
    int best = 0;
    for (size_t i = 0; i < scenario->member_count; i++) {
        /* Of two alike, as in a cascade, the one that is stepped counts. */
        int rank = rank_of(scenario->members[i].model);
        bool better = rank > best || (rank == best && rank > 0 && i == from);
        if (!better || !driven[i] || !read[i] || !find_loop(scenario, i, &out, &back))
            continue;
        best = rank;
        best_out = out;
        best_back = back;
    }
    found->in_loop = best > 0;
    return !best_out || describe(scenario, best_out, best_back, found, error);
}
