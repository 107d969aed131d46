/* Hits across the origin of a sequence. No path of the trie spells them, so the few symbols around
 * each origin are read from the tape and scanned. */
#include "search/inexact/compare.h"

/* Most places fail within this many symbols, which are compared at once. */
enum { FIRST_SYMBOLS = 32 };

static void fetch_junction(const side_t *side, uint64_t start, size_t count, uint32_t *values)
{
    for (size_t i = 0; i < count; i++)
        values[i] = ((const uint8_t *)side->source)[start + i];
}

static void scan_origin(lst_workspace_t *workspace, span_t sequence)
{
    const lst_index_t *index = workspace->search.index;
    const branching_t *branching = &workspace->branching;
    uint64_t reach = branching->length - 1;
    uint8_t *codes = branching->junction.at;
    lsti_tape_codes(index->alphabet, &index->tape, sequence.end - reach, reach, codes);
    lsti_tape_codes(index->alphabet, &index->tape, sequence.start, reach, codes + reach);
    side_t junction = {fetch_junction, codes, new_side_id(&workspace->periods), 2 * reach};
    uint64_t first = min_u64(branching->length, FIRST_SYMBOLS);
    for (uint64_t start = 0; start < reach; start++)
        for (unsigned strand = branching->first_strand; strand < branching->end_strand; strand++) {
            unsigned mismatches = add_mismatches(branching, strand, 0, codes + start, first, 0);
            if (mismatches <= branching->most_mismatches)
                mismatches += lsti_count_mismatches(workspace, strand, &junction, start, first,
                                                    branching->length);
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
