/* NULL for options asks for the defaults, and NULL for an optional argument leaves it out. */
#include "support/scenario.h"

#include <sigchain/plot.h>
#include <sigchain/prove.h>
#include <sigchain/recording.h>
#include <sigchain/report.h>
#include <sigchain/simulation.h>
#include <sigchain/verify.h>

static const sgc_lag_plant lag = {.gain = 2, .a1 = 0.5};

/* What goes to standard output is in "printed" from now on. */
static void catch_output(void)
{
    ck_assert_ptr_nonnull(freopen("printed", "w", stdout));
}

START_TEST(a_sweep_without_options_is_one_point)
{
    sgc_sweep *sweep = sgc_sweep_new(scenario_of("tf den=1~1"), NULL, &error);
    ASSERT_OK(sweep && sgc_sweep_run(sweep, 1, &error));
    ck_assert(sgc_sweep_describe(sweep)->points == 1 && sgc_sweep_describe(sweep)->counts[SGC_SWEEP_PASSED] == 1);
    catch_output();
    ASSERT_OK(sgc_sweep_save_table(sweep, NULL, &error));
    ASSERT_CONTAINS(read_text("printed"), "point,");
    sgc_sweep_free(sweep);
}

START_TEST(a_sweep_refuses_null_for_what_it_needs)
{
    const sgc_scenario *scenario = scenario_of("lowpass2");
    ASSERT_REFUSED(sgc_sweep_new(NULL, NULL, &error), "needs a scenario");
    ASSERT_REFUSED(sgc_sweep_new(scenario, &(sgc_sweep_options){.vary_count = 1}, &error), "vary[0]");
    const sgc_sweep_options options = {.metrics = (const char *[]){"y.final", NULL}, .metric_count = 2};
    ASSERT_REFUSED(sgc_sweep_new(scenario, &options, &error), "metrics[1]");
}

START_TEST(a_simulation_without_options_records_the_outputs)
{
    sgc_simulation *simulation = sgc_simulation_new(scenario_of("lowpass2 x<1"), NULL, &error);
    ASSERT_OK(simulation);
    ck_assert_str_eq(sgc_simulation_describe(simulation)->columns[0].name, "y");
    sgc_simulation_free(simulation);
}

START_TEST(responses_take_no_options)
{
    sgc_bode *bode = sgc_bode_measure(scenario_of("tf num=3 den=1~1"), NULL, &error);
    sgc_step *step = sgc_step_measure(scenario_of("tf num=3 den=1~1"), NULL, &error);
    ASSERT_OK(bode && step);
    ASSERT_NEAR(bode->dc_gain, 3, 1e-9);
    ASSERT_NEAR(step->metrics.final, 3 * step->amplitude, 1e-3 * step->amplitude);
    sgc_bode_free(bode);
    sgc_step_free(step);
}

START_TEST(a_proof_takes_no_options)
{
    sgc_model *model = model_of("balance", SGC_FIXED);
    ASSERT_REFUSED(sgc_prove(NULL, NULL, &error), "needs a model");
    sgc_proof *proof = sgc_prove(model, NULL, &error);
    ASSERT_OK(proof);
    ck_assert(proof->filter.stable);
    catch_output();
    ASSERT_OK(sgc_witness_save(&proof->error_witness, model, NULL, &error));
    ASSERT_CONTAINS(read_text("printed"), "t,x\n");
    sgc_proof_free(proof);
    sgc_model_free(model);
}

START_TEST(a_bench_without_options_is_the_host)
{
    sgc_bench *bench = sgc_bench_open(NULL, &error);
    sgc_model *model = model_of("balance", SGC_FIXED);
    sgc_cost cost;
    ASSERT_OK(bench && sgc_bench_measure(bench, model, &cost, &error));
    ck_assert(cost.ns > 0 && isnan(cost.worst));
    sgc_model_free(model);
    sgc_bench_close(bench);
}

START_TEST(a_tuning_takes_no_options_and_its_figure_no_fit)
{
    sgc_tuning *tuning = sgc_tuning_new(&lag, NULL, &error);
    ASSERT_OK(tuning && sgc_tuning_save_figure(tuning, NULL, "Loop", "a.svg", &error));
    ck_assert_str_eq(sgc_model_describe(tuning->pid)->name, "pid_standard");
    catch_output();
    ASSERT_OK(sgc_tuning_save_scenario(tuning, NULL, &error));
    ASSERT_CONTAINS(read_text("printed"), "[expect]");
    sgc_tuning_free(tuning);
}

START_TEST(a_tuning_refuses_null_for_what_it_needs)
{
    ASSERT_REFUSED(sgc_tuning_new(NULL, NULL, &error), "needs a plant");
    ASSERT_REFUSED(sgc_tuning_new(&lag, &(sgc_tuning_options){.setting_count = 1}, &error), "settings[0]");
    ASSERT_REFUSED(sgc_plant_fit_new(NULL, NULL, &error), "path is NULL");
}

START_TEST(recordings_take_no_hints_and_a_fit_no_options)
{
    write_text("a.csv", "x,y\n1,2\n3,4\n");
    sgc_recording *recording = sgc_recording_open("a.csv", NULL, &error);
    ASSERT_OK(recording);
    ck_assert_uint_eq(sgc_recording_describe(recording)->channel_count, 2);
    sgc_recording_close(recording);
    ASSERT_REFUSED(sgc_recording_open(NULL, NULL, &error), "path is NULL");
    ASSERT_REFUSED(sgc_plant_fit_new("a.csv", NULL, &error), "a.csv");
}

START_TEST(a_verification_without_options_checks_what_ships)
{
    sgc_verification *verification = sgc_verify(NULL, &error);
    ASSERT_OK(verification);
    ck_assert_uint_gt(sgc_verification_count(verification, SGC_VERDICT_PASSED), 0);
    catch_output();
    ASSERT_OK(sgc_verification_save_junit(verification, NULL, &error));
    ASSERT_CONTAINS(read_text("printed"), "</testsuites>");
    sgc_verification_free(verification);
}

START_TEST(a_missing_scenario_path_or_list_is_an_error)
{
    ASSERT_REFUSED(sgc_simulation_new(NULL, NULL, &error), "needs a scenario");
    ASSERT_REFUSED(sgc_step_measure(NULL, NULL, &error), "needs a scenario");
    ASSERT_REFUSED(sgc_bode_measure(scenario_of("tf"), &(sgc_response_options){.hz_count = 1}, &error), "a list");
    ASSERT_REFUSED(sgc_verify(&(sgc_verify_options){.path_count = 1}, &error), "a list");
    ASSERT_REFUSED(sgc_report_save(NULL, NULL, NULL, &error), "needs a path");
    sgc_model *model = model_of("pid_standard", SGC_FIXED);
    ASSERT_OK(sgc_model_call(model, "preset", (const int32_t[]){1, 2, 3}, 3, NULL, &error));
    sgc_model_free(model);
}

SUITE(a_missing_scenario_path_or_list_is_an_error, a_sweep_without_options_is_one_point,
      a_sweep_refuses_null_for_what_it_needs, a_simulation_without_options_records_the_outputs,
      responses_take_no_options, a_proof_takes_no_options, a_bench_without_options_is_the_host,
      a_tuning_takes_no_options_and_its_figure_no_fit, a_tuning_refuses_null_for_what_it_needs,
      recordings_take_no_hints_and_a_fit_no_options, a_verification_without_options_checks_what_ships)
