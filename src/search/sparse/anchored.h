/* Descents in a sparse index. Each goes to the anchor of its first window, takes FastSearch from
 * there, and keeps the leaves whose contexts are the symbols that it skipped. */
#ifndef LSTRIE_SEARCH_SPARSE_ANCHORED_H
#define LSTRIE_SEARCH_SPARSE_ANCHORED_H

#include "search/fast_search.h"

/* As lsti_fast_search_all on a full index, but a match below the index's length is no match, and a
 * subtree's `first` is as in an lst_match_t. */
void lsti_search_anchored(search_t *search, descent_t *descents, size_t count);

#endif
