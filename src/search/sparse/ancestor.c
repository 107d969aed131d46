/* Nodes have no parents, and a descent keeps no path. So the path is walked down again, through
 * nodes that are in the cache, and without comparing a symbol. Leaves are in the order of the tree,
 * so the ancestor wanted is the last node that still holds one of two leaves: the nearest with the
 * right context on either side of where the descent ended. */
#include "search/sparse/ancestor.h"

#include "index/bucket.h"
#include "search/sparse/filter.h"

/* A node of the descent's path. */
typedef struct {
    subtree_t subtree, child; /* the child's count is 0 where the path ends */
    uint64_t depth;           /* up to which it matches */
} path_node_t;

static inline bool holds_leaf(subtree_t subtree, uint64_t rank)
{
    return rank - subtree.first < subtree.count;
}

/* `depth` is that of the string up to the subtree's tail. Damage ends the path. */
SPECIALISED path_node_t enter_node(alphabet_t alphabet, search_t *search, const descent_t *descent,
                                   subtree_t subtree, uint64_t depth)
{
    const tree_t *tree = &search->index->tree;
    path_node_t here = {subtree, {NO_NODE, 0, 0}, node_depth(descent)};
    if (subtree.count <= descent->subtree.count || subtree.node >= tree->size)
        return here;
    node_t node = read_node(alphabet, tree, subtree.node);
    here.depth = min_u64(depth + node.tail_length, here.depth);
    subtree_t child =
        child_of(alphabet, tree, &node, subtree,
                 symbol_at(alphabet, search->patterns, descent->pattern + here.depth));
    if (child.count > BURST_LEAVES && child.count < subtree.count &&
        holds_leaves(tree, child.first, child.count) && holds_leaf(child, descent->subtree.first))
        here.child = child;
    search->steps++;
    return here;
}

static best_t take_passing(sieve_t *sieve, path_node_t here)
{
    uint64_t end = here.subtree.first + here.subtree.count;
    uint64_t count = lsti_count_passing(sieve, here.subtree.first, end);
    bool scattered = count < here.subtree.count;
    uint64_t rank = count > 0 && scattered ? lsti_next_passing(sieve, here.subtree.first, end, 0)
                                           : here.subtree.first;
    if (rank == NO_LEAF || count > end - rank)
        return (best_t){0};
    return (best_t){rank, count, (uint32_t)here.depth, sieve->filter.length,
                    scattered && count > 1};
}

SPECIALISED best_t walk_path_again(alphabet_t alphabet, search_t *search, const descent_t *descent,
                                   const anchored_t *anchored, best_t best)
{
    const lst_index_t *index = search->index;
    uint64_t key =
        key_of(alphabet, word_at(alphabet, search->patterns, descent->pattern), index->jump.depth);
    bucket_t bucket;
    if (!lsti_open_bucket(alphabet, &index->tree, read_bucket(&index->jump, key), &bucket))
        return best;
    shortcut_t from = {.subtree = bucket.root, .depth = index->jump.depth}, shortcut;
    if (descent->known > FIRST_SHORTCUT_LEVEL &&
        lsti_find_shortcut(&bucket, descent->witness, descent->known, &shortcut, &search->steps))
        from = shortcut;
    if (!holds_leaves(&index->tree, from.subtree.first, from.subtree.count) ||
        !holds_leaf(from.subtree, descent->subtree.first))
        return best;
    path_node_t here = enter_node(alphabet, search, descent, from.subtree, from.depth);

    unsigned last = best.count > 0 ? best.offset + 1 : anchored->offsets.last;
    for (unsigned offset = anchored->offsets.first + 1; offset-- > last;) {
        uint64_t floor = needed_at(index, anchored, offset);
        if (floor > node_depth(descent))
            break;
        while (here.depth < max_u64(floor, descent->known) && here.child.count > 0)
            here = enter_node(alphabet, search, descent, here.child, here.depth + 1);
        sieve_t sieve = make_sieve(index, anchored->wanted, offset);
        sieve.has_looked = true;
        sieve.wavelet = bucket.contexts;
        uint64_t end = here.subtree.first + here.subtree.count;
        uint64_t after = lsti_next_passing(&sieve, descent->subtree.first, end, 0),
                 before = NO_LEAF;
        if (!holds_leaf(descent->subtree, after))
            before = lsti_last_passing(&sieve, here.subtree.first, descent->subtree.first);
        if (before != NO_LEAF || after != NO_LEAF) {
            while (holds_leaf(here.child, before) || holds_leaf(here.child, after))
                here = enter_node(alphabet, search, descent, here.child, here.depth + 1);
            best = take_passing(&sieve, here);
            last = offset;
        }
        search->steps += sieve.steps;
    }
    return best;
}

best_t lsti_best_ancestor(search_t *search, const descent_t *descent, const anchored_t *anchored,
                          best_t best)
{
    /* Most often the descent's own node has the leaves. */
    if (descent->subtree.count > BURST_LEAVES) {
        sieve_t sieve = make_sieve(search->index, anchored->wanted, anchored->offsets.first);
        best = take_passing(&sieve,
                            (path_node_t){.subtree = descent->subtree, .depth = descent->matched});
        search->steps += sieve.steps;
        if (best.count > 0 || (descent->matched == anchored->goal &&
                               anchored->offsets.first == anchored->offsets.last))
            return best;
    }
    return is_dna(search->index->alphabet)
               ? walk_path_again(DNA, search, descent, anchored, best)
               : walk_path_again(PROTEIN, search, descent, anchored, best);
}
