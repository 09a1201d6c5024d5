/* The temporary files, folders and child processes of this process, kept where a signal handler can read them. */
#ifndef SGC_BASE_LEFTOVERS_H
#define SGC_BASE_LEFTOVERS_H

#include <sys/types.h>

/* A file, or a folder of files. The text must last until it is forgotten. Past 64 at a time, an interrupt leaves the
 * rest behind.
 */
void sgc_leftover_note(const char *path);
void sgc_leftover_forget(const char *path);

/* A child, or with a negative number a process group, as kill takes them. Past 2,048 at a time, the rest are left to
 * notice by themselves that this process has gone.
 */
void sgc_leftover_note_process(pid_t pid);
void sgc_leftover_forget_process(pid_t pid);

/* A signal handler may call the three below. */

/* Removes a folder with the files in it. What cannot be removed is left to the system's own cleaning. */
void sgc_remove_folder(const char *path);

/* Ends and reaps a child or a group. It gets SIGTERM and half a second first, so a compiler removes its own files. */
void sgc_end_process(pid_t pid);

/* Ends the processes, and then removes the files. */
void sgc_leftovers_remove(void);

#endif
