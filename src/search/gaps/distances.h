/* A filter on edit distance: Myers's bit vectors, for many places at once in the lanes of vectors.
 * It knows nothing of gaps in the target, of strict positions or of a separate limit on gap
 * symbols, and so lets through some places that have no hit. */
#ifndef LSTRIE_SEARCH_GAPS_DISTANCES_H
#define LSTRIE_SEARCH_GAPS_DISTANCES_H

#include "search/gaps/sites.h"

enum {
    MASK_ROWS = 32,
    DISTANCE_LANES = 16, /* two vectors, as each step of one must wait for its step before */
    /* So many symbols after the end of a text must be readable. */
    SLACK_SYMBOLS = 1024,
};

/* The symbols of a lane's word: 16 bases or 6 residues. */
SPECIALISED unsigned lane_symbols(alphabet_t alphabet)
{
    return 32 / alphabet.bits;
}

/* For each symbol, writes a mask of those of `rows` sets that allow it. The last set has the
 * highest bit, and the bits below the first allow every symbol. */
void lsti_make_masks(alphabet_t alphabet, const uint32_t *allowed, unsigned rows, uint32_t *masks);

/* ---- Sweeping: one pattern at every place, with a share of the text in each lane ---- */

/* So many masks of a pattern make a place unlikely to pass by chance. */
enum { MOST_SWEPT_MASKS = 4, DIFFERENCES_PER_MASK = 8 };

static inline unsigned swept_rows(sets_t sets)
{
    uint64_t masks = min_u64(sets.most_mismatches / DIFFERENCES_PER_MASK + 1, MOST_SWEPT_MASKS);
    return (unsigned)min_u64(sets.length, masks * MASK_ROWS);
}

/* Starts zeroed. */
typedef struct {
    alphabet_t alphabet;
    uint64_t share;         /* a lane starts so many symbols after the one before */
    VECTOR(uint32_t) words; /* the first of each lane, then the second, and so on */
} dealt_text_t;

/* Deals `length` packed symbols out to the lanes, for patterns no longer than `longest`. These
 * two are false if memory runs out. */
bool lsti_deal_text(dealt_text_t *text, alphabet_t alphabet, const uint8_t *packed, uint64_t length,
                    sets_t longest);

/* Adds, in no order, the offsets of those words within which the first swept_rows of `sets` may
 * end. */
bool lsti_sweep(const dealt_text_t *text, sets_t sets, marks_t *marks);

/* ---- Trying: a pattern and a place in each lane ---- */

enum { MOST_TRIALS = 512 };

typedef struct {
    size_t count;
    uint32_t offsets[MOST_TRIALS]; /* in the text */
    uint32_t keys[MOST_TRIALS];
} trials_t;

/* A key is tried either with the rows around it, which may have all the pattern's differences, or
 * with the rest of its piece, which has only the key's allowance. A difference makes a match about
 * as likely as two fewer rows do. */
static inline bool is_tried_by_piece(sets_t sets, uint32_t piece_length)
{
    return piece_length + 2 * (uint64_t)sets.most_mismatches > min_u64(sets.length, MASK_ROWS);
}

/* The masks of a key are followed by the number of their rows, the offset of the first in its
 * pattern, and the differences that they may have. */
enum { ROW_COUNT, FIRST_ROW, ROW_DIFFERENCES, KEY_FIGURES };

static inline size_t key_mask_words(alphabet_t alphabet)
{
    return alphabet.size + KEY_FIGURES;
}

/* Keeps the trials whose rows match within the first `steps` symbols from their offset. */
void lsti_keep_passing(alphabet_t alphabet, const uint8_t *packed, const uint32_t *masks,
                       unsigned steps, trials_t *trials);

#endif
