/* Paths wait on a stack. A round takes some of them, asks for what they read next, and then moves
 * each on by one stage. */
#include "search/inexact/branch.h"

#include "base/processor.h"
#include "index/bucket.h"

static uint32_t start_of(const branching_t *branching, const path_t *path)
{
    return branching->cuts[path->strand].starts[path->search];
}

static uint32_t length_of(const branching_t *branching, const path_t *path)
{
    return branching->pattern->length - start_of(branching, path);
}

/* The path's next position, among those of both strands. */
static size_t place_in_pattern(const branching_t *branching, const path_t *path)
{
    return (size_t)path->strand * branching->pattern->length + start_of(branching, path) +
           path->depth;
}

/* The symbols with which a path may go on. */
static uint32_t choices(const branching_t *branching, const path_t *path, uint32_t *allowed)
{
    size_t place = place_in_pattern(branching, path);
    *allowed = branching->pattern->allowed.at[place];
    bool has_spare = path->search + path->mismatches < branching->factor_at.at[place];
    return has_spare && !(*allowed & STRICT) ? UINT32_MAX : *allowed;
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

/* Most candidates fail on their first word, which is read for many at once. */
SPECIALISED void verify_candidates(alphabet_t alphabet, branching_t *branching)
{
    const lst_index_t *index = branching->search->index;
    const tree_t *tree = &index->tree;
    const candidate_leaf_t *leaves = branching->candidates;
    size_t count = branching->candidate_count;
    unsigned length = (unsigned)min_u64(branching->pattern->length, word_symbols(alphabet));
    unsigned most = branching->pattern->request->options.mismatches;
    uint64_t *starts = branching->starts, words[MOST_CANDIDATES];
    for (size_t i = 0; i < count; i++)
        prefetch(leaf_address(tree, min_u64(leaves[i].rank, tree->leaf_count)));
    for (size_t i = 0; i < count; i++)
        starts[i] = leaf_position(tree, min_u64(leaves[i].rank, tree->leaf_count)) -
                    branching->cuts[leaves[i].strand].starts[leaves[i].search];
    lsti_tape_words(alphabet, &index->tape, starts, count, length, words);
    const pattern_t *pattern = branching->pattern;
    bool is_one_filter = pattern->length == length &&
                         !sets_on(pattern, pattern->request->strands.first).words->others;
    for (size_t i = 0; i < count; i++) {
        unsigned strand = leaves[i].strand;
        const word_filter_t *filter = &branching->filters[strand];
        const cut_t *cut = &branching->cuts[strand];
        if (words[i] == NO_WORD || !passes_filter(alphabet, filter, words[i], most))
            continue;
        if (is_one_filter)
            lsti_offer_verified(branching->verifier, pattern, strand, starts[i],
                                verify_word(alphabet, filter, cut, leaves[i].search, words[i]),
                                branching->sink);
        else
            lsti_verify_on_tape(
                branching->verifier, pattern, strand, cut, leaves[i].search,
                (candidate_t){NULL, starts[i], (const uint8_t *)&words[i], 0, length},
                branching->sink);
    }
    branching->search->steps += count;
    branching->verifier->candidates += count;
    branching->candidate_count = 0;
}

FOR_NEWER_PROCESSORS static void verify_newer(branching_t *branching)
{
    if (is_dna(branching->pattern->alphabet))
        verify_candidates(DNA, branching);
    else
        verify_candidates(PROTEIN, branching);
}

static void verify_waiting(branching_t *branching)
{
    if (branching->candidate_count == 0)
        return;
    if (has_newer_processor())
        verify_newer(branching);
    else
        verify_candidates(branching->pattern->alphabet, branching);
}

static inline void add_candidates(branching_t *branching, const path_t *path)
{
    for (uint64_t i = 0; i < path->subtree.count; i++) {
        branching->candidates[branching->candidate_count++] =
            (candidate_leaf_t){path->subtree.first + i, path->strand, path->search};
        if (branching->candidate_count == MOST_CANDIDATES)
            verify_waiting(branching);
    }
}

/* For a path that has matched all its suffix. If that is the whole pattern, its leaves are hits. */
static void report(branching_t *branching, const path_t *path)
{
    if (path->search > 0 || is_selective(branching->pattern->request)) {
        add_candidates(branching, path);
        return;
    }
    uint64_t positions[MOST_CANDIDATES], count = path->subtree.count;
    hit_group_t hits = {0,     path->strand,          path->mismatches, branching->pattern->length,
                        count, .positions = positions};
    uint64_t done = 0;
    do {
        hits.listed = branching->sink->counts_only ? 0 : min_u64(count - done, MOST_CANDIDATES);
        for (size_t i = 0; i < hits.listed; i++)
            positions[i] =
                leaf_position(&branching->search->index->tree, path->subtree.first + done++);
        branching->sink->take(branching->sink, &hits);
        hits.total = 0;
    } while (hits.listed > 0 && done < count);
}

static void go_on(branching_t *branching, path_t path)
{
    const tree_t *tree = &branching->search->index->tree;
    if (UNLIKELY(!holds_leaves(tree, path.subtree.first, path.subtree.count)))
        branching->search->damaged = true;
    else if (path.subtree.count <= 1)
        add_candidates(branching, &path);
    else
        push(branching, path);
}

/* Takes a path to the end of the jump table, and leaves its branches on the stack. False if it ends
 * on the way. */
SPECIALISED bool cross_table(alphabet_t alphabet, branching_t *branching, path_t *path)
{
    size_t first = place_in_pattern(branching, path) - path->depth;
    const uint32_t *allowed = branching->pattern->allowed.at + first;
    const uint8_t *factor_at = branching->factor_at.at + first;
    uint32_t end =
        (uint32_t)min_u64(branching->search->index->jump.depth, length_of(branching, path));
    uint64_t key = path->subtree.node;
    for (uint32_t depth = path->depth; depth < end; depth++) {
        uint32_t set = allowed[depth], all = (1U << alphabet.size) - 1;
        bool has_spare = path->search + path->mismatches < factor_at[depth] && !(set & STRICT);
        uint32_t own = set & -set & all;
        for (uint32_t others = (has_spare ? all : set & all) & ~own; others; others &= others - 1) {
            unsigned symbol = (unsigned)__builtin_ctz(others);
            push(branching, (path_t){{key * alphabet.size + symbol, 0, 0},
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

static void leave_table(branching_t *branching, path_t path)
{
    const jump_t *table = &branching->search->index->jump;
    if (path.depth < table->depth) {
        path.subtree = lsti_find_short(branching->search, path.subtree.node, path.depth);
        report(branching, &path);
        return;
    }
    path.subtree = read_bucket(table, path.subtree.node);
    path.stage = AT_BUCKET;
    go_on(branching, path);
}

/* Follows the first `length` symbols of a word, or as many as the path has left. */
SPECIALISED bool follow_word(alphabet_t alphabet, const branching_t *branching, path_t *path,
                             uint64_t word, uint64_t length)
{
    size_t place = place_in_pattern(branching, path);
    const uint32_t *allowed = branching->pattern->allowed.at + place;
    const uint8_t *factor_at = branching->factor_at.at + place;
    unsigned mismatches = path->mismatches;
    length = min_u64(length, length_of(branching, path) - path->depth);
    for (uint64_t i = 0; i < length; i++, word >>= alphabet.bits) {
        bool misses = ~allowed[i] >> low_bits(word, alphabet.bits) & 1;
        mismatches += misses * (allowed[i] & STRICT ? NO_HIT : 1U);
        if (path->search + mismatches > factor_at[i])
            return false;
    }
    path->mismatches = (uint8_t)mismatches;
    path->depth += (uint32_t)length;
    return true;
}

/* Follows the `length` symbols of a fast link, a word at a time. A long one is left to be verified
 * for each leaf, which gets through a tandem repeat without reading it. */
SPECIALISED bool follow_link(alphabet_t alphabet, branching_t *branching, path_t *path,
                             uint64_t position, uint64_t length)
{
    uint64_t end = min_u64(path->depth + length, length_of(branching, path));
    if (end - path->depth > path->subtree.count * FIRST_STRETCH) {
        add_candidates(branching, path);
        return false;
    }
    for (uint64_t word; path->depth < end; branching->search->steps++) {
        unsigned count = (unsigned)min_u64(end - path->depth, word_symbols(alphabet));
        lsti_tape_words(alphabet, &branching->search->index->tape,
                        &(uint64_t){position + path->depth}, 1, count, &word);
        if (word == NO_WORD || !follow_word(alphabet, branching, path, word, count))
            return false;
    }
    return true;
}

/* A path first waits at a fast link, until the word that it starts with has been read. */
SPECIALISED bool follow_tail(alphabet_t alphabet, branching_t *branching, path_t *path,
                             const node_t *node)
{
    if (!node->linked)
        return follow_word(alphabet, branching, path, node->tail, node->tail_length);
    if (path->stage == AT_LINK) {
        path->stage = AT_NODE;
        return follow_link(alphabet, branching, path, node->tail, node->tail_length);
    }
    branching->linked[branching->link_count] = *path;
    branching->links[branching->link_count++] = node->tail + path->depth;
    return false;
}

SPECIALISED void branch_at_node(alphabet_t alphabet, branching_t *branching, path_t path)
{
    const tree_t *tree = &branching->search->index->tree;
    if (UNLIKELY(path.subtree.node >= tree->size || precedes_root(tree, path.subtree.node))) {
        branching->search->damaged = true;
        return;
    }
    node_t node = read_node(alphabet, tree, path.subtree.node);
    if (!follow_tail(alphabet, branching, &path, &node))
        return;
    if (path.depth == length_of(branching, &path)) {
        report(branching, &path);
        return;
    }
    uint32_t allowed, symbols = choices(branching, &path, &allowed) & node.children;
    for (uint64_t room = path.subtree.count; symbols; symbols &= symbols - 1) {
        unsigned symbol = (unsigned)__builtin_ctz(symbols);
        path_t next = extended(path, allowed, symbol);
        next.subtree = child_of(alphabet, tree, &node, path.subtree, symbol);
        if (UNLIKELY(next.subtree.count > room || next.subtree.count == path.subtree.count)) {
            branching->search->damaged = true;
            return;
        }
        room -= next.subtree.count;
        go_on(branching, next);
    }
}

SPECIALISED void enter_bucket(alphabet_t alphabet, branching_t *branching, path_t path)
{
    const tree_t *tree = &branching->search->index->tree;
    bucket_t bucket;
    path.stage = AT_NODE;
    if (path.subtree.node < tree->size && !precedes_root(tree, path.subtree.node)) {
        branch_at_node(alphabet, branching, path);
    } else if (lsti_open_bucket(alphabet, tree, path.subtree, &bucket)) {
        path.subtree = bucket.root;
        go_on(branching, path);
    } else {
        branching->search->damaged = true;
    }
}

SPECIALISED void enter_links(alphabet_t alphabet, branching_t *branching)
{
    uint64_t words[PATHS_PER_ROUND];
    lsti_tape_words(alphabet, &branching->search->index->tape, branching->links,
                    branching->link_count, word_symbols(alphabet), words);
    for (size_t i = 0; i < branching->link_count; i++) {
        path_t ahead = branching->linked[i];
        branching->linked[i].stage = AT_LINK;
        if (!follow_word(alphabet, branching, &ahead, words[i], word_symbols(alphabet)))
            continue;
        if (ahead.depth == length_of(branching, &ahead))
            report(branching, &ahead);
        else
            push(branching, branching->linked[i]);
    }
    branching->link_count = 0;
}

/* Branches within the jump table read nothing, and are taken on the way. False if memory runs out.
 */
SPECIALISED bool take_round(alphabet_t alphabet, branching_t *branching)
{
    const lst_index_t *index = branching->search->index;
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
        else if (cross_table(alphabet, branching, path))
            want(&burst, line_of(&index->jump, path->subtree.node));
    }
    fetch_at(&burst, 0);
    fetch_at(&burst, READ_REACH);
    for (size_t i = 0; i < burst.count; i++) {
        if (paths[i].stage == AT_KEY)
            leave_table(branching, paths[i]);
        else if (paths[i].stage == AT_BUCKET)
            enter_bucket(alphabet, branching, paths[i]);
        else
            branch_at_node(alphabet, branching, paths[i]);
    }
    enter_links(alphabet, branching);
    branching->search->steps += burst.count;
    branching->verifier->candidates += burst.count;
    return true;
}

static bool start_searches(branching_t *branching, unsigned strand)
{
    sets_t sets = sets_on(branching->pattern, strand);
    const cut_t *cut = &branching->cuts[strand];
    branching->filters[strand] = lsti_word_filter(branching->pattern->alphabet, sets, 0);
    for (unsigned factor = 0; factor < cut->shape.count; factor++) {
        memset(branching->factor_at.at + (size_t)strand * sets.length + cut->starts[factor],
               (int)factor, cut->starts[factor + 1] - cut->starts[factor]);
        path_t path = {.strand = (uint8_t)strand, .stage = AT_KEY, .search = (uint8_t)factor};
        if (starts_search(cut, factor) && !vector_push(&branching->stack, path))
            return false;
    }
    return true;
}

lst_status_t lsti_branch(branching_t *branching, search_t *search, verifier_t *verifier,
                         const pattern_t *pattern, const cut_t cuts[STRANDS], sink_t *sink,
                         lst_error_t *error)
{
    branching->search = search;
    branching->verifier = verifier;
    branching->pattern = pattern;
    branching->cuts = cuts;
    branching->sink = sink;
    branching->stack.count = branching->candidate_count = 0;

    strands_t strands = pattern->request->strands;
    bool has_memory = vector_reserve(&branching->factor_at, (size_t)strands.end * pattern->length);
    for (unsigned strand = strands.first; has_memory && strand < strands.end; strand++)
        has_memory = start_searches(branching, strand);
    while (has_memory && branching->stack.count > 0)
        has_memory =
            is_dna(pattern->alphabet) ? take_round(DNA, branching) : take_round(PROTEIN, branching);
    if (!has_memory)
        return FAIL_MEMORY(error);
    verify_waiting(branching);
    return LST_OK;
}

void lsti_branching_free(branching_t *branching)
{
    vector_free(&branching->stack);
    vector_free(&branching->factor_at);
}
