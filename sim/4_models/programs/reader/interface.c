#include "interface.h"

#include "code.h"
#include "machine.h"

enum { WORD = sizeof(int32_t), MOST_PORTS = 64 };

static value word_at(object *array, size_t index)
{
    value address = pointer_to(array, pointer_bits());
    address.raw = index * WORD;
    return address;
}

static double member_of(LLVMValueRef port, unsigned index)
{
    return (double)LLVMConstIntGetSExtValue(LLVMGetOperand(port, index));
}

/* The ranges of a list of ports, which ends with an empty one. */
static size_t read_ports(LLVMModuleRef module, const char *name, interval otherwise, interval *ranges)
{
    LLVMValueRef global = LLVMGetNamedGlobal(module, name), list = global ? LLVMGetInitializer(global) : NULL;
    size_t count = 0;
    while (list && count < MOST_PORTS && count < (size_t)LLVMGetNumOperands(list)) {
        LLVMValueRef port = LLVMGetOperand(list, (unsigned)count);
        if (LLVMIsNull(port))
            break;
        ranges[count++] = (interval){member_of(port, 1), member_of(port, 2)};
    }
    if (!list)
        ranges[count++] = otherwise;
    return count;
}

static void run_constructors(LLVMModuleRef module)
{
    LLVMValueRef global = LLVMGetNamedGlobal(module, "llvm.global_ctors");
    LLVMValueRef list = global ? LLVMGetInitializer(global) : NULL;
    unsigned count = list ? (unsigned)LLVMGetNumOperands(list) : 0;
    for (int64_t due = 0, next; !refused() && due != INT64_MAX; due = next) {
        next = INT64_MAX;
        for (unsigned i = 0; i < count; i++) {
            LLVMValueRef entry = LLVMGetOperand(list, i);
            int64_t priority = (int64_t)member_of(entry, 0);
            next = priority > due && priority < next ? priority : next;
            if (priority == due)
                call_function(constant_value(LLVMGetOperand(entry, 1)), NULL, 0, 0);
        }
    }
}

static LLVMValueRef defined(LLVMModuleRef module, const char *name)
{
    LLVMValueRef found = LLVMGetNamedFunction(module, name);
    return found && !LLVMIsDeclaration(found) ? found : NULL;
}

static void configure(LLVMValueRef by, const int32_t *settings, size_t count)
{
    object *array = new_object(count * WORD, true, "the settings");
    for (size_t i = 0; i < count; i++)
        store_to(word_at(array, i), number((uint32_t)settings[i], 8 * WORD), WORD);
    value refusal = call_function(constant_value(by), (const value[]){word_at(array, 0)}, 1, pointer_bits());
    here = decoded(by)->where;
    if (refusal.kind != VALUE_NUMBER || refusal.raw != 0)
        refuse(UNDECIDED, "it refuses these settings");
}

static void declare_ports(LLVMModuleRef module, interface *code)
{
    interval ranges[MOST_PORTS];
    for (size_t i = 0, count = read_ports(module, "sgc_dut_inputs", range_of_bits(16, true), ranges); i < count; i++)
        APPEND(code->inputs, ranges[i]);
    for (size_t i = 0, count = read_ports(module, "sgc_dut_outputs", range_of_bits(32, true), ranges); i < count; i++)
        APPEND(code->outputs, ranges[i]);
    code->in = new_object(code->inputs.count * WORD, false, "in");
    code->out = new_object(code->outputs.count * WORD, true, "out");
    fill_object(code->out, number(0, 8));
}

interface power_on(LLVMModuleRef module, const int32_t *settings, size_t setting_count)
{
    interface code = {0};
    LLVMValueRef reset = defined(module, "sgc_dut_reset"), step = defined(module, "sgc_dut_step");
    if (!reset || !step) {
        refuse(UNDECIDED, "it does not define both sgc_dut_reset and sgc_dut_step");
        return code;
    }
    code.step = constant_value(step);
    here = code.where = decoded(step)->where;
    declare_ports(module, &code);
    run_constructors(module);
    call_function(constant_value(reset), NULL, 0, 0);
    if (defined(module, "sgc_dut_configure"))
        configure(defined(module, "sgc_dut_configure"), settings, setting_count);
    return code;
}

static node_id output_node(const interface *code, size_t index)
{
    value put = forced(load_from(word_at(code->out, index), WORD, false));
    here = put.kind == VALUE_SIGNAL ? put.where : code->where;
    node_id id = scaled_node(exact_term(put, true));
    require(id, code->outputs.each[index], BEYOND_EXCEEDS, here);
    return id;
}

void run_step(const interface *code)
{
    here = code->where;
    for (size_t i = 0; i < code->inputs.count; i++) {
        interval range = code->inputs.each[i];
        node_id id = source_node(NODE_INPUT, range, true, ceil(range.low / 2 + range.high / 2));
        store_to(word_at(code->in, i), signal_value(id, 8 * WORD, false), WORD);
    }
    call_function(code->step, (const value[]){word_at(code->in, 0), word_at(code->out, 0)}, 2, 0);
    for (size_t i = 0; i < code->outputs.count && !refused(); i++) {
        node_id id = output_node(code, i);
        APPEND(now.outputs, id);
    }
}
