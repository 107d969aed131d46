/* Scanning for patterns with gaps, one window of positions at a time. A pattern with keys is tried
 * where the text holds one of their variants, and any other is swept over the whole window. Neither
 * minds the ends of runs, so short sequences cost no more than long ones. */
#ifndef LSTRIE_SEARCH_GAPS_WINDOWS_H
#define LSTRIE_SEARCH_GAPS_WINDOWS_H

#include "search/gaps/distances.h"
#include "search/scan/keys.h"

/* Scratch. Starts zeroed. */
typedef struct {
    bytes_t codes, packed;
    dealt_text_t dealt;
    marks_t marks;
    /* Tests may make windows smaller, and let them hold fewer marks. */
    uint64_t forced_step, forced_marks;
} windows_t;

/* These two are for gaps what lsti_scan_runs and lsti_scan_origins are without. The territory need
 * not have its text or its starts. */
lst_status_t lsti_scan_windows(windows_t *windows, const keys_t *keys, territory_t territory,
                               lst_error_t *error);
lst_status_t lsti_scan_circles(windows_t *windows, const keys_t *keys, territory_t territory,
                               lst_error_t *error);

void lsti_windows_free(windows_t *windows);

#endif
