/* The patterns of a batch that are found by scanning the tape.
 *
 * One scan counts the hits of them all, and keeps those too if the collector could hold so many.
 * Otherwise further scans fetch the hits of as many patterns as fit, just before they are listed.
 */
#ifndef LSTRIE_SEARCH_SCAN_SCANNED_H
#define LSTRIE_SEARCH_SCAN_SCANNED_H

#include "search/listing.h"
#include "search/scan/scanner.h"

/* A hit is kept as  | item | place |,  so a batch is scanned in parts of this many items. */
enum { PLACE_WIDTH = 44, MOST_SCANNED = 1 << 18 };

typedef struct {
    const lst_query_t *patterns;
    const request_t *request;
    VECTOR(size_t) items; /* those to scan for, in order; the calls below number them from 0 */
    VECTOR(tally_t) totals;
    size_t first, end;     /* those whose hits are kept */
    VECTOR(uint64_t) hits; /* sorted */
    size_t limit;
    bool overflowed, out_of_memory;
    VECTOR(uint64_t) best; /* for lsti_select_first */
    keys_t keys;
    bytes_t window;
    /* For the parts of a stream, which are searched in turn for one batch: the length of the whole,
     * or else 0, and whether `keys` still holds the whole batch. */
    double stream_length;
    bool has_all_keys;
} scanned_t;

/* Once the first three fields are set: about how many nanoseconds a scan of `positions` would take.
 */
lst_status_t lsti_cost_of_scan(lst_workspace_t *workspace, double positions, double *cost,
                               lst_error_t *error);

/* Or at that point: fills in `totals`. */
lst_status_t lsti_scan_batch(lst_workspace_t *workspace, bool counts_only, lst_error_t *error);

/* Hands over the hits of one of them, in no order. It may replace the workspace's inexact pattern,
 * but leaves that one's there. */
lst_status_t lsti_replay_hits(lst_workspace_t *workspace, size_t number, found_fn found,
                              void *context, lst_error_t *error);

void lsti_scanned_free(scanned_t *scanned);

#endif
