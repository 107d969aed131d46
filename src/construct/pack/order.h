/* From attachments to the leaves in depth-first order.
 *
 * Walking the grown trie would miss the cache at every node. So its leaves are first dealt into
 * partitions, the subtrees under the first few symbols, each of which then fits in the cache. */
#ifndef LSTRIE_CONSTRUCT_PACK_ORDER_H
#define LSTRIE_CONSTRUCT_PACK_ORDER_H

#include "construct/shard.h"

typedef struct {
    uint32_t position; /* in the shard */
    attachment_t attachment;
} dealt_leaf_t;

typedef struct {
    const sequence_table_t *sequences;
    uint64_t start;   /* of the shard */
    unsigned depth;   /* symbols that decide a leaf's partition, padded as for the jump table */
    pages_t leaves;   /* dealt_leaf_t, by partition and then by position */
    uint64_t *bounds; /* where each partition starts, and the last ends */
} partitions_t;

/* The leaf's share of the memory that ordering a partition takes. */
typedef struct {
    uint32_t host;      /* the leaf that it is attached to, and on which side */
    uint32_t size;      /* itself and all that is attached to it, directly or not */
    uint32_t low, high; /* the ranks not yet passed on to those; at first, see read_partings */
} placement_t;

typedef struct {
    VECTOR(uint32_t) by_position; /* a hash table */
    VECTOR(placement_t) placements;
    VECTOR(uint64_t) sort_keys;
    uint64_t steps;
} order_scratch_t;

enum { ORDER_BYTES_PER_LEAF = 4 * sizeof(uint32_t) + sizeof(placement_t) + 2 * sizeof(uint64_t) };

/* Adds the number of leaves at positions [start, end) to the count of each partition. */
void lsti_count_partitions(const sequence_table_t *sequences, uint64_t start, uint64_t end,
                           unsigned depth, uint64_t *counts);

/* Fills `partitions`, whose `leaves` may hold memory to reuse. The caller frees them in any case.
 */
lst_status_t lsti_deal_leaves(partitions_t *partitions, const sequence_table_t *sequences,
                              const shard_t *shard, const attachment_t *attachments, unsigned depth,
                              lst_error_t *error);

/* Appends one partition's leaves in order. False if memory runs out. */
bool lsti_order_partition(const partitions_t *partitions, uint64_t number, order_scratch_t *scratch,
                          leaves_t *leaves);

void lsti_partitions_free(partitions_t *partitions);
void lsti_order_scratch_free(order_scratch_t *scratch);

#endif
