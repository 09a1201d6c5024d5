#include "names.h"

#include <llvm-c/Core.h>
#include <llvm-c/DebugInfo.h>
#include <stdlib.h>
#include <string.h>

/* The C API reaches these members of a debug node only by their position. */
enum { VARIABLE_NAME = 1, VARIABLE_TYPE = 3, BASE_TYPE = 3, ELEMENTS = 4 };

static LLVMValueRef operand_at(LLVMValueRef debug, unsigned index)
{
    unsigned count = debug ? LLVMGetMDNodeNumOperands(debug) : 0;
    if (index >= count)
        return NULL;
    LLVMValueRef *operands = zeroed(count, sizeof(LLVMValueRef));
    LLVMGetMDNodeOperands(debug, operands);
    LLVMValueRef found = operands[index];
    free(operands);
    return found;
}

static bool is_a(LLVMValueRef debug, LLVMMetadataKind kind)
{
    return debug && LLVMGetMetadataKind(LLVMValueAsMetadata(debug)) == kind;
}

static LLVMValueRef variable_of(LLVMValueRef global)
{
    size_t count = 0;
    LLVMValueMetadataEntry *entries = global ? LLVMGlobalCopyAllMetadata(global, &count) : NULL;
    LLVMValueRef variable = NULL;
    for (unsigned i = 0; i < count; i++) {
        LLVMMetadataRef each = LLVMValueMetadataEntriesGetMetadata(entries, i);
        if (LLVMGetMetadataKind(each) == LLVMDIGlobalVariableExpressionMetadataKind)
            variable = LLVMMetadataAsValue(LLVMGetTypeContext(LLVMTypeOf(global)),
                                           LLVMDIGlobalVariableExpressionGetVariable(each));
    }
    LLVMDisposeValueMetadataEntries(entries);
    return variable;
}

static LLVMValueRef without_typedefs(LLVMValueRef type)
{
    while (is_a(type, LLVMDIDerivedTypeMetadataKind))
        type = operand_at(type, BASE_TYPE);
    return type;
}

static uint64_t bits_in(LLVMValueRef type)
{
    return type ? LLVMDITypeGetSizeInBits(LLVMValueAsMetadata(type)) : 0;
}

/* A base class is a member without a name or a size of its own. */
static LLVMValueRef member_at(LLVMValueRef record, uint64_t *bit)
{
    LLVMValueRef members = operand_at(record, ELEMENTS), each;
    for (unsigned i = 0; (each = operand_at(members, i)); i++) {
        if (!is_a(each, LLVMDIDerivedTypeMetadataKind) ||
            LLVMDITypeGetFlags(LLVMValueAsMetadata(each)) & LLVMDIFlagStaticMember)
            continue;
        uint64_t first = LLVMDITypeGetOffsetInBits(LLVMValueAsMetadata(each));
        if (*bit >= first && *bit - first < (bits_in(each) ? bits_in(each) : bits_in(without_typedefs(each)))) {
            *bit -= first;
            return each;
        }
    }
    return NULL;
}

static char *own_name(LLVMValueRef type)
{
    size_t length = 0;
    const char *name = type ? LLVMDITypeGetName(LLVMValueAsMetadata(type), &length) : NULL;
    return text_of("%.*s", (int)length, name ? name : "");
}

static char *with_member(char *path, LLVMValueRef member)
{
    char *own = own_name(member), *longer = text_of("%s%s%s", path, *own ? "." : "", own);
    free(own);
    free(path);
    return longer;
}

char *name_of_cell(const cell *of, bool *is_unsigned)
{
    LLVMValueRef variable = variable_of(of->in->global), named = operand_at(variable, VARIABLE_NAME);
    unsigned length = 0;
    const char *text = named ? LLVMGetMDString(named, &length) : NULL;
    char *path = text ? text_of("%.*s", (int)length, text) : text_of("%s", of->in->name);
    uint64_t bit = 8 * (uint64_t)of->offset;
    LLVMValueRef type = without_typedefs(operand_at(variable, VARIABLE_TYPE));
    while (is_a(type, LLVMDICompositeTypeMetadataKind)) {
        bool is_array = is_a(operand_at(operand_at(type, ELEMENTS), 0), LLVMDISubrangeMetadataKind);
        LLVMValueRef inner = is_array ? operand_at(type, BASE_TYPE) : member_at(type, &bit);
        type = without_typedefs(inner);
        if (!is_array)
            path = with_member(path, inner);
        else if (bits_in(type))
            bit %= bits_in(type);
    }
    char *basic = own_name(type);
    *is_unsigned = *basic ? strstr(basic, "unsigned") != NULL : of->read_unsigned;
    free(basic);
    return path;
}
