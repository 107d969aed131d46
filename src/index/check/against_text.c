/* If each leaf shares with the one before what the tree says, and each node's string is that of its
 * first leaf, then every string in the tree is right for every leaf under it. */
#include "index/check/against_text.h"

#include "index/bucket.h"
#include "index/shortcuts.h"

enum { LEAVES_AHEAD = 32 };

/* A fast link whose position must turn up among the leaves before rank `end`. */
typedef struct {
    uint64_t position, end;
} leaf_claim_t;

typedef struct {
    const lst_index_t *index;
    const tree_t *tree;
    text_t text;
    repeats_t repeats;
    walk_t walk;
    uint64_t asked;              /* the leaves whose text has been asked for */
    uint8_t *seen;               /* a bit for each position that has turned up under a claim */
    VECTOR(leaf_claim_t) claims; /* of the nodes above, the deepest last */
    bytes_t expected;
    VECTOR(uint64_t) contexts;
} text_check_t;

static uint64_t shared_between(text_check_t *verifier, uint64_t a, uint64_t b)
{
    uint64_t low = min_u64(a, b), high = max_u64(a, b);
    return is_dna(verifier->index->alphabet)
               ? shared_by(DNA, &verifier->repeats, verifier->text, low, high, 0)
               : shared_by(PROTEIN, &verifier->repeats, verifier->text, low, high, 0);
}

/* Past the end of the text all is gaps. */
static unsigned code_of(const text_check_t *verifier, uint64_t position)
{
    return code_at(verifier->index->alphabet, verifier->text,
                   min_u64(position, verifier->index->header.positions));
}

/* Whether a leaf sorts after the one before it, and shares at least `depth` symbols with it. */
static bool follows(text_check_t *verifier, uint64_t rank, uint64_t depth)
{
    const tree_t *tree = verifier->tree;
    for (; verifier->asked < min_u64(rank + LEAVES_AHEAD, tree->leaf_count); verifier->asked++)
        prefetch(code_address(verifier->index->alphabet, verifier->text,
                              leaf_position(tree, verifier->asked)));
    uint64_t before = leaf_position(tree, rank - 1), position = leaf_position(tree, rank);
    uint64_t shared = shared_between(verifier, before, position);
    unsigned first = code_of(verifier, before + shared),
             second = code_of(verifier, position + shared);
    return shared >= depth && (first < second || (first == second && before < position));
}

static bool spells(const text_check_t *verifier, uint64_t position, uint64_t word, uint64_t length)
{
    alphabet_t alphabet = verifier->index->alphabet;
    for (uint64_t i = 0; i < length; i++, word >>= alphabet.bits)
        if (code_of(verifier, position + i) != low_bits(word, alphabet.bits) + 1)
            return false;
    return true;
}

/* `visit` has been walked, so its children divide its leaves. */
static bool node_is_right(text_check_t *verifier, const visit_t *visit)
{
    const tree_t *tree = verifier->tree;
    alphabet_t alphabet = verifier->index->alphabet;
    node_t node = read_node(alphabet, tree, visit->subtree.node);
    uint64_t first = leaf_position(tree, visit->subtree.first),
             depth = visit->depth + node.tail_length;
    if (!node.linked && !spells(verifier, first + visit->depth, node.tail, node.tail_length))
        return false;
    for (uint64_t i = 0; i < node.terminals; i++)
        if (code_of(verifier, leaf_position(tree, visit->subtree.first + i) + depth) != GAP ||
            (i > 0 && !follows(verifier, visit->subtree.first + i, depth)))
            return false;
    for (uint32_t left = node.children; left; left &= left - 1) {
        unsigned symbol = (unsigned)__builtin_ctz(left);
        uint64_t rank = child_of(alphabet, tree, &node, visit->subtree, symbol).first;
        if (code_of(verifier, leaf_position(tree, rank) + depth) != symbol + 1 ||
            (rank > visit->subtree.first && !follows(verifier, rank, depth)))
            return false;
    }
    return visit->subtree.count > tree->burst;
}

static bool was_seen(const text_check_t *verifier, uint64_t position)
{
    return verifier->seen[position / 8] >> position % 8 & 1;
}

/* A fast link must lead to a leaf below its node. Comparing its symbols could be quadratic. */
static lst_status_t check_link(text_check_t *verifier, const visit_t *visit)
{
    uint64_t end = visit->subtree.first + visit->subtree.count;
    if (visit->subtree.node != NO_NODE) {
        node_t node = read_node(verifier->index->alphabet, verifier->tree, visit->subtree.node);
        if (node.linked &&
            (node.tail >= verifier->index->header.positions || was_seen(verifier, node.tail)))
            return LST_ERR_DAMAGED;
        return !node.linked || vector_push(&verifier->claims, (leaf_claim_t){node.tail, end})
                   ? LST_OK
                   : LST_ERR_MEMORY;
    }
    for (uint64_t rank = visit->subtree.first; verifier->claims.count > 0 && rank < end; rank++) {
        uint64_t position = leaf_position(verifier->tree, rank);
        verifier->seen[position / 8] |= (uint8_t)(1U << position % 8);
    }
    for (; verifier->claims.count > 0 && vector_last(&verifier->claims)->end == end;
         verifier->claims.count--)
        if (!was_seen(verifier, vector_last(&verifier->claims)->position))
            return LST_ERR_DAMAGED;
    return LST_OK;
}

/* For the leaves of a sparse index that have no node of their own. */
static bool burst_is_right(text_check_t *verifier, const visit_t *visit)
{
    const tree_t *tree = verifier->tree;
    for (uint64_t i = 0; i < visit->subtree.count; i++) {
        uint64_t rank = visit->subtree.first + i, position = leaf_position(tree, rank);
        if (position + visit->depth > verifier->index->header.positions)
            return false;
        bool ended = code_of(verifier, position + visit->depth - 1) == GAP; /* they are terminals */
        if ((i > 0 && !follows(verifier, rank, visit->depth - ended)) ||
            leaf_flanks(tree, rank) != flanks_in_text(verifier->index->alphabet, tree,
                                                      verifier->text, position, visit->depth))
            return false;
    }
    return true;
}

/* The records before a root follow from the rest, so they are written again and compared. */
static lst_status_t check_records(text_check_t *verifier, subtree_t whole, const bucket_t *bucket)
{
    const lst_index_t *index = verifier->index;
    bytes_t *expected = &verifier->expected;
    expected->count = 0;
    if (bucket->contexts.record) {
        if (!vector_reserve(&verifier->contexts, 2 * whole.count))
            return LST_ERR_MEMORY;
        for (uint64_t i = 0; i < whole.count; i++)
            verifier->contexts.at[i] = leaf_context(&index->tree, whole.first + i);
        if (!lsti_write_wavelet(&bucket->contexts, verifier->contexts.at,
                                verifier->contexts.at + whole.count, expected))
            return LST_ERR_MEMORY;
    }
    if (bucket->shortcuts && !lsti_write_shortcuts(index->alphabet, &index->tree, bucket->root,
                                                   index->jump.depth, expected))
        return LST_ERR_MEMORY;
    if (expected->count == 0)
        return LST_OK;
    uint64_t start = whole.node + (bucket->short_suffixes > 0 ? SHORT_SUFFIXES_BYTES : 0);
    bool same = start + expected->count == bucket->root.node &&
                memcmp(index->tree.records + start, expected->at, expected->count) == 0;
    return same ? LST_OK : LST_ERR_DAMAGED;
}

/* The short suffixes and the root must have the bucket's key, and be as long as they claim. */
static bool key_is_right(text_check_t *verifier, uint64_t key, subtree_t whole,
                         const bucket_t *bucket)
{
    alphabet_t alphabet = verifier->index->alphabet;
    unsigned depth = verifier->index->jump.depth;
    for (uint64_t i = 0; i < min_u64(bucket->short_suffixes + 1, whole.count); i++) {
        prefix_t prefix = text_prefix(alphabet, verifier->text,
                                      leaf_position(verifier->tree, whole.first + i), depth);
        if (key_of(alphabet, prefix.word, depth) != key ||
            (prefix.length < depth) != (i < bucket->short_suffixes) ||
            (whole.first + i > 0 && !follows(verifier, whole.first + i, 0)))
            return false;
    }
    return true;
}

static lst_status_t check_bucket(text_check_t *verifier, uint64_t key, subtree_t whole)
{
    const lst_index_t *index = verifier->index;
    bucket_t bucket;
    if (!lsti_open_bucket(index->alphabet, &index->tree, whole, &bucket) ||
        !key_is_right(verifier, key, whole, &bucket) ||
        (bucket.root.node != NO_NODE && bucket.root.count <= index->tree.burst))
        return LST_ERR_DAMAGED;
    TRY(lsti_walk_start(&verifier->walk, bucket.root, index->jump.depth));
    for (visit_t visit; verifier->walk.count > 0;) {
        TRY(lsti_walk_next(index->alphabet, &index->tree, &verifier->walk, &visit));
        TRY(check_link(verifier, &visit));
        if (visit.subtree.node != NO_NODE
                ? !node_is_right(verifier, &visit)
                : index->kind->has_anchors && !burst_is_right(verifier, &visit))
            return LST_ERR_DAMAGED;
    }
    return check_records(verifier, whole, &bucket);
}

/* The buckets must divide the leaves among them. */
static lst_status_t check_buckets(const checker_t *checker, text_check_t *verifier,
                                  lst_error_t *error)
{
    const lst_index_t *index = checker->index;
    uint64_t keys = count_keys(index->alphabet, index->jump.depth), rank = 0, next_pause = 0;
    lst_status_t status = open_repeats(&verifier->repeats) ? LST_OK : LST_ERR_MEMORY;
    for (uint64_t key = 0; status == LST_OK && key < keys; key++) {
        subtree_t whole = read_bucket(&index->jump, key);
        status = whole.first == rank ? check_bucket(verifier, key, whole) : LST_ERR_DAMAGED;
        rank += whole.count;
        if (rank + key >= next_pause) {
            TRY(take_pause(checker, error));
            next_pause = rank + key + LEAVES_PER_PAUSE;
        }
    }
    if (status == LST_ERR_MEMORY)
        return FAIL_MEMORY(error);
    if (status != LST_OK || rank != index->tree.leaf_count)
        return FAIL_DAMAGED(error, index, "the tree contradicts itself or the tape");
    return LST_OK;
}

lst_status_t lsti_check_tree(const checker_t *checker, lst_error_t *error)
{
    text_check_t verifier = {checker->index, &checker->index->tree, .text = {checker->codes.at},
                             .seen = checker->unseen.at};
    lst_status_t status = check_buckets(checker, &verifier, error);
    lsti_pages_free(&verifier.repeats.cache);
    vector_free(&verifier.walk);
    vector_free(&verifier.claims);
    vector_free(&verifier.expected);
    vector_free(&verifier.contexts);
    return status;
}
