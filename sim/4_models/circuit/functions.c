#include "4_models/circuit/functions.h"

#include "1_base/names.h"

#include <math.h>

static double square(double x)
{
    return x * x;
}

static double sign_of(double x)
{
    return (x > 0) - (x < 0);
}

static double power_of_size(double x, double y)
{
    return pow(fabs(x), y);
}

static double signed_power(double x, double y)
{
    return sign_of(x) * pow(fabs(x), y);
}

/* The middle one of three. */
static bool limit(const double *x, size_t count, double *value, sgc_error *error)
{
    if (count != 3)
        return SGC_FAIL(error, "limit takes 3 arguments");
    *value = fmax(fmin(x[0], x[1]), fmin(fmax(x[0], x[1]), x[2]));
    return true;
}

/* Straight lines between the points, and level beyond them. */
static bool table(const double *x, size_t count, double *value, sgc_error *error)
{
    if (count < 3 || count % 2 == 0)
        return SGC_FAIL(error, "table takes a value, and then pairs");
    *value = x[2];
    for (size_t i = 3; i < count; i += 2) {
        if (x[i] <= x[i - 2])
            return SGC_FAIL(error, "the points of a table must rise");
        if (x[0] >= x[i])
            *value = x[i + 1];
        else if (x[0] > x[i - 2])
            *value = x[i - 1] + (x[i + 1] - x[i - 1]) * (x[0] - x[i - 2]) / (x[i] - x[i - 2]);
    }
    return true;
}

static const struct {
    const char *name;
    double (*of_one)(double);
    double (*of_two)(double, double);
    bool (*of_list)(const double *, size_t, double *, sgc_error *);
} functions[] = {
    {"abs", .of_one = fabs},          {"sqrt", .of_one = sqrt},    {"sqr", .of_one = square},
    {"exp", .of_one = exp},           {"ln", .of_one = log},       {"log", .of_one = log},
    {"log10", .of_one = log10},       {"sin", .of_one = sin},      {"cos", .of_one = cos},
    {"tan", .of_one = tan},           {"asin", .of_one = asin},    {"acos", .of_one = acos},
    {"atan", .of_one = atan},         {"arctan", .of_one = atan},  {"sinh", .of_one = sinh},
    {"cosh", .of_one = cosh},         {"tanh", .of_one = tanh},    {"asinh", .of_one = asinh},
    {"acosh", .of_one = acosh},       {"atanh", .of_one = atanh},  {"floor", .of_one = floor},
    {"ceil", .of_one = ceil},         {"int", .of_one = trunc},    {"round", .of_one = round},
    {"nint", .of_one = nearbyint},    {"sgn", .of_one = sign_of},  {"min", .of_two = fmin},
    {"max", .of_two = fmax},          {"pow", .of_two = pow},      {"pwr", .of_two = power_of_size},
    {"pwrs", .of_two = signed_power}, {"atan2", .of_two = atan2},  {"hypot", .of_two = hypot},
    {"limit", .of_list = limit},      {"table", .of_list = table},
};

static size_t index_of(const char *name)
{
    return sgc_name_index(SGC_NAMES(functions, SGC_COUNT(functions)), name);
}

bool sgc_spice_function_check(const char *name, sgc_error *error)
{
    return index_of(name) < SGC_COUNT(functions) ||
           SGC_FAIL(error, "%s() is not supported; no function of .func, of chance or of a signal is", name);
}

bool sgc_spice_function(const char *name, const double *arguments, size_t count, double *value, sgc_error *error)
{
    size_t i = index_of(name);
    if (functions[i].of_list)
        return functions[i].of_list(arguments, count, value, error);
    if (count != (functions[i].of_one ? 1 : 2))
        return SGC_FAIL(error, "%s takes %s", name, functions[i].of_one ? "1 argument" : "2 arguments");
    *value = functions[i].of_one ? functions[i].of_one(arguments[0]) : functions[i].of_two(arguments[0], arguments[1]);
    return true;
}
