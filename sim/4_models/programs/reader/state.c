#include "state.h"

#include "counter.h"
#include "form.h"
#include "rounding.h"

cell_list cells;

static value recall(value stored)
{
    cell *of = &cells.each[stored.raw];
    if (!of->node) {
        of->node = source_node(NODE_STATE, of->kept, !of->real, of->at_power_on);
        node_at(of->node)->cell = (uint32_t)stored.raw;
    }
    return signal_value(of->node, stored.bits, of->real);
}

static void make_unknown(uint32_t index)
{
    const cell *of = &cells.each[index];
    value stored = {.kind = VALUE_STORED, .real = of->real, .bits = (uint32_t)(8 * of->size), .raw = index};
    spread_over(of->in->bytes + of->offset, stored, of->size);
}

/* Any integer with the right low bits would be true. The one that the code reads is the tightest. */
static term constant_in(const cell *of, value content)
{
    if (content.kind != VALUE_NUMBER)
        refuse(NONLINEAR, "%s holds a signal at one time, and something else at another", of->in->name);
    if (refused())
        return (term){0, ONE_NODE};
    return of->real ? real_term(content) : exact_term(content, !of->read_unsigned);
}

void rewind_state(void)
{
    watch.on = true;
    watch.recall = recall;
    watch.written.count = 0;
    for (trace *each = watch.traces.each; each != watch.traces.each + watch.traces.count; each++) {
        each->in->bytes[each->offset] = each->at_power_on;
        each->written = false;
    }
    for (uint32_t i = 0; i < cells.count; i++) {
        cell *of = &cells.each[i];
        value content = content_of(of->in->bytes + of->offset, of->size);
        of->node = 0;
        of->at_power_on = 0;
        /* Memory from malloc stays unset, so that reading it too early is refused. */
        if (content.kind == VALUE_UNSET)
            continue;
        of->at_power_on = constant_in(of, content).weight;
        make_unknown(i);
    }
}

static uint32_t new_cell(const trace *first, value content)
{
    object *in = first->in;
    size_t offset = first->offset - in->bytes[first->offset].part, size = content.bits / 8;
    bool fits = in->bytes[first->offset].part <= first->offset && offset + size <= in->size;
    for (size_t at = offset; fits && at < offset + size; at++)
        fits = in->traces[at] && !watch.traces.each[in->traces[at] - 1].cell;
    if (!fits) {
        refuse(NONLINEAR, "%s holds signals of different widths in the same place, or parts of one", in->name);
        return 0;
    }
    APPEND(cells, (cell){in, offset, size, content.real, .kept = ANYWHERE});
    for (size_t at = offset; at < offset + size; at++)
        watch.traces.each[in->traces[at] - 1].cell = (uint32_t)cells.count;
    watch.findings++;
    return (uint32_t)cells.count;
}

static void record_update(uint32_t index)
{
    const cell *of = &cells.each[index];
    value content = content_of(of->in->bytes + of->offset, of->size);
    update made = {index, content.kind == VALUE_STORED, (uint32_t)content.raw, here};
    if (content.kind != VALUE_SIGNAL && content.kind != VALUE_STORED) {
        made.source = scaled_node(constant_in(of, content));
    } else if (content.real != of->real) {
        refuse(NONLINEAR, "%s holds an integer at one time, and a real at another", of->in->name);
    } else if (content.kind == VALUE_SIGNAL) {
        made.where = content.where;
        if (!of->real)
            made.source = meant_node(made.source, content.bits, !of->read_unsigned);
        tighten(made.source);
    }
    APPEND(now.updates, made);
    make_unknown(index);
}

static void decide_byte(const trace *of, bool drop_unread)
{
    byte *held = &of->in->bytes[of->offset];
    if (held->of.kind == VALUE_CHOICE && drop_unread && !of->read && !of->cell)
        *held = (byte){0};
    *held = decided_byte(*held);
}

static void note_readings(void)
{
    for (cell *of = cells.each; of != cells.each + cells.count; of++) {
        if (of->node && node_at(of->node)->read_unsigned && !of->read_unsigned) {
            of->read_unsigned = true;
            watch.findings++;
        }
        of->node = 0;
    }
}

void close_state(bool drop_unread)
{
    for (size_t i = 0; i < watch.written.count; i++)
        decide_byte(&watch.traces.each[watch.written.each[i]], drop_unread);
    for (size_t i = 0; i < watch.written.count && !refused(); i++) {
        trace *each = &watch.traces.each[watch.written.each[i]];
        value held = each->in->bytes[each->offset].of;
        bool is_signal = held.kind == VALUE_SIGNAL || held.kind == VALUE_STORED;
        uint32_t index = each->cell || !is_signal ? each->cell : new_cell(each, held);
        if (each->written && index) {
            const cell *of = &cells.each[index - 1];
            record_update(index - 1);
            for (size_t at = of->offset; at < of->offset + of->size; at++)
                watch.traces.each[of->in->traces[at] - 1].written = false;
        }
        each->written = false;
    }
    watch.written.count = 0;
    note_readings();
}

snapshot take_snapshot(void)
{
    snapshot taken = {zeroed(watch.traces.count, sizeof(byte)), watch.traces.count};
    for (size_t i = 0; i < taken.count; i++)
        taken.bytes[i] = watch.traces.each[i].in->bytes[watch.traces.each[i].offset];
    return taken;
}

static byte byte_then(snapshot since, const object *in, size_t offset)
{
    size_t index = in->traces[offset] - 1;
    return index < since.count ? since.bytes[index] : watch.traces.each[index].at_power_on;
}

static bool same_byte(byte a, byte b)
{
    if (a.of.kind == VALUE_NUMBER && b.of.kind == VALUE_NUMBER)
        return (uint8_t)(a.of.raw >> 8 * a.part) == (uint8_t)(b.of.raw >> 8 * b.part);
    return a.part == b.part && same_value(a.of, b.of);
}

/* False if it is no number at one of the two times. */
static bool read_counter(snapshot since, const trace *of, uint64_t *before, uint64_t *after)
{
    byte then[sizeof(uint64_t)];
    size_t offset = of->offset - of->counter_part;
    for (size_t i = 0; i < of->counter_size; i++)
        then[i] = byte_then(since, of->in, offset + i);
    value first = content_of(then, of->counter_size), second = content_of(of->in->bytes + offset, of->counter_size);
    *before = first.raw;
    *after = second.raw;
    return first.kind == VALUE_NUMBER && second.kind == VALUE_NUMBER;
}

static bool is_read_whole(const trace *counter)
{
    size_t offset = counter->offset - counter->counter_part;
    for (size_t at = offset; at < offset + counter->counter_size; at++)
        if (watch.traces.each[counter->in->traces[at] - 1].read_whole)
            return true;
    return false;
}

static bool matters_and_differs(snapshot since, const trace *of)
{
    return of->read && !of->cell && !same_byte(byte_then(since, of->in, of->offset), of->in->bytes[of->offset]);
}

bool control_repeats(snapshot since)
{
    for (const trace *each = watch.traces.each; each != watch.traces.each + watch.traces.count; each++) {
        uint64_t before, after;
        if (matters_and_differs(since, each) &&
            (!each->counter || is_read_whole(each) || !read_counter(since, each, &before, &after) ||
             !counts_alike(each->counter, before, after)))
            return false;
    }
    return true;
}

uint64_t repetitions(snapshot since, place *where)
{
    uint64_t fewest = UINT64_MAX;
    for (const trace *each = watch.traces.each; each != watch.traces.each + watch.traces.count; each++) {
        uint64_t before, after;
        place own = 0;
        if (!matters_and_differs(since, each) || !read_counter(since, each, &before, &after))
            continue;
        uint64_t periods = periods_until_wrap(each->counter, before, after, &own);
        *where = periods < fewest ? own : *where;
        fewest = periods < fewest ? periods : fewest;
    }
    return fewest;
}
