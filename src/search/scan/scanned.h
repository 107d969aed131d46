/* The hits of those patterns of a batch that are scanned for, pattern by pattern.
 *
 * One scan counts the hits of them all, and keeps those too unless they pass a limit. Otherwise
 * further scans fetch the hits of as many patterns as fit, just before they are listed. */
#ifndef LSTRIE_SEARCH_SCAN_SCANNED_H
#define LSTRIE_SEARCH_SCAN_SCANNED_H

#include "search/gaps/windows.h"
#include "search/motifs/scan.h"
#include "search/scan/stretches.h"

typedef struct {
    const verifier_t *verifier;
    ranking_t *ranking;
    pattern_batch_t batch;
    size_t first; /* the patterns before this one are left out */
    /* The runs are scanned for those with ROUTE_SCAN. If this is NULL, the origins are, for all. */
    const uint8_t *routes;
    size_t limit; /* of kept hits; with 0 they are only counted */
    /* If the target is one of many parts that are searched in turn for the same batch: which hits
     * it owns, and the length of them all. The tables are then made only once. */
    const owned_t *owned;
    uint64_t whole_length;
} scan_order_t;

/* What is known of one pattern. */
typedef struct {
    uint64_t listed; /* those that a listing may want */
    size_t end;      /* of them among `places`, while they are kept */
} scanned_item_t;

/* Starts zeroed. */
typedef struct {
    sink_t sink;
    scan_order_t order;
    VECTOR(scanned_item_t) items;
    tallies_t totals;
    size_t first, end;       /* the patterns whose hits are kept */
    VECTOR(uint64_t) places; /* by pattern */
    struct {
        VECTOR(uint64_t) places;
        VECTOR(uint32_t) items;
    } found; /* the same in the order of the scan */
    bool is_counting, overflowed, out_of_memory;

    pattern_t pattern;
    motif_scan_t motifs; /* the flexible patterns, */
    keys_t keys;         /* and the others */
    bool has_keyed, has_all_keys;
    copies_t copies;
    bytes_t spelled;
    windows_t windows;
} scanned_t;

lst_status_t lsti_scan_batch(scanned_t *scanned, scan_order_t order, lst_error_t *error);

/* Afterwards: hands over the hits of one pattern. */
lst_status_t lsti_replay_hits(scanned_t *scanned, size_t item, sink_t *sink, lst_error_t *error);

void lsti_scanned_free(scanned_t *scanned);

#endif
