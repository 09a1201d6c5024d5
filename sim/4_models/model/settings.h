/* Settings between text and value. */
#ifndef SGC_MODEL_SETTINGS_H
#define SGC_MODEL_SETTINGS_H

#include "4_models/model/descriptor.h"

/* Fills `number` and `text` of an empty value, if the text is inside the setting's range. */
bool sgc_value_parse(sgc_value *value, const sgc_setting *setting, const char *text, sgc_error *error);

bool sgc_value_copy(sgc_value *to, const sgc_value *from, sgc_error *error);
void sgc_value_clear(sgc_value *value);

/* Words a block's refusal, with each setting that it names as the user typed it. */
void sgc_explain_refusal(const sgc_model *model, sgc_refusal refusal, sgc_error *error);

#endif
