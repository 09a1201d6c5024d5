/* Counters that run freely. One that is only seen through masks and remainders need only repeat modulo those. A number
 * that was loaded from one is marked, and the mark follows it through additions and conversions.
 */
#ifndef SGC_READER_COUNTER_H
#define SGC_READER_COUNTER_H

#include "value.h"

/* Its number, or 0 if there are too many. */
uint16_t new_counter(unsigned bits);

void see_counter(uint16_t id);

/* For every use of a value but those below. */
static inline value seen_whole(value of)
{
    if (of.counter)
        see_counter(of.counter);
    of.counter = 0;
    return of;
}

/* Marks the result of an operation on two numbers, or of a conversion of the first, as far as it still counts. `opcode`
 * is LLVM's, and `checked` says that a signed overflow would be undefined.
 */
value counted(int opcode, bool checked, value a, value b, value result);

/* Whether the code cannot tell these two contents of the counter apart. */
bool counts_alike(uint16_t id, uint64_t before, uint64_t after);

/* For how many such periods that stays true, before the counter wraps; UINT64_MAX if it does for ever. */
uint64_t periods_until_wrap(uint16_t id, uint64_t before, uint64_t after, place *where);

#endif
