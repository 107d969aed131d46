/* From leaves in order to the records of their buckets. */
#ifndef LSTRIE_CONSTRUCT_PACK_ENCODE_H
#define LSTRIE_CONSTRUCT_PACK_ENCODE_H

#include "construct/pack/node_counts.h"
#include "construct/shard.h"
#include "index/walk.h"

/* What hangs from the jump table: a bucket's root, or one of its short suffixes. */
typedef struct {
    uint64_t word; /* its first symbols, padded to the table's depth */
    extent_t extent;
    uint32_t depth, preceded_by;
} top_t;

/* A subtree that is encoded, or a node whose children are being. */
typedef struct {
    uint64_t leaves, oldest, terminals;
    uint32_t depth, height, preceded_by, children, inner;
    uint32_t first_extent; /* of its inner children's, on their stack */
} branch_t;

typedef struct {
    const sequence_table_t *sequences;
    unsigned jump_depth;
    tree_t shape;         /* of the leaves; it has none yet */
    unsigned core_length; /* of a sparse index */

    bytes_t records;
    VECTOR(top_t) tops;
    VECTOR(uint64_t) flanks; /* of each leaf of a sparse index */
    node_counts_t counts;    /* of all but the tops themselves */

    /* A bucket is written from its end, since a node needs its children's sizes. */
    bytes_t backwards;
    VECTOR(branch_t) open;
    VECTOR(extent_t) extents;
    walk_t walk;
    VECTOR(uint64_t) contexts;
} encoder_t;

void lsti_encoder_clear(encoder_t *encoder);

/* Adds the records, tops, flanks and counts of whole buckets' leaves. False if memory runs out. */
bool lsti_encode(encoder_t *encoder, const leaf_t *leaves, size_t count);

void lsti_encoder_free(encoder_t *encoder);

#endif
