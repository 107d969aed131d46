/* Hits with gaps, by every route, against a plain dynamic program; and their alignments. */
#include "search/stream/stream.h"
#include "search/workspace.h"
#include "support/failing_alloc.h"
#include "support/naive_gaps.h"

#include <ctype.h>
#include <limits.h>
#include <stdio.h>

enum { BATCH = 3 };

/* One batch, and what has been received for it. */
typedef struct {
    const reference_t *reference;
    const lst_index_t *index;
    lst_search_options_t options;
    lst_query_t patterns[BATCH];
    naive_sites_t found[BATCH];
    uint64_t totals[BATCH], counts[BATCH * (LST_MAX_MISMATCHES + 1)];
    const lst_listing_t *listing; /* that is being traced */
} trial_t;

/* ---- Alignments ---- */

/* The columns of a trace without its PAM. */
typedef struct {
    const trial_t *trial;
    const char *positions[256];
    size_t length, columns;
    char site[256], operations[256];
} columns_t;

/* The differences of some operations, or UINT_MAX if they break a rule. Only gaps are taken from
 * them, and `fixed` gets the others put right. */
static unsigned cost_of(const columns_t *columns, const char *operations, char *fixed)
{
    const lst_search_options_t *options = &columns->trial->options;
    unsigned cost = 0;
    for (size_t i = 0, done = 0, at = 0; i < columns->columns; i++) {
        fixed[i] = operations[i];
        if (strchr("=X", fixed[i]))
            fixed[i] = "X="[naive_fits(columns->trial->reference, options->flags,
                                       columns->positions[done], columns->site[at])];
        size_t after = columns->length - done - (fixed[i] != 'D');
        if (fixed[i] != '=' && ((done < options->exact_start && done < columns->length) ||
                                (after < options->exact_end && after < columns->length)))
            return UINT_MAX;
        cost += fixed[i] != '=';
        done += fixed[i] != 'D';
        at += fixed[i] != 'I';
    }
    fixed[columns->columns] = '\0';
    return cost;
}

/* No gap may move one place to the left of the forward strand at the same cost. */
static void require_leftmost(const columns_t *columns, bool is_reverse, unsigned cost)
{
    const char *operations = columns->operations;
    for (size_t first = 0, end; first < columns->columns; first = end) {
        end = first + strspn(operations + first, (char[]){operations[first], '\0'});
        size_t beside = is_reverse ? end : first - 1;
        if (!strchr("ID", operations[first]) || beside >= columns->columns ||
            operations[beside] != '=')
            continue;
        char moved[256], fixed[256];
        memcpy(moved, operations, sizeof moved);
        moved[beside] = operations[first];
        moved[is_reverse ? first : end - 1] = '=';
        REQUIRE(cost_of(columns, moved, fixed) > cost, "a gap of %s is not leftmost", operations);
    }
}

static void require_cigar(const lst_trace_t *trace, bool is_reverse)
{
    size_t column = 0;
    for (char *at = (char *)trace->cigar; *at; at++)
        for (unsigned long left = strtoul(at, &at, 10); left > 0; left--, column++) {
            char operation = trace->operations[is_reverse ? trace->columns - 1 - column : column];
            REQUIRE(*at == (strchr("=X", operation) ? 'M' : operation), "wrong CIGAR");
        }
    REQUIRE(column == trace->columns, "the CIGAR %s is too short", trace->cigar);
}

static int check_trace(void *context, const lst_trace_t *trace)
{
    trial_t *trial = context;
    lst_hit_t hit = trial->listing->hits[trace->hit];
    uint64_t length = trial->listing->lengths[trace->hit], covered = 0;
    const char *text = trial->reference->sequences[hit.sequence];
    bool is_reverse = hit.strand == LST_STRAND_REVERSE;
    size_t pam = trial->options.pam ? strcspn(trial->options.pam, ",") : 0, size = strlen(text);
    size_t first = trial->options.flags & LST_SEARCH_PAM_BEFORE ? pam : 0;
    columns_t columns = {trial, .columns = trace->columns - pam};
    memcpy(columns.operations, trace->operations + first, columns.columns);
    for (const char *at = trial->patterns[trial->listing->item].symbols; *at;
         at = naive_last(at, trial->options.flags) + 1)
        columns.positions[columns.length++] = at;
    for (size_t i = 0; i < trace->columns; i++) {
        REQUIRE((trace->pattern[i] == '-') == (trace->operations[i] == 'D') &&
                    (trace->site[i] == '-') == (trace->operations[i] == 'I'),
                "%s has its gaps elsewhere", trace->operations);
        if (trace->site[i] == '-')
            continue;
        char letter = text[(hit.start + (is_reverse ? length - 1 - covered : covered)) % size];
        if (is_reverse)
            letter = "TGCAtgca"[strcspn("ACGTacgt", (char[]){letter, '\0'})];
        REQUIRE(trace->site[i] == letter, "the site %s is not the hit's", trace->site);
        if (covered++ >= first)
            columns.site[covered - 1 - first] = (char)toupper(letter);
    }
    char fixed[256];
    REQUIRE(covered == length && cost_of(&columns, columns.operations, fixed) == hit.mismatches &&
                strcmp(fixed, columns.operations) == 0 &&
                trace->mismatches + trace->insertions + trace->deletions == hit.mismatches,
            "%s does not align %s with %s", trace->operations, trace->pattern, trace->site);
    require_leftmost(&columns, is_reverse, hit.mismatches);
    require_cigar(trace, is_reverse);
    add_naive_site(&trial->found[trial->listing->item],
                   (naive_site_t){hit, length, trace->insertions + trace->deletions});
    return 0;
}

/* ---- Hits ---- */

static int receive(void *context, const lst_listing_t *listing)
{
    trial_t *trial = context;
    trial->listing = listing;
    trial->totals[listing->item] = listing->total;
    OK(lst_trace_hits(trial->index, trial->patterns[listing->item], &trial->options, listing,
                      check_trace, trial, &error));
    return 0;
}

static trial_t random_trial(uint64_t *seed, const reference_t *plain, const reference_t *masked)
{
    trial_t trial = {.reference = masked};
    unsigned most = random_below(seed, 40) ? 5 : LST_MAX_MISMATCHES;
    while (trial.options.mismatches == 0)
        trial.options = random_options(seed, plain, most);
    trial.options.gaps = random_below(seed, 2) ? trial.options.mismatches
                                               : 1 + random_below(seed, trial.options.mismatches);
    for (size_t i = 0; i < BATCH; i++)
        trial.patterns[i] = query_of(
            with_edits(seed, plain, random_pattern(seed, plain), (unsigned)trial.options.gaps));
    return trial;
}

/* Requires what was found, and counted if `has_counts`, to be right, and frees the trial. Hits
 * start at multiples of `step`. Returns the number of those with a gap. */
static uint64_t check_trial(trial_t *trial, uint64_t step, bool has_counts)
{
    uint64_t gapped = 0, classes = trial->options.mismatches + 1;
    for (size_t item = 0; item < BATCH; item++) {
        const char *pattern = trial->patterns[item].symbols;
        naive_sites_t all = naive_sites(trial->reference, pattern, &trial->options);
        uint64_t counts[LST_MAX_MISMATCHES + 1] = {0}, total = 0, listed = 0;
        for (size_t i = 0; i < all.count; i++)
            counts[all.at[i].hit.mismatches] += all.at[i].hit.start % step == 0;
        for (uint64_t i = 0, room = trial->options.max_hits ? trial->options.max_hits : UINT64_MAX;
             i < classes; i++) {
            REQUIRE(!has_counts || trial->counts[item * classes + i] == counts[i],
                    "%s: a count differs", pattern);
            total += counts[i];
            room -= counts[i] = min_u64(counts[i], room);
        }
        REQUIRE(trial->totals[item] == total, "%s: the total differs", pattern);
        const naive_sites_t *found = &trial->found[item];
        for (const naive_site_t *site = all.at; site && site < all.at + all.count; site++) {
            if (site->hit.start % step != 0 || counts[site->hit.mismatches] == 0)
                continue;
            counts[site->hit.mismatches]--;
            REQUIRE(listed < found->count &&
                        memcmp(&found->at[listed].hit, &site->hit, sizeof site->hit) == 0 &&
                        found->at[listed].length == site->length &&
                        found->at[listed].gaps == site->gaps,
                    "%s: hit %ju differs", pattern, (uintmax_t)listed);
            listed++;
            gapped += site->gaps > 0;
        }
        REQUIRE(listed == found->count, "%s has too many hits", pattern);
        free(all.at);
        free(found->at);
        free((void *)pattern);
    }
    return gapped;
}

static uint64_t check_in_index(trial_t *trial, const subject_t *subject, uint64_t step)
{
    trial->index = subject->index;
    OK(lst_count_by_mismatches(subject->workspace, trial->patterns, BATCH, &trial->options,
                               trial->counts, &error));
    OK(lst_search_batch(subject->workspace, trial->patterns, BATCH, &trial->options, receive, trial,
                        &error));
    return check_trial(trial, step, true);
}

static lst_index_t *word_index_of(const reference_t *reference)
{
    lst_builder_t *builder;
    lst_index_t *index;
    lst_build_options_t options = {.size = sizeof options,
                                   .memory = 1 << 30,
                                   .alphabet = reference->alphabet,
                                   .words = "every:3"};
    OK(lst_builder_new(&options, &builder, &error));
    for (size_t i = 0; i < reference->count; i++)
        OK(lst_builder_add(builder, (char[]){(char)('a' + i), '\0'}, reference->sequences[i],
                           strlen(reference->sequences[i]), &error));
    OK(lst_builder_finish(builder, &index, &error));
    lst_builder_free(builder);
    return index;
}

enum { LOOKING_UP, SCANNING, SPARSE, SEQUENCES_ONLY, WORDS, COLLECTION, WAYS };

START_TEST(every_mix_of_options_equals_the_dynamic_program)
{
    uint64_t seed = 1 + (uint64_t)_i, gapped = 0;
    for (unsigned round = 0; round < 80; round++) {
        lst_alphabet_t alphabet = round % 3 ? LST_ALPHABET_DNA : LST_ALPHABET_PROTEIN;
        reference_t plain = random_reference(&seed, alphabet, 200);
        shape_t shape = (_i == SPARSE       ? random_sparse_shape
                         : _i == COLLECTION ? random_collection_shape
                                            : random_shape)(&seed, alphabet);
        shape.sequences_only = _i == SEQUENCES_ONLY;
        subject_t subject = {.reference = soft_masked(&seed, &plain)};
        subject.index =
            _i == WORDS ? word_index_of(&subject.reference) : index_of(&subject.reference, shape);
        OK(lst_workspace_new(subject.index, &subject.workspace, &error));
        lst_workspace_t *workspace = subject.workspace;
        workspace->collector.limit = round % 2 ? 50 : 0;
        workspace->planner.forced = _i == LOOKING_UP ? ROUTE_BRANCH : ROUTE_SCAN;
        for (unsigned request = 0; request < 4; request++) {
            trial_t trial = random_trial(&seed, &plain, &subject.reference);
            if (_i == WORDS)
                trial.options.strand = LST_STRAND_FORWARD;
            workspace->runs.windows.forced_step = random_below(&seed, 2) * random_below(&seed, 300);
            workspace->runs.windows.forced_marks = random_below(&seed, 2) * 20;
            workspace->runs.keys.forced_positions = workspace->origins.keys.forced_positions =
                random_below(&seed, 2) << random_below(&seed, 26);
            gapped += check_in_index(&trial, &subject, _i == WORDS ? 3 : 1);
        }
        subject_free(&subject);
        reference_free(&plain);
    }
    ck_assert_uint_gt(gapped, 300);
}
END_TEST

static uint64_t check_in_stream(uint64_t *seed, trial_t *trial)
{
    FILE *file = fopen("target.fa", "w");
    REQUIRE(file, "cannot write");
    for (size_t i = 0; i < trial->reference->count; i++)
        fprintf(file, ">s%zu\n%s\n", i, trial->reference->sequences[i]);
    fclose(file);
    lst_build_options_t options = {
        .size = sizeof options, .memory = 1 << 30, .alphabet = trial->reference->alphabet};
    lst_stream_t *stream;
    lst_index_t *names;
    OK(lst_stream_open("target.fa", &options, &stream, &error));
    stream->part_size = 1 + random_below(seed, 300);
    stream->hits.most_held = 1 + random_below(seed, 2000);
    OK(lst_stream_search(stream, trial->patterns, BATCH, &trial->options, LST_KEEP_TEXT, &names,
                         &error));
    trial->index = names;
    OK(lst_stream_list(stream, 0, BATCH, receive, trial, &error));
    if (trial->options.max_hits == 0)
        OK(lst_stream_count(stream, 0, BATCH, trial->counts, &error));
    lst_index_close(names);
    lst_stream_close(stream);
    return check_trial(trial, 1, trial->options.max_hits == 0);
}

START_TEST(a_stream_equals_the_dynamic_program)
{
    uint64_t seed = 9, gapped = 0;
    for (unsigned round = 0; round < 200; round++) {
        reference_t plain =
            random_reference(&seed, round % 3 ? LST_ALPHABET_DNA : LST_ALPHABET_PROTEIN, 200);
        reference_t masked = soft_masked(&seed, &plain);
        trial_t trial = random_trial(&seed, &plain, &masked);
        trial.options.flags &= ~(uint64_t)LST_SEARCH_CIRCULAR;
        gapped += check_in_stream(&seed, &trial);
        reference_free(&plain);
        reference_free(&masked);
    }
    ck_assert_uint_gt(gapped, 500);
}
END_TEST

/* Only a long record is cut into pieces. So few letters put rivals on both sides of every cut. */
START_TEST(sites_across_the_cuts_of_a_long_record_are_decided_once)
{
    uint64_t seed = 10 + (uint64_t)_i;
    reference_t reference = reference_of(random_text(&seed, "AAT", 140000));
    trial_t trial = {&reference, .options = {sizeof trial.options, .mismatches = 2, .gaps = 2}};
    for (size_t i = 0; i < BATCH; i++)
        trial.patterns[i] = query_of(random_text(&seed, "AT", 6 + 2 * i));
    ck_assert_uint_gt(check_in_stream(&seed, &trial), 10000);
    reference_free(&reference);
}
END_TEST

/* ---- Worked examples ---- */

static int note_cigar(void *cigar, const lst_trace_t *trace)
{
    snprintf(cigar, 100, "%s %s %s", trace->cigar, trace->pattern, trace->site);
    return 0;
}

typedef struct {
    const lst_index_t *index;
    lst_query_t pattern;
    lst_search_options_t options;
    char shown[100];
    lst_status_t status;
} example_t;

static int trace_example(void *context, const lst_listing_t *listing)
{
    example_t *example = context;
    example->status = lst_trace_hits(example->index, example->pattern, &example->options, listing,
                                     note_cigar, example->shown, NULL);
    return example->status != LST_OK;
}

static lst_status_t run_example(void *context, lst_error_t *error)
{
    example_t *example = context;
    lst_workspace_t *workspace;
    example->status = LST_OK;
    TRY(lst_workspace_new(example->index, &workspace, error));
    lst_status_t status =
        lst_search(workspace, example->pattern, &example->options, trace_example, example, error);
    lst_workspace_free(workspace);
    return example->status == LST_ERR_MEMORY ? FAIL_MEMORY(error) : status;
}

START_TEST(a_gap_in_a_repeat_is_whole_and_leftmost)
{
    static const char *const cases[][2] = {
        {"GGTTGCCACATTGGAT", "6M2D10M GGTTGC--CACATTGGAT GGTTGCCACACATTGGAT"},
        {"ATCCAATGTGGCAACC", "6M2D10M ATCCAATGTG--GCAACC ATCCAATGTGTGGCAACC"},
        {"GGTTGCCACACATTTGGAT", "12M1I6M GGTTGCCACACATTTGGAT GGTTGCCACACA-TTGGAT"},
    };
    reference_t reference = reference_of(strdup("AAGGTTGCCACACATTGGATAA"));
    lst_index_t *index = index_of(&reference, (shape_t){.sequences_only = _i});
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        example_t example = {index, query_of(cases[i][0]),
                             .options = {sizeof example.options, .mismatches = 2, .gaps = 2,
                                         .flags = LST_SEARCH_CIRCULAR}};
        ck_assert_uint_gt(fail_each_allocation(run_example, &example), 10);
        ck_assert_str_eq(example.shown, cases[i][1]);
    }
    lst_index_close(index);
    reference_free(&reference);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_mix_of_options_equals_the_dynamic_program, 0, WAYS);
    tcase_add_test(tests, a_stream_equals_the_dynamic_program);
    tcase_add_test(tests, sites_across_the_cuts_of_a_long_record_are_decided_once);
    tcase_add_loop_test(tests, a_gap_in_a_repeat_is_whole_and_leftmost, 0, 2);
}
