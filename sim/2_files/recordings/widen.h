/* Takes back the guess that a rising first column without a name is the time, where a port needs that column. */
#ifndef SGC_RECORDINGS_WIDEN_H
#define SGC_RECORDINGS_WIDEN_H

#include <sigchain/recording.h>

/* If a recording that has not been read yet is one channel short of `wanted` for that guess alone, replaces it by one
 * that has them all. A pipe cannot be opened again; for that, `hints` must hold time=named from the start.
 */
bool sgc_recording_widen(sgc_recording **recording, const char *path, const char *hints, size_t wanted,
                         sgc_error *error);

#endif
