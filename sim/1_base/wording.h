/* How a message names one of its caller's options.
 *
 * A format writes the name that the library's interface has, between backquotes: "give a `duration`". A program that
 * links the library reads just that. The command supplies its flags, and its user reads "give a --duration". Only the
 * format is reworded, so a user's text that is passed as an argument stays as it is.
 */
#ifndef SGC_BASE_WORDING_H
#define SGC_BASE_WORDING_H

#include <stdarg.h>
#include <stddef.h>

typedef struct {
    const char *name; /* with its backquotes */
    const char *flag;
} sgc_option_flag;

/* Belongs where no other thread runs. The table is not copied. */
void sgc_supply_flags(const sgc_option_flag *flags, size_t count);

/* vsnprintf, with the flags that were supplied in place of the names. */
void sgc_format_message(char *message, size_t size, const char *format, va_list arguments)
    __attribute__((format(printf, 3, 0)));

#endif
