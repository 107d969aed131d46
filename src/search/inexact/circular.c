/* Hits across the origin of a sequence. No path of the trie spells them, so the few symbols around
 * each origin are read from the tape and scanned. */
#include "search/workspace.h"

static void scan_origin(lst_workspace_t *workspace, span_t sequence)
{
    const lst_index_t *index = workspace->search.index;
    const branching_t *branching = &workspace->branching;
    uint64_t reach = branching->length - 1;
    uint8_t *codes = branching->junction.at;
    lsti_tape_codes(index->alphabet, &index->tape, sequence.end - reach, reach, codes);
    lsti_tape_codes(index->alphabet, &index->tape, sequence.start, reach, codes + reach);
    for (uint64_t start = 0; start < reach; start++)
        for (unsigned strand = branching->first_strand; strand < branching->end_strand; strand++) {
            unsigned mismatches =
                add_mismatches(branching, strand, 0, codes + start, branching->length, 0);
            if (mismatches <= branching->most_mismatches)
                collect_place(&workspace->collector,
                              make_place(sequence.end - reach + start, strand, mismatches));
        }
    workspace->search.steps += reach;
}

lst_status_t lsti_cross_origins(lst_workspace_t *workspace, lst_error_t *error)
{
    const lst_index_t *index = workspace->search.index;
    branching_t *branching = &workspace->branching;
    if (!vector_reserve(&branching->junction, 2 * (size_t)branching->length))
        return FAIL_MEMORY(error);
    for (uint64_t number = 0; number < index->header.sequences; number++) {
        span_t span = sequence_span(index, number);
        if (span.start > span.end || span.end >= index->header.positions)
            return FAIL_DAMAGED(error, index, "the sequence table is out of order");
        if (span.end - span.start >= branching->length)
            scan_origin(workspace, span);
    }
    return LST_OK;
}
