/* One build, from a full sequence table to a finished index. */
#ifndef LSTRIE_CONSTRUCT_STAGES_H
#define LSTRIE_CONSTRUCT_STAGES_H

#include "construct/pack/order.h"
#include "construct/plan.h"

typedef struct {
    const sequence_table_t *sequences;
    const lst_build_options_t *options;
    meter_t *meter;
    plan_t plan;
    header_t header;
    writer_t output;
    /* The leaves wait in the leaf file, or if that is no file, in the only shard's partitions. */
    writer_t leaf_file;
    partitions_t partitions;
    grown_trie_t grown; /* zeroed, unless the trie was grown elsewhere */
    uint64_t steps;
} build_t;

/* Completes the plan and creates the output. */
lst_status_t lsti_build_start(build_t *build, const budget_t *budget, lst_error_t *error);

/* Grows the shards, and leaves their leaves waiting. */
lst_status_t lsti_build_grow(build_t *build, lst_error_t *error);

/* Writes the leaves, the jump table and the tree. */
lst_status_t lsti_build_pack(build_t *build, lst_error_t *error);

/* Writes all of the index and publishes it. */
lst_status_t lsti_build_finish(build_t *build, lst_index_t **index, lst_error_t *error);

/* Also removes whatever was not published. */
void lsti_build_free(build_t *build);

#endif
