/* Frames as can-utils spell them: 2B0#803E, 730#R, and eight digits for an extended identifier. */
#ifndef SGC_FRAMES_FRAME_TEXT_H
#define SGC_FRAMES_FRAME_TEXT_H

#include "1_base/error.h"

#include <sigchain/canopen.h>

bool sgc_frame_parse(const char *text, sgc_frame *frame, sgc_error *error);

typedef struct {
    char text[32];
} sgc_frame_text;

sgc_frame_text sgc_frame_format(const sgc_frame *frame);

/* A frame in which x stands for any digit of the data, and a final * for any rest. An identifier alone takes every
 * frame. */
typedef struct {
    sgc_frame frame;
    uint8_t mask[8];
    bool open, bare;
} sgc_frame_pattern;

/* An identifier alone, which may start with 0x or end with h. */
bool sgc_frame_identifier_parse(const char *text, sgc_frame_pattern *pattern, sgc_error *error);

bool sgc_frame_matches(const sgc_frame_pattern *pattern, const sgc_frame *frame);

/* Whether a probe's name starts with "frames(". */
bool sgc_counts_frames(const char *name);

/* Of "frames(PATTERN)". */
bool sgc_frame_count_parse(const char *name, sgc_frame_pattern *pattern, sgc_error *error);

#endif
