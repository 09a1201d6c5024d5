#include "7_analyses/expectations/windows.h"

#include "1_base/error.h"

#include <math.h>
#include <stdlib.h>

static inline void append(sgc_summary *earlier, const sgc_summary *later)
{
    if (later->rows == 0)
        return;
    if (earlier->rows == 0 || later->lowest.value < earlier->lowest.value)
        earlier->lowest = later->lowest;
    if (earlier->rows == 0 || later->highest.value > earlier->highest.value)
        earlier->highest = later->highest;
    if (isfinite(earlier->broken.value) && !isfinite(later->broken.value))
        earlier->broken = later->broken;
    earlier->rows += later->rows;
    earlier->last = later->last;
    earlier->sum += later->sum;
    earlier->squares += later->squares;
}

void sgc_summary_add(sgc_summary *summary, sgc_sample sample)
{
    append(summary, &(sgc_summary){1, sample, sample, sample, sample, sample.value, sample.value * sample.value});
}

bool sgc_windows_add_edge(sgc_windows *windows, uint64_t row, sgc_error *error)
{
    if (!sgc_grow(&windows->edges, windows->count, sizeof row, error))
        return false;
    windows->edges[windows->count++] = row;
    return true;
}

static int by_row(const void *left, const void *right)
{
    uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

bool sgc_windows_start(sgc_windows *windows, sgc_error *error)
{
    if (!sgc_windows_add_edge(windows, 0, error))
        return false;
    qsort(windows->edges, windows->count, sizeof *windows->edges, by_row);
    size_t distinct = 1;
    for (size_t i = 1; i < windows->count; i++)
        if (windows->edges[i] != windows->edges[distinct - 1])
            windows->edges[distinct++] = windows->edges[i];
    windows->count = distinct;
    windows->tree = sgc_allocate(2 * distinct, sizeof *windows->tree, error);
    return windows->tree != NULL;
}

void sgc_windows_add_row(sgc_windows *windows, uint64_t row, sgc_sample sample)
{
    if (windows->current + 1 < windows->count && row == windows->edges[windows->current + 1])
        windows->current++;
    sgc_summary_add(&windows->tree[windows->count + windows->current], sample);
}

void sgc_windows_finish(sgc_windows *windows)
{
    for (size_t node = windows->count - 1; node > 0; node--) {
        windows->tree[node] = windows->tree[2 * node];
        append(&windows->tree[node], &windows->tree[2 * node + 1]);
    }
}

static size_t leaf_at(const sgc_windows *windows, uint64_t edge)
{
    const uint64_t *found = bsearch(&edge, windows->edges, windows->count, sizeof edge, by_row);
    return windows->count + (size_t)(found - windows->edges);
}

sgc_summary sgc_windows_summary(const sgc_windows *windows, uint64_t first, uint64_t end)
{
    sgc_summary head = {0}, tail = {0};
    for (size_t low = leaf_at(windows, first), high = leaf_at(windows, end); low < high; low /= 2, high /= 2) {
        if (low % 2)
            append(&head, &windows->tree[low++]);
        if (high % 2) {
            sgc_summary longer = windows->tree[--high];
            append(&longer, &tail);
            tail = longer;
        }
    }
    append(&head, &tail);
    return head;
}

void sgc_windows_clear(sgc_windows *windows)
{
    free(windows->edges);
    free(windows->tree);
}
