/* Degenerate letters, mismatches, circular sequences and I = L, against brute force. */
#include "search/workspace.h"
#include "support/reference.h"

static bool letter_fits(const reference_t *reference, uint64_t flags, char wanted, char letter)
{
    static const char *const bases[] = {"RAG",  "YCT",  "SCG",  "WAT",  "KGT",   "MAC",
                                        "BCGT", "DAGT", "HACT", "VACG", "NACGT", NULL};
    static const char *const residues[] = {"BDN", "JIL", "ZEQ", "XACDEFGHIKLMNOPQRSTUVWY", NULL};
    if (wanted == letter || (flags & LST_SEARCH_IL && strchr("IL", wanted) && strchr("IL", letter)))
        return true;
    const char *const *code = reference->alphabet == LST_ALPHABET_PROTEIN ? residues : bases;
    for (; flags & LST_SEARCH_DEGENERATE && *code; code++)
        if (**code == wanted && strchr(*code + 1, letter))
            return true;
    return false;
}

static uint32_t mismatches_of(const reference_t *reference, uint64_t flags, const char *pattern,
                              const char *text, size_t start)
{
    size_t length = strlen(pattern), size = strlen(text);
    if (length == 0 || length > size || (start + length > size && !(flags & LST_SEARCH_CIRCULAR)))
        return UINT32_MAX;
    uint32_t mismatches = 0;
    for (size_t i = 0; i < length && mismatches <= LST_MAX_MISMATCHES; i++) {
        char letter = text[(start + i) % size];
        if (!is_matchable(reference, letter))
            return UINT32_MAX;
        mismatches += !letter_fits(reference, flags, pattern[i], letter);
    }
    return mismatches;
}

static hits_t brute_force(const reference_t *reference, const char *pattern,
                          const lst_search_options_t *options)
{
    hits_t hits = {0};
    char *reversed = reverse_complement(pattern, strlen(pattern));
    for (size_t number = 0; number < reference->count; number++)
        for (size_t start = 0; reference->sequences[number][start]; start++)
            for (lst_strand_t on = LST_STRAND_FORWARD; on <= LST_STRAND_REVERSE; on++) {
                uint32_t mismatches = mismatches_of(reference, options->flags,
                                                    on == LST_STRAND_FORWARD ? pattern : reversed,
                                                    reference->sequences[number], start);
                if (searches(reference, options->strand, on) && mismatches <= options->mismatches)
                    add_hit(&hits, (lst_hit_t){number, start, on, mismatches});
            }
    free(reversed);
    return hits;
}

static int compare_quality(const void *first, const void *second)
{
    const lst_hit_t *a = first, *b = second;
    return a->mismatches != b->mismatches ? (int)a->mismatches - (int)b->mismatches
                                          : compare_hits(a, b);
}

static void keep_best(hits_t *hits, uint64_t most)
{
    if (most == 0 || hits->count <= most)
        return;
    qsort(hits->at, hits->count, sizeof *hits->at, compare_quality);
    hits->count = most;
    qsort(hits->at, hits->count, sizeof *hits->at, compare_hits);
}

enum { BATCH = 3 };

typedef struct {
    hits_t hits[BATCH];
    uint64_t totals[BATCH];
    size_t items;
} received_t;

static int receive(void *context, const lst_listing_t *listing)
{
    received_t *received = context;
    REQUIRE(listing->item == received->items || listing->item + 1 == received->items,
            "an item is out of order");
    received->items = listing->item + 1;
    received->totals[listing->item] = listing->total;
    for (size_t i = 0; i < listing->count; i++)
        add_hit(&received->hits[listing->item], listing->hits[i]);
    return 0;
}

static char *random_pattern(uint64_t *seed, const reference_t *reference)
{
    size_t length = random_below(seed, random_below(seed, 4) ? 14 : 90);
    char *pattern = random_query(seed, reference, length);
    const char *circle = reference->sequences[0];
    for (size_t i = 0, size = strlen(circle), turn = random_below(seed, 3);
         !turn && size && i < length; i++)
        pattern[i] = circle[(i + (size - 1) * (length / 2)) % size];
    const char *codes = reference->alphabet == LST_ALPHABET_PROTEIN ? "BJZXIL" : "RYSWKMBDHVN";
    for (size_t changes = random_below(seed, 4); length > 0 && changes > 0; changes--)
        pattern[random_below(seed, length)] = codes[random_below(seed, strlen(codes))];
    return pattern;
}

/* Returns the number of hits. */
static uint64_t check_batch(uint64_t *seed, subject_t *subject, const lst_search_options_t *options)
{
    lst_query_t patterns[BATCH];
    uint64_t totals[BATCH], all = 0;
    received_t received = {0};
    for (size_t i = 0; i < BATCH; i++)
        patterns[i] = query_of(random_pattern(seed, &subject->reference));
    OK(lst_count_batch(subject->workspace, patterns, BATCH, options, totals, &error));
    OK(lst_search_batch(subject->workspace, patterns, BATCH, options, receive, &received, &error));
    REQUIRE(received.items == BATCH, "an item was left out");
    for (size_t i = 0; i < BATCH; i++) {
        const char *pattern = patterns[i].symbols;
        hits_t expected = brute_force(&subject->reference, pattern, options);
        REQUIRE(totals[i] == expected.count && received.totals[i] == expected.count,
                "%s: the total differs", pattern);
        all += expected.count;
        keep_best(&expected, options->max_hits);
        require_hits(&received.hits[i], &expected, pattern);
        free((void *)pattern);
    }
    return all;
}

START_TEST(every_mix_of_options_equals_brute_force)
{
    uint64_t seed = 1, hits = 0;
    for (unsigned round = 0; round < 200; round++) {
        subject_t subject = random_subject(&seed, 200);
        subject.workspace->collector.limit = round % 2 ? 50 : 0;
        bool protein = subject.reference.alphabet == LST_ALPHABET_PROTEIN;
        for (uint64_t flags = 0; flags < (protein ? 8 : 4); flags++) {
            lst_search_options_t options = {.size = sizeof options, .flags = flags};
            options.mismatches = (uint32_t)(random_below(&seed, flags ? 4 : 3) + !flags);
            options.strand = random_strand(&seed, &subject.reference);
            options.max_hits = random_below(&seed, 2) * random_below(&seed, 80);
            hits += check_batch(&seed, &subject, &options);
        }
        subject_free(&subject);
    }
    ck_assert_uint_gt(hits, 10000);
}
END_TEST

/* This pattern has 4^40 spellings. */
START_TEST(degenerate_letters_branch_in_the_trie)
{
    uint64_t seed = 2, total;
    subject_t subject = subject_of(reference_of(random_text(&seed, "ACGT", 2000)), (shape_t){0});
    char *pattern = periodic_text("N", 40);
    lst_search_options_t options = {.size = sizeof options, .flags = LST_SEARCH_DEGENERATE};
    OK(lst_count(subject.workspace, query_of(pattern), &options, &total, &error));
    ck_assert_uint_eq(total, 2 * (2000 - 39));
    ck_assert_uint_lt(lst_workspace_steps(subject.workspace), 10 * total);
    free(pattern);
    subject_free(&subject);
}
END_TEST

START_TEST(options_that_make_no_sense_are_refused)
{
    const lst_search_options_t refused[] = {
        {sizeof *refused, .mismatches = LST_MAX_MISMATCHES + 1},
        {sizeof *refused, .strand = 3},
        {sizeof *refused, .flags = LST_SEARCH_IL},
    };
    subject_t subject = subject_of(reference_of(strdup("ACGT")), (shape_t){0});
    uint64_t total;
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        ck_assert_int_eq(lst_count(subject.workspace, query_of("A"), &refused[i], &total, NULL),
                         LST_ERR_ARGUMENT);
    subject_free(&subject);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_mix_of_options_equals_brute_force);
    tcase_add_test(tests, degenerate_letters_branch_in_the_trie);
    tcase_add_test(tests, options_that_make_no_sense_are_refused);
}
