/* A function of the IR, decoded for running. Nothing recurses, so each has one set of registers and locals. */
#ifndef SGC_READER_CODE_H
#define SGC_READER_CODE_H

#include "globals.h"
#include "integers.h"

typedef struct block block;

typedef struct {
    LLVMValueRef source;
    arithmetic what;
    bool knows_checked;
    bool understood; /* its types are */
    bool gives_integer;
    size_t size; /* of its result in memory, or of what it stores */
    place where;
    value result;
    const value **operands; /* NULL for one that is a block or metadata */
    size_t operand_count;
    block **blocks; /* where a terminator leads, or from where a phi's operands come */
    object *local;  /* of an alloca */
} instruction;

struct block {
    instruction *first, *last;
    block *join; /* once it is known */
    bool knows_join, returns;
    uint64_t visit;
};

typedef struct {
    instruction *instructions;
    block *blocks;
    value *parameters, returned;
    object **copies; /* for each parameter that points to a struct which is passed by value */
    size_t instruction_count, block_count, parameter_count;
    place where;
    bool running;
} function;

/* Of a function that has a body. */
function *decoded(LLVMValueRef source);

/* The first block through which every way from this one to the return leads; or NULL. */
block *join_after(const function *in, block *branch);

/* Sets what.checked, which is slow to find, on first use. */
void find_checked(instruction *of);

#endif
