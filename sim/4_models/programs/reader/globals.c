#include "globals.h"

#include "counter.h"

#include <stdlib.h>

LLVMTargetDataRef layout;
static pointer_map objects;

size_t size_of_type(LLVMTypeRef type)
{
    return LLVMTypeIsSized(type) ? (size_t)LLVMStoreSizeOfType(layout, type) : 0;
}

unsigned bits_of_type(LLVMTypeRef type)
{
    return LLVMGetTypeKind(type) == LLVMIntegerTypeKind ? LLVMGetIntTypeWidth(type) : 8 * (unsigned)size_of_type(type);
}

unsigned pointer_bits(void)
{
    return 8 * LLVMPointerSize(layout);
}

uint64_t step_into(LLVMTypeRef *type, uint64_t index)
{
    LLVMTypeRef outer = *type;
    if (LLVMGetTypeKind(outer) == LLVMStructTypeKind) {
        *type = LLVMStructGetTypeAtIndex(outer, (unsigned)index);
        return LLVMOffsetOfElement(layout, outer, (unsigned)index);
    }
    *type = LLVMGetElementType(outer);
    return index * LLVMABISizeOfType(layout, *type);
}

value element_address(LLVMValueRef gep, const value *operands, size_t count)
{
    value address = seen_whole(forced(operands[0]));
    LLVMTypeRef type = LLVMGetGEPSourceElementType(gep);
    for (size_t i = 1; i < count; i++) {
        value index = seen_whole(forced(operands[i]));
        if (index.kind != VALUE_NUMBER) {
            refuse(NONLINEAR, index.kind == VALUE_SIGNAL ? "it indexes a table by a signal" : "an index was never set");
            break;
        }
        uint64_t steps = (uint64_t)signed_number(index);
        address.raw += i == 1 ? steps * LLVMABISizeOfType(layout, type) : step_into(&type, steps);
    }
    if (address.kind == VALUE_SIGNAL)
        refuse(NONLINEAR, "it takes a signal for an address");
    return address;
}

static void write_constant(byte *bytes, LLVMValueRef constant)
{
    LLVMTypeRef type = LLVMTypeOf(constant);
    LLVMTypeKind kind = LLVMGetTypeKind(type);
    /* Padding and the rest of a union are undefined in the IR, and 0 in a static object. */
    if (LLVMIsNull(constant) || LLVMIsUndef(constant))
        return;
    if (kind != LLVMStructTypeKind && kind != LLVMArrayTypeKind) {
        spread_over(bytes, constant_value(constant), size_of_type(type));
        return;
    }
    unsigned count = kind == LLVMStructTypeKind ? LLVMCountStructElementTypes(type) : LLVMGetArrayLength(type);
    for (unsigned i = 0; i < count; i++) {
        LLVMTypeRef member = type;
        write_constant(bytes + step_into(&member, i), LLVMIsAConstantDataSequential(constant)
                                                          ? LLVMGetElementAsConstant(constant, i)
                                                          : LLVMGetOperand(constant, i));
    }
}

static object *object_of(LLVMValueRef global)
{
    object *found = map_find(&objects, global);
    if (found)
        return found;
    size_t length;
    LLVMValueRef initial = LLVMIsAGlobalVariable(global) ? LLVMGetInitializer(global) : NULL;
    found = new_object(initial ? size_of_type(LLVMTypeOf(initial)) : 0, true, LLVMGetValueName2(global, &length));
    found->global = global;
    map_put(&objects, global, found);
    fill_object(found, number(0, 8));
    if (found->size)
        write_constant(found->bytes, initial);
    return found;
}

/* The pointer of that many bits which was made a wider integer, if there is one. */
static value widened_pointer(LLVMValueRef integer, unsigned bits)
{
    if (!LLVMIsAConstantExpr(integer) || LLVMGetConstOpcode(integer) != LLVMPtrToInt ||
        bits_of_type(LLVMTypeOf(integer)) < bits)
        return (value){0};
    value pointer = constant_value(LLVMGetOperand(integer, 0));
    return pointer.bits == bits ? pointer : (value){0};
}

static value expression_value(LLVMValueRef expression)
{
    LLVMOpcode opcode = LLVMGetConstOpcode(expression);
    size_t count = (size_t)LLVMGetNumOperands(expression);
    value *operands = zeroed(count, sizeof *operands), result = {0};
    for (size_t i = 0; i < count; i++)
        operands[i] = constant_value(LLVMGetOperand(expression, (unsigned)i));
    if (opcode == LLVMGetElementPtr)
        result = element_address(expression, operands, count);
    else if ((opcode == LLVMBitCast || opcode == LLVMAddrSpaceCast || opcode == LLVMIntToPtr ||
              opcode == LLVMPtrToInt) &&
             operands->bits == bits_of_type(LLVMTypeOf(expression)))
        result = operands[0];
    /* For the AVR, clang 14 takes each entry of a vtable through an integer of 64 bits. */
    else if (opcode == LLVMIntToPtr)
        result = widened_pointer(LLVMGetOperand(expression, 0), bits_of_type(LLVMTypeOf(expression)));
    free(operands);
    return result;
}

value constant_value(LLVMValueRef constant)
{
    LLVMTypeRef type = LLVMTypeOf(constant);
    LLVMTypeKind kind = LLVMGetTypeKind(type);
    unsigned bits = bits_of_type(type);
    LLVMBool inexact;
    if (LLVMIsAGlobalAlias(constant))
        return constant_value(LLVMAliasGetAliasee(constant));
    if (LLVMIsAGlobalValue(constant))
        return pointer_to(object_of(constant), bits);
    if (LLVMIsAConstantExpr(constant))
        return expression_value(constant);
    if (LLVMIsAConstantInt(constant) && bits <= 64)
        return number(LLVMConstIntGetZExtValue(constant), bits);
    if (LLVMIsAConstantFP(constant) && (kind == LLVMFloatTypeKind || kind == LLVMDoubleTypeKind))
        return number_of_real(LLVMConstRealGetDouble(constant, &inexact), bits);
    return LLVMIsAConstantPointerNull(constant) ? number(0, bits) : (value){.bits = bits};
}
