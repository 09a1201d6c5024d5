/* Each model's network against that model's own run: the reference for its response, the firmware for its bound. */
#include "1_base/ratio.h"
#include "3_math/network/bound.h"
#include "3_math/network/transfer.h"
#include "4_models/catalogue/catalogue.h"
#include "support/circuit.h"
#include "support/scenario.h"

#include <stdio.h>

enum { TICKS = 3000, MOST_INPUTS = 9 };

/* One model, whose input `moved` is analysed while the others rest. */
typedef struct {
    sgc_model *model;
    double rest[MOST_INPUTS];
    size_t moved;
    sgc_network *network;
    sgc_cell from, to;
    char line[2048];
} subject;

static void join(subject *s)
{
    sgc_ratio hz[SGC_MOST_CLOCKS];
    sgc_clock clocks[SGC_MOST_CLOCKS] = {0};
    sgc_cell in[MOST_INPUTS];
    for (size_t k = 0; k < sgc_model_clocks(s->model, hz); k++)
        clocks[k] = (sgc_clock){sgc_ratio_inverse(hz[k]), {0, 1}};
    ASSERT_QUIETLY(s->network = sgc_network_new(&error), "%s", error.message);
    for (size_t i = 0; i < sgc_model_describe(s->model)->input_count; i++) {
        in[i] = sgc_network_analog(s->network);
        sgc_network_define(s->network, in[i], SGC_FORM({s->rest[i], SGC_ONE}));
        if (!sgc_is_continuous(s->model))
            in[i] = sgc_network_sum(s->network, clocks[0], SGC_FORM({1, in[i]}));
        s->model->operating[i] = s->rest[i];
    }
    s->from = in[s->moved];
    const sgc_linear_site site = {.network = s->network, .place = "it", .clocks = clocks, .in = in, .out = &s->to};
    ASSERT_QUIETLY(sgc_model_linearise(s->model, &site, &error) && sgc_network_check(s->network, &error), "%s: %s",
                   s->line, error.message);
}

static subject subject_of(const char *line, double first, double second)
{
    subject s = {.model = model_of(line, SGC_REFERENCE), .rest = {first, second}};
    snprintf(s.line, sizeof s.line, "%s", line);
    join(&s);
    return s;
}

static void release(subject *s)
{
    sgc_network_free(s->network);
    sgc_model_free(s->model);
}

static sgc_model *twin_of(const subject *s, sgc_variant variant)
{
    sgc_model *twin = sgc_model_twin(s->model, variant, &error);
    ASSERT_QUIETLY(twin, "%s", error.message);
    return twin;
}

static double tick(const subject *s, sgc_model *model, double change)
{
    double in[MOST_INPUTS], out;
    memcpy(in, s->rest, sizeof in);
    in[s->moved] += change;
    ASSERT_QUIETLY(sgc_model_run(model, in, &out, 1, &error), "%s: %s", s->line, error.message);
    return out;
}

static sgc_signal_bound bound_of(const subject *s, sgc_outcome *found)
{
    sgc_signal_bound bound;
    *found = sgc_network_error_bound(s->network, s->from, s->to, true, &bound, &error);
    free(bound.shares);
    return bound;
}

static sgc_safe_range safe_range_of(const subject *s)
{
    const sgc_port *port = &sgc_model_describe(s->model)->inputs[s->moved];
    sgc_safe_range safe = {.down = s->rest[s->moved] - port->min, .up = port->max - s->rest[s->moved]};
    ASSERT_QUIETLY(sgc_network_safe_range(s->network, s->from, s->to, true, &safe, &error) == SGC_DECIDED, "%s: %s",
                   s->line, error.message);
    return safe;
}

static double complex response_of(const subject *s, double hz)
{
    sgc_transfer transfer;
    ASSERT_QUIETLY(sgc_transfer_open(&transfer, s->network, s->from, s->to, &error) == SGC_DECIDED, "%s: %s", s->line,
                   error.message);
    double complex response = sgc_transfer_at(&transfer, hz);
    sgc_transfer_clear(&transfer);
    return response;
}

static double rest_of(const subject *s)
{
    sgc_resting_value rest;
    ASSERT_QUIETLY(sgc_network_rest(s->network, SGC_NO_CELL, s->to, &rest, &error) == SGC_DECIDED, "%s", error.message);
    return rest.mean;
}

static void assert_left_out(const subject *s, const char *words)
{
    sgc_notes notes = {0};
    ASSERT_OK(sgc_network_note_omissions(s->network, s->to, &notes, &error));
    ck_assert_uint_eq(notes.count, 1);
    ASSERT_CONTAINS(sgc_notes_at(&notes, 0), words);
    sgc_notes_clear(&notes);
}

/* Random blocks */

static int32_t random_setting(const char *block, const sgc_setting *setting, size_t index)
{
    int32_t min = (int32_t)setting->min, max = (int32_t)setting->max;
    if (strcmp(block, "lookup") == 0 && setting->name[0] == 'x')
        return 100 * (int32_t)index + 50 * random_between(0, 2) - 600;
    if (strcmp(block, "block_average") == 0)
        return random_between(1, 40);
    if (strcmp(setting->name, "decimate") == 0)
        return random_between(min, 9);
    if (strcmp(setting->name, "width") == 0)
        return random_between(14, max);
    if (strcmp(setting->name, "fraction") == 0)
        return random_between(0, 8);
    if (strcmp(block, "calibrate") == 0 && index < 2)
        return random_between(-5000, 5000) * (index ? 1 : 37);
    if (strcmp(block, "cic") == 0 && strcmp(setting->name, "shift") == 0)
        return random_between(0, 20);
    if (strcmp(block, "pt100") == 0)
        return random_between(50, 1000);
    if (strcmp(block, "lowpass2") == 0 && index > 0)
        return 0;
    if (strcmp(setting->name, "track_shift") == 0) /* its rounding acts only beyond a limit, where no network holds */
        return random_between(0, 15);
    if (strcmp(setting->name, "shift") == 0)
        return random_between(13, max);
    if (strcmp(setting->name, "tn") == 0 || strcmp(setting->name, "ti") == 0)
        return random_between(0, 2) ? 0 : random_between(min, max);
    int32_t scale = 1 << random_between(0, 3) * 2;
    return random_between(min < 0 ? min / scale : min, max / scale > min ? max / scale : max);
}

/* A gain of either sign, a weight or a time. The period stays, and most controllers have no integral. */
static double random_real(const sgc_setting *setting)
{
    if (strcmp(setting->name, "ts") == 0)
        return 0.001;
    if (strcmp(setting->name, "ti") == 0 && random_between(0, 2))
        return 0;
    return random_between(setting->min < 0 ? -1000 : 0, 1000) /
           (*setting->unit ? 1000.0 : fmax(100, 1000 / setting->max));
}

/* Whole sections, if they are taken for those. */
static void draw_list(char *text, size_t room)
{
    size_t length = 0;
    for (int count = 5 * random_between(1, 3); count > 0; count--)
        length += (size_t)snprintf(text + length, room - length, " %d", (int)random_between(-30000, 30000));
}

/* False if the block refuses them. */
static bool draw_settings(subject *s, const char *block)
{
    s->model = sgc_model_new(block, SGC_REFERENCE, &error);
    const sgc_model_info *info = sgc_model_describe(s->model);
    int length = snprintf(s->line, sizeof s->line, "%s", block);
    for (size_t i = 0; i < info->setting_count; i++) {
        const sgc_setting *setting = &info->settings[i];
        char value[128];
        int32_t choices = 0;
        while (setting->choices && setting->choices[choices])
            choices++;
        if (choices)
            snprintf(value, sizeof value, "%s", setting->choices[random_between(0, choices - 1)]);
        else if (setting->kind == SGC_INTEGER_LIST)
            draw_list(value, sizeof value);
        else if (setting->kind == SGC_REAL)
            snprintf(value, sizeof value, "%g", random_real(setting));
        else
            snprintf(value, sizeof value, "%d", (int)random_setting(block, setting, i));
        length += snprintf(s->line + length, sizeof s->line - (size_t)length, " %s=%s", setting->name, value);
        ASSERT_QUIETLY(sgc_model_set(s->model, setting->name, value, &error), "%s", error.message);
    }
    return sgc_model_apply(s->model, &error);
}

static const struct {
    const char *name;
    int32_t low[3], high[3]; /* of the resting inputs */
    size_t first_moved;
    double bend; /* how far its curve may leave the tangent */
} linear_blocks[] = {
    {"balance", {-999}, {999}, 0, 0},
    {"biquad", {0}, {0}, 0, 0},
    {"block_average", {-999}, {999}, 0, 0},
    {"boxcar", {-999}, {999}, 0, 0},
    {"calibrate", {-999}, {999}, 0, 0},
    {"cic", {-99}, {99}, 0, 0},
    {"current_loop", {1500, 1000}, {1600, 1499}, 0, 0},
    {"dither", {-9999}, {9999}, 0, 0},
    {"fir", {-99}, {99}, 0, 0},
    {"generator", {0, -999}, {1, 999}, 1, 0},
    {"iir3", {0}, {0}, 0, 0},
    {"lookup", {-700}, {700}, 0, 0},
    {"lowpass2", {0}, {0}, 0, 0},
    {"moving_average", {0}, {0}, 0, 0},
    {"pid", {-99, -99, -99}, {99, 99, 99}, 0, 0},
    {"pid_percent", {3000, 3000}, {7000, 7000}, 0, 0},
    {"pid_standard", {-99, -99}, {99, 99}, 0, 0},
    {"pt100", {18000}, {391000}, 0, 0.1},
    {"ramp", {0}, {0}, 0, 0},
    {"scale", {-999}, {999}, 0, 0},
    {"sos", {0}, {0}, 0, 0},
    {"thermocouple", {-3000, 0}, {20000, 700}, 0, 0.11},
};

/* A controller's first ticks, from inputs of 0, are no part of its rest. */
enum { WARM_UP = 2 };

static sgc_model *at_rest(const subject *s, sgc_variant variant)
{
    sgc_model *twin = twin_of(s, variant);
    for (int i = 0; strcmp(sgc_model_describe(twin)->inputs[0].name, "w") == 0 && i < WARM_UP; i++)
        (void)tick(s, twin, 0);
    return twin;
}

static void assert_step(const subject *s, double size, double tolerance)
{
    static double response[300];
    ASSERT_QUIETLY(sgc_network_step(s->network, s->from, s->to, sgc_model_rate(s->model), response, SGC_COUNT(response),
                                    &error) == SGC_DECIDED,
                   "%s: %s", s->line, error.message);
    sgc_model *still = at_rest(s, SGC_REFERENCE), *moved = at_rest(s, SGC_REFERENCE);
    for (size_t i = 0; i < SGC_COUNT(response); i++) {
        double change = tick(s, moved, size) - tick(s, still, 0);
        ASSERT_QUIETLY(fabs(change - size * response[i]) <= tolerance, "%s: a step of %g gives %.9g at %zu, not %.9g",
                       s->line, size, change, i, size * response[i]);
    }
    sgc_model_free(still);
    sgc_model_free(moved);
}

static uint64_t ticks_of_output(const sgc_model *model)
{
    if (sgc_proof_method_of(model) == SGC_PROOF_WEIGHTED_SUM)
        return model->descriptor->proof.weighted_sum(model).decimate;
    return strcmp(sgc_model_describe(model)->name, "block_average") == 0 ? (uint64_t)sgc_number(model, 0) : 1;
}

/* Over whole cycles of the sine and of a mean's clock. The difference of two runs leaves out any wave of its own. */
static void assert_sine(const subject *s, double size, double tolerance, uint64_t settling)
{
    uint64_t cycle = 41, count = cycle * ticks_of_output(s->model);
    sgc_model *still = at_rest(s, SGC_REFERENCE), *moved = at_rest(s, SGC_REFERENCE);
    double complex sum = 0;
    for (uint64_t i = 0; i < settling + count; i++) {
        double angle = 2 * M_PI * (double)(i % cycle) / (double)cycle;
        double change = tick(s, moved, size * cos(angle)) - tick(s, still, 0);
        sum += i < settling ? 0 : 2 * change * cexp(-I * angle) / (double)count;
    }
    double complex response = response_of(s, sgc_ratio_value(sgc_model_rate(s->model)) / (double)cycle);
    ASSERT_QUIETLY(cabs(sum - size * response) <= 2 * tolerance, "%s: a sine of %g gives %.9g, not %.9g", s->line, size,
                   cabs(sum), cabs(size * response));
    sgc_model_free(still);
    sgc_model_free(moved);
}

/* The twin gets the same input, or with `apart` one that is up to a half away, for which the bound leaves room. */
static void assert_bound(const subject *s, const sgc_signal_bound *bound, sgc_safe_range safe, double apart)
{
    sgc_model *fixed = at_rest(s, SGC_FIXED), *twin = at_rest(s, SGC_REFERENCE);
    int32_t down = (int32_t)fmin(safe.down - apart, 1e6), up = (int32_t)fmin(safe.up - apart, 1e6), x = 0;
    double room = apart * bound->peak_gain + 1e-6;
    for (int i = 0; i < TICKS; i++) {
        if (random_between(0, i < TICKS / 2 ? 0 : 30) == 0)
            x = random_hostile(-down, up);
        double off = tick(s, fixed, x) - tick(s, twin, x + apart * random_between(-1, 1));
        ASSERT_QUIETLY(off <= bound->up + room && -off <= bound->down + room,
                       "%s: input %zu at %g%+d is off by %g, outside -%g..%g", s->line, s->moved, s->rest[s->moved],
                       (int)x, off, bound->down, bound->up);
    }
    sgc_model_free(fixed);
    sgc_model_free(twin);
}

static double dead_band_of(const subject *s)
{
    const sgc_linear_part *linear = &s->model->descriptor->linear;
    return linear->region ? linear->region(s->model).dead_band : 0;
}

static void assert_as_proven(const subject *s, const sgc_signal_bound *bound)
{
    sgc_error_bound by_hand = sgc_unsaturated_error_bound(s->model, 1);
    if (sgc_proof_method_of(s->model) != SGC_PROOF_NONE && !by_hand.missing && dead_band_of(s) == 0)
        ASSERT_QUIETLY(fabs(bound->error - by_hand.error) <= 0.02 * by_hand.error + 1e-9, "%s: %g, and by hand %g",
                       s->line, bound->error, by_hand.error);
}

/* False if these settings leave nothing to check: it is unstable, switches, or rests beyond a limit. */
static bool check_block(const subject *s, double bend)
{
    sgc_outcome found;
    sgc_signal_bound bound = bound_of(s, &found);
    ASSERT_QUIETLY(found != SGC_BROKEN, "%s: %s", s->line, error.message);
    if (found != SGC_DECIDED || !bound.stable)
        return false;
    assert_as_proven(s, &bound);
    sgc_safe_range safe = safe_range_of(s);
    if (!(safe.up >= 1 && safe.down >= 1))
        return false;
    assert_bound(s, &bound, safe, 0);
    assert_bound(s, &bound, safe, 0.5);
    if (dead_band_of(s) == 0) {
        double size = fmin(fmin(safe.up, safe.down), 1000);
        assert_step(s, size, bend + 1e-6);
        assert_sine(s, size, bend + 1e-5, 2 * bound.periods + 100);
    }
    return true;
}

START_TEST(every_linear_block_keeps_to_its_network_at_random_settings)
{
    for (size_t k = 0; k < SGC_COUNT(linear_blocks); k++) {
        int checked = 0;
        for (int draws = 0; checked < 30; draws++) {
            ASSERT_QUIETLY(draws < 5000, "only %d of %s were checked", checked, linear_blocks[k].name);
            subject s = {0};
            if (draw_settings(&s, linear_blocks[k].name)) {
                int32_t last = (int32_t)sgc_model_describe(s.model)->input_count - 1;
                s.moved = (size_t)random_between((int32_t)linear_blocks[k].first_moved, last);
                for (int32_t i = 0; i <= last; i++)
                    s.rest[i] = random_between(linear_blocks[k].low[i], linear_blocks[k].high[i]);
                join(&s);
                checked += check_block(&s, linear_blocks[k].bend);
            }
            release(&s);
        }
    }
}

static bool is_listed_as_linear(const char *name)
{
    for (size_t k = 0; k < SGC_COUNT(linear_blocks); k++)
        if (strcmp(linear_blocks[k].name, name) == 0)
            return true;
    return false;
}

START_TEST(every_model_has_a_linear_model_or_says_why_not)
{
    for (size_t i = 0; sgc_catalogue_name(i); i++) {
        const char *name = sgc_catalogue_name(i);
        const sgc_descriptor *descriptor = sgc_catalogue_find(name, &error);
        if (descriptor->kind == SGC_KIND_CORE) /* it has no twin */
            continue;
        ck_assert_msg(descriptor->linear.linearise, "%s", name);
        if (descriptor->kind != SGC_KIND_BLOCK || is_listed_as_linear(name))
            continue;
        subject s = subject_of(name, 0, 0);
        sgc_outcome found;
        (void)bound_of(&s, &found);
        ck_assert_msg(found == SGC_NOT_DECIDED, "%s", name);
        ASSERT_CONTAINS(error.message, "it is not linear: its output switches");
        release(&s);
    }
}

/* Single cases */

START_TEST(a_controller_with_an_integral_has_the_step_of_its_reference)
{
    static const char *const lines[] = {"pid_standard kpm=300 tn=900 tv=20 min=-30000", "current_loop ti=3000",
                                        "pid_percent ti=900 tolerance=0 response=2",
                                        "pid kp=-0.3 ti=0.9 td=0.02 b=0.5 c=0.25 antiwindup=clamp",
                                        "pid td=0.02 c=1 n=0"};
    for (size_t i = 0; i < SGC_COUNT(lines); i++) {
        subject s = subject_of(lines[i], 1000, 990);
        assert_step(&s, 20, 1e-6);
        release(&s);
    }
}

START_TEST(a_mean_keeps_the_phase_of_its_counter)
{
    subject s = {.model = model_of("block_average n=4", SGC_REFERENCE)};
    (void)tick(&s, s.model, 0);
    join(&s);
    double response[7];
    ck_assert(sgc_network_step(s.network, s.from, s.to, sgc_model_rate(s.model), response, 7, &error) == SGC_DECIDED);
    for (size_t i = 0; i < 7; i++)
        ASSERT_NEAR(response[i], ((double[]){0, 0, 0.75, 0.75, 0.75, 0.75, 1})[i], 1e-12);
    release(&s);
}

START_TEST(limits_lie_where_the_settings_put_them)
{
    static const struct {
        const char *line;
        double rest, down, up;
    } cases[] = {
        {"scale", 1000, 500, 3500},
        {"lookup", 35, 35, 65}, /* ten segments in one line */
        {"lookup y5=0", 25, 25, 5},
        {"lookup response4=jump", 25, 4.5, 5},
        {"ramp span=1000 up=100 down=100", 0, 5, 5},
        {"dither amplitude=700", 20000, 19999, 12067},
        {"adc bits=8 low=0 high=256", 55, 55, 200},
        {"dac bits=8 coding=signed", 0, 128, 128 - 1},
    };
    for (size_t i = 0; i < SGC_COUNT(cases); i++) {
        subject s = subject_of(cases[i].line, cases[i].rest, 0);
        sgc_safe_range safe = safe_range_of(&s);
        ck_assert_msg(safe.down <= cases[i].down + 1e-6 && safe.up <= cases[i].up + 1e-6 &&
                          safe.down + safe.up > 0.99 * (cases[i].down + cases[i].up),
                      "%s: -%g..%g", s.line, safe.down, safe.up);
        release(&s);
    }
}

START_TEST(a_tolerance_is_left_out_and_counts_twice_in_the_bound)
{
    subject s = subject_of("pid_percent g=10 ti=0 td=0 tolerance=3", 6000, 3000);
    sgc_outcome found;
    assert_left_out(&s, "tolerance of 0.3 %");
    ASSERT_NEAR(creal(response_of(&s, 1)), 0.1, 1e-8);
    ASSERT_NEAR(bound_of(&s, &found).error, 0.5 + 0.1 * 2 * 30, 1e-6);
    release(&s);
}

START_TEST(a_converter_has_its_gain_its_offset_and_half_a_step)
{
    sgc_outcome found;
    subject adc =
        subject_of("adc bits=10 low=-2 high=2 coding=signed gain_error=1 offset_error=0.25 noise=0.001", 1, 0);
    ASSERT_NEAR(creal(response_of(&adc, 1)), 1.01 * 256, 1e-9);
    ASSERT_NEAR(rest_of(&adc), 1.26 * 256, 1e-9);
    ASSERT_NEAR(bound_of(&adc, &found).error, 0.5, 1e-9);
    assert_left_out(&adc, "noise");
    release(&adc);
    subject dac = subject_of("dac bits=10 low=-2 high=2 coding=signed gain_error=1 offset_error=0.25", 256, 0);
    ASSERT_NEAR(creal(response_of(&dac, 1)), 1.01 / 256, 1e-12);
    ASSERT_NEAR(rest_of(&dac), 1.26, 1e-12);
    ASSERT_NEAR(bound_of(&dac, &found).error, 0, 1e-15);
    release(&dac);
}

static sgc_outcome sampled_bound(subject *s)
{
    sgc_outcome found;
    s->to = sgc_network_sum(s->network, (sgc_clock){{1, 1000}, {0, 1}}, SGC_FORM({1, s->to}));
    (void)bound_of(s, &found);
    return found;
}

START_TEST(a_coil_is_a_lag_whose_saturation_has_no_bound)
{
    const double complex s = 2 * M_PI * 50 * I;
    subject plain = subject_of("coil drive=duty", 50, 0);
    ASSERT_NEAR(cabs(response_of(&plain, 50) - 247 / (12 + 0.02 * s)), 0, 1e-9);
    ASSERT_NEAR(rest_of(&plain), 1000 * (12 - 0.35) / 12, 1e-6);
    ck_assert(sampled_bound(&plain) == SGC_DECIDED);
    release(&plain);

    subject saturating = {.model = model_of("coil saturation=500", SGC_REFERENCE), .rest = {12}};
    saturating.model->operating[1] = 1000;
    join(&saturating);
    ASSERT_NEAR(cabs(response_of(&saturating, 50) - 1000 / (12 + 0.004 * s)), 0, 1e-9);
    assert_left_out(&saturating, "saturation");
    ck_assert(sampled_bound(&saturating) == SGC_NOT_DECIDED);
    release(&saturating);
}

START_TEST(a_spool_is_a_mass_on_a_spring_whose_friction_has_no_bound)
{
    const double complex s = 2 * M_PI * 50 * I;
    subject spool = subject_of("spool", 600, 0), smooth = subject_of("spool friction=0 stiction=0", 600, 0);
    ASSERT_NEAR(cabs(response_of(&spool, 50) - 50 / (0.03 * s * s + 60 * s + 20000)), 0, 1e-12);
    ASSERT_NEAR(rest_of(&spool), 1, 1e-9);
    assert_left_out(&spool, "friction");
    ck_assert(sampled_bound(&spool) == SGC_NOT_DECIDED);
    ASSERT_CONTAINS(error.message, "no bound is known for what it's friction adds");
    ck_assert(sampled_bound(&smooth) == SGC_DECIDED);
    release(&spool);
    release(&smooth);
}

START_TEST(a_pole_at_one_is_stable_only_if_a_zero_cancels_it)
{
    static const struct {
        const char *line;
        double peak_gain; /* 0: unstable */
    } cases[] = {
        {"ztf num=1~0~0~0~-1 den=1~-1~0~0~0", 4},
        {"ztf num=0.001~0~-0.003~0~0.003~0~-0.001 den=1~-3~3~-1~0~0~0", 0.008},
        {"ztf num=1~0~0~0~-0.999999 den=1~-1~0~0~0", 0},
        {"ztf num=1~0~-1 den=1~-2~1", 0},
    };
    for (size_t i = 0; i < SGC_COUNT(cases); i++) {
        subject s = subject_of(cases[i].line, 0, 0);
        sgc_outcome found;
        sgc_signal_bound bound = bound_of(&s, &found);
        ck_assert_msg(found == SGC_DECIDED && bound.stable == (cases[i].peak_gain > 0), "%s", s.line);
        ASSERT_NEAR(bound.peak_gain, cases[i].peak_gain, 1e-6);
        release(&s);
    }
}

/* (1/256)^6 / (z - 255/256)^6, whose coefficients are exact in a double. */
START_TEST(a_narrow_filter_of_sixth_order_keeps_its_poles)
{
    char line[512];
    int length = snprintf(line, sizeof line, "ztf num=%.17g den=1", pow(256, -6));
    for (int k = 1; k <= 6; k++)
        length += snprintf(line + length, sizeof line - (size_t)length, "~%.17g",
                           ((double[]){1, 6, 15, 20, 15, 6, 1})[k] * pow(-255.0 / 256, k));
    subject s = subject_of(line, 0, 0);
    sgc_outcome found;
    sgc_signal_bound bound = bound_of(&s, &found);
    ck_assert(found == SGC_DECIDED && bound.stable);
    ASSERT_NEAR(bound.peak_gain, 1, 1e-6);
    ASSERT_NEAR(cabs(response_of(&s, 1)), pow(256 * cabs(cexp(2e-3 * M_PI * I) - 255.0 / 256), -6), 1e-9);
    release(&s);
}

/* Circuits */

static subject subject_of_circuit(const char *statements)
{
    ASSERT_OK(load(statements));
    subject s = {.model = circuit};
    snprintf(s.line, sizeof s.line, "%.200s", statements);
    join(&s);
    return s;
}

/* Between the frequencies at which the reduction checks itself. */
static void assert_reduced(const char *statements, double tolerance)
{
    subject s = subject_of_circuit(statements);
    for (int i = 0; i < 60; i++) {
        double hz = 1.1e-3 * pow(1.41, i);
        double complex solved = response_at(hz), reduced = response_of(&s, hz);
        ASSERT_QUIETLY(cabs(reduced - solved) <= tolerance * (cabs(solved) + 1e-3), "%s: %g at %g Hz, not %g", s.line,
                       cabs(reduced), hz, cabs(solved));
    }
    sgc_network_free(s.network);
}

START_TEST(a_small_circuit_keeps_its_response)
{
    static const char *const circuits[] = {
        "V1 in 0 0\nR1 in out 1k\nR2 out 0 3k\n",
        "V1 in 0 0\nR1 in out 1k\nC1 out 0 1u\n",
        "V1 in 0 0\nC1 in out 1u\nR1 out 0 1k\n",
        "V1 in 0 0\nC0 in 0 1u\nC1 in out 1n\nC2 out 0 3n\nR1 out 0 1meg\n",
        "V1 in 0 0\nL1 in out 3m\nL2 out 0 1m\n",
        "V1 in 0 0\nR1 in a 0.01\nL1 a out 10m\nC1 out 0 1u\n",
        "I1 0 out 0\nC1 out 0 1u\n",
        ("V1 in 0 0\nR1 in a 1k\nC1 a 0 1u\nE1 b 0 a 0 1\nR2 b c 1k\nC2 c 0 1u\nE2 d 0 c 0 1\nR3 d out 1k\nC3 out 0 "
         "1u\n"),
        ("V1 in 0 0\nR1 in a 10k\nR2 a b 10k\nC1 a out 22n\nC2 b 0 10n\nG1 0 p b out 1\nR3 p 0 100k\nC3 p 0 160n\n"
         "E1 out 0 p 0 1\n"),
        "V1 in 0 0\nR1 in a 10meg\nC1 a 0 100u\nR2 a out 10\nC2 out 0 1n\n",
        "V1 in 0 0\nR1 in a 10\nL1 a 0 0.1\nL2 out 0 0.9\nK1 L1 L2 1\nR2 out 0 1k\n",
        "V1 in 0 0\nR1 in a 10\nL1 a 0 1\nL2 out 0 2\nL3 b 0 3\nK1 L1 L2 L3 0.9\nR2 out 0 1k\nC1 b 0 1u\n",
        "V1 in 0 0\nR1 in a 1k\nV2 a 0 0\nF1 0 b V2 2\nC1 b 0 1u\nL1 b 0 1\nR2 b 0 1k\nH1 out b V2 50\n",
        "V1 in 0 0\nR1 in m 1k\nC1 m out 1u\nE1 out 0 opamp 0 m\n",
        "V1 in 0 0\nR1 in m 1k\nR2 m out 100k\nX1 m 0 out opamp\n",
    };
    for (size_t i = 0; i < SGC_COUNT(circuits); i++)
        assert_reduced(circuits[i], 1e-6);
}

/* Sections of a part in series and 1 nF to ground, with the output after `tap` of them. */
static const char *ladder(char part, const char *value, int sections, int tap)
{
    size_t size = 64 * (size_t)sections + 128, used = 0;
    char *text = keep_until_the_end(malloc(size));
    used += (size_t)snprintf(text, size, "V1 in 0 0\nRs in n0 1\nE1 out 0 n%d 0 1\n", tap);
    for (int i = 1; i <= sections; i++)
        used += (size_t)snprintf(text + used, size - used, "%c%d n%d n%d %s\nC%d n%d 0 1n\n", part, i, i - 1, i, value,
                                 i, i);
    return text;
}

START_TEST(a_large_circuit_is_reduced_or_says_that_it_cannot_be)
{
    assert_reduced(ladder('R', "100", 1000, 1000), 1e-5);
    assert_reduced(ladder('R', "100", 1000, 3), 1e-5);
    subject line = subject_of_circuit(ladder('L', "1m", 100, 100));
    ck_assert(sampled_bound(&line) == SGC_NOT_DECIDED);
    ASSERT_CONTAINS(error.message, "it has no linear model: no stable system of up to 48 states");
    sgc_network_free(line.network);
}

START_TEST(a_circuit_rests_where_its_sources_put_it)
{
    subject s = subject_of_circuit("V1 in 0 0 AC 1\nV2 b 0 8\nR1 in out 1k\nR2 b out 3k\nC1 out 0 1u\n");
    ASSERT_NEAR(rest_of(&s), 2, 1e-9);
    sgc_network_free(s.network);
}

SUITE(every_linear_block_keeps_to_its_network_at_random_settings, every_model_has_a_linear_model_or_says_why_not,
      a_controller_with_an_integral_has_the_step_of_its_reference, a_mean_keeps_the_phase_of_its_counter,
      limits_lie_where_the_settings_put_them, a_tolerance_is_left_out_and_counts_twice_in_the_bound,
      a_converter_has_its_gain_its_offset_and_half_a_step, a_coil_is_a_lag_whose_saturation_has_no_bound,
      a_spool_is_a_mass_on_a_spring_whose_friction_has_no_bound, a_pole_at_one_is_stable_only_if_a_zero_cancels_it,
      a_narrow_filter_of_sixth_order_keeps_its_poles, a_small_circuit_keeps_its_response,
      a_large_circuit_is_reduced_or_says_that_it_cannot_be, a_circuit_rests_where_its_sources_put_it)
