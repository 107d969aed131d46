/* The strings that a key stands for when its differences may be gaps.
 *
 * A key is the start of a piece of the pattern, which ends where the next key starts. Its variants
 * are what the text may have from there on. One that lacks a symbol of the key takes in the piece's
 * next, or is short if there is none:
 *
 *     piece    ACGTC       keys of 4, with one difference
 *     variants ACGT  AAGT  ACTC  ACAG  ... */
#ifndef LSTRIE_SEARCH_GAPS_VARIANTS_H
#define LSTRIE_SEARCH_GAPS_VARIANTS_H

#include "search/inexact/cut.h"

/* A short variant has the number of its missing symbols from VARIANT_BITS on. A key with an
 * allowance of differences must leave room for that. */
enum { MOST_MISSING = 15 };

typedef struct {
    alphabet_t alphabet;
    sets_t sets;
    loose_t loose;
    uint32_t start, end; /* of the piece */
    uint32_t length, allowance;
    bool pads; /* a short variant is replaced by all the strings that start with it */
} gapped_key_t;

/* Lists each of them once. False if memory runs out. */
bool lsti_list_gapped_variants(const gapped_key_t *key, variants_t *variants);

#endif
