#include "construct/plan.h"

#include "base/status.h"
#include "construct/pack/order.h"
#include "construct/sort/cover.h"
#include "construct/sort/match_cache.h"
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
    CROWDING = 3, /* times the mean size of a partition */
    TASK_LEAVES = 2048,
    TASK_LEAVES_PER_SHARD = 1024, /* keeps reads from the leaf file long, and its tables small */
    /* When all of a task's leaves lie on one path, as in a homopolymer. */
    PACK_BYTES_PER_LEAF = 256,
    INDEX_BYTES_PER_LEAF = 10,
    SPARSE_INDEX_BYTES_PER_LEAF = 16,
    /* Sparse tasks are short, and so wait less for one another if they are of much the same size.
     */
    SPARSE_TASK_LEAVES = 1 << 15,
    /* Each pass reads all the text, so a budget that would need more is too small. */
    MOST_PASSES = 16,
};

uint64_t lst_default_memory(void)
{
    return lsti_memory_allowed() / 5 * 4;
}

/* Beside the text: the anchors' marks, their counts, the match cache and the cover. */
static uint64_t sorting_bytes(uint64_t positions)
{
    uint64_t partitions = min_u64(positions / 256, MOST_PARTITIONS);
    return positions / 8 + (MOST_DEALERS + 2) * partitions * sizeof(uint64_t) +
           match_cache_bytes(positions) + cover_bytes(positions);
}

/* What stays in memory throughout, once `length` more positions with `matchable` more symbols are
 * added. A fast link covers more than 32 symbols. */
static uint64_t held_with(const sequence_table_t *sequences, const budget_t *budget,
                          uint64_t length, uint64_t matchable)
{
    uint64_t held =
        BASE_BYTES + lsti_sequences_bytes(sequences) + length * code_bits(sequences->alphabet) / 8;
    uint64_t positions = sequences->positions + length, leaves = sequences->matchable + matchable;
    if (keeps_some_suffixes(budget))
        return held + sorting_bytes(positions) +
               (budget->holds_index ? positions * sequences->alphabet.bits / 8 : 0);
    return held + leaves / 32 * sizeof(fast_link_t) +
           (budget->holds_index ? leaves * INDEX_BYTES_PER_LEAF : 0);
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

uint64_t lsti_least_budget(const sequence_table_t *sequences, const budget_t *budget,
                           uint64_t length, uint64_t matchable)
{
    if (keeps_some_suffixes(budget)) /* the reader holds the sequence, with room to grow */
        return held_with(sequences, budget, length, matchable) + WORKER_BYTES + length + length / 2;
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
    return held_with(sequences, budget, positions, leaves) + WORKER_BYTES;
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

/* A table with a bucket for every 3.5 leaves or more costs at most about a byte a leaf. */
static unsigned choose_jump_depth(alphabet_t alphabet, const budget_t *budget, uint64_t leaves)
{
    unsigned depth = 1;
    while (depth < deepest_jump(alphabet) &&
           (budget->sparse ? 6 : 7) * count_keys(alphabet, depth + 1) <= 2 * leaves)
        depth++;
    return budget->jump_depth ? budget->jump_depth : depth;
}

static unsigned choose_partition_depth(alphabet_t alphabet, const budget_t *budget, uint64_t leaves)
{
    uint64_t wanted = budget->task_leaves ? budget->task_leaves : PARTITION_LEAVES;
    unsigned depth = 1, jump_depth = choose_jump_depth(alphabet, budget, leaves);
    while (depth < jump_depth && count_keys(alphabet, depth + 1) <= MOST_PARTITIONS &&
           count_keys(alphabet, depth) * wanted < leaves)
        depth++;
    return depth;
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

/* Groups the partitions, which start at `bounds`, into tasks of about `wanted` leaves. */
static bool group_partitions(plan_t *plan, const uint64_t *bounds, uint64_t partitions,
                             uint64_t wanted)
{
    bool going = vector_push(&plan->tasks, 0);
    for (uint64_t end = 1; going && end <= partitions; end++) {
        uint64_t start = bounds[*vector_last(&plan->tasks)];
        plan->largest_task = max_u64(plan->largest_task, bounds[end] - start);
        if (end == partitions || bounds[end + 1] - start > wanted)
            going = vector_push(&plan->tasks, end);
    }
    return going;
}

/* Where most suffixes crowd into a few buckets, as in a genome rich in A and T, one more level of
 * the table spares each search a node. It takes at most 3 bytes a leaf. */
static bool wants_deeper_table(const plan_t *plan, alphabet_t alphabet, const uint64_t *bounds,
                               uint64_t partitions)
{
    uint64_t leaves = bounds[partitions], crowded = 0;
    for (uint64_t number = 0; number < partitions; number++) {
        uint64_t size = bounds[number + 1] - bounds[number];
        crowded += size > CROWDING * leaves / partitions ? size : 0;
    }
    return is_dna(alphabet) && 2 * crowded > leaves && plan->jump_depth < deepest_jump(alphabet) &&
           count_keys(alphabet, plan->jump_depth + 1) <= leaves;
}

static bool choose_tasks(plan_t *plan, const sequence_table_t *sequences, const budget_t *budget)
{
    uint64_t partitions = count_keys(sequences->alphabet, plan->partition_depth);
    uint64_t *bounds = calloc(partitions + 1, sizeof *bounds);
    if (!bounds)
        return false;
    for (size_t i = 0; i < plan->shards.count; i++)
        lsti_count_partitions(sequences, plan->shards.at[i].start, plan->shards.at[i].end,
                              plan->partition_depth, bounds + 1);
    for (uint64_t number = 1; number <= partitions; number++)
        bounds[number] += bounds[number - 1];
    if (!budget->jump_depth && !budget->holds_index) /* no budget allows for that in memory */
        plan->jump_depth += wants_deeper_table(plan, sequences->alphabet, bounds, partitions);
    uint64_t wanted = max_u64(TASK_LEAVES, plan->shards.count * TASK_LEAVES_PER_SHARD);
    bool grouped = group_partitions(plan, bounds, partitions,
                                    budget->task_leaves ? budget->task_leaves : wanted);
    free(bounds);
    return grouped;
}

lst_status_t lsti_plan(plan_t *plan, const sequence_table_t *sequences, const budget_t *budget,
                       lst_error_t *error)
{
    bool grows = plan->shards.count == 0;
    uint64_t held = held_with(sequences, budget, 0, 0);
    plan->free_bytes = budget->bytes - min_u64(held, budget->bytes);
    plan->jump_depth = choose_jump_depth(sequences->alphabet, budget, sequences->matchable);
    plan->partition_depth =
        choose_partition_depth(sequences->alphabet, budget, sequences->matchable);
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

lst_status_t lsti_check_room(const sequence_table_t *sequences, const budget_t *budget,
                             const char *what, uint64_t bytes, lst_error_t *error)
{
    uint64_t needed = held_with(sequences, budget, 0, 0) + WORKER_BYTES + bytes;
    return needed > budget->bytes ? lsti_fail_budget(budget, what, needed, error) : LST_OK;
}

unsigned lsti_sparse_partition_depth(const sequence_table_t *sequences, const budget_t *budget,
                                     uint64_t fewest_leaves, unsigned deepest)
{
    return (unsigned)min_u64(choose_partition_depth(sequences->alphabet, budget, fewest_leaves),
                             deepest);
}

lst_status_t lsti_plan_sparse(plan_t *plan, const sequence_table_t *sequences,
                              const budget_t *budget, unsigned deepest, const uint64_t *bounds,
                              lst_error_t *error)
{
    alphabet_t alphabet = sequences->alphabet;
    uint64_t partitions = count_keys(alphabet, plan->partition_depth), leaves = bounds[partitions];
    plan->jump_depth = (unsigned)min_u64(
        max_u64(choose_jump_depth(alphabet, budget, leaves), plan->partition_depth), deepest);
    shard_t whole = {.end = sequences->positions, .leaves = leaves};
    if (!vector_push(&plan->shards, whole) ||
        !group_partitions(plan, bounds, partitions,
                          budget->task_leaves ? budget->task_leaves : SPARSE_TASK_LEAVES))
        return FAIL_MEMORY(error);
    if (plan->largest_task > UINT32_MAX)
        return FAIL(error, LST_ERR_LIMIT,
                    "the sequences are too long and too repetitive to be indexed");

    uint64_t held = held_with(sequences, budget, 0, 0) +
                    (budget->holds_index ? leaves * SPARSE_INDEX_BYTES_PER_LEAF : 0);
    uint64_t fewest = max_u64(plan->largest_task, leaves / MOST_PASSES);
    uint64_t needed = held + packing_bytes(plan) + fewest * DEALT_ANCHOR_BYTES;
    if (needed > budget->bytes)
        return lsti_fail_budget(budget, "this input", needed, error);
    /* What is left goes to larger passes and to more threads, by halves. */
    plan->free_bytes = budget->bytes - held;
    plan->pass_leaves =
        budget->pass_leaves
            ? budget->pass_leaves
            : min_u64(fewest + (budget->bytes - needed) / 2 / DEALT_ANCHOR_BYTES, leaves);
    return LST_OK;
}

unsigned lsti_packers(const plan_t *plan, uint64_t taken, unsigned most)
{
    uint64_t left = plan->free_bytes - min_u64(taken, plan->free_bytes);
    return (unsigned)min_u64(left / packing_bytes(plan), most);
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
