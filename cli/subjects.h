/* Up to six subjects for one figure: the operands, or one operand at each value of --vary. */
#ifndef CLI_SUBJECTS_H
#define CLI_SUBJECTS_H

#include "subject.h"

enum { MOST_SUBJECTS = 6 };

extern const option each_set_option, vary_values_option;

/* In place of SETTING_OPTIONS. Give the verb SIZE_MAX for max_operands, so that a seventh is refused with the reason.
 */
#define SUBJECT_LIST_OPTIONS &each_set_option, &vary_values_option, &dcf_option, &rate_option

typedef struct {
    const char *operand;
    const char *value;      /* of --vary, or NULL */
    char label[200];        /* for a legend or a table: "b: iir3, rounding=nearest", or "setting=3" */
    sgc_scenario *scenario; /* NULL for a recording */
} listed_subject;

typedef struct {
    listed_subject each[MOST_SUBJECTS];
    size_t count;
    bool overlaid;   /* there are several operands, or --vary */
    char title[512]; /* the subjects' names, and the options that all of them got. Like a label, it has no full path */
    const char *varied_key; /* or NULL */
    char *varied_text;      /* holds the key and the values */
} subject_list;

/* Opens each subject with the options of subject.h. Of several, --set, --in and --dcf go to each that has the setting,
 * the port or a device, and a.KEY to the first alone. An operand that `is_recording` accepts is listed but not opened;
 * that function may be NULL. The caller closes the list, whatever the result.
 */
bool open_subject_list(const arguments *given, bool (*is_recording)(const char *operand), subject_list *list,
                       sgc_error *error);
void close_subject_list(subject_list *list);

/* In an overlay, both put the subject's label before the message. The first is always false. */
bool blame_subject(const subject_list *list, size_t index, sgc_error *error);
void print_subject_note(const subject_list *list, size_t index, const char *note);

#endif
