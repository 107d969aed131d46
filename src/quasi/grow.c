/* McCreight's algorithm with back-propagation (sections 4 and 6). Each string is inserted from the
 * suffix link of the node where its predecessor's leaf hangs. If that link is missing, the nearest
 * ancestor's is followed, the path is rescanned, and every second node met there is copied back. */
#include "base/bits.h"
#include "base/status.h"
#include "quasi/quasi_tree.h"

#include <inttypes.h>

typedef struct {
    lst_quasi_t *tree;
    bool back_propagates;
    uint32_t string;           /* the one being inserted */
    VECTOR(uint32_t) unlinked; /* the nodes that were backed up over, the shallowest last */
    lst_error_t *error;
} quasi_growth_t;

static quasi_node_t *node_at(const quasi_growth_t *growth, uint32_t node)
{
    return &growth->tree->nodes.at[node];
}

static lst_status_t refuse_oracle(const quasi_growth_t *growth)
{
    return FAIL(growth->error, LST_ERR_INPUT,
                "the strings up to number %" PRIu32 " are no quasi-suffix collection",
                growth->string);
}

/* The edge that a string takes from a node, or NULL. */
static edge_t *edge_along(const quasi_growth_t *growth, uint32_t node, uint32_t string)
{
    lst_quasi_t *tree = growth->tree;
    tree->stats.steps++;
    return lsti_hash_find(&tree->edges, node,
                          string_symbol(tree, string, node_at(growth, node)->depth));
}

static uint32_t *parent_of(const quasi_growth_t *growth, uint32_t vertex)
{
    return is_string(vertex) ? &growth->tree->leaves[vertex - STRING_FLAG].parent
                             : &node_at(growth, vertex)->parent;
}

static lst_status_t hang(const quasi_growth_t *growth, uint32_t node, uint32_t vertex)
{
    lst_quasi_t *tree = growth->tree;
    uint32_t depth = node_at(growth, node)->depth;
    *parent_of(growth, vertex) = node;
    if (depth == vertex_depth(tree, vertex))
        return LST_OK;
    edge_t edge = {string_symbol(tree, vertex_string(tree, vertex), depth), node, vertex};
    insertion_t insertion = lsti_hash_insert(&tree->edges, edge);
    if (insertion == KEY_EXISTS) /* the oracle has changed an answer */
        return refuse_oracle(growth);
    return insertion == INSERTED ? LST_OK : FAIL_MEMORY(growth->error);
}

/* Puts a new node on an edge, and gives its number. */
static lst_status_t split(const quasi_growth_t *growth, edge_t *edge, uint32_t depth,
                          quasi_kind_t kind, uint32_t *made)
{
    lst_quasi_t *tree = growth->tree;
    uint32_t below = edge->child;
    quasi_node_t node = {.parent = edge->node,
                         .depth = depth,
                         .string = vertex_string(tree, below),
                         .link = depth == 1 ? QUASI_ROOT : NO_LINK,
                         .kind = kind & 3U};
    if (tree->nodes.count == STRING_FLAG)
        return refuse_oracle(growth);
    if (!vector_push(&tree->nodes, node))
        return FAIL_MEMORY(growth->error);
    *made = edge->child = (uint32_t)tree->nodes.count - 1;
    return hang(growth, *made, below);
}

/* Gives the path that was backed up over a node whose link is `target`. */
static lst_status_t back_propagate(quasi_growth_t *growth, uint32_t target)
{
    uint32_t depth = node_at(growth, target)->depth + 1;
    while (node_at(growth, *vector_last(&growth->unlinked))->depth < depth)
        growth->unlinked.count--;
    uint32_t node = *vector_last(&growth->unlinked);
    if (node_at(growth, node)->depth > depth) {
        edge_t *edge =
            edge_along(growth, node_at(growth, node)->parent, node_at(growth, node)->string);
        if (!edge || edge->child != node)
            return refuse_oracle(growth);
        TRY(split(growth, edge, depth, BACK_PROPAGATED, &node));
    }
    node_at(growth, node)->link = target;
    return LST_OK;
}

/* Finds the link of the nearest ancestor that has one. */
static lst_status_t back_up(quasi_growth_t *growth, uint32_t node, uint32_t *link)
{
    growth->unlinked.count = 0;
    for (; node_at(growth, node)->link == NO_LINK; node = node_at(growth, node)->parent) {
        growth->tree->stats.steps++;
        if (!vector_push(&growth->unlinked, node))
            return FAIL_MEMORY(growth->error);
    }
    *link = node_at(growth, node)->link;
    return LST_OK;
}

/* Gives `source` its suffix link. The path there exists, so one symbol of each edge is enough.
 * A node is copied back once the next is known not to be the link's end. */
static lst_status_t rescan(quasi_growth_t *growth, uint32_t source)
{
    uint32_t node, depth = node_at(growth, source)->depth - 1;
    TRY(back_up(growth, source, &node));
    for (uint64_t passed = 0; node_at(growth, node)->depth < depth; passed++) {
        edge_t *edge = edge_along(growth, node, growth->string);
        if (!edge)
            return refuse_oracle(growth);
        uint32_t child = edge->child, child_depth = vertex_depth(growth->tree, child);
        if (is_string(child) && child_depth < depth)
            return refuse_oracle(growth);
        if (is_string(child) || child_depth > depth) {
            TRY(split(growth, edge, depth, IMAGINARY, &node));
            break;
        }
        if (growth->back_propagates && passed > 0 && passed % 2 == 0 && child_depth < depth)
            TRY(back_propagate(growth, node));
        node = child;
    }
    node_at(growth, source)->link = node;
    return LST_OK;
}

/* Moves `*node` down, a symbol at a time, to where the string leaves the tree. */
static lst_status_t scan(const quasi_growth_t *growth, uint32_t *node)
{
    lst_quasi_t *tree = growth->tree;
    uint32_t string = growth->string, length = tree->leaves[string].length;
    for (edge_t *edge;
         node_at(growth, *node)->depth < length && (edge = edge_along(growth, *node, string));) {
        uint32_t child = edge->child, other = vertex_string(tree, child);
        uint32_t depth = node_at(growth, *node)->depth + 1;
        uint64_t end = min_u64(length, vertex_depth(tree, child));
        for (;
             depth < end && string_symbol(tree, string, depth) == string_symbol(tree, other, depth);
             depth++)
            tree->stats.steps++;
        if (is_string(child) || depth < vertex_depth(tree, child))
            return split(growth, edge, depth, REAL, node);
        *node = child;
    }
    return LST_OK;
}

/* A collection's last string has one symbol, so the next collection starts from the root. */
static lst_status_t insert(quasi_growth_t *growth, uint32_t *node)
{
    if (node_at(growth, *node)->link == NO_LINK)
        TRY(rescan(growth, *node));
    *node = node_at(growth, *node)->link;
    TRY(scan(growth, node));
    node_at(growth, *node)->kind = REAL;
    return hang(growth, *node, growth->string + STRING_FLAG);
}

lst_status_t lsti_quasi_grow(lst_quasi_t *tree, const lst_quasi_options_t *options,
                             lst_error_t *error)
{
    quasi_growth_t growth = {
        .tree = tree, .back_propagates = !options->no_back_propagation, .error = error};
    lst_status_t status = LST_OK;
    for (uint32_t node = QUASI_ROOT; status == LST_OK && growth.string < tree->stats.strings;
         growth.string++) {
        status = insert(&growth, &node);
        if (status == LST_OK && quasi_bytes(tree) > options->memory)
            status = FAIL(error, LST_ERR_MEMORY,
                          "the tree has filled its %" PRIu64 "M of memory after %" PRIu32
                          " of %" PRIu64 " symbols",
                          options->memory >> 20, growth.string, tree->stats.strings);
    }
    vector_free(&growth.unlinked);
    return status;
}
