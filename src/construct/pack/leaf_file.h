/* Merging shards in little memory. Each shard's leaves wait in order in a temporary file, the
 * leaf file, as  | position: 5 bytes | shared: 7 bits a byte |.  A task reads its part of every
 * shard and merges them into the leaves of one tree. */
#ifndef LSTRIE_CONSTRUCT_PACK_LEAF_FILE_H
#define LSTRIE_CONSTRUCT_PACK_LEAF_FILE_H

#include "base/repeats.h"
#include "construct/pack/encode.h"
#include "construct/plan.h"

typedef struct {
    const sequence_table_t *sequences;
    const plan_t *plan;
    shard_t *shard;
    stream_t stream;
    uint64_t tasks_begun;
    uint64_t previous; /* the position of the last leaf, once a task is begun */
} leaf_writer_t;

/* Shards have their own parts of the leaf file, so several can be written at once. After this
 * succeeds, lsti_leaf_writer_close must follow. */
lst_status_t lsti_leaf_writer_open(leaf_writer_t *leaf_writer, writer_t *leaf_file,
                                   const sequence_table_t *sequences, const plan_t *plan,
                                   shard_t *shard, lst_error_t *error);
lst_status_t lsti_write_leaves(leaf_writer_t *leaf_writer, const leaf_t *leaves, size_t count,
                               lst_error_t *error);

/* Returns `status`, or a failure of its own if that is LST_OK. */
lst_status_t lsti_leaf_writer_close(leaf_writer_t *leaf_writer, lst_status_t status,
                                    lst_error_t *error);

typedef struct {
    bytes_t bytes;
    leaves_t spare;
    VECTOR(size_t) ends; /* of the sorted lists */
    repeats_t repeats;
} merger_t;

/* Replaces `leaves` with those of one task. */
lst_status_t lsti_merge_task(merger_t *merger, const writer_t *leaf_file,
                             const sequence_table_t *sequences, const plan_t *plan, uint64_t task,
                             leaves_t *leaves, lst_error_t *error);

void lsti_merger_free(merger_t *merger);

#endif
