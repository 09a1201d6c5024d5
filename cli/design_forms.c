#include "design_forms.h"

#include "1_base/names.h"
#include "1_base/number.h"
#include "1_base/ratio.h"

#include <sigchain/sos.h>

#include <inttypes.h>
#include <math.h>
#include <string.h>

static bool is_block(const sgc_wide_design *design, const char *block)
{
    return strcmp(design->block, block) == 0;
}

static void print_failures(const sgc_wide_design *design, const char *before, const char *after)
{
    const char *failure;
    for (size_t i = 0; (failure = sgc_notes_at(&design->failures, i)); i++)
        printf("%s%s%s%s\n", before, i ? "" : "WARNING: the request is not met. ", failure, after);
}

/* Exactly: as a fraction if it has no short decimals. */
static void print_rate(sgc_ratio rate)
{
    if (1000000 % rate.den == 0)
        fputs(sgc_format_number(sgc_ratio_value(rate), 15).text, stdout);
    else
        printf("%" PRId64 "/%" PRId64, rate.num, rate.den);
}

static void print_settings(const sgc_wide_design *design, const char *before, const char *between, const char *after)
{
    for (size_t i = 0; i < SGC_WIDE_ROUNDING; i++)
        if (design->set[i] != SGC_UNSET)
            printf("%s%s%s%d%s", before, sgc_wide_setting_names[i], between, design->set[i], after);
    printf("%srounding%s", before, between);
}

static void print_set(const design_listing *listing)
{
    const sgc_wide_design *design = listing->design;
    fputs("--rate ", stdout);
    print_rate(design->rate);
    if (listing->list)
        printf(" --set '%s=%s'", design->list_name, listing->list);
    print_settings(design, " --set ", "=", "");
    puts(sgc_wide_rounding_name(design->set[SGC_WIDE_ROUNDING]));
}

static void print_scenario(const design_listing *listing)
{
    const sgc_wide_design *design = listing->design;
    printf("[model %s]\ntype = %s\nrate = ", listing->name, design->block);
    print_rate(design->rate);
    putchar('\n');
    if (listing->list)
        printf("%s = %s\n", design->list_name, listing->list);
    print_settings(design, "", " = ", "\n");
    puts(sgc_wide_rounding_name(design->set[SGC_WIDE_ROUNDING]));
    if (listing->source)
        printf("x = %s\n", listing->source);
    putchar('\n');
}

/* `padding` zeros follow the list, before it is reversed if it is to be. */
static void print_array(const design_listing *listing, const char *type, size_t padding, bool reversed)
{
    const sgc_wide_design *design = listing->design;
    size_t count = design->list_length + padding, across = is_block(design, "sos") ? SGC_SOS_SECTION_LENGTH : 8;
    printf("static const %s %s_%s[%zu] = {", type, listing->name, design->list_name, count);
    for (size_t i = 0; i < count; i++) {
        size_t k = reversed ? count - 1 - i : i;
        int32_t value = k < design->list_length ? design->list[k] : 0;
        fputs(i % across ? " " : "\n    ", stdout);
        printf("%s,", value == INT32_MIN ? "INT32_MIN" : SGC_NUMBER(value));
    }
    puts("\n};");
}

static void print_c(const design_listing *listing)
{
    const sgc_wide_design *design = listing->design;
    printf("#include <sigchain/%s.h>\n\n", design->block);
    if (listing->list)
        print_array(listing, "int32_t", 0, false);
    printf("const sgc_%s_settings %s_settings = {\n", design->block, listing->name);
    if (listing->list)
        printf("    .%s = %s_%s,\n", design->list_name, listing->name, design->list_name);
    if (is_block(design, "sos"))
        printf("    .sections = %zu,\n", design->list_length / SGC_SOS_SECTION_LENGTH);
    if (is_block(design, "fir"))
        printf("    .count = %zu,\n", design->list_length);
    print_settings(design, "    .", " = ", ",\n");
    fputs("SGC_ROUND_", stdout);
    for (const char *letter = sgc_wide_rounding_name(design->set[SGC_WIDE_ROUNDING]); *letter; letter++)
        putchar(*letter - 'a' + 'A');
    puts(",\n};");
}

/* Whole numbers and a power of two, so that the values are exact. */
static void print_scipy(const design_listing *listing)
{
    const sgc_wide_design *design = listing->design;
    int shift = design->set[SGC_WIDE_SHIFT], decimate = design->set[SGC_WIDE_DECIMATE];
    puts("import numpy as np\n");
    if (is_block(design, "sos")) {
        puts("# For sosfilt(sos, x) and sosfreqz(sos, fs=fs), which subtract the feedback.\nsos = np.array([");
        for (const int32_t *c = design->list; c != design->list + design->list_length; c += SGC_SOS_SECTION_LENGTH)
            printf("    [%" PRId32 ", %" PRId32 ", %" PRId32 ", 2**%d, %" PRId64 ", %" PRId64 "],\n", c[0], c[1], c[2],
                   shift, -(int64_t)c[3], -(int64_t)c[4]);
        printf("]) / 2**%d\n", shift);
    } else {
        printf("# For lfilter(b, a, x)[%d::%d] and freqz(b, a, fs=fs).\n", decimate - 1, decimate);
        if (is_block(design, "cic"))
            printf("b = np.polynomial.polynomial.polypow(np.ones(%d), %d)", decimate, design->set[SGC_WIDE_ORDER]);
        for (size_t k = 0; k < design->list_length; k++)
            printf("%s%" PRId32 "%s", k ? "" : "b = np.array([", design->list[k],
                   k + 1 < design->list_length ? ", " : "])");
        printf(" / 2**%d\na = [1]\n", shift);
    }
    fputs("fs = ", stdout);
    print_rate(design->rate);
    putchar('\n');
}

static void print_cmsis_sos(const design_listing *listing)
{
    const char *name = listing->name;
    size_t sections = listing->design->list_length / SGC_SOS_SECTION_LENGTH;
    print_array(listing, "q31_t", 0, false);
    printf("static q31_t %s_state[%zu];\nconst arm_biquad_casd_df1_inst_q31 %s = {\n"
           "    .numStages = %zu, .pState = %s_state, .pCoeffs = %s_coefficients, .postShift = %d};\n",
           name, 4 * sections, name, sections, name, name, 31 - listing->design->set[SGC_WIDE_SHIFT]);
}

/* CMSIS-DSP takes the oldest input's tap first, and in Q15 an even number of at least four. */
static void print_cmsis_fir(const design_listing *listing)
{
    const char *name = listing->name;
    int shift = listing->design->set[SGC_WIDE_SHIFT];
    size_t count = listing->design->list_length, padded = count < 4 ? 4 : count + count % 2;
    printf("enum { %s_block_size = 1 }; /* the most samples of one call */\n", name);
    print_array(listing, shift == 15 ? "q15_t" : "q31_t", padded - count, true);
    printf("static q%d_t %s_state[%zu + %s_block_size];\n"
           "const arm_fir_instance_q%d %s = {.numTaps = %zu, .pState = %s_state, .pCoeffs = %s_taps};\n",
           shift, name, padded, name, shift, name, padded, name, name);
}

static void print_cmsis(const design_listing *listing)
{
    printf("/* It equals the block while no input exceeds +-%s. */\n#include \"arm_math.h\"\n\n",
           SGC_NUMBER(fmax(listing->design->safe_input, 0)));
    (is_block(listing->design, "sos") ? print_cmsis_sos : print_cmsis_fir)(listing);
}

static bool check_cmsis_fir(const sgc_wide_design *design, sgc_error *error)
{
    bool is_q15 = design->set[SGC_WIDE_SHIFT] == 15 && design->set[SGC_WIDE_WIDTH] <= 16;
    for (size_t k = 0; k < design->list_length; k++)
        is_q15 = is_q15 && design->list[k] >= INT16_MIN && design->list[k] <= INT16_MAX;
    if (design->set[SGC_WIDE_DECIMATE] > 1)
        return SGC_FAIL(error, "CMSIS-DSP's decimator filters up to the first input of each group, and the fir up to "
                               "the last, so they differ");
    return is_q15 || design->set[SGC_WIDE_SHIFT] == 31 ||
           SGC_FAIL(error,
                    "CMSIS-DSP has Q15, with taps and a width of 16 bits and --set shift=15, and Q31 with --set "
                    "shift=31; this has shift=%d and width=%d",
                    design->set[SGC_WIDE_SHIFT], design->set[SGC_WIDE_WIDTH]);
}

static bool check_cmsis(const sgc_wide_design *design, sgc_error *error)
{
    bool floors = design->set[SGC_WIDE_ROUNDING] == SGC_ROUND_FLOOR;
    const char *rounding = sgc_wide_rounding_name(design->set[SGC_WIDE_ROUNDING]);
    if (is_block(design, "cic"))
        return SGC_FAIL(error, "CMSIS-DSP has no counterpart of cic");
    if (is_block(design, "fir"))
        return check_cmsis_fir(design, error) &&
               (floors || SGC_FAIL(error, "CMSIS-DSP rounds by floor, not %s; add --set rounding=floor", rounding));
    return (floors && design->set[SGC_WIDE_FRACTION] == 0) ||
           SGC_FAIL(error,
                    "CMSIS-DSP rounds by floor and keeps no fraction bits, and this has rounding=%s and fraction=%d; "
                    "add --set rounding=floor --set fraction=0, at the price of a larger error",
                    rounding, design->set[SGC_WIDE_FRACTION]);
}

bool print_design_form(const design_listing *listing, const char *form, sgc_error *error)
{
    static const struct {
        const char *name;
        void (*print)(const design_listing *);
        const char *comment_start, *comment_end; /* the words of "set" become arguments, so it has no comments */
    } forms[] = {{"set", print_set, NULL, NULL},
                 {"scenario", print_scenario, "# ", ""},
                 {"c", print_c, "/* ", " */"},
                 {"scipy", print_scipy, "# ", ""},
                 {"cmsis", print_cmsis, "/* ", " */"}};
    size_t i;
    if (!sgc_find_name(SGC_NAMES(forms, SGC_COUNT(forms)), "form", form, &i, error) ||
        (forms[i].print == print_cmsis && !check_cmsis(listing->design, error)))
        return false;
    if (forms[i].comment_start) {
        print_failures(listing->design, forms[i].comment_start, forms[i].comment_end);
        printf("%s%s%s\n", forms[i].comment_start, listing->design->title, forms[i].comment_end);
    }
    forms[i].print(listing);
    return true;
}

static void print_cell(double value, int digits)
{
    if (isfinite(value))
        printf("%16s", sgc_format_number(value, digits).text);
    else
        printf("%16s", isnan(value) ? "-" : value < 0 ? "-inf" : "inf");
}

void print_design_table(const design_listing *listing)
{
    const sgc_wide_design *design = listing->design;
    print_failures(design, "", "");
    printf("%s%s\n\n%-28s%16s%16s\n", design->failures.count ? "\n" : "", design->title, "", "Asked", "Achieved");
    for (const sgc_design_figure *figure = design->figures; figure != design->figures + design->figure_count;
         figure++) {
        if (isnan(figure->asked) && isnan(figure->achieved))
            continue;
        printf("%-28s", figure->label);
        print_cell(figure->asked, figure->digits);
        print_cell(figure->achieved, figure->digits);
        putchar('\n');
    }
    printf("\n%sThe error bound is proven against exact arithmetic on the stored integers, for safe inputs.\n\n",
           listing->list ? "The deviation is that of the stored integers from the ideal filter.\n" : "");
    print_set(listing);
}
