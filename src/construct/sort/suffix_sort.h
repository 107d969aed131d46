/* Sorting chosen suffixes that start with the same few symbols: by their first word, and where that
 * is equal by merging. */
#ifndef LSTRIE_CONSTRUCT_SORT_SUFFIX_SORT_H
#define LSTRIE_CONSTRUCT_SORT_SUFFIX_SORT_H

#include "construct/sort/merge_leaves.h"

typedef struct {
    uint64_t word, position;
} keyed_t;

typedef struct {
    leaves_t spare;
    VECTOR(keyed_t) items;
    uint64_t steps;
} sort_scratch_t;

/* Orders `count` leaves by their first word, and equal words as they were. Each gets the symbols
 * that it shares with the one before, up to a word's worth. False if memory runs out. */
bool lsti_sort_by_word(alphabet_t alphabet, text_t text, sort_scratch_t *scratch, leaf_t *leaves,
                       size_t count);

void lsti_sort_scratch_free(sort_scratch_t *scratch);

/* Sorts leaves with equal first words, which are in order of position. */
SPECIALISED void sort_ties(alphabet_t alphabet, text_t text, compare_fn compare, void *context,
                           leaf_t *leaves, leaf_t *spare, size_t count)
{
    uint32_t shared_before = leaves[0].shared;
    leaf_t *from = leaves, *to = spare;
    for (size_t half = 1; half < count; half *= 2) {
        for (size_t i = 0; i < count; i += 2 * half)
            merge_leaves(alphabet, text, compare, context, word_symbols(alphabet), from + i,
                         min_u64(half, count - i), min_u64(2 * half, count - i), to + i);
        leaf_t *merged = to;
        to = from;
        from = merged;
    }
    if (from != leaves)
        memcpy(leaves, from, count * sizeof *leaves);
    leaves[0].shared = shared_before;
}

/* Sorts leaves that are in order of position, and have room for MERGE_OVERHANG more. False if
 * memory runs out. */
SPECIALISED bool sort_suffixes(alphabet_t alphabet, text_t text, compare_fn compare, void *context,
                               sort_scratch_t *scratch, leaf_t *leaves, size_t count)
{
    if (!lsti_sort_by_word(alphabet, text, scratch, leaves, count))
        return false;
    for (size_t first = 0, end; first < count; first = end) {
        for (end = first + 1; end < count && leaves[end].shared == word_symbols(alphabet);)
            end++;
        if (end - first > 1)
            sort_ties(alphabet, text, compare, context, leaves + first, scratch->spare.at,
                      end - first);
    }
    leaves[0].shared = SHARED_UNKNOWN;
    return true;
}

#endif
