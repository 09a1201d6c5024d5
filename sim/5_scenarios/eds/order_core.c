/* A core does not say how its objects depend on each other, so the order is found by trial:
 *
 * 1. What changes no other setting goes first, such as a switch that ends automatic updates.
 * 2. Passes write whatever still differs. They mend what an update overwrote, and what a range did not allow yet.
 * 3. Values that are in each other's way, as a time and its decimals, go as far as they can.
 * 4. For a value that is still refused, one other setting is moved out of its way and back, if need be while a switch
 *    is turned over.
 * 5. Failing that, it starts again from the last object to the first, with a switch turned over.
 */
#include "5_scenarios/eds/order.h"

#include <stdlib.h>
#include <string.h>

/* Budgets of work, which end the search for an order of writes where the values of a file contradict each other. */
enum { MOST_PASSES = 32, MOST_FAILED_DETOURS = 8 };

typedef struct {
    const sgc_device *device;
    void *core;
    void *before; /* room for a copy of the core */
    sgc_wishes *wishes, *writes;
    sgc_wishes others; /* every setting, with its value before a detour */
    sgc_error *error;
    bool failed;
} order_search;

bool sgc_wishes_add(sgc_wishes *wishes, sgc_wish wish, sgc_error *error)
{
    if (!sgc_grow(&wishes->at, wishes->count, sizeof wish, error))
        return false;
    wishes->at[wishes->count++] = wish;
    return true;
}

static sgc_datum value_in(const void *core, sgc_slot slot)
{
    sgc_datum datum = {.length = sgc_slot_length(slot)};
    (void)sgc_slot_read_bytes(slot, core, datum.bytes); /* all of these can be read */
    return datum;
}

static bool holds(const void *core, const sgc_wish *wish)
{
    sgc_datum present = value_in(core, wish->slot);
    return sgc_same_datum(&present, &wish->datum);
}

static size_t count_unmet(const void *core, const sgc_wishes *wishes)
{
    size_t count = 0;
    for (size_t i = 0; i < wishes->count; i++)
        count += !holds(core, &wishes->at[i]);
    return count;
}

static bool make(order_search *s, sgc_wish *write)
{
    write->refused = sgc_device_write_bytes(s->device, s->core, write->slot.entry->index, write->slot.sub,
                                            write->datum.bytes, write->datum.length, &write->reason);
    s->failed = s->failed || (!write->refused && !sgc_wishes_add(s->writes, *write, s->error));
    return !write->refused;
}

/* Returns the mark for go_back. */
static size_t remember(order_search *s)
{
    memcpy(s->before, s->core, s->device->size);
    for (size_t i = 0; i < s->others.count; i++)
        s->others.at[i].datum = value_in(s->core, s->others.at[i].slot);
    return s->writes->count;
}

static void go_back(order_search *s, size_t mark)
{
    memcpy(s->core, s->before, s->device->size);
    s->writes->count = mark;
}

static void write_the_harmless(order_search *s)
{
    for (size_t i = 0; i < s->wishes->count; i++) {
        if (holds(s->core, &s->wishes->at[i]))
            continue;
        size_t mark = remember(s);
        if (make(s, &s->wishes->at[i]) && count_unmet(s->core, &s->others) > 1)
            go_back(s, mark);
    }
}

static void make_passes(order_search *s)
{
    bool moved = true;
    for (int pass = 0; moved && pass < MOST_PASSES; pass++) {
        moved = false;
        for (size_t i = 0; i < s->wishes->count; i++) {
            sgc_wish *wish = &s->wishes->at[i];
            moved = (!holds(s->core, wish) && make(s, wish) && holds(s->core, wish)) || moved;
        }
    }
}

static bool is_wished(const order_search *s, sgc_slot slot)
{
    for (size_t i = 0; i < s->wishes->count; i++)
        if (s->wishes->at[i].slot.entry == slot.entry && s->wishes->at[i].slot.sub == slot.sub)
            return true;
    return false;
}

/* What the file does not name must be as it was. */
static bool leaves_the_rest(const order_search *s)
{
    for (size_t i = 0; i < s->others.count; i++)
        if (!holds(s->core, &s->others.at[i]) && !is_wished(s, s->others.at[i].slot))
            return false;
    return true;
}

/* Of the whole device. */
static bool is_switch(const sgc_entry *entry)
{
    return entry->count == 1 && entry->min == 0 && entry->max == 1;
}

static bool move(order_search *s, const sgc_wish *setting, uint32_t bits)
{
    return make(s, &(sgc_wish){.slot = setting->slot, .datum = sgc_datum_of(bits, setting->datum.length)});
}

/* To the last whole number on the way that the core takes, by bisection. */
static bool edge_closer(order_search *s, const sgc_wish *wish)
{
    sgc_type type = sgc_slot_type(wish->slot);
    if (type >= SGC_F32 || !wish->reason || wish->refused == SGC_ABORT_VALUE || holds(s->core, wish))
        return false;
    sgc_datum present = value_in(s->core, wish->slot);
    int64_t from = sgc_datum_number(type, &present), taken = from, refused = sgc_datum_number(type, &wish->datum);
    size_t mark = remember(s);
    while (llabs(refused - taken) > 1) {
        int64_t middle = taken + (refused - taken) / 2;
        bool harmless = move(s, wish, (uint32_t)middle) && count_unmet(s->core, &s->others) == 1;
        *(harmless ? &taken : &refused) = middle;
        go_back(s, mark);
    }
    return taken != from && move(s, wish, (uint32_t)taken);
}

static void make_room(order_search *s)
{
    bool moved = false;
    for (size_t i = 0; i < s->wishes->count; i++)
        moved = edge_closer(s, &s->wishes->at[i]) || moved;
    if (moved)
        make_passes(s);
}

typedef struct {
    sgc_wish *stuck;
    const sgc_wish *flipped; /* a switch that is turned over meanwhile, or NULL */
    size_t mark, unmet;      /* before it */
} detour;

static bool gains(order_search *s, const detour *way, const sgc_wish *other, uint32_t aside)
{
    uint32_t switched = way->flipped ? sgc_datum_bits(&way->flipped->datum) : 0;
    if ((way->flipped && !move(s, way->flipped, !switched)) || !move(s, other, aside) || !make(s, way->stuck))
        return false;
    /* If either cannot go back yet, the passes may bring it. */
    (void)move(s, other, sgc_datum_bits(&other->datum));
    if (way->flipped)
        (void)move(s, way->flipped, switched);
    make_passes(s);
    return count_unmet(s->core, s->wishes) < way->unmet && leaves_the_rest(s);
}

/* A choice is tried at each of its values, and a quantity at its ends, at 0 and at its default. */
static bool try_each_setting(order_search *s, const detour *way)
{
    enum { MOST_CHOICES = 64 };
    for (size_t i = 0; i < s->others.count; i++) {
        const sgc_wish *other = &s->others.at[i];
        const sgc_entry *entry = other->slot.entry;
        const uint32_t ends[] = {0, entry->min, entry->max, (uint32_t)sgc_slot_default(other->slot)};
        bool is_choice = entry->max - entry->min < MOST_CHOICES;
        uint32_t count = is_choice ? entry->max - entry->min + 1 : (uint32_t)SGC_COUNT(ends);
        for (uint32_t k = 0; entry->type < SGC_STRING && k < count; k++) {
            if (gains(s, way, other, is_choice ? entry->min + k : ends[k]))
                return true;
            if (s->writes->count > way->mark)
                go_back(s, way->mark);
        }
    }
    return false;
}

static bool find_detour(order_search *s, sgc_wish *stuck)
{
    detour way = {stuck, NULL, remember(s), count_unmet(s->core, s->wishes)};
    bool found = try_each_setting(s, &way);
    for (size_t i = 0; !found && i < s->others.count; i++) {
        way.flipped = &s->others.at[i];
        found = is_switch(way.flipped->slot.entry) && try_each_setting(s, &way);
    }
    return found;
}

static void make_detours(order_search *s)
{
    const size_t count = s->wishes->count;
    int failures = 0;
    /* Twice through, since a later value may make room for an earlier one. */
    for (size_t i = 0; i < 2 * count && failures < MOST_FAILED_DETOURS; i++) {
        sgc_wish *wish = &s->wishes->at[i < count ? i : i - count];
        /* Without a reason, it is the object's own range that refuses. */
        if (!holds(s->core, wish) && (wish->reason || !wish->refused))
            failures += !find_detour(s, wish);
    }
}

static void power_off(order_search *s, sgc_station *station)
{
    station->board.prepare_core(station->board.context, &station->slave);
    s->writes->count = 0;
}

static bool search_forwards(order_search *s)
{
    write_the_harmless(s);
    make_passes(s);
    make_room(s);
    make_detours(s);
    make_passes(s); /* for each refusal to be that of the final state */
    return count_unmet(s->core, s->wishes) == 0;
}

/* A profile has its types before their limits. So this writes the limits under the types that the device starts with.
 */
static bool search_backwards(order_search *s, const sgc_wish *flipped)
{
    sgc_datum before = value_in(s->core, flipped->slot);
    if (!move(s, flipped, !sgc_datum_bits(&before)))
        return false;
    for (size_t i = s->wishes->count; i > 0; i--) {
        sgc_wish *wish = &s->wishes->at[i - 1];
        if (wish->slot.entry != flipped->slot.entry && !holds(s->core, wish))
            (void)make(s, wish);
    }
    return move(s, flipped, sgc_datum_bits(&before)) && search_forwards(s);
}

static void search_all_ways(order_search *s, sgc_station *station)
{
    power_off(s, station);
    if (search_forwards(s))
        return;
    for (size_t i = 0; i < s->others.count; i++) {
        if (!is_switch(s->others.at[i].slot.entry))
            continue;
        power_off(s, station);
        if (search_backwards(s, &s->others.at[i]))
            return;
    }
    /* The refusals of the plain way are the ones to report. */
    power_off(s, station);
    (void)search_forwards(s);
}

static bool list_settings(order_search *s)
{
    const sgc_dictionary *dictionary = &s->device->dictionary;
    for (const sgc_entry *entry = dictionary->entries; entry != dictionary->entries + dictionary->count; entry++)
        for (int k = 0; (entry->flags & (SGC_RW | SGC_OFF_BUS)) == SGC_RW && k < entry->count; k++)
            if (!sgc_wishes_add(&s->others, (sgc_wish){.slot = {entry, (uint8_t)(entry->first + k)}}, s->error))
                return false;
    return true;
}

bool sgc_order_core(sgc_specimen *specimen, sgc_wishes *wishes, sgc_wishes *writes, sgc_error *error)
{
    sgc_station *station = &specimen->station;
    const sgc_device *device = station->slave.profile->device;
    order_search s = {device, station->slave.core, sgc_allocate(1, device->size, error), wishes,
                      writes, .error = error};
    s.failed = !s.before || !list_settings(&s);
    if (!s.failed)
        search_all_ways(&s, station);
    free(s.before);
    free(s.others.at);
    return !s.failed;
}
