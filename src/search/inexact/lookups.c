#include "search/inexact/lookups.h"

#include "search/gaps/variants.h"
#include "search/locate.h"

enum { CANDIDATES_AT_ONCE = 32 };

/* One pattern's lookups. Variants wait until there are enough of them. */
typedef struct {
    lookups_t *lookups;
    finder_t *finder;
    verifier_t *verifier;
    const pattern_t *pattern;
    const cut_t *cuts;
    sink_t *sink;        /* NULL if occurrences are marked, */
    uint64_t marks_left; /* for as long as they fit */
    bool fits;
    lst_query_t waiting[MOST_INTERVALS];
    uint8_t strands[MOST_INTERVALS], keys[MOST_INTERVALS];
    size_t count;
} lookup_job_t;

static void verify_occurrences(const lookup_job_t *job, unsigned strand, unsigned key,
                               const lst_match_t *match)
{
    const lst_index_t *index = job->verifier->index;
    const cut_t *cut = &job->cuts[strand];
    occurrences_t occurrences;
    start_occurrences(&occurrences, index, match);
    job->verifier->candidates += match->count;
    for (uint64_t first = 0; first < match->count; first += CANDIDATES_AT_ONCE) {
        uint64_t starts[CANDIDATES_AT_ONCE],
            count = min_u64(match->count - first, CANDIDATES_AT_ONCE);
        for (uint64_t i = 0; i < count; i++)
            starts[i] = position_at(place_of(&occurrences, first + i)) - cut->starts[key];
        for (uint64_t i = 0; i < count; i++)
            prefetch(tape_address(index->alphabet, &index->tape, starts[i]));
        for (uint64_t i = 0; i < count; i++)
            if (starts[i] < index->header.positions)
                lsti_verify_on_tape(job->verifier, job->pattern, strand, cut, key,
                                    (candidate_t){.start = starts[i]}, job->sink);
    }
}

/* A mark is its diagonal plus the pattern's length, so that it is never negative. */
static bool mark_occurrences(lookup_job_t *job, unsigned strand, unsigned key,
                             const lst_match_t *match)
{
    marks_t *marks = &job->lookups->marks[strand];
    job->fits &= match->count <= job->marks_left;
    if (!job->fits)
        return true;
    job->marks_left -= match->count;
    job->verifier->candidates += match->count;
    if (!vector_reserve(marks, marks->count + match->count))
        return false;
    occurrences_t occurrences;
    start_occurrences(&occurrences, job->verifier->index, match);
    uint64_t rest = job->pattern->length - job->cuts[strand].starts[key];
    for (uint64_t number = 0; number < match->count; number++)
        marks->at[marks->count++] = position_at(place_of(&occurrences, number)) + rest;
    return true;
}

static lst_status_t look_up_waiting(lookup_job_t *job, lst_error_t *error)
{
    lst_match_t matches[MOST_INTERVALS];
    TRY(lsti_find_patterns(job->finder, job->waiting, job->count, (strands_t){FORWARD, REVERSE},
                           matches, error));
    for (size_t i = 0; i < job->count; i++)
        if (job->sink)
            verify_occurrences(job, job->strands[i], job->keys[i], &matches[i]);
        else if (!mark_occurrences(job, job->strands[i], job->keys[i], &matches[i]))
            return FAIL_MEMORY(error);
    job->count = 0;
    return LST_OK;
}

static char *next_letters(const lookup_job_t *job)
{
    return job->lookups->letters.at + job->count * LST_MAX_SPARSE;
}

/* For the variant that has just been written to next_letters. */
static lst_status_t add_waiting(lookup_job_t *job, unsigned strand, unsigned key, uint64_t length,
                                lst_error_t *error)
{
    job->strands[job->count] = (uint8_t)strand;
    job->keys[job->count] = (uint8_t)key;
    job->waiting[job->count] = (lst_query_t){next_letters(job), length};
    return ++job->count == MOST_INTERVALS ? look_up_waiting(job, error) : LST_OK;
}

static bool has_choice(uint32_t set)
{
    set &= ~STRICT;
    return set & (set - 1);
}

/* A key is too long for one number, so its variants are listed over the places with a choice. */
static lst_status_t add_variants(lookup_job_t *job, unsigned strand, unsigned key,
                                 lst_error_t *error)
{
    alphabet_t alphabet = job->pattern->alphabet;
    variants_t *variants = &job->lookups->variants;
    const uint32_t *allowed = sets_on(job->pattern, strand).allowed + job->cuts[strand].starts[key];
    uint32_t length = job->cuts[strand].shape.length, choices[LST_MAX_SPARSE], open = 0;
    for (uint32_t i = 0; i < length; i++) {
        if ((allowed[i] & ~STRICT) == 0)
            return LST_OK;
        choices[open] = allowed[i];
        open += has_choice(allowed[i]);
    }
    if (!lsti_list_variants(alphabet, choices, open, 0, variants))
        return FAIL_MEMORY(error);
    for (size_t number = 0; number < variants->count; number++) {
        char *letters = next_letters(job);
        uint64_t chosen = variants->at[number];
        for (uint32_t i = 0; i < length; i++) {
            unsigned symbol = (unsigned)__builtin_ctz(allowed[i]);
            if (open > 0 && has_choice(allowed[i])) {
                symbol = (unsigned)low_bits(chosen, alphabet.bits);
                chosen >>= alphabet.bits;
            }
            letters[i] = letter_of(alphabet, symbol);
        }
        TRY(add_waiting(job, strand, key, length, error));
    }
    return LST_OK;
}

static lst_status_t add_gapped_variants(lookup_job_t *job, unsigned strand, unsigned key,
                                        lst_error_t *error)
{
    const pattern_t *pattern = job->pattern;
    const cut_t *cut = &job->cuts[strand];
    variants_t *variants = &job->lookups->variants;
    gapped_key_t gapped = {pattern->alphabet,
                           sets_on(pattern, strand),
                           loose_part(pattern->request, pattern->length, strand == REVERSE),
                           cut->starts[key],
                           cut->starts[key + 1],
                           cut->shape.length,
                           .allowance = cut->allowances[key]};
    if (!lsti_list_gapped_variants(&gapped, variants))
        return FAIL_MEMORY(error);
    for (size_t number = 0; number < variants->count && job->fits; number++) {
        uint64_t string = variants->at[number], length = gapped.length - (string >> VARIANT_BITS);
        for (uint64_t i = 0; i < length; i++, string >>= pattern->alphabet.bits)
            next_letters(job)[i] =
                letter_of(pattern->alphabet, (unsigned)low_bits(string, pattern->alphabet.bits));
        TRY(add_waiting(job, strand, key, length, error));
    }
    return LST_OK;
}

static lst_status_t look_up_all(lookup_job_t *job, lst_error_t *error)
{
    if (!vector_reserve(&job->lookups->letters, (size_t)MOST_INTERVALS * LST_MAX_SPARSE))
        return FAIL_MEMORY(error);
    strands_t strands = job->pattern->request->strands;
    for (unsigned strand = strands.first; strand < strands.end; strand++)
        for (unsigned key = 0; key < job->cuts[strand].shape.count; key++)
            TRY(job->cuts[strand].allowances[key] > 0 ? add_gapped_variants(job, strand, key, error)
                                                      : add_variants(job, strand, key, error));
    return look_up_waiting(job, error);
}

/* The job's arrays are left unset. */
static void start_job(lookup_job_t *job, lookups_t *lookups, finder_t *finder, verifier_t *verifier,
                      const pattern_t *pattern, const cut_t *cuts)
{
    job->lookups = lookups;
    job->finder = finder;
    job->verifier = verifier;
    job->pattern = pattern;
    job->cuts = cuts;
    job->sink = NULL;
    job->fits = true;
    job->marks_left = job->count = 0;
}

lst_status_t lsti_look_up_keys(lookups_t *lookups, finder_t *finder, verifier_t *verifier,
                               const pattern_t *pattern, const cut_t cuts[STRANDS], sink_t *sink,
                               lst_error_t *error)
{
    lookup_job_t job;
    start_job(&job, lookups, finder, verifier, pattern, cuts);
    job.sink = sink;
    return look_up_all(&job, error);
}

lst_status_t lsti_mark_keys(lookups_t *lookups, finder_t *finder, verifier_t *verifier,
                            const pattern_t *pattern, const cut_t cuts[STRANDS], uint64_t most,
                            bool *fits, lst_error_t *error)
{
    lookup_job_t job;
    start_job(&job, lookups, finder, verifier, pattern, cuts);
    job.marks_left = most;
    lookups->marks[FORWARD].count = lookups->marks[REVERSE].count = 0;
    TRY(look_up_all(&job, error));
    *fits = job.fits;
    return lsti_sort_marks(&lookups->marks[FORWARD]) && lsti_sort_marks(&lookups->marks[REVERSE])
               ? LST_OK
               : FAIL_MEMORY(error);
}

void lsti_report_marked(const lookups_t *lookups, const verifier_t *verifier,
                        const pattern_t *pattern, sink_t *sink)
{
    territory_t everywhere = {verifier, {.index = verifier->index}, 0, INT64_MAX, .sink = sink};
    strands_t strands = pattern->request->strands;
    for (unsigned strand = strands.first; strand < strands.end; strand++)
        lsti_report_sites(
            &everywhere, &(marked_t){0, strand, sets_on(pattern, strand), lookups->marks[strand].at,
                                     lookups->marks[strand].count, -(int64_t)pattern->length, 1});
}

void lsti_lookups_free(lookups_t *lookups)
{
    vector_free(&lookups->variants);
    vector_free(&lookups->letters);
    for (unsigned strand = 0; strand < STRANDS; strand++)
        vector_free(&lookups->marks[strand]);
}
