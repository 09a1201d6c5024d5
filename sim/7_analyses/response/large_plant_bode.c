/* The frequency response of a circuit so large that each frequency counts. It is followed no further than is asked. */
#include "1_base/progress.h"
#include "7_analyses/response/linear_plant.h"

static const sgc_band all = {1e-9, 1e12};

/* Of the greatest gain: below `depth` the phase is not followed, and a sweep ends at `shown_depth`. */
static const double depth = 1e-12, shown_depth = 1e-5;

/* Down from 1 kHz, to where the response is its gain at DC, or without one a whole power of the frequency. */
static double below_corners(sgc_linear_plant *plant)
{
    double hz = 1e3, dc = plant->locus.dc;
    while (hz > all.low && !plant->failed) {
        double complex gain = sgc_linear_plant_at(plant, hz);
        double complex slope = isnormal(dc) ? gain / dc - 1 : clog(gain / sgc_linear_plant_at(plant, hz / 10)) / M_LN10;
        if (isnormal(dc) ? cabs(slope) < 0.05 : fabs(creal(slope)) > 0.5 && cabs(slope - round(creal(slope))) < 0.01)
            break;
        hz /= 10;
    }
    return hz;
}

/* Past `asked_hz` it goes on only to the cut-off, or for a sweep until the gain has faded. */
static bool follow(sgc_linear_plant *plant, double asked_hz, bool whole, sgc_error *error)
{
    sgc_locus *locus = &plant->locus;
    double low = below_corners(plant), peak = 0;
    sgc_phase_walk walk = sgc_phase_start(sgc_linear_plant_at, plant, low);
    walk.follows_gain = true;
    walk.stride = walk.longest_stride = whole ? 0.1 : 1;
    for (bool cut_off = !isnormal(locus->dc); !plant->failed; sgc_phase_stride(&walk, all.high)) {
        if (!sgc_locus_add(locus, (sgc_locus_point){walk.hz, walk.gain, walk.phase_deg}, error))
            return false;
        double gain = cabs(walk.gain);
        peak = fmax(peak, gain);
        cut_off = cut_off || gain < 0.7 * fabs(locus->dc);
        locus->cut_short = !(gain > depth * peak);
        if (locus->cut_short || walk.hz >= all.high ||
            (walk.hz >= asked_hz && (whole ? gain < shown_depth * peak : cut_off)))
            return true;
        sgc_progress_tell("Tracing the response", log(walk.hz / low) / log(all.high / low));
    }
    return SGC_FAIL(error, "%s", plant->failure.message);
}

bool sgc_large_plant_bode(sgc_linear_plant *plant, const sgc_response_options *options, sgc_bode *bode,
                          sgc_error *error)
{
    sgc_locus *locus = &plant->locus;
    double complex dc = sgc_linear_plant_at(plant, 0);
    *locus = (sgc_locus){.response = sgc_linear_plant_at,
                         .context = plant,
                         .precision = 1e-7,
                         .dc = isfinite(cabs(dc)) ? creal(dc) : NAN};
    if (!follow(plant, sgc_highest_asked(options), !sgc_only_asked(options), error))
        return false;
    bode->exact = true;
    bode->dc_gain = locus->dc;
    bode->cutoff_hz = sgc_find_cutoff(locus);
    if (sgc_only_asked(options))
        sgc_path_note(&bode->path, "The circuit is large, so its margins are searched only in a sweep.");
    else
        sgc_find_margins(locus, bode);
    bool added = true;
    for (const sgc_locus_point *at = locus->points; added && at != locus->points + locus->count; at++)
        added = sgc_append_point(&bode->analytic, sgc_computed_point(*at), error);
    sgc_band sweep = locus->count ? (sgc_band){locus->points->hz, locus->points[locus->count - 1].hz} : all;
    for (size_t i = 0, count = sgc_points_to_measure(options); added && i < count; i++) {
        double hz = options->hz_count ? options->hz[i] : sgc_spaced(sweep, i, count);
        double complex gain = sgc_linear_plant_at(plant, hz);
        added = sgc_append_point(
            &bode->measured, sgc_computed_point((sgc_locus_point){hz, gain, sgc_locus_phase(locus, hz, gain)}), error);
    }
    return added;
}
