/* Finding many patterns in one pass over some packed symbols, without a trie. A key that the text
 * holds is tried on a word of its pattern, and then on all of it. */
#ifndef LSTRIE_SEARCH_SCAN_SCANNER_H
#define LSTRIE_SEARCH_SCAN_SCANNER_H

#include "search/inexact/verify.h"
#include "search/scan/copies.h"
#include "search/scan/first_hits.h"

typedef struct {
    const verifier_t *verifier;
    const keys_t *keys;
    copies_t *copies;
    ranking_t *ranking;
    sink_t *sink;
} scanner_t;

/* So many symbols must be readable before the first of a stretch, and a word after its last. */
enum { LEAD_SYMBOLS = 32 };

/* A part of the target without a gap. The symbol at offset i is that of position i + `shift`. */
typedef struct {
    side_t symbols;
    scope_t scope;
    uint64_t shift;
} scanned_stretch_t;

/* Finds the hits whose first matching key lies at the offsets from `first` up to `end`. Some may
 * wait for lsti_finish_scan. These two are false if memory runs out. */
bool lsti_scan_stretch(const scanner_t *scanner, const scanned_stretch_t *stretch, uint64_t first,
                       uint64_t end);
bool lsti_finish_scan(const scanner_t *scanner);

#endif
