/* Measuring the points, on many threads. */
#include "1_base/draft.h"
#include "7_analyses/sweep/sweep.h"

#include <omp.h>
#include <stdlib.h>

/* An empty list leaves the slot NULL. */
static bool join(const sgc_notes *texts, char **slot, sgc_error *error)
{
    sgc_draft draft;
    if (texts->lost || (texts->count && !sgc_draft_open(&draft, error)))
        return false;
    for (size_t i = 0; i < texts->count; i++)
        fprintf(draft.stream, "%s%s", i ? " | " : "", texts->text[i]);
    return !texts->count || (*slot = sgc_draft_finish(&draft, error)) != NULL;
}

static sgc_sweep_verdict measure(const sgc_sweep *sweep, uint64_t point, sgc_findings *findings)
{
    sgc_error refusal;
    sgc_scenario *scenario = sgc_sweep_scenario(sweep, point, &refusal);
    if (!scenario) {
        sgc_note(&findings->reasons, "%s", refusal.message);
        return SGC_SWEEP_REFUSED;
    }
    bool complete = sgc_metrics_measure(&sweep->metrics, scenario, findings);
    sgc_scenario_free(scenario);
    if (!complete)
        return SGC_SWEEP_ERROR;
    return findings->reasons.count ? SGC_SWEEP_FAILED : SGC_SWEEP_PASSED;
}

static void fill_row(const sgc_sweep *sweep, size_t index)
{
    size_t count = sweep->metrics.count;
    sgc_findings findings = {.values = &sweep->values[index * count], .missed = &sweep->missed[index * count]};
    for (size_t i = 0; i < count; i++)
        findings.values[i] = NAN;
    sgc_sweep_row *row = &sweep->rows[index];
    *row = (sgc_sweep_row){
        .point = sweep->info.shard + index * sweep->info.shards, .values = findings.values, .missed = findings.missed};
    row->verdict = measure(sweep, row->point, &findings);

    char **remarks = &sweep->remarks[2 * index];
    sgc_error unused;
    bool kept = join(&findings.reasons, &remarks[0], &unused) && join(&findings.notes, &remarks[1], &unused);
    row->verdict = kept ? row->verdict : SGC_SWEEP_ERROR;
    if (kept)
        row->message = remarks[0] ? remarks[0] : "";
    else
        row->message = "out of memory";
    row->notes = remarks[1] ? remarks[1] : "";
    sgc_notes_clear(&findings.reasons);
    sgc_notes_clear(&findings.notes);
}

static bool make_rows(sgc_sweep *sweep, sgc_error *error)
{
    size_t rows = sweep->info.row_count, metrics = sweep->metrics.count;
    return (sweep->rows = sgc_allocate(rows, sizeof *sweep->rows, error)) &&
           (sweep->values = sgc_allocate(rows, metrics * sizeof *sweep->values, error)) &&
           (sweep->missed = sgc_allocate(rows, metrics * sizeof *sweep->missed, error)) &&
           (sweep->remarks = sgc_allocate(rows, 2 * sizeof *sweep->remarks, error));
}

static int team_size(unsigned threads, size_t rows)
{
    return (int)fmax(fmin(threads ? threads : (unsigned)omp_get_max_threads(), (double)rows), 1);
}

bool sgc_sweep_run_watched(sgc_sweep *sweep, unsigned threads, sgc_sweep_progress progress, void *context,
                           sgc_error *error)
{
    if (threads > SGC_SWEEP_MOST_THREADS)
        return SGC_FAIL(error, "a sweep takes at most %d threads", SGC_SWEEP_MOST_THREADS);
    if (sweep->rows)
        return SGC_FAIL(error, "a sweep is run once");
    if (!make_rows(sweep, error))
        return false;
    size_t rows = sweep->info.row_count, done = 0;
#pragma omp parallel for schedule(dynamic) num_threads(team_size(threads, rows))
    for (size_t i = 0; i < rows; i++) {
        fill_row(sweep, i);
        if (progress) {
#pragma omp critical(sgc_sweep_progress)
            progress(context, ++done);
        }
    }
    sweep->info.rows = sweep->rows;
    sgc_sweep_rank(sweep);
    return true;
}

bool sgc_sweep_run(sgc_sweep *sweep, unsigned threads, sgc_error *error)
{
    return sgc_sweep_run_watched(sweep, threads, NULL, NULL, error);
}
