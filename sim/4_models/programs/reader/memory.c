#include "memory.h"

#include "counter.h"

#include <stdlib.h>
#include <string.h>

enum { LARGEST_OBJECT = 1 << 20 };

memory_watch watch;
static journal *innermost;

object *new_object(size_t size, bool lasts, const char *name)
{
    object *made = zeroed(1, sizeof *made);
    size = size <= LARGEST_OBJECT ? size : 0;
    *made = (object){.bytes = zeroed(size, sizeof(byte)), .size = size, .lasts = lasts, .name = name};
    return made;
}

value pointer_to(object *target, unsigned bits)
{
    return (value){.kind = VALUE_POINTER, .bits = bits, .to = target};
}

void fill_object(object *target, value with)
{
    for (size_t i = 0; i < target->size; i++)
        target->bytes[i] = (byte){with, 0};
}

static bool is_one_value(const byte *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        if (bytes[i].part != i || !same_value(bytes[i].of, bytes[0].of))
            return false;
    return bytes[0].of.bits == 8 * size;
}

byte decided_byte(byte one)
{
    if (one.of.kind != VALUE_CHOICE)
        return (byte){seen_whole(one.of), one.part};
    value chosen = forced(one.of);
    return chosen.kind == VALUE_BYTES ? decided_byte(((const byte *)chosen.to)[one.part]) : (byte){chosen, one.part};
}

static byte *copy_of(const byte *bytes, size_t size)
{
    return memcpy(zeroed(size, sizeof(byte)), bytes, size * sizeof(byte));
}

static value bundle_of(const byte *bytes, size_t size)
{
    byte *copy = copy_of(bytes, size);
    for (size_t i = 0; i < size; i++)
        copy[i].of = seen_whole(copy[i].of);
    return (value){.kind = VALUE_BYTES, .bits = (uint32_t)(8 * size), .to = copy};
}

value content_of(const byte *bytes, size_t size)
{
    if (size == 0 || is_one_value(bytes, size))
        return size ? bytes[0].of : (value){0};
    size_t unset = 0, numbers = 0;
    for (size_t i = 0; i < size; i++) {
        unset += bytes[i].of.kind == VALUE_UNSET;
        numbers += bytes[i].of.kind == VALUE_NUMBER;
    }
    if (unset == size)
        return (value){.bits = (uint32_t)(8 * size)};
    if (numbers < size || size > sizeof(uint64_t))
        return bundle_of(bytes, size);
    uint64_t raw = 0;
    for (size_t i = 0; i < size; i++)
        raw |= (seen_whole(bytes[i].of).raw >> 8 * bytes[i].part & 0xFF) << 8 * i;
    return number(raw, (unsigned)(8 * size));
}

void spread_over(byte *bytes, value content, size_t size)
{
    if (content.kind == VALUE_NUMBER)
        content.bits = (uint32_t)(8 * size);
    for (size_t i = 0; i < size; i++) {
        bool inside = content.kind == VALUE_BYTES && 8 * i < content.bits;
        bytes[i] = inside ? ((const byte *)content.to)[i] : (byte){content, (uint32_t)i};
    }
}

static object *target_of(value *address, size_t size)
{
    *address = forced(*address);
    object *target = address->kind == VALUE_POINTER ? address->to : NULL;
    if (!target)
        refuse(NONLINEAR, "it goes through a pointer that is null, unset or a fixed address");
    else if (target->alive && !*target->alive)
        refuse(NONLINEAR, "it uses a local variable of a function that has returned");
    else if (target->size == 0)
        refuse(NONLINEAR, "it uses %s, which has no source or is larger than 1 MiB", target->name);
    else if (address->raw > target->size || size > target->size - address->raw)
        refuse(NONLINEAR, "it reaches outside %s", target->name);
    return refused() ? NULL : target;
}

static trace *trace_at(const object *in, size_t offset)
{
    return in->traces && in->traces[offset] ? &watch.traces.each[in->traces[offset] - 1] : NULL;
}

/* The counter that has just these bytes, which is made if none of them has one yet; or 0. */
static uint16_t counter_at(const object *in, size_t offset, size_t size)
{
    bool vacant = true;
    for (size_t i = 0; i < size; i++) {
        const trace *each = trace_at(in, offset + i);
        if (!each || each->cell)
            return 0;
        vacant = vacant && !each->counter;
    }
    const trace *first = trace_at(in, offset);
    if (!vacant)
        return first->counter_part == 0 && first->counter_size == size ? first->counter : 0;
    uint16_t made = new_counter((unsigned)(8 * size));
    for (size_t i = 0; i < size; i++) {
        trace *each = trace_at(in, offset + i);
        each->counter = made;
        each->counter_part = (uint8_t)i;
        each->counter_size = (uint8_t)size;
    }
    return made;
}

static void note_read(const object *in, size_t offset, size_t size, bool as_counter)
{
    for (size_t i = 0; in->traces && i < size; i++) {
        trace *each = trace_at(in, offset + i);
        if (!each)
            continue;
        watch.findings += !each->read;
        each->read = true;
        each->read_whole |= !as_counter;
    }
}

static value recalled(value content)
{
    return content.kind == VALUE_STORED ? watch.recall(content) : content;
}

/* A bundle that is used as one integer may be made of choices. */
static value decided_content(const byte *bytes, size_t size)
{
    byte own[sizeof(uint64_t)];
    for (size_t i = 0; i < size; i++)
        own[i] = decided_byte(bytes[i]);
    return content_of(own, size);
}

value load_from(value address, size_t size, bool is_integer)
{
    const object *in = target_of(&address, size);
    if (!in)
        return (value){0};
    const byte *bytes = in->bytes + address.raw;
    value content = content_of(bytes, size);
    if (content.kind == VALUE_BYTES && size <= sizeof(uint64_t) && bytes->of.bits > 8 * size)
        content = decided_content(bytes, size);
    if (in->traces) {
        bool may_count = is_integer && content.kind == VALUE_NUMBER && size <= sizeof(uint64_t);
        content.counter = may_count ? counter_at(in, address.raw, size) : 0;
        content.never_negative = false;
        note_read(in, address.raw, size, content.counter != 0);
    }
    return recalled(content);
}

static void note_write(object *in, size_t offset, size_t size)
{
    if (innermost)
        APPEND(innermost->writes, (write){in, offset, size, copy_of(in->bytes + offset, size)});
    if (!watch.on || !in->lasts)
        return;
    in->traces = in->traces ? in->traces : zeroed(in->size, sizeof *in->traces);
    for (size_t at = offset; at < offset + size; at++) {
        if (!in->traces[at]) {
            in->traces[at] =
                (uint32_t)APPEND(watch.traces, (trace){.in = in, .offset = at, .at_power_on = in->bytes[at]}) + 1;
            watch.findings++;
        }
        if (!trace_at(in, at)->written)
            APPEND(watch.written, in->traces[at] - 1);
        trace_at(in, at)->written = true;
    }
}

static void store_in(object *in, size_t offset, value content, size_t size)
{
    note_write(in, offset, size);
    if (in->lasts && content.counter) {
        const trace *first = trace_at(in, offset);
        bool goes_home =
            first && first->counter == content.counter && !first->counter_part && first->counter_size == size;
        if (!goes_home)
            see_counter(content.counter);
        content.counter = 0;
    }
    spread_over(in->bytes + offset, content, size);
}

void store_to(value address, value content, size_t size)
{
    object *in = target_of(&address, size);
    if (in)
        store_in(in, address.raw, content, size);
}

void copy_memory(value to, value from, size_t size)
{
    object *target = size ? target_of(&to, size) : NULL;
    const object *source = target ? target_of(&from, size) : NULL;
    if (!source)
        return;
    note_read(source, from.raw, size, false);
    note_write(target, to.raw, size);
    memmove(target->bytes + to.raw, source->bytes + from.raw, size * sizeof(byte));
    for (byte *each = target->bytes + to.raw; each != target->bytes + to.raw + size; each++)
        each->of = seen_whole(each->of);
}

void open_journal(journal *kept)
{
    *kept = (journal){.outer = innermost};
    innermost = kept;
}

static void exchange(const write *one)
{
    for (size_t i = 0; i < one->size; i++) {
        byte was = one->in->bytes[one->offset + i];
        one->in->bytes[one->offset + i] = one->other[i];
        one->other[i] = was;
    }
}

static void undo(const journal *kept)
{
    for (size_t i = kept->writes.count; i-- > 0;)
        exchange(&kept->writes.each[i]);
}

void close_journal(journal *kept)
{
    innermost = kept->outer;
    undo(kept);
}

static bool is_alive(const write *one)
{
    return !one->in->alive || *one->in->alive;
}

/* What each place holds after this way. */
static value *contents_after(const journal *taken, const write *places, size_t count)
{
    value *contents = zeroed(count, sizeof *contents);
    for (size_t i = 0; i < taken->writes.count; i++)
        exchange(&taken->writes.each[i]);
    for (size_t i = 0; i < count; i++)
        contents[i] = recalled(content_of(places[i].in->bytes + places[i].offset, places[i].size));
    undo(taken);
    return contents;
}

static bool is_listed(const write *places, size_t count, const write *one)
{
    for (const write *each = places; each != places + count; each++)
        if (each->in == one->in && each->offset == one->offset && each->size == one->size)
            return true;
    return false;
}

void join_journals(condition on, journal ways[2])
{
    write *places = zeroed(ways[0].writes.count + ways[1].writes.count, sizeof *places);
    size_t count = 0;
    for (const journal *taken = ways; taken != ways + 2; taken++)
        for (const write *one = taken->writes.each; one != taken->writes.each + taken->writes.count; one++)
            if (is_alive(one) && !is_listed(places, count, one))
                places[count++] = *one;
    value *no = contents_after(&ways[0], places, count), *yes = contents_after(&ways[1], places, count);
    for (size_t i = 0; i < count; i++) {
        /* The join compares the old content with the new, so no counter lies there. */
        for (size_t at = places[i].offset; at < places[i].offset + places[i].size; at++)
            if (trace_at(places[i].in, at))
                trace_at(places[i].in, at)->read_whole = true;
        store_in(places[i].in, places[i].offset, joined(on, no[i], yes[i]), places[i].size);
    }
    free(no);
    free(yes);
    free(places);
}

void free_journal(journal *kept)
{
    for (size_t i = 0; i < kept->writes.count; i++)
        free(kept->writes.each[i].other);
    free(kept->writes.each);
}
