/* Settings between text and value. */
#ifndef SGC_MODEL_SETTINGS_H
#define SGC_MODEL_SETTINGS_H

#include "4_models/model/descriptor.h"

/* Fills an empty value, if the text is inside the range of the descriptor's setting at this index. The caller clears
 * the value, whatever the answer.
 */
bool sgc_value_parse(sgc_value *value, const sgc_descriptor *descriptor, size_t index, const char *text,
                     sgc_error *error);

sgc_list_length sgc_list_length_of(const sgc_descriptor *descriptor, size_t index);

/* A real setting as firmware gets it: its first 15 digits as the last convergent of their continued fraction whose
 * terms fit an int32. That is exact if their lowest terms fit, and 0 for a value that is too small. It is below 2^31.
 */
sgc_ratio sgc_setting_as_fraction(double value);

/* The settings in effect as a binding takes them. There is room for SGC_MOST_SETTING_OPERANDS. */
bool sgc_settings_as_operands(const sgc_model *model, int32_t *operands, size_t *count, sgc_error *error);

bool sgc_value_copy(sgc_value *to, const sgc_value *from, sgc_error *error);
void sgc_value_clear(sgc_value *value);

/* Words a block's refusal, with each setting that it names as the user typed it. */
void sgc_explain_refusal(const sgc_model *model, sgc_refusal refusal, sgc_error *error);

#endif
