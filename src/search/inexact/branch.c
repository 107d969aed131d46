/* Branching in the trie. Paths wait on a stack. A round takes some of them, asks for what they read
 * next, and then moves each on by one stage. */
#include "base/processor.h"
#include "index/bucket.h"
#include "search/inexact/candidates.h"
#include "search/inexact/compare.h"

enum {
    FEW_LEAVES = 2, /* so many are sooner compared on the tape than told apart by their nodes */
};

static uint32_t start_of(const lst_workspace_t *workspace, const path_t *path)
{
    return workspace->branching.factors[path->strand].starts[path->search];
}

static uint32_t length_of(const lst_workspace_t *workspace, const path_t *path)
{
    return workspace->pattern.length - start_of(workspace, path);
}

/* The path's next position, among those of both strands. */
static size_t place_in_pattern(const lst_workspace_t *workspace, const path_t *path)
{
    return (size_t)path->strand * workspace->pattern.length + start_of(workspace, path) +
           path->depth;
}

/* The symbols with which a path may go on. */
static uint32_t choices(const lst_workspace_t *workspace, const path_t *path, uint32_t *allowed)
{
    size_t place = place_in_pattern(workspace, path);
    *allowed = workspace->pattern.allowed.at[place];
    bool has_spare = path->search + path->mismatches < workspace->branching.factor_at.at[place];
    return has_spare && !(*allowed & STRICT) ? UINT32_MAX : *allowed;
}

static path_t extended(path_t path, uint32_t allowed, unsigned symbol)
{
    path.depth++;
    path.mismatches = (uint8_t)(path.mismatches + !(allowed >> symbol & 1));
    return path;
}

/* The stack has room for all of a round's branches. */
static void push(lst_workspace_t *workspace, path_t path)
{
    workspace->branching.stack.at[workspace->branching.stack.count++] = path;
}

/* For a path that has matched all its suffix. */
static void report(lst_workspace_t *workspace, const path_t *path)
{
    if (path->search > 0 || is_selective(workspace->pattern.request))
        add_candidates(workspace, path);
    else
        lsti_collect_leaves(&workspace->collector, &workspace->search.index->tree, path->subtree,
                            path->strand, path->mismatches);
}

static void go_on(lst_workspace_t *workspace, path_t path)
{
    const tree_t *tree = &workspace->search.index->tree;
    if (UNLIKELY(!holds_leaves(tree, path.subtree.first, path.subtree.count)))
        workspace->search.damaged = true;
    else if (path.subtree.count <= FEW_LEAVES)
        add_candidates(workspace, &path);
    else
        push(workspace, path);
}

/* Takes a path to the end of the jump table, and leaves its branches on the stack. False if it ends
 * on the way. */
SPECIALISED bool cross_table(alphabet_t alphabet, lst_workspace_t *workspace, path_t *path)
{
    const branching_t *branching = &workspace->branching;
    size_t first = place_in_pattern(workspace, path) - path->depth;
    const uint32_t *allowed = workspace->pattern.allowed.at + first;
    const uint8_t *factor_at = branching->factor_at.at + first;
    uint32_t end =
        (uint32_t)min_u64(workspace->search.index->jump.depth, length_of(workspace, path));
    uint64_t key = path->subtree.node;
    for (uint32_t depth = path->depth; depth < end; depth++) {
        uint32_t set = allowed[depth], all = (1U << alphabet.size) - 1;
        bool has_spare = path->search + path->mismatches < factor_at[depth] && !(set & STRICT);
        uint32_t own = set & -set & all;
        for (uint32_t others = (has_spare ? all : set & all) & ~own; others; others &= others - 1) {
            unsigned symbol = (unsigned)__builtin_ctz(others);
            push(workspace, (path_t){{key * alphabet.size + symbol, 0, 0},
                                     depth + 1,
                                     (uint8_t)(path->mismatches + (~set >> symbol & 1)),
                                     path->strand,
                                     AT_KEY,
                                     path->search});
        }
        if (!own)
            return false;
        key = key * alphabet.size + (unsigned)__builtin_ctz(own);
    }
    path->subtree.node = key;
    path->depth = end;
    return true;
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
    go_on(workspace, path);
}

/* Follows a fast link, factor by factor, to depth `end`. False if that takes too many mismatches.
 */
static bool follow_link(lst_workspace_t *workspace, path_t *path, uint64_t position, uint32_t end)
{
    sets_t sets = sets_on(&workspace->pattern, path->strand);
    side_t text = lsti_side_of_tape(workspace->search.index);
    uint32_t start = start_of(workspace, path);
    while (path->depth < end) {
        unsigned factor = workspace->branching.factor_at.at[place_in_pattern(workspace, path)];
        uint32_t stop = (uint32_t)min_u64(
            start + end, workspace->branching.factors[path->strand].starts[factor + 1]);
        unsigned mismatches =
            path->mismatches + lsti_count_mismatches(&workspace->periods, sets, &text,
                                                     position - start, start + path->depth, stop);
        if (path->search + mismatches > factor)
            return false;
        path->mismatches = (uint8_t)mismatches;
        path->depth = stop - start;
    }
    return true;
}

/* Follows the first `length` symbols of a word, or as many as the path has left. */
SPECIALISED bool follow_word(alphabet_t alphabet, const lst_workspace_t *workspace, path_t *path,
                             uint64_t word, uint64_t length)
{
    size_t place = place_in_pattern(workspace, path);
    const uint32_t *allowed = workspace->pattern.allowed.at + place;
    const uint8_t *factor_at = workspace->branching.factor_at.at + place;
    unsigned mismatches = path->mismatches;
    length = min_u64(length, length_of(workspace, path) - path->depth);
    for (uint64_t i = 0; i < length; i++, word >>= alphabet.bits) {
        mismatches += cost_of_symbol(allowed[i], (unsigned)low_bits(word, alphabet.bits));
        if (path->search + mismatches > factor_at[i])
            return false;
    }
    path->mismatches = (uint8_t)mismatches;
    path->depth += (uint32_t)length;
    return true;
}

/* A path first waits at a fast link, until the word that it starts with has been read. */
SPECIALISED bool follow_tail(alphabet_t alphabet, lst_workspace_t *workspace, path_t *path,
                             const node_t *node)
{
    branching_t *branching = &workspace->branching;
    if (!node->linked)
        return follow_word(alphabet, workspace, path, node->tail, node->tail_length);
    if (path->stage == AT_LINK) {
        path->stage = AT_NODE;
        return follow_link(
            workspace, path, node->tail,
            (uint32_t)min_u64(path->depth + node->tail_length, length_of(workspace, path)));
    }
    branching->linked[branching->link_count] = *path;
    branching->links[branching->link_count++] = node->tail + path->depth;
    return false;
}

SPECIALISED void branch_at_node(alphabet_t alphabet, lst_workspace_t *workspace, path_t path)
{
    const tree_t *tree = &workspace->search.index->tree;
    if (UNLIKELY(path.subtree.node >= tree->size || precedes_root(tree, path.subtree.node))) {
        workspace->search.damaged = true;
        return;
    }
    node_t node = read_node(alphabet, tree, path.subtree.node);
    if (!follow_tail(alphabet, workspace, &path, &node))
        return;
    if (path.depth == length_of(workspace, &path)) {
        report(workspace, &path);
        return;
    }
    uint32_t allowed, symbols = choices(workspace, &path, &allowed) & node.children;
    for (uint64_t room = path.subtree.count; symbols; symbols &= symbols - 1) {
        unsigned symbol = (unsigned)__builtin_ctz(symbols);
        path_t next = extended(path, allowed, symbol);
        next.subtree = child_of(alphabet, tree, &node, path.subtree, symbol);
        if (UNLIKELY(next.subtree.count > room || next.subtree.count == path.subtree.count)) {
            workspace->search.damaged = true;
            return;
        }
        room -= next.subtree.count;
        go_on(workspace, next);
    }
}

SPECIALISED void enter_bucket(alphabet_t alphabet, lst_workspace_t *workspace, path_t path)
{
    const tree_t *tree = &workspace->search.index->tree;
    bucket_t bucket;
    path.stage = AT_NODE;
    if (path.subtree.node < tree->size && !precedes_root(tree, path.subtree.node)) {
        branch_at_node(alphabet, workspace, path);
    } else if (lsti_open_bucket(alphabet, tree, path.subtree, &bucket)) {
        path.subtree = bucket.root;
        go_on(workspace, path);
    } else {
        workspace->search.damaged = true;
    }
}

SPECIALISED void enter_links(alphabet_t alphabet, lst_workspace_t *workspace)
{
    branching_t *branching = &workspace->branching;
    uint64_t words[PATHS_PER_ROUND];
    lsti_tape_words(alphabet, &workspace->search.index->tape, branching->links,
                    branching->link_count, word_symbols(alphabet), words);
    for (size_t i = 0; i < branching->link_count; i++) {
        path_t ahead = branching->linked[i];
        branching->linked[i].stage = AT_LINK;
        if (!follow_word(alphabet, workspace, &ahead, words[i], word_symbols(alphabet)))
            continue;
        if (ahead.depth == length_of(workspace, &ahead))
            report(workspace, &ahead);
        else
            push(workspace, branching->linked[i]);
    }
    branching->link_count = 0;
}

/* Branches within the jump table read nothing, and are taken on the way. False if memory runs out.
 */
SPECIALISED bool take_round(alphabet_t alphabet, lst_workspace_t *workspace)
{
    const lst_index_t *index = workspace->search.index;
    branching_t *branching = &workspace->branching;
    if (!vector_reserve(&branching->stack, branching->stack.count + (size_t)PATHS_PER_ROUND *
                                                                        (2 + index->jump.depth) *
                                                                        alphabet.size))
        return false;

    path_t paths[PATHS_PER_ROUND];
    uintptr_t addresses[PATHS_PER_ROUND + 1];
    burst_t burst = {addresses, 0};
    while (burst.count < PATHS_PER_ROUND && branching->stack.count > 0) {
        path_t *path = &paths[burst.count];
        *path = branching->stack.at[--branching->stack.count];
        if (path->stage != AT_KEY)
            want(&burst, index->tree.records + min_u64(path->subtree.node, index->tree.size));
        else if (cross_table(alphabet, workspace, path))
            want(&burst, line_of(&index->jump, path->subtree.node));
    }
    fetch_at(&burst, 0);
    fetch_at(&burst, READ_REACH);
    for (size_t i = 0; i < burst.count; i++) {
        if (paths[i].stage == AT_KEY)
            leave_table(workspace, paths[i]);
        else if (paths[i].stage == AT_BUCKET)
            enter_bucket(alphabet, workspace, paths[i]);
        else
            branch_at_node(alphabet, workspace, paths[i]);
    }
    enter_links(alphabet, workspace);
    workspace->search.steps += burst.count;
    return true;
}

static bool start_searches(lst_workspace_t *workspace, unsigned strand)
{
    const lst_index_t *index = workspace->search.index;
    branching_t *branching = &workspace->branching;
    sets_t sets = sets_on(&workspace->pattern, strand);
    const factors_t *factors = &branching->factors[strand];
    branching->factors[strand] = lsti_cut_factors(&branching->cutter, index, sets);
    branching->sketches[strand] = lsti_sketch(index->alphabet, sets, 0);
    for (unsigned factor = 0; factor <= sets.most_mismatches; factor++) {
        memset(branching->factor_at.at + (size_t)strand * sets.length + factors->starts[factor],
               (int)factor, factors->starts[factor + 1] - factors->starts[factor]);
        if (factors->searches >> factor & 1 &&
            !vector_push(
                &branching->stack,
                (path_t){.strand = (uint8_t)strand, .stage = AT_KEY, .search = (uint8_t)factor}))
            return false;
    }
    return true;
}

double lsti_cost_of_branching(lst_workspace_t *workspace)
{
    strands_t strands = workspace->pattern.request->strands;
    double cost = 0;
    for (unsigned strand = strands.first; strand < strands.end; strand++)
        cost += lsti_cut_factors(&workspace->branching.cutter, workspace->search.index,
                                 sets_on(&workspace->pattern, strand))
                    .cost;
    return cost;
}

lst_status_t lsti_branch(lst_workspace_t *workspace, lst_error_t *error)
{
    branching_t *branching = &workspace->branching;
    strands_t strands = workspace->pattern.request->strands;
    branching->stack.count = branching->candidate_count = 0;

    bool has_memory =
        vector_reserve(&branching->factor_at, (size_t)strands.end * workspace->pattern.length);
    for (unsigned strand = strands.first; has_memory && strand < strands.end; strand++)
        has_memory = start_searches(workspace, strand);
    while (has_memory && branching->stack.count > 0)
        has_memory = is_dna(workspace->search.index->alphabet) ? take_round(DNA, workspace)
                                                               : take_round(PROTEIN, workspace);
    if (!has_memory)
        return FAIL_MEMORY(error);
    lsti_verify_candidates(workspace);
    return LST_OK;
}
