/* A block's settings as the objects of a device that has this block in it. */
#ifndef SGC_DESIGN_OBJECTS_H
#define SGC_DESIGN_OBJECTS_H

#include <sigchain/design.h>
#include <sigchain/model.h>

enum { SGC_MOST_PLACED = 16 };

/* In the order in which they must be written. */
typedef struct {
    const char *device;
    struct {
        char name[48];
        int32_t value;
    } objects[SGC_MOST_PLACED];
    size_t count;
    const char *left_to_do; /* a sentence, or NULL */
} sgc_placement;

/* `where` is a device and perhaps a channel: "ax022401", "aio22u.2". Fails if the device cannot do as the block does at
 * this rate, which a PID does not need.
 */
bool sgc_place_block(const sgc_model *block, double rate_hz, const char *where, sgc_placement *placement,
                     sgc_error *error);

/* The block with the settings that were found, at its usual rate. The caller frees it. */
sgc_model *sgc_design_model(const sgc_design *design, sgc_error *error);

#endif
