/* Growing a word suffix tree online, from left to right: Inenaga and Takeda, "On-line linear-time
 * construction of word suffix trees", CPM 2006. */
#ifndef LSTRIE_CONSTRUCT_GROW_WORD_TREE_H
#define LSTRIE_CONSTRUCT_GROW_WORD_TREE_H

#include "construct/shard.h"
#include "index/sparse/words.h"

/* The most memory that a word takes: two vertices, its leaf in order, and a place on a stack. */
enum { GROWN_WORD_BYTES = 2 * 24 + sizeof(leaf_t) + 8, MOST_GROWN_WORDS = INT32_MAX - 1 };

/* Fills in the `count` leaves of a rule that is not given, in order. Adds its work to `*steps`. */
lst_status_t lsti_grow_words(const sequence_table_t *sequences, const word_rule_t *rule,
                             leaf_t *leaves, uint64_t count, meter_t *meter, uint64_t *steps,
                             lst_error_t *error);

#endif
