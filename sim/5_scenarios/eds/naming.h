/* The names in a description. Python's `canopen` package joins an object's name and a member's with a dot, and finds
 * the member again by splitting at the first dot. So an object with members has no dot in its name, in any dialect.
 */
#ifndef SGC_EDS_NAMING_H
#define SGC_EDS_NAMING_H

#include "5_scenarios/eds/specimen.h"

/* What a device has at one index, by rising sub-index. */
typedef struct {
    sgc_slot at[UINT8_MAX + 1];
    size_t count;
} sgc_eds_object;

typedef enum {
    SGC_NAMES_OF_SETTINGS, /* a variable is named as its setting: "pid.kpm.1" in the object "pid_kpm" */
    SGC_NAMES_IN_PARTS     /* no name has a dot, and a member's omits its object's: "1" in "pid_kpm" */
} sgc_eds_naming;

typedef struct {
    char text[80];
} sgc_eds_name;

static inline bool sgc_eds_has_members(const sgc_eds_object *object)
{
    return object->count > 1 || object->at[0].entry->first != 0;
}

sgc_eds_name sgc_eds_object_name(const sgc_eds_object *object, sgc_eds_naming naming);
sgc_eds_name sgc_eds_variable_name(const sgc_eds_object *object, sgc_slot slot, sgc_eds_naming naming);

#endif
