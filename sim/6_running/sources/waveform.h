/* Constants and waveforms, and sums of them: "5V + sine(100mV, 50Hz)". docs/command-line.md lists the shapes. */
#ifndef SGC_SOURCES_WAVEFORM_H
#define SGC_SOURCES_WAVEFORM_H

#include <sigchain/base.h>

typedef struct sgc_waveform sgc_waveform;

enum { SGC_MOST_TERMS = 8 };

/* A straight line, from the time asked for until a later one, which may be infinite. */
typedef struct {
    double level, slope, until;
} sgc_piece;

/* amplitude * sin(2 pi (hz t + turns)) */
typedef struct {
    double amplitude, hz, turns;
} sgc_tone;

/* Levels are read in the port's unit. An impulse and a value of noise last for one tick of `rate`. */
sgc_waveform *sgc_waveform_parse(const char *text, const sgc_port *port, sgc_ratio rate, sgc_error *error);
void sgc_waveform_free(sgc_waveform *waveform);

/* At an edge it already has the new value. Time must not run backwards from call to call. */
double sgc_waveform_at(sgc_waveform *waveform, double t);

/* Its value at a time without what swings for ever, such as sines and noise. `swings` tells whether it has any. */
double sgc_waveform_rest(sgc_waveform *waveform, double t, bool *swings);

bool sgc_waveform_is_constant(const sgc_waveform *waveform);

/* A waveform is also its tones plus a chain of straight pieces, which a linear system can follow exactly. */
size_t sgc_waveform_tones(const sgc_waveform *waveform, sgc_tone *tones);
sgc_piece sgc_waveform_piece(sgc_waveform *waveform, double t);
bool sgc_waveform_is_sloped(const sgc_waveform *waveform);

#endif
