#include "code.h"

#include <stdlib.h>
#include <string.h>

static pointer_map functions, registers, blocks;
static uint64_t visits;

static place place_of(LLVMValueRef source, place otherwise)
{
    unsigned length, line = LLVMGetDebugLocLine(source);
    const char *file = LLVMGetDebugLocFilename(source, &length);
    return line && file ? place_at(file, length, line) : otherwise;
}

static bool is_plain_type(LLVMTypeRef type)
{
    LLVMTypeKind kind = LLVMGetTypeKind(type);
    return kind == LLVMFloatTypeKind || kind == LLVMDoubleTypeKind || kind == LLVMPointerTypeKind ||
           (kind == LLVMIntegerTypeKind && LLVMGetIntTypeWidth(type) <= 64);
}

static LLVMValueRef sole_user(LLVMValueRef source)
{
    LLVMUseRef use = LLVMGetFirstUse(source);
    return use && !LLVMGetNextUse(use) ? LLVMGetUser(use) : NULL;
}

static unsigned bits_used(LLVMValueRef source)
{
    LLVMValueRef user = sole_user(source);
    return bits_of_type(LLVMTypeOf(user && LLVMIsATruncInst(user) ? user : source));
}

static bool is_widened_from(LLVMValueRef source, unsigned bits)
{
    return (LLVMIsAZExtInst(source) || LLVMIsASExtInst(source)) &&
           bits_of_type(LLVMTypeOf(LLVMGetOperand(source, 0))) <= bits;
}

/* C widens a uint16_t to add to it. Where the sum is narrowed again at once, it has only wrapped. */
static bool is_promoted_sum(LLVMValueRef source)
{
    if (!source || (LLVMGetInstructionOpcode(source) != LLVMAdd && LLVMGetInstructionOpcode(source) != LLVMSub))
        return false;
    unsigned bits = bits_used(source);
    LLVMValueRef a = LLVMGetOperand(source, 0), b = LLVMGetOperand(source, 1);
    return bits + 2 <= bits_of_type(LLVMTypeOf(source)) && is_widened_from(a, bits) && is_widened_from(b, bits) &&
           (LLVMIsAZExtInst(a) || LLVMIsAZExtInst(b));
}

/* Whether the bits that widening adds are shifted out again. */
static bool is_shifted_to_top(LLVMValueRef widened)
{
    LLVMValueRef user = sole_user(widened);
    if (!user || LLVMGetInstructionOpcode(user) != LLVMShl || !LLVMIsAConstantInt(LLVMGetOperand(user, 1)))
        return false;
    return LLVMConstIntGetZExtValue(LLVMGetOperand(user, 1)) + bits_of_type(LLVMTypeOf(LLVMGetOperand(widened, 0))) >=
           bits_of_type(LLVMTypeOf(widened));
}

static bool is_modular(LLVMValueRef source, int opcode)
{
    if (opcode == LLVMZExt && is_shifted_to_top(source))
        return true;
    if (opcode == LLVMZExt)
        return is_promoted_sum(sole_user(source)) &&
               bits_of_type(LLVMTypeOf(LLVMGetOperand(source, 0))) == bits_used(sole_user(source));
    if (opcode != LLVMLShr)
        return is_promoted_sum(source);
    LLVMValueRef count = LLVMGetOperand(source, 1);
    return LLVMIsAConstantInt(count) &&
           LLVMConstIntGetZExtValue(count) + bits_used(source) <= bits_of_type(LLVMTypeOf(source));
}

static unsigned bits_before_widening(LLVMValueRef source)
{
    bool widens = LLVMIsAZExtInst(source) || LLVMIsASExtInst(source);
    return bits_of_type(LLVMTypeOf(widens ? LLVMGetOperand(source, 0) : source));
}

/* The operand of a test for equality that is widened from fewer bits than the other, and for it alone; or NULL. */
static LLVMValueRef widened_for(LLVMValueRef test)
{
    if (!test || !LLVMIsAICmpInst(test) ||
        (LLVMGetICmpPredicate(test) != LLVMIntEQ && LLVMGetICmpPredicate(test) != LLVMIntNE))
        return NULL;
    LLVMValueRef a = LLVMGetOperand(test, 0), b = LLVMGetOperand(test, 1);
    if (bits_before_widening(a) == bits_before_widening(b))
        return NULL;
    LLVMValueRef narrower = bits_before_widening(a) < bits_before_widening(b) ? a : b;
    return sole_user(narrower) ? narrower : NULL;
}

static int deferred_widening(LLVMValueRef source)
{
    LLVMValueRef widening = widened_for(sole_user(source)) == source ? source : widened_for(source);
    return widening ? (int)LLVMGetInstructionOpcode(widening) : 0;
}

static const value *operand_of(LLVMValueRef source)
{
    if (!LLVMIsAConstant(source))
        return map_find(&registers, source);
    value *constant = zeroed(1, sizeof *constant);
    *constant = constant_value(source);
    return constant;
}

static void decode_blocks(instruction *of)
{
    bool is_phi = of->what.opcode == LLVMPHI;
    if (!is_phi && !LLVMIsATerminatorInst(of->source))
        return;
    unsigned count = is_phi ? LLVMCountIncoming(of->source) : LLVMGetNumSuccessors(of->source);
    of->blocks = zeroed(count + 1, sizeof(block *));
    for (unsigned i = 0; i < count; i++)
        of->blocks[i] =
            map_find(&blocks, is_phi ? LLVMGetIncomingBlock(of->source, i) : LLVMGetSuccessor(of->source, i));
}

static void decode(function *in, instruction *of, place before)
{
    LLVMValueRef source = of->source;
    int opcode = (int)LLVMGetInstructionOpcode(source);
    LLVMTypeRef type = LLVMTypeOf(opcode == LLVMStore ? LLVMGetOperand(source, 0) : source);
    here = of->where = place_of(source, before);
    of->size = size_of_type(type);
    of->gives_integer = LLVMGetTypeKind(type) == LLVMIntegerTypeKind;
    of->operand_count = (size_t)LLVMGetNumOperands(source);
    of->understood =
        is_plain_type(type) && (!of->operand_count || is_plain_type(LLVMTypeOf(LLVMGetOperand(source, 0))));
    of->what = (arithmetic){.opcode = opcode, .bits = bits_of_type(type)};
    of->what.deferred = deferred_widening(source);
    of->what.modular = of->understood && is_modular(source, opcode);
    if (opcode == LLVMICmp || opcode == LLVMFCmp)
        of->what.predicate = opcode == LLVMICmp ? (int)LLVMGetICmpPredicate(source) : (int)LLVMGetFCmpPredicate(source);
    of->operands = zeroed(of->operand_count, sizeof(value *));
    for (size_t i = 0; i < of->operand_count; i++)
        of->operands[i] = operand_of(LLVMGetOperand(source, (unsigned)i));
    decode_blocks(of);
    if (opcode == LLVMAlloca) {
        of->local = new_object(size_of_type(LLVMGetAllocatedType(source)), false, "a local variable");
        of->local->alive = &in->running;
    }
}

static bool is_debug_call(LLVMValueRef source)
{
    return LLVMIsADbgInfoIntrinsic(source) != NULL;
}

static void list_instructions(function *made, LLVMValueRef source)
{
    for (LLVMBasicBlockRef each = LLVMGetFirstBasicBlock(source); each; each = LLVMGetNextBasicBlock(each))
        for (LLVMValueRef at = LLVMGetFirstInstruction(each); at; at = LLVMGetNextInstruction(at))
            made->instruction_count += !is_debug_call(at);
    made->instructions = zeroed(made->instruction_count, sizeof(instruction));
    made->blocks = zeroed(LLVMCountBasicBlocks(source), sizeof(block));
    instruction *next = made->instructions;
    for (LLVMBasicBlockRef each = LLVMGetFirstBasicBlock(source); each; each = LLVMGetNextBasicBlock(each)) {
        block *own = &made->blocks[made->block_count++];
        map_put(&blocks, each, own);
        own->first = next;
        for (LLVMValueRef at = LLVMGetFirstInstruction(each); at; at = LLVMGetNextInstruction(at)) {
            if (is_debug_call(at))
                continue;
            next->source = at;
            map_put(&registers, at, &next->result);
            own->last = next++;
        }
    }
}

static void list_parameters(function *made, LLVMValueRef source)
{
    made->parameter_count = LLVMCountParams(source);
    made->parameters = zeroed(made->parameter_count, sizeof(value));
    made->copies = zeroed(made->parameter_count, sizeof(object *));
    unsigned byval = LLVMGetEnumAttributeKindForName("byval", strlen("byval"));
    for (unsigned i = 0; i < made->parameter_count; i++) {
        map_put(&registers, LLVMGetParam(source, i), &made->parameters[i]);
        LLVMAttributeRef copied = LLVMGetEnumAttributeAtIndex(source, i + 1, byval);
        if (!copied)
            continue;
        made->copies[i] = new_object(size_of_type(LLVMGetTypeAttributeValue(copied)), false, "a parameter");
        made->copies[i]->alive = &made->running;
    }
}

static bool leads_to_return(block *from)
{
    if (from->visit == visits)
        return false;
    from->visit = visits;
    for (block **next = from->last->blocks; *next; next++)
        if (leads_to_return(*next))
            return true;
    return from->last->what.opcode == LLVMRet;
}

static bool returns_without(block *from, block *avoided)
{
    visits++;
    if (avoided)
        avoided->visit = visits;
    return leads_to_return(from);
}

function *decoded(LLVMValueRef source)
{
    function *made = map_find(&functions, source);
    if (made)
        return made;
    const place caller = here;
    made = zeroed(1, sizeof *made);
    map_put(&functions, source, made);
    made->where = place_of(source, caller);
    list_parameters(made, source);
    list_instructions(made, source);
    for (size_t i = 0; i < made->instruction_count; i++)
        decode(made, &made->instructions[i], i ? made->instructions[i - 1].where : made->where);
    for (size_t i = 0; i < made->block_count; i++)
        made->blocks[i].returns = returns_without(&made->blocks[i], NULL);
    here = caller;
    return made;
}

block *join_after(const function *in, block *branch)
{
    for (block *each = in->blocks; !branch->knows_join && each != in->blocks + in->block_count; each++)
        if (each != branch && !returns_without(branch, each) && (!branch->join || !returns_without(each, branch->join)))
            branch->join = each;
    branch->knows_join = true;
    return branch->join;
}

/* LLVM 14's C API tells this flag only in an instruction's text. */
void find_checked(instruction *of)
{
    int opcode = of->what.opcode;
    if (of->knows_checked || (opcode != LLVMAdd && opcode != LLVMSub && opcode != LLVMMul))
        return;
    char *text = LLVMPrintValueToString(of->source);
    of->what.checked = strstr(text, " nsw ") != NULL;
    of->knows_checked = true;
    LLVMDisposeMessage(text);
}
