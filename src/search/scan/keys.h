/* The tables of a scan: the variants of many patterns' pieces, by their packed symbols. There is a
 * table for each length of piece. */
#ifndef LSTRIE_SEARCH_SCAN_KEYS_H
#define LSTRIE_SEARCH_SCAN_KEYS_H

#include "search/inexact/pieces.h"

/* One strand of a pattern. */
typedef struct {
    size_t item, allowed; /* its number, and where its sets start */
    uint64_t id;
    uint32_t length, strand;
    pieces_t pieces;
} sought_t;

/* A piece, with a sketch that starts `lead` symbols before it. */
typedef struct {
    sketch_t sketch;
    uint32_t sought;
    uint8_t number, lead;
} piece_sketch_t;

enum { MOST_KEY_BITS = 22, KEY_LENGTHS = MOST_KEY_BITS / 2 + 1 };

typedef struct {
    bool is_used;
    VECTOR(uint64_t) present; /* a bit for each key that has a variant */
    VECTOR(uint32_t) starts;  /* of each key's variants, and the end of the last's */
} key_table_t;

/* Starts zeroed. */
typedef struct {
    alphabet_t alphabet;
    unsigned most_mismatches;
    uint32_t longest; /* pattern */
    VECTOR(uint32_t) allowed;
    VECTOR(sought_t) sought;
    VECTOR(piece_sketch_t) pieces;
    VECTOR(uint32_t) variants; /* the number of each one's piece */
    key_table_t tables[KEY_LENGTHS];
    VECTOR(uint32_t) spelled; /* scratch */
} keys_t;

static inline sets_t sets_of(const keys_t *keys, const sought_t *sought)
{
    return (sets_t){keys->allowed.at + sought->allowed, sought->length, keys->most_mismatches,
                    sought->id};
}

/* These four are called in this order. Those that return false do so if memory runs out. */
void lsti_keys_clear(keys_t *keys, alphabet_t alphabet, unsigned most_mismatches);
bool lsti_keys_add(keys_t *keys, size_t item, const pattern_t *pattern);

/* Chooses the pieces for a text of so many positions, and returns about how many nanoseconds the
 * rest will take. */
double lsti_keys_plan(keys_t *keys, double positions);
bool lsti_keys_fill(keys_t *keys);

void lsti_keys_free(keys_t *keys);

/* Nanoseconds for each position of the text and each table, whatever that holds. */
#define LEAST_SCAN_COST 1.5

#endif
