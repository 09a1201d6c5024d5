/* Putting the stages of a chain into the order of its signal. */
#ifndef SGC_BUDGET_ORDER_H
#define SGC_BUDGET_ORDER_H

#include "7_analyses/budget/stages.h"

/* Only a wire that closes a loop then leads backward. The input stays first, and the output last. */
bool sgc_order_stages(sgc_stages *stages, size_t cell_count, sgc_error *error);

#endif
