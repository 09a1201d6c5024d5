#include "4_models/blocks/temperature.h"

#include "4_models/blocks/common.h"

#include <gsl/gsl_poly.h>

enum { MOST_PIECES = 3, MOST_TERMS = 15 };

/* Millivolts as a polynomial in degC, from the constant term up. */
typedef struct {
    double up_to;
    double c[MOST_TERMS];
} piece;

typedef struct {
    double from; /* the reference function starts here */
    sgc_temperature_range range;
    piece pieces[MOST_PIECES];
} standard;

const char *const sgc_thermocouple_type_names[] = {"B", "E", "J", "K", "L", "N", "R", "S", "T", "W", NULL};

/* NIST Monograph 175, and ASTM E988 for W. B falls up to 21 degC, so it cannot be inverted from its start. */
/* clang-format off */
static const standard standards[] = {
    [SGC_THERMOCOUPLE_B] = {0, {25, 1820}, {
        {630.615, {0, -0.246508183460e-03, 0.590404211710e-05, -0.132579316360e-08, 0.156682919010e-11,
                   -0.169445292400e-14, 0.629903470940e-18}},
        {1820, {-0.389381686210e+01, 0.285717474700e-01, -0.848851047850e-04, 0.157852801640e-06, -0.168353448640e-09,
                0.111097940130e-12, -0.445154310330e-16, 0.989756408210e-20, -0.937913302890e-24}}}},
    [SGC_THERMOCOUPLE_E] = {-270, {-270, 1000}, {
        {0, {0, 0.586655087080e-01, 0.454109771240e-04, -0.779980486860e-06, -0.258001608430e-07, -0.594525830570e-09,
             -0.932140586670e-11, -0.102876055340e-12, -0.803701236210e-15, -0.439794973910e-17, -0.164147763550e-19,
             -0.396736195160e-22, -0.558273287210e-25, -0.346578420130e-28}},
        {1000, {0, 0.586655087100e-01, 0.450322755820e-04, 0.289084072120e-07, -0.330568966520e-09, 0.650244032700e-12,
                -0.191974955040e-15, -0.125366004970e-17, 0.214892175690e-20, -0.143880417820e-23,
                0.359608994810e-27}}}},
    [SGC_THERMOCOUPLE_J] = {-210, {-210, 1200}, {
        {760, {0, 0.503811878150e-01, 0.304758369300e-04, -0.856810657200e-07, 0.132281952950e-09, -0.170529583370e-12,
               0.209480906970e-15, -0.125383953360e-18, 0.156317256970e-22}},
        {1200, {0.296456256810e+03, -0.149761277860e+01, 0.317871039240e-02, -0.318476867010e-05, 0.157208190040e-08,
                -0.306913690560e-12}}}},
    [SGC_THERMOCOUPLE_K] = {-270, {-270, 1372}, {
        {0, {0, 0.394501280250e-01, 0.236223735980e-04, -0.328589067840e-06, -0.499048287770e-08, -0.675090591730e-10,
             -0.574103274280e-12, -0.310888728940e-14, -0.104516093650e-16, -0.198892668780e-19, -0.163226974860e-22}},
        {1372, {-0.176004136860e-01, 0.389212049750e-01, 0.185587700320e-04, -0.994575928740e-07, 0.318409457190e-09,
                -0.560728448890e-12, 0.560750590590e-15, -0.320207200030e-18, 0.971511471520e-22,
                -0.121047212750e-25}}}},
    [SGC_THERMOCOUPLE_L] = {NAN, {NAN, NAN}, {{NAN, {NAN}}}},
    [SGC_THERMOCOUPLE_N] = {-270, {-270, 1300}, {
        {0, {0, 0.261591059620e-01, 0.109574842280e-04, -0.938411115540e-07, -0.464120397590e-10, -0.263033577160e-11,
             -0.226534380030e-13, -0.760893007910e-16, -0.934196678350e-19}},
        {1300, {0, 0.259293946010e-01, 0.157101418800e-04, 0.438256272370e-07, -0.252611697940e-09, 0.643118193390e-12,
                -0.100634715190e-14, 0.997453389920e-18, -0.608632456070e-21, 0.208492293390e-24,
                -0.306821961510e-28}}}},
    [SGC_THERMOCOUPLE_R] = {-50, {-50, 1768.1}, {
        {1064.18, {0, 0.528961729765e-02, 0.139166589782e-04, -0.238855693017e-07, 0.356916001063e-10,
                   -0.462347666298e-13, 0.500777441034e-16, -0.373105886191e-19, 0.157716482367e-22,
                   -0.281038625251e-26}},
        {1664.5, {0.295157925316e+01, -0.252061251332e-02, 0.159564501865e-04, -0.764085947576e-08, 0.205305291024e-11,
                  -0.293359668173e-15}},
        {1768.1, {0.152232118209e+03, -0.268819888545e+00, 0.171280280471e-03, -0.345895706453e-07,
                  -0.934633971046e-14}}}},
    [SGC_THERMOCOUPLE_S] = {-50, {-50, 1768.1}, {
        {1064.18, {0, 0.540313308631e-02, 0.125934289740e-04, -0.232477968689e-07, 0.322028823036e-10,
                   -0.331465196389e-13, 0.255744251786e-16, -0.125068871393e-19, 0.271443176145e-23}},
        {1664.5, {0.132900444085e+01, 0.334509311344e-02, 0.654805192818e-05, -0.164856259209e-08, 0.129989605174e-13}},
        {1768.1, {0.146628232636e+03, -0.258430516752e+00, 0.163693574641e-03, -0.330439046987e-07,
                  -0.943223690612e-14}}}},
    [SGC_THERMOCOUPLE_T] = {-270, {-270, 400}, {
        {0, {0, 0.387481063640e-01, 0.441944343470e-04, 0.118443231050e-06, 0.200329735540e-07, 0.901380195590e-09,
             0.226511565930e-10, 0.360711542050e-12, 0.384939398830e-14, 0.282135219250e-16, 0.142515947790e-18,
             0.487686622860e-21, 0.107955392700e-23, 0.139450270620e-26, 0.797951539270e-30}},
        {400, {0, 0.387481063640e-01, 0.332922278800e-04, 0.206182434040e-06, -0.218822568460e-08, 0.109968809280e-10,
               -0.308157587720e-13, 0.454791352900e-16, -0.275129016730e-19}}}},
    [SGC_THERMOCOUPLE_W] = {0, {0, 2315}, {
        {630.615, {0, 1.3406032e-2, 1.1924992e-5, -7.9806354e-9, -5.0787515e-12, 1.3164197e-14, -7.9197332e-18}},
        {2315, {4.0528823e-1, 1.1509355e-2, 1.5696453e-5, -1.3704412e-8, 5.2290873e-12, -9.2082758e-16,
                4.5245112e-20}}}},
};
/* clang-format on */

sgc_temperature_range sgc_thermocouple_range(sgc_thermocouple_type type)
{
    return standards[type].range;
}

double sgc_thermocouple_start(sgc_thermocouple_type type)
{
    return standards[type].from;
}

double sgc_thermocouple_uv(sgc_thermocouple_type type, double celsius)
{
    const standard *sensor = &standards[type];
    double t = sgc_clamp(celsius, sensor->from, sensor->range.high);
    const piece *part = sensor->pieces;
    while (t > part->up_to)
        part++;
    double mv = gsl_poly_eval(part->c, MOST_TERMS, t);
    if (type == SGC_THERMOCOUPLE_K && t > 0)
        mv += 0.1185976 * exp(-0.1183432e-3 * (t - 126.9686) * (t - 126.9686));
    return 1000 * mv;
}

double sgc_pt100_ohms(double celsius)
{
    const double a = 3.9083e-3, b = -5.775e-7, c = -4.183e-12, t = celsius;
    return 100 * (1 + a * t + b * t * t + (t < 0 ? c * (t - 100) * t * t * t : 0));
}

/* To a nanokelvin, by bisection: the small steps where two pieces meet cannot mislead it, and it cannot fail. */
static double invert(double (*signal_at)(const void *sensor, double celsius), const void *sensor,
                     sgc_temperature_range range, double signal)
{
    if (signal <= signal_at(sensor, range.low))
        return range.low;
    if (signal >= signal_at(sensor, range.high))
        return range.high;
    while (range.high - range.low > 1e-9) {
        double middle = (range.low + range.high) / 2;
        if (signal_at(sensor, middle) <= signal)
            range.low = middle;
        else
            range.high = middle;
    }
    return range.high;
}

static double thermocouple_signal(const void *type, double celsius)
{
    return sgc_thermocouple_uv(*(const sgc_thermocouple_type *)type, celsius);
}

double sgc_thermocouple_celsius(sgc_thermocouple_type type, double uv)
{
    return invert(thermocouple_signal, &type, standards[type].range, uv);
}

static double pt100_signal(const void *unused, double celsius)
{
    (void)unused;
    return sgc_pt100_ohms(celsius);
}

double sgc_pt100_celsius(double ohms)
{
    return invert(pt100_signal, NULL, (sgc_temperature_range){-200, 850}, ohms);
}
