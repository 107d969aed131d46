#include "cli/stream/ordered_output.h"

/* Both trade memory for the time that a thread can run ahead of a slower one. */
enum { MAX_KEPT_BYTES = 8 << 20, SLOTS_PER_THREAD = 2 };

typedef struct slot {
    buffer_t text;
    bool finished;
} slot_t;

void turns_init(turns_t *turns, output_t *output, deliver_fn deliver, size_t threads)
{
    *turns = (turns_t){
        .output = output,
        .deliver = deliver,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .moved = PTHREAD_COND_INITIALIZER,
        .slot_count = SLOTS_PER_THREAD * threads,
        .slots = allocate(SLOTS_PER_THREAD * threads, sizeof(slot_t)),
    };
}

void turns_free(turns_t *turns)
{
    for (size_t i = 0; i < turns->slot_count; i++)
        buffer_free(&turns->slots[i].text);
    free(turns->slots);
}

static slot_t *slot_of(const turns_t *turns, size_t batch)
{
    return &turns->slots[batch % turns->slot_count];
}

static void deliver(const turns_t *turns, buffer_t *text)
{
    turns->deliver(turns->output, text->bytes, text->size);
    text->size = 0;
}

/* Takes the lock, once fewer than `distance` batches before this one are unwritten. */
static void lock_within(turns_t *turns, size_t batch, size_t distance)
{
    pthread_mutex_lock(&turns->lock);
    while (batch - turns->current >= distance)
        pthread_cond_wait(&turns->moved, &turns->lock);
}

void turns_offer(turns_t *turns, size_t batch, buffer_t *text)
{
    if (turns->current != batch) {
        if (text->size < MAX_KEPT_BYTES)
            return;
        lock_within(turns, batch, 1);
        pthread_mutex_unlock(&turns->lock);
    }
    deliver(turns, text);
}

/* The thread that has the turn also writes the finished batches that follow its own. */
static void pass_turn(turns_t *turns, buffer_t *text)
{
    for (slot_t *next = NULL; !next || next->finished; text = &next->text) {
        pthread_mutex_unlock(&turns->lock);
        deliver(turns, text);
        pthread_mutex_lock(&turns->lock);
        slot_of(turns, turns->current)->finished = false;
        next = slot_of(turns, ++turns->current);
        pthread_cond_broadcast(&turns->moved);
    }
}

void turns_finish(turns_t *turns, size_t batch, buffer_t *text)
{
    lock_within(turns, batch, turns->slot_count);
    if (turns->current == batch) {
        pass_turn(turns, text);
    } else {
        slot_t *slot = slot_of(turns, batch);
        buffer_t empty = slot->text;
        *slot = (slot_t){.text = *text, .finished = true};
        *text = empty;
    }
    pthread_mutex_unlock(&turns->lock);
}
