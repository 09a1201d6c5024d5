#include "3_math/curves/extremes.h"

#include <math.h>

/* They narrow the interval to a part in 10^8, which takes a null on the axis down by 160 dB. */
enum { SECTIONS = 38 };

static sgc_curve_point take(sgc_extremes *self, sgc_curve_point point)
{
    self->broken = self->broken || isnan(point.y);
    self->lowest = point.y < self->lowest.y ? point : self->lowest;
    self->highest = point.y > self->highest.y ? point : self->highest;
    return point;
}

static sgc_curve_point look_at(sgc_extremes *self, double x)
{
    return take(self, (sgc_curve_point){x, self->function(self->context, x)});
}

/* Golden sections. GSL's minimisers need a point inside that beats both ends, which a peak beside an end does not give.
 */
static void search(sgc_extremes *self, double low, double high, double sign)
{
    const double share = (3 - sqrt(5)) / 2;
    sgc_curve_point left = look_at(self, low + share * (high - low)),
                    right = look_at(self, high - share * (high - low));
    for (int round = 0; round < SECTIONS; round++) {
        if (sign * left.y > sign * right.y) {
            high = right.x;
            right = left;
            left = look_at(self, low + share * (high - low));
        } else {
            low = left.x;
            left = right;
            right = look_at(self, high - share * (high - low));
        }
    }
}

/* A peak rises above its highest point by less than that stands above the lower neighbour, so most need no search.
 * A trough may be a null, however high its points are.
 */
static void judge_last(sgc_extremes *self, sgc_curve_point next)
{
    sgc_curve_point before = self->before, last = self->last;
    double low = fmin(before.y, next.y), high = fmax(before.y, next.y), noise = 1e-10 * fabs(last.y);
    if (last.y >= high && last.y - low > noise && last.y + 4 * (last.y - low) > self->highest.y)
        search(self, before.x, next.x, 1);
    if (!self->only_highest && last.y <= low && high - last.y > noise && last.y - 4 * (high - last.y) < self->lowest.y)
        search(self, before.x, next.x, -1);
}

sgc_extremes sgc_extremes_start(double (*function)(void *context, double x), void *context, double x)
{
    sgc_extremes self = {function, context, .lowest = {x, INFINITY}, .highest = {x, -INFINITY}};
    self.before = self.last = look_at(&self, x);
    return self;
}

void sgc_extremes_add_known(sgc_extremes *extremes, sgc_curve_point point)
{
    judge_last(extremes, take(extremes, point));
    extremes->before = extremes->last;
    extremes->last = point;
}

void sgc_extremes_add(sgc_extremes *extremes, double x)
{
    sgc_extremes_add_known(extremes, (sgc_curve_point){x, extremes->function(extremes->context, x)});
}

void sgc_extremes_finish(sgc_extremes *extremes)
{
    judge_last(extremes, extremes->last);
}
