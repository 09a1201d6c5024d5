#include "gnuplot.h"

#include "endings.h"
#include "svg.h"

#include "1_base/draft.h"
#include "1_base/names.h"
#include "1_base/output.h"
#include "1_base/process.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* SGC_TERMINAL if the ending is none of the others'. */
static sgc_medium medium_of(const char *path)
{
    static const char *const endings[] = {[SGC_SVG] = ".svg", [SGC_PNG] = ".png", [SGC_PDF] = ".pdf"};
    for (size_t i = 0; path && i < SGC_COUNT(endings); i++)
        if (sgc_has_ending(path, endings[i]))
            return (sgc_medium)i;
    return SGC_TERMINAL;
}

bool sgc_is_figure_path(const char *path)
{
    return medium_of(path) != SGC_TERMINAL;
}

/* gnuplot reads its standard input a byte at a time, which takes it longer than drawing. By name it reads in blocks. */
static const char *name_of_the_pipe(void)
{
    struct stat link;
    return lstat("/dev/stdin", &link) == 0 && access("/dev/fd/.", F_OK) == 0 ? "/dev/stdin" : NULL;
}

static bool run_script(const char *script, size_t length, sgc_process_result *result, sgc_error *error)
{
    const char *const argv[] = {"gnuplot", "--default-settings", name_of_the_pipe(), NULL};
    sgc_process process = {argv, script, length, .time_limit_s = 120, .output_limit = 256U << 20};
    bool ran = sgc_process_run(&process, result, error);
    if (result->missing) {
        sgc_error_set(error, "figures need gnuplot, which is not on PATH; on Debian: apt-get install gnuplot-nox");
        sgc_error_set_errno(error, ENOENT);
    }
    return ran;
}

bool sgc_check_gnuplot(sgc_error *error)
{
    sgc_process_result result;
    bool ran = run_script("", 0, &result, error);
    sgc_process_result_free(&result);
    return ran;
}

static char *run_gnuplot(const sgc_draft *script, size_t *size, sgc_error *error)
{
    sgc_process_result result;
    char *drawing = NULL;
    if (run_script(script->text, script->length, &result, error) &&
        (result.out.size || SGC_FAIL(error, "gnuplot: drew nothing"))) {
        drawing = result.out.bytes;
        result.out.bytes = NULL;
        *size = result.out.size;
    }
    sgc_process_result_free(&result);
    return drawing;
}

char *sgc_figure_draw(const sgc_figure *figure, sgc_medium medium, size_t *size, sgc_error *error)
{
    if (figure->incomplete) {
        sgc_error_set_no_memory(error);
        return NULL;
    }
    sgc_draft script;
    if (!sgc_draft_open(&script, error))
        return NULL;
    sgc_write_script(script.stream, figure, medium);
    char *text = sgc_draft_finish(&script, error);
    size_t length = 0;
    char *drawing = text ? run_gnuplot(&script, &length, error) : NULL;
    free(text);
    if (drawing && medium == SGC_SVG)
        length = sgc_tidy_svg(drawing);
    if (size)
        *size = length;
    return drawing;
}

bool sgc_figure_save(const sgc_figure *figure, const char *path, sgc_error *error)
{
    if (path && !sgc_is_figure_path(path))
        return SGC_FAIL(error, "%s: a figure's name ends in .svg, .png or .pdf", path);
    size_t size = 0;
    char *drawing = sgc_figure_draw(figure, medium_of(path), &size, error);
    /* gnuplot leaves the last line of a text figure open. The line end takes the place of the NUL. */
    if (drawing && !path && drawing[size - 1] != '\n')
        drawing[size++] = '\n';
    bool saved = drawing && sgc_write_file(path, drawing, size, error);
    free(drawing);
    return saved;
}
