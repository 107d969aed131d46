/* Fitting a build into its budget: the shards to grow, and the tasks to pack. */
#ifndef LSTRIE_CONSTRUCT_PLAN_H
#define LSTRIE_CONSTRUCT_PLAN_H

#include "construct/budget.h"
#include "construct/shard.h"

/* The shards depend on the input and the budget alone, so the file does not on the threads. */
typedef struct {
    unsigned jump_depth, partition_depth;
    VECTOR(shard_t) shards;
    VECTOR(uint64_t) tasks; /* the first partition of each, and the end of the last */
    uint64_t largest_task;  /* in leaves */
    uint64_t free_bytes;    /* of the budget, for growing and packing */
    uint64_t pass_leaves;   /* the most anchors that are dealt at a time */
} plan_t;

static inline uint64_t task_count(const plan_t *plan)
{
    return plan->tasks.count - 1;
}

/* Completes a plan, which may have its shards already. */
lst_status_t lsti_plan(plan_t *plan, const sequence_table_t *sequences, const budget_t *budget,
                       lst_error_t *error);

/* How many first symbols the leaves of a partition share. */
unsigned lsti_partition_depth(alphabet_t alphabet, const budget_t *budget, uint64_t leaves);

/* Completes the plan of a build that sorts, once it has its partitions' depth and `bounds` says
 * where each starts among the anchors. It is one shard whatever its size. Its jump table may be
 * `deepest` symbols deep. */
lst_status_t lsti_plan_sparse(plan_t *plan, const sequence_table_t *sequences,
                              const budget_t *budget, unsigned deepest, const uint64_t *bounds,
                              lst_error_t *error);

/* One shard without leaves, and no tasks. */
lst_status_t lsti_plan_without_trie(plan_t *plan, const sequence_table_t *sequences,
                                    lst_error_t *error);

/* The most memory that one shard takes from growing to writing its leaves. */
uint64_t lsti_shard_bytes(const plan_t *plan, const sequence_table_t *sequences,
                          const shard_t *shard);

/* How many tasks, up to `most`, can be packed at once while `taken` bytes of the free ones are in
 * use. */
unsigned lsti_packers(const plan_t *plan, uint64_t taken, unsigned most);

void lsti_plan_free(plan_t *plan);

#endif
