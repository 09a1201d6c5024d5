/* What the digital cores of all devices share. A core is a struct that the caller owns and that starts with an
 * sgc_node. It holds no pointers. Its source defines
 *
 *   const sgc_device sgc_NAME_device;
 *   void sgc_NAME_core_step(void *core, unsigned due, const int32_t *in, int32_t *out);
 *
 * `due` has a bit for each of the device's clocks that ticks now. `in` and `out` are converter codes and pins, and
 * every step writes all of `out`.
 *
 * A core's life: sgc_device_reset, a write for each stored setting, sgc_device_start, and then steps, writes and
 * notifications in any order. The communication objects, 1000h to 1FFFh, belong to the bus and not to the core.
 */
#ifndef SIGCHAIN_DEVICE_H
#define SIGCHAIN_DEVICE_H

#include <sigchain/dictionary.h>

#include <stdbool.h>

SGC_BEGIN_DECLS

typedef enum {
    SGC_INITIALISING, /* from reset to start; never notified */
    SGC_PRE_OPERATIONAL,
    SGC_OPERATIONAL,
    SGC_STOPPED,
    SGC_BUS_FAULT, /* guarding, a heartbeat or a PDO has timed out. These two leave the state as it is */
    SGC_BUS_RESTORED
} sgc_event;

typedef struct {
    uint16_t code;          /* 0: an error is over */
    uint8_t error_register; /* 1001h from now on */
    uint8_t data[5];
} sgc_emergency;

enum { SGC_MOST_EMERGENCIES = 8, SGC_MOST_DUE = 48 };

/* What passes between a core and its bus. The core reads `state` and `bus_fault`, and leaves the rest to the
 * functions below.
 */
typedef struct {
    uint8_t state; /* SGC_INITIALISING to SGC_STOPPED */
    bool bus_fault;
    uint8_t error_register;
    uint8_t oldest_emergency, emergency_count, due_count;
    bool overrun; /* a queue was full: the oldest emergency gave way, or a value was not announced */
    sgc_emergency emergencies[SGC_MOST_EMERGENCIES]; /* a ring */
    uint32_t due[SGC_MOST_DUE];
} sgc_node;

/* For the bus: takes the oldest emergency, or a value's announcement, if there is one. */
bool sgc_node_take_emergency(sgc_node *node, sgc_emergency *emergency);
bool sgc_node_take_due(sgc_node *node, uint16_t index, uint8_t sub);

typedef struct sgc_change sgc_change; /* private */

typedef struct {
    sgc_dictionary dictionary;
    size_t size; /* of the core */
    void (*step)(void *core, unsigned due, const int32_t *in, int32_t *out);

    /* Private: the hooks behind the functions below. */
    void (*factory)(void *core);
    sgc_abort (*changed)(void *core, sgc_change *change);
    void (*start)(void *core);
    void (*notify)(void *core, sgc_event event);
    void (*sent)(void *core, uint16_t index, uint8_t sub);
} sgc_device;

/* To the factory's state, initialising. */
void sgc_device_reset(const sgc_device *device, void *core);
void sgc_device_start(const sgc_device *device, void *core);
void sgc_device_notify(const sgc_device *device, void *core, sgc_event event);

/* For the bus, after it has read a value: it went out in a PDO, or it is 6422h and an SDO has read it.
 * An unknown object is ignored. */
void sgc_device_sent(const sgc_device *device, void *core, uint16_t index, uint8_t sub);

/* Values are as in sgc_slot_read and sgc_slot_write_bytes. A refusal changes nothing. `reason` may be NULL; it receives
 * the hook's words, or NULL if the abort code says it all.
 */
sgc_abort sgc_device_read(const sgc_device *device, const void *core, uint16_t index, uint8_t sub, int64_t *value);
sgc_abort sgc_device_write(const sgc_device *device, void *core, uint16_t index, uint8_t sub, int64_t value,
                           sgc_refusal *reason);
sgc_abort sgc_device_write_bytes(const sgc_device *device, void *core, uint16_t index, uint8_t sub,
                                 const uint8_t *bytes, size_t length, sgc_refusal *reason);

SGC_END_DECLS

#endif
