/* FastSearch (Hendrian et al., section 3) walks down from the root and matches plus edges by
 * FastDecompact. A search misses the cache at the jump table, the tree, the leaf and the tape, each
 * time at an address that the one before gave. So all probes take one stage together: each asks for
 * what it needs next, and finds it there when its turn comes again. */
#include "search/fast_search.h"

#include "index/bucket.h"

/* Probes that wait for the same stage. */
typedef struct {
    probe_t *at[MOST_PROBES + 1];
    size_t count;
} queue_t;

/* Which stage a probe needs next cannot be predicted, so it is stored either way. */
static inline void enqueue_if(bool condition, queue_t *queue, probe_t *probe)
{
    queue->at[queue->count] = probe;
    queue->count += condition;
}

static void give_up(probe_t *probe)
{
    probe->matched = 0;
    probe->subtree = (subtree_t){NO_NODE, 0, 0};
}

static void meet_damage(search_t *search, probe_t *probe)
{
    search->damaged = true;
    give_up(probe);
}

static bool is_at_least(const lst_index_t *index, uint64_t rank, unsigned length)
{
    uint8_t codes[16];
    lsti_tape_codes(index->alphabet, &index->tape, leaf_position(&index->tree, rank), length,
                    codes);
    return !memchr(codes, GAP, length);
}

/* The string's buckets lie side by side. The first also holds its prefixes that end a run, padded
 * to look like it, and those come first. */
subtree_t lsti_find_short(search_t *search, uint64_t key, unsigned length)
{
    const lst_index_t *index = search->index;
    uint64_t buckets = count_keys(index->alphabet, index->jump.depth - length);
    subtree_t low = read_bucket(&index->jump, key * buckets);
    subtree_t high = read_bucket(&index->jump, (key + 1) * buckets - 1);
    uint64_t first = low.first, end = high.first + high.count;
    bucket_t bucket;
    search->steps++;
    if (!lsti_open_bucket(&index->tree, low, &bucket) || end < bucket.root.first ||
        end > index->tree.leaf_count) {
        search->damaged = true;
        return (subtree_t){NO_NODE, 0, 0};
    }
    for (uint64_t long_enough = bucket.root.first; first < long_enough; search->steps++) {
        uint64_t middle = (first + long_enough) / 2;
        if (is_at_least(index, middle, length))
            long_enough = middle;
        else
            first = middle + 1;
    }
    return (subtree_t){NO_NODE, first, end - first};
}

/* For a probe that ends above the jump table's depth. */
static void match_short(search_t *search, probe_t *probe)
{
    alphabet_t alphabet = search->index->alphabet;
    uint64_t word = word_at(alphabet, search->patterns, probe->pattern);
    give_up(probe);
    for (uint32_t length = (uint32_t)min_u64(probe->length, search->index->jump.depth - 1);
         length > 0 && length >= probe->needed && probe->matched == 0; length--) {
        probe->subtree = lsti_find_short(search, key_of(alphabet, word, length), length);
        probe->matched = probe->subtree.count > 0 ? length : 0;
    }
}

/* Sends a probe on from the root of its subtree, unless it `stops` there. */
static inline void pass_on(search_t *search, probe_t *probe, bool stops, queue_t *nodes,
                           queue_t *leaves)
{
    const tree_t *tree = &search->index->tree;
    subtree_t subtree = probe->subtree;
    if (UNLIKELY(!holds_leaves(tree, subtree.first, subtree.count))) {
        meet_damage(search, probe);
        return;
    }
    bool inner = subtree.node != NO_NODE;
    prefetch(leaf_address(tree, subtree.first));
    prefetch(tree->records + min_u64(subtree.node, tree->size));
    prefetch(tree->records + min_u64(subtree.node, tree->size) + 16);
    enqueue_if(!stops & inner, nodes, probe);
    enqueue_if(!stops & !inner & (probe->matched < probe->length), leaves, probe);
}

SPECIALISED void jump(alphabet_t alphabet, search_t *search, probe_t *probes, size_t count,
                      queue_t *nodes, queue_t *leaves)
{
    const jump_t *table = &search->index->jump;
    uint64_t keys[MOST_PROBES];
    for (size_t i = 0; i < count; i++) {
        uint64_t word = word_at(alphabet, search->patterns, probes[i].pattern);
        keys[i] = key_of(alphabet, word, table->depth);
        prefetch(line_of(table, keys[i]));
    }
    for (size_t i = 0; i < count; i++) {
        probe_t *probe = &probes[i];
        if (UNLIKELY(probe->length < table->depth)) {
            match_short(search, probe);
            continue;
        }
        probe->subtree = read_bucket(table, keys[i]);
        bool empty = probe->subtree.count == 0;
        probe->matched = (uint32_t)choose(empty, 0, table->depth);
        if (UNLIKELY(probe->needed < table->depth) && empty)
            match_short(search, probe);
        else
            pass_on(search, probe, empty, nodes, leaves);
    }
    search->steps += count;
}

/* Passes a bucket's short suffixes, and goes down to a milestone if the probe knows the way. */
static void enter_bucket(search_t *search, probe_t *probe, queue_t *nodes, queue_t *leaves)
{
    bucket_t bucket;
    milestone_t milestone;
    if (probe->entered || !lsti_open_bucket(&search->index->tree, probe->subtree, &bucket)) {
        meet_damage(search, probe);
        return;
    }
    probe->entered = true;
    probe->subtree = bucket.root;
    if (bucket.root.count == 0) {
        match_short(search, probe);
        return;
    }
    if (probe->known > FIRST_MILESTONE_LEVEL &&
        lsti_find_milestone(&bucket, probe->witness, probe->known, &milestone, &search->steps)) {
        probe->subtree = milestone.subtree;
        probe->matched = (uint32_t)milestone.depth;
    }
    pass_on(search, probe, false, nodes, leaves);
}

/* Matches the pattern up to depth `end` against the suffix at `position`. */
SPECIALISED void match_suffix(alphabet_t alphabet, search_t *search, probe_t *probe,
                              uint64_t position, uint64_t end)
{
    uint64_t from = min_u64(max_u64(probe->matched, probe->known), end);
    probe->matched = (uint32_t)(from + match_tape(alphabet, &search->index->tape, position + from,
                                                  search->patterns, probe->pattern + from,
                                                  end - from, &search->steps));
}

/* A fast link's target takes two rounds to arrive: the directory, and then the symbols. */
SPECIALISED bool awaits_link(alphabet_t alphabet, const tape_t *tape, probe_t *probe,
                             uint64_t position)
{
    position += max_u64(probe->matched, probe->known);
    if (probe->waits == 0)
        prefetch(directory_entry(tape, min_u64(position, tape->positions)));
    else if (probe->waits == 1)
        prefetch_tape(alphabet, tape, position);
    probe->waits = (probe->waits + 1) % 3;
    return probe->waits != 0;
}

/* Matches the edge into the probe's node, and takes the edge out that the pattern goes on with. */
SPECIALISED void visit_node(alphabet_t alphabet, search_t *search, probe_t *probe, queue_t *nodes,
                            queue_t *leaves)
{
    const tree_t *tree = &search->index->tree;
    subtree_t here = probe->subtree;
    if (UNLIKELY(here.node >= tree->size || precedes_root(tree, here.node))) {
        enter_bucket(search, probe, nodes, leaves);
        return;
    }
    node_t node = read_node(alphabet, tree, here.node);
    uint64_t depth = probe->matched + node.tail_length, end = min_u64(depth, probe->length);
    if (!UNLIKELY(node.linked)) {
        uint64_t word = word_at(alphabet, search->patterns, probe->pattern + probe->matched);
        probe->matched =
            (uint32_t)min_u64(probe->matched + shared_symbols(alphabet, word, node.tail), end);
    } else if (end > probe->known &&
               awaits_link(alphabet, &search->index->tape, probe, node.tail)) {
        enqueue_if(true, nodes, probe);
        return;
    } else {
        match_suffix(alphabet, search, probe, node.tail, end);
    }

    unsigned symbol = symbol_at(alphabet, search->patterns, probe->pattern + probe->matched);
    bool descends = (probe->matched == depth) & (depth < probe->length) & has_child(&node, symbol);
    subtree_t child = child_of(alphabet, tree, &node, here, symbol);
    probe->subtree = (subtree_t){choose(descends, child.node, here.node),
                                 choose(descends, child.first, here.first),
                                 choose(descends, child.count, here.count)};
    probe->matched += descends;
    search->steps++;
    pass_on(search, probe, !descends, nodes, leaves);
}

/* The edge into a leaf is read from the leaf's own place on the tape. */
SPECIALISED void match_leaf_edges(alphabet_t alphabet, search_t *search, const queue_t *leaves)
{
    const lst_index_t *index = search->index;
    for (size_t i = 0; i < leaves->count; i++) {
        probe_t *probe = leaves->at[i];
        probe->witness = leaf_position(&index->tree, probe->subtree.first);
        probe->matched = (uint32_t)max_u64(probe->matched, probe->known);
        prefetch(directory_entry(&index->tape, probe->witness + probe->matched));
    }
    for (size_t i = 0; i < leaves->count; i++)
        prefetch_tape(alphabet, &index->tape, leaves->at[i]->witness + leaves->at[i]->matched);
    for (size_t i = 0; i < leaves->count; i++)
        match_suffix(alphabet, search, leaves->at[i], leaves->at[i]->witness,
                     leaves->at[i]->length);
}

SPECIALISED void fast_search(alphabet_t alphabet, search_t *shared, probe_t *probes, size_t count)
{
    search_t search = *shared;
    queue_t nodes, leaves;
    nodes.count = leaves.count = 0;
    jump(alphabet, &search, probes, count, &nodes, &leaves);
    for (size_t waiting; (waiting = nodes.count) > 0;) {
        nodes.count = 0;
        for (size_t i = 0; i < waiting; i++)
            visit_node(alphabet, &search, nodes.at[i], &nodes, &leaves);
    }
    match_leaf_edges(alphabet, &search, &leaves);
    *shared = search;
}

void lsti_fast_search_all(search_t *search, probe_t *probes, size_t count)
{
    if (is_dna(search->index->alphabet))
        fast_search(DNA, search, probes, count);
    else
        fast_search(PROTEIN, search, probes, count);
}
