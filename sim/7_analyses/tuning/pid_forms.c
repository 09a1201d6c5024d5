#include <sigchain/tuning.h>

#include "1_base/error.h"
#include "1_base/number.h"

#include <math.h>

static bool check(sgc_pid_form form, sgc_error *error)
{
    if (!isfinite(form.gain + form.integral_time + form.derivative_time))
        return SGC_FAIL(error, "the gain and the times must be finite; an integral time of 0 stands for none");
    return (form.integral_time >= 0 && form.derivative_time >= 0) || SGC_FAIL(error, "a time is negative");
}

bool sgc_pid_standard_of_series(sgc_pid_form series, sgc_pid_form *standard, sgc_error *error)
{
    if (!check(series, error))
        return false;
    double tn = series.integral_time, tv = series.derivative_time;
    *standard = tn == 0 ? series : (sgc_pid_form){series.gain * (1 + tv / tn), tn + tv, tn * tv / (tn + tv)};
    return true;
}

bool sgc_pid_series_of_standard(sgc_pid_form standard, sgc_pid_form *series, sgc_error *error)
{
    if (!check(standard, error))
        return false;
    double tn = standard.integral_time, tv = standard.derivative_time;
    /* Equal series times come back as T_N = 4 T_V but for a rounding. */
    if (tn != 0 && tn < 4 * tv * (1 - 1e-15))
        return SGC_FAIL(error, "T_N = %s is less than 4 T_V = %s, so no real Kp, Tn and Tv give this controller",
                        SGC_NUMBER(tn), SGC_NUMBER(4 * tv));
    double share = tn == 0 ? 1 : (1 + sqrt(fmax(0, 1 - 4 * tv / tn))) / 2;
    *series = (sgc_pid_form){standard.gain * share, tn * share, tv / share};
    return true;
}
