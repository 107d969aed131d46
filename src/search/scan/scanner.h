/* Finding many patterns in one pass over packed text, without an index. Their pieces go into
 * tables, one for each length. A piece that the text holds is tried on a word of its pattern, and
 * then on all of it. */
#ifndef LSTRIE_SEARCH_SCAN_SCANNER_H
#define LSTRIE_SEARCH_SCAN_SCANNER_H

#include "search/inexact/pieces.h"
#include "search/packed_queries.h"

/* One strand of a pattern. */
typedef struct {
    size_t item, allowed; /* its number, and where its sets start */
    uint32_t length, strand;
    pieces_t pieces;
} sought_t;

/* A variant of a piece. `word` starts `lead` symbols before it, and `care` has the highest bit of
 * each of its symbols that must be just so. */
typedef struct {
    uint64_t word, care;
    uint32_t sought;
    uint8_t piece, lead;
} variant_t;

enum { MOST_KEY_BITS = 22, KEY_LENGTHS = MOST_KEY_BITS / 2 + 1 };

typedef struct {
    uint64_t variants;
    VECTOR(uint64_t) present; /* a bit for each key that has a variant */
    VECTOR(uint32_t) starts;  /* of each key's variants, and the end of the last's */
} key_table_t;

typedef struct {
    alphabet_t alphabet;
    unsigned most_mismatches;
    VECTOR(uint32_t) allowed;
    VECTOR(sought_t) sought;
    VECTOR(variant_t) variants;
    key_table_t tables[KEY_LENGTHS];
    uint64_t steps;
} scanner_t;

/* Receives an item's hit, as a place of match.h. */
typedef void (*found_fn)(void *context, size_t item, uint64_t place);

/* Patterns are added between these two. The two that return false do so if memory runs out. */
void lsti_scanner_clear(scanner_t *scanner, alphabet_t alphabet, unsigned most_mismatches);
bool lsti_scanner_add(scanner_t *scanner, size_t item, unsigned strand, const uint32_t *allowed,
                      uint32_t length);
bool lsti_scanner_prepare(scanner_t *scanner);

/* Finds the hits within the symbols [start, end) of `packed`, whose offsets count as positions. A
 * word before and after them must be readable. */
void lsti_scan(scanner_t *scanner, const uint8_t *packed, uint64_t start, uint64_t end,
               found_fn found, void *context);

void lsti_scanner_free(scanner_t *scanner);

#endif
