/* Branching in the trie. Paths wait on a stack. A round takes some of them, asks for what they read
 * next, and then moves each on by one stage. */
#include "base/prefetch.h"
#include "index/bucket.h"
#include "index/walk.h"
#include "search/workspace.h"

enum { PATHS_PER_ROUND = 128, CODES_AT_ONCE = 32 };

/* The symbols with which a path may go on. */
static uint32_t choices(const branching_t *branching, const path_t *path, uint32_t *allowed)
{
    *allowed = branching->allowed.at[(size_t)path->strand * branching->length + path->depth];
    return path->mismatches < branching->most_mismatches ? UINT32_MAX : *allowed;
}

static path_t extended(path_t path, uint32_t allowed, unsigned symbol)
{
    path.depth++;
    path.mismatches = (uint8_t)(path.mismatches + !(allowed >> symbol & 1));
    return path;
}

/* The stack has room for all of a round's branches. */
static void push(branching_t *branching, path_t path)
{
    branching->stack.at[branching->stack.count++] = path;
}

static void report(lst_workspace_t *workspace, const path_t *path)
{
    lsti_collect_leaves(&workspace->collector, &workspace->search.index->tree, path->subtree,
                        path->strand, path->mismatches);
}

static void branch_in_table(lst_workspace_t *workspace, path_t path)
{
    alphabet_t alphabet = workspace->search.index->alphabet;
    uint32_t allowed, symbols = choices(&workspace->branching, &path, &allowed);
    for (symbols = (uint32_t)low_bits(symbols, alphabet.size); symbols; symbols &= symbols - 1) {
        unsigned symbol = (unsigned)__builtin_ctz(symbols);
        path_t next = extended(path, allowed, symbol);
        next.subtree.node = path.subtree.node * alphabet.size + symbol;
        push(&workspace->branching, next);
    }
}

static void leave_table(lst_workspace_t *workspace, path_t path)
{
    const jump_t *table = &workspace->search.index->jump;
    if (path.depth < table->depth) {
        path.subtree = lsti_find_short(&workspace->search, path.subtree.node, path.depth);
        report(workspace, &path);
        return;
    }
    path.subtree = read_bucket(table, path.subtree.node);
    path.stage = AT_BUCKET;
    if (path.subtree.count > 0)
        push(&workspace->branching, path);
}

/* Follows the suffix at `position` to depth `end`. False if that takes too many mismatches. */
static bool follow_suffix(lst_workspace_t *workspace, path_t *path, uint64_t position, uint64_t end)
{
    const lst_index_t *index = workspace->search.index;
    const branching_t *branching = &workspace->branching;
    while (path->depth < end && path->mismatches <= branching->most_mismatches) {
        uint8_t codes[CODES_AT_ONCE];
        uint32_t count = (uint32_t)min_u64(end - path->depth, sizeof codes);
        lsti_tape_codes(index->alphabet, &index->tape, position + path->depth, count, codes);
        path->mismatches = (uint8_t)add_mismatches(branching, path->strand, path->depth, codes,
                                                   count, path->mismatches);
        path->depth += count;
        workspace->search.steps++;
    }
    return path->mismatches <= branching->most_mismatches;
}

static bool follow_tail(lst_workspace_t *workspace, path_t *path, const node_t *node)
{
    alphabet_t alphabet = workspace->search.index->alphabet;
    const branching_t *branching = &workspace->branching;
    uint32_t count = (uint32_t)min_u64(node->tail_length, branching->length - path->depth);
    if (node->linked)
        return follow_suffix(workspace, path, node->tail, path->depth + count);
    uint8_t codes[CODES_AT_ONCE];
    for (uint32_t i = 0; i < count; i++)
        codes[i] = (uint8_t)(low_bits(node->tail >> i * alphabet.bits, alphabet.bits) + 1);
    path->mismatches = (uint8_t)add_mismatches(branching, path->strand, path->depth, codes, count,
                                               path->mismatches);
    path->depth += count;
    return path->mismatches <= branching->most_mismatches;
}

static void branch_at_node(lst_workspace_t *workspace, path_t path)
{
    const lst_index_t *index = workspace->search.index;
    node_t node = read_node(index->alphabet, &index->tree, path.subtree.node);
    if (!follow_tail(workspace, &path, &node))
        return;
    if (path.depth == workspace->branching.length) {
        report(workspace, &path);
        return;
    }
    subtree_t children[MAX_ALPHABET];
    uint32_t allowed, symbols = choices(&workspace->branching, &path, &allowed) & node.children;
    if (symbols &&
        !lsti_list_children(index->alphabet, &index->tree, &node, path.subtree, children)) {
        workspace->search.damaged = true;
        return;
    }
    for (; symbols; symbols &= symbols - 1) {
        unsigned symbol = (unsigned)__builtin_ctz(symbols);
        path_t next = extended(path, allowed, symbol);
        next.subtree = children[symbol];
        push(&workspace->branching, next);
    }
}

static void reach_subtree(lst_workspace_t *workspace, path_t path)
{
    if (path.subtree.node != NO_NODE) {
        branch_at_node(workspace, path);
        return;
    }
    path.subtree.node = leaf_position(&workspace->search.index->tree, path.subtree.first);
    path.stage = AT_LEAF;
    push(&workspace->branching, path);
}

static void enter_bucket(lst_workspace_t *workspace, path_t path)
{
    bucket_t bucket;
    if (!lsti_open_bucket(workspace->search.index->alphabet, &workspace->search.index->tree,
                          path.subtree, &bucket)) {
        workspace->search.damaged = true;
    } else if (bucket.root.count > 0) {
        path.subtree = bucket.root;
        path.stage = AT_NODE;
        reach_subtree(workspace, path);
    }
}

static void take_step(lst_workspace_t *workspace, path_t path)
{
    switch ((branch_stage_t)path.stage) {
    case AT_KEY:
        leave_table(workspace, path);
        break;
    case AT_BUCKET:
        enter_bucket(workspace, path);
        break;
    case AT_NODE:
        reach_subtree(workspace, path);
        break;
    case AT_LEAF:
        path.stage = AT_LABELS;
        push(&workspace->branching, path);
        break;
    case AT_LABELS:
        if (follow_suffix(workspace, &path, path.subtree.node, workspace->branching.length))
            report(workspace, &path);
        break;
    }
}

static const uint8_t *next_address(const lst_index_t *index, const path_t *path)
{
    const tree_t *tree = &index->tree;
    uint64_t node = path->subtree.node;
    if (path->stage == AT_KEY)
        return line_of(&index->jump, node);
    if (path->stage == AT_LEAF)
        return directory_entry(&index->tape, min_u64(node + path->depth, index->tape.positions));
    if (path->stage == AT_LABELS)
        return tape_address(index->alphabet, &index->tape, node + path->depth);
    return node != NO_NODE ? tree->records + min_u64(node, tree->size)
                           : leaf_address(tree, min_u64(path->subtree.first, tree->leaf_count));
}

/* Branches within the jump table read nothing, and are taken on the way. False if memory runs out.
 */
static bool take_round(lst_workspace_t *workspace)
{
    const lst_index_t *index = workspace->search.index;
    branching_t *branching = &workspace->branching;
    uint64_t key_length = min_u64(index->jump.depth, branching->length);
    if (!vector_reserve(&branching->stack, branching->stack.count + (PATHS_PER_ROUND + key_length) *
                                                                        index->alphabet.size))
        return false;

    path_t paths[PATHS_PER_ROUND];
    uintptr_t addresses[PATHS_PER_ROUND + 1];
    burst_t burst = {addresses, 0};
    while (burst.count < PATHS_PER_ROUND && branching->stack.count > 0) {
        path_t path = branching->stack.at[--branching->stack.count];
        if (path.stage == AT_KEY && path.depth < key_length) {
            branch_in_table(workspace, path);
        } else {
            paths[burst.count] = path;
            want(&burst, next_address(index, &path));
        }
    }
    fetch_at(&burst, 0);
    fetch_at(&burst, READ_REACH);
    for (size_t i = 0; i < burst.count; i++)
        take_step(workspace, paths[i]);
    workspace->search.steps += burst.count;
    return true;
}

lst_status_t lsti_branch(lst_workspace_t *workspace, lst_error_t *error)
{
    branching_t *branching = &workspace->branching;
    branching->stack.count = 0;
    for (unsigned strand = branching->first_strand; strand < branching->end_strand; strand++)
        if (!vector_push(&branching->stack, (path_t){.strand = (uint8_t)strand, .stage = AT_KEY}))
            return FAIL_MEMORY(error);
    while (branching->stack.count > 0)
        if (!take_round(workspace))
            return FAIL_MEMORY(error);
    return lsti_report_trouble(workspace, error);
}
