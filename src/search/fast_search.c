/* FastSearch (Hendrian et al., section 3) walks down from the root and matches plus edges by
 * FastDecompact. A descent misses the cache at the jump table, the tree, the leaf and the tape,
 * each time at an address that the one before gave. So many go together, in rounds. In a round each
 * takes one stage, asks for the memory of the next, and joins the queue for that:
 *
 *     new --> line ----------> node --> leaf --> directory --> label --> done
 *              '-> wide line --^ |  ^
 *                                '--'  once for each node on its way
 *
 * With 96 descents that each pass one node, 32 enter in each round:
 *
 *     round    1       2        3        4        5          6
 *     0-31     new     line     node     leaf     directory  label
 *     32-63            new      line     node     leaf       directory
 *     64-95                     new      line     node       leaf
 *
 * By the time a descent's turn comes again, what it asked for has arrived. In a sparse index it
 * ends after the nodes, and sparse/anchored.c goes on from there. */
#include "search/fast_search.h"

#include "base/processor.h"
#include "index/bucket.h"
#include "search/node_lanes.h"

/* Descents that wait for the same stage. */
typedef struct {
    descent_t *at[MOST_DESCENTS + 1];
    size_t count;
} queue_t;

typedef struct {
    queue_t narrow, wide; /* for their bucket, in a line of the jump table or in a wide one */
    queue_t nodes;
    queue_t rare;        /* nodes that do not fit a lane; they are taken in the same round */
    queue_t leaves;      /* for their leaf's position */
    queue_t directories; /* for the entry that says where that lies on the tape */
    queue_t labels;      /* for the symbols there */
    burst_t burst;
    lane_nodes_t *lanes; /* NULL unless nodes are visited in them */
} queues_t;

/* How many enter in a round: enough to hide a miss, and few enough to stay in the cache. */
enum { DESCENTS_PER_ROUND = 32 };

/* The last of so many descents are paused. */
enum { PAUSED_SHARE = 12 };

/* Which stage a descent needs next cannot be predicted, so it is stored either way. */
static inline void enqueue_if(bool condition, queue_t *queue, descent_t *descent)
{
    queue->at[queue->count] = descent;
    queue->count += condition;
}

static void give_up(descent_t *descent)
{
    descent->matched = 0;
    descent->subtree = (subtree_t){NO_NODE, 0, 0};
}

static void meet_damage(search_t *search, descent_t *descent)
{
    search->damaged = true;
    give_up(descent);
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

/* For a descent that ends above the jump table's depth. */
static void match_short(search_t *search, descent_t *descent)
{
    alphabet_t alphabet = search->index->alphabet;
    uint64_t word = word_at(alphabet, search->patterns, descent->pattern);
    give_up(descent);
    for (uint32_t length = (uint32_t)min_u64(descent->length, search->index->jump.depth - 1);
         length > 0 && length >= descent->needed && descent->matched == 0; length--) {
        descent->subtree = lsti_find_short(search, key_of(alphabet, word, length), length);
        descent->matched = descent->subtree.count > 0 ? length : 0;
    }
}

/* Sends a descent on from the root of `subtree` if it `goes_on`, and asks for what it reads next.
 */
SPECIALISED void pass_on(bool sparse, const tree_t *tree, descent_t *descent, subtree_t subtree,
                         bool goes_on, queues_t *queues)
{
    bool inner = sparse ? subtree.count > BURST_LEAVES : subtree.node != NO_NODE;
    uint64_t leaf = (uint64_t)(tree->leaves - tree->records) + subtree.first * tree->leaf_bits / 8;
    want_if(goes_on & (inner | !sparse), &queues->burst,
            (uintptr_t)tree->records + choose(inner | sparse, subtree.node, leaf));
    enqueue_if(goes_on & inner, &queues->nodes, descent);
    if (!sparse)
        enqueue_if(goes_on & !inner, &queues->leaves, descent);
}

/* The same for many, which may lie in the queue of nodes that they are joining. */
SPECIALISED void pass_all_on(bool sparse, const tree_t *tree, descent_t **at, descent_t **end,
                             queues_t *queues)
{
    descent_t **node = queues->nodes.at + queues->nodes.count,
              **leaf = queues->leaves.at + queues->leaves.count;
    uintptr_t *address = queues->burst.addresses + queues->burst.count;
    for (; at < end; at++) {
        descent_t *descent = *at;
        bool inner =
            sparse ? descent->subtree.count > BURST_LEAVES : descent->subtree.node != NO_NODE;
        *address = choose(inner | sparse, (uintptr_t)tree->records + descent->subtree.node,
                          (uintptr_t)leaf_address(tree, descent->subtree.first));
        *node = *leaf = descent;
        address += inner | !sparse;
        node += inner;
        leaf += !inner & !sparse;
    }
    queues->nodes.count = (size_t)(node - queues->nodes.at);
    queues->leaves.count = (size_t)(leaf - queues->leaves.at);
    queues->burst.count = (size_t)(address - queues->burst.addresses);
}

/* The key waits in the descent's subtree. */
SPECIALISED void ask_for_bucket(alphabet_t alphabet, const search_t *search, descent_t *descent,
                                queues_t *queues)
{
    const jump_t *table = &search->index->jump;
    uint64_t word = word_at(alphabet, search->patterns, descent->pattern);
    uint64_t key = key_of(alphabet, word, table->depth);
    descent->subtree.node = choose(descent->paused, descent->subtree.node, key);
    want(&queues->burst, line_of(table, key));
}

/* Where a few buckets hold most suffixes, most lines are wide, and that takes one more round. */
static inline void sort_by_line(const search_t *search, descent_t *descent, queues_t *queues)
{
    const jump_t *table = &search->index->jump;
    uint64_t key = choose(descent->paused, 0, descent->subtree.node);
    bool wide = is_wide(table, key);
    want_if(wide, &queues->burst, wide_address(table, key));
    enqueue_if(wide, &queues->wide, descent);
    enqueue_if(!wide, &queues->narrow, descent);
}

SPECIALISED void jump(bool sparse, search_t *search, descent_t *descent, queues_t *queues)
{
    const jump_t *table = &search->index->jump;
    if (UNLIKELY(descent->paused)) {
        descent->paused = false;
        pass_on(sparse, &search->index->tree, descent, descent->subtree, true, queues);
        return;
    }
    if (UNLIKELY(descent->length < table->depth)) {
        if (!sparse)
            match_short(search, descent);
        else
            give_up(descent);
        return;
    }
    subtree_t bucket = descent->subtree = read_bucket(table, descent->subtree.node);
    bool empty = bucket.count == 0;
    descent->matched = (uint32_t)choose(empty, 0, table->depth);
    if (!sparse && UNLIKELY(descent->needed < table->depth) && empty)
        match_short(search, descent);
    else
        pass_on(sparse, &search->index->tree, descent, bucket, !empty, queues);
}

/* Passes a bucket's short suffixes, and goes down to a shortcut if the descent knows the way. */
static void enter_bucket(search_t *search, descent_t *descent, queues_t *queues)
{
    bucket_t bucket;
    shortcut_t shortcut;
    if (descent->entered || !lsti_open_bucket(search->index->alphabet, &search->index->tree,
                                              descent->subtree, &bucket)) {
        meet_damage(search, descent);
        return;
    }
    descent->entered = true;
    descent->subtree = bucket.root;
    if (bucket.root.count == 0) {
        match_short(search, descent);
        return;
    }
    if (descent->known > FIRST_SHORTCUT_LEVEL &&
        lsti_find_shortcut(&bucket, descent->witness, descent->known, &shortcut, &search->steps)) {
        descent->subtree = shortcut.subtree;
        descent->matched = (uint32_t)shortcut.depth;
    }
    pass_on(has_contexts(&search->index->tree), &search->index->tree, descent, descent->subtree,
            true, queues);
}

/* How far, up to depth `end`, the pattern matches the suffix at `position`. */
SPECIALISED uint64_t match_suffix(alphabet_t alphabet, search_t *search, descent_t *descent,
                                  uint64_t position, uint64_t end)
{
    uint64_t from = min_u64(max_u64(descent->matched, descent->known), end);
    return from + match_tape(alphabet, &search->index->tape, position + from, search->patterns,
                             descent->pattern + from, end - from, &search->steps);
}

/* A fast link's target takes two rounds to arrive: the directory, and then the symbols. */
SPECIALISED bool awaits_link(alphabet_t alphabet, const tape_t *tape, descent_t *descent,
                             burst_t *burst, uint64_t position)
{
    position += max_u64(descent->matched, descent->known);
    if (descent->waits == 0)
        want(burst, directory_entry(tape, min_u64(position, tape->positions)));
    else if (descent->waits == 1)
        want(burst, tape_address(alphabet, tape, position));
    descent->waits = (uint8_t)((descent->waits + 1) % 3);
    return descent->waits != 0;
}

/* Matches the edge into the descent's node, and takes the edge out that the pattern goes on with.
 */
SPECIALISED void visit_node(alphabet_t alphabet, bool sparse, search_t *search, descent_t *descent,
                            queues_t *queues)
{
    const tree_t *tree = &search->index->tree;
    if (UNLIKELY(descent->subtree.node >= tree->size ||
                 precedes_root(tree, descent->subtree.node))) {
        enter_bucket(search, descent, queues);
        return;
    }
    node_t node = read_node(alphabet, tree, descent->subtree.node);
    uint64_t matched = descent->matched, depth = matched + node.tail_length;
    uint64_t end = min_u64(depth, descent->length);
    if (!node.linked) {
        uint64_t word = word_at(alphabet, search->patterns, descent->pattern + matched);
        matched = min_u64(matched + shared_symbols(alphabet, word, node.tail), end);
    } else if (end > descent->known &&
               awaits_link(alphabet, &search->index->tape, descent, &queues->burst, node.tail)) {
        enqueue_if(true, &queues->nodes, descent);
        return;
    } else {
        matched = match_suffix(alphabet, search, descent, node.tail, end);
    }

    unsigned symbol = symbol_at(alphabet, search->patterns, descent->pattern + matched);
    bool descends = (matched == depth) & (depth < descent->length) & has_child(&node, symbol);
    subtree_t child = child_of(alphabet, tree, &node, descent->subtree, symbol);
    descent->subtree =
        (subtree_t){child.node, choose(descends, child.first, descent->subtree.first),
                    choose(descends, child.count, descent->subtree.count)};
    descent->matched = (uint32_t)(matched + descends);
    pass_on(sparse, tree, descent, child, descends, queues);
}

/* Visits the first `count` of the queue's nodes if they fit lanes, and moves the others to `rare`.
 */
FOR_LANES void visit_in_lanes(bool sparse, const search_t *search, size_t count, queues_t *queues)
{
    const tree_t tree = search->index->tree;
    const uint8_t *patterns = search->patterns;
    descent_t **descents = queues->nodes.at;
    lane_nodes_t *nodes = queues->lanes;
    size_t filled = 0, moved = 0;
    for (size_t i = 0; i < count; i++) {
        descent_t *descent = descents[filled] = descents[i];
        if (UNLIKELY(!fill_lane(&tree, patterns, descent, &nodes[filled / NODE_LANES],
                                filled % NODE_LANES)))
            enqueue_if(true, &queues->rare, descent);
        else
            filled++;
    }
    for (size_t lane = filled; lane % NODE_LANES != 0; lane++)
        nodes[lane / NODE_LANES].head[lane % NODE_LANES] = 0;
    for (size_t first = 0; first < filled; first += NODE_LANES) {
        lane_steps_t steps = step_in_lanes(nodes++);
        for (size_t lane = 0; lane < min_u64(NODE_LANES, filled - first); lane++) {
            descent_t *descent = descents[moved] = descents[first + lane];
            moved += apply_lane(&steps, lane, descent);
            prefetch_at((uintptr_t)tree.records + descent->subtree.node);
        }
    }
    pass_all_on(sparse, &tree, descents, descents + moved, queues);
}

FOR_NEWER_PROCESSORS static void visit_all_in_lanes(const search_t *search, size_t count,
                                                    queues_t *queues)
{
    if (has_contexts(&search->index->tree))
        visit_in_lanes(true, search, count, queues);
    else
        visit_in_lanes(false, search, count, queues);
}

/* The edge into a leaf is read from the leaf's own place on the tape. */
static inline void visit_leaf(const lst_index_t *index, descent_t *descent, queues_t *queues)
{
    uint64_t rank = min_u64(descent->subtree.first, index->tree.leaf_count);
    descent->witness = leaf_position(&index->tree, rank);
    descent->matched = (uint32_t)max_u64(descent->matched, descent->known);
    want(&queues->burst, directory_entry(&index->tape, descent->witness + descent->matched));
    enqueue_if(true, &queues->directories, descent);
}

/* Empties a queue, and returns how many it held. They stay in place until they are overwritten. */
static inline size_t take_all(queue_t *queue)
{
    size_t count = queue->count;
    queue->count = 0;
    return count;
}

/* Moves every waiting descent on by one stage. The last stage goes first, so that each descent
 * waits a whole round for what it asked for. Returns how many there were. */
SPECIALISED size_t advance(alphabet_t alphabet, bool sparse, search_t *search, queues_t *queues)
{
    const lst_index_t *index = search->index;
    size_t labels = take_all(&queues->labels), directories = take_all(&queues->directories);
    size_t leaves = take_all(&queues->leaves), nodes = take_all(&queues->nodes);
    for (size_t i = 0; i < labels; i++) {
        descent_t *descent = queues->labels.at[i];
        descent->matched =
            (uint32_t)match_suffix(alphabet, search, descent, descent->witness, descent->length);
    }
    for (size_t i = 0; i < directories; i++) {
        descent_t *descent = queues->directories.at[i];
        want(&queues->burst,
             tape_address(alphabet, &index->tape, descent->witness + descent->matched));
        enqueue_if(true, &queues->labels, descent);
    }
    for (size_t i = 0; i < leaves; i++)
        visit_leaf(index, queues->leaves.at[i], queues);
    if (queues->lanes)
        visit_all_in_lanes(search, nodes, queues);
    queue_t *singly = queues->lanes ? &queues->rare : &queues->nodes;
    for (size_t i = 0, count = queues->lanes ? take_all(singly) : nodes; i < count; i++)
        visit_node(alphabet, sparse, search, singly->at[i], queues);
    search->steps += nodes;
    return labels + directories + leaves + nodes;
}

/* The descents that have not yet left the jump table: from `next` on they have asked for their
 * line, and from `unasked` on they have not begun. */
typedef struct {
    descent_t *next, *unasked, *end;
} entrance_t;

/* Takes those that have their line to their bucket, and lets a round's worth of new ones ask. */
SPECIALISED void admit(alphabet_t alphabet, bool sparse, search_t *search, entrance_t *entrance,
                       queues_t *queues)
{
    for (size_t i = 0, wide = take_all(&queues->wide); i < wide; i++)
        jump(sparse, search, queues->wide.at[i], queues);
    for (; entrance->next < entrance->unasked; entrance->next++)
        sort_by_line(search, entrance->next, queues);
    for (size_t i = 0, narrow = take_all(&queues->narrow); i < narrow; i++)
        jump(sparse, search, queues->narrow.at[i], queues);
    for (size_t i = min_u64(DESCENTS_PER_ROUND, (size_t)(entrance->end - entrance->unasked)); i > 0;
         i--)
        ask_for_bucket(alphabet, search, entrance->unasked++, queues);
}

static inline void pause_if_few(queue_t *nodes, size_t count)
{
    if (nodes->count * PAUSED_SHARE < count)
        for (size_t i = take_all(nodes); i > 0; i--)
            nodes->at[i - 1]->paused = true;
}

SPECIALISED void fast_search(alphabet_t alphabet, bool sparse, search_t *search,
                             descent_t *descents, size_t count, lane_nodes_t *lanes)
{
    uintptr_t addresses[MOST_DESCENTS + 1];
    queues_t queues;
    queues.burst = (burst_t){addresses, 0};
    queues.lanes = lanes;
    queues.narrow.count = queues.wide.count = queues.nodes.count = queues.rare.count =
        queues.leaves.count = queues.directories.count = queues.labels.count = 0;
    entrance_t entrance = {descents, descents, descents + count};
    while (advance(alphabet, sparse, search, &queues) > 0 || entrance.next < entrance.end ||
           queues.wide.count > 0) {
        admit(alphabet, sparse, search, &entrance, &queues);
        if (entrance.next == entrance.end && search->may_pause && !sparse)
            pause_if_few(&queues.nodes, count);
        fetch_at(&queues.burst, 0);
        fetch_at(&queues.burst, READ_REACH);
        queues.burst.count = 0;
    }
    search->steps += count;
    for (descent_t *descent = descents; descent < descents + count; descent++)
        if (UNLIKELY(!holds_leaves(&search->index->tree, descent->subtree.first,
                                   descent->subtree.count)))
            meet_damage(search, descent);
}

SPECIALISED void search_either_kind(alphabet_t alphabet, search_t *search, descent_t *descents,
                                    size_t count, lane_nodes_t *lanes)
{
    if (has_contexts(&search->index->tree))
        fast_search(alphabet, true, search, descents, count, lanes);
    else
        fast_search(alphabet, false, search, descents, count, lanes);
}

FOR_NEWER_PROCESSORS static void search_dna_newer(search_t *search, descent_t *descents,
                                                  size_t count)
{
    lane_nodes_t lanes[MOST_DESCENTS / NODE_LANES];
    search_either_kind(DNA, search, descents, count, lanes);
}

void lsti_fast_search_all(search_t *search, descent_t *descents, size_t count)
{
    if (!is_dna(search->index->alphabet))
        search_either_kind(PROTEIN, search, descents, count, NULL);
    else if (has_newer_processor())
        search_dna_newer(search, descents, count);
    else
        search_either_kind(DNA, search, descents, count, NULL);
}
