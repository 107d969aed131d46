/* BWA-MEM's third round of seeding, which cuts a read into tiles from left to right.
 *
 * A tile grows until it is longer than -k and occurs fewer than -y times. The next one starts where
 * it ends, or behind an ambiguous base that stops it. */
#ifndef LSTRIE_BWA_TILES_H
#define LSTRIE_BWA_TILES_H

#include "libbwa.h"
#include "plugin.h"

/* Each thread needs its own. */
typedef struct tiler tiler_t;

tiler_t *tiler_new(lst_workspace_t *workspace, const mem_opt_t *options);
void tiler_free(tiler_t *tiler);

/* Adds a read to the batch. `tiles` must have room for as many as most_tiles says. */
void tiler_add(tiler_t *tiler, lst_query_t read, lst_match_t *tiles);

/* Writes the tiles of every added read, leaves spare room as it was, and empties the batch. */
void tiler_run(tiler_t *tiler);

static inline size_t most_tiles(const mem_opt_t *options, lst_query_t read)
{
    return options->max_mem_intv > 0 ? read.length / ((uint64_t)options->min_seed_len + 1) : 0;
}

#endif
