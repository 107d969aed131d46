/* The tables of a scan: the variants of many patterns' keys, by their packed symbols. There is a
 * table for each length of key. */
#ifndef LSTRIE_SEARCH_SCAN_KEYS_H
#define LSTRIE_SEARCH_SCAN_KEYS_H

#include "search/plan/planner.h"

/* One strand of a pattern. */
typedef struct {
    size_t item;           /* its number in the batch */
    size_t allowed, words; /* where those start */
    uint64_t id;
    uint32_t length, strand;
    cut_t cut;
} sought_t;

/* One of its keys, with a filter that starts `lead` symbols before it. */
typedef struct {
    word_filter_t filter;
    uint32_t sought;
    uint8_t number, lead;
} filtered_key_t;

typedef struct {
    bool is_used;
    uint32_t crowded_from;    /* a string that so many variants spell is crowded; see copies.h */
    VECTOR(uint64_t) present; /* a bit for each string that some variant spells */
    VECTOR(uint32_t) starts;  /* of each string's variants, and the end of the last's */
} key_table_t;

/* Starts zeroed. */
typedef struct {
    alphabet_t alphabet;
    const request_t *request;
    uint32_t longest; /* pattern */
    VECTOR(uint32_t) allowed;
    VECTOR(pattern_word_t) words;
    VECTOR(sought_t) sought;
    VECTOR(filtered_key_t) keys;
    VECTOR(uint32_t) variants; /* the number of each one's key */
    key_table_t tables[KEY_LENGTHS];
    variants_t spelled; /* scratch */
} keys_t;

static inline sets_t sets_of(const keys_t *keys, const sought_t *sought)
{
    return (sets_t){keys->allowed.at + sought->allowed, keys->words.at + sought->words,
                    sought->length, keys->request->options.mismatches, sought->id};
}

/* These three are called in this order. The last two return false if memory runs out. */
void lsti_keys_clear(keys_t *keys, alphabet_t alphabet, const request_t *request);
bool lsti_keys_add(keys_t *keys, size_t item, const pattern_t *pattern);
bool lsti_keys_fill(keys_t *keys, uint64_t positions);

void lsti_keys_free(keys_t *keys);

#endif
