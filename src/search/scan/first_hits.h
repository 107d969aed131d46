/* The hits that --max-hits keeps of an exact pattern that was scanned for. They are the first by
 * the text from their start on, as the leaves of a full index would have them.
 *
 * Hits are compared by their first window alone. Those that tie with the last one kept are the
 * occurrences of that window, which the index has in the right order. */
#ifndef LSTRIE_SEARCH_SCAN_FIRST_HITS_H
#define LSTRIE_SEARCH_SCAN_FIRST_HITS_H

#include <lstrie/types.h>

/* Leaves the first `count` hits of scanned pattern `number`, which has more, in `scanned.best`. */
lst_status_t lsti_select_first(lst_workspace_t *workspace, size_t number, uint64_t count,
                               lst_error_t *error);

#endif
