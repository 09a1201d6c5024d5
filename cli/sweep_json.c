#include "json.h"
#include "notes.h"
#include "sweep_results.h"

#include <math.h>

/* Takes both references, and returns NULL if either is missing. */
static json_t *with_member(json_t *object, const char *name, json_t *value)
{
    json_t *key = json_text(name);
    bool added = json_object_set_new(object, json_string_value(key), value) == 0;
    json_decref(key);
    if (added)
        return object;
    json_decref(object);
    return NULL;
}

static json_t *row_json(const sgc_sweep *sweep, const sgc_sweep_row *row)
{
    const sgc_sweep_info *info = sgc_sweep_describe(sweep);
    json_t *settings = json_object(), *values = json_object(), *missed = json_array();
    for (size_t i = 0; i < info->axis_count; i++) {
        sgc_sweep_value value;
        const char *text = sgc_sweep_setting(sweep, row->point, i, &value);
        settings = with_member(settings, info->axes[i].name,
                               isnan(value.number) ? json_text(text) : json_figure(value.number));
    }
    for (size_t i = 0; i < info->metric_count; i++) {
        values = with_member(values, info->metrics[i].name, json_figure(row->values[i]));
        if (row->missed[i])
            missed = json_append(missed, json_text(info->metrics[i].name));
    }
    return json_pack("{sI so so so so ss so so}", "point", (json_int_t)row->point, "set", settings, "metrics", values,
                     "missed", missed, "margin", json_figure(row->margin), "verdict",
                     sgc_sweep_verdict_name(row->verdict), "message", json_text_if_any(row->message), "notes",
                     *row->notes ? json_pack("[o]", json_text(row->notes)) : json_array());
}

static json_t *extreme_json(const sgc_sweep_info *info, size_t row, size_t metric)
{
    if (row == SIZE_MAX)
        return json_null();
    return json_pack("{sI so}", "point", (json_int_t)info->rows[row].point, "value",
                     json_figure(info->rows[row].values[metric]));
}

static json_t *metrics_json(const sgc_sweep_info *info)
{
    json_t *list = json_array();
    for (size_t i = 0; i < info->metric_count; i++) {
        const sgc_sweep_metric *metric = &info->metrics[i];
        list = json_append(list, json_pack("{so so so so so so sI}", "name", json_text(metric->name), "unit",
                                           json_text(metric->unit), "min", json_figure(metric->min), "max",
                                           json_figure(metric->max), "lowest", extreme_json(info, metric->lowest, i),
                                           "highest", extreme_json(info, metric->highest, i), "failed",
                                           (json_int_t)metric->failed));
    }
    return list;
}

static json_t *worst_json(const sgc_sweep *sweep, const sgc_texts *options)
{
    const sgc_sweep_info *info = sgc_sweep_describe(sweep);
    if (info->worst == SIZE_MAX)
        return json_null();
    json_t *words = json_array();
    for (size_t i = 0; i < options->count; i++)
        words = json_append(words, json_text(options->items[i]));
    return with_member(row_json(sweep, &info->rows[info->worst]), "options", words);
}

static json_t *summary_json(const sgc_sweep *sweep, const sgc_texts *options)
{
    const sgc_sweep_info *info = sgc_sweep_describe(sweep);
    json_t *axes = json_array();
    for (size_t i = 0; i < info->axis_count; i++)
        axes = json_append(
            axes, json_pack("{so so}", "name", json_text(info->axes[i].name), "unit", json_text(info->axes[i].unit)));
    json_t *summary = json_pack("{sI so so sI sI so so so so}", "points", (json_int_t)info->points, "samples",
                                json_figure(info->samples ? (double)info->samples : NAN), "seed",
                                json_figure(info->samples ? (double)info->seed : NAN), "shard", (json_int_t)info->shard,
                                "shards", (json_int_t)info->shards, "varied", axes, "metrics", metrics_json(info),
                                "worst", worst_json(sweep, options), "notes", take_notes());
    for (sgc_sweep_verdict verdict = SGC_SWEEP_PASSED; verdict < SGC_SWEEP_VERDICTS; verdict++)
        summary =
            with_member(summary, sgc_sweep_verdict_name(verdict), json_integer((json_int_t)info->counts[verdict]));
    return summary;
}

/* A failed write shows in the stream's error flag. */
static bool print_part(const char *before, json_t *part, size_t flags, sgc_error *error)
{
    fputs(before, stdout);
    bool printed = part && (json_dumpf(part, stdout, flags | JSON_REAL_PRECISION(14)) == 0 || ferror(stdout));
    json_decref(part);
    return printed || SGC_FAIL_MEMORY(error);
}

/* Row by row, as a million of them in one tree would take gigabytes. */
bool print_sweep_json(const sgc_sweep *sweep, const sgc_texts *options, sgc_error *error)
{
    const sgc_sweep_info *info = sgc_sweep_describe(sweep);
    if (!print_part("{", summary_json(sweep, options), JSON_EMBED, error))
        return false;
    fputs(", \"rows\": [", stdout);
    for (size_t i = 0; i < info->row_count; i++)
        if (!print_part(i ? ",\n" : "\n", row_json(sweep, &info->rows[i]), 0, error))
            return false;
    puts("\n]}");
    return true;
}
