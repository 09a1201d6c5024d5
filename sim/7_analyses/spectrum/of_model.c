/* The spectrum of a model's fixed-point code under a tone. */
#include "7_analyses/spectrum/figures.h"
#include "7_analyses/spectrum/tone_bench.h"

#include "1_base/number.h"
#include "1_base/progress.h"
#include "1_base/ratio.h"
#include "6_running/engine/simulation.h"

#include <stdlib.h>

enum { USUAL_SAMPLES = 16384, LEAST_SAMPLES = 1024, USUAL_PERIODS = 32, LEAST_PERIODS = 8 };
enum { CHANGES_WATCHED = 64, MOST_HALVINGS = 4 };

/* In ticks of the fastest clock: a record is shortened to the first, and nothing beyond the second is run. */
static const double usual_ticks = 4e6, most_ticks = 2e8;

/* A transient falls to 1e-4 in its settling time, and so to below 32 bits in three. */
static const double settlings = 3;

/* Between the measured noise and the predicted. */
static const double remarkable_db = 3;

typedef struct {
    const sgc_tone_bench *bench;
    sgc_ratio rate;
    size_t count;
    double hz, amplitude;
} tone_plan;

/* A run of the fixed-point code whose transient is over. */
static sgc_simulation *start_tone(const tone_plan *plan, sgc_error *error)
{
    const sgc_injection *injection = &plan->bench->injection;
    const char *probe = injection->to.name;
    double settled_s = injection->start_s + settlings * injection->settling_s;
    double end_s = settled_s + (double)plan->count / sgc_ratio_value(plan->rate);
    if (!(end_s * injection->fastest_hz <= most_ticks)) {
        sgc_error_set(error, "settling and a record of %s Hz take %s s, which is over %s ticks of the fastest clock",
                      SGC_NUMBER(plan->hz), SGC_ROUGHLY(end_s), SGC_ROUGHLY(most_ticks));
        return NULL;
    }
    sgc_simulation_options options = {.probes = &probe, .probe_count = 1, .variant = SGC_FIXED};
    sgc_simulation *run = sgc_injection_run(injection, options, plan->rate, error);
    if (run && sgc_simulation_advance(run, injection->start_s, NULL, error) == SGC_MORE &&
        sgc_simulation_set_tone(run, 0, (sgc_tone){plan->amplitude, plan->hz, 0}, error) &&
        sgc_simulation_advance(run, settled_s, NULL, error) == SGC_MORE)
        return run;
    sgc_simulation_free(run);
    return NULL;
}

/* A decimator holds its output. So the rate is divided by what all gaps between the output's changes have in common. */
static bool find_output_rate(tone_plan *plan, sgc_error *error)
{
    sgc_simulation *run = start_tone(plan, error);
    bool running = run != NULL;
    int64_t hold = 0, changes = 0, changed_at = 0;
    double t, last = 0;
    for (int64_t i = 0; running && i < SGC_LONGEST_FIT && hold != 1 && changes < CHANGES_WATCHED; i++) {
        const double *row;
        running = sgc_simulation_next(run, &t, &row, error) == SGC_MORE;
        if (!running || (i > 0 && *row == last))
            continue;
        hold = changes++ > 1 ? sgc_gcd(hold, i - changed_at) : 0;
        changed_at = i;
        last = *row;
    }
    sgc_simulation_free(run);
    if (running && changes == CHANGES_WATCHED && !sgc_ratio_multiply(plan->rate, (sgc_ratio){1, hold}, &plan->rate))
        return SGC_FAIL(error, "the output's rate has too many digits");
    return running;
}

static bool choose_count(tone_plan *plan, sgc_error *error)
{
    double rate_hz = sgc_ratio_value(plan->rate), period = rate_hz / plan->hz;
    double ticks_a_sample = plan->bench->injection.fastest_hz / rate_hz;
    if (!(LEAST_PERIODS * period <= SGC_LONGEST_FIT))
        return SGC_FAIL(error, "%d periods of %s Hz take over %d samples at %s Hz; give a higher `tone_hz`",
                        LEAST_PERIODS, SGC_NUMBER(plan->hz), SGC_LONGEST_FIT, SGC_NUMBER(rate_hz));
    plan->count = USUAL_SAMPLES;
    while (plan->count < SGC_LONGEST_FIT && (double)plan->count < USUAL_PERIODS * period)
        plan->count *= 2;
    while ((double)plan->count * ticks_a_sample > usual_ticks &&
           (double)plan->count >= 2 * fmax(LEAST_SAMPLES, LEAST_PERIODS * period))
        plan->count /= 2;
    return true;
}

/* With the golden section of a period left over, the samples of the record all have different phases. */
static void choose_tone(tone_plan *plan)
{
    double bin_hz = sgc_ratio_value(plan->rate) / (double)plan->count;
    double hz = (floor(plan->hz / bin_hz) + 0.381966) * bin_hz, digit = pow(10, floor(log10(hz)) - 4);
    plan->hz = round(hz / digit) * digit;
}

static bool plan_tone(tone_plan *plan, double asked_hz, sgc_error *error)
{
    const sgc_injection *injection = &plan->bench->injection;
    bool clocked = injection->slowest_hz > 0;
    if (!sgc_tone_bench_clock(plan->bench, &plan->rate, error))
        return false;
    plan->amplitude = injection->amplitude;
    plan->hz = sgc_tone_bench_frequency(plan->bench, clocked ? sgc_ratio_value(plan->rate) : INFINITY);
    if (!clocked)
        plan->rate = sgc_injection_rate(injection, 24 * (asked_hz > 0 ? asked_hz : plan->hz));
    else if (!find_output_rate(plan, error))
        return false;
    double rate_hz = sgc_ratio_value(plan->rate);
    plan->hz = asked_hz > 0
                   ? asked_hz
                   : sgc_tone_bench_frequency(plan->bench, fmin(rate_hz, clocked ? injection->slowest_hz : INFINITY));
    if (plan->hz >= rate_hz / 2)
        return SGC_FAIL(error, "a tone of %s Hz is not below half the rate of %s, which is %s Hz", SGC_NUMBER(plan->hz),
                        injection->to.name, SGC_NUMBER(rate_hz));
    if (!choose_count(plan, error))
        return false;
    if (asked_hz == 0)
        choose_tone(plan);
    return true;
}

static bool record(const tone_plan *plan, double *samples, sgc_notes *remarks, sgc_error *error)
{
    sgc_simulation *run = start_tone(plan, error);
    bool running = run != NULL;
    for (size_t i = 0; running && i < plan->count; i++) {
        double t;
        const double *row;
        running = sgc_simulation_next(run, &t, &row, error) == SGC_MORE;
        samples[i] = running ? *row : 0;
        sgc_progress_tell("Running the tone", (double)i / (double)plan->count);
    }
    for (size_t i = 0; running && sgc_simulation_remark(run, i); i++)
        sgc_note(remarks, "%s", sgc_simulation_remark(run, i));
    sgc_simulation_free(run);
    return running;
}

/* Where no safe input is known, the amplitude is halved while the output clips, unless that does not help. */
static bool record_unclipped(tone_plan *plan, double *samples, sgc_spectrum *spectrum, sgc_error *error)
{
    const sgc_injection *injection = &plan->bench->injection;
    sgc_notes remarks = {0};
    bool recorded;
    for (int halvings = 0;; halvings++) {
        sgc_notes_clear(&remarks);
        recorded = record(plan, samples, &remarks, error);
        spectrum->clipped = recorded && sgc_looks_clipped(samples, plan->count);
        if (!spectrum->clipped || injection->chosen || injection->safe > 0 || halvings > MOST_HALVINGS)
            break;
        plan->amplitude =
            halvings < MOST_HALVINGS ? sgc_half_amplitude(injection, plan->amplitude) : injection->amplitude;
    }
    sgc_note_all(&spectrum->notes, &remarks);
    sgc_notes_clear(&remarks);
    return recorded;
}

static bool measure(tone_plan *plan, sgc_spectrum *spectrum, sgc_error *error)
{
    double *samples = sgc_allocate(plan->count, sizeof *samples, error);
    bool measured = samples && record_unclipped(plan, samples, spectrum, error);
    spectrum->rate_hz = sgc_ratio_value(plan->rate);
    if (measured && !sgc_purity_add(&spectrum->purity, samples, plan->count, plan->hz / spectrum->rate_hz, 1, error))
        measured = SGC_FAIL_AT(error, "%s under %s Hz of amplitude %s", plan->bench->injection.to.name,
                               SGC_NUMBER(plan->hz), SGC_NUMBER(plan->amplitude));
    free(samples);
    return measured;
}

static bool predict(const tone_plan *plan, sgc_spectrum *spectrum, sgc_error *error)
{
    sgc_error why;
    if (!sgc_periodogram_new(&spectrum->predicted.density, plan->count / 2, error))
        return false;
    sgc_outcome outcome = sgc_tone_bench_predict(plan->bench, plan->rate, &spectrum->predicted, &why);
    if (outcome == SGC_NOT_DECIDED) {
        spectrum->predicted.power = 0;
        sgc_note(&spectrum->notes, "No noise is predicted: %s.", why.message);
    } else if (outcome == SGC_DECIDED && spectrum->predicted.power == 0) {
        sgc_note(&spectrum->notes, "Nothing on this path rounds or adds noise, so what is left is the simulation's.");
    }
    return outcome != SGC_BROKEN || SGC_FAIL(error, "%s", why.message);
}

static void note_disagreement(const tone_plan *plan, sgc_spectrum *spectrum)
{
    const sgc_injection *injection = &plan->bench->injection;
    double excess_db = spectrum->predicted_snr_db - spectrum->snr_db;
    if (fabs(excess_db) > remarkable_db)
        sgc_note(&spectrum->notes,
                 "The noise is %.1f dB %s the prediction. That leaves out limits and the tone's images between clocks, "
                 "and needs the signal at each rounding to move by several steps a sample.",
                 fabs(excess_db), excess_db > 0 ? "above" : "below");
    if (plan->bench->linear && fabs(plan->amplitude) > injection->safe &&
        spectrum->predicted_snr_db - spectrum->sinad_db > remarkable_db)
        sgc_note(&spectrum->notes, "The linear model rules out a limit only up to an amplitude of %s at %s.",
                 SGC_ROUGHLY(injection->safe), injection->from.name);
}

static void describe(const tone_plan *plan, double full_scale, sgc_spectrum *spectrum)
{
    const sgc_response_path *path = &plan->bench->bode->path;
    snprintf(spectrum->from, sizeof spectrum->from, "%s", path->from);
    snprintf(spectrum->from_unit, sizeof spectrum->from_unit, "%s", path->from_unit);
    snprintf(spectrum->to, sizeof spectrum->to, "%s", path->to);
    snprintf(spectrum->to_unit, sizeof spectrum->to_unit, "%s", path->to_unit);
    spectrum->stimulus_hz = plan->hz;
    spectrum->stimulus = plan->amplitude;
    spectrum->samples = plan->count;
    spectrum->full_scale = full_scale > 0 ? full_scale : sgc_tone_bench_full_scale(plan->bench);
    sgc_spectrum_find_figures(spectrum);
    note_disagreement(plan, spectrum);
}

sgc_spectrum *sgc_spectrum_of_model(const sgc_scenario *scenario, const sgc_spectrum_options *options, sgc_error *error)
{
    sgc_spectrum *spectrum = sgc_allocate(1, sizeof *spectrum, error);
    if (!spectrum)
        return NULL;
    sgc_tone_bench bench;
    tone_plan plan = {.bench = &bench};
    bool done = sgc_tone_bench_open(&bench, scenario, options, &spectrum->notes, error) &&
                plan_tone(&plan, options->tone_hz, error) && measure(&plan, spectrum, error) &&
                predict(&plan, spectrum, error);
    if (done)
        describe(&plan, options->full_scale, spectrum);
    sgc_tone_bench_close(&bench);
    if (done)
        return spectrum;
    sgc_spectrum_free(spectrum);
    return NULL;
}
