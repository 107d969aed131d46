/* Motifs with ranges and anchors, against a brute-force search for each choice of their counts. */
#include "base/vector.h"
#include "search/stream/stream.h"
#include "search/workspace.h"
#include "support/failing_alloc.h"
#include "support/naive_search.h"

#include <stdio.h>

enum { MOST_ELEMENTS = 6, BATCH = 3, TEXT_SIZE = 4096 };

typedef struct {
    char letters[4];
    bool is_negated;
    unsigned least, most;
} repeat_t;

/* An end that is FIXED has an anchor, and one that is EITHER has it in its class, as [G>] does. */
typedef enum { FREE, FIXED, EITHER } tie_t;

typedef struct {
    repeat_t repeats[MOST_ELEMENTS];
    size_t count;
    tie_t ties[2];
    char text[TEXT_SIZE];
} sample_t;

typedef struct {
    lst_hit_t hit;
    uint64_t length;
} found_site_t;

typedef VECTOR(found_site_t) found_sites_t;

/* ---- Random motifs ---- */

static bool is_optional_end(const sample_t *motif, size_t place, size_t end)
{
    return motif->ties[end] == EITHER && place == (end == 0 ? 0 : motif->count - 1);
}

static void write_motif(sample_t *motif, bool is_prosite)
{
    char *to = stpcpy(motif->text, motif->ties[0] == FIXED ? "<" : "");
    for (size_t i = 0; i < motif->count; i++) {
        const repeat_t *one = &motif->repeats[i];
        bool opens = is_optional_end(motif, i, 0), closes = is_optional_end(motif, i, 1);
        to = stpcpy(to, i > 0 && is_prosite ? "-" : "");
        if (opens || closes)
            to += sprintf(to, opens ? "[<%s]" : "[%s>]", one->letters);
        else if (one->is_negated)
            to += sprintf(to, is_prosite ? "{%s}" : "[^%s]", one->letters);
        else
            to += sprintf(to, one->letters[1] ? "[%s]" : "%s", one->letters);
        if (!opens && !closes && one->least < one->most)
            to += sprintf(to, is_prosite ? "(%u,%u)" : "{%u,%u}", one->least, one->most);
        else if (!opens && !closes && one->least != 1)
            to += sprintf(to, is_prosite ? "(%u)" : "{%u}", one->least);
    }
    stpcpy(stpcpy(to, motif->ties[1] == FIXED ? ">" : ""), is_prosite ? "." : "");
}

static char letter_in(uint64_t *seed, const reference_t *reference)
{
    const char *text = reference->sequences[random_below(seed, reference->count)];
    char letter = text[random_below(seed, strlen(text) + 1)];
    return (char)(letter && is_matchable(reference, letter) ? letter : 'A');
}

static sample_t random_motif(uint64_t *seed, const reference_t *reference, bool may_vary)
{
    sample_t motif = {.count = 1 + random_below(seed, MOST_ELEMENTS)};
    size_t needed = random_below(seed, motif.count), ranges = 0;
    for (size_t i = 0; i < motif.count; i++) {
        repeat_t *one = &motif.repeats[i];
        uint64_t kind = random_below(seed, 6);
        for (size_t size = 0; size < (kind < 3 ? 1 : kind - 2); size++)
            one->letters[size] = letter_in(seed, reference);
        if (kind == 0)
            *one->letters = reference->alphabet == LST_ALPHABET_DNA ? 'N' : 'x';
        one->is_negated = kind > 0 && random_below(seed, 5) == 0;
        one->least = one->most =
            random_below(seed, 3) ? 1 : (i == needed) + (unsigned)random_below(seed, 4);
        if (may_vary && ranges < 3 && random_below(seed, 2) && ++ranges)
            one->most += (unsigned)random_below(seed, ranges == 1 ? 9 : 3);
    }
    for (size_t end = 0; may_vary && end < 2; end++) {
        size_t place = end == 0 ? 0 : motif.count - 1;
        motif.ties[end] = random_below(seed, 4)                      ? FREE
                          : place == needed || random_below(seed, 2) ? FIXED
                                                                     : EITHER;
        if (motif.ties[end] == EITHER)
            motif.repeats[place] = (repeat_t){{letter_in(seed, reference)}, false, 0, 1};
    }
    write_motif(&motif, motif.count > 1 && random_below(seed, 2));
    return motif;
}

/* ---- The oracle ---- */

static int compare_sites(const void *first, const void *second)
{
    const found_site_t *a = first, *b = second;
    const uint64_t keys[][2] = {{a->hit.sequence, b->hit.sequence},
                                {a->hit.start, b->hit.start},
                                {a->hit.strand, b->hit.strand},
                                {a->length, b->length},
                                {a->hit.mismatches, b->hit.mismatches}};
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (keys[i][0] != keys[i][1])
            return keys[i][0] < keys[i][1] ? -1 : 1;
    return 0;
}

static bool keeps_ties(const reference_t *reference, const lst_search_options_t *options,
                       const sample_t *motif, const unsigned *counts, found_site_t site)
{
    const char *text = reference->sequences[site.hit.sequence];
    size_t size = strlen(text);
    size -= reference->alphabet == LST_ALPHABET_PROTEIN && text[size - 1] == '*';
    for (size_t end = 0; end < 2; end++) {
        bool is_left_out = motif->ties[end] == EITHER && counts[end * (motif->count - 1)] == 0;
        bool is_left = (end == 0) == (site.hit.strand == LST_STRAND_FORWARD);
        bool has_pam = options->pam && (end == 0) == !!(options->flags & LST_SEARCH_PAM_BEFORE);
        if ((is_left_out && has_pam) ||
            ((motif->ties[end] == FIXED || is_left_out) &&
             (is_left ? site.hit.start != 0 : site.hit.start + site.length != size)))
            return false;
    }
    return true;
}

static void add_choice(const reference_t *reference, const lst_search_options_t *options,
                       const sample_t *motif, const unsigned *counts, found_sites_t *sites)
{
    char pattern[TEXT_SIZE] = "", *to = pattern;
    for (size_t i = 0; i < motif->count; i++) {
        const repeat_t *one = &motif->repeats[i];
        for (unsigned copy = 0; copy < counts[i]; copy++)
            to += sprintf(to,
                          one->is_negated   ? "[^%s]"
                          : one->letters[1] ? "[%s]"
                                            : "%s",
                          *one->letters == 'x' ? "X" : one->letters);
    }
    hits_t hits = naive_search(reference, pattern, options);
    for (size_t i = 0; i < hits.count; i++) {
        found_site_t site = {hits.at[i], naive_length(pattern, options)};
        if (keeps_ties(reference, options, motif, counts, site))
            REQUIRE(vector_push(sites, site), "out of memory");
    }
    free(hits.at);
}

static found_sites_t expected_sites(const reference_t *reference,
                                    const lst_search_options_t *options, const sample_t *motif)
{
    found_sites_t sites = {0};
    unsigned counts[MOST_ELEMENTS] = {0};
    for (size_t i = 0; i < motif->count; i++)
        counts[i] = motif->repeats[i].least;
    for (size_t turned = 0; turned < motif->count;) {
        add_choice(reference, options, motif, counts, &sites);
        for (turned = 0; turned < motif->count && counts[turned]++ == motif->repeats[turned].most;
             turned++)
            counts[turned] = motif->repeats[turned].least;
    }
    if (sites.count > 0)
        qsort(sites.at, sites.count, sizeof *sites.at, compare_sites);
    size_t kept = 0;
    for (size_t i = 0; i < sites.count; i++) {
        found_site_t site = sites.at[i];
        site.hit.mismatches = kept > 0 ? sites.at[kept - 1].hit.mismatches : 0;
        if (kept == 0 || compare_sites(&site, &sites.at[kept - 1]) != 0)
            sites.at[kept++] = sites.at[i];
    }
    sites.count = kept;
    return sites;
}

/* ---- Searches ---- */

typedef struct {
    const lst_index_t *index;
    const lst_search_options_t *options;
    lst_query_t patterns[BATCH];
    size_t count;
    found_sites_t sites[BATCH];
    uint64_t counts[BATCH * (LST_MAX_MISMATCHES + 1)];
    const lst_listing_t *listing;
} answers_of_t;

static int check_trace(void *context, const lst_trace_t *trace)
{
    const lst_listing_t *listing = ((const answers_of_t *)context)->listing;
    REQUIRE(trace->columns == length_in(listing, trace->hit) &&
                trace->mismatches == listing->hits[trace->hit].mismatches,
            "%s does not lie on %s as its hit says", trace->pattern, trace->site);
    return 0;
}

static int keep_sites(void *context, const lst_listing_t *listing)
{
    answers_of_t *answers = context;
    for (size_t i = 0; i < listing->count; i++)
        REQUIRE(vector_push(&answers->sites[listing->item],
                            (found_site_t){listing->hits[i], length_in(listing, i)}),
                "out of memory");
    answers->listing = listing;
    OK(lst_trace_hits(answers->index, answers->patterns[listing->item], answers->options, listing,
                      check_trace, answers, &error));
    return 0;
}

/* A small limit makes a listing take several passes. */
static void ask_index(uint64_t *seed, const reference_t *reference, answers_of_t *answers)
{
    uint64_t kind = random_below(seed, 4);
    shape_t shape = (kind < 2    ? random_shape
                     : kind == 2 ? random_sparse_shape
                                 : random_collection_shape)(seed, reference->alphabet);
    shape.sequences_only = kind == 1;
    lst_index_t *index = index_of(reference, shape);
    lst_workspace_t *workspace;
    OK(lst_workspace_new(index, &workspace, &error));
    workspace->collector.limit = random_below(seed, 4) ? 0 : 200 + random_below(seed, 200);
    answers->index = index;
    OK(lst_search_batch(workspace, answers->patterns, answers->count, answers->options, keep_sites,
                        answers, &error));
    OK(lst_count_by_mismatches(workspace, answers->patterns, answers->count, answers->options,
                               answers->counts, &error));
    lst_workspace_free(workspace);
    lst_index_close(index);
}

static void ask_stream(uint64_t *seed, const reference_t *reference, answers_of_t *answers)
{
    FILE *file = fopen("target.fa", "w");
    REQUIRE(file, "cannot write");
    for (size_t i = 0; i < reference->count; i++) {
        fprintf(file, ">s%zu\n", i);
        for (size_t done = 0; done < strlen(reference->sequences[i]); done += 20)
            fprintf(file, "%.20s\n", reference->sequences[i] + done);
    }
    fclose(file);
    lst_build_options_t reading = {
        .size = sizeof reading, .memory = 1 << 30, .alphabet = reference->alphabet};
    lst_stream_t *stream;
    lst_index_t *names;
    OK(lst_stream_open("target.fa", &reading, &stream, &error));
    stream->part_size = 1 + random_below(seed, 300);
    OK(lst_stream_search(stream, answers->patterns, answers->count, answers->options, LST_KEEP_TEXT,
                         &names, &error));
    answers->index = names;
    OK(lst_stream_list(stream, 0, answers->count, keep_sites, answers, &error));
    OK(lst_stream_count(stream, 0, answers->count, answers->counts, &error));
    lst_index_close(names);
    lst_stream_close(stream);
}

/* Returns the number of hits. */
static size_t check_motifs(uint64_t *seed, const reference_t *reference, const sample_t *motifs,
                           size_t count, const lst_search_options_t *options, bool streams)
{
    answers_of_t answers = {.options = options, .count = count};
    for (size_t i = 0; i < count; i++)
        answers.patterns[i] = query_of(motifs[i].text);
    (streams ? ask_stream : ask_index)(seed, reference, &answers);
    size_t hits = 0;
    for (size_t i = 0; i < count; i++) {
        found_sites_t expected = expected_sites(reference, options, &motifs[i]),
                      *found = &answers.sites[i];
        REQUIRE(found->count == expected.count, "%s has %zu hits, not %zu", motifs[i].text,
                found->count, expected.count);
        uint64_t *counts = answers.counts + i * (options->mismatches + 1);
        for (size_t hit = 0; hit < expected.count; hit++) {
            REQUIRE(compare_sites(&found->at[hit], &expected.at[hit]) == 0, "hit %zu of %s differs",
                    hit, motifs[i].text);
            counts[expected.at[hit].hit.mismatches]--;
        }
        for (unsigned mismatches = 0; mismatches <= options->mismatches; mismatches++)
            REQUIRE(counts[mismatches] == 0, "a count of %s differs", motifs[i].text);
        hits += expected.count;
        vector_free(&expected);
        vector_free(found);
    }
    return hits;
}

START_TEST(any_motif_with_any_options_in_any_target_equals_brute_force)
{
    uint64_t seed = 1, hits = 0;
    for (unsigned round = 0; round < 1200; round++) {
        reference_t plain =
            random_reference(&seed, round % 3 ? LST_ALPHABET_DNA : LST_ALPHABET_PROTEIN, 100);
        char *first = plain.sequences[0];
        if (round % 6 == 0 && *first)
            first[strlen(first) - 1] = '*';
        reference_t masked = soft_masked(&seed, &plain);
        sample_t motifs[BATCH];
        for (size_t i = 0; i < BATCH; i++)
            motifs[i] = random_motif(&seed, &plain, i != round % 4);
        lst_search_options_t options = random_options(&seed, &plain, 2);
        options.flags |= LST_SEARCH_DEGENERATE;
        options.max_hits = 0;
        hits += check_motifs(&seed, &masked, motifs, BATCH, &options, random_below(&seed, 3) == 0);
        reference_free(&plain);
        reference_free(&masked);
    }
    ck_assert_uint_gt(hits, 20000);
}
END_TEST

START_TEST(wide_ranges_cross_words_and_windows)
{
    uint64_t seed = 2;
    for (unsigned round = 0; round < 2; round++) {
        reference_t reference = reference_of(random_text(&seed, "ACGT", 9000));
        unsigned least = 60 + (unsigned)random_below(&seed, 200);
        sample_t motif = {{{"C", false, 3, 3}, {"N", false, least, least + 40}, {"G", false, 2, 2}},
                          .count = 3};
        write_motif(&motif, round % 2);
        lst_search_options_t options = {.size = sizeof options,
                                        .strand = LST_STRAND_FORWARD + round % 2,
                                        .flags = LST_SEARCH_DEGENERATE | LST_SEARCH_CIRCULAR};
        ck_assert_uint_gt(check_motifs(&seed, &reference, &motif, 1, &options, round == 1), 100);
        reference_free(&reference);
    }
}
END_TEST

/* There are 10^40 choices of the counts. Up to 2,000 symbols may part the C from a G. */
START_TEST(ranges_are_never_expanded)
{
    char *text = periodic_text("A", 3000), pattern[TEXT_SIZE] = "C", *to = pattern + 1;
    text[0] = 'C';
    text[950] = text[2001] = text[2002] = 'G';
    for (int i = 0; i < 10; i++)
        to = stpcpy(to, "A{0,100}N{0,100}");
    stpcpy(to, "G");
    subject_t subject = subject_of(reference_of(text), (shape_t){0});
    lst_search_options_t options = {
        .size = sizeof options, .strand = LST_STRAND_FORWARD, .flags = LST_SEARCH_DEGENERATE};
    uint64_t total;
    OK(lst_count(subject.workspace, query_of(pattern), &options, &total, &error));
    ck_assert_uint_eq(total, 2);
    subject_free(&subject);
}
END_TEST

START_TEST(what_cannot_be_searched_is_refused)
{
    static const struct {
        const char *pattern, *cause;
        uint32_t gaps;
    } cases[] = {{"AN{4,2}C", "smaller number first", 0},
                 {"AN{1,50000}C", "at most 50000", 0},
                 {"AN{99999999999999}", "at most 50000", 0},
                 {"N{0,3}", "cannot be left out", 0},
                 {"AN{2,}C", "write a motif as", 0},
                 {"A-x(2,-C", "write a motif as", 0},
                 {"AN{1,2}C", "with gaps", 1},
                 {"<AC", "with gaps", 1}};
    subject_t subject = subject_of(reference_of(strdup("GATTACA")), (shape_t){0});
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        lst_search_options_t options = {.size = sizeof options,
                                        .mismatches = 1,
                                        .flags = LST_SEARCH_DEGENERATE,
                                        .gaps = cases[i].gaps};
        lst_error_t error;
        uint64_t total;
        ck_assert_int_eq(
            lst_count(subject.workspace, query_of(cases[i].pattern), &options, &total, &error),
            LST_ERR_ARGUMENT);
        REQUIRE(strstr(error.message, cases[i].cause), "%s", error.message);
    }
    subject_free(&subject);
}
END_TEST

static lst_status_t count_a_motif(void *index, lst_error_t *error)
{
    lst_search_options_t options = {.size = sizeof options,
                                    .mismatches = 1,
                                    .flags = LST_SEARCH_DEGENERATE | LST_SEARCH_CIRCULAR,
                                    .exact_end = 2};
    lst_workspace_t *workspace;
    uint64_t total;
    lst_status_t status = lst_workspace_new(index, &workspace, error);
    if (status == LST_OK)
        status = lst_count(workspace, query_of("CAT{1,3}AC"), &options, &total, error);
    lst_workspace_free(workspace);
    return status;
}

START_TEST(any_allocation_may_fail)
{
    subject_t subject = subject_of(reference_of(strdup("GATTACA")), (shape_t){0});
    ck_assert_uint_gt(fail_each_allocation(count_a_motif, subject.index), 10);
    subject_free(&subject);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, any_motif_with_any_options_in_any_target_equals_brute_force);
    tcase_add_test(tests, wide_ranges_cross_words_and_windows);
    tcase_add_test(tests, ranges_are_never_expanded);
    tcase_add_test(tests, what_cannot_be_searched_is_refused);
    tcase_add_test(tests, any_allocation_may_fail);
}
