/* Verifying a candidate: comparing a whole pattern with a place that one of its pieces has found.
 * Every route for inexact patterns without gaps ends here. */
#ifndef LSTRIE_SEARCH_INEXACT_VERIFY_H
#define LSTRIE_SEARCH_INEXACT_VERIFY_H

#include "search/gaps/band.h"
#include "search/inexact/cut.h"

/* What the routes share while they answer a batch. */
typedef struct {
    const lst_index_t *index;
    const request_t *request;
    periods_t *periods;  /* also counts the steps */
    uint64_t candidates; /* paths and leaves that the trie has given so far */
    band_t *band;        /* scratch, if there are gaps */
} verifier_t;

/* Where the pattern would start. */
typedef struct {
    const side_t *text; /* the tape, or packed symbols */
    uint64_t start;
    /* The first `spelled` symbols lie at `offset` of `packed`. Any others are on the tape. */
    const uint8_t *packed;
    uint64_t offset, spelled;
} candidate_t;

enum { NO_HIT = MOST_DIFFERENCES + 1 };

/* The mismatches of a candidate; or NO_HIT if they are too many, or if an earlier piece than
 * `piece` finds it too. */
unsigned lsti_verify(const verifier_t *verifier, sets_t sets, const cut_t *cut, unsigned piece,
                     const candidate_t *candidate);

/* The same, at less cost, for factors of a pattern that is all in its first filter. The candidate's
 * `word` has passed that filter. */
SPECIALISED unsigned verify_word(alphabet_t alphabet, const word_filter_t *filter, const cut_t *cut,
                                 unsigned piece, uint64_t word)
{
    uint64_t found = differing_from(alphabet, filter, word) & filter->care;
    unsigned first = MOST_PIECES, counted = 0;
    for (unsigned factor = cut->shape.count, excess = 0; factor-- > 0;) {
        unsigned from_here =
            (unsigned)__builtin_popcountll(found >> cut->starts[factor] * alphabet.bits);
        excess = excess - (excess > 0) + from_here - counted;
        counted = from_here;
        first = excess == 0 ? factor : first;
    }
    return first == piece ? counted : NO_HIT;
}

/* Offers the sink a hit at `start`, unless its mismatches are NO_HIT. */
void lsti_offer_verified(const verifier_t *verifier, const pattern_t *pattern, unsigned strand,
                         uint64_t start, unsigned mismatches, sink_t *sink);

/* Verifies a candidate on the tape for one strand of a pattern, and offers a hit to the sink. */
void lsti_verify_on_tape(const verifier_t *verifier, const pattern_t *pattern, unsigned strand,
                         const cut_t *cut, unsigned piece, candidate_t candidate, sink_t *sink);

#endif
