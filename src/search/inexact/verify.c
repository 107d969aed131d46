#include "search/inexact/verify.h"

/* A comparison from left to right, as far as it has come. */
typedef struct {
    const verifier_t *verifier;
    sets_t sets;
    const candidate_t *candidate;
    uint32_t done;
    uint64_t matched, stretch; /* since the last mismatch, and before a period is looked for */
    unsigned count;
    uint32_t mismatches[NO_HIT + WORD_BITS / 2]; /* where they lie, with room for a word's more */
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

/* In a tandem repeat, passes what is sure to match. */
static void pass_periods(comparison_t *comparison)
{
    sets_t sets = comparison->sets;
    side_t pattern = {fetch_allowed, sets.allowed, sets.id, .length = sets.length};
    comparison->done += (uint32_t)lsti_periodic_reach(
        comparison->verifier->periods, &pattern, comparison->done, comparison->candidate->text,
        comparison->candidate->start + comparison->done, comparison->stretch);
    comparison->stretch *= 2;
}

/* Goes on until at least `end` positions are compared. False once it cannot be a hit. */
SPECIALISED bool compare_up_to(alphabet_t alphabet, comparison_t *comparison, uint32_t end)
{
    sets_t sets = comparison->sets;
    while (comparison->done < end) {
        uint32_t at = comparison->done, broken = 0;
        unsigned length = (unsigned)min_u64(sets.length - at, word_symbols(alphabet));
        unsigned count = comparison->count;
        uint64_t word = next_word(alphabet, comparison, length);
        comparison->verifier->periods->steps++;
        if (word == NO_WORD)
            return false;
        for (comparison->done += length; at < comparison->done; at++, word >>= alphabet.bits) {
            uint32_t misses = ~sets.allowed[at] >> low_bits(word, alphabet.bits) & 1;
            comparison->mismatches[count] = at;
            count += misses;
            broken |= sets.allowed[at] & -misses;
        }
        if (count > sets.most_mismatches || broken & STRICT)
            return false;
        comparison->matched = count == comparison->count ? comparison->matched + length : 0;
        comparison->count = count;
        if (UNLIKELY(comparison->matched >= comparison->stretch) && at < sets.length)
            pass_periods(comparison);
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
    unsigned first = MOST_PIECES;
    for (unsigned factor = cut->shape.count, excess = 0; factor-- > 0;) {
        excess +=
            count_within(comparison, cut->starts[factor], cut->starts[factor + 1]) - (excess > 0);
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

void lsti_verify_on_tape(const verifier_t *verifier, const pattern_t *pattern, unsigned strand,
                         const cut_t *cut, unsigned piece, candidate_t candidate, sink_t *sink)
{
    side_t tape = lsti_side_of_tape(verifier->index);
    candidate.text = &tape;
    unsigned mismatches = lsti_verify(verifier, sets_on(pattern, strand), cut, piece, &candidate);
    if (mismatches != NO_HIT)
        lsti_offer(
            verifier->request, verifier->index,
            &(hit_group_t){0, strand, mismatches, pattern->length, 1, &candidate.start, 1, 0},
            sink);
}
