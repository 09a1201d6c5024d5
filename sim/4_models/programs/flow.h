/* What a user's step function computes, as a signal flow graph that repeats after some ticks. The program
 * sigchain-reader finds it in the compiler's IR, and docs/reader.md tells how.
 *
 * At tick t, counted from power-on, the nodes of phase t % period are evaluated in order. Every node is 0 before tick
 * 0, the constant node too, so a state that starts elsewhere appears as terms on that node's past.
 *
 * While every limit has held, the code's values are those of the graph for some errors within the roundings' intervals.
 * Clamps are exact, so this stays true while they act. Without the errors, the graph is the code's reference.
 *
 * The reader prints it one item to a line, with words between single spaces. A text is the rest of its line. A real
 * number is as strtod reads it. Places and variables are numbered from 0 in the order of their lines.
 *
 *   flow 1
 *   place TEXT                                     FILE:LINE, with the file as the compiler was given it
 *   variable BITS signed|unsigned|float TEXT
 *   startup TICKS PLACE
 *   horizon TICKS PLACE
 *   uncancelled
 *   phase                                          and then this phase's nodes, numbered from 0, and its other items:
 *   one                                            always node 0
 *   input                                          nodes 1 and on, one for each port
 *   sum TERMS                                      TERMS: their count, then WEIGHT NODE DELAY for each
 *   round LOW HIGH floor|zero|nearest|other PLACE TERMS
 *   float DIGITS PLACE TERMS
 *   clamp LOW HIGH PLACE TERMS
 *   limit NODE LOW HIGH overflows|wraps|exceeds|branches PLACE
 *   output NODE                                    one for each port
 *   holds VARIABLE NODE
 *   end
 *
 * For code that it cannot describe, the second line is the last: "nonlinear TEXT" or "undecided TEXT".
 */
#ifndef SGC_PROGRAMS_FLOW_H
#define SGC_PROGRAMS_FLOW_H

#include "1_base/error.h"
#include "1_base/texts.h"

/* A node of the phase `delay` ticks ago. Without a delay it stands before the node that has this term. */
typedef struct {
    double weight;
    uint32_t node, delay;
} sgc_flow_term;

typedef enum {
    SGC_FLOW_ONE,
    SGC_FLOW_INPUT,
    SGC_FLOW_SUM,   /* the sum of its terms, as the following are too */
    SGC_FLOW_ROUND, /* plus an error in low..high, which makes it whole */
    SGC_FLOW_FLOAT, /* rounded to the nearest number of `digits` binary digits */
    SGC_FLOW_CLAMP  /* kept within low..high, of which one may be infinite */
} sgc_flow_kind;

/* Which whole number a rounding picks. It is a hint for the search of a witness: only the interval is certain. */
typedef enum { SGC_FLOW_FLOOR, SGC_FLOW_ZERO, SGC_FLOW_NEAREST, SGC_FLOW_OTHER } sgc_flow_mode;

typedef struct {
    sgc_flow_kind kind;
    sgc_flow_term *terms;
    size_t term_count;
    double low, high;
    sgc_flow_mode mode;
    int digits;
    size_t place;
} sgc_flow_node;

typedef enum {
    SGC_FLOW_OVERFLOWS, /* signed arithmetic or a conversion from floating point, which C leaves undefined */
    SGC_FLOW_WRAPS,     /* a value that has lost its upper bits is widened, compared, divided or put out */
    SGC_FLOW_EXCEEDS,   /* an output leaves the range that it declares */
    SGC_FLOW_BRANCHES   /* the code takes another way, of which nothing is known */
} sgc_flow_beyond;

/* Both ends are allowed. One that stands in an arm of a branch is stated as if the arm were always taken, so passing a
 * limit shows no fault until the compiled code confirms it. A phase has them in the order of the code.
 */
typedef struct {
    uint32_t node;
    double low, high;
    sgc_flow_beyond beyond;
    size_t place;
} sgc_flow_limit;

typedef enum { SGC_FLOW_SIGNED, SGC_FLOW_UNSIGNED, SGC_FLOW_FLOATING } sgc_flow_type;

/* A variable that holds a signal from tick to tick; an array counts as one. If no phase says what it holds, it wraps by
 * design, and its wraps cancel.
 */
typedef struct {
    char *name;
    int bits;
    sgc_flow_type type;
} sgc_flow_variable;

typedef struct {
    size_t variable;
    uint32_t node;
} sgc_flow_holding;

typedef struct {
    sgc_flow_node *nodes;
    sgc_flow_limit *limits;
    uint32_t *outputs;
    sgc_flow_holding *holdings;
    size_t node_count, limit_count, output_count, holding_count;
} sgc_flow_phase;

/* With 0 ticks there is no such thing. */
typedef struct {
    uint64_t ticks;
    size_t place;
} sgc_flow_span;

typedef struct sgc_flow {
    sgc_flow_phase *phases;
    size_t period, input_count, output_count;
    sgc_texts places;
    sgc_flow_variable *variables;
    size_t variable_count;
    /* These first ticks compute something else, as where the first sample fills the state. The graph then gives the
     * response, but neither a reference nor a bound.
     */
    sgc_flow_span startup;
    sgc_flow_span horizon; /* nothing is known after these ticks, when a free-running counter wraps */
    bool uncancelled;      /* running sums that cancel may have been left in, and would seem to be unstable */
} sgc_flow;

/* From what the reader printed. Where that is a refusal, the error is its text. The caller clears the flow, whatever
 * the result.
 */
bool sgc_flow_parse(const char *text, sgc_flow *flow, sgc_error *error);
void sgc_flow_clear(sgc_flow *flow);

#endif
