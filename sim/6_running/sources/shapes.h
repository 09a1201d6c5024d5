/* The terms that a waveform is a sum of. */
#ifndef SGC_SOURCES_SHAPES_H
#define SGC_SOURCES_SHAPES_H

#include "3_math/numerics/gsl.h"

enum { SGC_MOST_ARGUMENTS = 4 };

typedef struct sgc_term sgc_term;

typedef struct {
    const char *name;
    const char *usage;
    /* A letter for each argument: Level, Time, Period (above 0), Frequency (above 0), Duty, Angle, Seed. */
    const char *kinds;
    size_t required;
    double initial[SGC_MOST_ARGUMENTS];
    double (*at)(sgc_term *term, double t);
    /* When the straight piece that t lies in ends. NULL for a sine. */
    double (*until)(const sgc_term *term, double t);
    double (*mean)(const sgc_term *term); /* of one that never comes to rest; otherwise NULL */
    bool sloped;                          /* its pieces join; otherwise they are level */
} sgc_shape;

struct sgc_term {
    const sgc_shape *shape;
    double argument[SGC_MOST_ARGUMENTS];
    double tick_s;
    /* The seeded shapes: how many values have been drawn, and the last one. */
    double drawn, value;
    uint32_t shift_register;
    gsl_rng *random;
};

extern const sgc_shape sgc_shapes[];
extern const size_t sgc_shape_count;

#endif
