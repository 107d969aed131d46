/* What signals do to a run: none may leave an unfinished file behind or go unexplained. */
#ifndef LSTRIE_PROGRAM_SIGNALS_H
#define LSTRIE_PROGRAM_SIGNALS_H

#include <stdbool.h>

/* `name` starts the one message that a handler may print. */
void install_signal_handlers(const char *name);

/* The files that go if the run fails, exits or is interrupted form a stack. An entry must last
 * until keep_latest_file takes it off. */
typedef struct unfinished {
    const char *path;
    struct unfinished *earlier;
} unfinished_t;

void add_unfinished_file(unfinished_t *file);
void keep_latest_file(void);
void remove_unfinished_files(void);

/* Between these two calls an interrupt is only noted, for work that has to clean up after itself
 * and polls `interrupted`. The second call lets a noted interrupt end the process. */
void defer_interrupts(void);
void resume_interrupts(void);
bool interrupted(void);

#endif
