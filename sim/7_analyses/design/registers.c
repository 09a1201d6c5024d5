#include "7_analyses/design/registers.h"

#include "1_base/error.h"
#include "1_base/names.h"
#include "1_base/ratio.h"
#include "7_analyses/design/prototype.h"

#include <sigchain/lowpass2.h>
#include <sigchain/model.h>

#include <math.h>

enum { LOWPASS2_ONE = 16384 };

static const sgc_setting *setting_named(const sgc_model *model, const char *name)
{
    const sgc_model_info *info = sgc_model_describe(model);
    return &info->settings[sgc_name_index(SGC_NAMES(info->settings, info->setting_count), name)];
}

static bool read_section(const sgc_model *model, const char *rounding, sgc_registers *registers, sgc_error *error)
{
    const sgc_setting *tap = setting_named(model, "b0"), *modes = setting_named(model, "rounding");
    size_t mode;
    if (!sgc_find_name(SGC_NAMES(modes->choices, SGC_ROUND_CARRY + 1), "rounding", rounding ? rounding : modes->initial,
                       &mode, error))
        return false;
    registers->min = tap->min;
    registers->max = tap->max;
    registers->most_shift = (int)setting_named(model, "shift")->max;
    registers->rounding_name = modes->choices[mode];
    registers->rounding = (sgc_rounding)mode;
    return true;
}

bool sgc_registers_of(const char *block, const char *rounding, sgc_registers *registers, sgc_error *error)
{
    static const sgc_registers blocks[] = {{.block = "lowpass2", .order = 2, .tied = true},
                                           {.block = "biquad", .order = 2},
                                           {.block = "iir3", .order = 3}};
    size_t index;
    if (!sgc_find_name(SGC_NAMES(blocks, SGC_COUNT(blocks)), "filter", block, &index, error))
        return false;
    *registers = blocks[index];
    if (registers->tied && rounding)
        return SGC_FAIL(error, "%s has no choice of rounding", registers->block);
    sgc_model *model = sgc_model_new(registers->block, SGC_FIXED, error);
    if (!model)
        return false;
    registers->rate_hz = sgc_ratio_value(sgc_model_rate(model));
    bool read = registers->tied || read_section(model, rounding, registers, error);
    sgc_model_free(model);
    return read;
}

static bool in_range(const sgc_registers *registers, const sgc_iir *filter)
{
    for (size_t k = 0; k <= filter->order; k++) {
        double feedback = k > 0 ? -filter->a[k] : 0;
        if (fmin(filter->b[k], feedback) < registers->min || fmax(filter->b[k], feedback) > registers->max)
            return false;
    }
    return true;
}

sgc_iir sgc_registers_round(const sgc_registers *registers, const sgc_iir *ideal)
{
    if (registers->tied) {
        double g = round(LOWPASS2_ONE * ideal->b[0]), a1 = round(LOWPASS2_ONE * -ideal->a[1]);
        return (sgc_iir){.order = 2,
                         .b = {g, 2 * g, g},
                         .a = {LOWPASS2_ONE, -a1, -(LOWPASS2_ONE - 4 * g - a1)},
                         .rounding = SGC_ROUND_FLOOR,
                         .fraction_bits = 14};
    }
    for (int shift = registers->most_shift;; shift--) {
        sgc_iir filter = {.order = ideal->order, .rounding = registers->rounding};
        for (size_t k = 0; k <= ideal->order; k++) {
            filter.b[k] = round(ldexp(ideal->b[k], shift));
            filter.a[k] = round(ldexp(ideal->a[k], shift));
        }
        if (shift == 0 || in_range(registers, &filter))
            return filter;
    }
}

bool sgc_registers_accept(const sgc_registers *registers, const sgc_iir *filter)
{
    if (!registers->tied)
        return in_range(registers, filter);
    double g = filter->b[0], a1 = -filter->a[1];
    if (filter->b[1] != 2 * g || filter->b[2] != g || g < 1 || g > INT16_MAX || a1 < INT16_MIN || a1 > INT16_MAX)
        return false;
    sgc_lowpass2_config config;
    return !sgc_lowpass2_configure(&config, &(sgc_lowpass2_settings){.g = (int16_t)g, .a1 = (int16_t)a1});
}

static void write_setting(sgc_design *design, const char *name, double value)
{
    design->set[design->set_count++] = (sgc_design_setting){name, (int32_t)value};
}

void sgc_registers_write(const sgc_registers *registers, const sgc_iir *filter, sgc_design *design)
{
    static const char *const forward[SGC_DESIGN_TAPS] = {"b0", "b1", "b2", "b3"}, *const back[SGC_DESIGN_TAPS] = {
                                                                                      "", "a1", "a2", "a3"};
    if (registers->tied) {
        write_setting(design, "g", filter->b[0]);
        write_setting(design, "a1", -filter->a[1]);
        return;
    }
    for (size_t k = 0; k < SGC_DESIGN_TAPS && k <= registers->order; k++)
        write_setting(design, forward[k], filter->b[k]);
    for (size_t k = 1; k < SGC_DESIGN_TAPS && k <= registers->order; k++)
        write_setting(design, back[k], -filter->a[k]);
    write_setting(design, "shift", ilogb(filter->a[0]));
}
