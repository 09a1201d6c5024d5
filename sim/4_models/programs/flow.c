#include "4_models/programs/flow.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The first word that is not as expected clears `valid`, and all later ones read as 0. */
typedef struct {
    char *rest; /* of the line */
    bool valid, ended;
    sgc_flow *flow;
    sgc_error *error;
} parser;

static bool require(parser *in, bool condition)
{
    in->valid = in->valid && condition;
    return in->valid;
}

static const char *word(parser *in)
{
    char *start = in->rest;
    in->rest += strcspn(start, " ");
    if (*in->rest)
        *in->rest++ = '\0';
    return start;
}

static double real(parser *in)
{
    const char *text = word(in);
    char *end;
    double value = strtod(text, &end);
    return require(in, *text && !*end && !isnan(value)) ? value : 0;
}

static uint64_t whole(parser *in)
{
    const char *text = word(in);
    return require(in, *text && !text[strspn(text, "0123456789")]) ? strtoull(text, NULL, 10) : 0;
}

static uint32_t below(parser *in, size_t count)
{
    uint64_t value = whole(in);
    return require(in, value < count && value <= UINT32_MAX) ? (uint32_t)value : 0;
}

static int choice(parser *in, const char *const *names, size_t count)
{
    const char *text = word(in);
    for (size_t i = 0; i < count; i++)
        if (strcmp(text, names[i]) == 0)
            return (int)i;
    require(in, false);
    return 0;
}

static void read_interval(parser *in, double *low, double *high)
{
    *low = real(in);
    *high = real(in);
    require(in, *low <= *high);
}

static size_t read_place(parser *in)
{
    return below(in, in->flow->places.count);
}

static const char *read_text(parser *in)
{
    const char *text = in->rest;
    in->rest += strlen(text);
    return text;
}

static bool read_terms(parser *in, sgc_flow_node *node)
{
    size_t count = below(in, strlen(in->rest));
    node->terms = sgc_allocate(count, sizeof *node->terms, in->error);
    for (; node->terms && node->term_count < count; node->term_count++) {
        sgc_flow_term *term = &node->terms[node->term_count];
        term->weight = real(in);
        term->node = below(in, UINT32_MAX);
        term->delay = below(in, UINT32_MAX);
        require(in, isfinite(term->weight));
    }
    return node->terms != NULL;
}

static bool read_node(parser *in, sgc_flow_phase *phase, sgc_flow_kind kind)
{
    static const char *const modes[] = {"floor", "zero", "nearest", "other"};
    if (!sgc_grow(&phase->nodes, phase->node_count, sizeof *phase->nodes, in->error))
        return false;
    size_t index = phase->node_count++;
    sgc_flow_node *node = &phase->nodes[index];
    node->kind = kind;
    require(in, (kind == SGC_FLOW_ONE) == (index == 0));
    if (kind == SGC_FLOW_INPUT)
        require(in, index > 0 && node[-1].kind <= SGC_FLOW_INPUT);
    if (kind == SGC_FLOW_ROUND || kind == SGC_FLOW_CLAMP)
        read_interval(in, &node->low, &node->high);
    if (kind == SGC_FLOW_ROUND)
        node->mode = (sgc_flow_mode)choice(in, modes, SGC_COUNT(modes));
    if (kind == SGC_FLOW_FLOAT)
        node->digits = (int)below(in, 1024);
    if (kind > SGC_FLOW_SUM)
        node->place = read_place(in);
    return kind < SGC_FLOW_SUM || read_terms(in, node);
}

static bool read_limit(parser *in, sgc_flow_phase *phase)
{
    static const char *const beyond[] = {"overflows", "wraps", "exceeds", "branches"};
    if (!sgc_grow(&phase->limits, phase->limit_count, sizeof *phase->limits, in->error))
        return false;
    sgc_flow_limit *limit = &phase->limits[phase->limit_count++];
    limit->node = below(in, UINT32_MAX);
    read_interval(in, &limit->low, &limit->high);
    limit->beyond = (sgc_flow_beyond)choice(in, beyond, SGC_COUNT(beyond));
    limit->place = read_place(in);
    return true;
}

static bool read_output(parser *in, sgc_flow_phase *phase)
{
    if (!sgc_grow(&phase->outputs, phase->output_count, sizeof *phase->outputs, in->error))
        return false;
    phase->outputs[phase->output_count++] = below(in, UINT32_MAX);
    return true;
}

static bool read_holding(parser *in, sgc_flow_phase *phase)
{
    if (!sgc_grow(&phase->holdings, phase->holding_count, sizeof *phase->holdings, in->error))
        return false;
    sgc_flow_holding *holding = &phase->holdings[phase->holding_count++];
    holding->variable = below(in, in->flow->variable_count);
    holding->node = below(in, UINT32_MAX);
    return true;
}

static bool read_phase_item(parser *in, const char *item)
{
    static const char *const kinds[] = {"one", "input", "sum", "round", "float", "clamp"};
    if (!require(in, in->flow->period > 0))
        return true;
    sgc_flow_phase *phase = &in->flow->phases[in->flow->period - 1];
    for (size_t kind = 0; kind < SGC_COUNT(kinds); kind++)
        if (strcmp(item, kinds[kind]) == 0)
            return read_node(in, phase, (sgc_flow_kind)kind);
    if (strcmp(item, "limit") == 0)
        return read_limit(in, phase);
    if (strcmp(item, "output") == 0)
        return read_output(in, phase);
    return !require(in, strcmp(item, "holds") == 0) || read_holding(in, phase);
}

static bool read_variable(parser *in)
{
    static const char *const types[] = {"signed", "unsigned", "float"};
    sgc_flow *flow = in->flow;
    if (!sgc_grow(&flow->variables, flow->variable_count, sizeof *flow->variables, in->error))
        return false;
    sgc_flow_variable *variable = &flow->variables[flow->variable_count++];
    variable->bits = (int)below(in, 1024);
    variable->type = (sgc_flow_type)choice(in, types, SGC_COUNT(types));
    variable->name = sgc_copy_text(read_text(in), in->error);
    return variable->name != NULL;
}

static void read_span(parser *in, sgc_flow_span *span)
{
    span->ticks = whole(in);
    span->place = read_place(in);
}

static bool begin_phase(parser *in)
{
    if (!sgc_grow(&in->flow->phases, in->flow->period, sizeof *in->flow->phases, in->error))
        return false;
    in->flow->period++;
    return true;
}

/* False for a refusal and for a lack of memory. */
static bool read_item(parser *in)
{
    const char *item = word(in);
    if (strcmp(item, "nonlinear") == 0 || strcmp(item, "undecided") == 0)
        return SGC_FAIL(in->error, "%s", read_text(in));
    if (strcmp(item, "variable") == 0)
        return read_variable(in);
    if (strcmp(item, "phase") == 0)
        return begin_phase(in);
    if (strcmp(item, "place") == 0)
        sgc_texts_add(&in->flow->places, "%s", read_text(in));
    else if (strcmp(item, "startup") == 0)
        read_span(in, &in->flow->startup);
    else if (strcmp(item, "horizon") == 0)
        read_span(in, &in->flow->horizon);
    else if (strcmp(item, "uncancelled") == 0)
        in->flow->uncancelled = true;
    else if (strcmp(item, "end") == 0)
        in->ended = true;
    else
        return read_phase_item(in, item);
    return sgc_texts_check(&in->flow->places, in->error);
}

static size_t count_inputs(const sgc_flow_phase *phase)
{
    size_t count = 0;
    for (size_t i = 0; i < phase->node_count; i++)
        count += phase->nodes[i].kind == SGC_FLOW_INPUT;
    return count;
}

static bool is_consistent(const sgc_flow *flow, size_t at)
{
    const sgc_flow_phase *phase = &flow->phases[at];
    bool valid =
        phase->node_count > 0 && count_inputs(phase) == flow->input_count && phase->output_count == flow->output_count;
    for (size_t i = 0; i < phase->node_count; i++)
        for (size_t k = 0; k < phase->nodes[i].term_count; k++) {
            const sgc_flow_term *term = &phase->nodes[i].terms[k];
            size_t from = (at + flow->period - term->delay % flow->period) % flow->period;
            valid = valid && term->node < (term->delay ? flow->phases[from].node_count : i);
        }
    for (size_t i = 0; i < phase->limit_count; i++)
        valid = valid && phase->limits[i].node < phase->node_count;
    for (size_t i = 0; i < phase->output_count; i++)
        valid = valid && phase->outputs[i] < phase->node_count;
    for (size_t i = 0; i < phase->holding_count; i++)
        valid = valid && phase->holdings[i].node < phase->node_count;
    return valid;
}

static bool read_lines(parser *in, char *text)
{
    char *more = NULL;
    const char *first = strtok_r(text, "\n", &more);
    if (!first || strcmp(first, "flow 1") != 0)
        return SGC_FAIL(in->error, "sigchain-reader does not print \"flow 1\", so it is of another version");
    for (size_t line = 2; (in->rest = strtok_r(NULL, "\n", &more)) != NULL; line++) {
        require(in, !in->ended);
        if (!read_item(in))
            return false;
        if (!require(in, !*in->rest))
            return SGC_FAIL(in->error, "line %zu of sigchain-reader's answer is malformed", line);
    }
    return (in->ended && in->flow->period > 0) || SGC_FAIL(in->error, "sigchain-reader's answer is incomplete");
}

bool sgc_flow_parse(const char *text, sgc_flow *flow, sgc_error *error)
{
    *flow = (sgc_flow){0};
    char *copy = sgc_copy_text(text, error);
    bool read = copy && read_lines(&(parser){.valid = true, .flow = flow, .error = error}, copy);
    free(copy);
    if (!read)
        return false;
    flow->input_count = count_inputs(&flow->phases[0]);
    flow->output_count = flow->phases[0].output_count;
    for (size_t at = 0; at < flow->period; at++)
        if (!is_consistent(flow, at))
            return SGC_FAIL(error, "phase %zu of sigchain-reader's answer lacks a node or a port", at);
    return true;
}

void sgc_flow_clear(sgc_flow *flow)
{
    for (size_t at = 0; at < flow->period; at++) {
        sgc_flow_phase *phase = &flow->phases[at];
        for (size_t i = 0; i < phase->node_count; i++)
            free(phase->nodes[i].terms);
        free(phase->nodes);
        free(phase->limits);
        free(phase->outputs);
        free(phase->holdings);
    }
    free(flow->phases);
    for (size_t i = 0; i < flow->variable_count; i++)
        free(flow->variables[i].name);
    free(flow->variables);
    sgc_texts_clear(&flow->places);
    *flow = (sgc_flow){0};
}
