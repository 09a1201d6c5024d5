/* A recording, or a log of the bus. A comparison knows it through these functions alone. */
#ifndef SGC_COMPARE_CAPTURE_H
#define SGC_COMPARE_CAPTURE_H

#include <sigchain/model.h>
#include <sigchain/recording.h>

typedef struct sgc_capture sgc_capture;

/* Whether a name is a file's, and not a model's or a scenario's. */
bool sgc_names_a_capture(const char *name);

sgc_capture *sgc_capture_open(const char *path, const char *hints, sgc_error *error);
void sgc_capture_close(sgc_capture *capture);

const sgc_recording_info *sgc_capture_describe(const sgc_capture *capture);

/* False for NULL. A log has no channels but those that are looked for, and each of its rows holds until the next. */
bool sgc_capture_is_log(const sgc_capture *capture);

/* Whether it has a setting. If not, the error says so. */
bool sgc_capture_takes(const sgc_capture *capture, const char *key, sgc_error *error);

/* Only if it takes "node". */
bool sgc_capture_set_node(sgc_capture *capture, const char *node, sgc_error *error);

/* By name or by number; in a log, by its place or as an object of `other`, the other side's model or NULL. The message
 * of a failure lists the choices.
 */
bool sgc_capture_find(sgc_capture *capture, const char *name, const sgc_model *other, size_t *channel,
                      sgc_error *error);

/* Once a channel has been named so, the others may have empty cells. */
void sgc_capture_need(sgc_capture *capture, size_t channel);

/* A source that drives a model's input with a channel, as sgc_scenario_drive takes it. The caller frees it. */
char *sgc_capture_source(const sgc_capture *capture, size_t channel, sgc_error *error);

/* The next row: its time, which never falls, and a value for each channel, valid until the next call. */
sgc_next sgc_capture_read(sgc_capture *capture, double *t, const double **values, sgc_error *error);

/* What has been left out or guessed so far, or NULL. */
const char *sgc_capture_note(sgc_capture *capture);

#endif
