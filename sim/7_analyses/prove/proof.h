/* What the command and the report need beside <sigchain/prove.h>. */
#ifndef SGC_PROVE_PROOF_H
#define SGC_PROVE_PROOF_H

#include "1_base/number.h"
#include "4_models/model/descriptor.h"

#include <sigchain/prove.h>

/* A bound has margins for floating point, which should not turn 127 into more than 127. */
#define SGC_NEGLIGIBLE_LSB 1e-6

#define SGC_MOST_EFFORT 100

bool sgc_is_provable(const sgc_descriptor *descriptor);

/* Says what can be proven instead. False, so that a function can end with it. */
bool sgc_refuse_to_prove(const char *name, sgc_error *error);

bool sgc_read_effort(const sgc_prove_options *options, double *effort, sgc_error *error);

/* Of a block's bound from sgc_unsaturated_error_bound. */
bool sgc_bound_is_for_every_input(const sgc_model *model, const sgc_error_bound *bound);

/* Whether a section of a cascade can saturate. */
typedef struct {
    bool possible;
    sgc_evidence evidence;
    double safe_input; /* up to this magnitude, none does; infinite if that holds for every input */
    size_t first;      /* the section that ends that range, from 1 */
} sgc_section_proof;

/* What sgc_prove finds beyond the public struct, which cannot grow. */
typedef struct {
    sgc_proof proof;
    sgc_proof_method method;
    sgc_interval input;         /* the port's range */
    sgc_section_proof sections; /* of a stable cascade */
} sgc_whole_proof;

/* Of a proof that sgc_prove has made. */
static inline const sgc_whole_proof *sgc_whole_proof_of(const sgc_proof *proof)
{
    return (const sgc_whole_proof *)proof;
}

/* A proof in words, as the rows of a table. */
typedef struct {
    struct {
        const char *name;
        sgc_evidence evidence;
        char text[200];
    } rows[16 + SGC_MOST_CYCLES];
    size_t count;
} sgc_proof_summary;

sgc_proof_summary sgc_summarise_proof(const sgc_proof *proof);
sgc_proof_summary sgc_summarise_chain_proof(const sgc_chain_proof *proof);

/* "LSB", or the unit of a signal that is not whole. */
const char *sgc_error_unit(const sgc_chain_proof *proof);

/* Six digits, rounded toward the inside of a range: `way` is 1 at its lower end, and -1 at its upper. */
sgc_number_text sgc_format_safe_end(double end, double way);

/* Six digits, rounded up. */
sgc_number_text sgc_format_bound(double bound);

#endif
