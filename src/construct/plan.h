/* Fitting a build into its memory budget: the shards to grow, and the tasks to pack. */
#ifndef LSTRIE_CONSTRUCT_PLAN_H
#define LSTRIE_CONSTRUCT_PLAN_H

#include "construct/shard.h"

#include <lstrie/lstrie.h>

typedef struct {
    uint64_t bytes;
    bool holds_index; /* the result stays in memory */

    unsigned sparse; /* the length L of a sparse index, or 0 */
    bool words;      /* it is a word index, which is built as a sparse one is */
    /* Tests set these to reach with little data what takes a lot; 0 leaves them to the plan. */
    uint64_t shard_positions, task_leaves, pass_leaves, cover_allowance;
    unsigned jump_depth;
} budget_t;

static inline bool keeps_some_suffixes(const budget_t *budget)
{
    return budget->sparse || budget->words;
}

/* The shards depend on the input and the budget alone, so the file does not on the threads. */
typedef struct {
    unsigned jump_depth, partition_depth;
    VECTOR(shard_t) shards;
    VECTOR(uint64_t) tasks; /* the first partition of each, and the end of the last */
    uint64_t largest_task;  /* in leaves */
    uint64_t free_bytes;    /* of the budget, for growing and packing */
    uint64_t pass_leaves;   /* the most anchors that are dealt at a time */
} plan_t;

/* A sparse build holds its anchors in so many bytes, and deals them on up to so many threads. */
enum { DEALT_ANCHOR_BYTES = POSITION_BITS / 8, MOST_DEALERS = 4 };

static inline uint64_t task_count(const plan_t *plan)
{
    return plan->tasks.count - 1;
}

/* The least budget for the sequence table with one more sequence, of that many symbols. */
uint64_t lsti_least_budget(const sequence_table_t *sequences, const budget_t *budget,
                           uint64_t length, uint64_t matchable);

/* The same if the trie exists elsewhere, in one piece, and is only to be packed. */
uint64_t lsti_least_packing_budget(const sequence_table_t *sequences, const budget_t *budget,
                                   uint64_t length, uint64_t matchable);

/* No merge of so many positions and leaves into the empty sequence table can do with less. */
uint64_t lsti_least_merge_budget(const sequence_table_t *sequences, const budget_t *budget,
                                 uint64_t positions, uint64_t leaves);

/* Fails, saying that `what` would need `needed` bytes. */
lst_status_t lsti_fail_budget(const budget_t *budget, const char *what, uint64_t needed,
                              lst_error_t *error);

/* Completes a plan, which may have its shards already. */
lst_status_t lsti_plan(plan_t *plan, const sequence_table_t *sequences, const budget_t *budget,
                       lst_error_t *error);

/* A sparse build is planned in two steps: the depth of its partitions, and once it is known where
 * each of them starts among the anchors, the rest. It is one shard whatever its size. Its jump
 * table may be `deepest` symbols deep. */
unsigned lsti_sparse_partition_depth(const sequence_table_t *sequences, const budget_t *budget,
                                     uint64_t fewest_leaves, unsigned deepest);
lst_status_t lsti_plan_sparse(plan_t *plan, const sequence_table_t *sequences,
                              const budget_t *budget, unsigned deepest, const uint64_t *bounds,
                              lst_error_t *error);

/* Fails unless there is room for `bytes` beside what the build holds throughout. */
lst_status_t lsti_check_room(const sequence_table_t *sequences, const budget_t *budget,
                             const char *what, uint64_t bytes, lst_error_t *error);

/* The most memory that one shard takes from growing to writing its leaves. */
uint64_t lsti_shard_bytes(const plan_t *plan, const sequence_table_t *sequences,
                          const shard_t *shard);

/* How many tasks, up to `most`, can be packed at once while `taken` bytes of the free ones are in
 * use. */
unsigned lsti_packers(const plan_t *plan, uint64_t taken, unsigned most);

void lsti_plan_free(plan_t *plan);

#endif
