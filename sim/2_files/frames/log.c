#include "2_files/frames/log.h"

#include "1_base/names.h"
#include "2_files/frames/asc.h"
#include "2_files/frames/candump.h"
#include "2_files/frames/frame_text.h"
#include "2_files/frames/log_format.h"
#include "2_files/frames/log_hints.h"
#include "2_files/frames/trc.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The stamps that are looked at to tell intervals from times. */
enum { LOOK_AHEAD = 64, MOST_LISTED = 8 };

/* A time above this is a date, and no time since the start of a run. */
static const double latest_start_s = 1e8, untimed_interval_s = 0.01;

/* Where our own logs have their time 0. To log2asc, second 0 means that no frame has come yet, and python-can takes no
 * comment that could name the origin. So the date itself is the mark: it is in 1976, before there was CAN.
 */
static const long long own_origin_s = 200000000;

struct sgc_log {
    sgc_lines *lines;
    sgc_log_hints hints;
    sgc_log_format format;
    sgc_candump candump;
    sgc_asc asc;
    sgc_trc trc;
    sgc_log_facts facts;
    sgc_log_entry ahead[LOOK_AHEAD];
    size_t ahead_count, ahead_used;
    bool any_buses, started, intervals, doubtful;
    uint64_t stamps, first_other_line;
    double origin_s, sum_s;
    sgc_error note;
};

sgc_log *sgc_log_open(const char *path, const char *hints, sgc_error *error)
{
    sgc_log *log = sgc_allocate(1, sizeof *log, error);
    if (!log || !sgc_log_hints_parse(hints, &log->hints, error) || !(log->lines = sgc_log_lines_open(path, error))) {
        free(log);
        return NULL;
    }
    log->asc.hint = log->hints.stamps;
    log->facts.name = sgc_lines_name(log->lines);
    log->facts.format = log->facts.version = "";
    return log;
}

void sgc_log_close(sgc_log *log)
{
    if (log)
        sgc_lines_close(log->lines);
    free(log);
}

void sgc_log_allow_any_buses(sgc_log *log)
{
    log->any_buses = true;
}

const sgc_log_facts *sgc_log_describe(const sgc_log *log)
{
    return &log->facts;
}

static bool read_line(sgc_log *log, const char *line, sgc_log_entry *entry, sgc_error *error)
{
    char first = line[strspn(line, " \t")];
    if (!first || first == '#')
        return true;
    if (log->format == SGC_LOG_UNKNOWN)
        log->format = first == '(' ? SGC_LOG_CANDUMP : sgc_log_format_of(line);
    switch (log->format) {
    case SGC_LOG_CANDUMP:
        log->facts.format = "candump";
        return sgc_candump_read(&log->candump, line, entry, error);
    case SGC_LOG_ASC:
        log->facts.format = "asc";
        return sgc_asc_read(&log->asc, line, entry, error);
    case SGC_LOG_TRC:
        log->facts.format = "trc";
        log->facts.version = sgc_trc_version(&log->trc);
        return sgc_trc_read(&log->trc, line, entry, error);
    default:
        entry->kind = sgc_log_is_comment(line) ? SGC_ENTRY_NOTHING : SGC_ENTRY_OTHER;
        return log->facts.other_lines < SGC_LOG_BANNER_LINES || entry->kind == SGC_ENTRY_NOTHING ||
               SGC_FAIL(error, "no frame so far; the logs that are read are candump's, Vector's .asc and PEAK's .trc");
    }
}

static bool is_chosen(const sgc_log *log, const char *bus)
{
    return !*log->hints.bus || !*bus || strcmp(log->hints.bus, bus) == 0;
}

/* The next frame of any kind. The lines between frames are counted. */
static sgc_next read_entry(sgc_log *log, sgc_log_entry *entry, sgc_error *error)
{
    char *line;
    sgc_next next;
    while ((next = sgc_lines_next(log->lines, &line, error)) == SGC_MORE) {
        *entry = (sgc_log_entry){.line = sgc_lines_number(log->lines)};
        sgc_log_make_plain(line);
        if (!read_line(log, line, entry, error)) {
            sgc_lines_locate(log->lines, error);
            return SGC_FAILED;
        }
        if (entry->kind == SGC_ENTRY_OTHER && log->facts.other_lines++ == 0)
            log->first_other_line = entry->line;
        if (entry->kind == SGC_ENTRY_DROP && is_chosen(log, entry->bus))
            log->facts.dropped += entry->dropped;
        if (entry->kind >= SGC_ENTRY_ERROR)
            break;
    }
    return next;
}

/* Times rise, but for a rare frame out of order or a second log that starts at 0. Intervals fall as often as they
 * rise, or stay as they are.
 */
static void judge_stamps(sgc_log *log)
{
    size_t rises = 0, falls = 0, ties = 0, steps = log->ahead_count - 1;
    for (const sgc_log_entry *entry = log->ahead + 1; entry < log->ahead + log->ahead_count; entry++) {
        rises += entry->t > entry[-1].t;
        falls += entry->t < entry[-1].t && entry->t > 0;
        ties += entry->t == entry[-1].t && entry->t > 0;
    }
    log->intervals = falls ? 4 * (falls + ties) >= steps : ties >= 3 && rises <= 1;
    log->doubtful = log->intervals || (steps > 1 && rises < SGC_SURE_RISES);
}

static void find_origin(sgc_log *log, const sgc_log_entry *first)
{
    double own_s = first->t - (double)own_origin_s;
    log->facts.timed = first->stamp != SGC_STAMP_NONE;
    if (first->stamp == SGC_STAMP_SECONDS && own_s >= 0 && own_s < latest_start_s)
        log->origin_s = (double)own_origin_s;
    else if (first->stamp == SGC_STAMP_CALENDAR || first->t > latest_start_s)
        log->origin_s = first->t;
}

static bool start(sgc_log *log, sgc_error *error)
{
    sgc_next next;
    bool unsure = false;
    log->started = true;
    while (log->ahead_count < (unsure ? LOOK_AHEAD : 1U) &&
           (next = read_entry(log, &log->ahead[log->ahead_count], error)) != SGC_END) {
        if (next == SGC_FAILED)
            return false;
        log->ahead_count++;
        unsure = log->ahead->stamp == SGC_STAMP_SHORT && log->hints.stamps == SGC_STAMPS_UNSTATED;
    }
    log->intervals = log->hints.stamps == SGC_STAMPS_INTERVALS && log->format == SGC_LOG_CANDUMP;
    if (unsure)
        judge_stamps(log);
    find_origin(log, log->ahead);
    return true;
}

static bool find_time(sgc_log *log, const sgc_log_entry *entry, double *t, sgc_error *error)
{
    if (entry->t > SGC_LATEST_LOG_S)
        return SGC_FAIL(error, "the time is beyond the limit of 1e10 s");
    if (log->facts.timed != (entry->stamp != SGC_STAMP_NONE))
        return SGC_FAIL(error, "some frames have a time and some have none");
    log->sum_s += entry->t;
    /* A double holds a date to a quarter of a microsecond. */
    if (log->facts.timed)
        *t = round(((log->intervals ? log->sum_s : entry->t) - log->origin_s) * 1e6) / 1e6;
    else
        *t = (double)log->stamps * untimed_interval_s;
    log->stamps++;
    return true;
}

static sgc_log_bus *find_bus(sgc_log_facts *facts, const char *name, sgc_error *error)
{
    for (size_t i = 0; i < facts->bus_count; i++)
        if (strcmp(facts->buses[i].name, name) == 0)
            return &facts->buses[i];
    if (facts->bus_count == SGC_MOST_BUSES) {
        sgc_error_set(error, "more buses than the limit of %d", SGC_MOST_BUSES);
        return NULL;
    }
    sgc_log_bus *bus = &facts->buses[facts->bus_count++];
    snprintf(bus->name, sizeof bus->name, "%s", name);
    return bus;
}

static bool take_frame(sgc_log *log, sgc_log_bus *bus, double t, sgc_error *error)
{
    sgc_log_facts *facts = &log->facts;
    if (facts->frames > bus->frames && !log->any_buses)
        return SGC_FAIL(error, "the log holds both %s and %s; choose one bus, as with `hints` bus=%s",
                        facts->buses[facts->bus].name, bus->name, bus->name);
    if (t < bus->last_s && log->format == SGC_LOG_CANDUMP)
        return SGC_FAIL(error, "time runs backwards; if it is from candump -t d, give `hints` stamps=intervals");
    if (t < bus->last_s)
        return SGC_FAIL(error, "time runs backwards");
    bus->last_s = t;
    bus->frames++;
    facts->frames++;
    facts->bus = (size_t)(bus - facts->buses);
    return true;
}

/* SGC_END for an entry that is left out. */
static sgc_next take(sgc_log *log, const sgc_log_entry *entry, double *t, sgc_error *error)
{
    sgc_log_bus *bus = find_bus(&log->facts, entry->bus, error);
    if (!bus || !find_time(log, entry, t, error))
        return SGC_FAILED;
    if (!is_chosen(log, entry->bus))
        log->facts.on_other_buses++;
    else if (entry->kind == SGC_ENTRY_ERROR)
        log->facts.errors++;
    else if (entry->kind == SGC_ENTRY_FD)
        log->facts.fd_frames++;
    else
        return take_frame(log, bus, *t, error) ? SGC_MORE : SGC_FAILED;
    return SGC_END;
}

static bool has_held_frames(const sgc_log *log, sgc_error *error)
{
    const sgc_log_facts *facts = &log->facts;
    if (facts->frames || (facts->fd_frames ? log->any_buses : facts->errors > 0))
        return true;
    if (facts->fd_frames)
        return SGC_FAIL(error, "%s: holds only frames of CAN FD or XL, which are not supported", facts->name);
    if (log->format == SGC_LOG_UNKNOWN)
        return SGC_FAIL(error, "%s: holds no frame as candump, Vector's .asc or PEAK's .trc have them", facts->name);
    if (!facts->on_other_buses)
        return log->any_buses || SGC_FAIL(error, "%s: holds no frame", facts->name);
    sgc_error_set(error, "%s: holds no frame of bus %s", facts->name, log->hints.bus);
    for (size_t i = 0; i < facts->bus_count && i < MOST_LISTED; i++)
        sgc_error_append(error, "%s%s", i ? ", " : "; it has ", facts->buses[i].name);
    return false;
}

sgc_next sgc_log_next(sgc_log *log, double *t, sgc_frame *frame, sgc_error *error)
{
    if (!log->started && !start(log, error))
        return SGC_FAILED;
    for (;;) {
        sgc_log_entry entry;
        sgc_next next = SGC_MORE;
        if (log->ahead_used < log->ahead_count)
            entry = log->ahead[log->ahead_used++];
        else
            next = read_entry(log, &entry, error);
        if (next != SGC_MORE)
            return next == SGC_END && has_held_frames(log, error) ? SGC_END : SGC_FAILED;
        next = take(log, &entry, t, error);
        if (next == SGC_FAILED)
            sgc_error_locate(error, "%s:%llu", log->facts.name, (unsigned long long)entry.line);
        *frame = entry.frame;
        if (next != SGC_END)
            return next;
    }
}

static void tell_left_out(sgc_log *log)
{
    const sgc_log_facts *facts = &log->facts;
    const struct {
        uint64_t count;
        const char *noun, *rest;
    } kinds[] = {{facts->errors, "error frame", ""},
                 {facts->fd_frames, "frame", " of CAN FD or XL"},
                 {facts->on_other_buses, "frame", " of other buses"},
                 {facts->dropped, "frame", " that the logger dropped"},
                 {facts->other_lines, "other line", ""}};
    bool any = false;
    for (size_t i = 0; i < SGC_COUNT(kinds); i++) {
        if (!kinds[i].count)
            continue;
        sgc_error_append(&log->note, "%s%llu %s%s%s", any ? ", " : " Left out: ", (unsigned long long)kinds[i].count,
                         kinds[i].noun, kinds[i].count == 1 ? "" : "s", kinds[i].rest);
        any = true;
    }
    if (facts->other_lines)
        sgc_error_append(&log->note, " (first on line %llu)", (unsigned long long)log->first_other_line);
    if (any)
        sgc_error_append(&log->note, ".");
}

const char *sgc_log_note(sgc_log *log)
{
    sgc_error *note = &log->note;
    sgc_error_set(note, "%s:", log->facts.name);
    size_t bare = strlen(note->message);
    tell_left_out(log);
    if (log->doubtful && log->intervals)
        sgc_error_append(note,
                         " The stamps were taken for intervals (candump -t d); `hints` stamps=times says otherwise.");
    else if (log->doubtful)
        sgc_error_append(note,
                         " The stamps were taken for times (candump -t z); `hints` stamps=intervals says otherwise.");
    if (sgc_asc_is_doubtful(&log->asc))
        sgc_error_append(note, " Relative stamps were taken for intervals; `hints` stamps=times says otherwise.");
    if (log->format == SGC_LOG_ASC && !log->asc.has_base)
        sgc_error_append(note, " No header says otherwise, so numbers were taken as hexadecimal.");
    if (log->any_buses && !*log->hints.bus && log->facts.frames > log->facts.buses[log->facts.bus].frames)
        sgc_error_append(note, " To replay or compare it, choose one bus, as with `hints` bus=%s.",
                         log->facts.buses[log->facts.bus].name);
    if (!note->message[bare])
        return NULL;
    note->message[bare + 1] += 'a' - 'A';
    return note->message;
}

void sgc_log_write(FILE *stream, double t, const sgc_frame *frame)
{
    long long us = llround(t * 1e6);
    fprintf(stream, "(%010lld.%06lld) can0 %s\n", own_origin_s + us / 1000000, us % 1000000,
            sgc_frame_format(frame).text);
}
