/* The AX022401's life: the factory's state, the start, and which part a write belongs to. */
#include "ax022401_parts.h"

static void derive(sgc_ax022401 *core)
{
    for (uint8_t n = 0; n < (uint8_t)SGC_AX_CHANNELS; n++) {
        sgc_ax_derive_input(&core->inputs[n]);
        sgc_ax_derive_output(core, &core->outputs[n]);
        sgc_ax_derive_pid(&core->pids[n]);
    }
    for (sgc_ax_table *table = core->tables; table != core->tables + SGC_AX_TABLES; table++)
        (void)sgc_lookup_configure(&table->config, &table->settings); /* each write has been through it */
    sgc_ax_wire(core);
}

void sgc_ax_factory(void *device)
{
    sgc_ax022401 *core = (sgc_ax022401 *)device;
    for (uint8_t k = 0; k < (uint8_t)SGC_AX_SIGNALS; k++)
        core->signals[k].status = SGC_VALUE_MISSING;
    sgc_ax_describe_physicals(core);
    derive(core);
}

void sgc_ax_start(void *device)
{
    sgc_ax022401 *core = (sgc_ax022401 *)device;
    sgc_ax_reconcile_link(core); /* no write leaves a link without PWM, so this needs no mark */
    for (uint8_t n = 0; core->mixed && n < (uint8_t)SGC_AX_CHANNELS; n++) {
        sgc_ax_reconcile_input(core, n);
        sgc_ax_reconcile_output(&core->outputs[n]);
    }
    core->mixed = false;
    derive(core);
    if (core->starts_itself)
        core->node.state = SGC_OPERATIONAL;
}

static sgc_abort extra_changed(const sgc_ax_extra *extra, sgc_change *change)
{
    if (change->index == EXTRA_LOW)
        return check_within(change, INT16_MIN, (int32_t)extra->high - 1, "it must lie below 2522h");
    return change->index == EXTRA_HIGH
               ? check_within(change, (int32_t)extra->low + 1, INT16_MAX, "it must lie above 2520h")
               : 0;
}

/* In CiA 404's profile and in the vendor's objects alike, the second digit of an index tells the function block. */
static sgc_abort dispatch(sgc_ax022401 *core, sgc_change *change)
{
    enum { DIGITAL_INPUT, ANALOG_INPUT, DIGITAL_OUTPUT, ANALOG_OUTPUT, PID, EXTRA };
    uint8_t n = (uint8_t)(change->sub - 1);
    if (change->index == PID_ANTIWINDUP)
        return sgc_ax_pid_changed(&core->pids[n], change);
    if (change->index >= FIRST_TABLE && change->index < LOGIC_ENABLE)
        return sgc_ax_table_changed(core, change);
    if (change->index >= LOGIC_ENABLE && change->index < 0x6000)
        return change->index >= FIRST_LOGIC && change->index < CONSTANT ? sgc_ax_logic_changed(core, change) : 0;
    unsigned block = change->index >> 8 & 15U;
    if (block <= ANALOG_INPUT)
        return sgc_ax_input_changed(core, n, change);
    if (block <= ANALOG_OUTPUT)
        return sgc_ax_output_changed(core, n, change);
    return block == PID ? sgc_ax_pid_changed(&core->pids[n], change) : extra_changed(&core->extras[n], change);
}

sgc_abort sgc_ax_changed(void *device, sgc_change *change)
{
    sgc_ax022401 *core = (sgc_ax022401 *)device;
    if (change->index == LOADED) {
        core->mixed = core->mixed || change->value;
        derive(core); /* for the writes that may come before the start */
        return 0;
    }
    if (change->index == INPUT_DIGITS && core->automatic)
        return refuse(change, SGC_ABORT_READ_ONLY, "it is read-only while 5550h updates it");
    if (change->index == LINKED && core->outputs[0].type != SGC_AX_PWM_OUT)
        return refuse(change, SGC_ABORT_READ_ONLY, "it is read-only unless output 1 is PWM");
    if (change->value == change->previous)
        return 0;
    /* These may come with every frame. */
    if (change->index == OUTPUT_PV || change->index == WRITTEN_STATE || change->index == EXTRA_PV) {
        sgc_ax_offer_messages(core);
        return 0;
    }
    sgc_abort refused = dispatch(core, change);
    if (!refused)
        sgc_ax_wire(core);
    return refused;
}
