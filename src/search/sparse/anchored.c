#include "search/sparse/anchored.h"

#include "base/processor.h"
#include "search/match.h"
#include "search/sparse/climb.h"

enum {
    /* So many probes' candidates are fetched together. */
    PROBES_PER_GROUP = 32,
    /* A sliding probe that needs more than FAR_GOAL symbols is told its match from NEAR_GOAL on.
     * Where match after match falls just short, each is then a witness for the next. */
    FAR_GOAL = 256,
    NEAR_GOAL = 64,
};

/* A leaf of a subtree without records that only the text can rule out. */
typedef struct {
    uint64_t position;
    uint32_t matched;
    uint8_t probe, leaf; /* within the group and the subtree */
    uint8_t offset;      /* the largest of the probe's that its context allows */
} candidate_t;

/* Moves a probe to its anchor. One that cannot match is left without symbols. */
SPECIALISED void go_to_anchor(alphabet_t alphabet, const search_t *search, probe_t *probe,
                              anchored_t *anchored)
{
    const anchor_rule_t *rule = &search->index->rule;
    uint32_t needed = probe->slides && probe->needed > FAR_GOAL ? NEAR_GOAL : probe->needed;
    bool slides = probe->slides && needed == probe->needed;
    needed = (uint32_t)max_u64(needed, rule->length);
    if (UNLIKELY(probe->length < needed)) {
        *anchored = (anchored_t){.goal = UINT32_MAX};
        probe->length = 0;
        return;
    }
    offsets_t offsets = find_anchor(alphabet, rule, search->patterns, probe->pattern);
    probe->pattern += offsets.first;
    probe->length -= offsets.first;
    probe->witness += offsets.first;
    probe->known = (uint32_t)choose(probe->known >= rule->length, probe->known - offsets.first, 0);
    *anchored = (anchored_t){.wanted = context_in_query(alphabet, &search->index->tree,
                                                        search->patterns, probe->pattern),
                             .goal = needed - offsets.first,
                             .offsets = {offsets.first, slides ? offsets.last : offsets.first}};
}

/* The leaves of a probe's subtree whose flanks allow a match, as a bit each. */
SPECIALISED uint32_t sift_leaves(alphabet_t alphabet, const search_t *search, const probe_t *probe,
                                 const anchored_t *anchored)
{
    const tree_t *tree = &search->index->tree;
    uint64_t next =
        min_u64(anchored->goal - min_u64(probe->matched, anchored->goal), next_length(alphabet));
    uint64_t context_mask = low_bits(UINT64_MAX, anchored->offsets.last * alphabet.bits)
                            << (flank_bits(tree) - anchored->offsets.last * alphabet.bits);
    uint64_t mask = context_mask | low_bits(UINT64_MAX, next * alphabet.bits);
    uint64_t wanted =
        anchored->wanted << NEXT_BITS |
        low_bits(word_at(alphabet, search->patterns, probe->pattern + probe->matched), NEXT_BITS);
    uint64_t bit = probe->subtree.first * tree->leaf_bits + tree->position_bits;
    uint32_t passing = 0;
    for (unsigned leaf = 0; leaf < probe->subtree.count; leaf++, bit += tree->leaf_bits)
        passing |= (uint32_t)(((load_bits(tree->leaves, bit) ^ wanted) & mask) == 0) << leaf;
    return passing;
}

/* Appends the candidates among those leaves, and asks for their text. Returns the new end. */
SPECIALISED candidate_t *add_candidates(alphabet_t alphabet, const search_t *search,
                                        const probe_t *probe, const anchored_t *anchored,
                                        unsigned number, uint32_t leaves, candidate_t *candidate)
{
    const lst_index_t *index = search->index;
    uint64_t next = word_at(alphabet, search->patterns, probe->pattern + probe->matched);
    for (; leaves; leaves &= leaves - 1) {
        unsigned leaf = (unsigned)__builtin_ctz(leaves);
        uint64_t flanks = leaf_flanks(&index->tree, probe->subtree.first + leaf);
        uint64_t position = leaf_position(&index->tree, probe->subtree.first + leaf);
        unsigned offset = (unsigned)min_u64(
            shared_context(alphabet, &index->tree, flanks >> NEXT_BITS, anchored->wanted),
            anchored->offsets.first);
        unsigned agreeing = shared_symbols(alphabet, flanks, next);
        bool possible = (offset >= anchored->offsets.last) &
                        ((unsigned)(agreeing >= next_length(alphabet)) |
                         (probe->matched + agreeing >= needed_at(index, anchored, offset)));
        uint32_t matched = (uint32_t)choose(position == probe->witness,
                                            max_u64(probe->matched, probe->known), probe->matched);
        *candidate =
            (candidate_t){position, matched, (uint8_t)number, (uint8_t)leaf, (uint8_t)offset};
        candidate += possible;
    }
    return candidate;
}

/* The tape is flat, so its symbols can be asked for together with the directory. */
SPECIALISED void ask_for_text(alphabet_t alphabet, const tape_t *tape, const candidate_t *candidate)
{
    uint64_t position = min_u64(candidate->position + candidate->matched, tape->positions);
    prefetch(tape->symbols + position * alphabet.bits / 8);
    prefetch(tape->symbols + position * alphabet.bits / 8 + READ_REACH);
    prefetch(directory_entry(tape, position));
}

/* Gives a probe's candidates their matches, and returns the best: the largest offset that reaches
 * what it needs, and with it the longest match. */
SPECIALISED best_t weigh_candidates(alphabet_t alphabet, search_t *search, const probe_t *probe,
                                    const anchored_t *anchored, const candidate_t *candidate,
                                    const candidate_t *end)
{
    const lst_index_t *index = search->index;
    uint64_t best = 0;
    uint32_t leaves = 0;
    for (; candidate < end; candidate++) {
        uint64_t matched =
            candidate->matched +
            match_flat_tape(alphabet, &index->tape, candidate->position + candidate->matched,
                            search->patterns, probe->pattern + candidate->matched,
                            probe->length - candidate->matched, &search->steps);
        uint64_t score = choose(matched >= needed_at(index, anchored, candidate->offset),
                                (uint64_t)candidate->offset << 32 | matched, 0);
        leaves = (uint32_t)choose(score > best, 0, leaves) | (uint32_t)(score >= best)
                                                                 << candidate->leaf;
        best = max_u64(best, score);
    }
    if (best == 0)
        return (best_t){0};
    unsigned lowest = (unsigned)__builtin_ctz(leaves), count = count_bits(leaves);
    return (best_t){probe->subtree.first + lowest, count, (uint32_t)best, (unsigned)(best >> 32),
                    (uint64_t)leaves >> lowest >> count != 0};
}

/* Moves a probe back from its anchor, to the start that it has a match from, if any. */
static inline void conclude(probe_t *probe, const anchored_t *anchored, best_t found)
{
    bool any = found.count > 0;
    unsigned offset = (unsigned)choose(any, found.offset, anchored->offsets.first),
             slid = anchored->offsets.first - offset;
    probe->ruled_out =
        (uint8_t)choose(any, slid, anchored->offsets.first - anchored->offsets.last + 1);
    probe->pattern -= offset;
    probe->length += offset;
    probe->needed -= slid;
    probe->matched = (uint32_t)choose(any, found.matched + offset, 0);
    probe->subtree = (subtree_t){
        NO_NODE, choose(any, make_first(found.rank, offset, found.scattered), 0), found.count};
}

/* The part of a call's probes that one stage works on. */
typedef struct {
    probe_t *probes;
    const anchored_t *anchored;
    unsigned count;
} group_t;

static inline group_t group_at(probe_t *probes, const anchored_t *anchored, size_t count,
                               size_t number)
{
    size_t first = min_u64(number * PROBES_PER_GROUP, count);
    return (group_t){probes + first, anchored + first,
                     (unsigned)min_u64(count - first, PROBES_PER_GROUP)};
}

static inline void ask_for_leaves(const tree_t *tree, group_t group)
{
    for (unsigned i = 0; i < group.count; i++)
        prefetch_leaves(tree, group.probes[i].subtree);
}

/* The list ends with one that is for no probe. */
SPECIALISED void list_candidates(alphabet_t alphabet, const search_t *search, group_t group,
                                 candidate_t *candidates)
{
    candidate_t *end = candidates;
    for (unsigned i = 0; i < group.count; i++)
        if (group.probes[i].subtree.count <= BURST_LEAVES)
            end = add_candidates(
                alphabet, search, &group.probes[i], &group.anchored[i], i,
                sift_leaves(alphabet, search, &group.probes[i], &group.anchored[i]), end);
    for (const candidate_t *candidate = candidates; candidate < end; candidate++)
        ask_for_text(alphabet, &search->index->tape, candidate);
    end->probe = PROBES_PER_GROUP;
}

SPECIALISED void resolve_group(alphabet_t alphabet, search_t *search, group_t group,
                               const candidate_t *next)
{
    probe_t *probes = group.probes;
    const anchored_t *anchored = group.anchored;
    for (unsigned i = 0; i < group.count; i++) {
        const candidate_t *first = next;
        while (next->probe == i)
            next++;
        best_t found =
            first < next ? weigh_candidates(alphabet, search, &probes[i], &anchored[i], first, next)
                         : (best_t){0};
        if (UNLIKELY(may_do_better(&probes[i], &anchored[i], found)))
            found = lsti_climb(search, &probes[i], &anchored[i], found);
        conclude(&probes[i], &anchored[i], found);
    }
}

SPECIALISED void search_anchored(alphabet_t alphabet, search_t *search, probe_t *probes,
                                 size_t count)
{
    anchored_t anchored[MOST_PROBES];
    for (size_t i = 0; i < count; i++)
        go_to_anchor(alphabet, search, &probes[i], &anchored[i]);
    lsti_fast_search_all(search, probes, count);

    /* Each group waits a round for its leaves, and another for its text. */
    candidate_t candidates[2][PROBES_PER_GROUP * BURST_LEAVES + 1];
    for (size_t round = 0; round < divide_up(count, PROBES_PER_GROUP) + 2; round++) {
        ask_for_leaves(&search->index->tree, group_at(probes, anchored, count, round));
        if (round >= 1)
            list_candidates(alphabet, search, group_at(probes, anchored, count, round - 1),
                            candidates[round % 2]);
        if (round >= 2)
            resolve_group(alphabet, search, group_at(probes, anchored, count, round - 2),
                          candidates[(round - 1) % 2]);
    }
}

FOR_NEWER_PROCESSORS static void search_dna_newer(search_t *search, probe_t *probes, size_t count)
{
    search_anchored(DNA, search, probes, count);
}

void lsti_search_anchored(search_t *search, probe_t *probes, size_t count)
{
    if (!is_dna(search->index->alphabet))
        search_anchored(PROTEIN, search, probes, count);
    else if (has_newer_processor())
        search_dna_newer(search, probes, count);
    else
        search_anchored(DNA, search, probes, count);
}
