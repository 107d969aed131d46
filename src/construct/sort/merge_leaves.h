/* Merging two sorted lists of leaves, without comparing again what neighbours are known to share.
 */
#ifndef LSTRIE_CONSTRUCT_SORT_MERGE_LEAVES_H
#define LSTRIE_CONSTRUCT_SORT_MERGE_LEAVES_H

#include "construct/shard.h"

/* The lists are read this many leaves past their ends. */
enum { MERGE_OVERHANG = 16 };

/* How many symbols the suffixes at `a` and `b` share, given that they share `known`; or
 * SHARED_ENOUGH to have them taken as equal. `a` is before `b`. */
typedef uint32_t (*compare_fn)(alphabet_t alphabet, void *context, text_t text, uint64_t a,
                               uint64_t b, uint32_t known);

#define SHARED_ENOUGH (SHARED_UNKNOWN - 1)

/* Merges lists [0, middle) and [middle, count), the first from earlier positions, whose leaves all
 * share `known` symbols. Each head's `shared` is kept as what it shares with the last leaf taken,
 * so only equal ones need the text. */
SPECIALISED void merge_leaves(alphabet_t alphabet, text_t text, compare_fn compare, void *context,
                              uint32_t known, leaf_t *from, size_t middle, size_t count, leaf_t *to)
{
    leaf_t *left = from, *right = from + middle, *left_end = right, *right_end = from + count;
    if (left < left_end && right < right_end)
        left->shared = right->shared = known;
    while (left < left_end && right < right_end) {
        bool take_left = left->shared > right->shared;
        if (left->shared == right->shared) {
            uint32_t shared =
                compare(alphabet, context, text, left->position, right->position, left->shared);
            take_left =
                shared == SHARED_ENOUGH || code_at(alphabet, text, left->position + shared) <=
                                               code_at(alphabet, text, right->position + shared);
            (take_left ? right : left)->shared = shared;
        }
        const leaf_t *taken = take_left ? left : right;
        prefetch(code_address(alphabet, text, taken[MERGE_OVERHANG].position));
        *to++ = *taken;
        left += take_left;
        right += !take_left;
    }
    memcpy(to, left, (size_t)(left_end - left) * sizeof *to);
    memcpy(to + (left_end - left), right, (size_t)(right_end - right) * sizeof *to);
}

#endif
