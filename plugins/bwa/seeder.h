/* BWA-MEM's three rounds of seeding, done for a block of reads at a time through the plugin. */
#ifndef LSTRIE_BWA_SEEDER_H
#define LSTRIE_BWA_SEEDER_H

#include "reference.h"

typedef enum {
    ROUND_SMEM,   /* the SMEMs */
    ROUND_RESEED, /* around the middle of each long, rare SMEM: those that occur more often */
    ROUND_TILE,   /* from left to right, the shortest pieces that are long and rare enough */
    ROUNDS
} round_t;

typedef struct {
    const bwtintv_t *at;
    size_t count;
} interval_list_t;

/* One read's seeds as bwa holds them. A seed's positions start at `positions[x[0]]`. */
typedef struct {
    interval_list_t rounds[ROUNDS];
    const uint64_t *positions;
} read_seeds_t;

/* Each thread needs its own. */
typedef struct seeder seeder_t;

seeder_t *seeder_new(const reference_t *reference, const mem_opt_t *options);
void seeder_free(seeder_t *seeder);

/* Finds the seeds of `count` reads, which hold the codes 0 to 4. */
void seeder_seed_block(seeder_t *seeder, const bseq1_t *reads, size_t count);

/* Locates the seeds of one read of the block. They last until the next call. */
read_seeds_t seeder_locate(seeder_t *seeder, size_t read);

#endif
