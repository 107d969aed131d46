/* Between any two symbols the live trie answers as a naive scan of its text does. Each test loops
 * over the two directions, and most over the two kinds. */
#include "live/model.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_HITS = 512 };

typedef struct {
    lst_hit_t at[MAX_HITS];
    size_t count;
} hits_t;

static char complement(char base)
{
    const char *bases = "ACGT", *found = strchr(bases, base);
    return (char)(found ? "TGCA"[found - bases] : base);
}

/* How many of the pattern's first letters match from `start` on, in the strand's own direction. */
static size_t matched(const model_t *model, const char *sequence, size_t start, lst_query_t pattern,
                      lst_strand_t strand)
{
    const char *letters = pattern.symbols;
    size_t i = 0;
    for (; i < pattern.length && model_matches(model, letters[i]); i++)
        if (strand == LST_STRAND_FORWARD
                ? sequence[start + i] != letters[i]
                : i > start || complement(sequence[start - i]) != letters[i])
            break;
    return i;
}

static int compare_hits(const void *left, const void *right)
{
    const lst_hit_t *hits[] = {left, right};
    int keys[2];
    for (size_t i = 0; i < 2; i++)
        keys[i] = (int)((hits[i]->sequence * MODEL_LENGTH + hits[i]->start) * 4 + hits[i]->strand);
    return keys[0] - keys[1];
}

/* Adds the hits on one strand, and raises `*prefix` to the longest match there. */
static void scan(const model_t *model, lst_query_t pattern, lst_strand_t strand, hits_t *hits,
                 size_t *prefix)
{
    for (size_t number = 0; number < model->count; number++) {
        for (size_t start = 0; model->sequences[number][start]; start++) {
            size_t length = matched(model, model->sequences[number], start, pattern, strand);
            *prefix = length > *prefix ? length : *prefix;
            size_t left = strand == LST_STRAND_FORWARD ? start : start + 1 - length;
            if (length > 0 && length == pattern.length)
                hits->at[hits->count++] = (lst_hit_t){number, left, strand, 0};
        }
    }
}

static int compare_listing(void *context, const lst_listing_t *listing)
{
    hits_t *expected = context;
    bool same = listing->total == expected->count && listing->count == expected->count;
    for (size_t i = 0; same && i < listing->count; i++)
        same = memcmp(&listing->hits[i], &expected->at[i], sizeof(lst_hit_t)) == 0;
    expected->count = same ? SIZE_MAX : 0;
    return 0;
}

static void check_pattern(const model_t *model, lst_query_t pattern, lst_strand_t strand)
{
    hits_t hits;
    size_t prefix = hits.count = 0;
    if (strand != LST_STRAND_REVERSE)
        scan(model, pattern, LST_STRAND_FORWARD, &hits, &prefix);
    if (strand != LST_STRAND_FORWARD && model->alphabet == LST_ALPHABET_DNA)
        scan(model, pattern, LST_STRAND_REVERSE, &hits, &prefix);
    qsort(hits.at, hits.count, sizeof *hits.at, compare_hits);

    uint64_t length, total;
    OK(lst_live_longest_prefix(model->live, pattern, strand, &length, &error));
    OK(lst_live_count(model->live, pattern, strand, &total, &error));
    const char *wrong = length != prefix ? "prefix" : total != hits.count ? "count" : NULL;
    OK(lst_live_search(model->live, pattern, strand, compare_listing, &hits, &error));
    REQUIRE(!wrong && hits.count == SIZE_MAX, "%.*s on strand %d has the wrong %s after %s",
            (int)pattern.length, (const char *)pattern.symbols, strand, wrong ? wrong : "hits",
            model->sequences[model->count ? model->count - 1 : 0]);
}

/* A piece of the text, often at one of its ends, perhaps lengthened or turned round. */
static size_t draw_pattern(uint64_t *seed, const model_t *model, char *pattern)
{
    bool newest = random_below(seed, 2) && model->count > 0;
    const char *text =
        model->sequences[newest ? model->count - 1 : random_below(seed, model->count)];
    size_t size = strlen(text), start = random_below(seed, 3) ? random_below(seed, size) : 0;
    size_t length = random_below(seed, 3) ? random_below(seed, size - start + 1) : size - start;
    if (random_below(seed, 2))
        length %= 5;
    bool reversed = model->alphabet == LST_ALPHABET_DNA && random_below(seed, 3) == 0;
    for (size_t i = 0; i < length; i++)
        pattern[i] = (char)(reversed ? complement(text[start + length - 1 - i]) : text[start + i]);
    if (random_below(seed, 3) == 0)
        pattern[length++] = "ACGTN"[random_below(seed, 5)];
    return length;
}

/* The longest string at the growing end that also occurs at another place. */
static size_t naive_repeat(const model_t *model)
{
    const char *text = model->open ? model->sequences[model->count - 1] : "";
    size_t size = strlen(text), length = 0;
    for (; length < size; length++) {
        size_t start = model->direction == LST_LEFT_TO_RIGHT ? size - length - 1 : 0, prefix = 0;
        hits_t hits;
        hits.count = 0;
        scan(model, (lst_query_t){text + start, length + 1}, LST_STRAND_FORWARD, &hits, &prefix);
        if (hits.count < 2)
            break;
    }
    return length;
}

static void check_answers(const model_t *model)
{
    uint64_t repeat = lst_live_longest_repeat(model->live);
    REQUIRE(repeat == naive_repeat(model), "a repeat of %" PRIu64 " is wrong", repeat);

    uint64_t seed = lst_live_stats(model->live)->steps;
    for (unsigned round = 0; round < 12; round++) {
        char letters[MODEL_LENGTH + 1];
        lst_query_t pattern = {letters, draw_pattern(&seed, model, letters)};
        unsigned strands = model->alphabet == LST_ALPHABET_DNA ? 3 : 2;
        check_pattern(model, pattern, (lst_strand_t)(round % strands));
    }
}

START_TEST(binary_strings_answer_as_a_scan_does)
{
    check_binary_strings(_i, 10, check_answers);
}
END_TEST

START_TEST(seeded_dna_and_protein_answer_as_a_scan_does)
{
    check_seeded_texts(_i, 180, check_answers);
}
END_TEST

START_TEST(a_trie_that_forgets_answers_as_a_scan_does)
{
    check_forgetting(_i, 120, check_answers);
}
END_TEST

START_TEST(a_fibonacci_string_answers_as_a_scan_does)
{
    char *text = fibonacci_text(MODEL_LENGTH);
    check_every_step(_i, LST_ALPHABET_DNA, text, check_answers);
    free(text);
}
END_TEST

static int count_node(void *context, const lst_live_node_t *node)
{
    (void)node;
    ++*(uint64_t *)context;
    return 0;
}

START_TEST(a_million_as_are_searched_and_walked_without_recursion)
{
    enum { LENGTH = 1000000 };
    char *text = periodic_text("A", LENGTH + 1);
    lst_live_t *live = live_of(_i, text + 1);
    ck_assert_uint_eq(lst_live_longest_repeat(live), LENGTH - 1);
    for (int ended = 0; ended < 2; ended++) {
        uint64_t length, total;
        OK(lst_live_longest_prefix(live, (lst_query_t){text, LENGTH + 1}, 0, &length, &error));
        ck_assert_uint_eq(length, LENGTH);
        OK(lst_live_count(live, (lst_query_t){"TTT", 3}, LST_STRAND_BOTH, &total, &error));
        ck_assert_uint_eq(total, LENGTH - 2);
        if (!ended)
            OK(lst_live_end(live, &error));
    }
    uint64_t nodes = 0;
    OK(lst_live_walk(live, count_node, &nodes, &error));
    ck_assert_uint_eq(nodes, 2 * LENGTH + 2);
    lst_live_free(live);
    free(text);
}
END_TEST

static int note_total(void *context, const lst_listing_t *listing)
{
    ((uint64_t *)context)[listing->item] = listing->total;
    return 0;
}

START_TEST(a_batch_takes_either_case_u_and_codes)
{
    lst_live_t *live = live_of(_i, "gaUUacaGATTnCA");
    const lst_query_t patterns[] = {{"GATT", 4}, {"uuac", 4}, {"\1\0", 2}, {"TTNC", 4}, {NULL, 0}};
    enum { COUNT = COUNT_OF(patterns) };
    const uint64_t expected_lengths[] = {4, 4, 2, 2, 0}, expected_totals[] = {2, 1, 2, 0, 0};
    uint64_t lengths[COUNT], totals[COUNT], listed[COUNT];
    memset(listed, -1, sizeof listed);
    const lst_strand_t strand = LST_STRAND_FORWARD;
    OK(lst_live_longest_prefix_batch(live, patterns, COUNT, strand, lengths, &error));
    OK(lst_live_count_batch(live, patterns, COUNT, strand, totals, &error));
    OK(lst_live_search_batch(live, patterns, COUNT, strand, note_total, listed, &error));
    ck_assert_mem_eq(lengths, expected_lengths, sizeof lengths);
    ck_assert_mem_eq(totals, expected_totals, sizeof totals);
    ck_assert_mem_eq(listed, expected_totals, sizeof listed);
    lst_live_free(live);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, binary_strings_answer_as_a_scan_does, 0, 4);
    tcase_add_loop_test(tests, seeded_dna_and_protein_answer_as_a_scan_does, 0, 4);
    tcase_add_loop_test(tests, a_trie_that_forgets_answers_as_a_scan_does, 0, 2);
    tcase_add_loop_test(tests, a_fibonacci_string_answers_as_a_scan_does, 0, 4);
    tcase_add_loop_test(tests, a_million_as_are_searched_and_walked_without_recursion, 0, 2);
    tcase_add_loop_test(tests, a_batch_takes_either_case_u_and_codes, 0, 4);
}
