/* The shell and the binding, around a made-up core whose codes are mV in steps of 4. */
#include "4_models/bindings/device.h"
#include "4_models/devices/object_text.h"
#include "support/support.h"
#include "support/toy_core.h"

#include "1_base/names.h"
#include "4_models/catalogue/catalogue.h"

SGC_BIND_DEVICE(toy, toy_device, toy_core);

static void encode(sgc_model *model, const double *terminals, double *codes)
{
    for (int i = 0; i < 2; i++)
        codes[i] = sgc_shell_quantise(model, 1000 * terminals[i], 4, -10000, 10000);
}

static void decode(sgc_model *model, const double *codes, double *terminals)
{
    (void)model;
    terminals[0] = codes[0] / 1000;
}

static bool tune_twin(sgc_model *model, uint16_t index, uint8_t sub, sgc_error *failure)
{
    (void)index, (void)sub;
    const toy_core *toy = sgc_shell_core(model);
    return sgc_twin_tune(model, 0, sgc_catalogue_find("moving_average", failure), failure, "n=%d", toy->channel[0].n);
}

static void step_twin(sgc_model *model, unsigned due, const double *in, double *out)
{
    double *input = sgc_shell_state(model);
    if (due & 1)
        sgc_model_step(sgc_twin_block(model, 0), in, input);
    out[0] = *input;
}

static bool read_twin(const sgc_model *model, uint16_t index, uint8_t sub, double *value)
{
    *value = *(const double *)sgc_shell_state(model);
    return index == 0x6401 && sub == 1;
}

static const sgc_setting settings[] = {SGC_INPUT_POLES(1, "30", "650"), SGC_INPUT_SETTINGS(1, "V"),
                                       SGC_INPUT_BUTTERWORTH(2, "305"), SGC_OUTPUT_SETTINGS(1, "V", "0"),
                                       SGC_SEED_SETTING};
static const sgc_port inputs[] = {{"in1", "V", false, -INFINITY, INFINITY}, {"in2", "V", false, -INFINITY, INFINITY}},
                      outputs[] = {{"out1", "V", false, -INFINITY, INFINITY}},
                      codes[] = {SGC_DUE_PORT(2), {"a", "", true, -10000, 10000}, {"b", "", true, -10000, 10000}};
static const sgc_shell shell = {.device = &toy_device,
                                .clocks = {{205, 1}, {100, 1}},
                                .code_inputs = 2,
                                .code_outputs = 1,
                                .encode = encode,
                                .decode = decode,
                                .state_size = sizeof(double),
                                .twin = {tune_twin, step_twin, read_twin}};
static const sgc_descriptor toy = {
    .info = {"toy", "", SGC_SETTINGS(settings), SGC_INPUTS(inputs), SGC_OUTPUTS(outputs)},
    .device.sampling_clocks = 1,
    SGC_SHELL(shell)};
static const sgc_descriptor core = {.info = {"toy_core", "", SGC_INPUTS(codes), SGC_OUTPUTS(outputs)},
                                    .kind = SGC_KIND_CORE,
                                    .firmware.binding = &sgc_toy_binding,
                                    .rate_hz = 205};

static sgc_model *model;

static void make(const sgc_descriptor *descriptor, sgc_variant variant)
{
    sgc_model_free(model);
    ASSERT_OK(model = sgc_model_of(descriptor, variant, &error));
}

static bool set(const char *key, const char *value)
{
    return sgc_model_set(model, key, value, &error) && sgc_model_apply(model, &error);
}

static double probe(const char *name)
{
    sgc_object object;
    ASSERT_OK(toy.device.objects->find(model, name, &object, &error));
    return toy.device.objects->read(model, object.handle);
}

static double tick(unsigned due, double volts)
{
    double out = 0;
    model->due = due;
    sgc_model_step(model, (double[]){volts, 0}, &out);
    return out;
}

START_TEST(an_object_has_many_spellings)
{
    make(&toy, SGC_FIXED);
    static const char *const names[] = {"trim.11", "TRIM.011", "20A0.B", "20a0h.0bH", "0x20A0.0x0B"};
    for (size_t i = 0; i < SGC_COUNT(names); i++)
        ASSERT_NEAR(probe(names[i]), 11, 0);
    ASSERT_NEAR(probe("20A0.0"), 11, 0);
    ASSERT_NEAR(probe("high") + probe("2001.2") + probe("2000") + probe("2000.0") + probe("spare"), 2000, 0);
}

START_TEST(values_come_in_units_bits_floats_and_bytes)
{
    make(&toy, SGC_FIXED);
    ASSERT_OK(set("low", "0x8000") && set("high", "1.5V") && set("scale", "-0.25") && set("key", "4294967295") &&
              set("label", "pump 2") && set("table", "1,2,3,4 5 6 7 8 9 10 11 12 13 14 15 0xFE"));
    const toy_core *values = sgc_shell_core(model);
    ck_assert(values->low == -32768 && values->high == 1500 && values->scale == 0xBE800000 && values->table[15] == 254);
    ck_assert_str_eq(values->label, "pump 2");
    ASSERT_NEAR(probe("scale"), -0.25, 0);
    ASSERT_NEAR(probe("key"), 4294967295.0, 0);
}

START_TEST(a_refusal_names_the_setting_the_object_and_the_cause)
{
    static const char *const cases[][3] = {
        {"2420H.2", "1001",
         "toy refuses 2420H.2=1001: 2420h.02 (filter.2): outside the range 1..1000 (abort code 06090031h)"},
        {"low", "1001", "low exceeds high (abort code 06090036h)"},
        {"scale", "-1e300", "outside the range -2..2"},
        {"high", "1e300", "06090031h"},
        {"high", "1.5", "not a whole number of mV"},
        {"input.1", "0", "read-only (abort code 06010002h)"},
        {"table", "1 2", "it takes 16 bytes"},
        {"table", "1 256", "byte 2"},
        {"filter", "2", "needs a sub-index; there is 2420h.01 (filter.1) to 2420h.02 (filter.2)"},
        {"filter.257", "2", "06090011h"},
        {"low.2", "2", "06090011h"},
        {"5F00", "1", "06020000h"},
        {"fliter.2", "2", "did you mean \"filter.2\""},
        {"nois.1", "2", "did you mean \"noise.1\""},
        {"in1", "2", "is a port"},
    };
    make(&toy, SGC_FIXED);
    ASSERT_OK(set("filter.2", "7"));
    for (size_t i = 0; i < SGC_COUNT(cases); i++)
        ASSERT_REFUSED(set(cases[i][0], cases[i][1]), cases[i][2]);
    ASSERT_REFUSED(toy.device.objects->find(model, "table", &(sgc_object){0}, &error), "cannot be probed");
    ASSERT_NEAR(probe("filter.2"), 7, 0);
}

START_TEST(an_enable_comes_first_at_power_on_only)
{
    make(&toy, SGC_FIXED);
    ASSERT_OK(set("high", "5") && set("enable", "1"));
    ASSERT_NEAR(probe("high"), 5, 0);
    model->running = true;
    ASSERT_OK(set("enable", "0") && set("enable", "1"));
    ASSERT_NEAR(probe("high"), 1000, 0);
}

START_TEST(converter_errors_can_change_while_running_and_filters_cannot)
{
    make(&toy, SGC_FIXED);
    ASSERT_NEAR(tick(3, 1.003), 1.004, 1e-12);
    model->running = true;
    ASSERT_OK(set("gain_error.1", "10") && set("offset_error.1", "20mV") && set("out_gain_error.1", "-50"));
    ASSERT_NEAR(tick(2, 2), 0.502, 1e-12);
    ASSERT_NEAR(tick(3, 2), 1.110, 1e-12);
    ASSERT_REFUSED(set("pole1.1", "10"), "pole1.1=10: it cannot change while running");
}

static double noise_rms(const char *seed)
{
    make(&toy, SGC_FIXED);
    ASSERT_OK(set("noise.1", "0.1") && set("seed", seed));
    double sum = 0;
    for (int i = 0; i < 10000; i++)
        sum += pow(tick(3, 0), 2);
    return sqrt(sum / 10000);
}

START_TEST(noise_has_its_size_and_follows_its_seed)
{
    double first = noise_rms("1");
    ASSERT_NEAR(first, 0.1, 0.003);
    ck_assert(noise_rms("1") == first && noise_rms("2") != first);
}

static double filter_gain(size_t port, double hz)
{
    sgc_model *filter;
    double complex response = 1;
    ASSERT_OK(toy.device.port_filter(model, port, &filter, &error));
    ASSERT_OK(!filter || filter->descriptor->linear.transfer(filter, hz, &response, &error));
    sgc_model_free(filter);
    return cabs(response);
}

START_TEST(port_filters_have_their_poles)
{
    make(&toy, SGC_FIXED);
    ASSERT_NEAR(filter_gain(0, 50), 1 / hypot(1, 50 / 30.0) / hypot(1, 50 / 650.0), 1e-12);
    ASSERT_NEAR(filter_gain(1, 610), 1 / sqrt(17), 1e-12);
    ASSERT_NEAR(filter_gain(2, 1e6), 1, 0);
    ASSERT_OK(set("pole1.1", "0") && set("out_pole.1", "1kHz"));
    ASSERT_NEAR(filter_gain(0, 650), sqrt(0.5), 1e-12);
    ASSERT_NEAR(filter_gain(2, 1000), sqrt(0.5), 1e-12);
}

START_TEST(a_circuit_replaces_the_poles)
{
    make(&toy, SGC_FIXED);
    ASSERT_OK(set("circuit_out.1", "mid"));
    ASSERT_REFUSED(toy.device.port_filter(model, 0, &(sgc_model *){NULL}, &error), "names no netlist");
    write_text("divider.cir", "divider\nV1 in 0 0\nR1 in mid 3k\nR2 mid 0 1k\n.end\n");
    ASSERT_OK(set("circuit.1", "divider.cir"));
    ASSERT_NEAR(filter_gain(0, 1000), 0.25, 1e-12);
    ASSERT_OK(set("circuit_param.1", "R1=1k"));
    ASSERT_NEAR(filter_gain(0, 1000), 0.5, 1e-12);
    ASSERT_OK(set("circuit_out.1", ""));
    ASSERT_REFUSED(toy.device.port_filter(model, 0, &(sgc_model *){NULL}, &error), "circuit.1 needs circuit_out.1");
}

START_TEST(the_twin_follows_the_dictionary_without_rounding)
{
    make(&toy, SGC_REFERENCE);
    ASSERT_OK(set("filter.1", "4"));
    ASSERT_NEAR(tick(3, 0.001), 0.00025, 1e-15);
    model->running = true;
    ASSERT_OK(set("filter.1", "2"));
    tick(1, 0.001);
    ASSERT_NEAR(probe("input.1"), 0.625, 1e-12);
}

static int32_t call(const char *name, size_t count, const int32_t *arguments)
{
    int32_t result;
    ASSERT_OK(sgc_model_call(model, name, arguments, count, &result, &error));
    return result;
}

#define CALL(name, ...) call(name, SGC_COUNT(((int32_t[]){__VA_ARGS__})), (int32_t[]){__VA_ARGS__})

static double step_core(double code)
{
    double out;
    sgc_model_step(model, (double[]){3, code, 0}, &out);
    return out;
}

START_TEST(the_binding_reaches_all_of_a_core)
{
    make(&core, SGC_FIXED);
    ASSERT_NEAR(step_core(2000), 2000, 0);
    ck_assert(CALL("due", 0x6401, 1) == 1 && CALL("due", 0x6401, 2) == 0);
    ck_assert_int_eq(CALL("store", 0x2420, 1, 2) | CALL("store", 0x2002, 0, -1) | call("start", 0, NULL), 0);
    ASSERT_NEAR(step_core(100), 50, 0);
    ck_assert_int_eq(CALL("read", 0x6401, 1), 50);
    ck_assert_int_eq(CALL("write", 0x2420, 1, 0), 0x06090032);
    ck_assert_int_eq(CALL("write", 0x12420, 1, 1), 0x06020000);
    ck_assert_int_eq(CALL("write_byte", 0x2003, 0, 0, 0xFF), 0x06090030);
    ck_assert_int_eq(CALL("write_byte", 0x2003, 0, 16, 1), 0x06070012);
    CALL("notify", SGC_BUS_FAULT);
    ASSERT_NEAR(step_core(100), 0, 0);
    ck_assert_int_eq(call("emergency", 0, NULL), 0x8130);
    ck_assert_int_eq(call("emergency", 0, NULL), -1);
}

/* What the compiler cannot see in a table. */
static void check_shape(const sgc_entry *entry, const sgc_entry *before)
{
    sgc_slot slot = {entry, entry->first};
    ASSERT_QUIETLY(!before || before->index < entry->index ||
                       (before->index == entry->index && (before->first || entry->index < 0x2000) &&
                        before->first + before->count <= entry->first),
                   "%s is out of order", entry->name);
    ASSERT_QUIETLY(entry->count > 0 && (entry->first || entry->count == 1), "%s: wrong count", entry->name);
    ASSERT_QUIETLY(entry->type >= SGC_STRING ? entry->size <= SGC_MOST_BYTES
                                             : entry->size == 1 || entry->size == 2 || entry->size == 4,
                   "%s: wrong size", entry->name);
    sgc_port port = sgc_object_port(slot);
    double span = ldexp(1, 8 * entry->size) / (entry->type >= SGC_I8 && entry->type <= SGC_I32 ? 2 : 1);
    ASSERT_QUIETLY(!port.integer || (port.min >= -span && port.max < span), "%s: its range exceeds its member",
                   entry->name);
}

static void check_name(const sgc_entry *entry, const sgc_dictionary *own, const sgc_dictionary *other)
{
    sgc_slot found;
    char name[96];
    snprintf(name, sizeof name, entry->first ? "%s.%d" : "%s", entry->name, entry->first);
    const sgc_model_info *info = sgc_model_describe(model);
    ASSERT_QUIETLY(!sgc_object_is_in(other, name, &found) && sgc_object_is_in(own, name, &found) &&
                       found.entry == entry &&
                       sgc_name_index(SGC_NAMES(info->settings, info->setting_count), name) == info->setting_count,
                   "%s is taken twice", name);
}

static void check_entries(const sgc_dictionary *own, const sgc_dictionary *other, size_t size)
{
    for (const sgc_entry *entry = own->entries; entry != own->entries + own->count; entry++) {
        check_shape(entry, entry == own->entries ? NULL : entry - 1);
        check_name(entry, own, other);
        ASSERT_QUIETLY((entry->flags & SGC_CONSTANT) ||
                           entry->offset + (entry->count - 1U) * entry->stride + entry->size <= size,
                       "%s lies outside its struct", entry->name);
    }
}

static void check_dictionary(const sgc_descriptor *descriptor)
{
    make(descriptor, SGC_FIXED);
    const sgc_device *device = descriptor->device.shell->device;
    const sgc_profile *profile = descriptor->device.shell->profile;
    const sgc_dictionary communication =
        profile ? profile->communication : (sgc_dictionary){device->dictionary.entries, 0};
    ck_assert(descriptor == &toy || (profile && profile->device == device));
    check_entries(&device->dictionary, &communication, device->size);
    check_entries(&communication, &device->dictionary, sizeof(sgc_slave));
}

START_TEST(every_dictionary_is_well_formed)
{
    check_dictionary(&toy);
    for (size_t i = 0; sgc_catalogue_name(i); i++)
        if (sgc_catalogue_find(sgc_catalogue_name(i), &error)->device.shell)
            check_dictionary(sgc_catalogue_find(sgc_catalogue_name(i), &error));
}

SUITE(an_object_has_many_spellings, values_come_in_units_bits_floats_and_bytes,
      a_refusal_names_the_setting_the_object_and_the_cause, an_enable_comes_first_at_power_on_only,
      converter_errors_can_change_while_running_and_filters_cannot, noise_has_its_size_and_follows_its_seed,
      port_filters_have_their_poles, a_circuit_replaces_the_poles, the_twin_follows_the_dictionary_without_rounding,
      the_binding_reaches_all_of_a_core, every_dictionary_is_well_formed)
