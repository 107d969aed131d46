/* Cutting a pattern into pieces, so that every hit matches one of them well enough to be found by
 * it. A hit that several find is kept by the first. There are two rules for "well enough".
 *
 * Keys, for tables and for sparse indexes, are short and all of one length. If their allowances of
 * mismatches, each plus one, add up to more than the pattern's, one key matches within its own:
 *
 *     pattern, 3 mismatches    |..KKKKKK...|...KKKKKK..|
 *     allowances                    1            1
 *
 * Factors, for a full trie, cover the pattern; this is the suffix filter of Karkkainen and Na. With
 * K mismatches among K + 1 factors, there is a factor from which on the first has none, the first
 * two have at most one, and so on. So a search branches little where the trie is dense:
 *
 *     factors     | 0     | 1    | 2  | 3          |
 *     search 0      0       1      2    3             mismatches allowed so far
 *     search 1              0      1    2
 *     search 2                     0    1
 *     search 3                          0
 *
 * The last search has only the last factor to go by, which is why that may be longer. If it is the
 * whole pattern, one search allows all the mismatches anywhere. */
#ifndef LSTRIE_SEARCH_INEXACT_CUT_H
#define LSTRIE_SEARCH_INEXACT_CUT_H

#include "search/inexact/pattern.h"

enum { MOST_PIECES = MOST_DIFFERENCES + 1 };

typedef struct {
    bool has_factors;
    uint32_t count;
    uint32_t length; /* of each key; or of the last factor, in positions that may mismatch */
} cut_shape_t;

typedef struct {
    cut_shape_t shape;
    uint32_t starts[MOST_PIECES + 1]; /* and the pattern's end */
    uint8_t allowances[MOST_PIECES];  /* of keys */
    double variants;                  /* the strings that all keys stand for */
} cut_t;

/* Where, from `from` up to `to`, so many sets in a row allow the fewest strings. */
uint32_t lsti_lightest_start(const uint32_t *allowed, uint32_t from, uint32_t to, uint32_t length);

/* Keys are put where they have the fewest variants. The pattern must have room for them. */
cut_t lsti_cut(alphabet_t alphabet, sets_t sets, cut_shape_t shape);

/* An empty factor starts no search: the one before it finds all that it would. */
static inline bool starts_search(const cut_t *cut, unsigned factor)
{
    return factor == 0 || cut->starts[factor - 1] < cut->starts[factor];
}

/* A variant is its packed symbols, with the number of its mismatches from this bit on. */
enum { VARIANT_BITS = 60 };
typedef VECTOR(uint64_t) variants_t;

/* Lists the strings that match `length` sets within an allowance. False if memory runs out. */
bool lsti_list_variants(alphabet_t alphabet, const uint32_t *allowed, uint32_t length,
                        unsigned allowance, variants_t *variants);

#endif
