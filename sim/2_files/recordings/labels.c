#include "2_files/recordings/labels.h"

#include "1_base/error.h"
#include "1_base/names.h"
#include "1_base/units.h"

#include <stdio.h>
#include <string.h>

static int lower(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static bool is_listed(const char *text, size_t length, const char *words)
{
    while (*words) {
        size_t size = strcspn(words, "|"), same = 0;
        while (size == length && same < size && lower(text[same]) == lower(words[same]))
            same++;
        if (size == length && same == size)
            return true;
        words += size + (words[size] != '\0');
    }
    return false;
}

bool sgc_is_one_of(const char *text, const char *words)
{
    return is_listed(text, strlen(text), words);
}

bool sgc_same_label(const char *a, const char *b)
{
    for (;; a++, b++) {
        a += strspn(a, " \t\n");
        b += strspn(b, " \t\n");
        if (!*a || lower(*a) != lower(*b))
            return !*a && !*b;
    }
}

const char *sgc_unit_symbol(const char *spelling)
{
    /* Symbols match in their own case, and before any other spelling: MV is not mV. */
    static const char *const symbols[] = {"V",  "mV", "µV", "nV",  "kV",  "MV",  "A",    "mA",  "µA",  "nA",  "kA", "s",
                                          "h",  "d",  "W",  "mW",  "kW",  "Hz",  "kHz",  "MHz", "GHz", "K",   "C",  "N",
                                          "kN", "Nm", "m",  "mm",  "g",   "kg",  "Pa",   "hPa", "kPa", "MPa", "%",  "Ω",
                                          "kΩ", "°",  "dB", "dBV", "dBm", "bar", "mbar", "psi", "rpm", "ppm", "LSB"};
    static const struct {
        const char *symbol, *spellings;
    } spelt[] = {
        {"V", "v|volt|volts|vdc|v dc|volt dc"},
        {"mV", "mv|millivolt|millivolts|mvolt|mvolts|mvdc|mv dc"},
        {"µV", "uv|μv|microvolt|microvolts"},
        {"A", "amp|amps|ampere|amperes|adc|a dc|amp dc"},
        {"mA", "ma|milliamp|milliamps|milliampere|milliamperes|madc|ma dc"},
        {"µA", "ua|μa"},
        {"s", "sec|secs|sec.|second|seconds|sek|sekunde|sekunden|secondes"},
        {"ms", "ms|msec|msecs|millis|millisecond|milliseconds|millisekunden"},
        {"µs", "us|µs|μs|usec|µsec|micros|microsecond|microseconds"},
        {"ns", "ns|nsec|nanosecond|nanoseconds"},
        {"ps", "ps"},
        {"min", "min|mins|minute|minutes|minuten"},
        {"h", "hr|hrs|hour|hours|std|stunden"},
        {"d", "day|days"},
        {"°C", "°c|ºc|℃|degc|deg c|celsius"},
        {"°F", "°f|degf|deg f"},
        {"Ω", "ohm|ohms"},
        {"counts", "counts"},
    };
    for (size_t i = 0; i < SGC_COUNT(symbols); i++)
        if (strcmp(spelling, symbols[i]) == 0)
            return symbols[i];
    for (size_t i = 0; i < SGC_COUNT(spelt); i++)
        if (sgc_is_one_of(spelling, spelt[i].spellings))
            return spelt[i].symbol;
    return NULL;
}

static sgc_unit_text unit_text(const char *text, size_t length)
{
    sgc_unit_text copy, unit;
    size_t kept = length < sizeof copy.text ? length : sizeof copy.text - 1;
    while (kept && kept < length && (text[kept] & 0xC0) == 0x80)
        kept--;
    snprintf(copy.text, sizeof copy.text, "%.*s", (int)kept, text);
    const char *spelling = sgc_trim(copy.text), *symbol = sgc_unit_symbol(spelling);
    if (!symbol)
        symbol = sgc_is_one_of(spelling, "-|value") ? "" : spelling;
    snprintf(unit.text, sizeof unit.text, "%s", symbol);
    return unit;
}

sgc_unit_text sgc_unit_of_cell(const char *cell)
{
    size_t length = strlen(cell);
    bool bracketed = length >= 2 && strchr("([", cell[0]) && strchr(")]", cell[length - 1]);
    return bracketed ? unit_text(cell + 1, length - 2) : unit_text(cell, length);
}

double sgc_seconds_in(const char *unit)
{
    if (strcmp(unit, "d") == 0)
        return 86400;
    double factor;
    sgc_error ignored;
    return *unit && sgc_unit_factor(unit, "s", &factor, &ignored) ? factor : 0;
}

/* In V(a) and I(R1) the brackets hold a node or a part of a circuit. */
static bool brackets_hold_unit(const char *label, const char *open, const char *unit)
{
    if (*open == '[')
        return unit[strspn(unit, "0123456789")] != '\0' || !*unit;
    if (open == label || open[-1] == ' ' || open[-1] == '\n')
        return unit[strspn(unit, "0123456789")] != '\0' || !*unit;
    if (!sgc_unit_symbol(unit))
        return strstr(unit, "°") || strchr(unit, '/') || strchr(unit, ':');
    bool probe = open == label + 1 && strchr("VvIi", *label);
    return !probe || open[strlen(open) - 2] == (lower(*label) == 'v' ? 'V' : 'A');
}

static char *bracketed_unit(char *label, sgc_unit_text *unit)
{
    size_t length = strlen(label);
    const char *close = length ? &label[length - 1] : label;
    if (*close != ']' && *close != ')')
        return NULL;
    char *open = strrchr(label, *close == ']' ? '[' : '(');
    if (open)
        *unit = sgc_unit_of_cell(open);
    return open && brackets_hold_unit(label, open, unit->text) ? open : NULL;
}

/* "Channel A" is not in amperes, nor "x_min" in minutes. */
static char *trailing_unit(char *label, sgc_unit_text *unit)
{
    char *tail = label + strlen(label);
    while (tail > label && !strchr(" _/\n", tail[-1]))
        tail--;
    const char *symbol = tail > label ? sgc_unit_symbol(tail) : NULL;
    if (!symbol)
        return NULL;
    *unit = unit_text(tail, strlen(tail));
    char *cut = tail - 1;
    if (tail - label == 3 && strncmp(label, "in ", 3) == 0)
        return label;
    if (cut - label > 3 && strncmp(cut - 3, " in ", 4) == 0)
        return cut - 3;
    if (cut > label && cut[-1] == '/')
        cut--;
    char kept = *cut;
    *cut = '\0';
    bool timed = sgc_names_time(sgc_trim(label)) && sgc_seconds_in(symbol) > 0;
    for (char *at = label + strlen(label); at < cut; at++)
        *at = ' ';
    *cut = kept;
    bool plain = sgc_seconds_in(symbol) == 0 && (kept == '/' || tail[1] || *tail == 'V' || *tail == '%');
    return timed || plain ? cut : NULL;
}

/* East Asian keyboards type full-width brackets. */
static void narrow_brackets(char *label)
{
    for (char *at = label; (at = strstr(at, "\xEF\xBC")) != NULL; at++) {
        if (at[2] == '\x88' || at[2] == '\x89') {
            *at = at[2] == '\x88' ? '(' : ')';
            memmove(at + 1, at + 3, strlen(at + 3) + 1);
        }
    }
}

/* In "U, mV (S/N 17)" the brackets hold a remark. */
static char *unit_before_remark(char *label, char *remark, sgc_unit_text *unit)
{
    if (remark == label || remark[-1] != ' ' || sgc_unit_symbol(unit->text))
        return remark;
    sgc_unit_text inner;
    remark[-1] = '\0';
    char *cut = bracketed_unit(label, &inner);
    if (!cut)
        cut = trailing_unit(label, &inner);
    remark[-1] = ' ';
    if (!cut || !sgc_unit_symbol(inner.text))
        return remark;
    *unit = inner;
    return cut;
}

/* "U (mV) - Plot 0" keeps its whole name, since the rest may be all that tells it from its neighbour. */
static sgc_unit_text inner_unit(const char *label)
{
    for (const char *open = strpbrk(label, "(["); open; open = strpbrk(open + 1, "([")) {
        size_t length = strcspn(open + 1, ")]");
        sgc_unit_text unit = unit_text(open + 1, length);
        bool apart = *open == '[' || (open > label && open[-1] == ' ');
        if (apart && open[1 + length] && sgc_unit_symbol(unit.text) && sgc_seconds_in(unit.text) == 0)
            return unit;
    }
    return (sgc_unit_text){""};
}

sgc_unit_text sgc_label_cut_unit(char *label)
{
    narrow_brackets(label);
    sgc_unit_text unit;
    char *cut = bracketed_unit(label, &unit);
    if (cut)
        cut = unit_before_remark(label, cut, &unit);
    if (!cut)
        cut = trailing_unit(label, &unit);
    if (!cut)
        return inner_unit(label);
    while (cut > label && strchr(", \n", cut[-1]))
        cut--;
    *cut = '\0';
    return unit;
}

bool sgc_names_time(const char *name)
{
    static const char times[] = "time|zeit|temps|tiempo|tempo|tijd|tid|czas|timestamp|zeitstempel|uhrzeit|messzeit|"
                                "elapsed|elapsedtime|reltime|runtime|uptime|laufzeit|epoch|datetime|timems";
    static const char qualifiers[] =
        "rel|relative|abs|absolute|test|sample|sim|simulation|run|unix|utc|stamp|date|total";
    if (sgc_is_one_of(name, "t|x-axis|x axis|x_value"))
        return true;
    bool found = false;
    for (size_t length; *name; name += length + strspn(name + length, " _-./&")) {
        length = strcspn(name, " _-./&");
        if (is_listed(name, length, times))
            found = true;
        else if (!is_listed(name, length, qualifiers))
            return false;
    }
    return found;
}

bool sgc_names_counter(const char *name)
{
    return !*name ||
           sgc_is_one_of(name, "#|n|i|k|no|no.|nr|nr.|num|number|nummer|index|idx|id|record|record number|rec|"
                               "recno|row|line|sample|samples|sample no|sample no.|sample number|sample #|"
                               "sample index|scan|scan number|seq|sequence|counter|tick|point|reading|"
                               "lfd. nr.|unnamed: 0");
}

bool sgc_names_port(const char *name)
{
    size_t letters = strcspn(name, "0123456789");
    const char *number = name + letters;
    if (!*number)
        return sgc_is_one_of(name, "x|w|y|u");
    return is_listed(name, letters, "in|out|x|y") && !number[strspn(number, "0123456789")];
}
