/* Putting the output of batches in order, when threads finish them out of order. Batches are
 * numbered from 0, and it is a batch's turn once all earlier ones are written. */
#ifndef LSTRIE_CLI_STREAM_ORDERED_OUTPUT_H
#define LSTRIE_CLI_STREAM_ORDERED_OUTPUT_H

#include "program/buffer.h"
#include "program/output.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

typedef void (*deliver_fn)(output_t *output, const char *bytes, size_t size);

typedef struct turns {
    output_t *output;
    deliver_fn deliver;
    pthread_mutex_t lock;
    pthread_cond_t moved;
    atomic_size_t current; /* the batch whose turn it is; changes only under the lock */
    size_t slot_count;
    struct slot *slots; /* where finished batches wait, so that their threads need not */
} turns_t;

void turns_init(turns_t *turns, output_t *output, deliver_fn deliver, size_t threads);
void turns_free(turns_t *turns);

/* Offers what an unfinished batch has produced. It is written if the batch has the turn, and
 * otherwise kept; but once it is large, the thread waits for the turn. This bounds memory. */
void turns_offer(turns_t *turns, size_t batch, buffer_t *text);

/* Takes the rest of a batch's output, and leaves `text` empty. */
void turns_finish(turns_t *turns, size_t batch, buffer_t *text);

#endif
