/* Values as CiA 306 writes them. */
#ifndef SGC_EDS_VALUES_H
#define SGC_EDS_VALUES_H

#include "5_scenarios/eds/specimen.h"

/* Of an ObjectType. */
enum { SGC_CODE_VAR = 7, SGC_CODE_ARRAY, SGC_CODE_RECORD };

typedef struct {
    char text[2 * SGC_MOST_BYTES + 1];
} sgc_datum_text;

/* Signed numbers and reals in decimal, since readers differ on their hexadecimal forms. */
sgc_datum_text sgc_format_datum(sgc_type type, const sgc_datum *datum);

/* A sum of $NODEID and of numbers in decimal, octal (010) or hexadecimal (0x10). A comment may follow. */
typedef struct {
    int64_t number;
    bool plus_node;
} sgc_formula;

bool sgc_parse_formula(const char *text, sgc_formula *formula, sgc_error *error);

/* A value for this object of this node. A signed number in octal or hexadecimal, and a real in hexadecimal, are bits.
 */
bool sgc_parse_datum(sgc_slot slot, const char *text, uint8_t node, sgc_datum *datum, bool *plus_node,
                     sgc_error *error);

#endif
