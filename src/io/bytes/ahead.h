/* A thread that reads a file ahead of its parser, so that inflating and parsing overlap. */
#ifndef LSTRIE_IO_BYTES_AHEAD_H
#define LSTRIE_IO_BYTES_AHEAD_H

#include <lstrie/types.h>

typedef struct ahead ahead_t;

/* Delivers fewer than `size` bytes only at the end. It must not wait for another process. */
typedef lst_status_t (*read_fn)(void *context, unsigned char *bytes, size_t size, size_t *count,
                                lst_error_t *error);

/* Starts reading pieces of `size` bytes. NULL if the thread or its memory cannot be had. */
ahead_t *lsti_ahead_start(read_fn read, void *context, size_t size);

/* Gives what the next call of `read` gave. */
lst_status_t lsti_ahead_take(ahead_t *ahead, unsigned char *bytes, size_t *count,
                             lst_error_t *error);

/* Accepts NULL. */
void lsti_ahead_stop(ahead_t *ahead);

#endif
