#include "search/scan/first_hits.h"

#include "base/sort.h"
#include "search/locate.h"
#include "search/workspace.h"

/* What a hit sorts by: its strand, and then the codes of its window, all gaps from the first on. */
typedef struct {
    uint8_t bytes[1 + LST_MAX_SPARSE];
} window_t;

static void read_window(const lst_index_t *index, uint64_t place, window_t *window)
{
    uint8_t *codes = window->bytes + 1;
    window->bytes[0] = place >> PLACE_STRAND_SHIFT & 1;
    lsti_tape_codes(index->alphabet, &index->tape, place >> PLACE_POSITION_SHIFT,
                    index->rule.length, codes);
    uint8_t *gap = memchr(codes, GAP, index->rule.length);
    if (gap)
        memset(gap, GAP, (size_t)(codes + index->rule.length - gap));
}

static int compare_window(const lst_index_t *index, uint64_t place, const window_t *other)
{
    window_t window;
    read_window(index, place, &window);
    return memcmp(window.bytes, other->bytes, 1 + index->rule.length);
}

/* For two hits of one strand whose windows are equal and hold no gap. */
static int compare_far(lst_workspace_t *workspace, uint64_t one, uint64_t other)
{
    enum { CODES_AT_ONCE = 256 };
    const lst_index_t *index = workspace->search.index;
    side_t tape = lsti_side_of_tape(index);
    for (uint64_t done = 0, stretch = FIRST_STRETCH;; workspace->search.steps++) {
        uint8_t codes[CODES_AT_ONCE], others[CODES_AT_ONCE];
        lsti_tape_codes(index->alphabet, &index->tape, one + done, CODES_AT_ONCE, codes);
        lsti_tape_codes(index->alphabet, &index->tape, other + done, CODES_AT_ONCE, others);
        const uint8_t *gap = memchr(codes, GAP, CODES_AT_ONCE);
        int order = memcmp(codes, others, gap ? (size_t)(gap - codes) + 1 : CODES_AT_ONCE);
        if (order != 0 || gap)
            return order;
        if ((done += CODES_AT_ONCE) >= stretch) {
            done += lsti_periodic_reach(&workspace->periods, &tape, one + done, &tape, other + done,
                                        stretch);
            stretch *= 2;
        }
    }
}

/* `window` is the other's. Where the trie can break a tie later, position decides for now. */
static bool precedes(lst_workspace_t *workspace, uint64_t one, uint64_t other,
                     const window_t *window)
{
    const lst_index_t *index = workspace->search.index;
    int order = compare_window(index, one, window);
    if (order == 0 && !has_trie(index) && window->bytes[index->rule.length] != GAP)
        order = compare_far(workspace, one >> PLACE_POSITION_SHIFT, other >> PLACE_POSITION_SHIFT);
    return order != 0 ? order < 0 : one < other;
}

static inline bool hit_precedes(const void *a, const void *b, const void *context)
{
    lst_workspace_t *workspace = *(lst_workspace_t *const *)context;
    window_t window;
    read_window(workspace->search.index, *(const uint64_t *)b, &window);
    return precedes(workspace, *(const uint64_t *)a, *(const uint64_t *)b, &window);
}

/* Takes in twice as many hits as are wanted, keeps the better half, and so on. */
typedef struct {
    lst_workspace_t *workspace;
    uint64_t count;
    uint64_t worst;  /* the last of the better half, once there is one */
    window_t window; /* its window */
    bool has_worst;
} selection_t;

static void keep_better_half(selection_t *selection)
{
    const lst_index_t *index = selection->workspace->search.index;
    scanned_t *scanned = &selection->workspace->scanned;
    merge_sort(scanned->best.at, scanned->best.at + scanned->best.count, scanned->best.count,
               sizeof(uint64_t), hit_precedes, &selection->workspace);
    scanned->best.count = min_u64(scanned->best.count, selection->count);
    selection->worst = *vector_last(&scanned->best);
    selection->has_worst = true;
    read_window(index, selection->worst, &selection->window);
}

static void consider_hit(void *context, size_t number, uint64_t place)
{
    (void)number;
    selection_t *selection = context;
    scanned_t *scanned = &selection->workspace->scanned;
    if (selection->has_worst &&
        !precedes(selection->workspace, place, selection->worst, &selection->window))
        return;
    scanned->best.at[scanned->best.count++] = place;
    if (scanned->best.count == 2 * selection->count)
        keep_better_half(selection);
}

/* Replaces the hits that tie with the worst by as many of the index's first. */
static lst_status_t break_ties(const selection_t *selection, lst_error_t *error)
{
    lst_workspace_t *workspace = selection->workspace;
    const lst_index_t *index = workspace->search.index;
    uint64_t *best = workspace->scanned.best.at;
    size_t count = workspace->scanned.best.count, first = count - 1;
    if (!has_trie(index) || selection->window.bytes[index->rule.length] == GAP)
        return LST_OK;
    while (first > 0 && compare_window(index, best[first - 1], &selection->window) == 0)
        first--;
    char letters[LST_MAX_SPARSE];
    for (unsigned i = 0; i < index->rule.length; i++)
        letters[i] = letter_of(index->alphabet, selection->window.bytes[1 + i] - 1U);
    lst_match_t match;
    TRY(lst_find(workspace, (lst_query_t){letters, index->rule.length}, LST_STRAND_FORWARD, &match,
                 error));
    if (match.count < count - first)
        return FAIL_DAMAGED(error, index, "the tree contradicts the tape");
    occurrences_t occurrences;
    start_occurrences(&occurrences, index, &match);
    for (size_t i = first; i < count; i++)
        best[i] = make_place(place_of(&occurrences, i - first) >> PLACE_POSITION_SHIFT,
                             selection->window.bytes[0], 0);
    return LST_OK;
}

lst_status_t lsti_select_first(lst_workspace_t *workspace, size_t number, uint64_t count,
                               lst_error_t *error)
{
    selection_t selection = {.workspace = workspace, .count = count};
    workspace->scanned.best.count = 0;
    if (!vector_reserve(&workspace->scanned.best, 4 * count))
        return FAIL_MEMORY(error);
    TRY(lsti_replay_hits(workspace, number, consider_hit, &selection, error));
    keep_better_half(&selection);
    return break_ties(&selection, error);
}
