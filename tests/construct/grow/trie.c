/* The packed trie against the LST that brute force makes from the definitions. */
#include "index/bucket.h"
#include "index/index.h"
#include "index/walk.h"
#include "support/naive_lst.h"
#include "support/reference.h"

/* A node as the index gives it: the `depth` symbols at `position`, where a leaf's last is its
 * terminator. */
typedef struct {
    uint64_t position, depth;
    unsigned type;
    bool leaf;
    uint64_t label_length; /* of the edge into it */
} found_node_t;

typedef struct {
    const lst_index_t *index;
    char *text; /* read through the tape, with `$` for every gap */
    VECTOR(found_node_t) nodes;
    uint64_t linked_nodes;
} unpacked_t;

static uint64_t run_left(const unpacked_t *trie, uint64_t position)
{
    return strcspn(trie->text + position, "$");
}

/* Adds aW for each symbol a before a leaf of W. The edge into aW spells the one into W. */
static void add_extensions(unpacked_t *trie, subtree_t leaves, found_node_t node)
{
    bool seen[256] = {['$'] = true};
    for (uint64_t rank = leaves.first; rank < leaves.first + leaves.count; rank++) {
        uint64_t position = leaf_position(&trie->index->tree, rank);
        unsigned char before = position > 0 ? (unsigned char)trie->text[position - 1] : '$';
        found_node_t extension = {position - 1, node.depth + 1, 2, node.leaf, node.label_length};
        REQUIRE(seen[before] || vector_push(&trie->nodes, extension), "out of memory");
        seen[before] = true;
    }
}

static void add_type1(unpacked_t *trie, subtree_t leaves, found_node_t node)
{
    node.type = 1;
    REQUIRE(vector_push(&trie->nodes, node), "out of memory");
    add_extensions(trie, leaves, node);
}

/* A tail is in place only if short, and otherwise a fast link to the node's oldest leaf. */
static void check_tail(unpacked_t *trie, const visit_t *visit, const node_t *node,
                       uint64_t position)
{
    alphabet_t alphabet = trie->index->alphabet;
    for (uint64_t i = 0; !node->linked && i < node->tail_length; i++)
        REQUIRE(letter_of(alphabet,
                          (unsigned)low_bits(node->tail >> i * alphabet.bits, alphabet.bits)) ==
                    trie->text[position + visit->depth + i],
                "a label differs");
    uint64_t oldest = 0;
    for (uint64_t i = 0; i < visit->subtree.count; i++)
        oldest = max_u64(oldest, leaf_position(&trie->index->tree, visit->subtree.first + i));
    REQUIRE(node->linked ? node->tail == oldest : node->tail_length < LONGEST_LABEL, "a bad tail");
    trie->linked_nodes += node->linked;
}

static void add_visit(unpacked_t *trie, const visit_t *visit)
{
    const tree_t *tree = &trie->index->tree;
    subtree_t subtree = visit->subtree;
    for (uint64_t i = 0; subtree.node == NO_NODE && i < subtree.count; i++) {
        uint64_t position = leaf_position(tree, subtree.first + i),
                 depth = run_left(trie, position) + 1;
        add_type1(trie, (subtree_t){NO_NODE, subtree.first + i, 1},
                  (found_node_t){position, depth, 1, true, depth - visit->depth + 1});
    }
    if (subtree.node != NO_NODE) {
        node_t node = read_node(trie->index->alphabet, tree, subtree.node);
        uint64_t position = leaf_position(tree, subtree.first);
        check_tail(trie, visit, &node, position);
        add_type1(trie, subtree,
                  (found_node_t){position, visit->depth + node.tail_length, 1, false,
                                 node.tail_length + 1});
    }
}

/* The root and the bare terminators have no records. */
static void add_top(unpacked_t *trie)
{
    bool seen[256] = {false};
    bool added = vector_push(&trie->nodes, (found_node_t){.type = 1});
    for (uint64_t at = 0; trie->text[at]; at++) {
        unsigned char letter = (unsigned char)trie->text[at];
        if (letter != '$' && !seen[letter])
            added &= vector_push(&trie->nodes, (found_node_t){at, 1, 2, false, 1});
        if (letter != '$' && trie->text[at + 1] == '$')
            added &= vector_push(&trie->nodes, (found_node_t){at + 1, 1, 1, true, 1}) &&
                     vector_push(&trie->nodes, (found_node_t){at, 2, 2, true, 1});
        seen[letter] = true;
    }
    REQUIRE(added, "out of memory");
}

static char *read_tape(const lst_index_t *index, uint64_t position, uint64_t length)
{
    char *text = allocate(length + 1, 1);
    lsti_tape_codes(index->alphabet, &index->tape, position, length, (uint8_t *)text);
    for (uint64_t i = 0; i < length; i++)
        text[i] = (char)(text[i] == GAP ? '$' : letter_of(index->alphabet, (unsigned)text[i] - 1));
    return text;
}

/* With a jump table one symbol deep, every inner node but the root has a record. */
static unpacked_t unpack(const lst_index_t *index)
{
    unpacked_t trie = {index, .text = read_tape(index, 0, index->header.positions)};
    walk_t walk = {0};
    add_top(&trie);
    for (uint64_t key = 0; key < index->alphabet.size; key++) {
        bucket_t bucket;
        REQUIRE(lsti_open_bucket(index->alphabet, &index->tree, read_bucket(&index->jump, key),
                                 &bucket),
                "no bucket");
        OK(lsti_walk_start(&walk, bucket.root, 1));
        for (visit_t visit; walk.count > 0; add_visit(&trie, &visit))
            OK(lsti_walk_next(index->alphabet, &index->tree, &walk, &visit));
    }
    vector_free(&walk);
    return trie;
}

/* By string, leaves of one string by position, and a type-1 node before itself as an extension. */
static const char *sorted_text;

static int compare_nodes(const void *first, const void *second)
{
    const found_node_t *a = first, *b = second;
    int order =
        memcmp(sorted_text + a->position, sorted_text + b->position, min_u64(a->depth, b->depth));
    if (order != 0 || a->depth != b->depth)
        return order != 0 ? order : a->depth < b->depth ? -1 : 1;
    if (a->leaf && a->position != b->position)
        return a->position < b->position ? -1 : 1;
    return (int)a->type - (int)b->type;
}

/* The edge into a node must spell the path that the definition's fast link spans. */
static void check_edge(const unpacked_t *trie, found_node_t found, const naive_lst_t *naive,
                       const naive_node_t *node)
{
    REQUIRE(node->plus == (found.label_length > 1), "%s: a plus mark differs", trie->text);
    if (!node->plus)
        return;
    const naive_node_t *top = &naive->nodes[node->fast_link_top];
    const naive_node_t *bottom = &naive->nodes[node->fast_link_bottom];
    char *label = read_tape(trie->index, found.position + found.depth - found.label_length,
                            found.label_length);
    REQUIRE(found.label_length == bottom->depth - top->depth && label[0] == node->letter &&
                memcmp(label, bottom->string + top->depth, found.label_length) == 0,
            "%s: a fast link spells %s", trie->text, label);
    free(label);
}

static void check_nodes(unpacked_t *trie, const naive_lst_t *naive)
{
    sorted_text = (const char *)trie->text;
    qsort(trie->nodes.at, trie->nodes.count, sizeof(found_node_t), compare_nodes);
    size_t next = 0;
    for (const naive_node_t *node = naive->nodes; node < naive->nodes + naive->count; node++) {
        REQUIRE(next < trie->nodes.count, "%s: nodes are missing", trie->text);
        found_node_t found = trie->nodes.at[next++];
        REQUIRE(found.depth == node->depth && found.type == node->type &&
                    found.leaf == node->leaf &&
                    memcmp(trie->text + found.position, node->string, node->depth) == 0,
                "%s: node %.*s differs", trie->text, (int)node->depth, node->string);
        bool also_extension = node->type == 1 && node->depth > (size_t)node->leaf;
        if (node->depth > 0)
            check_edge(trie, also_extension ? trie->nodes.at[next++] : found, naive, node);
    }
    REQUIRE(next == trie->nodes.count, "%s: too many nodes", trie->text);
}

static naive_lst_t naive_lst_of(const reference_t *reference)
{
    VECTOR(const char *) runs = {0};
    char *copies[MOST_SEQUENCES];
    const char *gap = reference->alphabet == LST_ALPHABET_PROTEIN ? "X*ZB" : "N";
    for (size_t i = 0; i < reference->count; i++) {
        copies[i] = strdup(reference->sequences[i]);
        for (char *rest = copies[i], *run; (run = strtok_r(rest, gap, &rest));)
            REQUIRE(vector_push(&runs, run), "out of memory");
    }
    naive_lst_t naive = naive_lst(runs.at, runs.count);
    for (size_t i = 0; i < reference->count; i++)
        free(copies[i]);
    vector_free(&runs);
    return naive;
}

static void require_counts(const lst_index_t *index, uint64_t type1, uint64_t type2, uint64_t plus)
{
    const lst_stats_t *stats = lst_index_stats(index);
    REQUIRE(stats->type1_nodes == type1 && stats->type2_nodes == type2 && stats->plus_nodes == plus,
            "the node counts differ");
}

/* Returns how many fast links the tape holds. */
static uint64_t check_reference(const reference_t *reference, shape_t shape)
{
    naive_lst_t naive = naive_lst_of(reference);
    lst_index_t *index = index_of(reference, shape);
    OK(lst_index_check(index, &error));
    require_counts(index, naive.type1_nodes, naive.type2_nodes, naive.plus_nodes);
    lst_index_close(index);

    shape.jump_depth = 1;
    index = index_of(reference, shape);
    unpacked_t trie = unpack(index);
    check_nodes(&trie, &naive);
    uint64_t tape_links = lst_index_stats(index)->fast_links - trie.linked_nodes;
    vector_free(&trie.nodes);
    free(trie.text);
    lst_index_close(index);
    naive_lst_free(&naive);
    return tape_links;
}

START_TEST(every_short_binary_string_gives_the_defined_trie)
{
    for (unsigned bits = 1; bits < 1U << 12; bits++) {
        char text[16] = "";
        for (unsigned i = 0; i + 1 < bit_width(bits); i++)
            text[i] = "AC"[bits >> i & 1];
        reference_t reference = reference_of(text);
        check_reference(&reference, (shape_t){.jump_depth = 1 + bits % 4});
    }
}
END_TEST

START_TEST(random_sequences_with_gaps_give_the_defined_trie)
{
    uint64_t seed = 1, tape_links = 0;
    for (unsigned round = 0; round < 300; round++) {
        lst_alphabet_t alphabet = round % 3 ? LST_ALPHABET_DNA : LST_ALPHABET_PROTEIN;
        reference_t reference = random_reference(&seed, alphabet, round % 2 ? 60 : 400);
        tape_links += check_reference(&reference, random_shape(&seed, alphabet));
        reference_free(&reference);
    }
    ck_assert_uint_gt(tape_links, 100);
}
END_TEST

START_TEST(phage_lambda_has_the_known_counts)
{
    char *path = source_path("data/lambda.fa.gz");
    lst_index_t *index;
    OK(lst_index_load(path, NULL, &index, &error));
    require_counts(index, 79346, 44143, 55936);
    lst_index_close(index);
    free(path);
}
END_TEST

START_TEST(a_copy_of_a_sequence_adds_a_fast_link_and_few_symbols)
{
    uint64_t seed = 2;
    reference_t reference = reference_of(random_text(&seed, "ACGT", 5000));
    reference.sequences[reference.count++] = strdup(reference.sequences[0]);
    lst_index_t *index = index_of(&reference, (shape_t){0});
    ck_assert_uint_le(lst_index_stats(index)->tape_symbols, 5000 + LONGEST_LABEL);
    lst_index_close(index);
    reference_free(&reference);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_short_binary_string_gives_the_defined_trie);
    tcase_add_test(tests, random_sequences_with_gaps_give_the_defined_trie);
    tcase_add_test(tests, phage_lambda_has_the_known_counts);
    tcase_add_test(tests, a_copy_of_a_sequence_adds_a_fast_link_and_few_symbols);
}
