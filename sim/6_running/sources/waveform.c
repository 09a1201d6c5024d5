#include "6_running/sources/waveform.h"

#include "1_base/error.h"
#include "1_base/names.h"
#include "1_base/number.h"
#include "1_base/ratio.h"
#include "1_base/units.h"
#include "6_running/sources/shapes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct sgc_waveform {
    sgc_term terms[SGC_MOST_TERMS];
    size_t count;
};

/* Through a ratio, so that a time which falls on a tick is the very double that the tick has. */
static bool parse_time(const char *text, const char *unit, bool positive, double *value, sgc_error *error)
{
    sgc_ratio exact;
    if (sgc_parse_exact(text, unit, &exact, error))
        *value = sgc_ratio_value(exact);
    else if (!sgc_parse_quantity(text, unit, value, error))
        return false;
    if (*value < 0 || (positive && *value == 0))
        return SGC_FAIL(error, "%s must be %s", text, positive ? "above 0" : "0 or more");
    return true;
}

/* The engine puts edges on nanoseconds. It would crawl through faster ones, or never get past them. */
static bool parse_frequency(const char *text, double *hz, sgc_error *error)
{
    return parse_time(text, "Hz", true, hz, error) &&
           (*hz <= 1e9 || SGC_FAIL(error, "%s is above the limit of 1 GHz", text));
}

static bool parse_period(const char *text, double *seconds, sgc_error *error)
{
    return parse_time(text, "s", true, seconds, error) &&
           (*seconds >= 1e-9 || SGC_FAIL(error, "%s is below the limit of 1 ns", text));
}

static bool parse_argument(char kind, const char *text, const char *unit, double *value, sgc_error *error)
{
    int64_t seed = 0;
    bool parsed;
    switch (kind) {
    case 'T':
        return parse_time(text, "s", false, value, error);
    case 'P':
        return parse_period(text, value, error);
    case 'F':
        return parse_frequency(text, value, error);
    case 'A':
        return sgc_parse_quantity(text, "deg", value, error);
    case 'D':
        return sgc_parse_quantity(text, "%", value, error) &&
               ((*value >= 0 && *value <= 100) || SGC_FAIL(error, "%s is outside 0..100 %%", text));
    case 'S':
        parsed = sgc_parse_integer(text, 1, UINT32_MAX, &seed, error);
        *value = (double)seed;
        return parsed;
    default:
        return sgc_parse_quantity(text, unit, value, error);
    }
}

static bool parse_arguments(sgc_term *term, char *list, const char *unit, sgc_error *error)
{
    const sgc_shape *shape = term->shape;
    memcpy(term->argument, shape->initial, sizeof term->argument);
    size_t count = 0;
    for (char *next; list; list = next, count++) {
        next = strchr(list, ',');
        if (next)
            *next++ = '\0';
        if (!shape->kinds[count])
            return SGC_FAIL(error, "too many arguments");
        if (!parse_argument(shape->kinds[count], sgc_trim(list), unit, &term->argument[count], error))
            return false;
    }
    return count >= shape->required || SGC_FAIL(error, "too few arguments");
}

static bool parse_term(sgc_term *term, char *text, const sgc_port *port, sgc_error *error)
{
    char *list = strchr(text, '(');
    if (!list) {
        term->shape = &sgc_shapes[0];
        if (sgc_parse_quantity(text, port->unit, term->argument, error))
            return true;
        if (!strchr("+-.0123456789", *text))
            sgc_error_append(error, "; a waveform looks like step(0,5,0.1s), and a file like @%.100s", text);
        return false;
    }
    *list++ = '\0';
    size_t index, length = strlen(list);
    if (!sgc_find_name(SGC_NAMES(sgc_shapes, sgc_shape_count), "waveform", sgc_trim(text), &index, error))
        return false;
    term->shape = &sgc_shapes[index];
    bool closed = length > 0 && list[length - 1] == ')';
    list[length - closed] = '\0';
    if (!(closed ? parse_arguments(term, list, port->unit, error) : SGC_FAIL(error, "no \")\" at its end"))) {
        sgc_error_append(error, "; write %s", term->shape->usage);
        return false;
    }
    if (strcmp(term->shape->name, "noise") != 0)
        return true;
    term->random = sgc_random_new((uint32_t)term->argument[1], error);
    return term->random != NULL;
}

/* The "+" that ends a term: outside brackets, and not the sign of a number or of its exponent. */
static char *find_plus(char *text)
{
    double number;
    text += strspn(text, " \t");
    const char *after = sgc_scan_number(text, &number);
    int depth = 0;
    for (text += after ? after - text : 0; *text; text++) {
        depth += (*text == '(') - (*text == ')');
        if (*text == '+' && depth == 0)
            return text;
    }
    return NULL;
}

static bool parse_sum(sgc_waveform *waveform, char *text, const sgc_port *port, sgc_ratio rate, sgc_error *error)
{
    for (char *next; text; text = next) {
        next = find_plus(text);
        if (next)
            *next++ = '\0';
        if (waveform->count == SGC_COUNT(waveform->terms))
            return SGC_FAIL(error, "a sum has at most %zu terms", waveform->count);
        sgc_term *term = &waveform->terms[waveform->count++];
        term->tick_s = 1 / sgc_ratio_value(rate);
        if (!parse_term(term, sgc_trim(text), port, error))
            return false;
    }
    double level = waveform->terms[0].argument[0];
    if (sgc_waveform_is_constant(waveform) && port->integer && fabs(level - round(level)) > 1e-9)
        return SGC_FAIL(error, "the port takes whole numbers of %s", port->unit);
    return true;
}

sgc_waveform *sgc_waveform_parse(const char *text, const sgc_port *port, sgc_ratio rate, sgc_error *error)
{
    sgc_waveform *waveform = sgc_allocate(1, sizeof *waveform, error);
    char *copy = sgc_copy_text(text, error);
    if (!waveform || !copy || !parse_sum(waveform, copy, port, rate, error)) {
        sgc_waveform_free(waveform);
        waveform = NULL;
    }
    free(copy);
    return waveform;
}

void sgc_waveform_free(sgc_waveform *waveform)
{
    for (size_t i = 0; waveform && i < waveform->count; i++)
        gsl_rng_free(waveform->terms[i].random);
    free(waveform);
}

double sgc_waveform_at(sgc_waveform *waveform, double t)
{
    double sum = 0;
    for (size_t i = 0; i < waveform->count; i++)
        sum += waveform->terms[i].shape->at(&waveform->terms[i], t);
    return sum;
}

double sgc_waveform_rest(sgc_waveform *waveform, double t, bool *swings)
{
    double sum = 0;
    *swings = false;
    for (sgc_term *term = waveform->terms; term < waveform->terms + waveform->count; term++) {
        sum += term->shape->mean ? term->shape->mean(term) : term->shape->at(term, t);
        *swings = *swings || term->shape->mean;
    }
    return sum;
}

bool sgc_waveform_is_constant(const sgc_waveform *waveform)
{
    return waveform->count == 1 && waveform->terms[0].shape == &sgc_shapes[0];
}

size_t sgc_waveform_tones(const sgc_waveform *waveform, sgc_tone *tones)
{
    size_t count = 0;
    for (const sgc_term *term = waveform->terms; term < waveform->terms + waveform->count; term++)
        if (!term->shape->until)
            tones[count++] = (sgc_tone){term->argument[0], term->argument[1], term->argument[3] / 360};
    return count;
}

sgc_piece sgc_waveform_piece(sgc_waveform *waveform, double t)
{
    sgc_piece piece = {.until = INFINITY};
    for (sgc_term *term = waveform->terms; term < waveform->terms + waveform->count; term++) {
        const sgc_shape *shape = term->shape;
        double level = shape->until ? shape->at(term, t) : term->argument[2];
        double until = shape->until ? shape->until(term, t) : INFINITY;
        piece.level += level;
        piece.slope +=
            shape->sloped && isfinite(until) && until > t ? (shape->at(term, until) - level) / (until - t) : 0;
        piece.until = fmin(piece.until, until);
    }
    return piece;
}

bool sgc_waveform_is_sloped(const sgc_waveform *waveform)
{
    bool sloped = false;
    for (size_t i = 0; i < waveform->count; i++)
        sloped = sloped || waveform->terms[i].shape->sloped;
    return sloped;
}
