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
    uint32_t first_key, key_count, key_length;
    uint32_t first_swept; /* row, if it has no keys */
} sought_t;

/* One of its keys, with a filter that starts `lead` symbols before it; or with gaps, a filter of
 * its PAM alone. */
typedef struct {
    word_filter_t filter;
    uint32_t sought;
    uint32_t start, pam_start; /* in its pattern */
    uint8_t number, lead, allowance;
} filtered_key_t;

enum {
    SIEVE_STEP = 4, /* the bases of a byte */
    VARIANTS_AT_ONCE = 4,
};

typedef struct {
    bool is_used;
    uint32_t crowded_from;    /* a string that so many variants spell is crowded; see copies.h */
    VECTOR(uint64_t) present; /* a bit for each string that some variant spells */
    VECTOR(uint32_t) starts;  /* of each string's variants, and the end of the last's */
    /* Empty, or for DNA with few variants: a byte for each string of SIEVE_STEP - 1 fewer bases,
     * which says whether it lies within one. Only every SIEVE_STEP-th place then needs a look. */
    bytes_t sieve;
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
    VECTOR(uint32_t)
    variants; /* the number of each one's key, and room for VARIANTS_AT_ONCE more */
    key_table_t tables[KEY_LENGTHS];
    /* With gaps: the masks of each key, as in distances.h, and the strands that have no keys. */
    VECTOR(uint32_t) masks, swept;
    uint64_t forced_positions; /* tests may have the keys chosen as for a target of this size */
    variants_t spelled;        /* scratch */
} keys_t;

static inline sets_t sets_of(const keys_t *keys, const sought_t *sought)
{
    return (sets_t){
        keys->allowed.at + sought->allowed, keys->words.at + sought->words,        sought->length,
        keys->request->options.mismatches,  (uint32_t)keys->request->options.gaps, sought->id};
}

/* A whole cut for each strand would take several times the room of its keys. */
static inline void copy_cut(const keys_t *keys, const sought_t *sought, cut_t *cut)
{
    cut->shape = (cut_shape_t){.count = sought->key_count, sought->key_length};
    for (uint32_t i = 0; i < sought->key_count; i++) {
        cut->starts[i] = keys->keys.at[sought->first_key + i].start;
        cut->allowances[i] = keys->keys.at[sought->first_key + i].allowance;
    }
}

enum { PLACES_AT_ONCE = 512 };

/* Those of some places at which a table has a variant. */
typedef struct {
    uint32_t count, strings[PLACES_AT_ONCE + 1];
    uint32_t places[PLACES_AT_ONCE + 1]; /* counted from the first */
} present_t;

/* Adds to the `count` that are found, and returns their new count. It does not branch on them. */
SPECIALISED uint32_t note_present(alphabet_t alphabet, const key_table_t *table, unsigned length,
                                  const uint8_t *packed, uint64_t first, span_t places,
                                  present_t *found, uint32_t count)
{
    const uint64_t *present = table->present.at;
    const unsigned per_word = word_symbols(alphabet) - length;
    for (uint32_t place = (uint32_t)places.start; place < places.end;) {
        uint64_t word = word_at(alphabet, packed, first + place);
        for (uint64_t stop = min_u64(place + per_word, places.end); place < stop;
             place++, word >>= alphabet.bits) {
            uint32_t string = found->strings[count] =
                (uint32_t)low_bits(word, length * alphabet.bits);
            found->places[count] = place;
            count += (uint32_t)(present[string / 64] >> string % 64) & 1;
        }
    }
    return count;
}

/* Each byte of the text answers for the place at which it starts, and for the three before. */
SPECIALISED uint32_t sift_present(const key_table_t *table, unsigned length, const uint8_t *packed,
                                  uint64_t first, uint64_t end, present_t *found)
{
    enum { BYTES_AT_ONCE = 4 };
    const uint8_t *sieve = table->sieve.at;
    const uint64_t mask = table->sieve.count - 1, step = (uint64_t)BYTES_AT_ONCE * SIEVE_STEP;
    uint32_t count = 0;
    for (uint64_t last = round_up(first, SIEVE_STEP); last < end + SIEVE_STEP - 1; last += step) {
        uint64_t word = load64(packed + last / SIEVE_STEP);
        if (!UNLIKELY(sieve[word & mask] | sieve[word >> 8 & mask] | sieve[word >> 16 & mask] |
                      sieve[word >> 24 & mask]))
            continue;
        span_t places = {last - min_u64(last - first, SIEVE_STEP - 1) - first,
                         min_u64(last + step - (SIEVE_STEP - 1), end) - first};
        count = note_present(DNA, table, length, packed, first, places, found, count);
    }
    return count;
}

/* Also asks for their variants. */
SPECIALISED void find_present(alphabet_t alphabet, const keys_t *keys, unsigned length,
                              const uint8_t *packed, uint64_t first, uint64_t end, present_t *found)
{
    const key_table_t *table = &keys->tables[length];
    const uint32_t *starts = table->starts.at;
    uint32_t count = is_dna(alphabet) && table->sieve.count > 0
                         ? sift_present(table, length, packed, first, end, found)
                         : note_present(alphabet, table, length, packed, first,
                                        (span_t){0, end - first}, found, 0);
    // NOLINTBEGIN(clang-analyzer-core.*): count grows by 0 or 1
    for (uint32_t i = 0; i < count; i++)
        prefetch(starts + found->strings[i]);
    for (uint32_t i = 0; i < count; i++)
        prefetch(keys->variants.at + starts[found->strings[i]]);
    // NOLINTEND(clang-analyzer-core.*)
    found->count = count;
}

/* These three are called in this order. The last two return false if memory runs out. */
void lsti_keys_clear(keys_t *keys, alphabet_t alphabet, const request_t *request);
bool lsti_keys_add(keys_t *keys, size_t item, const pattern_t *pattern);
bool lsti_keys_fill(keys_t *keys, uint64_t positions);

void lsti_keys_free(keys_t *keys);

#endif
