/* Further traits of a profile, which only the AX022401 has. They share their byte with those of profile.h. */
#ifndef SGC_CANOPEN_AX022401_TRAITS_H
#define SGC_CANOPEN_AX022401_TRAITS_H

enum {
    SGC_TIMED_TPDOS = 64, /* an event timer of 0 silences a TPDO, also on entering operational */
    /* The core's two areas can be stored apart, though their ranges depend on each other. After a load its `changed`
     * hook gets index 1010h, with a value of 1 if the areas may stem from different states of the core.
     */
    SGC_SPLIT_STORE = 128
};

#endif
