#include "outputs.h"

#include "1_base/error.h"
#include "1_base/guard.h"
#include "1_base/identity.h"
#include "1_base/names.h"
#include "1_base/output.h"
#include "1_base/search.h"
#include "4_models/model/descriptor.h"
#include "5_scenarios/file/file.h"
#include "7_analyses/vectors/vector.h"

#include "4_models/catalogue/catalogue.h"
#include "endings.h"

#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

const option force_option = {"--force", NULL, "replace the vector or scenario if it exists", 0};

static bool is_vector_or_scenario(const char *path)
{
    return sgc_has_ending(path, SGC_VECTOR_ENDING) || sgc_has_ending(path, SGC_SCENARIO_ENDING);
}

/* Inputs are declared where they are opened. These are safe even if the verb fails before it gets to them. */
static bool declare_operands(const arguments *given, sgc_error *error)
{
    for (size_t i = 0; i < given->operand_count; i++) {
        sgc_error unused;
        if (!sgc_catalogue_find(given->operands[i], &unused) &&
            !sgc_search_guard(is_vector_or_scenario, given->operands[i], error))
            return false;
    }
    return true;
}

static bool declare_option(const given_option *named, const arguments *given, sgc_error *error)
{
    const char *name = named->option->name, *path = named->value;
    if (named->option->traits & READS && !sgc_same_name(path, "-") && !sgc_guard_path(path, SGC_FILE_READ, error))
        return SGC_FAIL_AT(error, "%s", name);
    if (!(named->option->traits & WRITES))
        return true;
    if (sgc_same_name(path, "-") && option_value(given, &json_option))
        return SGC_FAIL(error, "%s - and --json cannot both have standard output", name);
    return sgc_output_declare(path, error);
}

/* JUnit results are written even if a scenario or vector is broken or skipped, when the files that it names are not
 * known. So they replace only what could be earlier results.
 */
static bool check_results_path(const char *path, sgc_error *error)
{
    sgc_destination file;
    if (sgc_same_name(path, "-") || !sgc_follow_links(path, &file) || file.descriptor >= 0 ||
        sgc_has_ending(file.path, ".xml") || sgc_identify_path(path).kind != SGC_EXISTING_FILE)
        return true;
    FILE *stream = fopen(path, "rbe");
    if (!stream)
        return true;
    int first = getc(stream);
    fclose(stream);
    return first == EOF || first == '<' ||
           SGC_FAIL(error, "%s holds no XML, and may be a file that is also read; remove it, or choose another name",
                    path);
}

bool declare_files(const arguments *given, sgc_error *error)
{
    bool declared = sgc_guard_descriptor(STDOUT_FILENO, "standard output", SGC_FILE_APPENDED, error) &&
                    sgc_guard_descriptor(STDERR_FILENO, "standard error", SGC_FILE_APPENDED, error);
    for (size_t i = 0; declared && i < given->option_count; i++)
        declared = declare_option(&given->options[i], given, error);
    declared = declared && declare_operands(given, error);
    for (size_t i = 0; declared && i < given->option_count; i++)
        if (sgc_same_name(given->options[i].option->name, "--junit"))
            declared = check_results_path(given->options[i].value, error);
    return declared;
}

bool may_replace(const char *path, const arguments *given, sgc_error *error)
{
    struct stat status;
    return option_value(given, &force_option) || lstat(path, &status) != 0 ||
           SGC_FAIL(error, "%s exists; add %s to replace it", path, force_option.name);
}

bool check_figure_path(const char *path, sgc_error *error)
{
    if (path && !sgc_is_figure_path(path))
        return SGC_FAIL(error, "%s: the name must end in .svg, .png or .pdf", path);
    return !path || sgc_check_gnuplot(error);
}
