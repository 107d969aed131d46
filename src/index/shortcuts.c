#include "index/shortcuts.h"

#include "base/sort.h"
#include "index/bucket.h"

/* A deep leaf is sorted as  | position | shortcut |,  which limits a bucket's shortcuts. */
enum { NUMBER_BITS = 64 - POSITION_BITS, MOST_SHORTCUTS = (1 << NUMBER_BITS) - 1 };

typedef struct {
    subtree_t root;
    walk_t walk;
    VECTOR(shortcut_t) shortcuts;
    VECTOR(uint64_t) path; /* the shortcut of each tier above the current node; the root's is 0 */
    VECTOR(uint64_t) deep_leaves;
} deep_nodes_t;

/* How many shortcuts lie on a path down to `level`. */
static uint64_t tier_of(uint64_t level)
{
    return level < FIRST_SHORTCUT_LEVEL ? 0 : 1 + (level - FIRST_SHORTCUT_LEVEL) / SHORTCUT_SPACING;
}

static bool add_shortcut(deep_nodes_t *survey, const visit_t *visit, uint64_t tier)
{
    if (!vector_resize(&survey->path, tier + 1))
        return false;
    uint64_t *path = survey->path.at;
    path[tier] = path[tier - 1];
    if (survey->shortcuts.count == MOST_SHORTCUTS)
        return true;
    path[tier] = survey->shortcuts.count + 1;
    shortcut_t shortcut = {visit->subtree, visit->depth, path[tier - 1], path[tier & (tier - 1)]};
    shortcut.subtree.node -= survey->root.node;
    shortcut.subtree.first -= survey->root.first;
    return vector_push(&survey->shortcuts, shortcut);
}

static bool note(deep_nodes_t *survey, const visit_t *visit, const tree_t *tree)
{
    uint64_t above = visit->level > 0 ? tier_of(visit->level - 1) : 0;
    if (visit->subtree.node != NO_NODE)
        return tier_of(visit->level) == above || add_shortcut(survey, visit, above + 1);
    for (uint64_t i = 0; above > 0 && i < visit->subtree.count; i++) {
        uint64_t position = leaf_position(tree, visit->subtree.first + i);
        if (!vector_push(&survey->deep_leaves, position << NUMBER_BITS | survey->path.at[above]))
            return false;
    }
    return true;
}

static bool write_record(deep_nodes_t *survey, bytes_t *records)
{
    size_t count = survey->deep_leaves.count, shortcut_bytes = vector_bytes(&survey->shortcuts);
    uint8_t *at =
        extend_bytes(records, SHORTCUTS_HEAD_BYTES + shortcut_bytes + count * DEEP_LEAF_BYTES);
    if (!at || !vector_reserve(&survey->deep_leaves, 2 * count))
        return false;
    uint64_t *leaves = survey->deep_leaves.at;
    lsti_sort_numbers(leaves, leaves + count, count, NUMBER_BITS);

    at = append_integer(at, CODE_SHORTCUTS, 1);
    at = append_integer(at, survey->shortcuts.count, FIELD_BYTES);
    at = append_integer(at, count, FIELD_BYTES);
    for (size_t i = 0; i < survey->shortcuts.count; i++, at += sizeof(shortcut_t))
        memcpy(at, &survey->shortcuts.at[i], sizeof(shortcut_t));
    for (size_t i = 0; i < count; i++) {
        at = append_integer(at, leaves[i] >> NUMBER_BITS, FIELD_BYTES);
        at = append_integer(at, low_bits(leaves[i], NUMBER_BITS), FIELD_BYTES);
    }
    return true;
}

bool lsti_write_shortcuts(alphabet_t alphabet, const tree_t *tree, subtree_t root,
                          unsigned jump_depth, bytes_t *records)
{
    deep_nodes_t survey = {.root = root};
    bool going =
        vector_push(&survey.path, 0) && lsti_walk_start(&survey.walk, root, jump_depth) == LST_OK;

    for (visit_t visit; going && survey.walk.count > 0;)
        going = lsti_walk_next(alphabet, tree, &survey.walk, &visit) == LST_OK &&
                note(&survey, &visit, tree);
    going = going && write_record(&survey, records);
    vector_free(&survey.walk);
    vector_free(&survey.shortcuts);
    vector_free(&survey.path);
    vector_free(&survey.deep_leaves);
    return going;
}
