#include "index/bucket.h"

static bool starts_with(const tree_t *tree, uint64_t offset, unsigned code)
{
    return offset < tree->size && tree->records[offset] == code;
}

bool lsti_open_bucket(alphabet_t alphabet, const tree_t *tree, subtree_t whole, bucket_t *bucket)
{
    *bucket = (bucket_t){.root = whole};
    subtree_t *root = &bucket->root;
    if (has_contexts(tree) && starts_with(tree, root->node, CODE_CONTEXTS)) {
        bucket->contexts = (wavelet_t){tree->records + root->node, whole.first, whole.count,
                                       alphabet, tree->context_length};
        root->node += lsti_wavelet_bytes(&bucket->contexts);
    } else if (starts_with(tree, root->node, CODE_SHORT_SUFFIXES)) {
        bucket->short_suffixes = load_integer(tree->records + root->node + 1, FIELD_BYTES);
        root->first += bucket->short_suffixes;
        root->count -= bucket->short_suffixes;
        root->node = root->count > 1 ? root->node + SHORT_SUFFIXES_BYTES : NO_NODE;
    }
    if (starts_with(tree, root->node, CODE_SHORTCUTS)) {
        const uint8_t *record = tree->records + root->node;
        bucket->shortcut_count = load_integer(record + 1, FIELD_BYTES);
        bucket->deep_leaf_count = load_integer(record + 1 + FIELD_BYTES, FIELD_BYTES);
        uint64_t deep_leaves = SHORTCUTS_HEAD_BYTES + bucket->shortcut_count * sizeof(shortcut_t);
        root->node += deep_leaves + bucket->deep_leaf_count * DEEP_LEAF_BYTES;
        if (root->node >= tree->size)
            return false;
        bucket->shortcuts = record + SHORTCUTS_HEAD_BYTES;
        bucket->deep_leaves = record + deep_leaves;
    }
    if (!holds_leaves(tree, whole.first, whole.count) || bucket->short_suffixes > whole.count)
        return false;
    if (root->node == NO_NODE)
        return root->count <= tree->burst && !bucket->contexts.record;
    return root->node < tree->size && !precedes_root(tree, root->node);
}

/* The number of the shortcut just above a leaf, or 0. */
static uint64_t nearest_shortcut(const bucket_t *bucket, uint64_t position, uint64_t *steps)
{
    for (uint64_t low = 0, high = bucket->deep_leaf_count; low < high; ++*steps) {
        uint64_t middle = (low + high) / 2;
        const uint8_t *leaf = bucket->deep_leaves + middle * DEEP_LEAF_BYTES;
        uint64_t found = load_integer(leaf, FIELD_BYTES);
        if (found == position)
            return load_integer(leaf + FIELD_BYTES, FIELD_BYTES);
        if (found < position)
            low = middle + 1;
        else
            high = middle;
    }
    return 0;
}

/* Reads shortcut `number` if it comes before `limit`, which damage cannot turn into a cycle. */
static bool read_shortcut(const bucket_t *bucket, uint64_t number, uint64_t limit,
                          shortcut_t *shortcut)
{
    if (number == 0 || number >= limit)
        return false;
    memcpy(shortcut, bucket->shortcuts + (number - 1) * sizeof *shortcut, sizeof *shortcut);
    return true;
}

bool lsti_find_shortcut(const bucket_t *bucket, uint64_t position, uint64_t known,
                        shortcut_t *found, uint64_t *steps)
{
    uint64_t number = nearest_shortcut(bucket, position, steps);
    for (uint64_t below = bucket->shortcut_count + 1; read_shortcut(bucket, number, below, found);
         ++*steps) {
        if (found->depth <= known) {
            found->subtree.node += bucket->root.node;
            found->subtree.first += bucket->root.first;
            return true;
        }
        shortcut_t ancestor;
        below = number;
        bool still_too_deep =
            read_shortcut(bucket, found->ancestor, below, &ancestor) && ancestor.depth > known;
        number = still_too_deep ? found->ancestor : found->parent;
    }
    return false;
}
