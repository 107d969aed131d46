/* Memory that grows in chunks and never moves, so that no symbol has to wait for a copy of the
 * whole trie. Items are named by their offset. A zeroed arena is empty. */
#ifndef LSTRIE_LIVE_ARENA_H
#define LSTRIE_LIVE_ARENA_H

#include "base/vector.h"

enum { CHUNK_BYTES = 2 << 20 }; /* one huge page */

typedef struct {
    VECTOR(char *) chunks;
    size_t used;
} arena_t;

static inline void *arena_at(const arena_t *arena, size_t offset)
{
    return arena->chunks.at[offset / CHUNK_BYTES] + offset % CHUNK_BYTES;
}

static inline size_t arena_capacity(const arena_t *arena)
{
    return arena->chunks.count * CHUNK_BYTES;
}

/* The offset of `size` new bytes within one chunk. The caller has made room for twice as many. */
static inline size_t arena_take(arena_t *arena, size_t size)
{
    size_t left_in_chunk = CHUNK_BYTES - arena->used % CHUNK_BYTES;
    if (size > left_in_chunk)
        arena->used += left_in_chunk;
    arena->used += size;
    return arena->used - size;
}

/* Adds a chunk; false when memory runs out. */
bool lsti_arena_grow(arena_t *arena);

void lsti_arena_free(arena_t *arena);

#endif
