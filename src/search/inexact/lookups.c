#include "search/inexact/lookups.h"

#include "search/inexact/compare.h"
#include "search/locate.h"
#include "search/workspace.h"

enum {
    AMPLE_LENGTH = 64,    /* a longer piece would hardly have fewer occurrences */
    MOST_VARIANTS = 4096, /* for more, a share of a scan is cheaper */
    CANDIDATES_AT_ONCE = 32,
};

bool lsti_plan_lookups(lst_workspace_t *workspace)
{
    const lst_index_t *index = workspace->search.index;
    const request_t *request = workspace->pattern.request;
    uint32_t count = request->options.mismatches + 1, share = workspace->pattern.length / count;
    uint32_t shortest = (uint32_t)index->stats.min_length;
    if (share < shortest)
        return false;
    for (unsigned strand = request->strands.first; strand < request->strands.end; strand++) {
        pieces_t *pieces = &workspace->lookups.pieces[strand];
        sets_t sets = sets_on(&workspace->pattern, strand);
        *pieces = lsti_choose_pieces(index->alphabet, sets, count,
                                     (uint32_t)min_u64(share, max_u64(shortest, AMPLE_LENGTH)));
        if (pieces->variants > count)
            *pieces = lsti_choose_pieces(index->alphabet, sets, count, shortest);
        if (pieces->variants > MOST_VARIANTS)
            return false;
    }
    return true;
}

static void verify(lst_workspace_t *workspace, unsigned strand, unsigned piece, uint64_t position)
{
    const pieces_t *pieces = &workspace->lookups.pieces[strand];
    sets_t sets = sets_on(&workspace->pattern, strand);
    side_t text = lsti_side_of_tape(workspace->search.index);
    for (unsigned earlier = 0; earlier < piece; earlier++)
        if (lsti_count_mismatches(&workspace->periods, sets, &text, position,
                                  pieces->starts[earlier],
                                  pieces->starts[earlier] + pieces->length) == 0)
            return;
    unsigned mismatches =
        lsti_count_mismatches(&workspace->periods, sets, &text, position, 0, sets.length);
    if (mismatches <= sets.most_mismatches)
        offer_place(workspace, make_place(position, strand, mismatches));
}

static void verify_all(lst_workspace_t *workspace, unsigned strand, unsigned piece,
                       const lst_match_t *match)
{
    const lst_index_t *index = workspace->search.index;
    uint32_t before = workspace->lookups.pieces[strand].starts[piece];
    occurrences_t occurrences;
    start_occurrences(&occurrences, index, match);
    for (uint64_t first = 0; first < match->count; first += CANDIDATES_AT_ONCE) {
        uint64_t positions[CANDIDATES_AT_ONCE],
            count = min_u64(match->count - first, CANDIDATES_AT_ONCE);
        for (uint64_t i = 0; i < count; i++)
            positions[i] = (place_of(&occurrences, first + i) >> PLACE_POSITION_SHIFT) - before;
        for (uint64_t i = 0; i < count; i++)
            prefetch(tape_address(index->alphabet, &index->tape, positions[i]));
        for (uint64_t i = 0; i < count; i++)
            if (positions[i] < index->header.positions)
                verify(workspace, strand, piece, positions[i]);
    }
}

/* Variants that wait until there are enough of them to look up. */
typedef struct {
    lst_query_t variants[MOST_INTERVALS];
    uint8_t strands[MOST_INTERVALS], pieces[MOST_INTERVALS];
    size_t count;
} waiting_t;

static lst_status_t look_up(lst_workspace_t *workspace, waiting_t *waiting, lst_error_t *error)
{
    lst_match_t matches[MOST_INTERVALS];
    TRY(lst_find_batch(workspace, waiting->variants, waiting->count, LST_STRAND_FORWARD, matches,
                       error));
    for (size_t i = 0; i < waiting->count; i++)
        verify_all(workspace, waiting->strands[i], waiting->pieces[i], &matches[i]);
    waiting->count = 0;
    return LST_OK;
}

/* The variants of a piece are gone through as `symbols`. These return false when there is none. */
static bool first_variant(const uint32_t *allowed, uint32_t length, uint8_t *symbols)
{
    for (uint32_t i = 0; i < length; i++) {
        if ((allowed[i] & ~STRICT) == 0)
            return false;
        symbols[i] = (uint8_t)__builtin_ctz(allowed[i]);
    }
    return true;
}

static bool next_variant(const uint32_t *allowed, uint32_t length, uint8_t *symbols)
{
    for (uint32_t i = 0; i < length; i++) {
        uint32_t later = allowed[i] & ~STRICT & ~1U << symbols[i];
        symbols[i] = (uint8_t)__builtin_ctz(later ? later : allowed[i]);
        if (later)
            return true;
    }
    return false;
}

static lst_status_t add_variants(lst_workspace_t *workspace, unsigned strand, unsigned piece,
                                 waiting_t *waiting, lst_error_t *error)
{
    const pieces_t *pieces = &workspace->lookups.pieces[strand];
    const uint32_t *allowed = sets_on(&workspace->pattern, strand).allowed + pieces->starts[piece];
    uint8_t symbols[LST_MAX_SPARSE];
    for (bool more = first_variant(allowed, pieces->length, symbols); more;
         more = next_variant(allowed, pieces->length, symbols)) {
        char *letters = workspace->lookups.letters.at + waiting->count * LST_MAX_SPARSE;
        for (uint32_t i = 0; i < pieces->length; i++)
            letters[i] = letter_of(workspace->search.index->alphabet, symbols[i]);
        waiting->strands[waiting->count] = (uint8_t)strand;
        waiting->pieces[waiting->count] = (uint8_t)piece;
        waiting->variants[waiting->count++] = (lst_query_t){letters, pieces->length};
        if (waiting->count == MOST_INTERVALS)
            TRY(look_up(workspace, waiting, error));
    }
    return LST_OK;
}

lst_status_t lsti_look_up_pieces(lst_workspace_t *workspace, lst_error_t *error)
{
    strands_t strands = workspace->pattern.request->strands;
    if (!vector_reserve(&workspace->lookups.letters, (size_t)MOST_INTERVALS * LST_MAX_SPARSE))
        return FAIL_MEMORY(error);
    waiting_t waiting;
    waiting.count = 0;
    for (unsigned strand = strands.first; strand < strands.end; strand++)
        for (unsigned piece = 0; piece < workspace->lookups.pieces[strand].count; piece++)
            TRY(add_variants(workspace, strand, piece, &waiting, error));
    return look_up(workspace, &waiting, error);
}
