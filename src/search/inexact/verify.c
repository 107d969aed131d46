#include "search/inexact/verify.h"

/* A comparison from left to right, as far as it has come. */
typedef struct {
    const verifier_t *verifier;
    sets_t sets;
    const candidate_t *candidate;
    uint32_t done;             /* a whole number of words, or all */
    uint64_t matched, stretch; /* since the last mismatch, and before a period is looked for */
    unsigned count;
    uint32_t mismatches[MOST_DIFFERENCES]; /* where they lie */
} comparison_t;

static void fetch_allowed(const side_t *side, uint64_t start, size_t count, uint32_t *values)
{
    memcpy(values, (const uint32_t *)side->source + start, count * sizeof *values);
}

/* The next `count` symbols of the text, or NO_WORD if there is a gap among them. */
SPECIALISED uint64_t next_word(alphabet_t alphabet, const comparison_t *comparison, unsigned count)
{
    const candidate_t *candidate = comparison->candidate;
    if (comparison->done + count <= candidate->spelled)
        return low_bits(word_at(alphabet, candidate->packed, candidate->offset + comparison->done),
                        WORD_BITS);
    const tape_t *tape = &comparison->verifier->index->tape;
    uint64_t position = candidate->start + comparison->done;
    uint64_t offset = plain_offset(tape, position, count);
    if (offset != NOT_PLAIN)
        return low_bits(word_at(alphabet, tape->symbols, offset), WORD_BITS);
    uint8_t packed[3 * sizeof(uint64_t)] = {0};
    return lsti_tape_symbols(alphabet, tape, position, count, packed)
               ? low_bits(load64(packed), WORD_BITS)
               : NO_WORD;
}

/* In a tandem repeat, passes the words that are sure to match. */
static void pass_periods(alphabet_t alphabet, comparison_t *comparison)
{
    sets_t sets = comparison->sets;
    side_t pattern = {fetch_allowed, sets.allowed, sets.id, .length = sets.length};
    uint64_t reach = lsti_periodic_reach(
        comparison->verifier->periods, &pattern, comparison->done, comparison->candidate->text,
        comparison->candidate->start + comparison->done, comparison->stretch);
    comparison->done += (uint32_t)(reach - reach % word_symbols(alphabet));
    comparison->stretch *= 2;
}

/* The highest bit of each symbol of a word that mismatches, or NO_WORD if one of them must not. */
SPECIALISED uint64_t find_mismatches(alphabet_t alphabet, sets_t sets, uint32_t start,
                                     uint64_t word)
{
    const pattern_word_t *own = &sets.words[start / word_symbols(alphabet)];
    uint64_t found = differing_from(alphabet, &own->filter, word) & own->filter.care;
    bool is_ruled_out = found & own->filter.strict;
    for (uint64_t others = own->others; others; others &= others - 1) {
        unsigned at = (unsigned)__builtin_ctzll(others) / alphabet.bits;
        uint32_t set = sets.allowed[start + at];
        uint64_t misses = ~set >> low_bits(word >> at * alphabet.bits, alphabet.bits) & 1;
        found |= others & -others & -misses;
        is_ruled_out |= misses & set / STRICT;
    }
    return is_ruled_out ? NO_WORD : found;
}

/* Goes on until at least `end` positions are compared. False once it cannot be a hit. */
SPECIALISED bool compare_up_to(alphabet_t alphabet, comparison_t *comparison, uint32_t end)
{
    sets_t sets = comparison->sets;
    while (comparison->done < end) {
        uint32_t start = comparison->done;
        unsigned length = (unsigned)min_u64(sets.length - start, word_symbols(alphabet));
        uint64_t word = next_word(alphabet, comparison, length);
        uint64_t found = word == NO_WORD ? word : find_mismatches(alphabet, sets, start, word);
        comparison->verifier->periods->steps++;
        comparison->done += length;
        comparison->matched = found ? 0 : comparison->matched + length;
        if (found == NO_WORD)
            return false;
        for (; found; found &= found - 1) {
            if (comparison->count == sets.most_mismatches)
                return false;
            comparison->mismatches[comparison->count++] =
                start + (unsigned)__builtin_ctzll(found) / alphabet.bits;
        }
        if (UNLIKELY(comparison->matched >= comparison->stretch) && comparison->done < sets.length)
            pass_periods(alphabet, comparison);
    }
    return true;
}

static unsigned count_within(const comparison_t *comparison, uint32_t start, uint32_t end)
{
    unsigned count = 0;
    for (unsigned i = 0; i < comparison->count; i++)
        count += comparison->mismatches[i] - start < end - start;
    return count;
}

/* Factor by factor from the last, `excess` is by how much the search that starts there would
 * overdraw its allowance. */
static unsigned first_search(const comparison_t *comparison, const cut_t *cut)
{
    unsigned first = MOST_PIECES, left = comparison->count;
    for (unsigned factor = cut->shape.count, excess = 0; factor-- > 0;) {
        excess -= excess > 0;
        for (; left > 0 && comparison->mismatches[left - 1] >= cut->starts[factor]; left--)
            excess++;
        first = excess == 0 ? factor : first;
    }
    return first;
}

SPECIALISED unsigned verify(alphabet_t alphabet, comparison_t *comparison, const cut_t *cut,
                            unsigned piece)
{
    for (unsigned key = 0; !cut->shape.has_factors && key < piece; key++) {
        uint32_t end = cut->starts[key] + cut->shape.length;
        if (!compare_up_to(alphabet, comparison, end) ||
            count_within(comparison, cut->starts[key], end) <= cut->allowances[key])
            return NO_HIT;
    }
    if (!compare_up_to(alphabet, comparison, comparison->sets.length) ||
        (cut->shape.has_factors && first_search(comparison, cut) != piece))
        return NO_HIT;
    return comparison->count;
}

unsigned lsti_verify(const verifier_t *verifier, sets_t sets, const cut_t *cut, unsigned piece,
                     const candidate_t *candidate)
{
    comparison_t comparison; /* the list of mismatches is left unset */
    comparison.verifier = verifier;
    comparison.sets = sets;
    comparison.candidate = candidate;
    comparison.matched = comparison.done = comparison.count = 0;
    comparison.stretch = FIRST_STRETCH;
    return is_dna(verifier->index->alphabet) ? verify(DNA, &comparison, cut, piece)
                                             : verify(PROTEIN, &comparison, cut, piece);
}

void lsti_offer_verified(const verifier_t *verifier, const pattern_t *pattern, unsigned strand,
                         uint64_t start, unsigned mismatches, sink_t *sink)
{
    if (mismatches != NO_HIT)
        lsti_offer(verifier->request, verifier->index,
                   &(hit_group_t){0, strand, mismatches, pattern->length, 1, &start, .listed = 1},
                   sink);
}

void lsti_verify_on_tape(const verifier_t *verifier, const pattern_t *pattern, unsigned strand,
                         const cut_t *cut, unsigned piece, candidate_t candidate, sink_t *sink)
{
    side_t tape = lsti_side_of_tape(verifier->index);
    candidate.text = &tape;
    unsigned mismatches = lsti_verify(verifier, sets_on(pattern, strand), cut, piece, &candidate);
    lsti_offer_verified(verifier, pattern, strand, candidate.start, mismatches, sink);
}
