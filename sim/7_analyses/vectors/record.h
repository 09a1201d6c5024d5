/* Recording what this code does, or golden data, as a vector. */
#ifndef SGC_VECTORS_RECORD_H
#define SGC_VECTORS_RECORD_H

#include "7_analyses/vectors/golden_data.h"

#include <sigchain/scenario.h>

typedef struct {
    const char *path;
    const char *about;                 /* one line, or NULL */
    void (*warn)(const char *message); /* takes each of the simulation's warnings */
} sgc_record_request;

/* Runs a scenario of one model to its end. The file appears whole or not at all, in place of any that was there. */
bool sgc_record_vector(const sgc_scenario *scenario, const sgc_record_request *request, sgc_error *error);

/* The same for golden data, whose table may be NULL. The request has no tolerance. */
bool sgc_record_golden(const sgc_golden_request *golden, const char *table, const sgc_record_request *request,
                       sgc_error *error);

#endif
