/* Steps the code until its control state repeats. */
#ifndef SGC_READER_PERIOD_H
#define SGC_READER_PERIOD_H

#include "interface.h"

/* With 0 ticks there is no such thing. */
typedef struct {
    uint64_t ticks;
    place where;
} span;

typedef struct {
    LIST(tick) ticks; /* from power-on. The last `period` of them repeat */
    size_t period;
    span startup, horizon; /* as in flow.h */
} recording;

/* The repeating tick that has the same phase as this one. */
static inline const tick *steady_tick(const recording *of, size_t at)
{
    size_t first = of->ticks.count - of->period;
    return &of->ticks.each[first + (at + of->period - first % of->period) % of->period];
}

recording record_period(const interface *code);

#endif
