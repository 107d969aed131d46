/* Where a reference is unique: how often the k-mer at each position occurs. */
#ifndef LSTRIE_MAPPABILITY_H
#define LSTRIE_MAPPABILITY_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

#define LST_MAX_MAPPABILITY_LENGTH 1000
#define LST_MAX_MAPPABILITY_MISMATCHES 4
#define LST_MAX_MAPPABILITY_SYMBOLS UINT64_C(100000000000) /**< of the index */

typedef struct lst_mappability_options {
    size_t size;
    uint32_t mismatches; /**< substitutions allowed, up to LST_MAX_MAPPABILITY_MISMATCHES */
    uint32_t strand;     /**< of the hits: LST_STRAND_BOTH or LST_STRAND_FORWARD */
    /** NULL for all sequences. Otherwise only the k-mers that start in these are reported, though
     * their hits may lie anywhere. The regions may overlap, and come in any order. */
    const lst_region_t *regions;
    size_t region_count;
    uint64_t threads;         /**< 0 means 1. The result does not depend on it. */
    lst_progress_fn progress; /**< told of LST_PHASE_SCAN, on any of the threads; it may cancel */
    lst_warn_fn note;         /**< told if a sparse index's length is too long to be of use */
    void *context;            /**< passed to `progress` and `note` */
} lst_mappability_options_t;

/** Told that each of the k-mers which start in `region` has `count` hits, itself among them. It is
 * called on the caller's thread. Return nonzero to cancel. */
typedef int (*lst_mappability_fn)(void *context, const lst_region_t *region, uint64_t count);

/** Gives what lst_count would for the k-mer of `length` symbols at each position, by sequence and
 * start, with equal neighbours joined. A k-mer that passes the end of its sequence, or covers a
 * symbol that matches nothing, is left out. The index needs LST_CAN_START_ANYWHERE.
 *
 * The k-mers of small regions are looked up in the trie. Otherwise only the sequences are read, and
 * all k-mers are sorted in memory. That takes about 3 bytes a symbol, or 4 with mismatches, and up
 * to 8 more for k-mers with over 255 hits. A count above 4 billion is LST_ERR_LIMIT. */
LST_API lst_status_t lst_mappability(const lst_index_t *index, uint64_t length,
                                     const lst_mappability_options_t *options,
                                     lst_mappability_fn receive, void *context, lst_error_t *error);

#ifdef __cplusplus
}
#endif
#endif
