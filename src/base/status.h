/* Reporting failures, and reading the option structs that callers pass in. */
#ifndef LSTRIE_BASE_STATUS_H
#define LSTRIE_BASE_STATUS_H

#include <lstrie/types.h>

/* Returns from the calling function if `call` fails. For functions with nothing to clean up. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        lst_status_t tried = (call);                                                               \
        if (tried != LST_OK)                                                                       \
            return tried;                                                                          \
    } while (0)

/* Describes a failure in `error`, which may be NULL, and evaluates to `status`. A macro, so that
 * the compiler and the analyser see which status comes back. */
#define FAIL(error, status, ...)                                                                   \
    (lsti_describe((error), (status), __VA_ARGS__), (lst_status_t)(status))

/* The same for a failed system call: the message gains the text of errno. */
#define FAIL_ERRNO(error, ...) (lsti_describe_errno((error), __VA_ARGS__), (lst_status_t)LST_ERR_IO)

#define FAIL_MEMORY(error) FAIL(error, LST_ERR_MEMORY, "out of memory")

__attribute__((format(printf, 3, 4), cold)) void
lsti_describe(lst_error_t *error, lst_status_t status, const char *format, ...);

__attribute__((format(printf, 2, 3), cold)) void lsti_describe_errno(lst_error_t *error,
                                                                     const char *format, ...);

/* Formats a warning and hands it to `warn`, which may be NULL. */
__attribute__((format(printf, 3, 4))) void lsti_warn(lst_warn_fn warn, void *context,
                                                     const char *format, ...);

/* Copies the caller's options, of any release's size or NULL, into `own` of `size` bytes. Fields
 * that the caller lacks become zero; fields that we lack must be zero. */
lst_status_t lsti_read_options(void *own, size_t size, const void *given, lst_error_t *error);

#endif
