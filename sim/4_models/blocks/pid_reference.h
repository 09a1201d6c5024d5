/* The PID's control law in double: the reference of both formulations. */
#ifndef SGC_BLOCKS_PID_REFERENCE_H
#define SGC_BLOCKS_PID_REFERENCE_H

#include "4_models/blocks/common.h"

typedef struct {
    sgc_pid_law law;
    sgc_retune retune;
    double integral, e1, x1;
    double ki, sum; /* the gain that the integral belongs to, and the sum of errors while that is 0 */
    bool started;
} sgc_pid_reference;

extern const char *const sgc_antiwindup_names[], *const sgc_derivative_names[], *const sgc_retune_names[];

/* The last four rows of a settings table. sgc_pid_modes_at reads three of them. */
/* clang-format off */
#define SGC_PID_MODE_SETTINGS(antiwindup)                                                                              \
    {"antiwindup", SGC_CHOICE, 0, 0, (antiwindup), "", "what the integral does at a limit", sgc_antiwindup_names},     \
    {"derivative", SGC_CHOICE, 0, 0, "error", "", "what is differentiated", sgc_derivative_names},                     \
    {"track_shift", SGC_INTEGER, 0, 15, "0", "", "track gives back 1/2^track_shift of the excess", NULL},          \
    {"retune", SGC_CHOICE, 0, 0, "integral", "", "what a new gain keeps: the integral, or the sum of errors",          \
     sgc_retune_names}
/* clang-format on */

sgc_pid_modes sgc_pid_modes_at(const sgc_model *model, size_t first_setting);

/* num/den as the variant has it; 0 if den is. */
double sgc_pid_gain_of(sgc_variant variant, double num, double den);

/* Of a block whose method of proof is SGC_PROOF_PID. */
bool sgc_pid_system(const sgc_model *model, sgc_variant variant, sgc_system *system, sgc_error *error);
sgc_linear_region sgc_pid_region(const sgc_model *model); /* about 0, and between its limits */

void sgc_pid_reference_configure(sgc_model *model);
double sgc_pid_reference_step(sgc_pid_reference *pid, double e, double x);
void sgc_pid_reference_preset(sgc_pid_reference *pid, double output, double e, double x);

#endif
