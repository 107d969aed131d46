/* An example with L = 19, for a query whose first window has its anchor 3 symbols in:
 *
 *     query      GAT|TACAGGCTTACCGATAAGCT
 *     step 1        ^ go to the anchor, and keep GAT as the wanted context
 *     step 2         TACAGGCTTA                 FastSearch ends at a subtree of three leaves
 *     step 3     CCT|..........CCGAT            its context differs: ruled out by the leaf alone
 *                GAT|..........CCTTG            its next symbols differ: likewise
 *                GAT|..........CCGAT            a candidate
 *     step 4     GAT|TACAGGCTTACCGATAAGGA       the text says how far it matches: 21 symbols
 *
 * Where step 2 ends at a node, or no leaf of its subtree has the context, ancestor.h takes over.
 *
 * A descent that `slides` may also begin one, two or three symbols later, as long as those windows
 * have the same anchor. Each start asks for less context, and the earliest that matches wins. So
 * one lookup decides them all. */
#include "search/sparse/anchored.h"

#include "base/processor.h"
#include "search/match.h"
#include "search/sparse/ancestor.h"

enum {
    /* So many descents' candidates are fetched together. */
    DESCENTS_PER_GROUP = 32,
    /* A sliding descent that needs more than FAR_GOAL symbols is told its match from NEAR_GOAL on.
     * Where match after match falls just short, each is then a witness for the next. */
    FAR_GOAL = 256,
    NEAR_GOAL = 64,
};

/* A leaf of a subtree without records that only the text can rule out. */
typedef struct {
    uint64_t position;
    uint32_t matched;
    uint8_t descent, leaf; /* within the group and the subtree */
    uint8_t offset;        /* the largest of the descent's that its context allows */
} leaf_match_t;

/* Moves a descent to its anchor. One that cannot match is left without symbols. */
SPECIALISED void go_to_anchor(alphabet_t alphabet, const search_t *search,
                              const anchor_rule_t *rule, descent_t *descent, anchored_t *anchored)
{
    uint32_t needed = descent->slides && descent->needed > FAR_GOAL ? NEAR_GOAL : descent->needed;
    bool slides = descent->slides && needed == descent->needed;
    needed = (uint32_t)max_u64(needed, rule->length);
    if (UNLIKELY(descent->length < needed)) {
        *anchored = (anchored_t){.goal = UINT32_MAX};
        descent->length = 0;
        return;
    }
    offsets_t offsets;
    if (slides)
        offsets = find_anchor(alphabet, rule, search->patterns, descent->pattern);
    else
        offsets.first = offsets.last =
            anchor_offset(alphabet, rule, search->patterns, descent->pattern);
    descent->pattern += offsets.first;
    descent->length -= offsets.first;
    descent->witness += offsets.first;
    descent->known =
        (uint32_t)choose(descent->known >= rule->length, descent->known - offsets.first, 0);
    *anchored = (anchored_t){.wanted = context_in_query(alphabet, &search->index->tree,
                                                        search->patterns, descent->pattern),
                             .goal = needed - offsets.first,
                             .offsets = offsets};
}

/* The leaves of a descent's subtree whose flanks allow a match, as a bit each. */
SPECIALISED uint32_t sift_leaves(alphabet_t alphabet, const search_t *search,
                                 const descent_t *descent, const anchored_t *anchored)
{
    return sift_flanks(alphabet, &search->index->tree, descent->subtree, anchored->wanted,
                       anchored->offsets.last,
                       word_at(alphabet, search->patterns, descent->pattern + descent->matched),
                       anchored->goal - min_u64(descent->matched, anchored->goal));
}

/* Appends the candidates among those leaves, and asks for their text. Returns the new end. */
SPECIALISED leaf_match_t *add_candidates(alphabet_t alphabet, const search_t *search,
                                         const descent_t *descent, const anchored_t *anchored,
                                         unsigned number, uint32_t leaves, leaf_match_t *candidate)
{
    const lst_index_t *index = search->index;
    uint64_t next = word_at(alphabet, search->patterns, descent->pattern + descent->matched);
    for (; leaves; leaves &= leaves - 1) {
        unsigned leaf = (unsigned)__builtin_ctz(leaves);
        uint64_t flanks = leaf_flanks(&index->tree, descent->subtree.first + leaf);
        uint64_t position = leaf_position(&index->tree, descent->subtree.first + leaf);
        unsigned offset = (unsigned)min_u64(
            shared_context(alphabet, &index->tree, flanks >> NEXT_BITS, anchored->wanted),
            anchored->offsets.first);
        unsigned agreeing = shared_symbols(alphabet, flanks, next);
        bool possible = (offset >= anchored->offsets.last) &
                        ((unsigned)(agreeing >= next_length(alphabet)) |
                         (descent->matched + agreeing >= needed_at(index, anchored, offset)));
        uint32_t matched =
            (uint32_t)choose(position == descent->witness,
                             max_u64(descent->matched, descent->known), descent->matched);
        *candidate =
            (leaf_match_t){position, matched, (uint8_t)number, (uint8_t)leaf, (uint8_t)offset};
        candidate += possible;
    }
    return candidate;
}

/* The tape is flat, so its symbols can be asked for together with the directory. */
SPECIALISED void ask_for_text(alphabet_t alphabet, const tape_t *tape,
                              const leaf_match_t *candidate)
{
    uint64_t position = min_u64(candidate->position + candidate->matched, tape->positions);
    prefetch(tape->symbols + position * alphabet.bits / 8);
    prefetch(tape->symbols + position * alphabet.bits / 8 + READ_REACH);
    prefetch(directory_entry(tape, position));
}

/* Gives a descent's candidates their matches, and returns the best: the largest offset that reaches
 * what it needs, and with it the longest match. */
SPECIALISED best_t weigh_candidates(alphabet_t alphabet, search_t *search, const descent_t *descent,
                                    const anchored_t *anchored, const leaf_match_t *candidate,
                                    const leaf_match_t *end)
{
    const lst_index_t *index = search->index;
    uint64_t best = 0;
    uint32_t leaves = 0;
    for (; candidate < end; candidate++) {
        uint64_t matched =
            candidate->matched +
            match_flat_tape(alphabet, &index->tape, candidate->position + candidate->matched,
                            search->patterns, descent->pattern + candidate->matched,
                            descent->length - candidate->matched, &search->steps);
        uint64_t score = choose(matched >= needed_at(index, anchored, candidate->offset),
                                (uint64_t)candidate->offset << 32 | matched, 0);
        leaves = (uint32_t)choose(score > best, 0, leaves) | (uint32_t)(score >= best)
                                                                 << candidate->leaf;
        best = max_u64(best, score);
    }
    if (best == 0)
        return (best_t){0};
    unsigned lowest = (unsigned)__builtin_ctz(leaves), count = count_bits(leaves);
    return (best_t){descent->subtree.first + lowest, count, (uint32_t)best, (unsigned)(best >> 32),
                    (uint64_t)leaves >> lowest >> count != 0};
}

/* Moves a descent back from its anchor, to the start that it has a match from, if any. */
static inline void conclude(descent_t *descent, const anchored_t *anchored, best_t found)
{
    bool any = found.count > 0;
    unsigned offset = (unsigned)choose(any, found.offset, anchored->offsets.first),
             slid = anchored->offsets.first - offset;
    descent->ruled_out =
        (uint8_t)choose(any, slid, anchored->offsets.first - anchored->offsets.last + 1);
    descent->pattern -= offset;
    descent->length += offset;
    descent->needed -= slid;
    descent->matched = (uint32_t)choose(any, found.matched + offset, 0);
    descent->subtree = (subtree_t){
        NO_NODE, choose(any, make_first(found.rank, offset, found.scattered), 0), found.count};
}

/* The part of a call's descents that one stage works on. */
typedef struct {
    descent_t *descents;
    const anchored_t *anchored;
    unsigned count;
} descent_group_t;

static inline descent_group_t group_at(descent_t *descents, const anchored_t *anchored,
                                       size_t count, size_t number)
{
    size_t first = min_u64(number * DESCENTS_PER_GROUP, count);
    return (descent_group_t){descents + first, anchored + first,
                             (unsigned)min_u64(count - first, DESCENTS_PER_GROUP)};
}

static inline void ask_for_leaves(const tree_t *tree, descent_group_t group)
{
    for (unsigned i = 0; i < group.count; i++)
        prefetch_leaves(tree, group.descents[i].subtree);
}

/* The list ends with one that is for no descent. */
SPECIALISED void list_candidates(alphabet_t alphabet, const search_t *search, descent_group_t group,
                                 leaf_match_t *candidates)
{
    leaf_match_t *end = candidates;
    for (unsigned i = 0; i < group.count; i++)
        if (group.descents[i].subtree.count <= BURST_LEAVES)
            end = add_candidates(
                alphabet, search, &group.descents[i], &group.anchored[i], i,
                sift_leaves(alphabet, search, &group.descents[i], &group.anchored[i]), end);
    for (const leaf_match_t *candidate = candidates; candidate < end; candidate++)
        ask_for_text(alphabet, &search->index->tape, candidate);
    end->descent = DESCENTS_PER_GROUP;
}

SPECIALISED void resolve_group(alphabet_t alphabet, search_t *search, descent_group_t group,
                               const leaf_match_t *next)
{
    descent_t *descents = group.descents;
    const anchored_t *anchored = group.anchored;
    for (unsigned i = 0; i < group.count; i++) {
        const leaf_match_t *first = next;
        while (next->descent == i)
            next++;
        best_t found = first < next ? weigh_candidates(alphabet, search, &descents[i], &anchored[i],
                                                       first, next)
                                    : (best_t){0};
        if (UNLIKELY(may_do_better(&descents[i], &anchored[i], found)))
            found = lsti_best_ancestor(search, &descents[i], &anchored[i], found);
        conclude(&descents[i], &anchored[i], found);
    }
}

SPECIALISED void search_anchored(alphabet_t alphabet, search_t *search, descent_t *descents,
                                 size_t count)
{
    anchored_t anchored[MOST_DESCENTS];
    const anchor_rule_t rule = search->index->rule; /* a copy, which no store can change */
    for (size_t i = 0; i < count; i++)
        go_to_anchor(alphabet, search, &rule, &descents[i], &anchored[i]);
    lsti_fast_search_all(search, descents, count);

    /* Each group waits a round for its leaves, and another for its text. */
    leaf_match_t candidates[2][DESCENTS_PER_GROUP * BURST_LEAVES + 1];
    for (size_t round = 0; round < divide_up(count, DESCENTS_PER_GROUP) + 2; round++) {
        ask_for_leaves(&search->index->tree, group_at(descents, anchored, count, round));
        if (round >= 1)
            list_candidates(alphabet, search, group_at(descents, anchored, count, round - 1),
                            candidates[round % 2]);
        if (round >= 2)
            resolve_group(alphabet, search, group_at(descents, anchored, count, round - 2),
                          candidates[(round - 1) % 2]);
    }
}

FOR_NEWER_PROCESSORS static void search_dna_newer(search_t *search, descent_t *descents,
                                                  size_t count)
{
    search_anchored(DNA, search, descents, count);
}

void lsti_search_anchored(search_t *search, descent_t *descents, size_t count)
{
    if (!is_dna(search->index->alphabet))
        search_anchored(PROTEIN, search, descents, count);
    else if (has_newer_processor())
        search_dna_newer(search, descents, count);
    else
        search_anchored(DNA, search, descents, count);
}
