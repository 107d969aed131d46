/* Finding many patterns in one pass over the tape, without the trie. A piece that the text holds is
 * tried on a word of its pattern, and then on all of it. */
#ifndef LSTRIE_SEARCH_SCAN_SCANNER_H
#define LSTRIE_SEARCH_SCAN_SCANNER_H

#include "search/periods.h"
#include "search/scan/keys.h"

/* Receives an item's hit, as a place of match.h. */
typedef void (*found_fn)(void *context, size_t item, uint64_t place);

typedef struct {
    const lst_index_t *index;
    const keys_t *keys;
    const request_t *request;
    periods_t *periods; /* also counts the steps */
    bytes_t *window;    /* scratch, for a tape with fast links */
    found_fn found;
    void *context;
} scan_t;

lst_status_t lsti_scan(const scan_t *scan, lst_error_t *error);

#endif
