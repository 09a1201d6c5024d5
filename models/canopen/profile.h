/* What a device's manual adds to CiA 301, or leaves out. */
#ifndef SGC_CANOPEN_PROFILE_H
#define SGC_CANOPEN_PROFILE_H

#include <sigchain/canopen.h>

/* What an error does to the node's state, numbered as in 1029h. */
enum { SGC_TO_PRE_OPERATIONAL, SGC_STAY, SGC_TO_STOPPED };

enum {
    SGC_HAS_LSS = 1,
    SGC_LOADS_STORED = 2,       /* 1011h loads the stored values at once, where CiA 301 drops them */
    SGC_FORGETS_ERRORS = 4,     /* an error leaves 1003h when it ends */
    SGC_SHORT_EMERGENCIES = 8,  /* five bytes, the code's high one first */
    SGC_CORE_TELLS_OF_BUS = 16, /* emergencies and 1001h come from the core alone */
    SGC_ONE_ERROR_BIT = 32,     /* a bus fault sets only bit 0 of 1001h */
    SGC_TIMED_TPDOS = 64,       /* an event timer of 0 silences a TPDO, also on entering operational */
    /* The core's two areas can be stored apart, though their ranges depend on each other. After a load its `changed`
     * hook gets index 1010h, with a value of 1 if the areas may stem from different states of the core.
     */
    SGC_SPLIT_STORE = 128
};

struct sgc_profile {
    const sgc_device *device;
    sgc_dictionary communication; /* over an sgc_slave */
    uint8_t usual_node, traits;
    /* Each may be NULL. The first lays out the PDOs that follow from the core: with `reset` set after the communication
     * objects have got their defaults, and without it in each call of sgc_slave_advance.
     */
    void (*arrange)(sgc_slave *slave, bool reset);
    /* For an emergency's code. By default a bus fault follows behaviour[0], and no other error has an effect. */
    uint8_t (*reaction)(const sgc_slave *slave, uint16_t code);
    /* For a device with another protocol. It gets each frame, and NULL in place of the boot-up and of the timers. True:
     * CANopen stays out of it.
     */
    bool (*take_over)(sgc_slave *slave, const sgc_frame *frame);
    /* For a modular device: how many of an array's sub-indices are there. UINT8_MAX: as its dictionary says. */
    uint8_t (*fitted)(const sgc_slave *slave, uint16_t index);
};

#endif
