/* The state of one build, from a full sequence table to a finished index. */
#ifndef LSTRIE_CONSTRUCT_BUILD_H
#define LSTRIE_CONSTRUCT_BUILD_H

#include "construct/pack/order.h"
#include "construct/sort/anchor_sort.h"
#include "construct/word_starts.h"

typedef struct {
    const kind_t *kind;
    const sequence_table_t *sequences;
    const lst_build_options_t *options;
    meter_t *meter;
    const word_starts_t *words;
    plan_t plan;
    header_t header;
    writer_t output;
    /* The leaves wait in the leaf file, or if that is no file, in the only shard's partitions. */
    writer_t leaf_file;
    partitions_t partitions;
    anchors_t anchors;  /* in a sparse or word build they take the place of both */
    grown_trie_t grown; /* zeroed, unless the trie was grown elsewhere */
    uint64_t steps;
} build_t;

#endif
