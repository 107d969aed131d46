/* The two ways to lengthen a string in the tree: along an edge, and along a Weiner link. */
#include "live/real_time/suffix_tree.h"

/* A link leads at most one node deeper, and the owed links are at distinct depths. Making one of
 * them with each move therefore keeps ahead of any search from the root. */
bool lsti_extend_left(suffix_tree_t *tree, point_t *point, uint8_t symbol)
{
    if (symbol == GAP)
        return false;
    if (tree->owed_count > 0)
        lsti_pay_links(tree, 1);
    tree->stats->steps++;
    vertex_t next = is_leaf(point->below) ? leaf_at(tree, point->below)->longer
                                          : *weiner_link(tree, point->below, symbol);
    if (!next || (is_leaf(point->below) && symbol_after(tree, next, 0) != symbol))
        return false;
    *point = (point_t){next, point->length + 1};
    return true;
}

bool lsti_extend_right(suffix_tree_t *tree, point_t *point, uint8_t symbol)
{
    if (symbol == GAP)
        return false;
    tree->stats->steps++;
    vertex_t next = point->below;
    if (!is_leaf(next) && fork_at(tree, next)->depth == point->length)
        next = *child_of(tree, next, symbol);
    else if (symbol_after(tree, lsti_leaf_below(tree, next), point->length) != symbol)
        next = 0;
    if (next)
        *point = (point_t){next, point->length + 1};
    return next != 0;
}
