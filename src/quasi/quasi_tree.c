/* The tree's life: planning it, putting its strings in order, and searching it. */
#include "quasi/quasi_tree.h"

#include "base/bits.h"
#include "base/status.h"

#include <inttypes.h>
#include <lstrie/lstrie.h>

enum { LEAST_BYTES_A_STRING = 36 }; /* a leaf, its place in the order, and one edge */

lst_status_t lsti_quasi_plan(lst_quasi_options_t *own, const lst_quasi_options_t *given,
                             uint64_t strings, uint64_t bytes_each, lst_error_t *error)
{
    TRY(lsti_read_options(own, sizeof *own, given, error));
    own->size = sizeof *own;
    if (strings > LST_MAX_QUASI_STRINGS)
        return FAIL(error, LST_ERR_LIMIT, "%" PRIu64 " symbols pass this tree's limit of %" PRIu64,
                    strings, LST_MAX_QUASI_STRINGS);
    uint64_t budget = own->memory ? own->memory : lst_default_memory();
    uint64_t least = strings * (LEAST_BYTES_A_STRING + bytes_each);
    if (least >= budget)
        return FAIL(error, LST_ERR_MEMORY,
                    "a tree of %" PRIu64 " symbols needs more than %" PRIu64
                    "M of memory, and there is %" PRIu64 "M",
                    strings, least >> 20, budget >> 20);
    own->memory = budget - strings * bytes_each;
    return LST_OK;
}

/* Lists the nodes, each after its children, and counts the strings below each. `link` counts the
 * children that are still to be listed. */
static void list_upwards(lst_quasi_t *tree, uint32_t *listed)
{
    quasi_node_t *nodes = tree->nodes.at;
    for (size_t i = 0; i < tree->nodes.count; i++)
        nodes[i].link = 0;
    for (size_t i = 1; i < tree->nodes.count; i++)
        nodes[nodes[i].parent].link++;
    for (uint32_t string = 0; string < tree->stats.strings; string++)
        nodes[tree->leaves[string].parent].count++;
    for (uint32_t i = 1; i < tree->nodes.count; i++) {
        for (uint32_t node = i; node != QUASI_ROOT && nodes[node].link == 0;) {
            quasi_node_t *parent = &nodes[nodes[node].parent];
            parent->count = (parent->count + nodes[node].count) & 0x3fffffff;
            parent->link--;
            nodes[node].link = NO_LINK;
            *listed++ = node;
            node = nodes[node].parent;
        }
    }
}

/* Now `link` is the next free place of a node's range. */
static lst_status_t order_strings(lst_quasi_t *tree, lst_error_t *error)
{
    quasi_node_t *nodes = tree->nodes.at;
    uint32_t *listed = calloc(tree->nodes.count, sizeof *listed);
    if (!listed)
        return FAIL_MEMORY(error);
    list_upwards(tree, listed);
    for (size_t i = tree->nodes.count - 1; i-- > 0;) {
        quasi_node_t *node = &nodes[listed[i]];
        node->first = node->link = nodes[node->parent].link;
        nodes[node->parent].link += node->count;
    }
    free(listed);
    for (uint32_t string = 0; string < tree->stats.strings; string++) {
        quasi_leaf_t *leaf = &tree->leaves[string];
        leaf->place = nodes[leaf->parent].link++;
        tree->order[leaf->place] = string;
    }
    return LST_OK;
}

static lst_status_t build(lst_quasi_t *tree, const uint64_t *sizes, size_t count,
                          const lst_quasi_options_t *options, lst_error_t *error)
{
    lst_quasi_stats_t *stats = &tree->stats;
    lsti_hash_init(&tree->edges, stats->strings, options->seed);
    if (!(tree->leaves = calloc(stats->strings + 1, sizeof *tree->leaves)) ||
        !(tree->order = calloc(stats->strings + 1, sizeof *tree->order)) ||
        !vector_push(&tree->nodes, (quasi_node_t){.link = QUASI_ROOT, .kind = REAL}))
        return FAIL_MEMORY(error);
    for (size_t i = 0, string = 0; i < count; i++)
        for (uint32_t length = (uint32_t)sizes[i]; length > 0; length--)
            tree->leaves[string++].length = length;
    TRY(lsti_quasi_grow(tree, options, error));
    TRY(order_strings(tree, error));
    for (size_t i = 0; i < tree->nodes.count; i++) {
        stats->real_nodes += tree->nodes.at[i].kind == REAL;
        stats->imaginary_nodes += tree->nodes.at[i].kind == IMAGINARY;
        stats->back_propagated_nodes += tree->nodes.at[i].kind == BACK_PROPAGATED;
    }
    stats->bytes = quasi_bytes(tree);
    return LST_OK;
}

lst_status_t lst_quasi_new(const uint64_t *sizes, size_t count, lst_symbol_fn symbol, void *context,
                           const lst_quasi_options_t *options, lst_quasi_t **tree,
                           lst_error_t *error)
{
    *tree = NULL;
    if (!symbol || (!sizes && count > 0))
        return FAIL(error, LST_ERR_ARGUMENT, "the collections' sizes and an oracle are needed");
    uint64_t strings = 0;
    for (size_t i = 0; i < count; i++)
        strings += min_u64(sizes[i], UINT64_MAX - strings);
    lst_quasi_options_t own;
    TRY(lsti_quasi_plan(&own, options, strings, 0, error));
    lst_quasi_t *made = calloc(1, sizeof *made);
    if (!made)
        return FAIL_MEMORY(error);
    made->oracle = symbol;
    made->context = context;
    made->stats.strings = strings;
    lst_status_t status = build(made, sizes, count, &own, error);
    if (status == LST_OK)
        *tree = made;
    else
        lst_quasi_free(made);
    return status;
}

void lst_quasi_free(lst_quasi_t *tree)
{
    if (!tree)
        return;
    lsti_hash_free(&tree->edges);
    vector_free(&tree->nodes);
    free(tree->leaves);
    free(tree->order);
    free(tree);
}

const lst_quasi_stats_t *lst_quasi_stats(const lst_quasi_t *tree)
{
    return &tree->stats;
}

static lst_quasi_range_t range_below(const lst_quasi_t *tree, uint32_t vertex, uint64_t depth)
{
    if (is_string(vertex))
        return (lst_quasi_range_t){tree->order + tree->leaves[vertex - STRING_FLAG].place, 1,
                                   depth};
    const quasi_node_t *node = &tree->nodes.at[vertex];
    return (lst_quasi_range_t){tree->order + node->first, node->count, depth};
}

lst_quasi_range_t lst_quasi_find(const lst_quasi_t *tree, const uint64_t *pattern, uint64_t length)
{
    const lst_quasi_range_t none = {tree->order, 0, length};
    uint32_t vertex = QUASI_ROOT;
    for (uint64_t depth = 0; depth < length; depth++) {
        if (depth < vertex_depth(tree, vertex)) {
            if (string_symbol(tree, vertex_string(tree, vertex), depth) != pattern[depth])
                return none;
            continue;
        }
        const edge_t *edge = lsti_hash_find(&tree->edges, vertex, pattern[depth]);
        if (!edge)
            return none;
        vertex = edge->child;
    }
    return range_below(tree, vertex, length);
}

lst_status_t lst_quasi_walk(const lst_quasi_t *tree, lst_quasi_node_fn visit, void *context,
                            lst_error_t *error)
{
    for (uint32_t node = 0; node < tree->nodes.count; node++) {
        lst_quasi_range_t range = range_below(tree, node, tree->nodes.at[node].depth);
        if (tree->nodes.at[node].kind == REAL && visit(context, &range))
            return FAIL(error, LST_ERR_CANCELLED, "the walk was cancelled");
    }
    return LST_OK;
}
