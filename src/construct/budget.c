#include "construct/budget.h"

#include "base/status.h"
#include "construct/grow/word_tree.h"
#include "construct/pack/order.h"
#include "construct/sort/cover.h"
#include "construct/sort/match_cache.h"

#include <inttypes.h>
#include <lstrie/lstrie.h>

enum {
    /* When all of a task's leaves lie on one path, as in a homopolymer. */
    PACK_BYTES_PER_LEAF = 256,
    INDEX_BYTES_PER_LEAF = 10,
    SPARSE_INDEX_BYTES_PER_LEAF = 16,
};

uint64_t lst_default_memory(void)
{
    return lsti_memory_allowed() / 5 * 4;
}

input_size_t lsti_size_of(const sequence_table_t *sequences)
{
    return (input_size_t){sequences->alphabet, sequences->entries.count, sequences->positions,
                          sequences->matchable, .table_bytes = lsti_sequences_bytes(sequences)};
}

static void note_sequence(input_size_t *size, uint64_t length, uint64_t matchable)
{
    size->longest = max_u64(size->longest, length);
    size->most_growing =
        max_u64(size->most_growing,
                matchable ? lsti_growing_bytes(size->alphabet, length + 1, matchable) : length);
}

void lsti_note_sequences(input_size_t *size, const sequence_table_t *sequences)
{
    for (size_t i = 0; i < sequences->entries.count; i++)
        note_sequence(size, sequence_end(sequences, i) - sequences->entries.at[i].start - 1,
                      sequences->matchable_in.at[i]);
}

void lsti_add_to_size(input_size_t *size, uint64_t length, uint64_t matchable)
{
    size->sequences++;
    size->positions += length;
    size->matchable += matchable;
    size->table_bytes += length * code_bits(size->alphabet) / 8;
    note_sequence(size, length, matchable);
}

/* Beside the text: the anchors' marks, their counts, the match cache and the cover. */
static uint64_t sorting_table_bytes(uint64_t positions)
{
    uint64_t partitions = min_u64(positions / 256, MOST_PARTITIONS);
    return positions / 8 + (MOST_DEALERS + 2) * partitions * sizeof(uint64_t) +
           match_cache_bytes(positions) + cover_bytes(positions);
}

/* A fast link covers more than 32 symbols. */
uint64_t lsti_held_bytes(const budget_t *budget, const input_size_t *size)
{
    uint64_t held = BASE_BYTES + budget->taken + size->table_bytes;
    if (budget->kind->is_grown)
        return held + size->matchable / 32 * sizeof(fast_link_t) +
               (budget->holds_index ? size->matchable * INDEX_BYTES_PER_LEAF : 0);
    if (budget->kind->has_trie)
        held += sorting_table_bytes(size->positions);
    if (budget->grows_words)
        held += size->leaves * sizeof(leaf_t);
    if (budget->holds_index)
        held +=
            size->positions * size->alphabet.bits / 8 + size->leaves * SPARSE_INDEX_BYTES_PER_LEAF;
    return held;
}

/* The leaves are then dealt into the trie's memory, of which they take less. */
uint64_t lsti_growing_bytes(alphabet_t alphabet, uint64_t positions, uint64_t leaves)
{
    return WORKER_BYTES + positions * sizeof(attachment_t) + lsti_trie_bytes(alphabet, leaves);
}

uint64_t lsti_packing_bytes(uint64_t task_leaves)
{
    return WORKER_BYTES + task_leaves * PACK_BYTES_PER_LEAF;
}

/* A tree of words is gone, but for its leaves, before any of the index is written. */
uint64_t lsti_sorting_bytes(const budget_t *budget, const input_size_t *size)
{
    uint64_t passing =
        GROWN_WORD_BYTES - sizeof(leaf_t) - (budget->holds_index ? SPARSE_INDEX_BYTES_PER_LEAF : 0);
    return max_u64(budget->grows_words ? WORKER_BYTES + size->leaves * passing : 0,
                   lsti_packing_bytes(size->largest_partition) +
                       smallest_pass(size) * DEALT_ANCHOR_BYTES);
}

uint64_t lsti_least_budget(const budget_t *budget, const input_size_t *size)
{
    uint64_t held = lsti_held_bytes(budget, size);
    if (!budget->kind->is_grown) /* the reader holds a sequence, with room to grow */
        return held + WORKER_BYTES + size->longest + size->longest / 2;
    if (budget->is_grown_already)
        return held + WORKER_BYTES + (size->positions + 1) * sizeof(attachment_t) +
               size->matchable * sizeof(dealt_leaf_t);
    return held + (budget->is_merged ? max_u64(size->longest, WORKER_BYTES) : size->most_growing);
}

/* Less room makes more shards, and those make larger tasks. Two shards in a row would not fit into
 * one, of half the room. */
static uint64_t room_for_shards(const input_size_t *size, uint64_t room)
{
    uint64_t growing = lsti_growing_bytes(size->alphabet, size->positions, size->matchable);
    for (room = max_u64(room, WORKER_BYTES + MIB);; room += room / 32) {
        uint64_t half = max_u64(room / 2, min_u64(room, 2 * WORKER_BYTES)) - WORKER_BYTES;
        uint64_t shards = 2 * (growing / half + size->positions / SHARD_POSITIONS) + 1;
        uint64_t task = min_u64(shards, size->sequences) * TASK_LEAVES_PER_SHARD + TASK_LEAVES;
        if (lsti_packing_bytes(max_u64(task, size->largest_partition)) <= room)
            return room;
    }
}

static uint64_t sufficient_budget(const budget_t *budget, const input_size_t *size)
{
    uint64_t held = lsti_held_bytes(budget, size), enough = lsti_least_budget(budget, size);
    if (budget->kind->is_grown)
        enough = held + room_for_shards(size, enough - held);
    else if (budget->kind->has_trie)
        enough = max_u64(enough, held + lsti_sorting_bytes(budget, size));
    while (longest_to_keep(budget, enough) < size->longest)
        enough += enough / 32;
    return enough;
}

lst_status_t lsti_fail_budget(const budget_t *budget, const char *what, const input_size_t *size,
                              lst_error_t *error)
{
    uint64_t enough = max_u64(sufficient_budget(budget, size), budget->bytes + 1);
    return FAIL(error, LST_ERR_MEMORY,
                "%s needs at least %" PRIu64 "M of memory to be indexed, and the budget is %" PRIu64
                "M%s",
                what, divide_up(enough, MIB), budget->bytes / MIB,
                budget->holds_index ? "; an index that is written to a file needs less" : "");
}
