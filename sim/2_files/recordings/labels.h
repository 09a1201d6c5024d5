/* What the heading of a column says: its name, its unit, and whether it means time or a counter. */
#ifndef SGC_RECORDINGS_LABELS_H
#define SGC_RECORDINGS_LABELS_H

#include <sigchain/base.h>

typedef struct {
    char text[24];
} sgc_unit_text;

/* Whether the text is one of the words between bars, in any case. */
bool sgc_is_one_of(const char *text, const char *words);

/* Equal but for case and white space. */
bool sgc_same_label(const char *a, const char *b);

/* The symbol of a unit that is known by this spelling ("Volts" gives "V"), or NULL. */
const char *sgc_unit_symbol(const char *spelling);

/* A cell of a row of units: without brackets, and as its symbol where that is known. */
sgc_unit_text sgc_unit_of_cell(const char *cell);

/* Cuts the unit off a heading such as "U (mV)", "U[mV]", "U/mV", "U in mV" or "U_mV", and returns it. */
sgc_unit_text sgc_label_cut_unit(char *label);

/* Seconds for each step of a unit; 0 if it does not measure time. */
double sgc_seconds_in(const char *unit);

bool sgc_names_time(const char *name);
bool sgc_names_counter(const char *name);
bool sgc_names_port(const char *name);

#endif
