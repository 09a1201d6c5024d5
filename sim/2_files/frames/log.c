#include "2_files/frames/log.h"

#include "1_base/names.h"
#include "1_base/number.h"
#include "2_files/frames/frame_text.h"
#include "2_files/text/lines.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { MOST_WORDS = 24 };

/* A time above this is a date, and no time since the start of a run. */
static const double latest_start_s = 1e8, untimed_interval_s = 0.01;
/* In the year 2286. A larger number is a date in a smaller unit, or none. */
static const double latest_date_s = 1e10;

struct sgc_log {
    sgc_lines *lines;
    uint64_t count;
    bool timed;
    double origin_s, last_s;
    char interface[32];
};

typedef struct {
    char *at[MOST_WORDS];
    size_t count;
} words;

sgc_log *sgc_log_open(const char *path, sgc_error *error)
{
    sgc_log *log = sgc_allocate(1, sizeof *log, error);
    if (log && (log->lines = sgc_lines_open(path, error)))
        return log;
    free(log);
    return NULL;
}

void sgc_log_close(sgc_log *log)
{
    if (log)
        sgc_lines_close(log->lines);
    free(log);
}

const char *sgc_log_name(const sgc_log *log)
{
    return sgc_lines_name(log->lines);
}

bool sgc_log_is_timed(const sgc_log *log)
{
    return log->timed;
}

/* Takes "(SECONDS)" off the start of a line. */
static bool read_time(sgc_log *log, char **line, double *t, sgc_error *error)
{
    bool timed = **line == '(';
    if (log->count > 0 && timed != log->timed)
        return SGC_FAIL(error, "some frames have a time and some have none");
    log->timed = timed;
    *t = (double)log->count * untimed_interval_s;
    if (!timed)
        return true;
    const char *end = sgc_scan_number(*line + 1, t);
    if (!end || *end != ')' || *t < 0 || *t > latest_date_s)
        return SGC_FAIL(error, "a time is (SECONDS), as candump -l or -t a gives it");
    *line += end + 1 - *line;
    log->origin_s = log->count == 0 && *t > latest_start_s ? *t : log->origin_s;
    /* A double holds a date to a quarter of a microsecond. */
    *t = round((*t - log->origin_s) * 1e6) / 1e6;
    if (*t < log->last_s)
        return SGC_FAIL(error, "time runs backwards; candump -t d gives intervals, where -l, -t a or -t z give times");
    log->last_s = *t;
    return true;
}

/* "can0  2B0   [2]  80 3E", perhaps with flags before the identifier and text after the data. */
static bool spell_printed(const words *line, char *text, size_t size, sgc_error *error)
{
    size_t at = 2;
    while (at < line->count && line->at[at][0] != '[')
        at++;
    if (at >= line->count || strlen(line->at[at]) != 3 || line->at[at][1] < '0' || line->at[at][1] > '8')
        return SGC_FAIL(error, "this is no frame of classic CAN as candump writes it");
    size_t length = (size_t)(line->at[at][1] - '0');
    if (at + 1 < line->count && sgc_same_name(line->at[at + 1], "remote")) {
        snprintf(text, size, "%.9s#R%zu", line->at[at - 1], length);
        return true;
    }
    int used = snprintf(text, size, "%.9s#", line->at[at - 1]);
    for (size_t k = at + 1; k <= at + length; k++) {
        if (k >= line->count || strlen(line->at[k]) != 2)
            return SGC_FAIL(error, "the frame lacks some of its %zu bytes", length);
        used += snprintf(text + used, size - (size_t)used, "%s", line->at[k]);
    }
    return (at + length + 1 >= line->count || strlen(line->at[at + length + 1]) != 2 ||
            line->at[at + length + 1][0] == '\'') ||
           SGC_FAIL(error, "the frame has more than its %zu bytes", length);
}

static bool is_error_frame(const char *text)
{
    return strcspn(text, "#") == 8 && (*text == '2' || *text == '3');
}

static bool is_one_interface(sgc_log *log, const char *name, sgc_error *error)
{
    if (!*log->interface)
        snprintf(log->interface, sizeof log->interface, "%s", name);
    return strncmp(log->interface, name, sizeof log->interface - 1) == 0 ||
           SGC_FAIL(error, "the log holds both %s and %.31s; keep the lines of one bus", log->interface, name);
}

static words split_words(char *line)
{
    words split = {.at = {line}};
    char *rest = NULL;
    for (char *word = strtok_r(line, " \t", &rest); word && split.count < MOST_WORDS;
         word = strtok_r(NULL, " \t", &rest))
        split.at[split.count++] = word;
    return split;
}

/* "(TIME) can0 2B0#..." or "can0 2B0 [4] ...". It is lax, so that the reader can tell what is wrong with the rest. */
static bool is_like_a_frame(char *line)
{
    char *stamp_end = *line == '(' ? strchr(line, ')') : NULL;
    words split = split_words(stamp_end ? stamp_end + 1 : line);
    for (size_t i = 1; i < split.count; i++) {
        size_t digits = strspn(split.at[i], "0123456789abcdefABCDEF");
        const char *rest = split.at[i] + digits, *next = i + 1 < split.count ? split.at[i + 1] : "";
        if ((digits == 3 || digits == 8) &&
            ((i == 1 && *rest == '#') || (!*rest && next[0] == '[' && next[1] >= '0' && next[1] <= '9')))
            return true;
    }
    return false;
}

bool sgc_is_log(const char *path)
{
    struct stat status;
    sgc_error unused; /* the reader of recordings meets the same fault, and tells it */
    if (strcmp(path, "-") == 0 || stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return false;
    sgc_lines *lines = sgc_lines_open(path, &unused);
    bool like = false;
    for (char *line; lines && sgc_lines_next(lines, &line, &unused) == SGC_MORE;) {
        line = sgc_trim(line);
        if (*line && *line != '#') {
            like = is_like_a_frame(line);
            break;
        }
    }
    sgc_lines_close(lines);
    return like;
}

static sgc_next read_line(sgc_log *log, char *line, double *t, sgc_frame *frame, sgc_error *error)
{
    char printed[40];
    if (!read_time(log, &line, t, error))
        return SGC_FAILED;
    words split = split_words(line);
    const char *text = split.count > 1 && strchr(split.at[1], '#') ? split.at[1] : printed;
    if ((text == printed && !spell_printed(&split, printed, sizeof printed, error)) ||
        !is_one_interface(log, split.at[0], error))
        return SGC_FAILED;
    log->count++;
    if (is_error_frame(text))
        return SGC_END;
    return sgc_frame_parse(text, frame, error) ? SGC_MORE : SGC_FAILED;
}

sgc_next sgc_log_next(sgc_log *log, double *t, sgc_frame *frame, sgc_error *error)
{
    char *line;
    sgc_next next;
    while ((next = sgc_lines_next(log->lines, &line, error)) == SGC_MORE) {
        line = sgc_trim(line);
        next = *line && *line != '#' ? read_line(log, line, t, frame, error) : SGC_END;
        if (next == SGC_FAILED)
            sgc_lines_locate(log->lines, error);
        if (next != SGC_END)
            return next;
    }
    if (next == SGC_END && log->count == 0) {
        sgc_error_set(error, "%s: holds no frame", sgc_lines_name(log->lines));
        return SGC_FAILED;
    }
    return next;
}

void sgc_log_write(FILE *stream, double t, const sgc_frame *frame)
{
    long long us = llround(t * 1e6);
    fprintf(stream, "(%010lld.%06lld) can0 %s\n", us / 1000000, us % 1000000, sgc_frame_format(frame).text);
}
