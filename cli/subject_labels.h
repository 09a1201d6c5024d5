/* What a figure calls its subjects. */
#ifndef CLI_SUBJECT_LABELS_H
#define CLI_SUBJECT_LABELS_H

#include "subjects.h"

/* What became of one option. */
typedef struct {
    unsigned takers;  /* bit i is set if subject i got it */
    const char *text; /* its value, without the letter of a subject */
} option_use;

/* Fills in the labels and the title. There is a use for each option given. */
void label_subjects(subject_list *list, const arguments *given, const option_use *uses);

#endif
