/* The search among whole coefficients. */
#ifndef SGC_DESIGN_LATTICE_H
#define SGC_DESIGN_LATTICE_H

#include "7_analyses/design/registers.h"

/* The stable filter with a DC gain of one that lies nearest to the ideal magnitude, of those that it tried.
 * The request is complete and valid. False if the block took none.
 */
bool sgc_lattice_search(const sgc_design_request *request, const sgc_registers *registers, sgc_iir *found);

#endif
