/* Device descriptions of CiA 306: an EDS lists a device's objects, and a DCF gives them values too. */
#ifndef SGC_EDS_EDS_H
#define SGC_EDS_EDS_H

#include <sigchain/scenario.h>

/* Masters read CiA 306 differently, and no one file suits them all. */
typedef enum { SGC_EDS_PLAIN, SGC_EDS_CANOPEN, SGC_EDS_LELY } sgc_eds_dialect;

bool sgc_eds_find_dialect(const char *name, sgc_eds_dialect *dialect, sgc_error *error);

typedef struct {
    const char *path; /* NULL: standard output */
    bool dcf;         /* the scenario's settings are values beside the factory's defaults, and not the defaults */
    uint8_t node;     /* the device's number, which among several devices chooses one. 0: as in the scenario */
    void (*warn)(const char *sentence); /* may be NULL */
    sgc_eds_dialect dialect;
} sgc_eds_request;

/* Describes a scenario's CANopen device as it is after power-on. */
bool sgc_eds_export(const sgc_scenario *scenario, const sgc_eds_request *request, sgc_error *error);

/* A variable or a sub-object, as the file spells it. A text that the file does not give is "". */
typedef struct {
    uint16_t index;
    uint8_t sub;
    uint16_t type; /* CiA 301's number, or 0 */
    bool compact;  /* it has no section of its own */
    const char *name, *access;
    const char *initial, *value; /* DefaultValue and ParameterValue */
    const char *place;           /* FILE:LINE */
} sgc_eds_entry;

typedef struct {
    const char *vendor, *product;
    uint8_t node; /* 0 if none is given */
    size_t object_count;
    const sgc_eds_entry *entries; /* by index and sub-index */
    size_t entry_count;
} sgc_eds_info;

typedef struct sgc_eds sgc_eds;

/* Reads either kind of file. */
sgc_eds *sgc_eds_read(const char *path, sgc_error *error);
void sgc_eds_free(sgc_eds *eds);

const sgc_eds_info *sgc_eds_describe(const sgc_eds *eds);

/* "UNSIGNED8", or NULL for a type that CiA 301 does not name. */
const char *sgc_eds_type_name(uint16_t type);

#endif
