/* Putting the output of batches in order, when threads finish them out of order. Batches are
 * numbered from 0, and each is one commit of the thread pool once it is written. */
#ifndef LSTRIE_CLI_STREAM_ORDERED_OUTPUT_H
#define LSTRIE_CLI_STREAM_ORDERED_OUTPUT_H

#include "base/thread_pool.h"
#include "program/buffer.h"
#include "program/output.h"

typedef void (*deliver_fn)(output_t *output, const char *bytes, size_t size);

typedef struct ordered_output {
    output_t *output;
    deliver_fn deliver;
    thread_pool_t *pool;
    size_t slot_count;
    struct slot *slots; /* where finished batches wait, so that their threads need not */
} ordered_output_t;

ordered_output_t ordered_output_open(output_t *output, deliver_fn deliver, thread_pool_t *pool,
                                     size_t threads);
void ordered_output_free(ordered_output_t *ordered);

/* Offers what an unfinished batch has produced. It is written if all earlier batches are, and
 * otherwise kept; but once it is large, the thread waits for them. This bounds memory. */
void ordered_output_offer(ordered_output_t *ordered, size_t batch, buffer_t *text);

/* Takes the rest of a batch's output, and leaves `text` empty. */
void ordered_output_finish(ordered_output_t *ordered, size_t batch, buffer_t *text);

#endif
