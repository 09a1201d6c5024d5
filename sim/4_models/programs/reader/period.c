#include "period.h"

#include "state.h"

#include <stdlib.h>

enum { MOST_TICKS = 3 << 13, MOST_NODES = 1 << 21, MOST_PASSES = 24, MOST_GUESSES = 5, MOST_NODES_TO_REFINE = 20000 };

static void clear_recording(recording *of)
{
    for (size_t i = 0; i < of->ticks.count; i++)
        free_tick(&of->ticks.each[i]);
    free(of->ticks.each);
    *of = (recording){0};
}

static void close_period(recording *made, snapshot since, size_t first)
{
    made->period = made->ticks.count - first;
    uint64_t periods = repetitions(since, &made->horizon.where);
    if (periods < (UINT64_MAX - first) / made->period)
        made->horizon.ticks = first + periods * made->period;
}

static size_t count_nodes(const recording *of)
{
    size_t count = 0;
    for (size_t i = 0; i < of->ticks.count; i++)
        count += of->ticks.each[i].nodes.count;
    return count;
}

/* Brent's search for a cycle. Most code is in it from power-on, which is tried as well. */
static recording record_pass(const interface *code, bool drop_unread)
{
    recording made = {0};
    snapshot latest = {0};
    size_t latest_at = 0, nodes = 0;
    rewind_state();
    while (!made.period && !refused()) {
        begin_tick();
        run_step(code);
        here = code->where;
        if (!refused())
            close_state(drop_unread);
        nodes += now.nodes.count;
        size_t count = APPEND(made.ticks, now) + 1;
        if (refused())
            break;
        if (control_repeats((snapshot){0})) {
            close_period(&made, (snapshot){0}, 0);
        } else if (control_repeats(latest)) {
            close_period(&made, latest, latest_at);
        } else if (count >= MOST_TICKS || nodes > MOST_NODES) {
            refuse(UNDECIDED, "its counters and indices do not repeat within %zu ticks", count);
        } else if (count >= 2 * latest_at) {
            free(latest.bytes);
            latest = take_snapshot();
            latest_at = count;
        }
    }
    free(latest.bytes);
    return made;
}

/* A pass counts only if it knew from its start which memory holds signals, and which is read. */
static recording record_until_known(const interface *code)
{
    for (int pass = 0;; pass++) {
        uint64_t findings = watch.findings;
        recording made = record_pass(code, findings > 0);
        if (findings == watch.findings || refused() == UNDECIDED)
            return made;
        if (pass == MOST_PASSES) {
            refuse(UNDECIDED, "it keeps reaching new memory");
            return made;
        }
        withdraw_refusal();
        clear_recording(&made);
    }
}

/* For each cell, what it holds at power-on and after any tick. */
static interval *ranges_held(const recording *of)
{
    interval *held = zeroed(cells.count, sizeof *held);
    for (size_t i = 0; i < cells.count; i++)
        held[i] = point_at(cells.each[i].at_power_on);
    for (const tick *at = of->ticks.each; at != of->ticks.each + of->ticks.count; at++)
        for (const update *each = at->updates.each; each != at->updates.each + at->updates.count; each++)
            held[each->cell] = hull(held[each->cell],
                                    each->is_copy ? cells.each[each->source].kept : at->nodes.each[each->source].range);
    return held;
}

static bool has_unsigned_input(const interface *code)
{
    for (size_t i = 0; i < code->inputs.count; i++)
        if (code->inputs.each[i].low >= 0)
            return true;
    return false;
}

/* Whether no tick takes a cell out of where it was taken to stay, which proves by induction that it does stay there.
 * One that leaves gets its interval from `seen`, or if it has left that too, none.
 */
static bool cells_stay(const recording *in, const interval *seen, size_t seen_count)
{
    interval *held = ranges_held(in);
    bool all = true;
    for (size_t i = 0; i < cells.count; i++)
        if (refused() || !lies_within(held[i], cells.each[i].kept)) {
            bool tried = i >= seen_count || same_interval(cells.each[i].kept, seen[i]);
            cells.each[i].kept = tried ? ANYWHERE : seen[i];
            all = false;
        }
    free(held);
    return all;
}

/* Reads the code again, taking each cell to stay where it was seen to. That shows, for one, that a carried remainder is
 * small. Behind an unsigned input it also guesses that a cell stays above 0, where C's division rounds one way only.
 */
static recording refined(const interface *code, recording plain)
{
    interval *seen = ranges_held(&plain);
    const size_t count = cells.count;
    for (size_t i = 0; i < count; i++) {
        bool guess = has_unsigned_input(code) && cells.each[i].at_power_on >= 0;
        cells.each[i].kept = guess ? overlap(seen[i], (interval){0, INFINITY}) : seen[i];
    }
    recording made = plain;
    for (int attempt = 0; attempt <= MOST_GUESSES; attempt++) {
        for (size_t i = 0; attempt == MOST_GUESSES && i < cells.count; i++)
            cells.each[i].kept = ANYWHERE;
        withdraw_refusal();
        clear_recording(&made);
        made = record_until_known(code);
        if (cells_stay(&made, seen, count))
            break;
    }
    free(seen);
    return made;
}

static bool same_node(const tick *a, const tick *b, size_t index)
{
    const node *one = &a->nodes.each[index], *other = &b->nodes.each[index];
    bool same = one->kind == other->kind && one->term_count == other->term_count && one->divisor == other->divisor &&
                same_interval(one->by, other->by) && one->bias == other->bias && one->digits == other->digits &&
                one->cell == other->cell && same_interval(one->range, other->range);
    for (size_t i = 0; same && i < one->term_count; i++)
        same = term_at(a, one, i).node == term_at(b, other, i).node &&
               term_at(a, one, i).weight == term_at(b, other, i).weight;
    return same;
}

static bool same_effects(const tick *a, const tick *b)
{
    bool same = a->limits.count == b->limits.count && a->updates.count == b->updates.count;
    for (size_t i = 0; same && i < a->limits.count; i++)
        same = a->limits.each[i].node == b->limits.each[i].node &&
               same_interval(a->limits.each[i].range, b->limits.each[i].range);
    for (size_t i = 0; same && i < a->updates.count; i++) {
        update one = a->updates.each[i], other = b->updates.each[i];
        same = one.cell == other.cell && one.is_copy == other.is_copy && one.source == other.source;
    }
    for (size_t i = 0; same && i < a->outputs.count; i++)
        same = a->outputs.each[i] == b->outputs.each[i];
    return same;
}

/* Control state may differ at first to no effect. */
static void find_startup(recording *of, place otherwise)
{
    for (size_t at = of->ticks.count - of->period; at-- > 0 && !of->startup.ticks;) {
        const tick *early = &of->ticks.each[at], *steady = steady_tick(of, at);
        size_t alike = 0;
        while (alike < early->nodes.count && alike < steady->nodes.count && same_node(early, steady, alike))
            alike++;
        if (alike < early->nodes.count || alike < steady->nodes.count || !same_effects(early, steady))
            of->startup = (span){at + 1, alike < early->nodes.count ? early->nodes.each[alike].where : otherwise};
    }
}

recording record_period(const interface *code)
{
    recording made = record_until_known(code);
    if (!refused() && cells.count && count_nodes(&made) <= MOST_NODES_TO_REFINE)
        made = refined(code, made);
    if (!refused())
        find_startup(&made, code->where);
    return made;
}
