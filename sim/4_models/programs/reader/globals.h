/* The module's types, constants and global variables. */
#ifndef SGC_READER_GLOBALS_H
#define SGC_READER_GLOBALS_H

#include "memory.h"

#include <llvm-c/Core.h>
#include <llvm-c/Target.h>

extern LLVMTargetDataRef layout;

size_t size_of_type(LLVMTypeRef type); /* without padding at the end of a scalar */
unsigned bits_of_type(LLVMTypeRef type);
unsigned pointer_bits(void);

/* Moves *type on to one of its members or elements, and returns where that lies. */
uint64_t step_into(LLVMTypeRef *type, uint64_t index);

/* The address that a getelementptr gives, from its operands. */
value element_address(LLVMValueRef gep, const value *operands, size_t count);

/* One that is not understood is unset. A global is made when it is first named. */
value constant_value(LLVMValueRef constant);

#endif
