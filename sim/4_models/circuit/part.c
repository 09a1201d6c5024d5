#include "4_models/circuit/part.h"

#include "1_base/names.h"

#include <math.h>
#include <stddef.h>
#include <string.h>

typedef struct {
    const sgc_card *card;
    const sgc_scope *scope;
    size_t at;
} cursor;

static const struct {
    const char *name, *letters;
    size_t offset;
} options[] = {
    {"r", "R", offsetof(sgc_netlist_part, value)},     {"l", "L", offsetof(sgc_netlist_part, value)},
    {"c", "C", offsetof(sgc_netlist_part, value)},     {"ic", "LC", offsetof(sgc_netlist_part, initial)},
    {"rser", "LCV", offsetof(sgc_netlist_part, rser)}, {"lser", "C", offsetof(sgc_netlist_part, lser)},
    {"rpar", "LCI", offsetof(sgc_netlist_part, rpar)}, {"cpar", "LCV", offsetof(sgc_netlist_part, cpar)},
    {"m", "RLCG", offsetof(sgc_netlist_part, copies)},
};

/* LTspice copies these from its list of parts. They do not enter its equations either. */
static const char *const ratings[] = {"tol", "pwr", "v", "irms", "ipk", "mfg", "pn", "type"};

/* Each with the place of the argument at which it rests. */
static const struct {
    const char *name;
    size_t rest;
} waveforms[] = {{"sin", 0}, {"sine", 0}, {"pulse", 0}, {"exp", 0}, {"sffm", 0}, {"pwl", 1}};

size_t sgc_part_node_count(const sgc_card *card)
{
    return strchr("EG", sgc_card_letter(card)) ? 4 : 2;
}

static bool at_option(const cursor *c)
{
    return sgc_card_has(c->card, c->at + 1, "=");
}

static bool skip(cursor *c, const char *keyword)
{
    if (!sgc_card_has(c->card, c->at, keyword))
        return false;
    c->at += at_option(c) ? 2 : 1;
    return true;
}

static size_t waveform_at(const cursor *c)
{
    return sgc_name_index(SGC_NAMES(waveforms, SGC_COUNT(waveforms)), c->card->words[c->at]);
}

static bool at_value(const cursor *c)
{
    return c->at < c->card->count && !at_option(c) && !sgc_card_has(c->card, c->at, "dc") &&
           !sgc_card_has(c->card, c->at, "ac") && waveform_at(c) == SGC_COUNT(waveforms);
}

/* Reads up to `most` values, and keeps the one at a place if there is one. */
static bool read_values(cursor *c, size_t most, size_t place, double *kept, sgc_error *error)
{
    for (size_t i = 0; i < most && at_value(c); i++) {
        double value;
        if (!sgc_scope_value(c->scope, c->card->words[c->at++], &value, error))
            return false;
        if (i == place)
            *kept = value;
    }
    return true;
}

static bool read_option(cursor *c, sgc_netlist_part *part, sgc_error *error)
{
    const char *name = c->card->words[c->at];
    if (skip(c, "noiseless"))
        return true;
    if (!at_option(c))
        return SGC_FAIL(error, "\"%.100s\" is not expected here", name);
    c->at += 3;
    if (c->at > c->card->count)
        return SGC_FAIL(error, "%.100s= has no value", name);
    char letter = sgc_card_letter(c->card);
    if (strchr("RLC", letter) && sgc_name_index(SGC_NAMES(ratings, SGC_COUNT(ratings)), name) < SGC_COUNT(ratings))
        return true;
    size_t index = sgc_name_index(SGC_NAMES(options, SGC_COUNT(options)), name);
    if (index == SGC_COUNT(options) || !strchr(options[index].letters, letter))
        return SGC_FAIL(error, "%.100s= is not supported", name);
    void *member = (char *)part + options[index].offset;
    return sgc_scope_value(c->scope, c->card->words[c->at - 1], member, error);
}

static bool read_source(cursor *c, sgc_netlist_part *part, sgc_error *error)
{
    double rest = 0, amplitude = 0;
    bool read = read_values(c, 1, 0, &part->value, error);
    while (read && c->at < c->card->count) {
        size_t waveform = waveform_at(c);
        if (skip(c, "dc")) {
            read = read_values(c, 1, 0, &part->value, error);
        } else if (skip(c, "ac")) {
            amplitude = 1; /* if none follows */
            read = read_values(c, 2, 0, &amplitude, error);
        } else if (waveform < SGC_COUNT(waveforms) && skip(c, waveforms[waveform].name)) {
            part->signal = SGC_SOURCE_WAVEFORM;
            read = read_values(c, SIZE_MAX, waveforms[waveform].rest, &rest, error);
        } else {
            read = read_option(c, part, error);
        }
    }
    if (amplitude != 0)
        part->signal = SGC_SOURCE_AC;
    if (isnan(part->value))
        part->value = rest;
    return read;
}

/* POLY, TABLE, VALUE= and Laplace= stand where the controlling nodes would. */
static bool is_behavioural(const sgc_card *card)
{
    return sgc_card_has(card, 3, "poly") || sgc_card_has(card, 4, "=") || (card->count > 4 && card->words[4][0] == '{');
}

static bool read_current_gain(const cursor *c, sgc_netlist_part *part, sgc_error *error)
{
    const sgc_card *card = c->card;
    if (sgc_card_has(card, 3, "poly") || sgc_card_has(card, 4, "="))
        return SGC_FAIL(error, "%.100s is not supported; only two nodes, a V source and a gain are", card->words[3]);
    if (card->count < 5)
        return SGC_FAIL(error, "2 nodes, a V source and a gain are needed");
    if (card->count > 5)
        return SGC_FAIL(error, "\"%.100s\" is not expected here", card->words[5]);
    return sgc_scope_value(c->scope, card->words[4], &part->value, error);
}

bool sgc_part_parse(sgc_netlist_part *part, const sgc_card *card, const sgc_scope *scope, sgc_error *error)
{
    size_t nodes = sgc_part_node_count(card);
    cursor c = {card, scope, 1 + nodes};
    *part = (sgc_netlist_part){.value = NAN, .initial = NAN, .copies = 1};
    if (card->ideal) {
        part->value = 1;
        return true;
    }
    if (strchr("FH", sgc_card_letter(card)))
        return read_current_gain(&c, part, error);
    if (nodes == 4 && is_behavioural(card))
        return SGC_FAIL(error, "%.100s is not supported; only four nodes and a gain are", card->words[3]);
    if (card->count <= nodes || sgc_card_has(card, nodes, "=") || sgc_card_has(card, nodes + 1, "="))
        return SGC_FAIL(error, "%zu nodes and a value are needed", nodes);
    if (strchr("VI", sgc_card_letter(card)))
        return read_source(&c, part, error);
    if (!read_values(&c, 1, 0, &part->value, error))
        return false;
    while (c.at < card->count)
        if (!read_option(&c, part, error))
            return false;
    if (isnan(part->value))
        return SGC_FAIL(error, "%zu nodes and a value are needed", nodes);
    return part->copies > 0 || SGC_FAIL(error, "m= must be above 0");
}
