/* Long work tells how far it has come, to whoever listens on its thread. */
#ifndef SGC_BASE_PROGRESS_H
#define SGC_BASE_PROGRESS_H

/* `work` is a constant text, such as "Summing impulse responses". `share` runs from 0 to 1, and may start again. */
typedef void (*sgc_progress_listener)(void *context, const char *work, double share);

/* For the calling thread. NULL ends it. */
void sgc_progress_listen(sgc_progress_listener listener, void *context);

void sgc_progress_tell(const char *work, double share);

#endif
