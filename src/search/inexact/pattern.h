/* An inexact pattern: for each of its positions, the set of symbols that are no mismatch there. */
#ifndef LSTRIE_SEARCH_INEXACT_PATTERN_H
#define LSTRIE_SEARCH_INEXACT_PATTERN_H

#include "search/motifs/elements.h"
#include "search/periods.h"

/* Added to a set where a mismatch is not allowed at all. */
#define STRICT (UINT32_C(1) << 31)

/* A word's worth of a pattern, which rules most places out in a few instructions. It knows only the
 * positions that allow a single symbol. For ACNGT with a strict T:
 *
 *     word     A C - G T
 *     care     1 1 0 1 1      the highest bit of each symbol
 *     strict   0 0 0 0 1 */
typedef struct {
    uint64_t word, care, strict;
} word_filter_t;

/* The same, and the other positions that can mismatch, which must be looked at one by one. */
typedef struct {
    word_filter_t filter;
    uint64_t others;
} pattern_word_t;

/* Starts zeroed, and then gets its alphabet from lsti_start_pattern. */
typedef struct pattern {
    alphabet_t alphabet;
    uint8_t codes[256];
    const request_t *request;
    uint32_t length;              /* with the PAM; 0 if it is empty without */
    VECTOR(uint32_t) allowed;     /* for each strand in turn */
    VECTOR(pattern_word_t) words; /* likewise */
    uint64_t ids[STRANDS];
    motif_t motif; /* if it is flexible, the sets are only those of its shortest form */
} pattern_t;

static inline bool is_flexible(const pattern_t *pattern)
{
    return pattern->motif.form.is_flexible;
}

static inline uint32_t complements(uint32_t bases)
{
    return (bases & STRICT) | (bases & 1) << 3 | (bases & 2) << 1 | (bases & 4) >> 1 |
           (bases & 8) >> 3;
}

/* One strand of a pattern. */
typedef struct {
    const uint32_t *allowed;
    const pattern_word_t *words; /* from position 0 on, one after another */
    uint32_t length;
    uint32_t most_mismatches, most_gaps; /* the first includes the second */
    uint64_t id;                         /* as a side of periods.h */
} sets_t;

static inline size_t count_words(alphabet_t alphabet, uint64_t length)
{
    return is_dna(alphabet) ? divide_up(length, word_symbols(DNA))
                            : divide_up(length, word_symbols(PROTEIN));
}

static inline sets_t sets_on(const pattern_t *pattern, unsigned strand)
{
    return (sets_t){pattern->allowed.at + (size_t)strand * pattern->length,
                    pattern->words.at + strand * count_words(pattern->alphabet, pattern->length),
                    pattern->length,
                    pattern->request->options.mismatches,
                    (uint32_t)pattern->request->options.gaps,
                    pattern->ids[strand]};
}

/* The part of a pattern between its exact start and end, and without its PAM. If the two overlap,
 * it ends before it starts. */
typedef struct {
    uint32_t start, end;
} loose_t;

static inline loose_t loose_part(const request_t *request, uint32_t length, bool is_mirrored)
{
    const lst_search_options_t *options = &request->options;
    uint32_t guide = length - request->pam_length;
    uint32_t first = options->flags & LST_SEARCH_PAM_BEFORE ? request->pam_length : 0;
    loose_t loose = {first + (uint32_t)min_u64(options->exact_start, guide),
                     first + guide - (uint32_t)min_u64(options->exact_end, guide)};
    return is_mirrored ? (loose_t){length - loose.end, length - loose.start} : loose;
}

/* Whether a hit may have a symbol of its own after the pattern's first `passed`. */
static inline bool may_skip_text(loose_t loose, uint32_t passed)
{
    return passed >= loose.start && passed <= loose.end;
}

/* The positions that may mismatch. */
static inline uint32_t count_loose(sets_t sets)
{
    uint32_t loose = 0;
    for (uint32_t i = 0; i < sets.length; i++)
        loose += !(sets.allowed[i] & STRICT);
    return loose;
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

word_filter_t lsti_word_filter(alphabet_t alphabet, sets_t sets, uint32_t start);

/* The highest bit of each symbol says whether it differs. The others mean nothing. */
SPECIALISED uint64_t differing_from(alphabet_t alphabet, const word_filter_t *filter, uint64_t word)
{
    uint64_t lowest = low_bits(UINT64_MAX, word_symbols(alphabet) * alphabet.bits) /
                      low_bits(UINT64_MAX, alphabet.bits);
    uint64_t lower = (lowest << (alphabet.bits - 1)) - lowest, difference = word ^ filter->word;
    return ((difference & lower) + lower) | difference;
}

SPECIALISED bool passes_filter(alphabet_t alphabet, const word_filter_t *filter, uint64_t word,
                               unsigned most_mismatches)
{
    uint64_t differing = differing_from(alphabet, filter, word);
    return ((unsigned)__builtin_popcountll(differing & filter->care) <= most_mismatches) &
           !(differing & filter->strict);
}

void lsti_start_pattern(pattern_t *pattern, alphabet_t alphabet);

/* The set that a letter stands for, under these LST_SEARCH_ flags. */
uint32_t lsti_symbols_of(const pattern_t *pattern, uint8_t letter, uint64_t flags);

/* Replaces the pattern by `given`. `periods` gives its ids; if that is NULL, it gets neither those
 * nor its words, and serves only for planning. */
lst_status_t lsti_prepare_pattern(pattern_t *pattern, lst_query_t given, const request_t *request,
                                  periods_t *periods, lst_error_t *error);

/* Afterwards: writes a letter for each position of the forward strand. */
void lsti_spell_pattern(const pattern_t *pattern, lst_query_t given, char *letters);

void lsti_pattern_free(pattern_t *pattern);

#endif
