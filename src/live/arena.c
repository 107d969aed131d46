#include "live/arena.h"

#include <sys/mman.h>

bool lsti_arena_grow(arena_t *arena)
{
    char *chunk = aligned_alloc(CHUNK_BYTES, CHUNK_BYTES);
    if (!chunk || !vector_push(&arena->chunks, chunk)) {
        free(chunk);
        return false;
    }
#ifdef MADV_HUGEPAGE
    /* Not the first chunk: a small trie should touch only the pages that it needs. */
    if (arena->chunks.count > 1)
        (void)madvise(chunk, CHUNK_BYTES, MADV_HUGEPAGE);
#endif
    return true;
}

void lsti_arena_free(arena_t *arena)
{
    for (size_t i = 0; i < arena->chunks.count; i++)
        free(arena->chunks.at[i]);
    vector_free(&arena->chunks);
}
