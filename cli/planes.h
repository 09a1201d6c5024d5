/* What the verbs nyquist and poles share. */
#ifndef CLI_PLANES_H
#define CLI_PLANES_H

#include "response.h"
#include "subjects.h"

#include "plane_figure.h"

#include <stdio.h>

/* How a verb shows what it found for the subject with an index. */
typedef struct {
    void (*print)(const void *found, size_t index);
    json_t *(*describe)(const void *found, size_t index);
    const char *columns;
    void (*write_rows)(FILE *stream, const void *found, size_t index, const char *label);
    void (*draw)(sgc_figure *figure, const void *found, const subject_list *list);
} plane_forms;

/* Text or JSON, and then the files that were named, or else a figure on a terminal. */
bool present_plane(const plane_forms *forms, const void *found, const subject_list *list, const arguments *given,
                   sgc_error *error);

/* A line of CSV, after the label if there is one. A figure that does not exist leaves its cell empty. */
void write_plane_row(FILE *stream, const char *label, const char *kind, const double *values, size_t count);

#endif
