#include "json.h"
#include "notes.h"
#include "prove_chain.h"
#include "prove_design.h"
#include "prove_figures.h"
#include "prove_source.h"
#include "response.h"
#include "subject.h"
#include "target.h"
#include "values.h"
#include "verbs.h"

#include "2_files/recordings/trace_path.h"
#include "5_scenarios/graph/scenario.h"
#include "7_analyses/prove/proof.h"

#include <math.h>

static const option witness_option = {"--witness", "FILE.csv", "write the input that reached the error", WRITES};
static const option lock_up_option = {"--lock-up-witness", "FILE.csv", "write an input that locks a PID up", WRITES};
static const option cycle_witness_option = {"--cycle-witness", "FILE.csv", "write an input that leads to a limit cycle",
                                            WRITES};
static const option overflow_witness_option = {"--overflow-witness", "FILE.csv",
                                               "write an input that overflows a source file", WRITES};
static const option strict_option = {"--strict", NULL, "fail a source file whose overflow is undecided", 0};
static const option cycle_option = {"--cycle", "N", "the one to write; by default the largest that has such an input",
                                    0};
static const option max_error_option = {"--max-error", "LSB", "fail unless the error bound is at most this", 0};
static const option effort_option = {"--effort", "FACTOR", "scale the budget of the searches, up to 100; by default 1",
                                     0};

/* With its label under KEY_evidence. */
static json_t *labelled(const char *key, json_t *value, const char *stem, sgc_evidence evidence)
{
    return json_pack("{so s+s}", key, value, stem, "_evidence", sgc_evidence_name(evidence));
}

static json_t *filter_json(const sgc_filter_proof *filter)
{
    return json_pack("{sb sb so so so so si}", "stable", filter->stable, "opposite_sign_stable",
                     filter->opposite_sign_stable, "dc_gain", json_figure(filter->dc_gain), "peak_gain",
                     json_figure(filter->peak_gain), "safe_input_min", json_figure(filter->safe_input_min),
                     "safe_input_max", json_figure(filter->safe_input_max), "accumulator_bits",
                     filter->accumulator_bits);
}

static json_t *cycles_json(const sgc_resting_proof *resting)
{
    json_t *cycles = json_array();
    for (const sgc_limit_cycle *cycle = resting->cycles; cycle != resting->cycles + resting->cycle_count; cycle++) {
        json_t *item = json_pack("{sI so so so so so}", "period_ticks", (json_int_t)cycle->period, "amplitude_lsb",
                                 json_figure(cycle->amplitude), "input", json_figure(cycle->input), "min",
                                 json_figure(cycle->min), "max", json_figure(cycle->max), "onset_ticks",
                                 cycle->witness.ticks > 0 ? json_integer((json_int_t)cycle->onset) : json_null());
        if (json_array_append_new(cycles, item) != 0) {
            json_decref(cycles);
            return NULL;
        }
    }
    return cycles;
}

static json_t *resting_json(const sgc_resting_proof *resting)
{
    json_t *object =
        labelled("dead_band_lsb", json_figure(resting->dead_band), "dead_band", resting->dead_band_evidence);
    object = json_merge(object, json_pack("{so so so}", "dead_band_input", json_figure(resting->dead_band_input),
                                          "dead_band_output", json_figure(resting->dead_band_output),
                                          "dead_band_reached_lsb", json_figure(resting->dead_band_reached)));
    json_t *answer = resting->cycle_evidence == SGC_UNDECIDED ? json_null() : json_boolean(resting->cycle_count > 0);
    object = json_merge(object, labelled("limit_cycle", answer, "limit_cycle", resting->cycle_evidence));
    return json_merge(object, json_pack("{sb so so sb}", "covers_saturation", resting->covers_saturation,
                                        "effort_needed", json_figure(resting->effort_needed), "cycles",
                                        cycles_json(resting), "more_cycles", resting->more_cycles));
}

static json_t *lock_up_json(const sgc_lock_up *lock_up)
{
    json_t *answer = lock_up->evidence == SGC_UNDECIDED ? json_null() : json_boolean(lock_up->possible);
    return json_merge(labelled("lock_up", answer, "lock_up", lock_up->evidence),
                      json_pack("{so so}", "lock_up_error", json_figure(lock_up->error), "lock_up_output",
                                json_figure(lock_up->output)));
}

/* Stability and gain are the loop's, so a PID alone has null for these. */
static json_t *pid_json(const sgc_pid_proof *pid)
{
    json_t *gains = json_object(), *sums = json_object();
    for (const sgc_stored_gain *gain = pid->gains; gain != pid->gains + SGC_COUNT(pid->gains); gain++)
        gains =
            json_merge(gains, json_pack("{s{so so so}}", gain->name, "stored", json_figure(gain->stored), "ideal",
                                        json_figure(gain->ideal), "error", json_figure(gain->stored - gain->ideal)));
    for (const sgc_sum_bound *sum = pid->sums; sum != pid->sums + SGC_COUNT(pid->sums); sum++)
        sums = json_merge(sums,
                          json_pack("{s{so si}}", sum->name, "bound_lsb", json_figure(sum->bound), "bits", sum->bits));
    return json_merge(json_pack("{sn sn sn sn sn so so}", "stable", "dc_gain", "peak_gain", "dead_band_lsb",
                                "limit_cycle", "gains", gains, "sums", sums),
                      lock_up_json(&pid->lock_up));
}

static json_t *sections_json(const sgc_section_proof *sections)
{
    bool limited = sections->first > 0 && isfinite(sections->safe_input);
    json_t *answer = sections->evidence == SGC_UNDECIDED ? json_null() : json_boolean(sections->possible);
    return json_merge(labelled("section_saturates", answer, "section_saturates", sections->evidence),
                      json_pack("{so so}", "section_safe_input", json_figure(limited ? sections->safe_input : NAN),
                                "first_section", limited ? json_integer((json_int_t)sections->first) : json_null()));
}

static json_t *proof_json(const sgc_proof *proof)
{
    json_t *object =
        proof->is_pid ? pid_json(&proof->pid) : json_merge(filter_json(&proof->filter), resting_json(&proof->resting));
    if (sgc_whole_proof_of(proof)->method == SGC_PROOF_CASCADE)
        object = json_merge(object, sections_json(&sgc_whole_proof_of(proof)->sections));
    object = json_merge(object, json_pack("{so sb}", "error_bound_lsb", json_figure(proof->error_bound),
                                          "for_every_input", proof->for_every_input));
    return json_merge(object, labelled("error_reached_lsb", json_figure(proof->error_reached), "error_reached",
                                       proof->error_reached_evidence));
}

static void print_summary(sgc_proof_summary summary)
{
    for (size_t i = 0; i < summary.count; i++)
        printf("%-17s%-12s%s\n", summary.rows[i].name, sgc_evidence_name(summary.rows[i].evidence),
               summary.rows[i].text);
}

/* The path to write a witness to, or NULL if none was asked for or found. */
static const char *witness_path(const arguments *given, const option *which, const sgc_witness *witness)
{
    const char *path = option_value(given, which);
    if (!path || witness->ticks > 0)
        return path;
    sgc_error note;
    sgc_error_set(&note, "%s: no such input was found, so %s is not written", which->name, path);
    print_note(note.message);
    return NULL;
}

static bool save_if_asked(const arguments *given, const option *which, const sgc_witness *witness,
                          const sgc_model *model, sgc_error *error)
{
    const char *path = witness_path(given, which, witness);
    return !path || sgc_witness_save(witness, model, path, error);
}

/* `number` counts from 1, and is 0 for the first that has a witness. A cycle past the count has none. */
static const sgc_witness *cycle_witness(const sgc_resting_proof *resting, size_t number)
{
    for (size_t i = 0; number == 0 && i < resting->cycle_count; i++)
        if (resting->cycles[i].witness.ticks > 0)
            return &resting->cycles[i].witness;
    return &resting->cycles[number > 0 ? number - 1 : 0].witness;
}

static bool present(const sgc_proof *proof, const sgc_model *model, proof_figures *figures, size_t cycle,
                    sgc_error *error)
{
    const arguments *given = figures->given;
    if (!save_if_asked(given, &cycle_witness_option, cycle_witness(&proof->resting, cycle), model, error) ||
        !save_if_asked(given, &witness_option, &proof->error_witness, model, error) ||
        !save_if_asked(given, &lock_up_option, &proof->pid.lock_up.witness, model, error))
        return false;
    if (!option_value(given, &json_option))
        print_summary(sgc_summarise_proof(proof));
    return present_block_figures(figures, proof, model, error) &&
           (!option_value(given, &json_option) || submit_with_figures(proof_json(proof), figures, error));
}

static void tell_excess(double bound, const char *unit, double reached, double max_error)
{
    fprintf(stderr, "sigchain: the error bound of %s %s is past --max-error %s; %s\n", sgc_format_bound(bound).text,
            unit, sgc_format_number(max_error, 12).text,
            reached > max_error ? "so is the error reached" : "the search found no input that is");
}

/* `max_error` is infinite if none was given. */
static exit_status judge(const sgc_proof *proof, double max_error)
{
    bool unstable = !proof->is_pid && !proof->filter.stable;
    bool too_far = isfinite(max_error) && !sgc_proof_is_within(proof, max_error);
    /* So that the results come first where both streams share a log. */
    flush_results();
    if (unstable)
        fputs("sigchain: the filter is unstable\n", stderr);
    else if (too_far && isnan(proof->error_bound))
        fputs("sigchain: there is no error bound to hold against --max-error\n", stderr);
    else if (too_far)
        tell_excess(proof->error_bound, "LSB", proof->error_reached, max_error);
    if (*proof->advice)
        print_note(proof->advice);
    return unstable || too_far ? STATUS_CHECK_FAILED : STATUS_PASSED;
}

static bool read_cycle(const arguments *given, size_t *cycle, sgc_error *error)
{
    int64_t number = 0;
    if (!read_whole(given, &cycle_option, 1, SGC_MOST_CYCLES, &number, error))
        return false;
    *cycle = (size_t)number;
    return number == 0 || option_value(given, &cycle_witness_option) ||
           SGC_FAIL(error, "--cycle needs --cycle-witness");
}

static bool check_witness_paths(const arguments *given, sgc_error *error)
{
    for (const given_option *each = given->options; each != given->options + given->option_count; each++)
        if (each->option->traits & WRITES && each->option != &budget_option && each->option != &diagram_option &&
            !sgc_check_trace_path(each->value, error))
            return false;
    return true;
}

static exit_status prove_block(const sgc_scenario *scenario, const arguments *given, const sgc_prove_options *options,
                               proof_figures *figures, sgc_error *error)
{
    size_t cycle;
    sgc_model *model = read_cycle(given, &cycle, error) ? sgc_scenario_model(scenario, SGC_FIXED, error) : NULL;
    sgc_proof *proof = model ? sgc_prove(model, options, error) : NULL;
    exit_status status =
        proof && present(proof, model, figures, cycle, error) ? judge(proof, figures->max_error) : STATUS_BAD_INPUT;
    sgc_proof_free(proof);
    sgc_model_free(model);
    return status;
}

static bool present_chain(const sgc_chain_proof *proof, const sgc_scenario *scenario, proof_figures *figures,
                          sgc_error *error)
{
    const arguments *given = figures->given;
    const char *path = witness_path(given, &witness_option, &proof->error_witness);
    if (path && !save_chain_witness(proof, scenario, path, error))
        return false;
    if (!option_value(given, &json_option))
        print_summary(sgc_summarise_chain_proof(proof));
    for (size_t i = 0; i < proof->note_count; i++)
        print_note(proof->notes[i]);
    return present_chain_figures(figures, proof, error) &&
           (!option_value(given, &json_option) || submit_with_figures(chain_proof_json(proof), figures, error));
}

/* What is negligible in LSB is not in volts, so a signal that is not whole gets it as a share of the limit. */
static exit_status judge_chain(const sgc_chain_proof *proof, double max_error)
{
    bool within = proof->error_bound <= max_error + SGC_NEGLIGIBLE_LSB * (proof->to.integer ? 1 : max_error);
    bool unfounded = isfinite(max_error) && isnan(proof->safe_input_max);
    flush_results();
    if (!proof->stable)
        fprintf(stderr, "sigchain: it is unstable from %s to %s\n", proof->from.name, proof->to.name);
    else if (!within)
        tell_excess(proof->error_bound, sgc_error_unit(proof), proof->error_reached, max_error);
    else if (unfounded)
        fputs("sigchain: no input is sure to keep the limits, so no bound can be held against --max-error\n", stderr);
    return within && !unfounded ? STATUS_PASSED : STATUS_CHECK_FAILED;
}

/* The list ends with NULL. */
static bool refuse_options(const arguments *given, const option *const *options, const char *reason, sgc_error *error)
{
    for (; *options; options++)
        if (option_value(given, *options))
            return SGC_FAIL(error, "%s %s", (*options)->name, reason);
    return true;
}

static exit_status prove_chain(const sgc_scenario *scenario, const arguments *given, const sgc_prove_options *options,
                               proof_figures *figures, sgc_error *error)
{
    const option *const of_blocks[] = {&cycle_witness_option, &cycle_option, &lock_up_option, NULL};
    if (!refuse_options(given, of_blocks, "is for a block alone, without --from and --to", error))
        return STATUS_BAD_INPUT;
    sgc_chain_proof *proof =
        sgc_prove_chain(scenario, option_value(given, &from_option), option_value(given, &to_option), options, error);
    exit_status status = proof && present_chain(proof, scenario, figures, error)
                             ? judge_chain(proof, figures->max_error)
                             : STATUS_BAD_INPUT;
    sgc_chain_proof_free(proof);
    return status;
}

static bool present_source(const sgc_source_proof *proof, const design_verdict *design, const sgc_model *model,
                           proof_figures *figures, sgc_error *error)
{
    const arguments *given = figures->given;
    if (!save_if_asked(given, &cycle_witness_option, &proof->resting.cycles[0].witness, model, error) ||
        !save_if_asked(given, &witness_option, &proof->error_witness, model, error) ||
        !save_if_asked(given, &overflow_witness_option, &proof->overflow_witness, model, error))
        return false;
    if (!option_value(given, &json_option)) {
        print_source_proof(proof, model);
        print_design_verdict(design);
    }
    for (size_t i = 0; sgc_notes_at(&proof->notes, i); i++)
        print_note(sgc_notes_at(&proof->notes, i));
    if (proof->overflow == SGC_ANSWER_UNKNOWN)
        print_note("Overflow is undecided, which --strict makes a failure.");
    if (!present_source_figures(figures, proof, model, error))
        return false;
    return !option_value(given, &json_option) ||
           submit_with_figures(json_merge(json_merge(source_proof_json(proof, model), design_verdict_json(design)),
                                          resting_json(&proof->resting)),
                               figures, error);
}

static exit_status judge_source(const sgc_source_proof *proof, const design_verdict *design, double max_error,
                                bool strict)
{
    bool unfounded = isnan(proof->error_bound) || proof->overflow != SGC_ANSWER_NO;
    flush_results();
    if (design_fails(design, strict))
        return STATUS_CHECK_FAILED;
    if (proof->stable == SGC_ANSWER_NO)
        fputs("sigchain: the filter is unstable\n", stderr);
    else if (proof->overflow == SGC_ANSWER_YES)
        fprintf(stderr, "sigchain: %s %s under a declared input\n", proof->overflow_at.place,
                proof->overflow_at.beyond);
    else if (strict && proof->overflow != SGC_ANSWER_NO)
        fputs("sigchain: overflow was not ruled out\n", stderr);
    else if (isfinite(max_error) && unfounded)
        fputs("sigchain: no bound is sure for the declared inputs, so none can be held against --max-error\n", stderr);
    else if (proof->error_bound > max_error + SGC_NEGLIGIBLE_LSB)
        tell_excess(proof->error_bound, "LSB", proof->error_reached, max_error);
    else
        return STATUS_PASSED;
    return STATUS_CHECK_FAILED;
}

static exit_status prove_source(const sgc_scenario *scenario, const arguments *given, const sgc_prove_options *search,
                                proof_figures *figures, sgc_error *error)
{
    const option *const of_others[] = {&cycle_option, &lock_up_option, &in_option, NULL};
    const option *const of_host[] = {&diagram_option, &stages_option, NULL};
    sgc_source_options options = {
        .from = option_value(given, &from_option), .to = option_value(given, &to_option), .search = *search};
    if (!refuse_options(given, of_others, "is not for a source file", error) ||
        !read_target(given, &options.target, error) ||
        (option_value(given, &target_option) &&
         !refuse_options(given, of_host, "shows the code as the host runs it, so it cannot go with --target", error)))
        return STATUS_BAD_INPUT;
    sgc_model *model = sgc_scenario_model(scenario, SGC_FIXED, error);
    if (!model)
        return STATUS_BAD_INPUT;
    sgc_source_proof proof;
    design_verdict design;
    bool shown = sgc_prove_source(model, &options, &proof, error) &&
                 find_design_verdict(model, options.target.name, &design, error) &&
                 present_source(&proof, &design, model, figures, error);
    exit_status status = shown ? judge_source(&proof, &design, figures->max_error, option_value(given, &strict_option))
                               : STATUS_BAD_INPUT;
    /* What holds about rest was shown, but it is no proof for the declared inputs. */
    if (status == STATUS_PASSED && proof.branch) {
        sgc_error_set(error, "%s: it is not linear for all declared inputs: they may take another way here",
                      proof.branch);
        status = STATUS_BAD_INPUT;
    }
    sgc_source_proof_clear(&proof);
    sgc_model_free(model);
    return status;
}

static exit_status prove_subject(const sgc_scenario *scenario, const arguments *given, const sgc_prove_options *options,
                                 proof_figures *figures, sgc_error *error)
{
    const option *const of_sources[] = {&overflow_witness_option, &strict_option, TARGET_OPTIONS, NULL};
    bool lone = sgc_scenario_is_lone(scenario);
    if (lone && sgc_is_program(scenario->members[0].model))
        return prove_source(scenario, given, options, figures, error);
    if (!refuse_options(given, of_sources, "is for a source file", error))
        return STATUS_BAD_INPUT;
    if (!lone || sgc_is_device(scenario->members[0].model) || option_value(given, &from_option) ||
        option_value(given, &to_option))
        return prove_chain(scenario, given, options, figures, error);
    return prove_block(scenario, given, options, figures, error);
}

static exit_status run_prove(const arguments *given, sgc_error *error)
{
    double max_error = INFINITY;
    sgc_prove_options options = {0};
    if (!check_witness_paths(given, error) || !check_figures(given, error) ||
        !read_real(given, &max_error_option, 0, &max_error, error) ||
        !read_real(given, &effort_option, 0.001, &options.effort, error))
        return STATUS_BAD_INPUT;
    sgc_scenario *scenario = open_subject(given->operands[0], given, error);
    if (!scenario)
        return STATUS_BAD_INPUT;
    proof_figures figures = {given, scenario, max_error, options.effort, NULL};
    exit_status status = prove_subject(scenario, given, &options, &figures, error);
    json_decref(figures.json);
    sgc_scenario_free(scenario);
    return status;
}

const verb prove_verb = {
    .name = "prove",
    .operands = "MODEL|FILE.c|SCENARIO",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Say what holds for every input of a model or scenario: stability, headroom and error.",
    .options = (const option *const[]){SETTING_OPTIONS, &in_option, &from_option, &to_option, &max_error_option,
                                       &budget_option, &diagram_option, &stages_option, &witness_option,
                                       &cycle_witness_option, &cycle_option, &lock_up_option, &overflow_witness_option,
                                       &strict_option, TARGET_OPTIONS, &effort_option, &json_option, NULL},
    .example = "sigchain prove iir3 --max-error 3 --witness worst.csv",
    .run = run_prove,
};
