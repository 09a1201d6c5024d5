#include "rounding.h"

#include "form.h"

#include <float.h>

/* Two arms that differ by more steps than this decide something, and do not round. */
static const double WIDEST_COVER = 2;

/* A remainder this wide, without its quotient, is a field that the signal is meant to fit. */
static const double SMALLEST_FIELD = 256;

/* The constant that was added just before. */
static double last_constant(node_id id)
{
    const node *sum = node_at(id);
    if ((sum->kind != NODE_SUM && sum->kind != NODE_FLOAT) || sum->divisor != 1)
        return 0;
    for (size_t i = 0; i < sum->term_count; i++)
        if (term_at(&now, sum, i).node == ONE_NODE)
            return term_at(&now, sum, i).weight;
    return 0;
}

static direction direction_for(node_id id, direction mode)
{
    if (mode == ROUND_TO_ZERO)
        tighten(id);
    interval range = bounds_of(id);
    if (mode == ROUND_TO_ZERO && range.low >= 0)
        return ROUND_DOWN;
    return mode == ROUND_TO_ZERO && range.high <= 0 ? ROUND_UP : mode;
}

/* The operand is `offset` more than a multiple of `step`, which divides the divisor. */
typedef struct {
    double step, offset;
    double constant;
} grid;

static grid grid_of(const form *sum, double divisor)
{
    mpz_t step, offset;
    mpz_init_set_d(step, divisor);
    mpz_init(offset);
    for (const share *each = sum->each; each != sum->each + sum->count; each++) {
        if (mpz_cmp_ui(mpq_denref(each->weight), 1) != 0 || !node_at(each->node)->whole)
            mpz_set_ui(step, 1);
        else if (each->node == ONE_NODE)
            mpz_set(offset, mpq_numref(each->weight));
        else
            mpz_gcd(step, step, mpq_numref(each->weight));
    }
    grid found = {.step = mpz_get_d(step), .constant = mpz_get_d(offset)};
    mpz_mod(offset, offset, step);
    found.offset = mpz_get_d(offset);
    mpz_clears(step, offset, NULL);
    return found;
}

bool is_multiple(node_id id, double divisor)
{
    form sum = form_of(id);
    grid on = grid_of(&sum, divisor);
    form_clear(&sum);
    return on.step == divisor && on.offset == 0;
}

static interval error_on(grid on, double divisor, direction mode)
{
    interval fraction = interval_plus((interval){0, divisor}, (interval){on.offset, on.offset - on.step});
    if (mode == ROUND_DOWN)
        return interval_over(interval_times(fraction, -1), divisor);
    double gap = on.offset > 0 ? on.step - on.offset : 0;
    interval up = interval_over(interval_plus((interval){0, divisor}, (interval){gap, gap - on.step}), divisor);
    return mode == ROUND_UP ? up : hull(up, error_on(on, divisor, ROUND_DOWN));
}

static bool divide_exactly(node_id id, form *sum, double divisor, node_id *made)
{
    mpq_t by;
    mpq_init(by);
    mpq_set_d(by, divisor);
    for (size_t i = 0; i < sum->count; i++)
        mpq_div(sum->each[i].weight, sum->each[i].weight, by);
    mpq_clear(by);
    if (sum->count == 1 && mpq_cmp_ui(sum->each[0].weight, 1, 1) == 0)
        *made = sum->each[0].node;
    else if (!form_to_node(sum, (node){.kind = NODE_SUM}, made))
        return false;
    interval range = whole_numbers_in(interval_over(node_at(id)->range, divisor));
    node_at(*made)->range = overlap(node_at(*made)->range, range);
    return true;
}

static node_id divide(node_id id, double divisor, direction mode)
{
    form sum = form_of(id);
    grid on = grid_of(&sum, divisor);
    node_id made;
    bool exact = on.step == divisor && on.offset == 0 && divide_exactly(id, &sum, divisor, &made);
    form_clear(&sum);
    if (exact)
        return made;
    node shape = {.kind = NODE_ROUND, .divisor = divisor, .mode = direction_for(id, mode)};
    shape.bias = fabs(on.constant) < divisor ? on.constant : last_constant(id);
    if (fabs(shape.bias) >= divisor)
        shape.bias = 0;
    shape.by = error_on(on, divisor, shape.mode);
    return add_node(shape, &(term){1, id}, 1);
}

node_id quotient_node(node_id id, double divisor, direction mode)
{
    node_id made = divide(id, divisor, mode);
    node_at(made)->only_masks = false;
    return made;
}

node_id remainder_node(node_id id, double divisor, direction mode)
{
    interval most = interval_plus((interval){-divisor, divisor}, (interval){1, -1});
    interval range = {mode == ROUND_DOWN ? 0 : most.low, most.high};
    if (divisor <= 0x1p53 && lies_within(bounds_of(id), range))
        return id;
    const size_t known = now.nodes.count;
    node_id quotient = divide(id, divisor, mode);
    node_at(quotient)->only_masks |= quotient >= known && divisor >= SMALLEST_FIELD;
    node_id made = add_node((node){.kind = NODE_SUM}, (const term[]){{1, id}, {-divisor, quotient}}, 2);
    const node *rounding = node_at(quotient);
    if (rounding->kind == NODE_ROUND && rounding->divisor == divisor && term_at(&now, rounding, 0).node == id)
        range = whole_numbers_in(interval_times(rounding->by, -divisor));
    node_at(made)->range = overlap(node_at(made)->range, range);
    return made;
}

static bool is_plain_floor(const node *of)
{
    return of->kind == NODE_ROUND && of->mode == ROUND_DOWN && of->term_count == 1 &&
           term_at(&now, of, 0).weight == 1 && node_at(term_at(&now, of, 0).node)->whole;
}

/* It is what rounding to the nearest adds to rounding down, and written so, (v >> 8) + (v >> 7 & 1) is one rounding. */
node_id bit_node(node_id id, double step)
{
    if (is_plain_floor(node_at(id))) {
        step *= node_at(id)->divisor;
        id = term_at(&now, node_at(id), 0).node;
    }
    if (step == 1)
        return remainder_node(id, 2, ROUND_DOWN);
    node_id down = quotient_node(id, 2 * step, ROUND_DOWN);
    node_id nearest = quotient_node(sum_node((term){1, id}, (term){step, ONE_NODE}), 2 * step, ROUND_DOWN);
    node_id made = sum_node((term){1, nearest}, (term){-1, down});
    node_at(made)->range = overlap(node_at(made)->range, (interval){0, 1});
    return made;
}

bool has_quotient(node_id id, double divisor)
{
    for (const node *each = now.nodes.each + id; each != now.nodes.each + now.nodes.count; each++)
        if (is_plain_floor(each) && each->divisor == divisor && term_at(&now, each, 0).node == id)
            return true;
    return false;
}

node_id meant_node(node_id id, unsigned bits, bool is_signed)
{
    if (lies_within(bounds_of(id), range_of_bits(bits, is_signed)))
        return id;
    if (!is_signed && has_quotient(id, ldexp(1, (int)bits)))
        return remainder_node(id, ldexp(1, (int)bits), ROUND_DOWN);
    if (!node_at(id)->after_rounding)
        return id;
    form sum = form_of(id), kept = {0};
    for (const share *each = sum.each; each != sum.each + sum.count; each++)
        if (node_at(each->node)->kind != NODE_ROUND || mpz_cmp_ui(mpq_denref(each->weight), 1) != 0 ||
            !mpz_divisible_2exp_p(mpq_numref(each->weight), bits))
            form_add(&kept, each->node, each->weight);
    if (kept.count && kept.count < sum.count)
        form_to_node(&kept, (node){.kind = NODE_SUM}, &id);
    form_clear(&sum);
    form_clear(&kept);
    return id;
}

node_id whole_node(node_id id, direction mode)
{
    static const interval errors[] = {
        [ROUND_DOWN] = {-1, 0}, [ROUND_UP] = {0, 1}, [ROUND_TO_ZERO] = {-1, 1}, [ROUND_SOMEHOW] = {-0.5, 0.5}};
    if (node_at(id)->whole)
        return id;
    mode = direction_for(id, mode);
    double bias = fabs(last_constant(id)) < 1 ? last_constant(id) : 0;
    return add_node((node){.kind = NODE_ROUND, .mode = mode, .by = errors[mode], .bias = bias}, &(term){1, id}, 1);
}

static bool is_power_of_two(double value)
{
    int exponent;
    return fabs(frexp(value, &exponent)) == 0.5;
}

node_id float_node(const term *terms, size_t count, double divisor, int digits)
{
    node_id exact = add_node((node){.kind = NODE_SUM, .divisor = divisor}, terms, count);
    double most = ldexp(1, digits), least = digits == FLT_MANT_DIG ? FLT_MIN : DBL_MIN;
    double size = fmax(-node_at(exact)->range.low, node_at(exact)->range.high);
    if (size > 0 && size < least * most)
        refuse(NONLINEAR, "a signal gets so small that it may underflow");
    if (node_at(exact)->whole && lies_within(node_at(exact)->range, (interval){-most, most}))
        return exact;
    bool only_scales =
        count == 1 && fabs(terms->weight) != divisor && is_power_of_two(terms->weight) && is_power_of_two(divisor);
    node_id made =
        only_scales ? exact : add_node((node){.kind = NODE_FLOAT, .divisor = divisor, .digits = digits}, terms, count);
    most = digits == FLT_MANT_DIG ? FLT_MAX : DBL_MAX;
    require(made, (interval){-most, most}, BEYOND_OVERFLOWS, here);
    return made;
}

/* One of two nodes, as a form and what its opened roundings add to that. */
typedef struct {
    form linear, floats; /* the second has each opened float, by its weight */
    interval error;
    double bias;
    bool rounds;
} arm;

static void open_in(arm *side, node_id id)
{
    for (size_t i = 0; i < side->linear.count; i++) {
        const share *each = &side->linear.each[i];
        const node *atom = node_at(each->node);
        if (each->node != id)
            continue;
        if (atom->kind == NODE_ROUND) {
            side->error = interval_plus(side->error, interval_times_rational(atom->by, each->weight));
            side->bias += atom->bias / atom->divisor * mpq_get_d(each->weight);
            /* A sum's upper word is mostly taken to see whether the sum fits, which a cover would blur. */
            side->rounds |= atom->divisor != 0x1p32;
        } else {
            form_add(&side->floats, id, each->weight);
        }
        form_open(&side->linear, i);
        return;
    }
}

/* The latest node that the two weigh differently; or the constant node. */
static node_id last_difference(const form *a, const form *b)
{
    for (size_t back = 1;; back++) {
        const share *one = back <= a->count ? &a->each[a->count - back] : NULL;
        const share *other = back <= b->count ? &b->each[b->count - back] : NULL;
        node_id first = one ? one->node : ONE_NODE, second = other ? other->node : ONE_NODE;
        if (!one || !other || first != second || !mpq_equal(one->weight, other->weight))
            return first > second ? first : second;
    }
}

static bool open_until_alike(arm *sides)
{
    for (node_id id; (id = last_difference(&sides[0].linear, &sides[1].linear)) != ONE_NODE;) {
        if (node_at(id)->kind != NODE_ROUND && node_at(id)->kind != NODE_FLOAT)
            return false;
        open_in(&sides[0], id);
        open_in(&sides[1], id);
    }
    return true;
}

static bool is_constant(const form *sum)
{
    return sum->count == 0 || sum->each[sum->count - 1].node == ONE_NODE;
}

static void clear_arms(arm *sides)
{
    for (arm *side = sides; side != sides + 2; side++) {
        form_clear(&side->linear);
        form_clear(&side->floats);
    }
}

/* Moves each arm's constant into its error, but for the part that is not there to round. Returns that part. */
static double share_constant(arm *sides)
{
    mpq_t constant;
    mpq_init(constant);
    double common = INFINITY;
    for (arm *side = sides; side != sides + 2; side++) {
        form_constant(&side->linear, constant);
        double own = mpq_get_d(constant) - side->bias;
        common = fabs(own) < fabs(common) ? own : common;
        side->error = interval_plus(side->error, interval_times_rational(point_at(1), constant));
        mpq_neg(constant, constant);
        form_add(&side->linear, ONE_NODE, constant);
    }
    common = ldexp(round(ldexp(common, 24)), -24);
    mpq_set_d(constant, common);
    form_add(&sides[0].linear, ONE_NODE, constant);
    mpq_clear(constant);
    return common;
}

/* A float's error has no known size yet. A new float of the same operand, less that operand, stands in for it. */
static void add_float_errors(form *sum, const form *floats)
{
    for (const share *each = floats->each; each != floats->each + floats->count; each++) {
        const node was = *node_at(each->node);
        term terms[2];
        for (size_t i = 0; i < was.term_count; i++)
            terms[i] = term_at(&now, &was, i);
        node shape = {.kind = NODE_FLOAT, .divisor = was.divisor, .digits = was.digits};
        form_add(sum, add_node(shape, terms, was.term_count), each->weight);
        mpq_t negated;
        mpq_init(negated);
        mpq_neg(negated, each->weight);
        form_add(sum, add_node((node){.kind = NODE_SUM, .divisor = was.divisor}, terms, was.term_count), negated);
        mpq_clear(negated);
    }
}

static bool cover(arm *sides, node_id *made)
{
    double common = share_constant(sides);
    interval error = interval_plus(hull(sides[0].error, sides[1].error), point_at(-common));
    if (!(error.high - error.low <= WIDEST_COVER))
        return false;
    add_float_errors(&sides[0].linear, &sides[0].floats);
    add_float_errors(&sides[0].linear, &sides[1].floats);
    if (!form_to_node(&sides[0].linear, (node){.kind = NODE_SUM}, made))
        return false;
    *made = add_node((node){.kind = NODE_ROUND, .mode = ROUND_SOMEHOW, .by = error}, &(term){1, *made}, 1);
    return true;
}

static bool same_form(const form *a, const form *b)
{
    return a->count == b->count && last_difference(a, b) == ONE_NODE &&
           (a->count == 0 || (a->each[0].node == b->each[0].node && mpq_equal(a->each[0].weight, b->each[0].weight)));
}

bool covering_node(node_id a, node_id b, bool any_pair, node_id *made)
{
    arm sides[2] = {{.linear = form_of(a)}, {.linear = form_of(b)}};
    *made = a;
    bool covered = same_form(&sides[0].linear, &sides[1].linear) ||
                   (node_at(a)->whole && node_at(b)->whole && open_until_alike(sides) && !is_constant(&sides->linear) &&
                    (any_pair || sides[0].rounds || sides[1].rounds) && cover(sides, made));
    clear_arms(sides);
    return covered;
}

/* Whether the node is nothing but roundings' errors. Its values are multiples of *step. */
static bool is_remainder(node_id id, double *step)
{
    interval range = node_at(id)->range;
    if (!node_at(id)->whole || !(range.low == 0 && range.high >= 1 && range.high < 0x1p52))
        return false;
    arm sides[2] = {{.linear = form_of(id)}};
    grid on = grid_of(&sides->linear, range.high);
    *step = on.offset == 0 ? on.step : 1;
    bool only_errors = open_until_alike(sides);
    clear_arms(sides);
    return only_errors;
}

/* 1 where C's remainder is negative: there its quotient is one above the floor. */
static bool negative_remainder(node_id remainder, node_id *made)
{
    const node *sum = node_at(remainder);
    if (sum->kind != NODE_SUM || sum->term_count != 2 || sum->divisor != 1)
        return false;
    term whole = term_at(&now, sum, 0), taken = term_at(&now, sum, 1);
    const node *quotient = node_at(taken.node);
    if (quotient->kind != NODE_ROUND || (quotient->mode != ROUND_TO_ZERO && quotient->mode != ROUND_UP) ||
        quotient->divisor != -taken.weight || whole.weight != 1 || term_at(&now, quotient, 0).node != whole.node)
        return false;
    *made = sum_node((term){1, taken.node}, (term){-1, quotient_node(whole.node, -taken.weight, ROUND_DOWN)});
    return true;
}

/* 1 from where a remainder reaches the edge, and 0 below. */
static bool reaches(node_id remainder, double edge, node_id *made)
{
    if (edge == 0 && negative_remainder(remainder, made)) {
        *made = sum_node((term){1, ONE_NODE}, (term){-1, *made});
        return true;
    }
    double step, most = node_at(remainder)->range.high;
    if (!(edge > 0 && edge <= most) || !is_remainder(remainder, &step))
        return false;
    double divisor = most / step + 1;
    *made = quotient_node(remainder, step, ROUND_DOWN);
    if (divisor > 2)
        *made = quotient_node(sum_node((term){1, *made}, (term){divisor - ceil(edge / step), ONE_NODE}), divisor,
                              ROUND_DOWN);
    return true;
}

bool stepped_node(node_id remainder, double edge, node_id no, node_id yes, node_id *made)
{
    if (!node_at(remainder)->after_rounding || !node_at(no)->whole || !node_at(yes)->whole)
        return false;
    form difference = form_of(sum_node((term){1, yes}, (term){-1, no}));
    double rise = difference.count == 1 && is_constant(&difference) ? mpq_get_d(difference.each->weight) : 0;
    form_clear(&difference);
    node_id passed;
    if (rise == 0 || fabs(rise) >= 0x1p53 || !reaches(remainder, edge, &passed))
        return false;
    form sum = form_of(sum_node((term){1, no}, (term){rise, passed}));
    bool fits = form_to_node(&sum, (node){.kind = NODE_SUM}, made);
    form_clear(&sum);
    return fits;
}
