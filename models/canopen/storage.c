/* The stored image. Each half of the storage holds one, and a new one goes into the half that is not in use:
 *
 *   "SGC", version, sequence number (4), length of the records (2), the records, CRC-32 of all that (4)
 *   record: index (2), sub-index, length, the value's bytes. Numbers have their lowest byte first.
 *
 * An identifier that follows the node's number is kept without it, and marked in the top bit of its length.
 * An empty record of index 0 marks an image whose two areas of the core stem from different states of it.
 */
#include "parts.h"

enum { VERSION = 1, HEADER = 10, RECORD_HEAD = 4, CHECKSUM = 4, RELATIVE = 0x80, MIXED = 0 };

typedef struct {
    const sgc_storage *storage;
    uint32_t at, end, crc;
    bool failed;
} cursor;

typedef struct {
    uint32_t start, sequence; /* a sequence number of 0: there is no image */
    uint16_t length;
} image;

typedef struct {
    uint8_t head[RECORD_HEAD], bytes[SGC_MOST_BYTES];
} record;

static void pass(cursor *over, const uint8_t *bytes, uint8_t count)
{
    over->at += count;
    for (uint8_t i = 0; i < count; i++) {
        over->crc ^= bytes[i];
        for (int bit = 0; bit < 8; bit++)
            over->crc = over->crc >> 1 ^ (over->crc & 1U ? UINT32_C(0xEDB88320) : 0U);
    }
}

static bool get(cursor *from, uint8_t *bytes, uint8_t count)
{
    if (from->failed || count > from->end - from->at)
        return false;
    from->failed = !from->storage->read(from->storage->context, from->at, bytes, count);
    if (!from->failed)
        pass(from, bytes, count);
    return !from->failed;
}

/* Without a storage, it only counts. */
static void put(cursor *to, const uint8_t *bytes, uint8_t count)
{
    if (to->storage)
        to->failed =
            to->failed || count > to->end - to->at || !to->storage->write(to->storage->context, to->at, bytes, count);
    if (!to->failed)
        pass(to, bytes, count);
}

/* False on a fault. An image that is not whole leaves `newest` as it is. */
static bool consider(const sgc_storage *storage, uint32_t start, image *newest)
{
    cursor from = {storage, start, start + storage->size / 2, UINT32_MAX, false};
    uint8_t header[HEADER], byte, sum[CHECKSUM];
    if (!get(&from, header, HEADER) || header[0] != 'S' || header[1] != 'G' || header[2] != 'C' || header[3] != VERSION)
        return !from.failed;
    const image found = {start, little_endian(header + 4, 4), (uint16_t)little_endian(header + 8, 2)};
    for (uint16_t left = found.length; left > 0; left--)
        if (!get(&from, &byte, 1))
            return !from.failed;
    uint32_t crc = ~from.crc;
    if (get(&from, sum, CHECKSUM) && little_endian(sum, CHECKSUM) == crc && found.sequence > newest->sequence)
        *newest = found;
    return !from.failed;
}

static bool find_image(const sgc_storage *storage, image *newest)
{
    const image none = {storage->size / 2, 0, 0};
    *newest = none;
    return consider(storage, 0, newest) && consider(storage, storage->size / 2, newest);
}

bool sgc_storage_holds_image(const sgc_storage *storage)
{
    image newest;
    return find_image(storage, &newest) && newest.sequence != 0;
}

bool sgc_slave_has_image(const sgc_slave *slave)
{
    image newest;
    return find_image(&slave->board->storage, &newest) && newest.sequence != 0;
}

static cursor records_of(const sgc_storage *storage, const image *of)
{
    const cursor first = {storage, of->start + HEADER, of->start + HEADER + of->length, 0, false};
    return first;
}

static uint16_t index_of(const record *of)
{
    return (uint16_t)little_endian(of->head, 2);
}

static uint8_t length_of(const record *of)
{
    return (uint8_t)(of->head[3] & ~RELATIVE);
}

static bool next_record(cursor *from, record *next)
{
    return get(from, next->head, RECORD_HEAD) && length_of(next) <= SGC_MOST_BYTES &&
           get(from, next->bytes, length_of(next));
}

static void put_record(cursor *to, const record *each)
{
    put(to, each->head, RECORD_HEAD);
    put(to, each->bytes, length_of(each));
}

static uint8_t area_of(uint16_t index)
{
    if (index < FIRST_OF_CORE)
        return index == LSS_SETTINGS ? SGC_AREA_LSS : SGC_AREA_COMMUNICATION;
    return index < FIRST_OF_PROFILE ? SGC_AREA_MANUFACTURER : SGC_AREA_PROFILE;
}

static void put_values(cursor *to, const sgc_slave *slave, const sgc_dictionary *table, const void *values,
                       uint8_t areas)
{
    for (const sgc_entry *entry = table->entries; entry != table->entries + table->count; entry++) {
        for (uint8_t k = 0; (entry->flags & SGC_STORED) && (area_of(entry->index) & areas) && k < entry->count; k++) {
            const sgc_slot slot = {entry, (uint8_t)(entry->first + k)};
            record each = {{(uint8_t)entry->index, (uint8_t)(entry->index >> 8), slot.sub, sgc_slot_length(slot)}, {0}};
            (void)sgc_slot_read_bytes(slot, values, each.bytes); /* what is stored can be read */
            uint32_t relative = little_endian(each.bytes, 4) - slave->node;
            if ((entry->flags & SGC_PLUS_NODE) && ((relative ^ entry->initial) & ID_BITS) == 0) {
                put_little_endian(each.bytes, relative, 4);
                each.head[3] |= RELATIVE;
            }
            put_record(to, &each);
        }
    }
}

static bool is_present_value(const sgc_slave *slave, const record *each)
{
    sgc_slot slot;
    uint8_t bytes[SGC_MOST_BYTES];
    bool same = !sgc_dictionary_find(&slave->profile->device->dictionary, index_of(each), each->head[2], &slot) &&
                sgc_slot_length(slot) == length_of(each) && !sgc_slot_read_bytes(slot, slave->core, bytes);
    for (uint8_t i = 0; same && i < length_of(each); i++)
        same = bytes[i] == each->bytes[i];
    return same;
}

/* Whether a record that is kept of the old image makes the new one a mixed one. */
static bool mixes(const sgc_slave *slave, const record *kept, uint8_t replaced)
{
    if (!(slave->profile->traits & SGC_SPLIT_STORE))
        return false;
    if (!(replaced & SGC_AREAS_OF_CORE))
        return index_of(kept) == MIXED;
    return (area_of(index_of(kept)) & SGC_AREAS_OF_CORE & ~replaced) && !is_present_value(slave, kept);
}

static void put_records(cursor *to, const sgc_slave *slave, const image *old, uint8_t replaced, uint8_t fresh)
{
    static const uint8_t mark[RECORD_HEAD] = {MIXED};
    cursor from = records_of(&slave->board->storage, old);
    bool mixed = false;
    for (record each; next_record(&from, &each);) {
        mixed = mixed || mixes(slave, &each, replaced);
        if (index_of(&each) != MIXED && !(area_of(index_of(&each)) & replaced))
            put_record(to, &each);
    }
    if (mixed)
        put(to, mark, RECORD_HEAD);
    to->failed = to->failed || from.failed;
    put_values(to, slave, &slave->profile->communication, slave, fresh);
    put_values(to, slave, &slave->profile->device->dictionary, slave->core, fresh);
}

static bool rewrite(sgc_slave *slave, uint8_t replaced, uint8_t fresh)
{
    const sgc_storage *storage = &slave->board->storage;
    image old;
    if (!find_image(storage, &old))
        return false;
    uint32_t start = old.start ? 0 : storage->size / 2;
    cursor count = {NULL, 0, 0, 0, false}, to = {storage, start, start + storage->size / 2, UINT32_MAX, false};
    put_records(&count, slave, &old, replaced, fresh);
    to.failed = count.failed;
    uint8_t header[HEADER] = {'S', 'G', 'C', VERSION}, sum[CHECKSUM];
    put_little_endian(header + 4, old.sequence + 1U, 4);
    put_little_endian(header + 8, count.at, 2);
    put(&to, header, HEADER);
    put_records(&to, slave, &old, replaced, fresh);
    put_little_endian(sum, ~to.crc, CHECKSUM);
    put(&to, sum, CHECKSUM);
    return !to.failed;
}

bool sgc_slave_store(sgc_slave *slave, uint8_t areas)
{
    return rewrite(slave, areas, areas);
}

bool sgc_slave_drop(sgc_slave *slave, uint8_t areas)
{
    return rewrite(slave, areas, 0);
}

/* A value that the device does not store, or that lies outside its range, leaves the default. */
static void take(sgc_slave *slave, record *each)
{
    bool own = index_of(each) < FIRST_OF_CORE;
    sgc_slot slot;
    if (sgc_dictionary_find(own ? &slave->profile->communication : &slave->profile->device->dictionary, index_of(each),
                            each->head[2], &slot) ||
        !(sgc_slot_flags(slot) & SGC_STORED))
        return;
    if ((each->head[3] & RELATIVE) && length_of(each) == 4)
        put_little_endian(each->bytes, little_endian(each->bytes, 4) + slave->node, 4);
    (void)sgc_slot_write_bytes(slot, own ? (void *)slave : slave->core, each->bytes, length_of(each));
}

bool sgc_slave_load(sgc_slave *slave, uint8_t areas)
{
    image newest;
    if (!find_image(&slave->board->storage, &newest))
        return false;
    cursor from = records_of(&slave->board->storage, &newest);
    unsigned loaded = 0;
    bool marked = false;
    for (record each; next_record(&from, &each);) {
        unsigned area = area_of(index_of(&each)) & areas;
        if (area)
            take(slave, &each);
        loaded |= area & SGC_AREAS_OF_CORE;
        marked = marked || index_of(&each) == MIXED;
    }
    if (loaded && (slave->profile->traits & SGC_SPLIT_STORE)) {
        sgc_change news = {STORE, 0, true, marked || loaded != SGC_AREAS_OF_CORE, 0, NULL};
        (void)slave->profile->device->changed(slave->core, &news); /* it is not a write that could be refused */
    }
    return !from.failed;
}
