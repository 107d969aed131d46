/* Suffix trees with missing suffix links, and two searches that need them: for a pattern's shape,
 * and for a block of an alignment. All three live in memory, and once built may be searched by any
 * number of threads. */
#ifndef LSTRIE_QUASI_H
#define LSTRIE_QUASI_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- The compacted trie of quasi-suffix collections ----
 *
 * A collection of size n has n strings, of the lengths n, n - 1, ..., 1. The strings of all
 * collections are numbered together, from 0. They must keep one condition: if strings i and j share
 * their first k symbols, and k > 1, then strings i + 1 and j + 1 share their first k - 1. A string
 * may be a prefix of another, since the tree ends each with a terminator of its own. */

typedef struct lst_quasi lst_quasi_t;

#define LST_MAX_QUASI_STRINGS UINT64_C(200000000)

/** The symbol at `index` of a string, within its length. It is called until the tree is freed. */
typedef uint64_t (*lst_symbol_fn)(void *context, uint64_t string, uint64_t index);

typedef struct lst_quasi_options {
    size_t size;
    uint64_t seed;   /**< of the hash functions; no answer depends on it */
    uint64_t memory; /**< as in lst_build_options_t */
    /** Nonzero leaves back-propagation out, to measure what it saves. The answers stay the same. */
    uint64_t no_back_propagation;
} lst_quasi_options_t;

/** Builds the tree of `count` collections in expected linear time. An oracle that breaks the
 * condition gets LST_ERR_INPUT or a wrong tree. Free `*tree` with lst_quasi_free; it is NULL after
 * a failure. */
LST_API lst_status_t lst_quasi_new(const uint64_t *sizes, size_t count, lst_symbol_fn symbol,
                                   void *context, const lst_quasi_options_t *options,
                                   lst_quasi_t **tree, lst_error_t *error);

/** Accepts NULL. */
LST_API void lst_quasi_free(lst_quasi_t *tree);

/** The tree owns these figures, so they may gain fields at the end. */
typedef struct lst_quasi_stats {
    uint64_t strings;
    uint64_t real_nodes; /**< the root and those that branch; the other two kinds have one child */
    uint64_t imaginary_nodes, back_propagated_nodes;
    uint64_t steps; /**< nodes passed and symbols compared while it was built */
    uint64_t bytes;
} lst_quasi_stats_t;

LST_API const lst_quasi_stats_t *lst_quasi_stats(const lst_quasi_t *tree);

/** The numbers of the strings that share a prefix, in no order. They belong to the tree. */
typedef struct lst_quasi_range {
    const uint32_t *strings;
    uint64_t count;
    uint64_t depth; /**< the prefix's length */
} lst_quasi_range_t;

/** The strings that start with a pattern, in O(length) steps. */
LST_API lst_quasi_range_t lst_quasi_find(const lst_quasi_t *tree, const uint64_t *pattern,
                                         uint64_t length);

/** Return nonzero to cancel. */
typedef int (*lst_quasi_node_fn)(void *context, const lst_quasi_range_t *node);

/** Visits each real node, in no order. */
LST_API lst_status_t lst_quasi_walk(const lst_quasi_t *tree, lst_quasi_node_fn visit, void *context,
                                    lst_error_t *error);

/* ---- Shapes: matching after a one-to-one renaming of letters ---- */

typedef struct lst_shapes lst_shapes_t;

/** Builds the tree of an index's sequences, of at most LST_MAX_QUASI_STRINGS matchable symbols. The
 * index may be of `sequences_only`, and may be closed afterwards. The letters of `fixed`, which may
 * be NULL, match only themselves. Free `*shapes` with lst_shapes_free; it is NULL after a failure.
 */
LST_API lst_status_t lst_shapes_new(const lst_index_t *index, const char *fixed,
                                    const lst_quasi_options_t *options, lst_shapes_t **shapes,
                                    lst_error_t *error);

/** Accepts NULL. */
LST_API void lst_shapes_free(lst_shapes_t *shapes);

/** With the bytes of the text included. */
LST_API const lst_quasi_stats_t *lst_shapes_stats(const lst_shapes_t *shapes);

/** Lists the hits on the forward strand. A pattern is any letters, in either case. One that is
 * empty, or holds something else, has no hits. */
LST_API lst_status_t lst_shapes_search(const lst_shapes_t *shapes, const lst_query_t *patterns,
                                       size_t count, lst_listing_fn receive, void *context,
                                       lst_error_t *error);

/* ---- Blocks: finding a rectangle in an alignment ---- */

typedef struct lst_blocks lst_blocks_t;

/** Case is ignored, and `.` equals `-`. */
typedef struct lst_alignment {
    const char *cells; /**< one row after another */
    uint64_t rows, columns;
    const char *const *names; /**< of the rows; only lst_alignment_read fills them in */
} lst_alignment_t;

/** Reads aligned FASTA or Stockholm of 1 to LST_MAX_ALIGNMENT_CELLS cells. The options' role is
 * ignored. Free `*alignment` with lst_alignment_free; it is NULL after a failure. */
LST_API lst_status_t lst_alignment_read(const char *path, const lst_reader_options_t *options,
                                        lst_alignment_t **alignment, lst_error_t *error);

/** Accepts NULL. */
LST_API void lst_alignment_free(lst_alignment_t *alignment);

/** Builds the tree of a copy of the alignment. Free `*blocks` with lst_blocks_free; it is NULL
 * after a failure. */
LST_API lst_status_t lst_blocks_new(const lst_alignment_t *alignment,
                                    const lst_quasi_options_t *options, lst_blocks_t **blocks,
                                    lst_error_t *error);

/** Accepts NULL. */
LST_API void lst_blocks_free(lst_blocks_t *blocks);

/** With the bytes of the cells and their fingerprints included. */
LST_API const lst_quasi_stats_t *lst_blocks_stats(const lst_blocks_t *blocks);

/** Receives the place of a block's top left cell. Return nonzero to cancel. */
typedef int (*lst_cell_fn)(void *context, uint64_t row, uint64_t column);

/** Lists the places of a block by row, then column. An empty block has none. */
LST_API lst_status_t lst_blocks_search(const lst_blocks_t *blocks, const lst_alignment_t *block,
                                       lst_cell_fn receive, void *context, lst_error_t *error);

#ifdef __cplusplus
}
#endif
#endif
