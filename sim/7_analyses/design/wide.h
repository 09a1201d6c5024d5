/* The design of a wide block: what sos, fir and cic share. */
#ifndef SGC_DESIGN_WIDE_H
#define SGC_DESIGN_WIDE_H

#include "1_base/notes.h"
#include "3_math/filters/band.h"

#include <sigchain/fir.h>
#include <sigchain/model.h>

/* A setting that is left to the design, or that the block lacks. */
enum { SGC_UNSET = -1 };

typedef enum {
    SGC_WIDE_ORDER,
    SGC_WIDE_DECIMATE,
    SGC_WIDE_SHIFT,
    SGC_WIDE_WIDTH,
    SGC_WIDE_FRACTION,
    SGC_WIDE_ROUNDING,
    SGC_WIDE_SETTINGS
} sgc_wide_setting;

extern const char *const sgc_wide_setting_names[SGC_WIDE_SETTINGS];

typedef struct {
    sgc_ratio rate;
    int fixed[SGC_WIDE_SETTINGS]; /* each within its block's range, or SGC_UNSET */
    double max_error;             /* in LSB, or NAN for no demand */
    double max_deviation;
} sgc_wide_request;

typedef struct {
    sgc_band_kind kind;
    double hz[2];
} sgc_band_request;

/* Magnitudes at rising angles, where pi is half the rate. */
typedef struct {
    double *angles, *ideal, *stored;
    size_t count;
} sgc_magnitudes;

/* What does not exist is NAN. */
typedef struct {
    const char *key, *label;
    double asked, achieved;
    int digits;
} sgc_design_figure;

/* All zero is empty. Whatever a function returns that was to fill it, the caller clears it. */
typedef struct {
    const char *block, *list_name; /* a cic has no list */
    char title[256];
    sgc_ratio rate;
    int32_t list[SGC_FIR_MOST_TAPS];
    size_t list_length;
    int set[SGC_WIDE_SETTINGS];

    sgc_magnitudes magnitudes;
    double marks_hz[2]; /* the frequencies that were asked for, or 0 */
    sgc_design_figure figures[12];
    size_t figure_count;

    double error_bound, safe_input; /* proven, or NAN */
    sgc_notes failures;             /* what is not met, and what would be. If there are none, the request is met */
    sgc_notes notes;
} sgc_wide_design;

void sgc_wide_design_clear(sgc_wide_design *design);

/* Empties it, and gives it the request's rate and fixed settings. */
void sgc_wide_design_start(sgc_wide_design *design, const char *block, const char *list_name,
                           const sgc_wide_request *request);

static inline int sgc_set_or(int setting, int otherwise)
{
    return setting == SGC_UNSET ? otherwise : setting;
}

const char *sgc_wide_rounding_name(int rounding);

/* As a user would type it, or NULL if memory runs out. The caller frees it. */
char *sgc_wide_list_text(const sgc_wide_design *design, sgc_error *error);

/* Takes error_bound and safe_input from the block's own proof. It fails if the block refuses the settings. */
bool sgc_wide_design_prove(sgc_wide_design *design, sgc_error *error);

/* Whether the bound is proven and at most `max_error`, which may be infinite. */
bool sgc_wide_is_within(const sgc_wide_design *design, double max_error);

void sgc_wide_add_figure(sgc_wide_design *design, sgc_design_figure figure);
void sgc_wide_add_proof_figures(sgc_wide_design *design, const sgc_wide_request *request);

/* The angle of a frequency, which must lie between 0 and half the rate. */
bool sgc_angle_of(const char *what, double hz, sgc_ratio rate, double *angle, sgc_error *error);
bool sgc_band_of(const sgc_band_request *request, sgc_ratio rate, sgc_band *band, sgc_error *error);

/* "band pass", and "from 5 to 9 Hz". */
typedef struct {
    const char *kind;
    char edges[96];
} sgc_band_words;

sgc_band_words sgc_band_in_words(const sgc_band_request *band);

#endif
