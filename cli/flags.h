/* The command's flags, for the messages of the library to name. */
#ifndef SGC_CLI_FLAGS_H
#define SGC_CLI_FLAGS_H

void supply_flags(void);

#endif
