/* The signals between the blocks of the AX022401's linear model, and the modes that go with them. */
#include "4_models/devices/ax022401_linear.h"

#include <math.h>

enum { FINE_DIGITS = 4 };

/* What a float loses of a value that fits 16 bits, in counts. */
static const double float_error = 0x1p-9;

sgc_cell sgc_ax_through(const sgc_ax_linear *self, sgc_clock clock, size_t n, size_t block, sgc_cell x,
                        const char *part)
{
    return sgc_linear_block(self->device, clock, sgc_ax_block(n, block), &x, "%s.%zu", part, n + 1);
}

sgc_cell sgc_ax_plus(const sgc_ax_linear *self, sgc_cell a, sgc_cell b)
{
    return sgc_network_sum(self->device->network, self->clock, SGC_FORM({1, a}, {1, b}));
}

sgc_cell sgc_ax_steady(const sgc_ax_linear *self, double value, sgc_cell mode)
{
    return sgc_network_sum(self->device->network, self->clock, SGC_FORM({value, SGC_ONE}, {1, mode}));
}

sgc_cell sgc_ax_scaled(const sgc_ax_linear *self, sgc_cell x, double gain, double low, double high,
                       sgc_linear_place place)
{
    sgc_network *network = self->device->network;
    sgc_cell exact = sgc_network_sum(network, self->clock, SGC_FORM({gain, x}));
    sgc_network_limit(network, exact, (sgc_limit){low, high, SGC_SATURATES}, place.text);
    if (gain == round(gain))
        return exact;
    return sgc_network_round(network, self->clock, exact, sgc_rounding_of(SGC_ROUND_NEAREST, 0), place.text);
}

sgc_cell sgc_ax_shifted(const sgc_ax_linear *self, sgc_cell x, int places, sgc_linear_place place)
{
    return places == 0 ? x : sgc_ax_scaled(self, x, pow(10, places), INT16_MIN, INT16_MAX, place);
}

sgc_cell sgc_ax_while(const sgc_ax_linear *self, sgc_cell x, double low, double high, sgc_linear_place place)
{
    sgc_network *network = self->device->network;
    sgc_cell mode = sgc_network_held(network), compared = sgc_network_sum(network, self->clock, SGC_FORM({1, x}));
    sgc_network_condition(network, mode, compared, (sgc_limit){low, high, SGC_BRANCHES}, place.text);
    return mode;
}

sgc_cell sgc_ax_while_switched(const sgc_ax_linear *self, sgc_cell x, int low, int high, bool on,
                               sgc_linear_place place)
{
    if (on)
        return sgc_ax_while(self, x, fmin(low + 1, high), INFINITY, place);
    return sgc_ax_while(self, x, -INFINITY, high - 1, place);
}

sgc_cell sgc_ax_linear_switch(const sgc_ax_linear *self, const sgc_ax_route *route, bool on, sgc_linear_place place)
{
    const sgc_ax_signal *signal = &self->core->signals[route->signal];
    sgc_ax_cells read = sgc_ax_linear_read(self, route);
    if (signal->status == SGC_VALUE_MISSING)
        return read.mode;
    return sgc_ax_plus(self, read.mode, sgc_ax_while_switched(self, read.value, signal->low, signal->high, on, place));
}

sgc_cell sgc_ax_unsettled(const sgc_ax_linear *self, const char *part, size_t n, const char *why)
{
    return sgc_linear_opaque(self->device, self->clock, &self->anything, 1, 0, "%s %zu %s", part, n + 1, why);
}

/* The core and the twin each get a float, and keep four decimals of it. The core then rounds to the reader's. */
static sgc_cell read_driven_constant(const sgc_ax_linear *self, size_t k, int digits)
{
    sgc_network *network = self->device->network;
    sgc_linear_place place = sgc_linear_place_of(self->device, "constant.%zu", k + 1);
    double most = 2 * float_error + pow(10, digits - FINE_DIGITS) + (digits < FINE_DIGITS ? 0.5 : 0);
    sgc_cell exact = sgc_network_sum(network, self->clock, SGC_FORM({pow(10, digits), self->driven_constants[k]}));
    sgc_network_limit(network, exact, (sgc_limit){INT16_MIN, INT16_MAX, SGC_SATURATES}, place.text);
    return sgc_network_round(network, self->clock, exact, (sgc_rounding_error){-most, most, 1, SGC_ROUND_NEAREST},
                             place.text);
}

/* The twin keeps the decimals that the core rounds away. */
static sgc_cell read_physical(const sgc_ax_linear *self, const sgc_ax_route *route)
{
    const sgc_ax_signal *rounded = &self->core->signals[route->signal];
    const sgc_ax_signal *whole = &self->core->signals[sgc_ax_signal_index(route->source, route->number)];
    bool constant = route->source == SGC_AX_FROM_CONSTANT;
    if (constant && self->driven_constants[route->number - 1] != SGC_NO_CELL)
        return read_driven_constant(self, route->number - 1U, rounded->digits);
    double off = ((double)rounded->fine - whole->fine) * pow(10, rounded->digits - FINE_DIGITS);
    sgc_cell exact = sgc_linear_constant(self->device, self->clock, sgc_ax_twin_value(self->device->model, route));
    return sgc_network_round(self->device->network, self->clock, exact,
                             (sgc_rounding_error){.low = fmin(off, 0), .high = fmax(off, 0)},
                             sgc_linear_place_of(self->device, "constant").text);
}

sgc_ax_cells sgc_ax_linear_read(const sgc_ax_linear *self, const sgc_ax_route *route)
{
    if (sgc_ax_is_physical(route->source) && self->core->signals[route->signal].status != SGC_VALUE_MISSING)
        return (sgc_ax_cells){read_physical(self, route), self->zero};
    const sgc_ax_cells *signal = &self->signals[route->signal];
    return (sgc_ax_cells){sgc_ax_steady(self, 0, signal->value), sgc_ax_steady(self, 0, signal->mode)};
}

sgc_cell sgc_ax_linear_offer(const sgc_ax_linear *self, uint8_t source, size_t n, sgc_cell value, sgc_cell mode)
{
    const sgc_ax_cells *signal = &self->signals[sgc_ax_index(source, n)];
    sgc_network_assign(self->device->network, self->clock, signal->value, SGC_FORM({1, value}));
    sgc_network_assign(self->device->network, self->clock, signal->mode, SGC_FORM({1, mode}));
    return signal->value;
}

static sgc_cell received(const sgc_ax_linear *self, uint16_t index, size_t n, double present)
{
    return sgc_linear_setting(self->device, self->clock, index, (uint8_t)(n + 1), present);
}

static void offer_messages(const sgc_ax_linear *self)
{
    for (size_t n = 0; n < SGC_AX_CHANNELS; n++) {
        const sgc_ax_output *output = &self->core->outputs[n];
        sgc_cell pv = received(self, 0x7300, n, output->pv), state = received(self, 0x6220, n, output->written_state);
        (void)sgc_ax_linear_offer(self, SGC_AX_FROM_MESSAGE, n, output->type >= SGC_AX_ON_OFF ? state : pv, self->zero);
    }
    for (size_t k = 0; k < SGC_AX_EXTRAS; k++)
        (void)sgc_ax_linear_offer(self, SGC_AX_FROM_MESSAGE, SGC_AX_CHANNELS + k,
                                  received(self, 0x2500, k, self->core->extras[k].pv), self->zero);
}

static sgc_cell driven_constant(const sgc_ax_linear *self, size_t k)
{
    const sgc_linear_site *site = self->device->site;
    double present = self->core->signals[sgc_ax_index(SGC_AX_FROM_CONSTANT, k)].fine / pow(10, FINE_DIGITS);
    sgc_cell cell = received(self, 0x5010, k, present);
    for (size_t i = 0; i < site->object_count; i++)
        if (site->objects[i].written == cell)
            return cell;
    return SGC_NO_CELL;
}

static sgc_cell anything(const sgc_ax_linear *self)
{
    const sgc_linear_site *site = self->device->site;
    sgc_cell all = sgc_network_round(site->network, self->clock, sgc_ax_plus(self, site->in[0], site->in[1]),
                                     sgc_rounding_of(SGC_ROUND_NEAREST, 0), site->place);
    for (size_t i = 0; i < site->object_count; i++)
        if (site->objects[i].written != SGC_NO_CELL)
            all = sgc_ax_plus(self, all, site->objects[i].written);
    return all;
}

void sgc_ax_linear_open(sgc_ax_linear *self, sgc_linear_device *device)
{
    *self = (sgc_ax_linear){.device = device, .core = sgc_shell_core(device->model), .clock = device->site->clocks[0]};
    self->zero = sgc_linear_constant(device, self->clock, 0);
    self->anything = anything(self);
    for (size_t i = 0; i < SGC_AX_SIGNALS; i++) {
        self->signals[i].value = sgc_network_held(device->network);
        self->signals[i].mode = sgc_network_held(device->network);
    }
    for (size_t k = 0; k < SGC_AX_CONSTANTS; k++)
        self->driven_constants[k] = driven_constant(self, k);
    offer_messages(self);
}
