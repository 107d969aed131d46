#include "search/inexact/lookups.h"

#include "search/locate.h"

enum { CANDIDATES_AT_ONCE = 32 };

/* One pattern's lookups. Variants wait until there are enough of them. */
typedef struct {
    lookups_t *lookups;
    finder_t *finder;
    verifier_t *verifier;
    const pattern_t *pattern;
    const cut_t *cuts;
    sink_t *sink;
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

static lst_status_t look_up_waiting(lookup_job_t *job, lst_error_t *error)
{
    lst_match_t matches[MOST_INTERVALS];
    TRY(lsti_find_patterns(job->finder, job->waiting, job->count, (strands_t){FORWARD, REVERSE},
                           matches, error));
    for (size_t i = 0; i < job->count; i++)
        verify_occurrences(job, job->strands[i], job->keys[i], &matches[i]);
    job->count = 0;
    return LST_OK;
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
        char *letters = job->lookups->letters.at + job->count * LST_MAX_SPARSE;
        uint64_t chosen = variants->at[number];
        for (uint32_t i = 0; i < length; i++) {
            unsigned symbol = (unsigned)__builtin_ctz(allowed[i]);
            if (open > 0 && has_choice(allowed[i])) {
                symbol = (unsigned)low_bits(chosen, alphabet.bits);
                chosen >>= alphabet.bits;
            }
            letters[i] = letter_of(alphabet, symbol);
        }
        job->strands[job->count] = (uint8_t)strand;
        job->keys[job->count] = (uint8_t)key;
        job->waiting[job->count++] = (lst_query_t){letters, length};
        if (job->count == MOST_INTERVALS)
            TRY(look_up_waiting(job, error));
    }
    return LST_OK;
}

lst_status_t lsti_look_up_keys(lookups_t *lookups, finder_t *finder, verifier_t *verifier,
                               const pattern_t *pattern, const cut_t cuts[STRANDS], sink_t *sink,
                               lst_error_t *error)
{
    if (!vector_reserve(&lookups->letters, (size_t)MOST_INTERVALS * LST_MAX_SPARSE))
        return FAIL_MEMORY(error);
    lookup_job_t job; /* its arrays are left unset */
    job.lookups = lookups;
    job.finder = finder;
    job.verifier = verifier;
    job.pattern = pattern;
    job.cuts = cuts;
    job.sink = sink;
    job.count = 0;
    strands_t strands = pattern->request->strands;
    for (unsigned strand = strands.first; strand < strands.end; strand++)
        for (unsigned key = 0; key < cuts[strand].shape.count; key++)
            TRY(add_variants(&job, strand, key, error));
    return look_up_waiting(&job, error);
}

void lsti_lookups_free(lookups_t *lookups)
{
    vector_free(&lookups->variants);
    vector_free(&lookups->letters);
}
