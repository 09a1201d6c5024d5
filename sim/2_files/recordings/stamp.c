#include "2_files/recordings/stamp.h"

#include "2_files/recordings/labels.h"
#include "2_files/text/decimal.h"

#include <string.h>

/* Takes up to `most` digits, and returns how many. */
static int take_number(const char **at, int most, int *value)
{
    int count = 0;
    for (*value = 0; count < most && sgc_is_digit(**at); count++)
        *value = *value * 10 + (*(*at)++ - '0');
    return count;
}

const char *sgc_scan_fraction(const char *digits, double *fraction)
{
    uint64_t scaled = 0;
    size_t count = 0;
    for (; sgc_is_digit(*digits); digits++) {
        if (count < 18) {
            scaled = scaled * 10 + (uint64_t)(*digits - '0');
            count++;
        }
    }
    *fraction = (double)scaled / sgc_powers_of_ten[count];
    return digits;
}

typedef struct {
    int value, digits; /* a month's name has no digits */
} date_field;

static bool take_field(const char **at, date_field *field)
{
    static const char *const months[] = {"jan|january|januar|janv",
                                         "feb|february|februar|févr",
                                         "mar|march|mär|mrz|märz|mars",
                                         "apr|april|avr",
                                         "may|mai",
                                         "jun|june|juni|juin",
                                         "jul|july|juli|juil",
                                         "aug|august|août",
                                         "sep|sept|september",
                                         "oct|october|okt|oktober",
                                         "nov|november",
                                         "dec|december|dez|dezember|déc"};
    field->digits = take_number(at, 4, &field->value);
    if (field->digits)
        return true;
    char word[16] = "";
    size_t length = strcspn(*at, " -./,0123456789");
    if (length < 3 || length >= sizeof word)
        return false;
    memcpy(word, *at, length);
    *at += length;
    while (field->value < 12)
        if (sgc_is_one_of(word, months[field->value++]))
            return true;
    return false;
}

static void add_order(sgc_stamp *stamp, sgc_date_order order, date_field year, date_field month, date_field day)
{
    static const int before[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
    int y = year.value, m = month.value;
    if (year.digits == 2)
        y += y < 70 ? 2000 : 1900; /* no clock counts from before 1970 */
    bool leap = y % 4 == 0 && (y % 100 != 0 || y % 400 == 0);
    if ((year.digits != 2 && year.digits != 4) || month.digits > 2 || !day.digits || day.digits > 2 || m < 1 ||
        m > 12 || day.value < 1 || day.value > before[m] - before[m - 1] + (leap && m == 2))
        return;
    stamp->orders |= 1U << order;
    stamp->day[order] =
        365 * y + (y - 1) / 4 - (y - 1) / 100 + (y - 1) / 400 + before[m - 1] + (leap && m > 2) + day.value;
}

static const char *take_date(const char *at, sgc_stamp *stamp)
{
    date_field field[3];
    char between[2];
    for (size_t i = 0; i < 3; i++) {
        if (!take_field(&at, &field[i]) || (i < 2 && (!*at || !strchr("-/., ", *at))))
            return NULL;
        if (i < 2) {
            between[i] = *at++;
            at += *at == ' ';
        }
    }
    bool named = !field[0].digits || !field[1].digits;
    if (!named && (between[0] != between[1] || strchr(", ", between[0])))
        return NULL;
    for (sgc_date_order order = 0; order < SGC_DATE_ORDERS; order++) {
        /* Only slashes and dashes are written in both orders. */
        bool month_first = named ? !field[0].digits : order == SGC_MONTH_FIRST && between[0] != '.';
        if (field[0].digits == 4 || (order == SGC_YEAR_FIRST && field[2].digits == 2))
            add_order(stamp, order, field[0], field[1], field[2]);
        else if (order != SGC_YEAR_FIRST)
            add_order(stamp, order, field[2], field[!month_first], field[month_first]);
    }
    return stamp->orders ? at : NULL;
}

static const char *take_zone(const char *at, sgc_stamp *stamp)
{
    if (sgc_is_one_of(at, "z|utc|gmt|uhr|->")) /* a serial monitor points from the time to the line */
        return at + strlen(at);
    if (*at != '+' && *at != '-')
        return at;
    int sign = *at++ == '-' ? -1 : 1, hours, minutes;
    if (take_number(&at, 2, &hours) != 2)
        return NULL;
    at += *at == ':';
    take_number(&at, 2, &minutes);
    stamp->second -= (int64_t)sign * (hours * 3600 + minutes * 60);
    return at;
}

static const char *take_clock(const char *at, bool minutes_first, sgc_stamp *stamp)
{
    int field[3] = {0}, count = 1;
    if (!take_number(&at, 6, &field[0]))
        return NULL;
    for (; count < 3 && *at == ':'; count++) {
        at++;
        if (!take_number(&at, 2, &field[count]) || field[count] > 59 + (count == 2))
            return NULL;
    }
    bool fractional = *at && strchr(".,:", *at) && sgc_is_digit(at[1]);
    if (fractional)
        at = sgc_scan_fraction(at + 1, &stamp->fraction);
    if (*at == ' ')
        at++;
    else if (strncmp(at, "\u202F", 3) == 0)
        at += 3;
    bool half_day = *at && strchr("AaPp", *at) && (at[1] == 'M' || at[1] == 'm');
    if (count < 2 || (half_day && field[0] > 12) || (stamp->has_date && field[0] > 24))
        return NULL;
    if (half_day) {
        field[0] = field[0] % 12 + (*at == 'P' || *at == 'p' ? 12 : 0);
        at += 2 + (at[2] == ' ');
    }
    bool bare = count == 2 && !half_day && !stamp->has_date;
    stamp->two_fields = bare && !fractional;
    stamp->second = (int64_t)field[0] * 60 + field[1];
    if (!bare || !(fractional || minutes_first))
        stamp->second = stamp->second * 60 + field[2];
    return take_zone(at, stamp);
}

/* A duration such as "2 days 03:00:00" or "1 day, 3:00:00". Returns its clock. */
static const char *take_days(const char *at, sgc_stamp *stamp)
{
    int days;
    if (!take_number(&at, 6, &days) || strncmp(at, " day", 4) != 0)
        return NULL;
    at += 4 + (at[4] == 's');
    if (!*at)
        return NULL;
    stamp->orders = SGC_ANY_ORDER;
    for (sgc_date_order order = 0; order < SGC_DATE_ORDERS; order++)
        stamp->day[order] = days;
    return at;
}

bool sgc_stamp_parse(const char *cell, bool minutes_first, sgc_stamp *stamp)
{
    *stamp = (sgc_stamp){0};
    const char *at = take_date(cell, stamp);
    if (!at)
        at = take_days(cell, stamp);
    stamp->has_date = at != NULL;
    if (at && !*at)
        return true;
    if (at && !strchr("T_, ", *at))
        return false;
    if (!at)
        stamp->orders = SGC_ANY_ORDER;
    at = take_clock(at ? at + 1 + strspn(at + 1, " ") : cell, minutes_first, stamp);
    stamp->has_clock = true;
    return at && !*at;
}
