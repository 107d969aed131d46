/* An inexact pattern: for each of its positions, the set of symbols that are no mismatch there. */
#ifndef LSTRIE_SEARCH_INEXACT_PATTERN_H
#define LSTRIE_SEARCH_INEXACT_PATTERN_H

#include "search/inexact/request.h"

/* Added to a set where a mismatch is not allowed at all. */
#define STRICT (UINT32_C(1) << 31)

enum { TOO_MANY = LST_MAX_MISMATCHES + 1 };

typedef struct {
    const request_t *request;
    uint32_t length;          /* with the PAM; 0 if it is empty without */
    VECTOR(uint32_t) allowed; /* for each strand in turn */
    uint64_t ids[STRANDS];
} pattern_t;

/* One strand of a pattern. */
typedef struct {
    const uint32_t *allowed;
    uint32_t length, most_mismatches;
    uint64_t id; /* as a side of periods.h */
} sets_t;

static inline sets_t sets_on(const pattern_t *pattern, unsigned strand)
{
    return (sets_t){pattern->allowed.at + (size_t)strand * pattern->length, pattern->length,
                    pattern->request->options.mismatches, pattern->ids[strand]};
}

static inline unsigned cost_of_symbol(uint32_t set, unsigned symbol)
{
    return (~set >> symbol & 1) * (set & STRICT ? TOO_MANY : 1);
}

static inline unsigned cost_of_code(uint32_t set, uint32_t code)
{
    return code == GAP ? TOO_MANY : cost_of_symbol(set, code - 1);
}

/* Extends the counts of the strings that have 0, 1, ... `most` mismatches by one position. */
static inline void count_strings_on(alphabet_t alphabet, uint32_t set, unsigned most,
                                    double *strings)
{
    unsigned fitting = count_bits(set & ~STRICT),
             others = set & STRICT ? 0 : alphabet.size - fitting;
    for (unsigned mismatches = most; mismatches > 0; mismatches--)
        strings[mismatches] = strings[mismatches] * fitting + strings[mismatches - 1] * others;
    strings[0] *= fitting;
}

/* How much rarer a string becomes with each symbol, in real sequences. */
static inline double rarity_of_symbol(alphabet_t alphabet)
{
    return is_dna(alphabet) ? 3.75 : 17;
}

/* A word's worth of a pattern, which rules most places out at once. `care` has the highest bit of
 * each symbol of `word` that is the only one allowed, and `strict` of those that are STRICT too. */
typedef struct {
    uint64_t word, care, strict;
} sketch_t;

sketch_t lsti_sketch(alphabet_t alphabet, sets_t sets, uint32_t start);

/* The highest bit of each symbol says whether it differs. The others mean nothing. */
SPECIALISED uint64_t differing_from(alphabet_t alphabet, const sketch_t *sketch, uint64_t word)
{
    uint64_t lowest = low_bits(UINT64_MAX, word_symbols(alphabet) * alphabet.bits) /
                      low_bits(UINT64_MAX, alphabet.bits);
    uint64_t lower = (lowest << (alphabet.bits - 1)) - lowest, difference = word ^ sketch->word;
    return ((difference & lower) + lower) | difference;
}

SPECIALISED bool fits_sketch(alphabet_t alphabet, const sketch_t *sketch, uint64_t word,
                             unsigned most_mismatches)
{
    uint64_t differing = differing_from(alphabet, sketch, word);
    return ((unsigned)__builtin_popcountll(differing & sketch->care) <= most_mismatches) &
           !(differing & sketch->strict);
}

/* Makes `given` the workspace's inexact pattern. */
lst_status_t lsti_prepare_pattern(lst_workspace_t *workspace, lst_query_t given,
                                  const request_t *request, lst_error_t *error);

#endif
