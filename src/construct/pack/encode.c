#include "construct/pack/encode.h"

#include "base/processor.h"
#include "index/bucket.h"
#include "index/shortcuts.h"

enum {
    LEAVES_PER_BURST = 256,
    FURTHEST_GUESS = 1024, /* tames SHARED_UNKNOWN; leaves that part later are few */
    BACKWARDS_SLACK = 32,  /* on either side, for whole-word loads and stores */
};

/* One bucket being encoded, from its last leaf to its first. */
typedef struct {
    text_t text;
    tree_t tree;
    uint8_t *written; /* the start of the records so far */
    branch_t *open;   /* the deepest node on the path to the current leaf */
    extent_t *extents, *free_extent;
    node_counts_t counts;
} encoding_pass_t;

/* Makes `child` the first child so far of the deepest open node. `code` starts its edge. */
SPECIALISED void adopt(alphabet_t alphabet, encoding_pass_t *pass, const branch_t *child,
                       uint64_t bytes, unsigned code)
{
    branch_t *parent = pass->open;
    bool inner = child->leaves > 1;
    parent->leaves += child->leaves;
    parent->oldest = max_u64(parent->oldest, child->oldest);
    parent->height = (uint32_t)max_u64(parent->height, child->height + 1);
    parent->preceded_by |= child->preceded_by;
    parent->terminals += code == GAP;
    parent->children |= symbol_set(code);
    parent->inner |= inner ? symbol_set(code) : 0;
    *pass->free_extent = (extent_t){child->leaves, bytes};
    pass->free_extent += inner;
    uint64_t depth = inner ? child->depth : parent->depth + 1 + (code != GAP);
    count_node(alphabet, &pass->counts, (counted_t){depth, child->preceded_by}, parent->depth);
}

/* Writes the deepest open node, whose first leaf is at `position`. Returns its subtree's bytes. */
SPECIALISED uint64_t close_node(alphabet_t alphabet, encoding_pass_t *pass, uint64_t position,
                                uint32_t parent_depth)
{
    const branch_t *branch = pass->open--;
    node_t node = {
        .children = branch->children,
        .inner = branch->inner,
        .tail_length = branch->depth - parent_depth - 1,
        .terminals = branch->terminals,
    };
    if (branch->leaves <= pass->tree.burst) {
        pass->free_extent = pass->extents + branch->first_extent;
        return 0;
    }
    node.linked = node.tail_length > word_symbols(alphabet);
    node.tail = UNLIKELY(node.linked) ? branch->oldest
                                      : text_word(alphabet, pass->text, position + parent_depth + 1,
                                                  node.tail_length);
    pass->counts.fast_links += node.linked;
    pass->counts.inner_nodes++;

    extent_t *inner = pass->extents + branch->first_extent, total = {0};
    for (; pass->free_extent > inner; pass->free_extent--) {
        total.leaves += pass->free_extent[-1].leaves;
        total.bytes += pass->free_extent[-1].bytes;
    }
    uint8_t *children = pass->written;
    pass->written = write_node(alphabet, &pass->tree, children, &node, inner, total);
    return total.bytes + (uint64_t)(children - pass->written);
}

SPECIALISED branch_t leaf_branch(alphabet_t alphabet, text_t text, uint64_t position)
{
    return (branch_t){.leaves = 1,
                      .oldest = position,
                      .preceded_by = symbol_set(code_before(alphabet, text, position))};
}

/* Returns the root. The open path starts with a stand-in for the jump table, just above it. */
SPECIALISED branch_t encode_backwards(alphabet_t alphabet, encoding_pass_t *pass,
                                      const leaf_t *leaves, size_t count)
{
    uint32_t above = pass->open->depth;
    for (size_t rank = count - 1;; rank--) {
        uint64_t position = leaves[rank].position, bytes = 0;
        uint32_t shared = rank > 0 ? leaves[rank].shared : above;
        branch_t subtree = leaf_branch(alphabet, pass->text, position);
        while (pass->open->depth > shared) {
            adopt(alphabet, pass, &subtree, bytes,
                  code_at(alphabet, pass->text, position + pass->open->depth));
            subtree = *pass->open;
            bytes = close_node(alphabet, pass, position,
                               (uint32_t)max_u64(shared, pass->open[-1].depth));
        }
        if (rank == 0)
            return subtree;
        if (pass->open->depth < shared)
            *++pass->open = (branch_t){
                .depth = shared, .first_extent = (uint32_t)(pass->free_extent - pass->extents)};
        adopt(alphabet, pass, &subtree, bytes, code_at(alphabet, pass->text, position + shared));
    }
}

/* Adds the flanks of leaves whose subtree starts at `depth`. There is room for them. */
SPECIALISED void add_flanks(alphabet_t alphabet, encoder_t *encoder, const leaf_t *leaves,
                            size_t count, uint64_t depth)
{
    const tree_t shape = encoder->shape;
    text_t text = text_of(encoder->sequences);
    uint64_t *flanks = encoder->flanks.at + encoder->flanks.count;
    for (size_t i = 0; i < count; i++)
        flanks[i] = flanks_in_text(alphabet, &shape, text, leaves[i].position, depth);
    encoder->flanks.count += count;
}

static bool is_crowded(const encoder_t *encoder, const leaf_t *leaves, size_t count)
{
    size_t crowd = 1;
    for (size_t i = 1; i < count && crowd <= CROWD; i++)
        crowd = leaves[i].shared >= encoder->core_length ? crowd + 1 : 1;
    return crowd > CROWD;
}

/* For a bucket of a sparse index that has records: its flanks, and its wavelet matrix if any. */
SPECIALISED bool add_flanks_of_tree(alphabet_t alphabet, encoder_t *encoder, const tree_t *tree,
                                    const leaf_t *leaves)
{
    size_t count = tree->leaf_count;
    const uint64_t *flanks = encoder->flanks.at + encoder->flanks.count;
    if (lsti_walk_start(&encoder->walk, (subtree_t){0, 0, count}, encoder->jump_depth) != LST_OK)
        return false;
    for (visit_t visit; encoder->walk.count > 0;) {
        if (lsti_walk_next(alphabet, tree, &encoder->walk, &visit) != LST_OK)
            return false;
        if (visit.subtree.node == NO_NODE)
            add_flanks(alphabet, encoder, leaves + visit.subtree.first, visit.subtree.count,
                       visit.depth);
    }
    if (!is_crowded(encoder, leaves, count))
        return true;
    if (!vector_reserve(&encoder->contexts, 2 * count))
        return false;
    for (size_t i = 0; i < count; i++)
        encoder->contexts.at[i] = flanks[i] >> NEXT_BITS;
    wavelet_t wavelet = {
        .count = count, .alphabet = alphabet, .context_length = tree->context_length};
    return lsti_write_wavelet(&wavelet, encoder->contexts.at, encoder->contexts.at + count,
                              &encoder->records);
}

/* Completes `top` for a bucket that has nodes, and appends its records. */
SPECIALISED bool encode_bucket(alphabet_t alphabet, encoder_t *encoder, const leaf_t *leaves,
                               size_t count, top_t *top)
{
    size_t room = count * MOST_NODE_BYTES + BACKWARDS_SLACK;
    if (!vector_reserve(&encoder->backwards, room + BACKWARDS_SLACK) ||
        !vector_reserve(&encoder->open, count) || !vector_reserve(&encoder->extents, count))
        return false;
    uint8_t *end = encoder->backwards.at + room;
    encoding_pass_t pass = {
        .text = text_of(encoder->sequences),
        .tree = encoder->shape,
        .written = end,
        .open = encoder->open.at,
        .extents = encoder->extents.at,
        .free_extent = encoder->extents.at,
    };
    pass.open->depth = encoder->jump_depth - 1;
    branch_t root = encode_backwards(alphabet, &pass, leaves, count);
    add_counts(&encoder->counts, &pass.counts);

    tree_t tree = pass.tree;
    tree.leaves = (const uint8_t *)leaves;
    tree.leaf_bits = 8 * sizeof *leaves;
    tree.leaf_count = count;
    tree.records = pass.written;
    tree.size = (uint64_t)(end - pass.written);
    size_t start = encoder->records.count;
    if (has_contexts(&tree) && !add_flanks_of_tree(alphabet, encoder, &tree, leaves))
        return false;
    if (UNLIKELY(root.height > FIRST_SHORTCUT_LEVEL + tree.burst - 1) &&
        !lsti_write_shortcuts(alphabet, &tree, (subtree_t){0, 0, count}, encoder->jump_depth,
                              &encoder->records))
        return false;
    uint8_t *records = extend_bytes(&encoder->records, tree.size);
    if (!records)
        return false;
    memcpy(records, tree.records, tree.size);
    *top =
        (top_t){top->word, {count, encoder->records.count - start}, root.depth, root.preceded_by};
    return true;
}

/* Counts a short suffix in its bucket's record, which the first one starts. */
static bool add_short_suffix(encoder_t *encoder, top_t *top)
{
    const top_t *before = encoder->tops.count > 0 ? vector_last(&encoder->tops) : NULL;
    if (before && before->word == top->word && before->depth <= encoder->jump_depth) {
        uint8_t *count = encoder->records.at + encoder->records.count - FIELD_BYTES;
        store64(count, load_integer(count, FIELD_BYTES) + 1);
        return true;
    }
    uint8_t *record = extend_bytes(&encoder->records, SHORT_SUFFIXES_BYTES);
    if (!record)
        return false;
    store64(record, CODE_SHORT_SUFFIXES | 1 << 8);
    top->extent.bytes = SHORT_SUFFIXES_BYTES;
    return true;
}

/* Asks for the text where each of these leaves starts, and where it parts. Returns `end`. */
SPECIALISED size_t ask_for_text(alphabet_t alphabet, text_t text, const leaf_t *leaves,
                                size_t first, size_t end)
{
    for (size_t i = first; i < end; i++) {
        uint32_t deepest = (uint32_t)max_u64(leaves[i].shared, leaves[i + (i + 1 < end)].shared);
        prefetch(code_address(alphabet, text, max_u64(leaves[i].position, 1) - 1));
        prefetch(code_address(
            alphabet, text, leaves[i].position + deepest % FURTHEST_GUESS + word_codes(alphabet)));
    }
    return end;
}

SPECIALISED bool encode(alphabet_t alphabet, encoder_t *encoder, const leaf_t *leaves, size_t count)
{
    text_t text = text_of(encoder->sequences);
    unsigned depth = encoder->jump_depth;
    for (size_t first = 0, end, asked = 0; first < count; first = end) {
        end = first + 1;
        while (end < count && leaves[end].shared >= depth && leaves[end].shared != SHARED_UNKNOWN)
            end++;
        if (asked < end)
            asked =
                ask_for_text(alphabet, text, leaves, asked, min_u64(end + LEAVES_PER_BURST, count));

        uint64_t position = leaves[first].position;
        unsigned length = (unsigned)run_length(alphabet, text, position, depth);
        top_t top = {text_word(alphabet, text, position, length),
                     {1, 0},
                     length + 1,
                     leaf_branch(alphabet, text, position).preceded_by};
        if (UNLIKELY(length < depth) && !add_short_suffix(encoder, &top))
            return false;
        if (end - first > 1 && !encode_bucket(alphabet, encoder, leaves + first, end - first, &top))
            return false;
        if (!vector_push(&encoder->tops, top))
            return false;
    }
    return true;
}

/* The sort has just read these leaves' text, and no anchor is shorter than the table is deep. */
SPECIALISED bool encode_sparse(alphabet_t alphabet, encoder_t *encoder, const leaf_t *leaves,
                               size_t count)
{
    unsigned depth = encoder->jump_depth;
    if (!vector_reserve(&encoder->flanks, encoder->flanks.count + count))
        return false;
    for (size_t first = 0, end; first < count; first = end) {
        for (end = first + 1;
             end < count && leaves[end].shared >= depth && leaves[end].shared != SHARED_UNKNOWN;)
            end++;
        top_t top = {
            .word = text_word(alphabet, text_of(encoder->sequences), leaves[first].position, depth),
            .extent = {end - first, 0}};
        if (end - first <= encoder->shape.burst)
            add_flanks(alphabet, encoder, leaves + first, end - first, depth);
        else if (!encode_bucket(alphabet, encoder, leaves + first, end - first, &top))
            return false;
        if (!vector_push(&encoder->tops, top))
            return false;
    }
    return true;
}

FOR_NEWER_PROCESSORS static bool encode_sparse_dna_newer(encoder_t *encoder, const leaf_t *leaves,
                                                         size_t count)
{
    return encode_sparse(DNA, encoder, leaves, count);
}

void lsti_encoder_clear(encoder_t *encoder)
{
    encoder->records.count = encoder->tops.count = encoder->flanks.count = 0;
    encoder->counts = (node_counts_t){0};
}

bool lsti_encode(encoder_t *encoder, const leaf_t *leaves, size_t count)
{
    bool dna = is_dna(encoder->sequences->alphabet);
    if (!has_contexts(&encoder->shape))
        return dna ? encode(DNA, encoder, leaves, count) : encode(PROTEIN, encoder, leaves, count);
    if (dna && has_newer_processor())
        return encode_sparse_dna_newer(encoder, leaves, count);
    return dna ? encode_sparse(DNA, encoder, leaves, count)
               : encode_sparse(PROTEIN, encoder, leaves, count);
}

void lsti_encoder_free(encoder_t *encoder)
{
    vector_free(&encoder->records);
    vector_free(&encoder->tops);
    vector_free(&encoder->flanks);
    vector_free(&encoder->walk);
    vector_free(&encoder->contexts);
    vector_free(&encoder->backwards);
    vector_free(&encoder->open);
    vector_free(&encoder->extents);
}
