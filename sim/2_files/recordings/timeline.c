#include "2_files/recordings/timeline.h"

#include "1_base/number.h"
#include "2_files/text/decimal.h"

#include <math.h>

enum { DAY_S = 86400 };

sgc_timeline sgc_timeline_start(sgc_time_source source)
{
    double inverse = source.unit_s > 0 ? round(1 / source.unit_s) : 0;
    /* Dividing by 1000 is exact where multiplying by 0.001 is not. The tolerance is a few dozen roundings. */
    return (sgc_timeline){.source = source, .divisor = fabs(inverse * source.unit_s - 1) < 1e-14 ? inverse : 0};
}

static bool advance(sgc_timeline *timeline, const char *cell, double t, sgc_error *error)
{
    if (!isfinite(t))
        return SGC_FAIL(error, "the time \"%.60s\" is too large", cell);
    timeline->fell = t < timeline->last_s;
    if (timeline->fell)
        return SGC_FAIL(error,
                        "time runs backwards: \"%.60s\" is %s s before the row above; `hints` time=none takes the rows "
                        "as they come",
                        cell, SGC_NUMBER(timeline->last_s - t));
    timeline->started = true;
    timeline->last_s = t;
    return true;
}

/* A plain decimal such as 1709337600.001 has more digits than a double. */
static void split_number(const char *cell, double number, int64_t *whole, double *rest)
{
    *whole = 0;
    *rest = number;
    /* The whole part must fit an int64_t, which ends at 9.2e18. */
    if (!(number >= 0 && number < 9e18))
        return;
    uint64_t digits = 0;
    const char *at = cell;
    for (; sgc_is_digit(*at); at++)
        digits = digits * 10 + (uint64_t)(*at - '0');
    double fraction = 0;
    if (*at == '.' || *at == ',')
        at = sgc_scan_fraction(at + 1, &fraction);
    /* The digits are the number if they agree with it to a few roundings. */
    bool plain = !*at && fabs((double)digits + fraction - number) <= 1e-15 * number;
    *whole = plain ? (int64_t)digits : (int64_t)number;
    *rest = plain ? fraction : number - floor(number);
}

bool sgc_timeline_number(sgc_timeline *timeline, const char *cell, double number, double *t, sgc_error *error)
{
    int64_t whole = 0;
    if (!timeline->started)
        /* From here on a double's rounding, about 1e-12, would show in times that are counted from the first. */
        timeline->distant = number >= 1e4;
    if (timeline->distant)
        split_number(cell, number, &whole, &number);
    if (!timeline->started) {
        timeline->first_whole = whole;
        timeline->first_rest = number;
    }
    double steps = (double)(whole - timeline->first_whole) + (number - timeline->first_rest);
    *t = timeline->divisor > 0 ? steps / timeline->divisor : steps * timeline->source.unit_s;
    return advance(timeline, cell, *t, error);
}

static bool read_stamp(const sgc_time_source *source, const sgc_cells *cells, sgc_stamp *stamp, sgc_error *error)
{
    const char *date = sgc_cell(cells, source->date), *clock = sgc_cell(cells, source->clock);
    bool dated = source->date != SGC_NONE;
    *stamp = (sgc_stamp){.orders = SGC_ANY_ORDER};
    if (dated && !(sgc_stamp_parse(date, false, stamp) && stamp->has_date))
        return SGC_FAIL(error, "\"%.60s\" is not a date", date);
    if (source->clock == SGC_NONE)
        return true;
    sgc_stamp of_day;
    if (!sgc_stamp_parse(clock, source->minutes_first, &of_day) || of_day.has_date)
        return SGC_FAIL(error, "\"%.60s\" is not a clock time", clock);
    stamp->second = of_day.second;
    stamp->fraction = of_day.fraction;
    return true;
}

/* 24/03/01 and then 24/03/02 are a year apart in the usual orders, and a day with the year first. */
static bool year_may_be_first(const sgc_timeline *timeline, const sgc_stamp *stamp, int64_t days)
{
    int64_t other = stamp->day[SGC_YEAR_FIRST] - timeline->first.day[SGC_YEAR_FIRST];
    return !timeline->source.order_given && timeline->last_s < DAY_S &&
           (timeline->first.orders & stamp->orders & 1U << SGC_YEAR_FIRST) && other > 0 && other <= 31 &&
           (days < 0 || days > 300);
}

static const char *first_field(unsigned orders)
{
    if (orders & 1U << SGC_DAY_FIRST)
        return "day";
    return orders & 1U << SGC_MONTH_FIRST ? "month" : "year";
}

/* The order of day and month stays open for as long as both give the same result. */
static bool days_since_first(sgc_timeline *timeline, const sgc_stamp *stamp, const char *cell, int64_t *days,
                             sgc_error *error)
{
    unsigned orders = timeline->source.orders & stamp->orders;
    if (!orders)
        return SGC_FAIL(error, "\"%.60s\" is not a date with the %s first, as the others are", cell,
                        first_field(timeline->source.orders));
    timeline->source.orders = orders;
    int64_t day_first = stamp->day[SGC_DAY_FIRST] - timeline->first.day[SGC_DAY_FIRST];
    int64_t month_first = stamp->day[SGC_MONTH_FIRST] - timeline->first.day[SGC_MONTH_FIRST];
    *days = orders & 1U << SGC_DAY_FIRST ? day_first : month_first;
    if (orders == 1U << SGC_YEAR_FIRST)
        *days = stamp->day[SGC_YEAR_FIRST] - timeline->first.day[SGC_YEAR_FIRST];
    if (year_may_be_first(timeline, stamp, *days))
        return SGC_FAIL(error, "\"%.60s\" may have the year first; give `hints` date=ymd, date=dmy or date=mdy", cell);
    return orders != SGC_USUAL_ORDERS || day_first == month_first ||
           SGC_FAIL(error, "\"%.60s\" may have the day or the month first; give `hints` date=dmy or `hints` date=mdy",
                    cell);
}

bool sgc_timeline_stamp(sgc_timeline *timeline, const sgc_cells *cells, double fraction, double *t, sgc_error *error)
{
    const sgc_time_source *source = &timeline->source;
    sgc_stamp stamp;
    if (!read_stamp(source, cells, &stamp, error))
        return false;
    if (source->fraction != SGC_NONE)
        stamp.fraction += fraction / source->parts;
    if (!timeline->started)
        timeline->first = stamp;
    int64_t days;
    if (!days_since_first(timeline, &stamp, sgc_cell(cells, source->date), &days, error))
        return false;
    /* A clock without a date has passed midnight if it falls by more than half a day. */
    if (source->date == SGC_NONE && timeline->last_second < DAY_S && timeline->last_second - stamp.second > DAY_S / 2)
        timeline->midnights++;
    timeline->last_second = stamp.second;
    int64_t whole = (days + timeline->midnights) * DAY_S + stamp.second - timeline->first.second;
    *t = (double)whole + (stamp.fraction - timeline->first.fraction);
    return advance(timeline, sgc_cell(cells, source->clock != SGC_NONE ? source->clock : source->date), *t, error);
}
