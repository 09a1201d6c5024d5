#include "json.h"

#include "notes.h"

#include "1_base/error.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

json_t *json_figure(double value)
{
    if (!isfinite(value))
        return json_null();
    return value == floor(value) && fabs(value) < 0x1p53 ? json_integer((json_int_t)value) : json_real(value);
}

json_t *json_text(const char *text)
{
    json_t *string = json_string(text);
    char *plain = string ? NULL : strdup(text);
    if (plain) {
        for (char *at = plain; *at; at++)
            if ((unsigned char)*at >= 0x80)
                *at = '?';
        string = json_string(plain);
        free(plain);
    }
    return string;
}

json_t *json_text_if_any(const char *text)
{
    return *text ? json_text(text) : json_null();
}

json_t *json_append(json_t *array, json_t *item)
{
    if (json_array_append_new(array, item) == 0)
        return array;
    json_decref(array);
    return NULL;
}

json_t *json_merge(json_t *object, json_t *more)
{
    if (json_object_update_new(object, more) == 0)
        return object;
    json_decref(object);
    return NULL;
}

static json_t *result;

bool submit_json(json_t *object, sgc_error *error)
{
    result = object;
    return object || SGC_FAIL_MEMORY(error);
}

bool finish_json(sgc_error *error)
{
    if (!result) {
        json_decref(take_notes());
        return true;
    }
    json_t *object = json_merge(result, json_pack("{so}", "notes", take_notes()));
    result = NULL;
    char *text = object ? json_dumps(object, JSON_INDENT(2) | JSON_REAL_PRECISION(12)) : NULL;
    json_decref(object);
    if (!text)
        return SGC_FAIL_MEMORY(error);
    puts(text);
    free(text);
    return true;
}
