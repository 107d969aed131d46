#include "io/bytes/ahead.h"

#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

/* A full ring is left until half of it is free, which saves waking the thread for each piece. */
enum { RING_PIECES = 16 };

struct ahead {
    read_fn read;
    void *context;
    size_t size;
    pthread_t thread;

    pthread_mutex_t lock; /* of this group */
    pthread_cond_t changed;
    uint64_t filled, taken; /* pieces */
    bool is_stopping;

    /* The thread's, until `filled` includes their piece. A piece that is not full is the last. */
    size_t counts[RING_PIECES];
    lst_error_t failure;
    unsigned char bytes[];
};

/* False if the work is over. */
static bool fill_piece(ahead_t *ahead)
{
    size_t slot = ahead->filled % RING_PIECES, count = 0;
    if (ahead->read(ahead->context, ahead->bytes + slot * ahead->size, ahead->size, &count,
                    &ahead->failure) != LST_OK)
        count = 0;
    ahead->counts[slot] = count;

    pthread_mutex_lock(&ahead->lock);
    ahead->filled++;
    pthread_cond_signal(&ahead->changed);
    while (!ahead->is_stopping &&
           (count < ahead->size || ahead->filled - ahead->taken == RING_PIECES))
        pthread_cond_wait(&ahead->changed, &ahead->lock);
    bool goes_on = !ahead->is_stopping;
    pthread_mutex_unlock(&ahead->lock);
    return goes_on;
}

static void *run(void *ahead)
{
#ifdef __linux__
    pthread_setname_np(pthread_self(), "lstrie-inflate"); /* for top and for profiles */
#endif
    while (fill_piece(ahead))
        continue;
    return NULL;
}

ahead_t *lsti_ahead_start(read_fn read, void *context, size_t size)
{
    ahead_t *ahead = malloc(sizeof *ahead + RING_PIECES * size);
    if (!ahead)
        return NULL;
    *ahead = (ahead_t){read, context, size, .lock = PTHREAD_MUTEX_INITIALIZER,
                       .changed = PTHREAD_COND_INITIALIZER};
    if (pthread_create(&ahead->thread, NULL, run, ahead) == 0)
        return ahead;
    free(ahead);
    return NULL;
}

lst_status_t lsti_ahead_take(ahead_t *ahead, unsigned char *bytes, size_t *count,
                             lst_error_t *error)
{
    pthread_mutex_lock(&ahead->lock);
    while (ahead->taken == ahead->filled)
        pthread_cond_wait(&ahead->changed, &ahead->lock);
    pthread_mutex_unlock(&ahead->lock);

    size_t slot = ahead->taken % RING_PIECES;
    *count = ahead->counts[slot];
    memcpy(bytes, ahead->bytes + slot * ahead->size, *count);
    if (*count < ahead->size) {
        ahead->counts[slot] = 0; /* for any later call */
        if (ahead->failure.status != LST_OK)
            *error = ahead->failure;
        return ahead->failure.status;
    }

    pthread_mutex_lock(&ahead->lock);
    if (ahead->filled - ++ahead->taken == RING_PIECES / 2)
        pthread_cond_signal(&ahead->changed);
    pthread_mutex_unlock(&ahead->lock);
    return LST_OK;
}

void lsti_ahead_stop(ahead_t *ahead)
{
    if (!ahead)
        return;
    pthread_mutex_lock(&ahead->lock);
    ahead->is_stopping = true;
    pthread_cond_signal(&ahead->changed);
    pthread_mutex_unlock(&ahead->lock);
    pthread_join(ahead->thread, NULL);
    free(ahead);
}
