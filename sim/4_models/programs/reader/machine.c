#include "machine.h"

#include "code.h"
#include "counter.h"
#include "library.h"
#include "reals.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_ARGUMENTS = 32, MOST_INSTRUCTIONS = 200 * 1000 * 1000, MOST_NODES_IN_A_TICK = 1 << 18 };

static uint64_t executed;

static value operand(const instruction *of, size_t index)
{
    return of->operands[index] ? *of->operands[index] : (value){0};
}

static size_t gather(const instruction *of, size_t count, value *operands)
{
    if (count > MOST_ARGUMENTS) {
        refuse(UNDECIDED, "it has more than %d arguments", MOST_ARGUMENTS);
        return 0;
    }
    for (size_t i = 0; i < count; i++)
        operands[i] = operand(of, i);
    return count;
}

static value compute(operation *how, instruction *of)
{
    value operands[MOST_OPERANDS];
    if (!of->understood)
        refuse(UNDECIDED, "it computes with a vector, a long double or an integer of over 64 bits");
    find_checked(of);
    return lifted(how, &of->what, operands, gather(of, of->operand_count, operands));
}

static value run_load(const instruction *of)
{
    value address = forced(operand(of, 0));
    bool is_local = address.kind == VALUE_POINTER && !((const object *)address.to)->lasts;
    if (watch.on && !is_local && LLVMGetVolatile(of->source))
        refuse(NONLINEAR, "it reads a volatile object, which may hold anything");
    return load_from(address, of->size, of->gives_integer);
}

static value run_alloca(const instruction *of)
{
    if (operand(of, 0).kind != VALUE_NUMBER || operand(of, 0).raw != 1)
        refuse(UNDECIDED, "it has an array of variable length");
    fill_object(of->local, (value){0});
    return pointer_to(of->local, of->what.bits);
}

static value run_call(const instruction *of)
{
    value arguments[MOST_ARGUMENTS];
    size_t count = gather(of, LLVMGetNumArgOperands(of->source), arguments);
    if (!of->operands[of->operand_count - 1])
        refuse(NONLINEAR, "it has assembly code");
    return call_function(forced(operand(of, of->operand_count - 1)), arguments, count, of->what.bits);
}

static value run_extraction(const instruction *of)
{
    LLVMTypeRef type = LLVMTypeOf(LLVMGetOperand(of->source, 0));
    object whole = {.bytes = zeroed(size_of_type(type), sizeof(byte)), .size = size_of_type(type), .name = "a struct"};
    spread_over(whole.bytes, forced(operand(of, 0)), whole.size);
    value address = pointer_to(&whole, pointer_bits());
    for (unsigned i = 0; i < LLVMGetNumIndices(of->source); i++)
        address.raw += step_into(&type, LLVMGetIndices(of->source)[i]);
    value part = load_from(address, of->size, false);
    free(whole.bytes);
    return part;
}

static value reinterpreted(const instruction *of)
{
    value same = seen_whole(operand(of, 0));
    if (same.kind == VALUE_NUMBER)
        return number(same.raw, of->what.bits);
    if (same.bits != of->what.bits && same.kind != VALUE_UNSET)
        refuse(NONLINEAR, "it converts between an address and an integer of another width");
    return same;
}

static operation *operation_of(int opcode)
{
    switch (opcode) {
    case LLVMFAdd:
    case LLVMFSub:
    case LLVMFMul:
    case LLVMFDiv:
    case LLVMFRem:
        return real_operation;
    case LLVMTrunc:
    case LLVMZExt:
    case LLVMSExt:
        return integer_conversion;
    case LLVMFNeg:
        return real_negation;
    case LLVMICmp:
        return integer_comparison;
    case LLVMFCmp:
        return real_comparison;
    default:
        if (opcode >= LLVMFPToUI && opcode <= LLVMFPExt)
            return real_conversion;
        return opcode >= LLVMAdd && opcode <= LLVMXor ? integer_operation : NULL;
    }
}

static value result_of(instruction *of)
{
    value operands[MOST_ARGUMENTS];
    switch (of->what.opcode) {
    case LLVMLoad:
        return run_load(of);
    case LLVMStore:
        store_to(operand(of, 1), operand(of, 0), of->size);
        return (value){0};
    case LLVMAlloca:
        return run_alloca(of);
    case LLVMGetElementPtr:
        return gather(of, of->operand_count, operands) ? element_address(of->source, operands, of->operand_count)
                                                       : (value){0};
    case LLVMCall:
    case LLVMInvoke:
        return run_call(of);
    case LLVMSelect:
        return selected(operand(of, 0), operand(of, 1), operand(of, 2));
    case LLVMExtractValue:
        return run_extraction(of);
    case LLVMBitCast:
    case LLVMAddrSpaceCast:
    case LLVMPtrToInt:
    case LLVMIntToPtr:
        return reinterpreted(of);
    case LLVMFence:
        return (value){0};
    default:
        if (operation_of(of->what.opcode))
            return compute(operation_of(of->what.opcode), of);
        refuse(UNDECIDED, "it has an operation that is not understood, number %d of LLVM's C API", of->what.opcode);
        return (value){0};
    }
}

static size_t count_phis(const block *of)
{
    size_t count = 0;
    while (of->first[count].what.opcode == LLVMPHI)
        count++;
    return count;
}

/* All phis of a block take their operands at once. */
static block *go_to(const block *from, block *to)
{
    if (!to->returns)
        refuse(NONLINEAR, "it goes where it never returns, as a failed assertion does");
    size_t count = count_phis(to);
    value *taken = count ? zeroed(count, sizeof *taken) : NULL;
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; to->first[i].blocks[k]; k++)
            if (to->first[i].blocks[k] == from)
                taken[i] = operand(&to->first[i], k);
    for (size_t i = 0; i < count; i++)
        to->first[i].result = taken[i];
    free(taken);
    return to;
}

static block *leave(function *in, block *from);
static void run_blocks(function *in, block *at, const block *until);

static value *copy_registers(const function *in)
{
    value *copy = zeroed(in->instruction_count, sizeof *copy);
    for (size_t i = 0; i < in->instruction_count; i++)
        copy[i] = in->instructions[i].result;
    return copy;
}

/* Runs one way of a branch up to its join, and takes all of that back. Returns the registers that it left, or NULL. */
static value *try_way(function *in, block *branch, condition on, bool holds, journal *stores)
{
    value *before = copy_registers(in);
    way entered = enter_way(on, holds);
    open_journal(stores);
    run_blocks(in, leave(in, branch), branch->join);
    close_journal(stores);
    value *after = leave_way(entered) ? copy_registers(in) : NULL;
    for (size_t i = 0; i < in->instruction_count; i++)
        in->instructions[i].result = before[i];
    free(before);
    return after;
}

static void join_registers(function *in, const block *join, condition on, value *const registers[2])
{
    size_t first_phi = (size_t)(join->first - in->instructions), phis = count_phis(join);
    for (size_t i = 0; i < in->instruction_count; i++) {
        value no = registers[0][i], yes = registers[1][i];
        if (i >= first_phi && i < first_phi + phis)
            in->instructions[i].result = joined(on, no, yes);
        else
            in->instructions[i].result = same_value(no, yes) ? no : (value){0};
    }
}

/* False if only the way at rest can be followed. */
static bool follow_both_ways(function *in, block *branch, condition on)
{
    if (!may_enter_way() || !join_after(in, branch))
        return false;
    const bool rest = way_at_rest(on);
    journal stores[2] = {0};
    value *registers[2] = {NULL, NULL};
    registers[!rest] = try_way(in, branch, on, !rest, &stores[!rest]);
    registers[rest] = registers[!rest] ? try_way(in, branch, on, rest, &stores[rest]) : NULL;
    bool followed = registers[rest] != NULL;
    if (followed) {
        join_journals(on, stores);
        join_registers(in, branch->join, on, registers);
    }
    for (size_t i = 0; i < 2; i++) {
        free_journal(&stores[i]);
        free(registers[i]);
    }
    return followed;
}

static block *case_taken(const instruction *end)
{
    value key = seen_whole(forced(operand(end, 0)));
    if (key.kind != VALUE_NUMBER)
        refuse(NONLINEAR, "it switches on a signal");
    for (size_t i = 1; end->blocks[i]; i++)
        if (operand(end, 2 * i).raw == key.raw)
            return end->blocks[i];
    return end->blocks[0];
}

static block *branch_on(function *in, block *from, value truth)
{
    while ((truth = settled(truth)).kind == VALUE_CHOICE && !refused()) {
        const choice *open = truth.to;
        if (follow_both_ways(in, from, open->on))
            return from->join;
        commit_to_rest(open->on);
        truth = open->values[way_at_rest(open->on)];
    }
    if (truth.kind != VALUE_NUMBER)
        refuse(NONLINEAR, "it decides by a value that was never set");
    return go_to(from, from->last->blocks[truth.raw ? 0 : 1]);
}

/* The block that runs next, with its phis set; or NULL at the return. */
static block *leave(function *in, block *from)
{
    instruction *end = from->last;
    here = end->where;
    if (end->what.opcode == LLVMBr && end->blocks[1])
        return branch_on(in, from, operand(end, 0));
    if (end->what.opcode == LLVMSwitch)
        return go_to(from, case_taken(end));
    if (end->what.opcode == LLVMInvoke)
        end->result = result_of(end);
    else if (end->what.opcode != LLVMBr && end->what.opcode != LLVMRet)
        refuse(NONLINEAR, "it never returns, or jumps to a computed address");
    return end->blocks[0] ? go_to(from, end->blocks[0]) : NULL;
}

static void run_body(const block *at)
{
    executed += (uint64_t)(at->last - at->first) + 1;
    if (executed > MOST_INSTRUCTIONS || now.nodes.count > MOST_NODES_IN_A_TICK)
        refuse(UNDECIDED, "the budget for reading it ran out here");
    for (instruction *each = at->first + count_phis(at); each != at->last && !refused(); each++) {
        here = each->where;
        each->result = result_of(each);
    }
}

static void run_blocks(function *in, block *at, const block *until)
{
    while (at != until && !refused()) {
        run_body(at);
        if (refused())
            return;
        if (at->last->what.opcode == LLVMRet && at->last->operand_count)
            in->returned = operand(at->last, 0);
        at = leave(in, at);
    }
}

static value run_function(function *callee, const value *arguments, size_t count)
{
    if (callee->running)
        refuse(UNDECIDED, "it recurses");
    if (count != callee->parameter_count)
        refuse(UNDECIDED, "it passes other arguments than the function names");
    if (refused())
        return (value){0};
    const place caller = here;
    callee->running = true;
    for (size_t i = 0; i < count; i++) {
        callee->parameters[i] = callee->copies[i] ? pointer_to(callee->copies[i], pointer_bits()) : arguments[i];
        if (callee->copies[i])
            copy_memory(callee->parameters[i], arguments[i], callee->copies[i]->size);
    }
    run_blocks(callee, callee->blocks, NULL);
    callee->running = false;
    here = caller;
    return callee->returned;
}

value call_function(value callee, const value *arguments, size_t count, unsigned result_bits)
{
    const object *target = callee.kind == VALUE_POINTER && callee.raw == 0 ? callee.to : NULL;
    if (!target || !target->global || !LLVMIsAFunction(target->global))
        refuse(NONLINEAR, "it calls through a pointer that names no function");
    if (!target || refused())
        return (value){0};
    if (!LLVMIsDeclaration(target->global))
        return run_function(decoded(target->global), arguments, count);
    value plain[MOST_ARGUMENTS];
    for (size_t i = 0; i < count; i++)
        plain[i] = seen_whole(arguments[i]);
    return call_library(target->name, plain, count, result_bits);
}
