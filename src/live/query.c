/* Questions to the live trie: longest prefixes, counts, positions and the newest repeat. */
#include "base/status.h"
#include "live/handle.h"
#include "live/lst/fast_search.h"

#include <inttypes.h>

uint64_t lst_live_longest_repeat(const lst_live_t *live)
{
    const live_trie_t *trie = &live->trie;
    if (live->failure != LST_OK)
        return 0;
    if (live->tree) {
        vertex_t leaf = live->sequence_is_open ? live->tree->last_leaf : 0;
        return leaf ? fork_at(live->tree, leaf_at(live->tree, leaf)->parent)->depth : 0;
    }
    if (trie->direction == LST_LEFT_TO_RIGHT)
        return trie->active.locus.depth;
    return trie->last_leaf ? depth_of(trie, node_at(trie, trie->last_leaf)->type1_parent) : 0;
}

static lst_status_t check_strand(const lst_live_t *live, lst_strand_t strand, lst_error_t *error)
{
    TRY(lsti_live_check(live, error));
    if ((unsigned)strand > LST_STRAND_REVERSE)
        return FAIL(error, LST_ERR_ARGUMENT, "there is no strand %u", (unsigned)strand);
    if (strand == LST_STRAND_REVERSE && !is_dna(live->trie.alphabet))
        return FAIL(error, LST_ERR_ARGUMENT, "protein has no reverse strand");
    return LST_OK;
}

/* The longest prefix that occurs on each strand; an empty one on a strand that is not searched. */
typedef struct {
    locus_t forward, reverse;
} prefixes_t;

/* The tree's strings run against the order of arrival. A pattern that runs with it is read by
 * Weiner links, and one that runs against it by edges. */
static locus_t find_in_real_time(lst_live_t *live, live_pattern_t pattern, lst_strand_t strand)
{
    bool reverse = strand == LST_STRAND_REVERSE;
    bool by_links = reverse != (live->trie.direction == LST_LEFT_TO_RIGHT);
    point_t point = ROOT_POINT;
    while (live->tree && point.length < pattern.length) {
        uint8_t symbol = pattern.codes[pattern.bytes[point.length]];
        if (reverse && symbol != GAP)
            symbol = (uint8_t)(DNA.size + 1 - symbol);
        if (!(by_links ? lsti_extend_left : lsti_extend_right)(live->tree, &point, symbol))
            break;
    }
    return (locus_t){point.below, point.length};
}

static lst_status_t find_prefixes(lst_live_t *live, lst_query_t query, lst_strand_t strand,
                                  prefixes_t *found, lst_error_t *error)
{
    if (query.length > LST_MAX_SEQUENCE_LENGTH)
        return FAIL(error, LST_ERR_LIMIT, "a pattern is longer than %" PRIu64 " symbols",
                    LST_MAX_SEQUENCE_LENGTH);
    live_pattern_t pattern = {query.symbols, live->query_codes, query.length};
    found->forward = found->reverse = (locus_t){ROOT, 0};
    if (strand != LST_STRAND_REVERSE && is_real_time(live))
        found->forward = find_in_real_time(live, pattern, LST_STRAND_FORWARD);
    else if (strand != LST_STRAND_REVERSE)
        TRY(lsti_fast_search(&live->trie, &live->decompactor, pattern, &found->forward, error));
    if (strand != LST_STRAND_FORWARD && is_dna(live->trie.alphabet))
        found->reverse = is_real_time(live) ? find_in_real_time(live, pattern, LST_STRAND_REVERSE)
                                            : lsti_reverse_search(&live->trie, pattern);
    return LST_OK;
}

lst_status_t lst_live_longest_prefix_batch(lst_live_t *live, const lst_query_t *patterns,
                                           size_t count, lst_strand_t strand, uint64_t *lengths,
                                           lst_error_t *error)
{
    TRY(check_strand(live, strand, error));
    for (size_t i = 0; i < count; i++) {
        prefixes_t found;
        TRY(find_prefixes(live, patterns[i], strand, &found, error));
        bool forward_is_longer = found.forward.depth > found.reverse.depth;
        lengths[i] = forward_is_longer ? found.forward.depth : found.reverse.depth;
    }
    return LST_OK;
}

/* ---- Occurrences ---- */

/* A pattern's occurrences so far. They are listed in the trie's hits, or only counted. */
typedef struct {
    bool listed;
    uint64_t total;
} live_occurrences_t;

/* Occurrences at the positions first, first + period, ... */
typedef struct {
    uint32_t first, period, count;
} series_t;

/* The occurrence of `length` symbols at a leaf's position, with those that it stands for.
 *
 * In a pre-LST no leaf starts inside the active point's string. But that string copies earlier
 * text, and so copies each occurrence there: again and again, if the two overlap. */
static series_t series_of(const live_trie_t *trie, uint32_t position, uint32_t length)
{
    locus_t active = trie->active.locus;
    uint32_t original = node_at(trie, active.below)->position;
    if (active.depth == 0 || position < original)
        return (series_t){position, 0, 1};
    uint32_t period = trie->clock - active.depth - original;
    return (series_t){position, period, 1 + (trie->clock - length - position) / period};
}

static bool list_series(lst_live_t *live, series_t series, lst_strand_t strand)
{
    for (uint32_t i = 0; i < series.count; i++) {
        suffix_t suffix = lsti_live_suffix(&live->sequences, live->trie.direction,
                                           series.first + i * series.period);
        if (!vector_push(&live->hits, (lst_hit_t){suffix.sequence, suffix.start, strand, 0}))
            return false;
    }
    return true;
}

static bool collect_in_real_time(lst_live_t *live, locus_t locus, lst_strand_t strand,
                                 live_occurrences_t *occurrences)
{
    const suffix_tree_t *tree = live->tree;
    for (vertex_t at = locus.below; at; at = lsti_next_vertex(tree, at, locus.below)) {
        tree->stats->steps++;
        if (!is_leaf(at))
            continue;
        occurrences->total++;
        const suffix_leaf_t *leaf = leaf_at(tree, at);
        const held_sequence_t *sequence = held_sequence(&tree->held, leaf->sequence);
        uint32_t start = live->trie.direction == LST_LEFT_TO_RIGHT
                             ? leaf->offset + 1 - locus.depth
                             : sequence->length - 1 - leaf->offset;
        if (occurrences->listed &&
            !vector_push(&live->hits, (lst_hit_t){sequence->number, start, strand, 0}))
            return false;
    }
    return true;
}

static bool collect_leaves(lst_live_t *live, locus_t locus, lst_strand_t strand,
                           live_occurrences_t *occurrences)
{
    if (live->tree)
        return collect_in_real_time(live, locus, strand, occurrences);
    live_trie_t *trie = &live->trie;
    for (live_node_id_t id = locus.below; id; id = lsti_next_type1(trie, id, locus.below)) {
        const live_node_t *node = node_at(trie, id);
        trie->stats.steps++;
        if (node->kind != LEAF)
            continue;
        series_t series = series_of(trie, node->position, locus.depth);
        occurrences->total += series.count;
        if (occurrences->listed && !list_series(live, series, strand))
            return false;
    }
    return true;
}

static lst_status_t collect_pattern(lst_live_t *live, lst_query_t pattern, lst_strand_t strand,
                                    live_occurrences_t *occurrences, lst_error_t *error)
{
    if (pattern.length == 0)
        return LST_OK;
    prefixes_t found;
    TRY(find_prefixes(live, pattern, strand, &found, error));
    if (found.forward.depth == pattern.length &&
        !collect_leaves(live, found.forward, LST_STRAND_FORWARD, occurrences))
        return FAIL_MEMORY(error);
    if (found.reverse.depth == pattern.length &&
        !collect_leaves(live, found.reverse, LST_STRAND_REVERSE, occurrences))
        return FAIL_MEMORY(error);
    return LST_OK;
}

lst_status_t lst_live_count_batch(lst_live_t *live, const lst_query_t *patterns, size_t count,
                                  lst_strand_t strand, uint64_t *totals, lst_error_t *error)
{
    TRY(check_strand(live, strand, error));
    for (size_t i = 0; i < count; i++) {
        live_occurrences_t occurrences = {.listed = false};
        TRY(collect_pattern(live, patterns[i], strand, &occurrences, error));
        totals[i] = occurrences.total;
    }
    return LST_OK;
}

static int compare_hits(const void *left, const void *right)
{
    const lst_hit_t *one = left, *other = right;
    if (one->sequence != other->sequence)
        return one->sequence < other->sequence ? -1 : 1;
    if (one->start != other->start)
        return one->start < other->start ? -1 : 1;
    return (int)one->strand - (int)other->strand;
}

lst_status_t lst_live_search_batch(lst_live_t *live, const lst_query_t *patterns, size_t count,
                                   lst_strand_t strand, lst_listing_fn receive, void *context,
                                   lst_error_t *error)
{
    TRY(check_strand(live, strand, error));
    for (size_t i = 0; i < count; i++) {
        live_occurrences_t occurrences = {.listed = true};
        live->hits.count = 0;
        TRY(collect_pattern(live, patterns[i], strand, &occurrences, error));
        if (live->hits.count > 1)
            qsort(live->hits.at, live->hits.count, sizeof *live->hits.at, compare_hits);
        if (receive(context, &(lst_listing_t){i, occurrences.total, live->hits.at, live->hits.count,
                                              .length = patterns[i].length}))
            return FAIL(error, LST_ERR_CANCELLED, "the search was cancelled");
    }
    return LST_OK;
}

/* ---- Batches of one ---- */

lst_status_t lst_live_longest_prefix(lst_live_t *live, lst_query_t pattern, lst_strand_t strand,
                                     uint64_t *length, lst_error_t *error)
{
    return lst_live_longest_prefix_batch(live, &pattern, 1, strand, length, error);
}

lst_status_t lst_live_count(lst_live_t *live, lst_query_t pattern, lst_strand_t strand,
                            uint64_t *total, lst_error_t *error)
{
    return lst_live_count_batch(live, &pattern, 1, strand, total, error);
}

lst_status_t lst_live_search(lst_live_t *live, lst_query_t pattern, lst_strand_t strand,
                             lst_listing_fn receive, void *context, lst_error_t *error)
{
    return lst_live_search_batch(live, &pattern, 1, strand, receive, context, error);
}
