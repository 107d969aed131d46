/* What every part of lstrie-bwa uses: the plugin's table, messages, and memory.
 *
 * libbwa ends the process when it fails, and so does this program: no function here returns an
 * error. */
#ifndef LSTRIE_BWA_PLUGIN_H
#define LSTRIE_BWA_PLUGIN_H

#include <lstrie/plugin.h>
#include <stdbool.h>
#include <stdlib.h>

#define PROGRAM "lstrie-bwa"

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

enum { EXIT_USAGE = 2 };

/* Set once by load_plugin, before any thread starts. */
extern const lst_plugin_t *lst;

void load_plugin(void);

/* Makes a call through the table, whose last argument is `&error`, and fails if it does. */
#define MUST(call)                                                                                 \
    do {                                                                                           \
        lst_error_t error;                                                                         \
        if ((call) != LST_OK)                                                                      \
            fail("%s", error.message);                                                             \
    } while (0)

/* A match of a query that starts at `offset` in a read, as a match of that read. */
static inline lst_match_t shifted(lst_match_t match, uint64_t offset)
{
    match.start += offset;
    match.end += offset;
    return match;
}

/* Each prints one line. The first two end the process, from any thread. */
__attribute__((format(printf, 1, 2))) _Noreturn void fail(const char *format, ...);
__attribute__((format(printf, 1, 2))) _Noreturn void fail_usage(const char *format, ...);
__attribute__((format(printf, 1, 2))) void warn_user(const char *format, ...);

/* An lst_warn_fn. */
void relay_warning(void *context, const char *message);

/* Names the file that `fail` must remove, lest half a result pass for a whole one. */
void remove_on_failure(const char *path);

/* Zeroed memory, and a formatted string. The caller frees both. */
void *allocate(size_t count, size_t size);
__attribute__((format(printf, 1, 2))) char *format_text(const char *format, ...);

/* A growable array. A zeroed one is empty. */
#define ARRAY(type)                                                                                \
    struct {                                                                                       \
        type *at;                                                                                  \
        size_t count, capacity;                                                                    \
    }

#define array_reserve(a, n) ((a)->at = reserve((a)->at, &(a)->capacity, (n), sizeof *(a)->at))
#define array_resize(a, n) (array_reserve(a, n), (a)->count = (n))
#define array_push(a, ...) (array_reserve(a, (a)->count + 1), (a)->at[(a)->count++] = (__VA_ARGS__))

void *enlarge(void *items, size_t *capacity, size_t needed, size_t item_size);

static inline void *reserve(void *items, size_t *capacity, size_t needed, size_t item_size)
{
    return items && needed <= *capacity ? items : enlarge(items, capacity, needed, item_size);
}

#endif
