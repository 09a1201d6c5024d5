#include "prove_figures.h"

#include "json.h"
#include "notes.h"
#include "response.h"

#include "budget_figure.h"
#include "endings.h"
#include "gnuplot.h"
#include "text.h"

#include "1_base/number.h"

#include <math.h>
#include <string.h>

const option budget_option = {"--budget", "FILE", "draw what each rounding adds to the error: .svg, .png or .pdf",
                              WRITES};
const option diagram_option = {"--diagram", "FILE", "draw the chain's stages likewise, and list them", WRITES};
const option stages_option = {"--stages", NULL, "list each stage with its rate, width and headroom", 0};

bool check_figures(const arguments *given, sgc_error *error)
{
    const char *budget = option_value(given, &budget_option), *diagram = option_value(given, &diagram_option);
    if (budget && !sgc_is_figure_path(budget))
        return SGC_FAIL(error, "--budget %s: a figure's name ends in .svg, .png or .pdf", budget);
    if (diagram && !sgc_is_figure_path(diagram))
        return SGC_FAIL(error, "--diagram %s: a figure's name ends in .svg, .png or .pdf", diagram);
    return !(budget || diagram) || sgc_check_gnuplot(error);
}

static const char *subject_of(const sgc_scenario *scenario)
{
    const char *slash = strrchr(scenario->name, '/');
    if (scenario->title)
        return scenario->title;
    return slash ? slash + 1 : scenario->name;
}

static bool save_and_free(sgc_figure *figure, const char *path, sgc_error *error)
{
    bool saved = sgc_figure_save(figure, path, error);
    sgc_figure_free(figure);
    return saved;
}

static bool add_keys(proof_figures *figures, json_t *keys, sgc_error *error)
{
    figures->json = figures->json ? json_merge(figures->json, keys) : keys;
    return figures->json || SGC_FAIL_MEMORY(error);
}

static json_t *budget_json(const sgc_budget *budget)
{
    json_t *bars = json_array();
    for (const sgc_budget_bar *bar = budget->bars; bar != budget->bars + budget->count; bar++)
        bars = json_append(bars, json_pack("{so so}", "at", json_text(bar->at), "share_lsb", json_figure(bar->share)));
    return json_pack("{so so}", "budget", bars, "budget_limit_lsb", json_figure(budget->limit));
}

static bool present_budget(proof_figures *figures, sgc_budget *budget, sgc_error *error)
{
    const char *path = option_value(figures->given, &budget_option);
    if (isfinite(figures->max_error))
        sgc_budget_hold_to(budget, figures->max_error, "--max-error");
    sgc_figure figure;
    sgc_budget_figure(&figure, subject_of(figures->scenario), budget);
    return save_and_free(&figure, path, error) &&
           (!option_value(figures->given, &json_option) || add_keys(figures, budget_json(budget), error));
}

static json_t *stage_json(const sgc_stages *stages, size_t index)
{
    const sgc_stage *stage = &stages->each[index];
    json_t *feeders = json_array();
    for (const sgc_stage_wire *wire = stages->wires; wire != stages->wires + stages->wire_count; wire++)
        if (wire->to == index)
            feeders = json_append(feeders, json_integer((json_int_t)wire->from));
    bool clocked = stage->rate_hz > 0;
    return json_pack("{so so so so so so sb so sb so}", "name", json_text(stage->name), "type", json_text(stage->type),
                     "rate_hz", json_figure(clocked ? stage->rate_hz : NAN), "output_rate_hz",
                     json_figure(clocked ? stage->output_rate_hz : NAN), "bits",
                     stage->bits ? json_integer(stage->bits) : json_null(), "headroom_db",
                     json_figure(stage->headroom_db), "headroom_known", !isnan(stage->headroom_db), "limit",
                     stage->limit ? json_text(stage->limit) : json_null(), "limits_first", stage->limits_first,
                     "fed_by", feeders);
}

static json_t *stages_json(const sgc_stages *stages)
{
    json_t *list = json_array();
    for (size_t i = 0; i < stages->count; i++)
        list = json_append(list, stage_json(stages, i));
    return json_pack("{so so so}", "stages", list, "headroom_input_min", json_figure(stages->input_min),
                     "headroom_input_max", json_figure(stages->input_max));
}

static void print_cell(const char *text, size_t width)
{
    size_t count = 0;
    for (; *text; count++)
        fputs(sgc_next_glyph(&text).bytes, stdout);
    printf("%*s", count < width ? (int)(width - count) : 0, "");
}

static void print_feeders(const sgc_stages *stages, size_t index)
{
    const char *separator = "";
    for (const sgc_stage_wire *wire = stages->wires; wire != stages->wires + stages->wire_count; wire++) {
        if (wire->to != index)
            continue;
        fputs(separator, stdout);
        print_cell(stages->each[wire->from].name, 0);
        separator = ", ";
    }
    puts(*separator ? "" : "-");
}

static void print_stages(const sgc_stages *stages)
{
    size_t names = strlen("Stage"), types = 0;
    for (const sgc_stage *stage = stages->each; stage != stages->each + stages->count; stage++) {
        names = sgc_count_glyphs(stage->name) > names ? sgc_count_glyphs(stage->name) : names;
        types = sgc_count_glyphs(stage->type) > types ? sgc_count_glyphs(stage->type) : types;
    }
    printf("\n%-*s%-*s%-15s %-9s %-14s Fed by\n", (int)names + 2, "Stage", (int)types + 2, "Type", "Rate", "Width",
           "Headroom");
    for (size_t i = 1; i < stages->count; i++) {
        const sgc_stage *stage = &stages->each[i];
        sgc_stage_words words = sgc_is_end_of_chain(stages, i) ? (sgc_stage_words){"", "", ""} : sgc_word_stage(stage);
        char headroom[64];
        snprintf(headroom, sizeof headroom, "%s%s", words.headroom, stage->limits_first ? ", first" : "");
        print_cell(stage->name, names + 2);
        print_cell(stage->type, types + 2);
        printf("%-15s %-9s %-14s ", words.rate, words.width, headroom);
        print_feeders(stages, i);
    }
    print_cell(sgc_word_headroom_condition(stages).text, 0);
    putchar('\n');
}

static bool wants_stages(const arguments *given)
{
    return option_value(given, &diagram_option) || option_value(given, &stages_option);
}

static bool present_stages(proof_figures *figures, const sgc_stages *stages, sgc_error *error)
{
    const char *path = option_value(figures->given, &diagram_option);
    if (path) {
        sgc_figure figure;
        sgc_diagram_figure(&figure, subject_of(figures->scenario), stages);
        if (!save_and_free(&figure, path, error))
            return false;
    }
    if (option_value(figures->given, &json_option))
        return add_keys(figures, stages_json(stages), error);
    print_stages(stages);
    return true;
}

/* A block or a source file has a proof of its own, so its stage comes from taking it as a chain. */
static bool present_lone_stage(proof_figures *figures, const char *from, const char *to, sgc_error *error)
{
    if (!wants_stages(figures->given))
        return true;
    sgc_chain chain;
    sgc_stages stages = {0};
    sgc_outcome outcome = sgc_chain_open(&chain, figures->scenario, from, to, figures->effort, error);
    if (outcome == SGC_NOT_DECIDED) {
        sgc_error_locate(error, "The headroom is unknown");
        print_note(error->message);
    }
    bool shown =
        outcome != SGC_BROKEN && sgc_chain_stages(&chain, &stages, error) && present_stages(figures, &stages, error);
    sgc_stages_clear(&stages);
    sgc_chain_clear(&chain);
    return shown;
}

bool present_block_figures(proof_figures *figures, const sgc_proof *proof, const sgc_model *model, sgc_error *error)
{
    if (option_value(figures->given, &budget_option)) {
        sgc_budget budget;
        sgc_block_budget(model, &budget);
        budget.reached = proof->error_reached;
        if (!present_budget(figures, &budget, error))
            return false;
    }
    return present_lone_stage(figures, NULL, NULL, error);
}

bool present_chain_figures(proof_figures *figures, const sgc_chain_proof *proof, sgc_error *error)
{
    bool wants_budget = option_value(figures->given, &budget_option);
    if (!wants_budget && !wants_stages(figures->given))
        return true;
    sgc_stages stages;
    bool shown = sgc_chain_stages(sgc_chain_of(proof), &stages, error);
    if (shown && wants_budget) {
        sgc_budget budget;
        shown = sgc_chain_budget(sgc_chain_of(proof), &stages, &budget, error);
        budget.reached = proof->error_reached;
        shown = shown && present_budget(figures, &budget, error);
    }
    shown = shown && (!wants_stages(figures->given) || present_stages(figures, &stages, error));
    sgc_stages_clear(&stages);
    return shown;
}

bool present_source_figures(proof_figures *figures, const sgc_source_proof *proof, const sgc_model *model,
                            sgc_error *error)
{
    const sgc_model_info *info = sgc_model_describe(model);
    sgc_budget budget;
    if (option_value(figures->given, &budget_option) &&
        !(sgc_source_budget(proof, model, &budget, error) && present_budget(figures, &budget, error)))
        return false;
    return present_lone_stage(figures, info->inputs[proof->from].name, info->outputs[proof->to].name, error);
}

bool submit_with_figures(json_t *object, const proof_figures *figures, sgc_error *error)
{
    return submit_json(figures->json ? json_merge(object, json_incref(figures->json)) : object, error);
}
