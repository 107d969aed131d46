/* Extraction gives back what was written, on either strand and in either spelling. */
#include "index/index.h"
#include "index/samples.h"

#include <stdlib.h>

static char expected_symbol(char written, lst_strand_t strand, lst_spelling_t spelling)
{
    static const char letters[] = "ACGTURYSWKMBDHVNacgturyswkmbdhvn-.";
    static const char complements[] = "TGCAAYRSWMKVHDBNtgcaayrswmkvhdbn-.";
    static const char bases[] = "AaCcGgTtUu", numbers[] = {0, 0, 1, 1, 2, 2, 3, 3, 3, 3};
    if (strand == LST_STRAND_REVERSE)
        written = complements[strchr(letters, written) - letters];
    if (spelling == LST_SPELL_AS_WRITTEN)
        return written;
    const char *base = strchr(bases, written);
    return (char)(base ? numbers[base - bases] : 4);
}

static void mark_gap(void *codes, uint64_t start, uint64_t length)
{
    memset((char *)codes + start, 4, length);
}

/* The region goes three times in a row, so that it starts at several places in a byte. */
static void require_packed(const lst_index_t *index, lst_region_t region, const char *written)
{
    const lst_region_t regions[] = {region, region, region};
    size_t length = region.end - region.start, total = COUNT_OF(regions) * length;
    uint8_t *packed = malloc(max_u64((total + 3) / 4, 1));
    char *gaps = calloc(total + 1, 1);
    OK(lst_extract_packed(index, regions, COUNT_OF(regions), packed, mark_gap, gaps, &error));
    for (size_t i = 0; i < total; i++) {
        int code = gaps[i] + (packed[i / 4] >> (6 - i % 4 * 2) & 3);
        char letter = written[region.start + i % length];
        REQUIRE(code == expected_symbol(letter, LST_STRAND_FORWARD, LST_SPELL_CODES),
                "'%c' is packed as %d at %zu", letter, code, i);
    }
    free(packed);
    free(gaps);
}

/* The buffer has no byte to spare, so that AddressSanitizer sees any that is overrun. */
static void require_region(const lst_index_t *index, lst_region_t region, const char *written)
{
    size_t length = region.end - region.start;
    char *buffer = allocate(length, 1), *out = buffer + 1;
    for (unsigned way = 0; way < (is_dna(index->alphabet) ? 4 : 1); way++) {
        lst_strand_t strand = way % 2 ? LST_STRAND_REVERSE : LST_STRAND_FORWARD;
        lst_spelling_t spelling = way / 2 ? LST_SPELL_CODES : LST_SPELL_AS_WRITTEN;
        OK(lst_extract(index, &region, strand, spelling, out, &error));
        for (size_t i = 0; i < length; i++) {
            size_t at = way % 2 ? region.end - 1 - i : region.start + i;
            REQUIRE(out[i] == expected_symbol(written[at], strand, spelling),
                    "way %u gives %d for '%c' at %zu", way, out[i], written[at], at);
        }
    }
    free(buffer);
    if (is_dna(index->alphabet))
        require_packed(index, region, written);
}

static void require_random_regions(const lst_index_t *index, const char *written)
{
    uint64_t seed = 1, length = strlen(written);
    require_region(index, (lst_region_t){0, 0, length}, written);
    for (int round = 0; round < 100; round++) {
        uint64_t start = random_below(&seed, length);
        uint64_t size = random_below(&seed, UINT64_C(2) << round % 16);
        require_region(index, (lst_region_t){0, start, min_u64(start + size, length)}, written);
    }
}

/* A style lasts from one record into the next, so each follows one in another. */
START_TEST(every_region_of_awkward_records_comes_back)
{
    const char *const records[][20] = {
        {"empty", "", "masked", "acgtACGTnnNNac", "rna", "ACGUuuTtUA", "codes",
         "RYSWKMBDHVryswkmbdhv", "gaps", "-A..c-N-n", "unknown", "NNNNNNNNNNNN", "one", "t",
         "empty-too", ""},
        {"all", "ACDEFGHIKLMNOPQRSTUVWYacdefghiklmnopqrstuvwy", "unknown", "XXXX", "empty", "",
         "gaps", "NBnJbZx*-.MU*"},
        {"nothing-to-match", "NNnn-", "empty", ""},
        {"nothing-at-all", ""},
    };
    lst_index_t *index =
        index_of_records(_i == 1 ? LST_ALPHABET_PROTEIN : LST_ALPHABET_DNA, records[_i]);
    OK(lst_index_check(index, &error));
    for (size_t number = 0; records[_i][2 * number]; number++) {
        const char *written = records[_i][2 * number + 1];
        for (size_t end = 0; end <= strlen(written); end++)
            for (size_t start = 0; start <= end; start++)
                require_region(index, (lst_region_t){number, start, end}, written);
    }
    lst_index_close(index);
}
END_TEST

START_TEST(long_sequences_come_back)
{
    uint64_t seed = 2;
    char *texts[] = {
        random_text(&seed, "ACDEFGHIKLMNOPQRSTUVWY", 40000),
        random_text(&seed, "ACGT", 40000),
        random_text(&seed, "ACGTACGTacgtUNnR-", 40000),
        fibonacci_text(40000),
        periodic_text("GATTACAGGATTACCAGATTTACAGGGATACATGCATCG", 40000),
    };
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        lst_index_t *index = index_of_records(i ? LST_ALPHABET_DNA : LST_ALPHABET_PROTEIN,
                                              (const char *[]){"s", texts[i], NULL});
        require_random_regions(index, texts[i]);
        lst_index_close(index);
        free(texts[i]);
    }
}
END_TEST

/* The most fast links that are unfinished at once while `length` positions are spelt. */
static unsigned deepest_nesting(const lst_index_t *index, uint64_t length)
{
    decompactor_t reader;
    unsigned deepest = 0;
    start_decompacting(&reader, &index->tape, 0, length);
    while (reader.unread.start < length) {
        fast_decompact(&reader);
        deepest = (unsigned)max_u64(deepest, reader.top);
    }
    return deepest;
}

/* Each sequence is the next with a symbol more at both ends, so it is spelt through all of them. */
START_TEST(fast_links_nest_deeper_than_the_decompactor_remembers)
{
    enum { LEVELS = 4 * REMEMBERED_LINKS, LENGTH = 2 * LEVELS + 2 * LONGEST_LABEL };
    uint64_t seed = 3;
    char *outermost = random_text(&seed, "ACGT", LENGTH), *nested[LEVELS];
    const char *records[2 * LEVELS + 1] = {0};
    for (size_t level = 0; level < LEVELS; level++) {
        records[2 * level] = "s";
        records[2 * level + 1] = nested[level] = strndup(outermost + level, LENGTH - 2 * level);
    }
    lst_index_t *index = index_of_records(LST_ALPHABET_DNA, records);
    ck_assert_uint_gt(deepest_nesting(index, LENGTH), 2 * (size_t)REMEMBERED_LINKS);
    require_random_regions(index, outermost);
    for (size_t level = 0; level < LEVELS; level++) {
        require_region(index, (lst_region_t){level, 0, LENGTH - 2 * level}, nested[level]);
        free(nested[level]);
    }
    lst_index_close(index);
    free(outermost);
}
END_TEST

START_TEST(a_batch_joins_its_regions)
{
    lst_index_t *index =
        index_of_records(LST_ALPHABET_DNA, (const char *[]){"a", "AACCgg", "b", "TNR", NULL});
    lst_region_t regions[12] = {{1, 0, 3}, {0, 2, 2}, {0, 3, 6}, [11] = {0, 0, 1}};
    char out[8] = "";
    OK(lst_extract_batch(index, regions, 12, LST_STRAND_FORWARD, LST_SPELL_AS_WRITTEN, out,
                         &error));
    ck_assert_str_eq(out, "TNRCggA");
    OK(lst_extract_batch(index, regions, 12, LST_STRAND_REVERSE, LST_SPELL_AS_WRITTEN, out,
                         &error));
    ck_assert_str_eq(out, "YNAccGT");
    OK(lst_extract_batch(index, NULL, 0, LST_STRAND_FORWARD, LST_SPELL_CODES, NULL, &error));
    lst_index_close(index);
}
END_TEST

START_TEST(impossible_requests_are_refused)
{
    lst_index_t *index =
        index_of_records(LST_ALPHABET_PROTEIN, (const char *[]){"p", "MKV", "q", "MA", NULL});
    const struct {
        lst_region_t region;
        lst_strand_t strand;
        lst_spelling_t spelling;
    } requests[] = {
        {.region = {2, 0, 0}},
        {.region = {0, 0, 4}},
        {.region = {0, 2, 1}},
        {.region = {1, UINT64_MAX, UINT64_MAX}},
        {.region = {0, 0, 1}, .strand = LST_STRAND_REVERSE},
        {.region = {0, 0, 1}, .strand = 3},
        {.region = {0, 0, 1}, .spelling = LST_SPELL_CODES},
        {.region = {0, 0, 1}, .spelling = 2},
    };
    for (size_t i = 0; i < COUNT_OF(requests); i++) {
        char out[4];
        ck_assert_int_eq(lst_extract(index, &requests[i].region, requests[i].strand,
                                     requests[i].spelling, out, NULL),
                         LST_ERR_ARGUMENT);
    }
    lst_index_close(index);
}
END_TEST

START_TEST(sequences_alone_are_extracted_but_have_no_trie)
{
    const char *written = "ACGTnnACgtTTGA";
    lst_build_options_t options = {.size = sizeof options, .sequences_only = 1};
    lst_builder_t *builder;
    lst_index_t *index;
    lst_workspace_t *workspace;
    OK(lst_builder_new(&options, &builder, &error));
    OK(lst_builder_add(builder, "one", written, strlen(written), &error));
    OK(lst_builder_finish(builder, &index, &error));
    lst_builder_free(builder);
    require_random_regions(index, written);
    lst_match_t match;
    OK(lst_workspace_new(index, &workspace, &error));
    ck_assert_int_eq(lst_find(workspace, (lst_query_t){"ACGT", 4}, LST_STRAND_BOTH, &match, NULL),
                     LST_ERR_ARGUMENT);
    lst_workspace_free(workspace);
    ck_assert_int_eq(lst_index_check(index, NULL), LST_ERR_ARGUMENT);
    lst_index_close(index);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_region_of_awkward_records_comes_back, 0, 4);
    tcase_add_test(tests, long_sequences_come_back);
    tcase_add_test(tests, fast_links_nest_deeper_than_the_decompactor_remembers);
    tcase_add_test(tests, a_batch_joins_its_regions);
    tcase_add_test(tests, sequences_alone_are_extracted_but_have_no_trie);
    tcase_add_test(tests, impossible_requests_are_refused);
}
