/* The order of CiA 301: a PDO is taken out of use for a new identifier, and its count is 0 while it is mapped. */
#include "5_scenarios/eds/order.h"

enum { CONSUMER_TIME = 0x1016 };

typedef struct {
    sgc_specimen *specimen;
    sgc_wishes *writes;
    sgc_error *error;
} ordering;

bool sgc_wish_is_met(const sgc_specimen *specimen, const sgc_wish *wish)
{
    sgc_datum present;
    return sgc_specimen_read(specimen, wish->slot, &present) && sgc_same_datum(&present, &wish->datum);
}

static bool make(const ordering *s, sgc_wish *write)
{
    write->refused = sgc_slave_write(&s->specimen->station.slave, write->slot.entry->index, write->slot.sub,
                                     write->datum.bytes, write->datum.length);
    return write->refused || sgc_wishes_add(s->writes, *write, s->error);
}

static bool is_mapping(unsigned index)
{
    return (index >= SGC_FIRST_RPDO_MAP && index < SGC_FIRST_TPDO) || index >= SGC_FIRST_TPDO_MAP;
}

/* Identifiers are written even if they agree, because the node may yet get another number. */
static bool make_way(const ordering *s, sgc_wish wish)
{
    unsigned index = wish.slot.entry->index;
    if (index >= SGC_FIRST_RPDO && wish.slot.sub == 1)
        wish.datum = sgc_datum_of(sgc_datum_bits(&wish.datum) | SGC_ID_UNUSED, wish.datum.length);
    else if (index == CONSUMER_TIME) /* no node may be watched twice */
        wish = (sgc_wish){.slot = wish.slot, .datum = sgc_datum_of(0, wish.datum.length)};
    else
        return true;
    return make(s, &wish);
}

/* A compact list has no count, and maps what it names. Otherwise a missing count stays as it was. */
static sgc_wish count_of(const ordering *s, const sgc_wish *first, size_t count)
{
    sgc_wish wish = {.from = first->from};
    if (first->slot.sub == 0)
        return *first;
    (void)sgc_slave_find(&s->specimen->station.slave, first->slot.entry->index, 0, &wish.slot);
    (void)sgc_specimen_read(s->specimen, wish.slot, &wish.datum); /* every object has a sub-index 0 */
    if (first->from->compact) {
        while (count > 0 && sgc_datum_bits(&first[count - 1].datum) == 0)
            count--;
        wish.datum = sgc_datum_of(count ? first[count - 1].slot.sub : 0, 1);
    }
    return wish;
}

static bool map(const ordering *s, sgc_wish *first, size_t count)
{
    sgc_wish used = count_of(s, first, count), none = {.slot = used.slot, .datum = sgc_datum_of(0, 1)};
    bool made = true;
    for (sgc_wish *wish = first; made && wish != first + count; wish++)
        if (wish->slot.sub > 0 && !sgc_wish_is_met(s->specimen, wish))
            made = make(s, &none) && make(s, wish);
    made = made && (sgc_wish_is_met(s->specimen, &used) || make(s, &used));
    if (used.refused && !first->refused)
        first->refused = used.refused;
    return made;
}

static bool write_object(const ordering *s, sgc_wish *first, size_t count)
{
    if (is_mapping(first->slot.entry->index))
        return map(s, first, count);
    bool made = true;
    for (size_t i = 0; made && i < count; i++)
        made = make_way(s, first[i]);
    for (size_t i = count; made && i > 0; i--)
        made = make(s, &first[i - 1]);
    return made;
}

bool sgc_order_communication(sgc_specimen *specimen, sgc_wishes *wishes, sgc_wishes *writes, sgc_error *error)
{
    const ordering s = {specimen, writes, error};
    bool made = true;
    for (size_t first = 0, end = 0; made && first < wishes->count; first = end) {
        while (end < wishes->count && wishes->at[end].slot.entry->index == wishes->at[first].slot.entry->index)
            end++;
        made = write_object(&s, wishes->at + first, end - first);
    }
    return made;
}
