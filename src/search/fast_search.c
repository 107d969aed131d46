/* FastSearch (Hendrian et al., section 3) walks down from the root and matches plus edges by
 * FastDecompact. A search misses the cache at the jump table, the tree, the leaf and the tape, each
 * time at an address that the one before gave. So probes go in rounds: each takes one stage and
 * asks for what it needs next, and finds it there in the next round. */
#include "search/fast_search.h"

#include "base/processor.h"
#include "index/bucket.h"
#include "search/node_lanes.h"

/* Probes that wait for the same stage. */
typedef struct {
    probe_t *at[MOST_PROBES + 1];
    size_t count;
} queue_t;

typedef struct {
    queue_t narrow, wide, nodes, rare, leaves, positions, labels;
    burst_t burst;
    lane_nodes_t *lanes; /* NULL unless nodes are visited in them */
} queues_t;

/* How many enter in a round: enough to hide a miss, and few enough to stay in the cache. */
enum { PROBES_PER_ROUND = 32 };

/* The last of so many probes are paused. */
enum { PAUSED_SHARE = 12 };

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
    if (!lsti_open_bucket(index->alphabet, &index->tree, low, &bucket) || end < bucket.root.first ||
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

/* Sends a probe on from the root of `subtree` if it `goes_on`, and asks for what it reads next. */
SPECIALISED void pass_on(bool sparse, const tree_t *tree, probe_t *probe, subtree_t subtree,
                         bool goes_on, queues_t *queues)
{
    bool inner = sparse ? subtree.count > BURST_LEAVES : subtree.node != NO_NODE;
    uint64_t leaf = (uint64_t)(tree->leaves - tree->records) + subtree.first * tree->leaf_bits / 8;
    want_if(goes_on & (inner | !sparse), &queues->burst,
            (uintptr_t)tree->records + choose(inner | sparse, subtree.node, leaf));
    enqueue_if(goes_on & inner, &queues->nodes, probe);
    if (!sparse)
        enqueue_if(goes_on & !inner, &queues->leaves, probe);
}

/* The same for many, which may lie in the queue of nodes that they are joining. */
SPECIALISED void pass_all_on(bool sparse, const tree_t *tree, probe_t **at, probe_t **end,
                             queues_t *queues)
{
    probe_t **node = queues->nodes.at + queues->nodes.count,
            **leaf = queues->leaves.at + queues->leaves.count;
    uintptr_t *address = queues->burst.addresses + queues->burst.count;
    for (; at < end; at++) {
        probe_t *probe = *at;
        bool inner = sparse ? probe->subtree.count > BURST_LEAVES : probe->subtree.node != NO_NODE;
        *address = choose(inner | sparse, (uintptr_t)tree->records + probe->subtree.node,
                          (uintptr_t)leaf_address(tree, probe->subtree.first));
        *node = *leaf = probe;
        address += inner | !sparse;
        node += inner;
        leaf += !inner & !sparse;
    }
    queues->nodes.count = (size_t)(node - queues->nodes.at);
    queues->leaves.count = (size_t)(leaf - queues->leaves.at);
    queues->burst.count = (size_t)(address - queues->burst.addresses);
}

/* The key waits in the probe's subtree. */
SPECIALISED void ask_for_bucket(alphabet_t alphabet, const search_t *search, probe_t *probe,
                                queues_t *queues)
{
    const jump_t *table = &search->index->jump;
    uint64_t word = word_at(alphabet, search->patterns, probe->pattern);
    uint64_t key = key_of(alphabet, word, table->depth);
    probe->subtree.node = choose(probe->paused, probe->subtree.node, key);
    want(&queues->burst, line_of(table, key));
}

/* Where a few buckets hold most suffixes, most lines are wide, and that takes one more round. */
static inline void sort_by_line(const search_t *search, probe_t *probe, queues_t *queues)
{
    const jump_t *table = &search->index->jump;
    uint64_t key = choose(probe->paused, 0, probe->subtree.node);
    bool wide = is_wide(table, key);
    want_if(wide, &queues->burst, wide_address(table, key));
    enqueue_if(wide, &queues->wide, probe);
    enqueue_if(!wide, &queues->narrow, probe);
}

SPECIALISED void jump(bool sparse, search_t *search, probe_t *probe, queues_t *queues)
{
    const jump_t *table = &search->index->jump;
    if (UNLIKELY(probe->paused)) {
        probe->paused = false;
        pass_on(sparse, &search->index->tree, probe, probe->subtree, true, queues);
        return;
    }
    if (UNLIKELY(probe->length < table->depth)) {
        if (!sparse)
            match_short(search, probe);
        else
            give_up(probe);
        return;
    }
    subtree_t bucket = probe->subtree = read_bucket(table, probe->subtree.node);
    bool empty = bucket.count == 0;
    probe->matched = (uint32_t)choose(empty, 0, table->depth);
    if (!sparse && UNLIKELY(probe->needed < table->depth) && empty)
        match_short(search, probe);
    else
        pass_on(sparse, &search->index->tree, probe, bucket, !empty, queues);
}

/* Passes a bucket's short suffixes, and goes down to a shortcut if the probe knows the way. */
static void enter_bucket(search_t *search, probe_t *probe, queues_t *queues)
{
    bucket_t bucket;
    shortcut_t shortcut;
    if (probe->entered ||
        !lsti_open_bucket(search->index->alphabet, &search->index->tree, probe->subtree, &bucket)) {
        meet_damage(search, probe);
        return;
    }
    probe->entered = true;
    probe->subtree = bucket.root;
    if (bucket.root.count == 0) {
        match_short(search, probe);
        return;
    }
    if (probe->known > FIRST_SHORTCUT_LEVEL &&
        lsti_find_shortcut(&bucket, probe->witness, probe->known, &shortcut, &search->steps)) {
        probe->subtree = shortcut.subtree;
        probe->matched = (uint32_t)shortcut.depth;
    }
    pass_on(is_sparse(&search->index->tree), &search->index->tree, probe, probe->subtree, true,
            queues);
}

/* How far, up to depth `end`, the pattern matches the suffix at `position`. */
SPECIALISED uint64_t match_suffix(alphabet_t alphabet, search_t *search, probe_t *probe,
                                  uint64_t position, uint64_t end)
{
    uint64_t from = min_u64(max_u64(probe->matched, probe->known), end);
    return from + match_tape(alphabet, &search->index->tape, position + from, search->patterns,
                             probe->pattern + from, end - from, &search->steps);
}

/* A fast link's target takes two rounds to arrive: the directory, and then the symbols. */
SPECIALISED bool awaits_link(alphabet_t alphabet, const tape_t *tape, probe_t *probe,
                             burst_t *burst, uint64_t position)
{
    position += max_u64(probe->matched, probe->known);
    if (probe->waits == 0)
        want(burst, directory_entry(tape, min_u64(position, tape->positions)));
    else if (probe->waits == 1)
        want(burst, tape_address(alphabet, tape, position));
    probe->waits = (uint8_t)((probe->waits + 1) % 3);
    return probe->waits != 0;
}

/* Matches the edge into the probe's node, and takes the edge out that the pattern goes on with. */
SPECIALISED void visit_node(alphabet_t alphabet, bool sparse, search_t *search, probe_t *probe,
                            queues_t *queues)
{
    const tree_t *tree = &search->index->tree;
    if (UNLIKELY(probe->subtree.node >= tree->size || precedes_root(tree, probe->subtree.node))) {
        enter_bucket(search, probe, queues);
        return;
    }
    node_t node = read_node(alphabet, tree, probe->subtree.node);
    uint64_t matched = probe->matched, depth = matched + node.tail_length;
    uint64_t end = min_u64(depth, probe->length);
    if (!node.linked) {
        uint64_t word = word_at(alphabet, search->patterns, probe->pattern + matched);
        matched = min_u64(matched + shared_symbols(alphabet, word, node.tail), end);
    } else if (end > probe->known &&
               awaits_link(alphabet, &search->index->tape, probe, &queues->burst, node.tail)) {
        enqueue_if(true, &queues->nodes, probe);
        return;
    } else {
        matched = match_suffix(alphabet, search, probe, node.tail, end);
    }

    unsigned symbol = symbol_at(alphabet, search->patterns, probe->pattern + matched);
    bool descends = (matched == depth) & (depth < probe->length) & has_child(&node, symbol);
    subtree_t child = child_of(alphabet, tree, &node, probe->subtree, symbol);
    probe->subtree = (subtree_t){child.node, choose(descends, child.first, probe->subtree.first),
                                 choose(descends, child.count, probe->subtree.count)};
    probe->matched = (uint32_t)(matched + descends);
    pass_on(sparse, tree, probe, child, descends, queues);
}

/* Visits the first `count` of the queue's nodes if they fit lanes, and moves the others to `rare`.
 */
FOR_LANES void visit_in_lanes(bool sparse, const search_t *search, size_t count, queues_t *queues)
{
    const tree_t tree = search->index->tree;
    const uint8_t *patterns = search->patterns;
    probe_t **probes = queues->nodes.at;
    lane_nodes_t *nodes = queues->lanes;
    size_t filled = 0, moved = 0;
    for (size_t i = 0; i < count; i++) {
        probe_t *probe = probes[filled] = probes[i];
        if (UNLIKELY(!fill_lane(&tree, patterns, probe, &nodes[filled / NODE_LANES],
                                filled % NODE_LANES)))
            enqueue_if(true, &queues->rare, probe);
        else
            filled++;
    }
    for (size_t lane = filled; lane % NODE_LANES != 0; lane++)
        nodes[lane / NODE_LANES].head[lane % NODE_LANES] = 0;
    for (size_t first = 0; first < filled; first += NODE_LANES) {
        lane_steps_t steps = step_in_lanes(nodes++);
        for (size_t lane = 0; lane < min_u64(NODE_LANES, filled - first); lane++) {
            probe_t *probe = probes[moved] = probes[first + lane];
            moved += apply_lane(&steps, lane, probe);
            prefetch_at((uintptr_t)tree.records + probe->subtree.node);
        }
    }
    pass_all_on(sparse, &tree, probes, probes + moved, queues);
}

FOR_NEWER_PROCESSORS static void visit_all_in_lanes(const search_t *search, size_t count,
                                                    queues_t *queues)
{
    if (is_sparse(&search->index->tree))
        visit_in_lanes(true, search, count, queues);
    else
        visit_in_lanes(false, search, count, queues);
}

/* The edge into a leaf is read from the leaf's own place on the tape. */
static inline void visit_leaf(const lst_index_t *index, probe_t *probe, queues_t *queues)
{
    uint64_t rank = min_u64(probe->subtree.first, index->tree.leaf_count);
    probe->witness = leaf_position(&index->tree, rank);
    probe->matched = (uint32_t)max_u64(probe->matched, probe->known);
    want(&queues->burst, directory_entry(&index->tape, probe->witness + probe->matched));
    enqueue_if(true, &queues->positions, probe);
}

/* Empties a queue, and returns how many it held. They stay in place until they are overwritten. */
static inline size_t take_all(queue_t *queue)
{
    size_t count = queue->count;
    queue->count = 0;
    return count;
}

/* Moves every waiting probe on by one stage. The last stage goes first, so that each probe waits a
 * whole round for what it asked for. Returns how many there were. */
SPECIALISED size_t advance(alphabet_t alphabet, bool sparse, search_t *search, queues_t *queues)
{
    const lst_index_t *index = search->index;
    size_t labels = take_all(&queues->labels), positions = take_all(&queues->positions);
    size_t leaves = take_all(&queues->leaves), nodes = take_all(&queues->nodes);
    for (size_t i = 0; i < labels; i++) {
        probe_t *probe = queues->labels.at[i];
        probe->matched =
            (uint32_t)match_suffix(alphabet, search, probe, probe->witness, probe->length);
    }
    for (size_t i = 0; i < positions; i++) {
        probe_t *probe = queues->positions.at[i];
        want(&queues->burst, tape_address(alphabet, &index->tape, probe->witness + probe->matched));
        enqueue_if(true, &queues->labels, probe);
    }
    for (size_t i = 0; i < leaves; i++)
        visit_leaf(index, queues->leaves.at[i], queues);
    if (queues->lanes)
        visit_all_in_lanes(search, nodes, queues);
    queue_t *singly = queues->lanes ? &queues->rare : &queues->nodes;
    for (size_t i = 0, count = queues->lanes ? take_all(singly) : nodes; i < count; i++)
        visit_node(alphabet, sparse, search, singly->at[i], queues);
    search->steps += nodes;
    return labels + positions + leaves + nodes;
}

SPECIALISED void fast_search(alphabet_t alphabet, bool sparse, search_t *search, probe_t *probes,
                             size_t count, lane_nodes_t *lanes)
{
    uintptr_t addresses[MOST_PROBES + 1];
    queues_t queues;
    queues.burst = (burst_t){addresses, 0};
    queues.lanes = lanes;
    queues.narrow.count = queues.wide.count = queues.nodes.count = queues.rare.count =
        queues.leaves.count = queues.positions.count = queues.labels.count = 0;
    for (size_t jumped = 0, asked = 0; advance(alphabet, sparse, search, &queues) > 0 ||
                                       jumped < count || queues.wide.count > 0;) {
        for (size_t i = 0, wide = take_all(&queues.wide); i < wide; i++)
            jump(sparse, search, queues.wide.at[i], &queues);
        for (; jumped < asked; jumped++)
            sort_by_line(search, &probes[jumped], &queues);
        for (size_t i = 0, narrow = take_all(&queues.narrow); i < narrow; i++)
            jump(sparse, search, queues.narrow.at[i], &queues);
        for (size_t stop = min_u64(asked + PROBES_PER_ROUND, count); asked < stop; asked++)
            ask_for_bucket(alphabet, search, &probes[asked], &queues);
        if (jumped == count && search->may_pause && !sparse &&
            queues.nodes.count * PAUSED_SHARE < count)
            for (size_t i = take_all(&queues.nodes); i > 0; i--)
                queues.nodes.at[i - 1]->paused = true;
        fetch_at(&queues.burst, 0);
        fetch_at(&queues.burst, READ_REACH);
        queues.burst.count = 0;
    }
    search->steps += count;
    for (probe_t *probe = probes; probe < probes + count; probe++)
        if (UNLIKELY(
                !holds_leaves(&search->index->tree, probe->subtree.first, probe->subtree.count)))
            meet_damage(search, probe);
}

SPECIALISED void search_either_kind(alphabet_t alphabet, search_t *search, probe_t *probes,
                                    size_t count, lane_nodes_t *lanes)
{
    if (is_sparse(&search->index->tree))
        fast_search(alphabet, true, search, probes, count, lanes);
    else
        fast_search(alphabet, false, search, probes, count, lanes);
}

FOR_NEWER_PROCESSORS static void search_dna_newer(search_t *search, probe_t *probes, size_t count)
{
    lane_nodes_t lanes[MOST_PROBES / NODE_LANES];
    search_either_kind(DNA, search, probes, count, lanes);
}

void lsti_fast_search_all(search_t *search, probe_t *probes, size_t count)
{
    if (!is_dna(search->index->alphabet))
        search_either_kind(PROTEIN, search, probes, count, NULL);
    else if (has_newer_processor())
        search_dna_newer(search, probes, count);
    else
        search_either_kind(DNA, search, probes, count, NULL);
}
