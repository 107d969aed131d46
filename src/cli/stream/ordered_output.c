#include "cli/stream/ordered_output.h"

/* Both trade memory for the time that a thread can run ahead of a slower one. */
enum { MAX_KEPT_BYTES = 8 << 20, SLOTS_PER_THREAD = 2 };

typedef struct slot {
    buffer_t text;
    bool waiting; /* guarded by the pool's lock */
} slot_t;

ordered_output_t ordered_output_open(output_t *output, deliver_fn deliver, thread_pool_t *pool,
                                     size_t threads)
{
    size_t count = SLOTS_PER_THREAD * threads;
    return (ordered_output_t){output, deliver, pool, count, allocate(count, sizeof(slot_t))};
}

void ordered_output_free(ordered_output_t *ordered)
{
    for (size_t i = 0; i < ordered->slot_count; i++)
        buffer_free(&ordered->slots[i].text);
    free(ordered->slots);
}

static void deliver(const ordered_output_t *ordered, buffer_t *text)
{
    ordered->deliver(ordered->output, text->bytes, text->size);
    text->size = 0;
}

void ordered_output_offer(ordered_output_t *ordered, size_t batch, buffer_t *text)
{
    if (ordered->pool->commits != batch && text->size < MAX_KEPT_BYTES)
        return;
    MUST(lsti_pool_await_commits(ordered->pool, batch, &error));
    deliver(ordered, text);
}

/* Leaves a batch's text in its slot, unless it is the next to be written. */
static bool park(ordered_output_t *ordered, size_t batch, buffer_t *text)
{
    slot_t *slot = &ordered->slots[batch % ordered->slot_count];
    lsti_pool_lock(ordered->pool);
    bool early = ordered->pool->commits != batch;
    if (early) {
        buffer_t empty = slot->text;
        *slot = (slot_t){*text, true};
        *text = empty;
    }
    lsti_pool_unlock(ordered->pool, NULL);
    return early;
}

/* The text of a batch that waits in its slot, which the caller must now write; or NULL. */
static buffer_t *take_parked(ordered_output_t *ordered, size_t batch)
{
    slot_t *slot = &ordered->slots[batch % ordered->slot_count];
    lsti_pool_lock(ordered->pool);
    bool taken = ordered->pool->commits == batch && slot->waiting;
    slot->waiting &= !taken;
    lsti_pool_unlock(ordered->pool, NULL);
    return taken ? &slot->text : NULL;
}

/* The thread that writes a batch also writes the finished ones that follow it. */
void ordered_output_finish(ordered_output_t *ordered, size_t batch, buffer_t *text)
{
    if (batch >= ordered->slot_count)
        MUST(lsti_pool_await_commits(ordered->pool, batch + 1 - ordered->slot_count, &error));
    if (park(ordered, batch, text))
        return;
    for (; text; text = take_parked(ordered, ++batch)) {
        deliver(ordered, text);
        lsti_pool_commit(ordered->pool);
    }
}
