/* Growable memory, and writing text into it without printf. A program has no use for a failed
 * allocation, so one ends the run. */
#ifndef LSTRIE_PROGRAM_BUFFER_H
#define LSTRIE_PROGRAM_BUFFER_H

#include "program/messages.h"

#include <stdlib.h>
#include <string.h>

/* A zeroed one is empty. */
typedef struct buffer {
    char *bytes;
    size_t size, capacity;
} buffer_t;

/* Zeroed memory for free. */
void *allocate(size_t count, size_t size);

/* A string for free. */
PRINTF_LIKE(1) char *format_string(const char *format, ...);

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

void buffer_grow(buffer_t *buffer, size_t room);

/* Returns the buffer's end, with space for `room` bytes after it. */
static inline char *buffer_room(buffer_t *buffer, size_t room)
{
    if (buffer->capacity - buffer->size <= room)
        buffer_grow(buffer, room);
    return buffer->bytes + buffer->size;
}

/* Takes in what has been written to the room, up to `end`. */
static inline void buffer_commit(buffer_t *buffer, const char *end)
{
    buffer->size = (size_t)(end - buffer->bytes);
}

/* Adds `size` undefined bytes, and returns them. */
static inline void *buffer_extend(buffer_t *buffer, size_t size)
{
    char *added = buffer_room(buffer, size);
    buffer->size += size;
    return added;
}

/* Adds text, and an uncounted NUL after it. */
PRINTF_LIKE(2) void buffer_print(buffer_t *buffer, const char *format, ...);

/* Drops the contents, and returns an undefined array. */
static inline void *buffer_as_array(buffer_t *buffer, size_t count, size_t size)
{
    buffer->size = 0;
    return buffer_extend(buffer, count * size);
}

static inline void buffer_free(buffer_t *buffer)
{
    free(buffer->bytes);
    *buffer = (buffer_t){0};
}

/* Each put_ function writes at `to`, which has room, and returns the end of what it wrote. */

static inline char *put_bytes(char *to, const void *bytes, size_t size)
{
    memcpy(to, bytes, size);
    return to + size;
}

static inline char *put_string(char *to, const char *string)
{
    return put_bytes(to, string, strlen(string));
}

static inline char *put_spaces(char *to, size_t count)
{
    memset(to, ' ', count);
    return to + count;
}

enum { MAX_DIGITS = 20 };

extern const char DIGIT_PAIRS[201];
extern const uint64_t POWERS_OF_TEN[MAX_DIGITS];

static inline unsigned count_digits(uint64_t number)
{
    number |= 1;
    unsigned bits = 64 - (unsigned)__builtin_clzll(number);
    unsigned at_least = bits * 1233 >> 12; /* 1233 / 4096 is log10(2) */
    return at_least + (number >= POWERS_OF_TEN[at_least]);
}

static inline char *put_number(char *to, uint64_t number)
{
    char *end = to + count_digits(number);
    for (char *pair = end - 2; number >= 100; pair -= 2, number /= 100)
        memcpy(pair, &DIGIT_PAIRS[2 * (number % 100)], 2);
    if (number >= 10)
        memcpy(to, &DIGIT_PAIRS[2 * number], 2);
    else
        *to = (char)('0' + number);
    return end;
}

/* A tab, and a number. */
static inline char *put_column(char *to, uint64_t number)
{
    *to = '\t';
    return put_number(to + 1, number);
}

#endif
