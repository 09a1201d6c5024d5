/* The linear model of a signal chain, written as the chain computes: sums that clocks assign, continuous states and
 * dead times, with the roundings that disturb them and the limits between which all this holds. docs/linear-model.md
 * derives what follows from it.
 *
 *   y += (x - y)/8, rounded down, in 16 bits:
 *
 *   sgc_cell y = sgc_network_held(network);
 *   sgc_cell exact = sgc_network_sum(network, clock, SGC_FORM({0.875, y}, {0.125, x}));
 *   sgc_cell next = sgc_network_round(network, clock, exact, sgc_rounding_of(SGC_ROUND_FLOOR, 8), "average");
 *   sgc_network_limit(network, next, (sgc_limit){INT16_MIN, INT16_MAX, SGC_SATURATES}, "average");
 *   sgc_network_assign(network, clock, y, SGC_FORM({1, next}));
 *
 * Within an instant, delayed values arrive first. Then the assignments that are due run in the order in which they were
 * added. Adding cannot fail: a lack of memory is remembered, and told by sgc_network_check. Texts are copied.
 */
#ifndef SGC_NETWORK_NETWORK_H
#define SGC_NETWORK_NETWORK_H

#include "1_base/error.h"
#include "3_math/systems/system.h"

typedef struct sgc_network sgc_network;

/* A signal. */
typedef uint32_t sgc_cell;
#define SGC_ONE ((sgc_cell)0) /* the constant 1, which carries offsets and the operating point */
#define SGC_NO_CELL UINT32_MAX

typedef struct {
    double weight;
    sgc_cell cell;
} sgc_product;

/* A sum of products. */
typedef struct {
    const sgc_product *each;
    size_t count;
} sgc_form;

#define SGC_FORM(...) ((sgc_form){(const sgc_product[]){__VA_ARGS__}, SGC_COUNT(((const sgc_product[]){__VA_ARGS__}))})

/* It ticks at `offset` seconds, and every `period` before and after. */
typedef struct {
    sgc_ratio period, offset;
} sgc_clock;

sgc_network *sgc_network_new(sgc_error *error);
sgc_network *sgc_network_copy(const sgc_network *network, sgc_error *error);
void sgc_network_free(sgc_network *network);
bool sgc_network_check(const sgc_network *network, sgc_error *error);

/* Its impulse responses may be summed for a few seconds, times an effort above 1. What takes longer is undecided. */
void sgc_network_set_effort(sgc_network *network, double effort);

/* Every nth tick of a clock, of which the first is `wait` ticks after the clock's offset. */
sgc_clock sgc_network_divide_clock(sgc_network *network, sgc_clock clock, int64_t n, int64_t wait);

/* Clocked signals. A held cell keeps its value between assignments, of which it may have any number. */

sgc_cell sgc_network_held(sgc_network *network);
void sgc_network_assign(sgc_network *network, sgc_clock clock, sgc_cell cell, sgc_form value);

/* A new cell with this one assignment. A limit, a delay, a break point and an output each need a cell with only one. */
sgc_cell sgc_network_sum(sgc_network *network, sgc_clock clock, sgc_form value);

/* Continuous signals. Each gets one definition, which may come later: a state its slope, an analog cell its value. */

sgc_cell sgc_network_state(sgc_network *network);
sgc_cell sgc_network_analog(sgc_network *network);
void sgc_network_define(sgc_network *network, sgc_cell cell, sgc_form definition);

/* Any cell as it was that long ago. However long the time, it adds no states. */
sgc_cell sgc_network_delay(sgc_network *network, sgc_cell cell, sgc_ratio seconds);

/* A system with its dead time, from one cell for each input to one for each output. A continuous one needs no clock. */
void sgc_network_system(sgc_network *network, sgc_clock clock, const sgc_system *system, const sgc_cell *in,
                        sgc_cell *out);

/* What a rounding adds to its operand. */
typedef struct {
    double low, high;
    /* If it is above 0, the result is the multiple of it that `mode` picks. Only the search for a witness asks. */
    double step;
    sgc_rounding mode;
} sgc_rounding_error;

/* To a whole number, of an operand that is a multiple of 1/fractions; with 0 fractions, of any operand. A remainder
 * that is carried is SGC_ROUND_FLOOR, whose error is kept and subtracted from the next operand.
 */
sgc_rounding_error sgc_rounding_of(sgc_rounding mode, double fractions);

/* The error alone, and the operand plus the error. A place is a model's name or FILE:LINE. */
sgc_cell sgc_network_error(sgc_network *network, sgc_clock clock, sgc_cell operand, sgc_rounding_error error,
                           const char *place);
sgc_cell sgc_network_round(sgc_network *network, sgc_clock clock, sgc_cell operand, sgc_rounding_error error,
                           const char *place);

/* Along with this error of sgc_network_error, the product is added once, at a tick that is not known. So a model says
 * that its first tick differs. The cell has one assignment. Only the error bound counts it.
 */
void sgc_network_add_once(sgc_network *network, sgc_cell error, sgc_product product);

typedef enum { SGC_SATURATES, SGC_WRAPS, SGC_BRANCHES } sgc_beyond;

/* Both ends are allowed, and either may be infinite. */
typedef struct {
    double low, high;
    sgc_beyond beyond;
} sgc_limit;

/* The model holds while the cell is within the limit. It counts wherever the cell does. */
void sgc_network_limit(sgc_network *network, sgc_cell cell, sgc_limit limit, const char *place);

/* The same for a cell that is only compared: it counts wherever `guarded` does. */
void sgc_network_condition(sgc_network *network, sgc_cell guarded, sgc_cell cell, sgc_limit limit, const char *place);

/* A function of these cells that is not linear, and now has this value. While none of them moves it is a constant, so
 * it stands only in the way of an analysis whose signal passes through it. `reason` names the place and the cause.
 */
sgc_cell sgc_network_opaque(sgc_network *network, sgc_clock clock, const sgc_cell *operands, size_t count, double value,
                            const char *reason);

/* A sentence on what was taken as absent, for whoever analyses a signal that depends on the cell. */
void sgc_network_leave_out(sgc_network *network, sgc_cell cell, const char *sentence);

/* Says that what is being added was linearised about *value of this cell, which has one assignment or is continuous.
 * Whoever builds the network puts the cell's resting value there and builds again, until the two agree.
 */
void sgc_network_operate_at(sgc_network *network, sgc_cell cell, double *value);

#endif
