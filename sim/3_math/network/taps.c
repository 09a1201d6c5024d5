#include "3_math/network/taps.h"

#include <math.h>
#include <stdlib.h>

/* The transposed polyphase form. The inputs since the last output wait in a cell for each age, and add their share to
 * this output and to the partial sums of those to come.
 */
sgc_cell sgc_network_taps(sgc_network *network, sgc_clock clock, sgc_cell x, sgc_taps taps, sgc_error *error)
{
    size_t n = taps.decimate, ages = n < taps.count ? n : taps.count;
    sgc_product *terms = sgc_allocate(ages + 1, sizeof *terms, error);
    if (!terms)
        return SGC_NO_CELL;
    for (size_t age = ages; age-- > 0;) {
        sgc_clock phase = sgc_network_divide_clock(network, clock, (int64_t)n, (int64_t)((taps.wait + n - age) % n));
        terms[age].cell = sgc_network_sum(network, phase, SGC_FORM({1, x}));
    }
    sgc_clock slow = sgc_network_divide_clock(network, clock, (int64_t)n, (int64_t)taps.wait);
    sgc_cell output = sgc_network_held(network), partial = output;
    for (size_t first = 0; first < taps.count; first += n) {
        for (size_t age = 0; age < ages; age++)
            terms[age].weight = first + age < taps.count ? taps.each[first + age] : 0;
        terms[ages] = (sgc_product){1, sgc_network_held(network)};
        sgc_network_assign(network, slow, partial, (sgc_form){terms, ages + (first + n < taps.count)});
        partial = terms[ages].cell;
    }
    free(terms);
    return output;
}

double complex sgc_taps_at(const double *taps, size_t count, double turns)
{
    double part = remainder(turns, 1), c = cos(2 * M_PI * part), s = fabs(part) == 0.5 ? 0 : -sin(2 * M_PI * part);
    double real = 0, imaginary = 0;
    for (size_t k = count; k-- > 0;) {
        double next = real * c - imaginary * s + taps[k];
        imaginary = real * s + imaginary * c;
        real = next;
    }
    return real + I * imaginary;
}
