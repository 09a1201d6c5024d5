/* What the source of a core is written with. Its dictionary is a table such as
 *
 *   static const sgc_entry entries[] = {
 *       SGC_ENTRY(0x2000, 0, "mode", SGC_U8, SGC_SETTING, 0, 2, 1, "", SGC_MEMBER(my_core, mode)),
 *       SGC_ENTRY(0x2420, 1, "filter", SGC_U8, SGC_SETTING, 0, 6, 0, "", SGC_EACH(my_core, channel, filter)),
 *       SGC_ENTRY(0x6401, 1, "input", SGC_I16, SGC_READ | SGC_PDO, INT16_MIN, INT16_MAX, 0, "counts",
 *                 SGC_ALL(my_core, input)),
 *   };
 *
 * Each of its sgc_device's hooks may be NULL.
 *
 *   factory  completes a core that is zero but for the dictionary's defaults.
 *   changed  finds the new value in its member already. It either reacts, which may alter any member, or returns an
 *            abort code with nothing altered, and the previous value is put back.
 *   start    follows the power-on settings, with the node pre-operational. Stored settings reach their members
 *            without `changed`, so it derives all that follows from them.
 *   notify   gets an event that the node shows already.
 *   sent     gets a sub-object that exists, but may be a derived sub-index 0.
 */
#ifndef SGC_DEVICES_CORE_H
#define SGC_DEVICES_CORE_H

#include <sigchain/device.h>

/* Where an entry's values live, and so how many there are: in one member; in all items of an array; in one member of
 * each struct of an array; or in `count` members that lie `stride` bytes apart.
 */
/* NOLINTBEGIN(bugprone-macro-parentheses): offsetof takes no parentheses around a member. */
#define SGC_MEMBER(core, member) SGC_SOME(core, member, 1, 0)
#define SGC_ALL(core, array) SGC_SOME(core, array[0], SGC_ITEMS(core, array), SGC_SIZE(core, array[0]))
#define SGC_EACH(core, array, member) SGC_SOME(core, array[0].member, SGC_ITEMS(core, array), SGC_SIZE(core, array[0]))
#define SGC_SOME(core, member, count, stride) count, SGC_SIZE(core, member), offsetof(core, member), stride
#define SGC_SIZE(core, member) sizeof(((core *)0)->member)
#define SGC_ITEMS(core, array) (SGC_SIZE(core, array) / SGC_SIZE(core, array[0]))
/* NOLINTEND(bugprone-macro-parentheses) */

/* Numbers from sub-index `first` on, with one default. The last argument says where they live. */
#define SGC_ENTRY(index, first, name, type, flags, min, max, initial, unit, ...)                                       \
    {                                                                                                                  \
        name, unit, NULL, (uint32_t)(min), (uint32_t)(max), (uint32_t)(initial), index, first, type, flags,            \
            __VA_ARGS__                                                                                                \
    }

/* The same with a default for each, from an array of int32_t. */
#define SGC_VARIED(index, first, name, type, flags, min, max, defaults, unit, ...)                                     \
    {                                                                                                                  \
        name, unit, defaults, (uint32_t)(min), (uint32_t)(max), 0, index, first, type, flags, __VA_ARGS__              \
    }

/* Strings or byte tables. `initial` is NULL for zeros, a C string, or as many bytes as the table has. */
#define SGC_TABLE(index, first, name, type, flags, initial, ...)                                                       \
    {                                                                                                                  \
        name, "", initial, 0, 0, 0, index, first, type, flags, __VA_ARGS__                                             \
    }

/* A number, or a string literal, that never changes. */
#define SGC_FIXED_NUMBER(index, sub, name, type, value)                                                                \
    SGC_ENTRY(index, sub, name, type, SGC_READ | SGC_CONSTANT, value, value, value, "", 1, 4, 0, 0)
#define SGC_FIXED_STRING(index, sub, name, text)                                                                       \
    SGC_TABLE(index, sub, name, SGC_STRING, SGC_READ | SGC_CONSTANT, text, 1, sizeof(text) - 1, 0, 0)

#define SGC_DICTIONARY(entries)                                                                                        \
    {                                                                                                                  \
        entries, sizeof(entries) / sizeof((entries)[0])                                                                \
    }

/* A write that has passed its entry's access and range. */
struct sgc_change {
    uint16_t index;
    uint8_t sub;
    bool stored;             /* a power-on setting, before the start; otherwise a write at run time */
    int64_t value, previous; /* of a number */
    sgc_refusal reason;      /* for the hook to set when it refuses, in words: "the minimum exceeds the maximum" */
};

/* Raises an emergency, or says that a value is due to be sent. */
void sgc_node_raise(sgc_node *node, const sgc_emergency *emergency);
void sgc_node_announce(sgc_node *node, uint16_t index, uint8_t sub);

/* Gives every member its default. */
void sgc_dictionary_defaults(const sgc_dictionary *dictionary, void *values);

/* As sgc_slot_read and sgc_slot_read_bytes; only a string may be shorter than its length. A refused write changes
 * nothing. A running core is written through <sigchain/device.h>, so that it can react.
 */
sgc_abort sgc_slot_write(sgc_slot slot, void *values, int64_t value);
sgc_abort sgc_slot_write_bytes(sgc_slot slot, void *values, const uint8_t *bytes, size_t length);

/* Where the member of a writable slot lies in the caller's struct. */
size_t sgc_slot_offset(sgc_slot slot);

#endif
