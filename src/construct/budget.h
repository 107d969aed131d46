/* The memory that a build needs, worked out from plain figures about its input. */
#ifndef LSTRIE_CONSTRUCT_BUDGET_H
#define LSTRIE_CONSTRUCT_BUDGET_H

#include "construct/sequence_table.h"
#include "index/kind.h"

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
    /* Tasks that sort are short, and so wait less for one another if they are much of a size. */
    SPARSE_TASK_LEAVES = 1 << 15,
    /* A build that sorts holds an anchor in so many bytes, and deals on up to so many threads. */
    DEALT_ANCHOR_BYTES = POSITION_BITS / 8,
    MOST_DEALERS = 4,
    /* Each of its passes reads all the text, so a budget that would need more is too small. */
    MOST_PASSES = 16,
};

/* What is to be built, and in how much memory. */
typedef struct {
    uint64_t bytes;
    uint64_t taken; /* of those, by whatever the input is held in, such as a live trie */
    const kind_t *kind;
    unsigned min_length;              /* the L of a kind with anchors, or 0 */
    bool holds_index;                 /* the result stays in memory */
    bool grows_words;                 /* from left to right, where they would be sorted */
    bool is_grown_already, is_merged; /* the trie comes in one piece, or as finished shards */

    /* Tests set these to reach with little data what takes a lot; 0 leaves them to the plan. */
    uint64_t shard_positions, task_leaves, pass_leaves, cover_allowance;
    unsigned jump_depth;
} budget_t;

/* All or a part of an input. A figure that is not known yet is 0. */
typedef struct {
    alphabet_t alphabet;
    uint64_t sequences, positions, matchable;
    uint64_t table_bytes;  /* of the sequence table */
    uint64_t longest;      /* sequence */
    uint64_t most_growing; /* bytes that any one sequence takes to grow */
    uint64_t leaves;       /* of a kind that keeps only some */
    uint64_t largest_partition;
} input_size_t;

/* The totals of a sequence table. lsti_note_sequences adds the figures of its largest sequence. */
input_size_t lsti_size_of(const sequence_table_t *sequences);
void lsti_note_sequences(input_size_t *size, const sequence_table_t *sequences);

/* Counts one more sequence in, but not its header and spelling. */
void lsti_add_to_size(input_size_t *size, uint64_t length, uint64_t matchable);

/* What stays in memory throughout. */
uint64_t lsti_held_bytes(const budget_t *budget, const input_size_t *size);

/* What the stages take beside that, on one thread. */
uint64_t lsti_growing_bytes(alphabet_t alphabet, uint64_t positions, uint64_t leaves);
uint64_t lsti_packing_bytes(uint64_t task_leaves);
uint64_t lsti_sorting_bytes(const budget_t *budget, const input_size_t *size);

/* The fewest anchors that are dealt at a time. */
static inline uint64_t smallest_pass(const input_size_t *size)
{
    return max_u64(size->largest_partition, size->leaves / MOST_PASSES);
}

/* No input that starts with this one can be built in less. */
uint64_t lsti_least_budget(const budget_t *budget, const input_size_t *size);

/* The longest sequence that the reader may keep; a longer one could never be built. */
static inline uint64_t longest_to_keep(const budget_t *budget, uint64_t bytes)
{
    return bytes / (budget->kind->is_grown ? 4 : 2) + 1;
}

/* Fails because of `what`, and names a budget that is enough for a whole input of this size. */
lst_status_t lsti_fail_budget(const budget_t *budget, const char *what, const input_size_t *size,
                              lst_error_t *error);

#endif
