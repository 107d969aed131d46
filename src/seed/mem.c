/* All maximal exact matches. Samples of the query are spaced so that every long enough match holds
 * one whole. Each occurrence of a sample is extended both ways along the tape, and a match is kept
 * by the first sample that it holds.
 *
 * In a sparse index a sample is any of the windows in a row that have one anchor. */
#include "search/sparse/filter.h"
#include "seed/seeder.h"

enum { MOST_OCCURRENCES = 256, CODES_AT_ONCE = 32 };

/* Coordinates are on `strand`. */
typedef struct {
    size_t query;
    unsigned strand;
    run_t run;
    uint32_t anchor;   /* where it is looked up: in a full index, its start */
    offsets_t offsets; /* of its windows */
    uint32_t earliest; /* a match that starts before this holds an earlier sample */
} sample_t;

typedef struct {
    const sample_t *sample;
    uint64_t position;
    uint32_t matched; /* from the anchor on */
} occurrence_t;

typedef struct {
    lst_workspace_t *workspace;
    uint32_t min_length, sample_length, spacing;
    sample_t samples[MOST_PROBES];
    occurrence_t occurrences[MOST_OCCURRENCES];
    size_t sample_count, occurrence_count;
} sampler_t;

static uint64_t match_right(search_t *search, uint64_t position, uint64_t pattern, uint64_t limit)
{
    const tape_t *tape = &search->index->tape;
    return is_dna(search->index->alphabet)
               ? match_tape(DNA, tape, position, search->patterns, pattern, limit, &search->steps)
               : match_tape(PROTEIN, tape, position, search->patterns, pattern, limit,
                            &search->steps);
}

/* How many of `limit` symbols before `position` equal those before `pattern`. */
static uint64_t match_left(search_t *search, uint64_t position, uint64_t pattern, uint64_t limit)
{
    alphabet_t alphabet = search->index->alphabet;
    uint64_t matched = 0;
    while (matched < limit) {
        uint8_t codes[CODES_AT_ONCE];
        uint64_t count = min_u64(limit - matched, sizeof codes);
        lsti_tape_codes(alphabet, &search->index->tape, position - matched - count, count, codes);
        search->steps++;
        for (; count > 0; count--, matched++)
            if (codes[count - 1] !=
                symbol_at(alphabet, search->patterns, pattern - matched - 1) + 1)
                return matched;
    }
    return matched;
}

static bool extend(sampler_t *sampler, occurrence_t occurrence)
{
    lst_workspace_t *workspace = sampler->workspace;
    const sample_t *sample = occurrence.sample;
    const packed_query_t *query = &workspace->queries.packed.at[sample->query];
    uint64_t pattern = query->offset[sample->strand] + sample->anchor,
             position = occurrence.position;
    uint32_t reach = sample->anchor - sample->earliest + (sample->earliest > sample->run.start);
    uint32_t start = sample->anchor - (uint32_t)match_left(&workspace->search, position, pattern,
                                                           min_u64(reach, position));
    if (start < sample->earliest || start > sample->anchor - sample->offsets.last)
        return true;
    uint32_t end = sample->anchor + occurrence.matched;
    end += (uint32_t)match_right(&workspace->search, position + occurrence.matched,
                                 pattern + occurrence.matched, sample->run.end - end);
    if (end < sample->anchor - sample->offsets.first + sampler->sample_length)
        return true;
    position -= sample->anchor - start;
    run_t run = on_strand(query, sample->strand, (run_t){start, end});
    return run.end - run.start < sampler->min_length ||
           add_match(&workspace->seeder->seeds, sample->query,
                     match_at(run, position, sample->strand));
}

static bool extend_all(sampler_t *sampler)
{
    const lst_index_t *index = sampler->workspace->search.index;
    size_t count = sampler->occurrence_count;
    sampler->occurrence_count = 0;
    for (size_t i = 0; i < count; i++)
        prefetch(tape_address(index->alphabet, &index->tape, sampler->occurrences[i].position));
    for (size_t i = 0; i < count; i++)
        if (!extend(sampler, sampler->occurrences[i]))
            return false;
    return true;
}

static bool add_occurrence(sampler_t *sampler, const sample_t *sample, uint64_t rank,
                           uint32_t matched)
{
    const lst_index_t *index = sampler->workspace->search.index;
    uint64_t position = leaf_position(&index->tree, rank);
    prefetch(directory_entry(&index->tape, position));
    sampler->occurrences[sampler->occurrence_count++] = (occurrence_t){sample, position, matched};
    return sampler->occurrence_count < MOST_OCCURRENCES || extend_all(sampler);
}

/* Takes the leaves that their flanks do not rule out. */
static bool add_anchored(sampler_t *sampler, const sample_t *sample, const probe_t *probe)
{
    search_t *search = &sampler->workspace->search;
    const lst_index_t *index = search->index;
    if (probe->subtree.count > BURST_LEAVES && !probe_succeeded(probe))
        return true;
    uint64_t next = word_at(index->alphabet, search->patterns, probe->pattern + probe->matched);
    uint64_t next_bits =
        min_u64((probe->length - probe->matched) * index->alphabet.bits, NEXT_BITS);
    sieve_t sieve = make_sieve(
        index, context_in_query(index->alphabet, &index->tree, search->patterns, probe->pattern),
        sample->offsets.last);
    uint64_t end = probe->subtree.first + probe->subtree.count;
    for (uint64_t rank = probe->subtree.first;
         (rank = lsti_next_passing(&sieve, rank, end, 0)) != NO_LEAF; rank++)
        if (low_bits(leaf_flanks(&index->tree, rank) ^ next, next_bits) == 0 &&
            !add_occurrence(sampler, sample, rank, probe->matched))
            return false;
    search->steps += sieve.steps;
    return true;
}

static bool add_all(sampler_t *sampler, const sample_t *sample, const probe_t *probe)
{
    for (uint64_t leaf = 0; probe_succeeded(probe) && leaf < probe->subtree.count; leaf++)
        if (!add_occurrence(sampler, sample, probe->subtree.first + leaf, probe->matched))
            return false;
    return true;
}

static bool look_up_samples(sampler_t *sampler)
{
    lst_workspace_t *workspace = sampler->workspace;
    bool sparse = is_sparse(&workspace->search.index->tree);
    size_t count = sampler->sample_count;
    sampler->sample_count = 0;
    lsti_fast_search_all(&workspace->search, workspace->probes, count);
    for (size_t i = 0; i < count; i++)
        prefetch_leaves(&workspace->search.index->tree, workspace->probes[i].subtree);
    for (size_t i = 0; i < count; i++)
        if (!(sparse ? add_anchored : add_all)(sampler, &sampler->samples[i],
                                               &workspace->probes[i]))
            return false;
    return extend_all(sampler);
}

static offsets_t offsets_at(const search_t *search, uint64_t window)
{
    const lst_index_t *index = search->index;
    if (!is_sparse(&index->tree))
        return (offsets_t){0, 0};
    return lsti_find_anchor(index->alphabet, &index->rule, search->patterns, window);
}

static bool sample_run(sampler_t *sampler, size_t number, unsigned strand, run_t forward_run)
{
    lst_workspace_t *workspace = sampler->workspace;
    const packed_query_t *query = &workspace->queries.packed.at[number];
    run_t run = on_strand(query, strand, forward_run);
    uint32_t earliest = run.start;
    for (uint64_t start = run.start; start + sampler->sample_length <= run.end;) {
        offsets_t offsets = offsets_at(&workspace->search, query->offset[strand] + start);
        uint32_t anchor = (uint32_t)start + offsets.first,
                 length = sampler->sample_length - offsets.first;
        workspace->probes[sampler->sample_count] = (probe_t){
            .pattern = query->offset[strand] + anchor, .length = length, .needed = length};
        sampler->samples[sampler->sample_count++] =
            (sample_t){number, strand, run, anchor, offsets, earliest};
        if (sampler->sample_count == MOST_PROBES && !look_up_samples(sampler))
            return false;
        earliest = anchor - offsets.last + 1;
        start = (uint64_t)earliest - 1 + sampler->spacing;
    }
    return true;
}

bool lsti_seed_mems(lst_workspace_t *workspace, strands_t strands,
                    const lst_seed_options_t *options)
{
    const queries_t *queries = &workspace->queries;
    match_lists_t *seeds = &workspace->seeder->seeds;
    /* Shorter samples can lie further apart, but have more occurrences that lead nowhere. */
    uint32_t min_length = (uint32_t)options->min_length;
    uint32_t length = (uint32_t)min_u64(
        min_length, max_u64(rare_length(workspace->search.index) + 2, min_length / 3 * 2));
    sampler_t sampler = {workspace, min_length, length, .spacing = min_length - length + 1};
    if (!lsti_open_lists(seeds, queries->packed.count))
        return false;
    for (size_t number = 0; number < queries->packed.count; number++) {
        const packed_query_t *query = &queries->packed.at[number];
        for (size_t i = 0; i < query->run_count; i++)
            for (unsigned strand = strands.first; strand < strands.end; strand++)
                if (!sample_run(&sampler, number, strand, queries->runs.at[query->first_run + i]))
                    return false;
    }
    if (!look_up_samples(&sampler))
        return false;
    lsti_close_lists(seeds);
    return lsti_sort_lists(workspace->seeder, seeds);
}
