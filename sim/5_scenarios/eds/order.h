/* Finding an order of writes that leaves a device with given values. */
#ifndef SGC_EDS_ORDER_H
#define SGC_EDS_ORDER_H

#include "5_scenarios/eds/eds.h"
#include "5_scenarios/eds/specimen.h"

/* A value that an object is to have, or a write on the way there. */
typedef struct {
    sgc_slot slot;
    sgc_datum datum;
    bool plus_node;            /* the node's number is part of it */
    const sgc_eds_entry *from; /* the value in the file that it serves */
    sgc_abort refused;         /* 0 too if it was taken and did not stay */
    sgc_refusal reason;        /* NULL, or the core's words */
} sgc_wish;

typedef struct {
    sgc_wish *at;
    size_t count;
} sgc_wishes;

bool sgc_wishes_add(sgc_wishes *wishes, sgc_wish wish, sgc_error *error);

/* Each adds to `writes` those that it made to the specimen. They fail only for want of memory: the caller reads what
 * has become of each wish. The first leaves the core before its start.
 */
bool sgc_order_core(sgc_specimen *specimen, sgc_wishes *wishes, sgc_wishes *writes, sgc_error *error);
bool sgc_order_communication(sgc_specimen *specimen, sgc_wishes *wishes, sgc_wishes *writes, sgc_error *error);

bool sgc_wish_is_met(const sgc_specimen *specimen, const sgc_wish *wish);

#endif
