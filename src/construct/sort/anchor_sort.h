/* The leaves of a sparse or word index, in order.
 *
 * They are sorted, where the full index's are grown. Growing a trie over the anchors works, by
 * links from each anchor to its successor, but no two threads can share it, and its nodes alone
 * take about as much memory as a whole build may. */
#ifndef LSTRIE_CONSTRUCT_SORT_ANCHOR_SORT_H
#define LSTRIE_CONSTRUCT_SORT_ANCHOR_SORT_H

#include "construct/plan.h"
#include "construct/sort/cover.h"
#include "construct/sort/match_cache.h"
#include "construct/sort/suffix_sort.h"

typedef struct {
    const sequence_table_t *sequences;
    meter_t *meter;
    anchor_rule_t rule; /* zeroed if the anchors come marked, as the starts of words do */
    unsigned depth;     /* of the partitions */
    unsigned slices;    /* of the text, one for each thread that deals */
    pages_t marks;      /* a bit for each position, set for anchors */
    uint64_t *counts;   /* of each slice's anchors in each partition */
    uint64_t *bounds;   /* the rank at which each partition starts, and the last ends */

    uint64_t first, end; /* the partitions that are dealt */
    pages_t dealt;       /* their positions, DEALT_ANCHOR_BYTES each */

    pages_t grown; /* every leaf_t in order, if they were grown and need no sorting */

    pages_t matches; /* the slots of the match cache */

    /* Long repeats are compared symbol by symbol, until that has cost as much as the cover will. */
    atomic_int_fast64_t allowance;
    pthread_mutex_t cover_lock;
    atomic_bool has_cover;
    cover_t cover;
} anchors_t;

/* Finds and counts the anchors, once the first four fields of a zeroed `anchors` are set. */
lst_status_t lsti_find_anchors(anchors_t *anchors, lst_error_t *error);

/* Makes the partitions from `first` up to `end` ready to be sorted, in place of any others. */
lst_status_t lsti_deal_anchors(anchors_t *anchors, uint64_t first, uint64_t end,
                               lst_error_t *error);

/* Appends one partition's leaves in order. Threads may share `anchors`. */
lst_status_t lsti_sort_anchors(anchors_t *anchors, uint64_t partition, sort_scratch_t *scratch,
                               leaves_t *leaves, lst_error_t *error);

void lsti_anchors_free(anchors_t *anchors);

#endif
