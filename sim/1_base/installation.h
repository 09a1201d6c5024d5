/* Where the files that ship with the program are. */
#ifndef SGC_BASE_INSTALLATION_H
#define SGC_BASE_INSTALLATION_H

#include <sigchain/base.h>

/* The path of a file or folder, named as in the source tree ("golden/vectors"). The caller frees it.
 * docs/install.md says where the folder that holds them is looked for.
 */
char *sgc_data_path(const char *name, sgc_error *error);

/* The path of a program that is installed with sigchain, or else its bare name, for PATH. The caller frees it. */
char *sgc_tool_path(const char *name, sgc_error *error);

#endif
