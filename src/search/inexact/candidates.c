#include "search/inexact/candidates.h"

#include "base/processor.h"
#include "search/inexact/compare.h"

/* A bit for each mismatch among the `length` symbols of a word that fits the sketch, at the highest
 * of the symbol's own. NO_WORD if one of them is not allowed. */
SPECIALISED uint64_t find_mismatches(alphabet_t alphabet, const sketch_t *sketch, sets_t sets,
                                     uint64_t word, unsigned length)
{
    uint64_t mismatches = differing_from(alphabet, sketch, word) & sketch->care;
    uint64_t highest =
        low_bits(UINT64_MAX, length * alphabet.bits) / low_bits(UINT64_MAX, alphabet.bits)
        << (alphabet.bits - 1);
    for (uint64_t rest = highest & ~sketch->care; rest; rest &= rest - 1) {
        unsigned at = (unsigned)__builtin_ctzll(rest) / alphabet.bits;
        unsigned cost = cost_of_symbol(
            sets.allowed[at], (unsigned)low_bits(word >> at * alphabet.bits, alphabet.bits));
        mismatches |= cost == TOO_MANY ? NO_WORD : (rest & -rest) * cost;
    }
    return mismatches;
}

/* A hit that several searches find is kept by the first. Factor by factor from the last, `excess`
 * is by how much the search that starts there would overdraw its allowance. */
SPECIALISED void verify(alphabet_t alphabet, lst_workspace_t *workspace,
                        const candidate_leaf_t *candidate, uint64_t position, uint64_t word)
{
    const uint32_t *starts = workspace->branching.factors[candidate->strand].starts;
    sets_t sets = sets_on(&workspace->pattern, candidate->strand);
    unsigned known = (unsigned)min_u64(sets.length, word_symbols(alphabet));
    uint64_t found = find_mismatches(alphabet, &workspace->branching.sketches[candidate->strand],
                                     sets, word, known);
    unsigned total = found == NO_WORD ? TOO_MANY : 0, excess = 0, first_search = TOO_MANY;
    for (unsigned factor = sets.most_mismatches + 1;
         factor-- > 0 && total <= sets.most_mismatches;) {
        uint64_t start = starts[factor], end = starts[factor + 1];
        unsigned mismatches =
            (unsigned)__builtin_popcountll(low_bits(found, min_u64(end, known) * alphabet.bits) >>
                                           min_u64(start, known) * alphabet.bits);
        if (end > known) {
            side_t text = lsti_side_of_tape(workspace->search.index);
            mismatches += lsti_count_mismatches(&workspace->periods, sets, &text, position,
                                                max_u64(start, known), end);
        }
        total += mismatches;
        excess = mismatches + excess - (excess > 0);
        first_search = excess == 0 ? factor : first_search;
    }
    if (total <= sets.most_mismatches && first_search == candidate->search)
        offer_place(workspace, make_place(position, candidate->strand, total));
}

SPECIALISED void verify_all(alphabet_t alphabet, lst_workspace_t *workspace)
{
    const lst_index_t *index = workspace->search.index;
    const tree_t *tree = &index->tree;
    branching_t *branching = &workspace->branching;
    const candidate_leaf_t *candidates = branching->candidates;
    size_t count = branching->candidate_count;
    uint64_t *positions = branching->positions, words[MOST_CANDIDATES];
    for (size_t i = 0; i < count; i++)
        prefetch(leaf_address(tree, min_u64(candidates[i].rank, tree->leaf_count)));
    for (size_t i = 0; i < count; i++)
        positions[i] = leaf_position(tree, min_u64(candidates[i].rank, tree->leaf_count)) -
                       branching->factors[candidates[i].strand].starts[candidates[i].search];
    lsti_tape_words(alphabet, &index->tape, positions, count,
                    (unsigned)min_u64(workspace->pattern.length, word_symbols(alphabet)), words);
    for (size_t i = 0; i < count; i++)
        if (UNLIKELY(words[i] != NO_WORD &&
                     fits_sketch(alphabet, &branching->sketches[candidates[i].strand], words[i],
                                 workspace->pattern.request->options.mismatches)))
            verify(alphabet, workspace, &candidates[i], positions[i], words[i]);
    workspace->search.steps += count;
    branching->candidate_count = 0;
}

SPECIALISED void verify_either_alphabet(lst_workspace_t *workspace)
{
    if (is_dna(workspace->search.index->alphabet))
        verify_all(DNA, workspace);
    else
        verify_all(PROTEIN, workspace);
}

FOR_NEWER_PROCESSORS static void verify_newer(lst_workspace_t *workspace)
{
    verify_either_alphabet(workspace);
}

void lsti_verify_candidates(lst_workspace_t *workspace)
{
    if (has_newer_processor())
        verify_newer(workspace);
    else
        verify_either_alphabet(workspace);
}
