#include "construct/plan.h"

#include "base/status.h"
#include "construct/pack/order.h"
#include "index/jump.h"

#include <inttypes.h>

#define MIB (UINT64_C(1) << 20)

/* The program itself, the reader, and the buffers of the file. */
#define BASE_BYTES (24 * MIB)
/* A thread's stack and buffers, and what rounding its arrays up to huge pages adds. */
#define WORKER_BYTES (10 * MIB)
/* Up to here a trie is grown in one piece. Larger ones gain from growing on several threads. */
#define SHARD_POSITIONS (128 * MIB)

enum {
    /* A partition and the text around its leaves should stay in the cache, and in the TLB. */
    PARTITION_LEAVES = 2048,
    MOST_PARTITIONS = 1 << 18,
    TASK_LEAVES = 2048,
    TASK_LEAVES_PER_SHARD = 1024, /* keeps reads from the leaf file long, and its tables small */
    /* When all of a task's leaves lie on one path, as in a homopolymer. */
    PACK_BYTES_PER_LEAF = 256,
    INDEX_BYTES_PER_LEAF = 10,
};

uint64_t lsti_default_budget(void)
{
    return lsti_memory_allowed() / 5 * 4;
}

/* What stays in memory throughout. A fast link covers more than 32 symbols. */
static uint64_t held_bytes(const sequence_table_t *sequences, const budget_t *budget,
                           uint64_t matchable)
{
    return BASE_BYTES + lsti_sequences_bytes(sequences) + matchable / 32 * sizeof(fast_link_t) +
           (budget->holds_index ? matchable * INDEX_BYTES_PER_LEAF : 0);
}

/* The leaves are then dealt into the trie's memory, of which they take less. */
static uint64_t growing_bytes(alphabet_t alphabet, uint64_t positions, uint64_t leaves)
{
    return WORKER_BYTES + positions * sizeof(attachment_t) + lsti_trie_bytes(alphabet, leaves);
}

static uint64_t dealing_bytes(uint64_t positions, uint64_t leaves)
{
    return WORKER_BYTES + positions * sizeof(attachment_t) + leaves * sizeof(dealt_leaf_t);
}

static uint64_t packing_bytes(const plan_t *plan)
{
    return WORKER_BYTES + plan->largest_task * PACK_BYTES_PER_LEAF;
}

uint64_t lsti_shard_bytes(const plan_t *plan, const sequence_table_t *sequences,
                          const shard_t *shard)
{
    uint64_t ordered = min_u64(plan->largest_task, shard->leaves);
    uint64_t ordering = WORKER_BYTES + shard->leaves * sizeof(dealt_leaf_t) +
                        ordered * (ORDER_BYTES_PER_LEAF + sizeof(leaf_t));
    return max_u64(growing_bytes(sequences->alphabet, shard->end - shard->start, shard->leaves),
                   ordering);
}

static uint64_t held_with(const sequence_table_t *sequences, const budget_t *budget,
                          uint64_t length, uint64_t matchable)
{
    return held_bytes(sequences, budget, sequences->matchable + matchable) +
           length * code_bits(sequences->alphabet) / 8;
}

uint64_t lsti_least_budget(const sequence_table_t *sequences, const budget_t *budget,
                           uint64_t length, uint64_t matchable)
{
    return held_with(sequences, budget, length, matchable) +
           (matchable ? growing_bytes(sequences->alphabet, length + 1, matchable) : length);
}

uint64_t lsti_least_packing_budget(const sequence_table_t *sequences, const budget_t *budget,
                                   uint64_t length, uint64_t matchable)
{
    return held_with(sequences, budget, length, matchable) +
           dealing_bytes(sequences->positions + length + 1, sequences->matchable + matchable);
}

uint64_t lsti_least_merge_budget(const sequence_table_t *sequences, const budget_t *budget,
                                 uint64_t positions, uint64_t leaves)
{
    return held_bytes(sequences, budget, leaves) + positions * code_bits(sequences->alphabet) / 8 +
           WORKER_BYTES;
}

lst_status_t lsti_fail_budget(const budget_t *budget, const char *what, uint64_t needed,
                              lst_error_t *error)
{
    return FAIL(error, LST_ERR_MEMORY,
                "%s needs at least %" PRIu64 "M of memory to be indexed, and the budget is %" PRIu64
                "M%s",
                what, divide_up(needed, MIB), budget->bytes / MIB,
                budget->holds_index ? "; an index that is written to a file needs less" : "");
}

/* A table with a bucket for every 3.5 leaves or more costs at most about a byte a symbol. */
static void choose_depths(plan_t *plan, const sequence_table_t *sequences, const budget_t *budget)
{
    alphabet_t alphabet = sequences->alphabet;
    unsigned jump = 1, partition = 1;
    while (jump < deepest_jump(alphabet) &&
           7 * count_keys(alphabet, jump + 1) <= 2 * sequences->matchable)
        jump++;
    plan->jump_depth = budget->jump_depth ? budget->jump_depth : jump;
    uint64_t leaves = budget->task_leaves ? budget->task_leaves : PARTITION_LEAVES;
    while (partition < plan->jump_depth && count_keys(alphabet, partition + 1) <= MOST_PARTITIONS &&
           count_keys(alphabet, partition) * leaves < sequences->matchable)
        partition++;
    plan->partition_depth = partition;
}

/* Groups sequences in order, while a group takes at most `bytes` to grow. Sequences without a leaf
 * between two groups belong to neither. */
static bool group_sequences(plan_t *plan, const sequence_table_t *sequences, uint64_t positions,
                            uint64_t bytes)
{
    plan->shards.count = 0;
    for (size_t number = 0; number < sequences->entries.count; number++) {
        uint64_t end = sequence_end(sequences, number), leaves = sequences->matchable_in.at[number];
        shard_t *last = plan->shards.count > 0 ? vector_last(&plan->shards) : NULL;
        if (leaves == 0)
            continue;
        if (last && end - last->start <= positions &&
            growing_bytes(sequences->alphabet, end - last->start, last->leaves + leaves) <= bytes) {
            last->end = end;
            last->leaves += leaves;
            continue;
        }
        shard_t next = {.start = sequences->entries.at[number].start, .end = end, .leaves = leaves};
        if (!vector_push(&plan->shards, next))
            return false;
    }
    return plan->shards.count > 0 || vector_push(&plan->shards, (shard_t){0});
}

/* Once there must be several shards, two at a time should fit. */
static bool choose_shards(plan_t *plan, const sequence_table_t *sequences, const budget_t *budget)
{
    uint64_t positions = budget->shard_positions ? budget->shard_positions : SHARD_POSITIONS;
    uint64_t half = max_u64(plan->free_bytes / 2, min_u64(plan->free_bytes, 2 * WORKER_BYTES));
    return group_sequences(plan, sequences, positions, plan->free_bytes) &&
           (plan->shards.count == 1 || group_sequences(plan, sequences, positions, half));
}

static bool choose_tasks(plan_t *plan, const sequence_table_t *sequences, const budget_t *budget)
{
    uint64_t partitions = count_keys(sequences->alphabet, plan->partition_depth);
    uint64_t *counts = calloc(partitions, sizeof *counts);
    bool going = counts && vector_push(&plan->tasks, 0);
    for (size_t i = 0; going && i < plan->shards.count; i++)
        lsti_count_partitions(sequences, plan->shards.at[i].start, plan->shards.at[i].end,
                              plan->partition_depth, counts);
    uint64_t wanted = max_u64(TASK_LEAVES, plan->shards.count * TASK_LEAVES_PER_SHARD);
    if (budget->task_leaves)
        wanted = budget->task_leaves;
    for (uint64_t number = 0, leaves = 0; going && number < partitions; number++) {
        leaves += counts[number];
        plan->largest_task = max_u64(plan->largest_task, leaves);
        if (number + 1 == partitions || leaves + counts[number + 1] > wanted) {
            going = vector_push(&plan->tasks, number + 1);
            leaves = 0;
        }
    }
    free(counts);
    return going;
}

lst_status_t lsti_plan(plan_t *plan, const sequence_table_t *sequences, const budget_t *budget,
                       lst_error_t *error)
{
    bool grows = plan->shards.count == 0;
    uint64_t held = held_bytes(sequences, budget, sequences->matchable);
    plan->free_bytes = budget->bytes - min_u64(held, budget->bytes);
    choose_depths(plan, sequences, budget);
    if ((grows && !choose_shards(plan, sequences, budget)) ||
        !choose_tasks(plan, sequences, budget))
        return FAIL_MEMORY(error);

    uint64_t needed = packing_bytes(plan), longest = 0;
    for (size_t i = 0; grows && i < plan->shards.count; i++) {
        needed = max_u64(needed, lsti_shard_bytes(plan, sequences, &plan->shards.at[i]));
        longest = max_u64(longest, plan->shards.at[i].leaves);
    }
    if (needed > plan->free_bytes)
        return lsti_fail_budget(budget, "this input", held + needed, error);
    /* See make_sort_key. Only a protein of hundreds of millions of equal residues gets here. */
    if (bit_width(min_u64(plan->largest_task, longest)) + bit_width(longest) +
            sequences->alphabet.bits >
        64)
        return FAIL(error, LST_ERR_LIMIT,
                    "a sequence is too long and too repetitive to be indexed");
    return LST_OK;
}

unsigned lsti_packers(const plan_t *plan, uint64_t taken, unsigned threads)
{
    uint64_t left = plan->free_bytes - min_u64(taken, plan->free_bytes);
    return (unsigned)min_u64(left / packing_bytes(plan), threads);
}

void lsti_plan_free(plan_t *plan)
{
    for (size_t i = 0; i < plan->shards.count; i++) {
        vector_free(&plan->shards.at[i].fast_links);
        free(plan->shards.at[i].task_offsets);
    }
    vector_free(&plan->shards);
    vector_free(&plan->tasks);
}
