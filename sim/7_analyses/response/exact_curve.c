#include "7_analyses/response/exact_curve.h"

#include <stdlib.h>
#include <string.h>

enum { EXTENSION_POINTS_IN_A_DECADE = 20 };

static bool open_network(sgc_exact_curve *curve, const sgc_response_options *options, sgc_error *error)
{
    const sgc_injection *bench = &curve->bench;
    if (bench->loop && sgc_loop_analyse(&curve->loop, bench->model.network, bench->model.from, error) != SGC_DECIDED)
        return false;
    return (bench->loop && !sgc_points_to_measure(options)) ||
           sgc_linear_bench_transfer(bench, &curve->seen, error) == SGC_DECIDED;
}

bool sgc_exact_curve_open(sgc_exact_curve *curve, const sgc_scenario *scenario, const sgc_response_options *options,
                          sgc_bode *bode, sgc_error *error)
{
    *curve = (sgc_exact_curve){.method = bode->path.method};
    if (curve->method == SGC_OF_BLOCK)
        return sgc_block_setup_open(&curve->block, scenario, options, &bode->path, error);
    if (curve->method == SGC_OF_PLANT)
        return sgc_linear_plant_open(&curve->plant, scenario, &bode->path, error);
    return sgc_injection_open(&curve->bench, scenario, options, true, &bode->path, error) &&
           open_network(curve, options, error);
}

void sgc_exact_curve_close(sgc_exact_curve *curve)
{
    if (curve->method == SGC_OF_BLOCK) {
        sgc_block_setup_close(&curve->block);
    } else if (curve->method == SGC_OF_PLANT) {
        sgc_linear_plant_close(&curve->plant);
    } else {
        sgc_transfer_clear(&curve->seen);
        sgc_loop_clear(&curve->loop);
        sgc_injection_close(&curve->bench);
    }
}

static double complex along_chain(void *context, double hz)
{
    sgc_exact_curve *curve = context;
    if (curve->method == SGC_OF_BLOCK)
        return sgc_block_setup_formula(&curve->block, SGC_REFERENCE, hz);
    return curve->method == SGC_OF_PLANT ? sgc_linear_plant_at(&curve->plant, hz) : sgc_transfer_at(&curve->seen, hz);
}

static double complex around_sampled_loop(void *curve, double hz)
{
    return sgc_transfer_at(&((sgc_exact_curve *)curve)->loop.open, hz);
}

/* Above half the slowest rate, a loop's point is the gain at its own frequency alone. */
static double complex around_loop_at_one_frequency(void *curve, double hz)
{
    return 1 / along_chain(curve, hz) - 1;
}

sgc_response_function sgc_exact_curve_near(const sgc_exact_curve *curve, double hz)
{
    if (curve->method != SGC_OF_OPEN_LOOP)
        return along_chain;
    double nyquist_hz = curve->loop.open.nyquist_hz;
    return nyquist_hz > 0 && hz > nyquist_hz && curve->seen.connected ? around_loop_at_one_frequency
                                                                      : around_sampled_loop;
}

static bool prepend(sgc_bode_curve *drawn, sgc_exact_curve *curve, double hz, sgc_error *error)
{
    sgc_band band = {hz, drawn->points->hz};
    size_t count = sgc_points_in(band, EXTENSION_POINTS_IN_A_DECADE), added = count - 1;
    sgc_bode_point *points = sgc_allocate(added + drawn->count, sizeof *points, error);
    if (!points)
        return false;
    memcpy(points + added, drawn->points, drawn->count * sizeof *points);
    for (size_t i = added; i-- > 0;) {
        double at = sgc_spaced(band, i, count);
        double complex gain = sgc_exact_curve_near(curve, at)(curve, at);
        points[i] = sgc_computed_point((sgc_locus_point){at, gain, sgc_phase_near(gain, points[i + 1].phase_deg)});
    }
    free(drawn->points);
    *drawn = (sgc_bode_curve){points, added + drawn->count};
    return true;
}

bool sgc_bode_extend_down(sgc_bode *bode, const sgc_scenario *scenario, const sgc_response_options *options, double hz,
                          sgc_error *error)
{
    if (!sgc_has_exact_curve(bode) || !bode->analytic.count || !(hz > 0 && 1.01 * hz < bode->analytic.points->hz))
        return true;
    sgc_exact_curve curve;
    bool extended =
        sgc_exact_curve_open(&curve, scenario, options, bode, error) && prepend(&bode->analytic, &curve, hz, error);
    sgc_exact_curve_close(&curve);
    return extended;
}
