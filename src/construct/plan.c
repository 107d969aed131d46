#include "construct/plan.h"

#include "base/status.h"
#include "construct/pack/order.h"
#include "index/jump.h"

enum { CROWDING = 3 }; /* times the mean size of a partition */

static uint64_t packing_bytes(const plan_t *plan)
{
    return lsti_packing_bytes(plan->largest_task);
}

uint64_t lsti_shard_bytes(const plan_t *plan, const sequence_table_t *sequences,
                          const shard_t *shard)
{
    uint64_t ordered = min_u64(plan->largest_task, shard->leaves);
    uint64_t ordering = WORKER_BYTES + shard->leaves * sizeof(dealt_leaf_t) +
                        ordered * (ORDER_BYTES_PER_LEAF + sizeof(leaf_t));
    return max_u64(
        lsti_growing_bytes(sequences->alphabet, shard->end - shard->start, shard->leaves),
        ordering);
}

/* A table with a bucket for every 3.5 leaves or more costs at most about a byte a leaf. */
static unsigned choose_jump_depth(alphabet_t alphabet, const budget_t *budget, uint64_t leaves)
{
    unsigned depth = 1;
    while (depth < deepest_jump(alphabet) &&
           (budget->kind->has_anchors ? 6 : 7) * count_keys(alphabet, depth + 1) <= 2 * leaves)
        depth++;
    return budget->jump_depth ? budget->jump_depth : depth;
}

unsigned lsti_partition_depth(alphabet_t alphabet, const budget_t *budget, uint64_t leaves)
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
            lsti_growing_bytes(sequences->alphabet, end - last->start, last->leaves + leaves) <=
                bytes) {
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
    input_size_t size = lsti_size_of(sequences);
    uint64_t held = lsti_held_bytes(budget, &size);
    plan->free_bytes = budget->bytes - min_u64(held, budget->bytes);
    plan->jump_depth = choose_jump_depth(sequences->alphabet, budget, sequences->matchable);
    plan->partition_depth = lsti_partition_depth(sequences->alphabet, budget, sequences->matchable);
    if ((grows && !choose_shards(plan, sequences, budget)) ||
        !choose_tasks(plan, sequences, budget))
        return FAIL_MEMORY(error);

    uint64_t needed = packing_bytes(plan), longest = 0;
    for (size_t i = 0; grows && i < plan->shards.count; i++) {
        needed = max_u64(needed, lsti_shard_bytes(plan, sequences, &plan->shards.at[i]));
        longest = max_u64(longest, plan->shards.at[i].leaves);
    }
    if (needed > plan->free_bytes) {
        lsti_note_sequences(&size, sequences);
        size.largest_partition = plan->largest_task;
        return lsti_fail_budget(budget, "this input", &size, error);
    }
    /* See make_sort_key. Only a protein of hundreds of millions of equal residues gets here. */
    if (bit_width(min_u64(plan->largest_task, longest)) + bit_width(longest) +
            sequences->alphabet.bits >
        64)
        return FAIL(error, LST_ERR_LIMIT,
                    "a sequence is too long and too repetitive to be indexed");
    return LST_OK;
}

lst_status_t lsti_plan_without_trie(plan_t *plan, const sequence_table_t *sequences,
                                    lst_error_t *error)
{
    plan->jump_depth = 1;
    plan->free_bytes = packing_bytes(plan);
    return vector_push(&plan->shards, (shard_t){.end = sequences->positions}) &&
                   vector_push(&plan->tasks, 0)
               ? LST_OK
               : FAIL_MEMORY(error);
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

    input_size_t size = lsti_size_of(sequences);
    size.leaves = leaves;
    size.largest_partition = plan->largest_task;
    uint64_t held = lsti_held_bytes(budget, &size),
             needed = held + lsti_sorting_bytes(budget, &size);
    uint64_t fewest = smallest_pass(&size);
    if (needed > budget->bytes) {
        lsti_note_sequences(&size, sequences);
        return lsti_fail_budget(budget, "this input", &size, error);
    }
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
