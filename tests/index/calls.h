/* Every kind of query, for the tests and fuzz targets that ask how a call ends and not what it
 * answers. Nothing here allocates. */
#ifndef LSTRIE_TESTS_INDEX_CALLS_H
#define LSTRIE_TESTS_INDEX_CALLS_H

#include "base/bits.h"
#include "base/status.h"
#include "fuzz/fuzz.h"

enum { MOST_QUERIES = 16, QUERY_ROOM = 320, LISTED_HITS = 40 };

typedef struct {
    const lst_index_t *index;
    lst_workspace_t *workspace;
    lst_query_t queries[MOST_QUERIES];
    size_t count;
    char letters[MOST_QUERIES][QUERY_ROOM];
} trial_t;

static inline bool holds_dna(const lst_index_t *index)
{
    return lst_index_stats(index)->alphabet == LST_ALPHABET_DNA;
}

static inline void add_query(trial_t *trial, const char *letters, size_t length)
{
    if (trial->count == MOST_QUERIES)
        return;
    length = min_u64(length, QUERY_ROOM);
    memcpy(trial->letters[trial->count], letters, length);
    trial->queries[trial->count] = (lst_query_t){trial->letters[trial->count], length};
    trial->count++;
}

/* Queries that reach every kind of record in the indexes of tests/index/data: the starts of their
 * sequences, a pattern shorter than the jump table, and a repeat longer than the deepest path. */
static inline void choose_queries(trial_t *trial, const lst_index_t *index)
{
    char letters[QUERY_ROOM];
    trial->count = 0;
    add_query(trial, "C", 1);
    add_query(trial, "AAAAC", 5);
    memset(letters, holds_dna(index) ? 'C' : 'Q', sizeof letters);
    add_query(trial, letters, 180);
    for (uint64_t number = 0; number < 2; number++) {
        lst_sequence_t sequence;
        if (lst_index_sequence(index, number, &sequence, NULL) != LST_OK)
            continue;
        lst_region_t start = {number, 0, min_u64(sequence.length, QUERY_ROOM)};
        INSIST(lst_extract(index, &start, LST_STRAND_FORWARD, LST_SPELL_AS_WRITTEN, letters,
                           NULL) == LST_OK);
        add_query(trial, letters, start.end);
        add_query(trial, letters, min_u64(start.end, 8));
    }
}

/* Callers index their own tables by these fields, so not even damage may put them out of range. */
static inline void inspect_hit(const trial_t *trial, const lst_hit_t *hit)
{
    INSIST(hit->sequence < lst_index_stats(trial->index)->sequences);
    INSIST(hit->strand == LST_STRAND_FORWARD || hit->strand == LST_STRAND_REVERSE);
}

static inline int inspect_listing(void *trial, const lst_listing_t *listing)
{
    INSIST(listing->count <= listing->total);
    for (size_t i = 0; i < listing->count; i++)
        inspect_hit(trial, &listing->hits[i]);
    return 0;
}

static inline lst_status_t locate_ends(trial_t *trial, const lst_match_t *match, lst_query_t query,
                                       lst_error_t *error)
{
    INSIST(match->start <= match->end && match->end <= query.length);
    lst_hit_t hits[2];
    lst_slice_t ends = {match, 0, match->count - 1, min_u64(match->count, 2)};
    TRY(lst_locate(trial->index, &ends, hits, error));
    for (size_t i = 0; i < ends.count; i++)
        inspect_hit(trial, &hits[i]);
    return LST_OK;
}

static inline lst_status_t call_find(trial_t *trial, unsigned prefix, lst_error_t *error)
{
    lst_match_t matches[MOST_QUERIES];
    lst_query_t queries[MOST_QUERIES];
    size_t count = 0;
    for (size_t i = 0; i < trial->count; i++)
        if (trial->queries[i].length >= lst_index_min_length(trial->index))
            queries[count++] = trial->queries[i];
    lst_status_t status = (prefix ? lst_longest_prefix_batch : lst_find_batch)(
        trial->workspace, queries, count, LST_STRAND_BOTH, matches, error);
    if (status != LST_OK)
        return prefix && status == LST_ERR_TOO_SHORT ? LST_OK : status;
    for (size_t i = 0; i < count; i++)
        TRY(locate_ends(trial, &matches[i], queries[i], error));
    return lst_list_hits(trial->workspace, matches, count, LISTED_HITS, inspect_listing, trial,
                         error);
}

static inline lst_status_t call_search(trial_t *trial, unsigned flags, lst_error_t *error)
{
    uint64_t totals[MOST_QUERIES];
    lst_search_options_t options = {.size = sizeof options,
                                    .max_hits = LISTED_HITS,
                                    .mismatches = flags == LST_SEARCH_DEGENERATE,
                                    .flags = flags};
    TRY(lst_count_batch(trial->workspace, trial->queries, 1, &options, totals, error));
    return lst_search_batch(trial->workspace, trial->queries + 1, trial->count - 1, &options,
                            inspect_listing, trial, error);
}

static inline int inspect_product(void *trial, const lst_amplicon_t *product)
{
    inspect_hit(trial, &(lst_hit_t){product->sequence, product->start, product->strand, 0});
    return 0;
}

/* Guides and primers, or a digest. Of two differences, one may be a gap. */
static inline lst_status_t call_bench_job(trial_t *trial, unsigned mismatches, lst_error_t *error)
{
    lst_search_options_t options = {.size = sizeof options,
                                    .mismatches = mismatches,
                                    .flags = LST_SEARCH_UNMASKED,
                                    .gaps = mismatches / 2};
    if (holds_dna(trial->index))
        TRY(lst_amplicons(trial->workspace, &(lst_pair_t){trial->queries[1], trial->queries[2]}, 1,
                          &options, 300, NULL, inspect_product, trial, error));
    *(holds_dna(trial->index) ? &options.pam : &options.enzyme) =
        holds_dna(trial->index) ? "NGG,NCC" : "lys-n";
    return lst_search_batch(trial->workspace, trial->queries + 2, trial->count - 2, &options,
                            inspect_listing, trial, error);
}

enum { SEED_FREQUENT = LST_SEED_LONGEST + 1, SEED_AGAIN };

static inline lst_status_t call_seed(trial_t *trial, unsigned kind, lst_error_t *error)
{
    lst_reseed_t reseeds[MOST_QUERIES];
    lst_seeds_t seeds[MOST_QUERIES];
    for (size_t i = 0; i < trial->count; i++)
        reseeds[i] = (lst_reseed_t){trial->queries[i].length / 2, 2};
    lst_seed_options_t options = {.size = sizeof options,
                                  .kind = kind <= LST_SEED_LONGEST ? kind : LST_SEED_SMEM,
                                  .min_length = kind == LST_SEED_MEM ? 40 : 12,
                                  .min_count = kind == SEED_FREQUENT ? 3 : 1,
                                  .step = kind == LST_SEED_KMER ? 7 : 0,
                                  .reseeds = kind == SEED_AGAIN ? reseeds : NULL};
    uint64_t shortest = lst_index_min_length(trial->index);
    if (kind == LST_SEED_LONGEST && shortest > 1)
        return LST_OK;
    options.min_length = max_u64(options.min_length, shortest);
    options.min_length *= kind != LST_SEED_LONGEST;
    TRY(lst_seed_batch(trial->workspace, trial->queries, trial->count, &options, seeds, error));
    for (size_t i = 0; i < trial->count; i++)
        for (size_t seed = 0; seed < seeds[i].count; seed++)
            TRY(locate_ends(trial, &seeds[i].seeds[seed], trial->queries[i], error));
    return LST_OK;
}

static inline lst_status_t call_rounds(trial_t *trial, unsigned tile_count, lst_error_t *error)
{
    lst_seeds_t seeds[MOST_QUERIES * LST_ROUNDS];
    lst_seed_options_t options = {.size = sizeof options,
                                  .min_length = max_u64(12, lst_index_min_length(trial->index)),
                                  .tile_count = tile_count};
    TRY(lst_seed_rounds(trial->workspace, trial->queries, trial->count, &options, seeds, error));
    for (size_t i = 0; i < trial->count * LST_ROUNDS; i++)
        for (size_t seed = 0; seed < seeds[i].count; seed++)
            TRY(locate_ends(trial, &seeds[i].seeds[seed], trial->queries[i / LST_ROUNDS], error));
    return LST_OK;
}

static inline lst_status_t call_extract(trial_t *trial, unsigned spelling, lst_error_t *error)
{
    const lst_index_t *index = trial->index;
    for (uint64_t number = 0; number < lst_index_stats(index)->sequences; number++) {
        char letters[4096];
        lst_sequence_t sequence;
        TRY(lst_index_sequence(index, number, &sequence, error));
        lst_region_t start = {number, 0, min_u64(sequence.length, sizeof letters)};
        bool dna = holds_dna(index);
        TRY(lst_extract(index, &start, dna && number % 2 ? LST_STRAND_REVERSE : LST_STRAND_FORWARD,
                        dna ? spelling : LST_SPELL_AS_WRITTEN, letters, error));
        for (uint64_t i = 0; dna && spelling == LST_SPELL_CODES && i < start.end; i++)
            INSIST((uint8_t)letters[i] <= 4);
    }
    return LST_OK;
}

static inline lst_status_t call_region(trial_t *trial, unsigned which, lst_error_t *error)
{
    lst_region_t region;
    lst_sequence_t sequence;
    TRY(lst_index_parse_region(trial->index, which ? "{wide:1-2}:5-9k" : "deep", &region, NULL,
                               error));
    INSIST(lst_index_sequence(trial->index, region.sequence, &sequence, NULL) == LST_OK);
    INSIST(region.start <= region.end && region.end <= sequence.length);
    return LST_OK;
}

static const struct {
    lst_status_t (*call)(trial_t *trial, unsigned variant, lst_error_t *error);
    unsigned variant;
} CALLS[] = {
    {call_find, false},
    {call_find, true},
    {call_search, 0},
    {call_search, LST_SEARCH_DEGENERATE},
    {call_search, LST_SEARCH_CIRCULAR},
    {call_bench_job, 1},
    {call_bench_job, 2},
    {call_seed, LST_SEED_SMEM},
    {call_seed, LST_SEED_MEM},
    {call_seed, LST_SEED_MEM_UNIQUE_IN_REFERENCE},
    {call_seed, LST_SEED_MEM_UNIQUE_IN_BOTH},
    {call_seed, LST_SEED_KMER},
    {call_seed, LST_SEED_LONGEST},
    {call_seed, SEED_FREQUENT},
    {call_seed, SEED_AGAIN},
    {call_rounds, 2},
    {call_extract, LST_SPELL_AS_WRITTEN},
    {call_extract, LST_SPELL_CODES},
    {call_region, 0},
    {call_region, 1},
};

enum { CALL_COUNT = sizeof CALLS / sizeof *CALLS };

static inline lst_status_t make_call(trial_t *trial, size_t number, lst_error_t *error)
{
    return CALLS[number].call(trial, CALLS[number].variant, error);
}

/* Makes every call on an index that may be damaged. A damaged name is one that is not found. */
static inline void survive_calls(trial_t *trial, const lst_index_t *index)
{
    trial->index = index;
    INSIST(lst_workspace_new(index, &trial->workspace, NULL) == LST_OK);
    for (size_t number = 0; number < CALL_COUNT; number++) {
        lst_error_t error;
        lst_status_t status = make_call(trial, number, &error);
        bool has_no_meaning =
            status == LST_ERR_ARGUMENT && strstr(error.message, "is a word index");
        INSIST(status == LST_OK || status == LST_ERR_DAMAGED || has_no_meaning ||
               (status == LST_ERR_INPUT && CALLS[number].call == call_region));
        INSIST(status == LST_OK || (error.status == status && error.message[0]));
    }
    lst_workspace_free(trial->workspace);
}

/* Merges one or two copies of a file that may be damaged.  */
static inline lst_status_t survive_merge(const uint8_t *bytes, size_t size, size_t copies)
{
    const char *path = as_file(bytes, size), *paths[] = {path, path};
    lst_index_t *merged;
    lst_status_t status = lst_merge(paths, copies, NULL, &merged, NULL);
    INSIST(status == LST_OK || status == LST_ERR_DAMAGED);
    lst_index_close(merged);
    return status;
}

#endif
