#include "search/inexact/candidates.h"

#include "base/processor.h"
#include "search/inexact/compare.h"

/* A hit that several searches find is kept by the first. Factor by factor from the last, `excess`
 * is by how much the search that starts there would overdraw its allowance. */
static void verify(lst_workspace_t *workspace, const candidate_leaf_t *candidate)
{
    const uint32_t *starts = workspace->branching.factors[candidate->strand].starts;
    sets_t sets = sets_on(&workspace->pattern, candidate->strand);
    side_t text = lsti_side_of_tape(workspace->search.index);
    unsigned total = 0, excess = 0, first_search = TOO_MANY;
    for (unsigned factor = sets.most_mismatches + 1;
         factor-- > 0 && total <= sets.most_mismatches;) {
        unsigned mismatches = lsti_count_mismatches(
            &workspace->periods, sets, &text, candidate->where, starts[factor], starts[factor + 1]);
        total += mismatches;
        excess = mismatches + excess - (excess > 0);
        first_search = excess == 0 ? factor : first_search;
    }
    if (total <= sets.most_mismatches && first_search == candidate->search)
        offer_place(workspace, make_place(candidate->where, candidate->strand, total));
}

SPECIALISED void verify_all(alphabet_t alphabet, lst_workspace_t *workspace)
{
    const lst_index_t *index = workspace->search.index;
    const tree_t *tree = &index->tree;
    branching_t *branching = &workspace->branching;
    candidate_leaf_t *first = branching->candidates, *end = first + branching->candidate_count;
    for (candidate_leaf_t *at = first; at < end; at++)
        prefetch(leaf_address(tree, at->where = min_u64(at->where, tree->leaf_count)));
    for (candidate_leaf_t *at = first; at < end; at++) {
        at->where = min_u64(leaf_position(tree, at->where) -
                                branching->factors[at->strand].starts[at->search],
                            index->tape.positions);
        prefetch(directory_entry(&index->tape, at->where));
    }
    for (candidate_leaf_t *at = first; at < end; at++)
        prefetch(tape_address(alphabet, &index->tape, at->where));
    unsigned count = (unsigned)min_u64(workspace->pattern.length, word_symbols(alphabet));
    for (candidate_leaf_t *at = first; at < end; at++) {
        uint64_t word;
        if (at->where < index->tape.positions &&
            tape_word(alphabet, &index->tape, at->where, count, &word) &&
            fits_sketch(alphabet, &branching->sketches[at->strand], word,
                        workspace->pattern.request->options.mismatches))
            verify(workspace, at);
    }
    workspace->search.steps += branching->candidate_count;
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
