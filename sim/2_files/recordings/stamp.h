/* Dates and clock times as loggers and spreadsheets write them. */
#ifndef SGC_RECORDINGS_STAMP_H
#define SGC_RECORDINGS_STAMP_H

#include <sigchain/base.h>

typedef enum { SGC_DAY_FIRST, SGC_MONTH_FIRST, SGC_YEAR_FIRST, SGC_DATE_ORDERS } sgc_date_order;

/* A year of two digits is taken to come last unless a hint says otherwise. */
enum { SGC_USUAL_ORDERS = 1 << SGC_DAY_FIRST | 1 << SGC_MONTH_FIRST, SGC_ANY_ORDER = (1 << SGC_DATE_ORDERS) - 1 };

typedef struct {
    bool has_date, has_clock;
    bool two_fields;              /* 12:30, which may be hours or minutes first */
    unsigned orders;              /* those in which the date exists, as a set */
    int64_t day[SGC_DATE_ORDERS]; /* a running number, in each order */
    int64_t second;               /* of that day, less the offset from UTC */
    double fraction;
} sgc_stamp;

/* The whole cell is a date, a clock time or both. `minutes_first` reads 12:30 as 12 minutes and 30 seconds. */
bool sgc_stamp_parse(const char *cell, bool minutes_first, sgc_stamp *stamp);

/* The value of the digits after a decimal mark. Returns what follows them. */
const char *sgc_scan_fraction(const char *digits, double *fraction);

#endif
