/* An input that stays between rest - down and rest + up moves a signal up by at most positive*up + negative*down, and
 * down by the same with the two exchanged. So each end of each limit allows a half-plane of (up, down).
 */
#include "3_math/network/bound.h"
#include "3_math/network/reach.h"
#include "3_math/network/steady.h"

#include <math.h>
#include <stdlib.h>

/* by_up*up + by_down*down <= room */
typedef struct {
    double by_up, by_down, room;
    const sgc_limit_entry *limit; /* NULL for the input's own room */
} constraint;

typedef struct {
    constraint *each;
    size_t count;
    double work;           /* that their sums took */
    sgc_limit_load *loads; /* or NULL */
} constraints;

static bool add_constraint(constraints *list, constraint added, sgc_error *error)
{
    if (!sgc_grow(&list->each, list->count, sizeof added, error))
        return false;
    list->each[list->count++] = added;
    return true;
}

/* A resting value that lies on a limit may be computed a little beyond it. */
static double room_between(double low, double high)
{
    return high - low < 0 && high - low > -1e-9 * (1 + fabs(high)) ? 0 : high - low;
}

/* A signal that is unstable, or has no resting value, leaves no room: NAN. */
static sgc_outcome add_limit(constraints *list, const sgc_network *network, sgc_cell from, const sgc_limit_entry *entry,
                             bool every_phase, sgc_error *error)
{
    sgc_signal_bound bound;
    sgc_resting_value rest;
    sgc_outcome outcome = sgc_network_steady_bound(network, from, entry->cell, every_phase, &bound, error);
    free(bound.shares);
    list->work += bound.work;
    if (outcome == SGC_DECIDED && list->work > network->most_summing)
        return SGC_UNDECIDE(error, "summing the impulse responses to all its limits takes more than the effort allows");
    if (outcome == SGC_DECIDED)
        outcome = sgc_network_rest(network, SGC_NO_CELL, entry->cell, &rest, error);
    if (outcome != SGC_DECIDED)
        return outcome;
    double above = bound.stable ? room_between(rest.high + bound.up, entry->limit.high) : NAN;
    double below = bound.stable ? room_between(entry->limit.low, rest.low - bound.down) : NAN;
    if (list->loads)
        list->loads[entry - network->limits] =
            (sgc_limit_load){!isnan(above) && !isnan(below), bound.gain, bound.up, bound.down, above, below};
    return sgc_outcome_of(
        add_constraint(list, (constraint){bound.gain.positive, bound.gain.negative, above, entry}, error) &&
        add_constraint(list, (constraint){bound.gain.negative, bound.gain.positive, below, entry}, error));
}

/* The widest up + down of which this share is up, and what ends it. */
static double width_at(const constraints *list, double share, const constraint **first)
{
    double width = INFINITY;
    *first = NULL;
    for (const constraint *each = list->each; each != list->each + list->count; each++) {
        double allowed = each->room / (share * each->by_up + (1 - share) * each->by_down);
        if (allowed < width) {
            width = allowed;
            *first = each;
        }
    }
    return width;
}

/* The allowed region is convex, so the width has one peak. */
static double best_share(const constraints *list)
{
    const constraint *unused;
    double low = 0, high = 1;
    while (high - low > 1e-13) {
        double left = low + (high - low) / 3, right = high - (high - low) / 3;
        if (width_at(list, left, &unused) < width_at(list, right, &unused))
            low = left;
        else
            high = right;
    }
    /* An input that rests on a limit has room on one side alone, so the peak is at an end and has no slopes. */
    for (int end = 0; end <= 1; end++)
        if (width_at(list, low, &unused) == 0)
            low = end;
    double even = width_at(list, 0.5, &unused), best = width_at(list, low, &unused);
    bool one_sided = isinf(width_at(list, 0, &unused)) || isinf(width_at(list, 1, &unused));
    return best > 1.01 * even && !one_sided ? low : 0.5;
}

static void choose_range(const sgc_network *network, const constraints *list, sgc_safe_range *safe)
{
    const constraint *first = list->each;
    while (first != list->each + list->count && first->room >= 0)
        first++;
    if (first != list->each + list->count) {
        safe->down = safe->up = NAN;
    } else {
        double share = best_share(list), width = width_at(list, share, &first);
        safe->up = share * width;
        safe->down = (1 - share) * width;
    }
    safe->place = first && first->limit ? sgc_network_text(network, first->limit->place) : NULL;
    safe->limit = first && first->limit ? first->limit->limit : (sgc_limit){0};
}

sgc_outcome sgc_network_safe_range(const sgc_network *network, sgc_cell from, sgc_cell to, bool every_phase,
                                   sgc_safe_range *safe, sgc_error *error)
{
    constraints list = {.loads = safe->loads};
    bool *cone = sgc_network_cone(network, to, error);
    sgc_outcome outcome = sgc_outcome_of(cone && add_constraint(&list, (constraint){1, 0, safe->up, NULL}, error) &&
                                         add_constraint(&list, (constraint){0, 1, safe->down, NULL}, error));
    for (size_t i = 0; outcome == SGC_DECIDED && i < network->limit_count; i++)
        if (cone[network->limits[i].guarded])
            outcome = add_limit(&list, network, from, &network->limits[i], every_phase, error);
    if (outcome == SGC_DECIDED)
        choose_range(network, &list, safe);
    free(list.each);
    free(cone);
    return outcome;
}

sgc_outcome sgc_network_limit_at_rest(const sgc_network *network, sgc_cell to, const char **place, sgc_error *error)
{
    bool *cone = sgc_network_cone(network, to, error);
    sgc_outcome outcome = sgc_outcome_of(cone != NULL);
    const char *restless = NULL;
    *place = NULL;
    for (size_t i = 0; outcome == SGC_DECIDED && !*place && i < network->limit_count; i++) {
        const sgc_limit_entry *entry = &network->limits[i];
        if (!cone[entry->guarded] || (isinf(entry->limit.low) && isinf(entry->limit.high)))
            continue;
        sgc_resting_value rest;
        outcome = sgc_network_rest(network, SGC_NO_CELL, entry->cell, &rest, error);
        if (isnan(rest.mean) && !restless)
            restless = sgc_network_text(network, entry->place);
        if (room_between(rest.high, entry->limit.high) < 0 || room_between(entry->limit.low, rest.low) < 0)
            *place = sgc_network_text(network, entry->place);
    }
    free(cone);
    if (outcome == SGC_DECIDED && !*place && restless)
        return SGC_UNDECIDE(error, "%s has no resting value, and may run into a limit", restless);
    return outcome;
}
