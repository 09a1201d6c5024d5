#include "3_math/network/parts.h"

#include "1_base/ratio.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Makes room for one more item, unless the network has failed before or does now. */
#define GROW(network, array, count)                                                                                    \
    (!(network)->failed && !((network)->failed = !sgc_grow(&(network)->array, (network)->count,                        \
                                                           sizeof *(network)->array, &(network)->failure)))

static void fail(sgc_network *network, const char *cause)
{
    if (!network->failed)
        sgc_error_set(&network->failure, "%s", cause);
    network->failed = true;
}

sgc_cell sgc_network_cell(sgc_network *network, sgc_signal_kind kind)
{
    if (!GROW(network, cells, cell_count))
        return SGC_ONE;
    network->cells[network->cell_count].kind = kind;
    return (sgc_cell)network->cell_count++;
}

void sgc_network_set_effort(sgc_network *network, double effort)
{
    const double usual_products = 1e9;
    network->most_summing = usual_products * (effort > 1 ? effort : 1);
}

sgc_network *sgc_network_new(sgc_error *error)
{
    sgc_network *network = sgc_allocate(1, sizeof *network, error);
    if (!network)
        return NULL;
    sgc_network_set_effort(network, 1);
    (void)sgc_network_cell(network, SGC_SIGNAL_CONSTANT);
    if (sgc_network_check(network, error))
        return network;
    sgc_network_free(network);
    return NULL;
}

/* With the room that sgc_grow would have given it, which is at most twice the count. */
static void *copy_of(const void *array, size_t count, size_t size, sgc_network *copy)
{
    void *items = sgc_allocate(2 * count, size, &copy->failure);
    if (items && count)
        memcpy(items, array, count * size);
    copy->failed = copy->failed || !items;
    return items;
}

sgc_network *sgc_network_copy(const sgc_network *network, sgc_error *error)
{
    sgc_network *copy = sgc_allocate(1, sizeof *copy, error);
    if (!copy)
        return NULL;
    *copy = *network;
    copy->cells = copy_of(network->cells, network->cell_count, sizeof *copy->cells, copy);
    copy->products = copy_of(network->products, network->product_count, sizeof *copy->products, copy);
    copy->assignments = copy_of(network->assignments, network->assignment_count, sizeof *copy->assignments, copy);
    copy->limits = copy_of(network->limits, network->limit_count, sizeof *copy->limits, copy);
    copy->omissions = copy_of(network->omissions, network->omission_count, sizeof *copy->omissions, copy);
    copy->operating = copy_of(network->operating, network->operating_count, sizeof *copy->operating, copy);
    copy->spans = copy_of(network->spans, network->span_count, sizeof *copy->spans, copy);
    copy->texts = copy_of(network->texts, network->text_size, 1, copy);
    if (sgc_network_check(copy, error))
        return copy;
    sgc_network_free(copy);
    return NULL;
}

void sgc_network_free(sgc_network *network)
{
    if (!network)
        return;
    free(network->cells);
    free(network->products);
    free(network->assignments);
    free(network->limits);
    free(network->omissions);
    free(network->operating);
    free(network->spans);
    free(network->texts);
    free(network);
}

bool sgc_network_check(const sgc_network *network, sgc_error *error)
{
    if (network->failed)
        *error = network->failure;
    return !network->failed;
}

static size_t keep_text(sgc_network *network, const char *text)
{
    size_t start = network->text_size;
    for (size_t i = 0, size = strlen(text) + 1; i < size && GROW(network, texts, text_size); i++)
        network->texts[network->text_size++] = text[i];
    return start;
}

/* A product with a weight of 0 is left out, so that what a signal depends on can be read from the lists. */
static void keep_product(sgc_network *network, sgc_product product)
{
    if (product.cell >= network->cell_count || !isfinite(product.weight))
        fail(network, "a linear model has a coefficient that is not a number, or a signal that does not exist");
    if (product.weight != 0 && GROW(network, products, product_count))
        network->products[network->product_count++] = product;
}

static sgc_products kept_since(const sgc_network *network, size_t first)
{
    return (sgc_products){first, network->product_count - first};
}

static sgc_products keep_form(sgc_network *network, sgc_form form)
{
    size_t first = network->product_count;
    for (size_t i = 0; i < form.count; i++)
        keep_product(network, form.each[i]);
    return kept_since(network, first);
}

sgc_clock sgc_network_divide_clock(sgc_network *network, sgc_clock clock, int64_t n, int64_t wait)
{
    sgc_clock slower = clock;
    sgc_ratio waited;
    if (!sgc_ratio_multiply(clock.period, (sgc_ratio){n, 1}, &slower.period) ||
        !sgc_ratio_multiply(clock.period, (sgc_ratio){wait, 1}, &waited) ||
        !sgc_ratio_add(clock.offset, waited, &slower.offset))
        fail(network, "a divided clock has too many digits to be counted exactly");
    return slower;
}

sgc_cell sgc_network_held(sgc_network *network)
{
    return sgc_network_cell(network, SGC_SIGNAL_HELD);
}

static void add_assignment(sgc_network *network, sgc_assignment assignment)
{
    if (!GROW(network, assignments, assignment_count))
        return;
    sgc_cell_entry *entry = &network->cells[assignment.cell];
    entry->assignment_count++;
    entry->assignment = network->assignment_count;
    network->assignments[network->assignment_count++] = assignment;
}

void sgc_network_assign(sgc_network *network, sgc_clock clock, sgc_cell cell, sgc_form value)
{
    add_assignment(network, (sgc_assignment){.clock = clock, .cell = cell, .operands = keep_form(network, value)});
}

sgc_cell sgc_network_sum(sgc_network *network, sgc_clock clock, sgc_form value)
{
    sgc_cell cell = sgc_network_held(network);
    sgc_network_assign(network, clock, cell, value);
    return cell;
}

sgc_cell sgc_network_state(sgc_network *network)
{
    return sgc_network_cell(network, SGC_SIGNAL_STATE);
}

sgc_cell sgc_network_analog(sgc_network *network)
{
    return sgc_network_cell(network, SGC_SIGNAL_ANALOG);
}

void sgc_network_define(sgc_network *network, sgc_cell cell, sgc_form definition)
{
    sgc_products kept = keep_form(network, definition);
    if (!network->failed)
        network->cells[cell].definition = kept;
}

sgc_cell sgc_network_delay(sgc_network *network, sgc_cell cell, sgc_ratio seconds)
{
    if (seconds.num == 0)
        return cell;
    sgc_cell later = sgc_network_cell(network, SGC_SIGNAL_DELAYED);
    sgc_network_define(network, later, SGC_FORM({1, cell}));
    if (!network->failed)
        network->cells[later].delay = seconds;
    return later;
}

/* A row of [a b] or of [c d]. `signals` has the states and then the inputs. */
static sgc_form row_of(const sgc_system *system, const double *by_state, const double *by_input, sgc_product *signals)
{
    for (size_t k = 0; k < system->states; k++)
        signals[k].weight = by_state[k];
    for (size_t k = 0; k < system->inputs; k++)
        signals[system->states + k].weight = by_input[k];
    return (sgc_form){signals, system->states + system->inputs};
}

static sgc_form state_row(const sgc_system *system, size_t i, sgc_product *signals)
{
    return row_of(system, system->a + i * system->states, system->b + i * system->inputs, signals);
}

static sgc_form output_row(const sgc_system *system, size_t i, sgc_product *signals)
{
    return row_of(system, system->c + i * system->states, system->d + i * system->inputs, signals);
}

static void add_continuous(sgc_network *network, const sgc_system *system, sgc_product *signals, sgc_cell *out)
{
    for (size_t i = 0; i < system->states; i++)
        signals[i].cell = sgc_network_state(network);
    for (size_t i = 0; i < system->states; i++)
        sgc_network_define(network, signals[i].cell, state_row(system, i, signals));
    for (size_t i = 0; i < system->outputs; i++) {
        out[i] = sgc_network_analog(network);
        sgc_network_define(network, out[i], output_row(system, i, signals));
    }
}

static void add_clocked(sgc_network *network, sgc_clock clock, const sgc_system *system, sgc_product *signals,
                        sgc_cell *out)
{
    for (size_t i = 0; i < system->states; i++)
        signals[i].cell = sgc_network_held(network);
    for (size_t i = 0; i < system->outputs; i++)
        out[i] = sgc_network_sum(network, clock, output_row(system, i, signals));
    sgc_cell first_next = (sgc_cell)network->cell_count;
    for (size_t i = 0; i < system->states; i++)
        (void)sgc_network_sum(network, clock, state_row(system, i, signals));
    for (size_t i = 0; i < system->states; i++)
        sgc_network_assign(network, clock, signals[i].cell, SGC_FORM({1, first_next + (sgc_cell)i}));
}

void sgc_network_system(sgc_network *network, sgc_clock clock, const sgc_system *system, const sgc_cell *in,
                        sgc_cell *out)
{
    sgc_product *signals = calloc(system->states + system->inputs + 1, sizeof *signals);
    if (!signals) {
        network->failed = !SGC_FAIL_MEMORY(&network->failure);
        memset(out, 0, system->outputs * sizeof *out);
        return;
    }
    for (size_t k = 0; k < system->inputs; k++)
        signals[system->states + k].cell = sgc_network_delay(network, in[k], system->delay);
    if (system->rate.num == 0)
        add_continuous(network, system, signals, out);
    else
        add_clocked(network, clock, system, signals, out);
    free(signals);
}

sgc_rounding_error sgc_rounding_of(sgc_rounding mode, double fractions)
{
    double most = fractions > 0 ? (fractions - 1) / fractions : 1;
    if (mode == SGC_ROUND_ZERO)
        return (sgc_rounding_error){-most, most, 1, mode};
    if (mode != SGC_ROUND_NEAREST)
        return (sgc_rounding_error){-most, 0, 1, SGC_ROUND_FLOOR};
    if (fractions == 0)
        return (sgc_rounding_error){-0.5, 0.5, 1, mode};
    return (sgc_rounding_error){-floor((fractions - 1) / 2) / fractions, floor(fractions / 2) / fractions, 1, mode};
}

sgc_cell sgc_network_error(sgc_network *network, sgc_clock clock, sgc_cell operand, sgc_rounding_error error,
                           const char *place)
{
    sgc_cell cell = sgc_network_held(network);
    if (error.low == 0 && error.high == 0)
        return cell;
    sgc_products operands = keep_form(network, SGC_FORM({1, operand}));
    add_assignment(network, (sgc_assignment){.kind = SGC_ASSIGN_ERROR,
                                             .clock = clock,
                                             .cell = cell,
                                             .operands = operands,
                                             .error = error,
                                             .text = keep_text(network, place)});
    return cell;
}

void sgc_network_add_once(sgc_network *network, sgc_cell error, sgc_product product)
{
    if (!network->failed)
        network->assignments[network->cells[error].assignment].once = product;
}

sgc_cell sgc_network_round(sgc_network *network, sgc_clock clock, sgc_cell operand, sgc_rounding_error error,
                           const char *place)
{
    sgc_cell added = sgc_network_error(network, clock, operand, error, place);
    return sgc_network_sum(network, clock, SGC_FORM({1, operand}, {1, added}));
}

void sgc_network_condition(sgc_network *network, sgc_cell guarded, sgc_cell cell, sgc_limit limit, const char *place)
{
    size_t kept = keep_text(network, place);
    if (GROW(network, limits, limit_count))
        network->limits[network->limit_count++] = (sgc_limit_entry){guarded, cell, limit, kept};
}

void sgc_network_limit(sgc_network *network, sgc_cell cell, sgc_limit limit, const char *place)
{
    sgc_network_condition(network, cell, cell, limit, place);
}

sgc_cell sgc_network_opaque(sgc_network *network, sgc_clock clock, const sgc_cell *operands, size_t count, double value,
                            const char *reason)
{
    size_t first = network->product_count;
    for (size_t i = 0; i < count; i++)
        keep_product(network, (sgc_product){1, operands[i]});
    sgc_assignment assignment = {.kind = SGC_ASSIGN_OPAQUE,
                                 .clock = clock,
                                 .cell = sgc_network_held(network),
                                 .operands = kept_since(network, first),
                                 .value = value,
                                 .text = keep_text(network, reason)};
    add_assignment(network, assignment);
    return assignment.cell;
}

void sgc_network_leave_out(sgc_network *network, sgc_cell cell, const char *sentence)
{
    size_t kept = keep_text(network, sentence);
    if (GROW(network, omissions, omission_count))
        network->omissions[network->omission_count++] = (sgc_omission){cell, kept};
}

void sgc_network_operate_at(sgc_network *network, sgc_cell cell, double *value)
{
    if (!GROW(network, operating, operating_count))
        return;
    network->operating[network->operating_count].cell = cell;
    network->operating[network->operating_count++].value = value;
}

void sgc_network_name_cells(sgc_network *network, sgc_cell first, sgc_stage_label label)
{
    sgc_span span = {
        .first = first, .end = (sgc_cell)network->cell_count, .bits = label.bits, .holds_stages = label.holds_stages};
    span.name = keep_text(network, label.name);
    span.type = keep_text(network, label.type);
    if (GROW(network, spans, span_count))
        network->spans[network->span_count++] = span;
}

int sgc_bits_between(double low, double high, double step)
{
    double codes = round((high - low) / step) + 1;
    return isfinite(codes) && codes > 1 ? (int)ceil(log2(codes)) : 0;
}

void sgc_network_move_last_assignment(sgc_network *network, size_t to)
{
    sgc_assignment *all = network->assignments, last = all[network->assignment_count - 1];
    memmove(&all[to + 1], &all[to], (network->assignment_count - to - 1) * sizeof last);
    all[to] = last;
    for (size_t i = to; i < network->assignment_count; i++)
        network->cells[all[i].cell].assignment = i;
}

/* The old assignment goes to a new cell, and the cell's new one comes right behind it. */
static sgc_cell inject_held(sgc_network *network, sgc_cell cell, double gain, sgc_cell stimulus)
{
    size_t at = network->cells[cell].assignment;
    sgc_cell before = sgc_network_held(network);
    sgc_network_assign(network, network->assignments[at].clock, before, SGC_FORM({gain, before}, {1, stimulus}));
    if (network->failed)
        return before;
    network->assignments[at].cell = before;
    network->assignments[network->assignment_count - 1].cell = cell;
    network->cells[before].assignment = at;
    sgc_network_move_last_assignment(network, at + 1);
    return before;
}

sgc_cell sgc_network_inject(sgc_network *network, sgc_cell cell, double gain, sgc_cell stimulus)
{
    if (!network->failed && sgc_only_assignment(network, cell))
        return inject_held(network, cell, gain, stimulus);
    if (!network->failed && network->cells[cell].kind != SGC_SIGNAL_ANALOG)
        fail(network, "a signal that is assigned in several places cannot be driven");
    sgc_cell before = sgc_network_analog(network);
    if (!network->failed)
        network->cells[before].definition = network->cells[cell].definition;
    sgc_network_define(network, cell, SGC_FORM({gain, before}, {1, stimulus}));
    return before;
}
