/* BWA-MEM's seeds and their positions, for a block of reads at a time, through the plugin. */
#ifndef LSTRIE_BWA_SEEDER_H
#define LSTRIE_BWA_SEEDER_H

#include "reference.h"

typedef struct {
    uint64_t position; /* in bwa's numbering */
    uint64_t sequence;
} seed_place_t;

/* One read's seeds of all three rounds, as bwa holds them. A seed's places start at `places[x[0]]`.
 */
typedef struct {
    const bwtintv_t *at;
    size_t count;
    const seed_place_t *places;
} read_seeds_t;

/* Each thread needs its own. */
typedef struct block_seeder block_seeder_t;

block_seeder_t *seeder_new(const reference_t *reference, const mem_opt_t *options);
void seeder_free(block_seeder_t *seeder);

/* Finds the seeds of `count` reads, which hold the codes 0 to 4. */
void seeder_seed_block(block_seeder_t *seeder, const bseq1_t *reads, size_t count);

/* The seeds of the block's next read. They last until the next call. */
read_seeds_t seeder_next(block_seeder_t *seeder);

#endif
