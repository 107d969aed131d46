/* Everything that goes to standard error, and the ways in which a run fails. */
#ifndef LSTRIE_PROGRAM_MESSAGES_H
#define LSTRIE_PROGRAM_MESSAGES_H

#include <lstrie/types.h>

enum { EXIT_USAGE = 2 };

/* Ends the run unless a library call succeeds. The call has `&error` as its last argument. */
#define MUST(call)                                                                                 \
    do {                                                                                           \
        lst_error_t error;                                                                         \
        if ((call) != LST_OK)                                                                      \
            fail("%s", error.message);                                                             \
    } while (0)

#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))

/* Each of these prints one line, and may be called from any thread. */
PRINTF_LIKE(1) void note(const char *format, ...);
PRINTF_LIKE(1) void warning(const char *format, ...);

/* These two also discard the unfinished output file and end the process. */
PRINTF_LIKE(1) _Noreturn void fail(const char *format, ...);
PRINTF_LIKE(1) _Noreturn void fail_usage(const char *format, ...);

/* Each program defines its own. */
typedef struct program {
    const char *name;
    const char *error_label; /* what stands between the name and the message of a failure */
} program_t;

extern const program_t THIS_PROGRAM;

void silence_warnings(void);

/* Names the command whose help fail_usage points to. */
void set_current_command(const char *name);

/* An lst_warn_fn. */
void relay_warning(void *context, const char *message);

/* A line on a terminal that the next status or message overwrites. */
void show_status(const char *text);
void clear_status(void);

static inline const char *plural(uint64_t count, const char *one, const char *several)
{
    return count == 1 ? one : several;
}

#endif
