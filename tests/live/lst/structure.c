/* After every symbol the live trie equals the one that brute force makes from the definitions.
 * Each test loops over the two directions. */
#include "live/model.h"
#include "support/naive_lst.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_RUNS = 128, MAX_NODES = 1024 };

typedef struct {
    char letters[MODEL_SEQUENCES][MODEL_LENGTH + 1]; /* the sequences, with NUL for each gap */
    const char *texts[MAX_RUNS];
    size_t sequences[MAX_RUNS], starts[MAX_RUNS], count;
} runs_t;

static naive_lst_t expected_trie(const model_t *model, runs_t *runs)
{
    bool at_run_end = false;
    for (size_t number = 0; number < model->count; number++) {
        const char *sequence = model->sequences[number];
        at_run_end = false;
        for (size_t i = 0; sequence[i]; i++) {
            bool matchable = model_matches(model, sequence[i]);
            if (matchable)
                runs->letters[number][i] = sequence[i];
            if (matchable && !at_run_end) {
                runs->texts[runs->count] = &runs->letters[number][i];
                runs->sequences[runs->count] = number;
                runs->starts[runs->count++] = i;
            }
            at_run_end = matchable;
        }
    }
    bool is_pre_lst = model->direction == LST_LEFT_TO_RIGHT && model->open && at_run_end;
    return (is_pre_lst ? naive_pre_lst : naive_lst)(runs->texts, runs->count);
}

typedef struct {
    lst_live_node_t nodes[MAX_NODES];
    size_t count;
} shown_t;

static bool is_terminator_leaf(const lst_live_node_t *node)
{
    return node->letter == '$';
}

/* Sibling terminators may come in any order; the oracle has them by place. */
static int keep_node(void *context, const lst_live_node_t *node)
{
    shown_t *shown = context;
    REQUIRE(shown->count < MAX_NODES, "too many nodes");
    size_t place = shown->count++;
    for (; place > 0 && is_terminator_leaf(node); place--) {
        const lst_live_node_t *before = &shown->nodes[place - 1];
        bool is_sibling = is_terminator_leaf(before) && before->parent == node->parent;
        if (!is_sibling || before->sequence < node->sequence ||
            (before->sequence == node->sequence && before->start < node->start))
            break;
        shown->nodes[place] = *before;
    }
    shown->nodes[place] = *node;
    return 0;
}

static uint64_t id_of(const shown_t *shown, size_t index)
{
    return index == NAIVE_NONE ? LST_LIVE_NO_NODE : shown->nodes[index].id;
}

/* The name of the first property in which node number `index` differs, or NULL. */
static const char *difference(const shown_t *shown, const naive_lst_t *lst, const runs_t *runs,
                              size_t index)
{
    const lst_live_node_t *node = &shown->nodes[index];
    const naive_node_t *expected = &lst->nodes[index];
    if (node->parent != id_of(shown, expected->parent) || node->depth != expected->depth)
        return "place";
    if (node->type != expected->type || node->leaf != expected->leaf)
        return "type";
    if (node->letter != (uint32_t)expected->letter)
        return "label";
    if (node->plus != expected->plus)
        return "plus mark";
    if (node->suffix_link != id_of(shown, expected->suffix_link))
        return "suffix link";
    if (node->fast_link_top != id_of(shown, expected->fast_link_top) ||
        node->fast_link_bottom != id_of(shown, expected->fast_link_bottom))
        return "fast link";
    if (node->leaf && (node->sequence != runs->sequences[expected->run] ||
                       node->start != runs->starts[expected->run] + expected->start))
        return "position";
    return NULL;
}

static void check_nodes(const model_t *model)
{
    runs_t runs = {0};
    naive_lst_t lst = expected_trie(model, &runs);
    shown_t *shown = allocate(1, sizeof *shown);
    OK(lst_live_walk(model->live, keep_node, shown, &error));
    REQUIRE(shown->count == lst.count, "%s has %zu nodes, not %zu", lst.text, shown->count,
            lst.count);
    for (size_t i = 0; i < lst.count; i++) {
        const char *wrong = difference(shown, &lst, &runs, i);
        REQUIRE(!wrong, "in %s, node %.*s has the wrong %s", lst.text, (int)lst.nodes[i].depth,
                lst.nodes[i].string, wrong);
    }
    const lst_live_stats_t *stats = lst_live_stats(model->live);
    REQUIRE(stats->type1_nodes == lst.type1_nodes && stats->type2_nodes == lst.type2_nodes &&
                stats->plus_nodes == lst.plus_nodes,
            "%s has the wrong counts", lst.text);
    free(shown);
    naive_lst_free(&lst);
}

START_TEST(every_binary_string_up_to_12_gives_the_defined_trie)
{
    check_binary_strings(_i, 12, check_nodes);
}
END_TEST

START_TEST(seeded_dna_and_protein_give_the_defined_trie)
{
    check_seeded_texts(_i, 180, check_nodes);
}
END_TEST

START_TEST(repetitive_and_degenerate_texts_give_the_defined_trie)
{
    static const char *const texts[] = {
        "|||",
        "N|NN|NAN|",
        "ACGT|ACGT|ACGT|CG|ACGTACGT|",
        "AAAAAAAAAAAACAAAAAAAAAAAAAAGAAAAAAAAAAAAAAAAT|",
        "ACGACGACGACGACGACGACGACTACGACGACGACGACGACGACGACGACGT|",
        "CAAAAAAAAAAAAGCAGCAAGCAAAGCAAAAGCAAAAAAAAAAAAAAAAAT|",
    };
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        check_every_step(_i, LST_ALPHABET_DNA, texts[i], check_nodes);
    char *fibonacci = fibonacci_text(200);
    fibonacci[199] = '|';
    check_every_step(_i, LST_ALPHABET_DNA, fibonacci, check_nodes);
    free(fibonacci);
}
END_TEST

/* Turns the letters before the next N round, and returns where that N is. */
static char *reverse_run(char *start)
{
    start += *start == '|';
    char *end = strchr(start, 'N');
    for (char *left = start, *right = end - 1; left < right; left++, right--) {
        char letter = *left;
        *left = *right;
        *right = letter;
    }
    return end;
}

/* Many edges with one label share a fast link: those below wG for left contexts w of all shapes.
 * Runs that end inside the label then split that group of the edge link tree again and again. */
START_TEST(groups_that_share_a_fast_link_split_into_the_defined_trie)
{
    enum { CONTEXTS = 6, CONTEXT_LENGTH = 5 };
    for (uint64_t round = 0; round < 12; round++) {
        uint64_t seed = round;
        char *letters = random_text(&seed, "AC", CONTEXTS * CONTEXT_LENGTH);
        char text[2 * MODEL_LENGTH], *end = text;
        for (size_t i = 0; i < CONTEXTS; i++) {
            const char *context = letters + i * CONTEXT_LENGTH;
            end += sprintf(end, "%.5sGN%.5sGTTTN%.5sGTTTN", context, context, context);
        }
        *end++ = '|';
        for (int length = 0; length <= CONTEXT_LENGTH; length++) {
            const char *context = letters + (1 + random_below(&seed, CONTEXTS)) * CONTEXT_LENGTH;
            end += sprintf(end, "%.*s%sN", length, context - length, length % 2 ? "GTT" : "GT");
        }
        for (char *start = text; _i == LST_RIGHT_TO_LEFT && start < end; start++)
            start = reverse_run(start);
        check_every_step(_i, LST_ALPHABET_DNA, text, check_nodes);
        free(letters);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_binary_string_up_to_12_gives_the_defined_trie, 0, 2);
    tcase_add_loop_test(tests, seeded_dna_and_protein_give_the_defined_trie, 0, 2);
    tcase_add_loop_test(tests, repetitive_and_degenerate_texts_give_the_defined_trie, 0, 2);
    tcase_add_loop_test(tests, groups_that_share_a_fast_link_split_into_the_defined_trie, 0, 2);
}
