/* What signals do to a run: none may leave a temporary file behind or go unexplained. */
#ifndef LSTRIE_PROGRAM_SIGNALS_H
#define LSTRIE_PROGRAM_SIGNALS_H

#include <stdbool.h>

void install_signal_handlers(void);

/* Names the one file to remove if the run fails or is interrupted, or NULL for none. */
void set_temporary_file(const char *path);
void remove_temporary_file(void);

/* Between these two calls an interrupt is only noted, for work that has to clean up after itself
 * and polls `interrupted`. The second call lets a noted interrupt end the process. */
void defer_interrupts(void);
void resume_interrupts(void);
bool interrupted(void);

#endif
