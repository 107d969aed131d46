#include "index/walk.h"

bool lsti_list_children(alphabet_t alphabet, const tree_t *tree, const node_t *node,
                        subtree_t parent, subtree_t children[MAX_ALPHABET])
{
    if (node->terminals > parent.count)
        return false;
    uint64_t next = parent.first + node->terminals, end = parent.first + parent.count;
    for (uint32_t left = node->children; left; left &= left - 1) {
        unsigned symbol = (unsigned)__builtin_ctz(left);
        subtree_t child = is_dna(alphabet) ? child_of(DNA, tree, node, parent, symbol)
                                           : child_of(PROTEIN, tree, node, parent, symbol);
        bool inner = child.node != NO_NODE;
        child = pruned(tree, child);
        bool placed =
            (!inner || child.count > 1) &&
            (child.node == NO_NODE || (child.node > parent.node && child.node < tree->size));
        if (!placed || child.first != next || child.count > end - next ||
            child.count == parent.count)
            return false;
        children[symbol] = child;
        next += child.count;
    }
    return next == end;
}

lst_status_t lsti_walk_start(walk_t *walk, subtree_t root, uint64_t depth)
{
    walk->count = 0;
    if (root.count > 0 && !vector_push(walk, (visit_t){.subtree = root, .depth = depth}))
        return LST_ERR_MEMORY;
    return LST_OK;
}

lst_status_t lsti_walk_next(alphabet_t alphabet, const tree_t *tree, walk_t *walk, visit_t *visit)
{
    *visit = walk->at[--walk->count];
    subtree_t parent = visit->subtree, children[MAX_ALPHABET];
    if (parent.node == NO_NODE)
        return LST_OK;
    node_t node = read_node(alphabet, tree, parent.node);
    if (!lsti_list_children(alphabet, tree, &node, parent, children))
        return LST_ERR_DAMAGED;
    if (!vector_reserve(walk, walk->count + alphabet.size + 1))
        return LST_ERR_MEMORY;

    uint64_t depth = visit->depth + node.tail_length;
    visit_t child = {.depth = depth + 1, .shared = depth, .level = visit->level + 1};
    for (uint32_t left = node.children; left;
         left = (uint32_t)low_bits(left, bit_width(left) - 1)) {
        child.subtree = children[bit_width(left) - 1];
        walk->at[walk->count++] = child;
    }
    if (node.terminals > 0) {
        child.subtree = (subtree_t){NO_NODE, parent.first, node.terminals};
        walk->at[walk->count++] = child;
    }
    if (parent.count > 0)
        vector_last(walk)->shared = visit->shared;
    return LST_OK;
}
