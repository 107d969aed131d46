/* No path is kept. It is walked again from above, through nodes that are in the cache, and without
 * comparing a symbol: first to the shallowest node that is deep enough, and from there for as long
 * as it holds one of the two passing leaves that lie nearest to where the probe ended. */
#include "search/sparse/climb.h"

#include "index/bucket.h"
#include "search/sparse/filter.h"

/* A node of the probe's path. */
typedef struct {
    subtree_t subtree, child; /* the child's count is 0 where the path ends */
    uint64_t depth;           /* up to which it matches */
} place_t;

static inline bool holds_leaf(subtree_t subtree, uint64_t rank)
{
    return rank - subtree.first < subtree.count;
}

/* `depth` is that of the string up to the subtree's tail. Damage ends the path. */
SPECIALISED place_t enter_node(alphabet_t alphabet, search_t *search, const probe_t *probe,
                               subtree_t subtree, uint64_t depth)
{
    const tree_t *tree = &search->index->tree;
    place_t place = {subtree, {NO_NODE, 0, 0}, node_depth(probe)};
    if (subtree.count <= probe->subtree.count || subtree.node >= tree->size)
        return place;
    node_t node = read_node(alphabet, tree, subtree.node);
    place.depth = min_u64(depth + node.tail_length, place.depth);
    subtree_t child = child_of(alphabet, tree, &node, subtree,
                               symbol_at(alphabet, search->patterns, probe->pattern + place.depth));
    if (child.count > BURST_LEAVES && child.count < subtree.count &&
        holds_leaves(tree, child.first, child.count) && holds_leaf(child, probe->subtree.first))
        place.child = child;
    search->steps++;
    return place;
}

static best_t take_passing(sieve_t *sieve, place_t place)
{
    uint64_t end = place.subtree.first + place.subtree.count;
    uint64_t count = lsti_count_passing(sieve, place.subtree.first, end);
    bool scattered = count < place.subtree.count;
    uint64_t rank = count > 0 && scattered ? lsti_next_passing(sieve, place.subtree.first, end, 0)
                                           : place.subtree.first;
    if (rank == NO_LEAF || count > end - rank)
        return (best_t){0};
    return (best_t){rank, count, (uint32_t)place.depth, sieve->filter.length,
                    scattered && count > 1};
}

SPECIALISED best_t climb(alphabet_t alphabet, search_t *search, const probe_t *probe,
                         const anchored_t *anchored, best_t best)
{
    const lst_index_t *index = search->index;
    uint64_t key =
        key_of(alphabet, word_at(alphabet, search->patterns, probe->pattern), index->jump.depth);
    bucket_t bucket;
    if (!lsti_open_bucket(alphabet, &index->tree, read_bucket(&index->jump, key), &bucket))
        return best;
    shortcut_t from = {.subtree = bucket.root, .depth = index->jump.depth}, shortcut;
    if (probe->known > FIRST_SHORTCUT_LEVEL &&
        lsti_find_shortcut(&bucket, probe->witness, probe->known, &shortcut, &search->steps))
        from = shortcut;
    if (!holds_leaves(&index->tree, from.subtree.first, from.subtree.count) ||
        !holds_leaf(from.subtree, probe->subtree.first))
        return best;
    place_t place = enter_node(alphabet, search, probe, from.subtree, from.depth);

    unsigned last = best.count > 0 ? best.offset + 1 : anchored->offsets.last;
    for (unsigned offset = anchored->offsets.first + 1; offset-- > last;) {
        uint64_t floor = needed_at(index, anchored, offset);
        if (floor > node_depth(probe))
            break;
        while (place.depth < max_u64(floor, probe->known) && place.child.count > 0)
            place = enter_node(alphabet, search, probe, place.child, place.depth + 1);
        sieve_t sieve = make_sieve(index, anchored->wanted, offset);
        sieve.has_looked = true;
        sieve.wavelet = bucket.contexts;
        uint64_t end = place.subtree.first + place.subtree.count;
        uint64_t after = lsti_next_passing(&sieve, probe->subtree.first, end, 0), before = NO_LEAF;
        if (!holds_leaf(probe->subtree, after))
            before = lsti_last_passing(&sieve, place.subtree.first, probe->subtree.first);
        if (before != NO_LEAF || after != NO_LEAF) {
            while (holds_leaf(place.child, before) || holds_leaf(place.child, after))
                place = enter_node(alphabet, search, probe, place.child, place.depth + 1);
            best = take_passing(&sieve, place);
            last = offset;
        }
        search->steps += sieve.steps;
    }
    return best;
}

best_t lsti_climb(search_t *search, const probe_t *probe, const anchored_t *anchored, best_t best)
{
    /* Most often the probe's own node has the leaves. */
    if (probe->subtree.count > BURST_LEAVES) {
        sieve_t sieve = make_sieve(search->index, anchored->wanted, anchored->offsets.first);
        best = take_passing(&sieve, (place_t){.subtree = probe->subtree, .depth = probe->matched});
        search->steps += sieve.steps;
        if (best.count > 0 ||
            (probe->matched == anchored->goal && anchored->offsets.first == anchored->offsets.last))
            return best;
    }
    return is_dna(search->index->alphabet) ? climb(DNA, search, probe, anchored, best)
                                           : climb(PROTEIN, search, probe, anchored, best);
}
