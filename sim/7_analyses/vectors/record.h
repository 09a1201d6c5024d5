/* Recording what this code does as a vector. */
#ifndef SGC_VECTORS_RECORD_H
#define SGC_VECTORS_RECORD_H

#include <sigchain/scenario.h>

typedef struct {
    const char *path;
    const char *about;                 /* one line, or NULL */
    void (*warn)(const char *message); /* takes each of the simulation's warnings */
} sgc_record_request;

/* Runs a scenario of one model to its end. The file appears whole or not at all, in place of any that was there. */
bool sgc_record_vector(const sgc_scenario *scenario, const sgc_record_request *request, sgc_error *error);

#endif
