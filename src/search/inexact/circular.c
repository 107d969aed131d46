/* Hits across the origin of a sequence. No path of the trie spells them, so the few symbols around
 * each origin are read from the tape and scanned. */
#include "search/inexact/compare.h"
#include "search/workspace.h"

/* Most places fail within this many symbols, which are compared in place. */
enum { FIRST_SYMBOLS = 32 };

static void fetch_junction(const side_t *side, uint64_t start, size_t count, uint32_t *values)
{
    for (size_t i = 0; i < count; i++)
        values[i] = ((const uint8_t *)side->source)[start + i];
}

static void scan_origin(lst_workspace_t *workspace, span_t sequence)
{
    const lst_index_t *index = workspace->search.index;
    const pattern_t *pattern = &workspace->pattern;
    uint64_t reach = pattern->length - 1;
    uint8_t *codes = workspace->junction.at;
    lsti_tape_codes(index->alphabet, &index->tape, sequence.end - reach, reach, codes);
    lsti_tape_codes(index->alphabet, &index->tape, sequence.start, reach, codes + reach);
    side_t junction = {fetch_junction, codes, new_side_id(&workspace->periods), 2 * reach};
    uint64_t first = min_u64(pattern->length, FIRST_SYMBOLS);
    for (unsigned strand = pattern->request->strands.first; strand < pattern->request->strands.end;
         strand++) {
        sets_t sets = sets_on(pattern, strand);
        for (uint64_t start = 0; start < reach; start++) {
            unsigned mismatches = 0;
            for (uint64_t i = 0; i < first && mismatches <= sets.most_mismatches; i++)
                mismatches += cost_of_code(sets.allowed[i], codes[start + i]);
            if (mismatches <= sets.most_mismatches)
                mismatches += lsti_count_mismatches(&workspace->periods, sets, &junction, start,
                                                    first, sets.length);
            if (mismatches <= sets.most_mismatches)
                offer_place(workspace,
                            make_place(sequence.end - reach + start, strand, mismatches));
        }
    }
    workspace->search.steps += reach;
}

lst_status_t lsti_cross_origins(lst_workspace_t *workspace, lst_error_t *error)
{
    const lst_index_t *index = workspace->search.index;
    size_t length = workspace->pattern.length;
    if (!vector_reserve(&workspace->junction, 2 * length))
        return FAIL_MEMORY(error);
    for (uint64_t number = 0; number < index->header.sequences; number++) {
        span_t span = sequence_span(index, number);
        if (span.start > span.end || span.end >= index->header.positions)
            return FAIL_DAMAGED(error, index, "the sequence table is out of order");
        if (span.end - span.start >= length)
            scan_origin(workspace, span);
    }
    return LST_OK;
}
