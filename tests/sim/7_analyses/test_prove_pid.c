#include "support/proof.h"

#include "4_models/blocks/pid_reference.h"

static const char *const modes[] = {"none", "freeze", "conditional", "clamp", "track"};

START_TEST(a_stored_gain_is_the_nearest_multiple_of_its_last_bit)
{
    /* 2^30 * 1e-7 = 107.37 */
    const sgc_stored_gain *gains = proof_of("pid_standard kpm=1 tn=50000 ts=5")->pid.gains;
    ck_assert(gains[1].stored == 107 * 0x1p-30 && gains[2].stored == 0);
    ASSERT_NEAR(gains[1].ideal, 1e-7, 1e-20);
}

START_TEST(the_largest_gains_keep_every_sum_within_an_int64)
{
    for (size_t mode = 0; mode < SGC_COUNT(modes); mode++) {
        const sgc_sum_bound *sums =
            proof_of("pid_standard kpm=-30000 tn=5 tv=1000 ts=5 track_shift=15 antiwindup=%s", modes[mode])->pid.sums;
        ck_assert(sums[0].bound == 30.0 * 65535 && sums[1].bound == 6000.0 * 131070 && sums[3].bits <= 63);
    }
}

/* Whether the output stays put while the witness's last row goes on. */
static void check_witness(const sgc_lock_up *lock_up)
{
    sgc_model *model = model_of(proven_line(), SGC_FIXED);
    const double *last = lock_up->witness.inputs + 2 * (lock_up->witness.ticks - 1);
    double y;
    for (const double *in = lock_up->witness.inputs; in != last; in += 2)
        sgc_model_step(model, in, &y);
    for (int tick = 0; tick < 1000; tick++) {
        sgc_model_step(model, last, &y);
        ASSERT_QUIETLY(y == lock_up->output, "%s moves to %g", proven_line(), y);
    }
    ck_assert(last[0] - last[1] == lock_up->error);
    sgc_model_free(model);
}

static void check_locks(const char *line, double error_wanted, double output)
{
    const sgc_lock_up *lock_up = &proof_of("%s", line)->pid.lock_up;
    ck_assert_msg(lock_up->possible && lock_up->evidence == SGC_PROVEN, "%s", line);
    ck_assert_msg(lock_up->error == error_wanted && lock_up->output == output, "%s", line);
    check_witness(lock_up);
}

static bool never_locks(const sgc_proof *proof)
{
    return !proof->pid.lock_up.possible && proof->pid.lock_up.evidence == SGC_PROVEN;
}

START_TEST(freeze_locks_up_if_the_smallest_error_does_not_reach_the_range)
{
    /* Kp + Ki = 2 */
    ck_assert(never_locks(proof_of("pid_standard tn=10 min=2")));
    check_locks("pid_standard tn=10 min=3", 1, 3);
    check_locks("pid_standard tn=10 min=3 kpm=-1000", -1, 3);
    check_locks("pid_standard tn=10 min=-100 max=-3", -1, -3);
    ck_assert(never_locks(proof_of("pid_standard tn=0 min=6400")));
    for (size_t mode = 0; mode < SGC_COUNT(modes); mode++)
        ck_assert(never_locks(proof_of("pid_standard min=6400 tv=10 antiwindup=%s", modes[mode])) == (mode != 1));
}

START_TEST(a_derivative_can_carry_a_frozen_integral_past_a_limit)
{
    check_locks("pid_standard tv=10", 1, 0);
    check_locks("pid_standard tv=10 min=-32768 derivative=measurement", -1, 32767);
    check_locks("pid_percent antiwindup=freeze", 100, 0);
    check_locks("pid_percent antiwindup=freeze response=1", 100, 1000);
}

START_TEST(a_search_that_runs_out_is_undecided)
{
    const sgc_lock_up *lock_up = &proof_of("pid_standard kpm=1 tn=50000 tv=10 min=-32768")->pid.lock_up;
    ck_assert(lock_up->evidence == SGC_UNDECIDED && !lock_up->possible && lock_up->witness.ticks == 0);
}

/* The reference's integral is the firmware's to within 2^-15. */
static void check_integral(const sgc_proof *proof)
{
    sgc_model *model = model_of(proven_line(), SGC_REFERENCE);
    const sgc_pid_reference *pid = model->state;
    double in[2] = {0}, y, gain = fabs(pid->law.kp + pid->law.ki);
    bool held = never_locks(proof) && pid->law.modes.antiwindup == SGC_ANTIWINDUP_FREEZE;
    for (int tick = 0; tick < 2000; tick++) {
        if (tick / 100 % 2)
            in[tick % 2] = random_hostile(INT16_MIN, INT16_MAX);
        ASSERT_QUIETLY(fabs(pid->integral + pid->law.ki * (in[0] - in[1])) <= proof->pid.sums[2].bound + 1e-4,
                       "%s: the integral is %g", proven_line(), pid->integral);
        sgc_model_step(model, in, &y);
        ASSERT_QUIETLY(!held || (pid->integral + gain >= pid->law.min && pid->integral - gain <= pid->law.max),
                       "%s is locked at %g", proven_line(), pid->integral);
    }
    sgc_model_free(model);
}

START_TEST(random_controllers_keep_to_what_is_proven)
{
    int locked = 0;
    for (int trial = 0; trial < 100; trial++) {
        int kpm = random_hostile(-30000, 30000), tn = random_between(5, 200), tv = random_hostile(0, 1000);
        int min = random_hostile(INT16_MIN, INT16_MAX - 1), max = random_between(min + 1, INT16_MAX);
        const sgc_proof *proof =
            proof_of("pid_standard kpm=%d tn=%d tv=%d min=%d max=%d antiwindup=%s track_shift=%d", kpm ? kpm : 1, tn,
                     trial % 3 ? tv : 0, min, max, modes[trial % 2 ? 1 : trial / 2 % 5], trial % 16);
        ck_assert(proof->error_reached <= proof->error_bound && proof->error_bound < 0.5001);
        check_integral(proof);
        if (proof->pid.lock_up.possible)
            check_witness(&proof->pid.lock_up);
        locked += proof->pid.lock_up.possible;
    }
    ck_assert_int_gt(locked, 20);
}

SUITE(a_stored_gain_is_the_nearest_multiple_of_its_last_bit, the_largest_gains_keep_every_sum_within_an_int64,
      freeze_locks_up_if_the_smallest_error_does_not_reach_the_range,
      a_derivative_can_carry_a_frozen_integral_past_a_limit, a_search_that_runs_out_is_undecided,
      random_controllers_keep_to_what_is_proven)
