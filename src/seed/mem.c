/* All maximal exact matches. Samples of the query are spaced so that every long enough match holds
 * one whole. Each occurrence of a sample is extended both ways along the tape, and a match is kept
 * by the first sample that it holds. */
#include "seed/seeder.h"

enum { MOST_OCCURRENCES = 256, CODES_AT_ONCE = 32 };

/* Coordinates are on `strand`. */
typedef struct {
    size_t query;
    unsigned strand;
    run_t run;
    uint32_t start;
} sample_t;

typedef struct {
    const sample_t *sample;
    uint64_t position;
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
    uint64_t pattern = query->offset[sample->strand] + sample->start,
             position = occurrence.position;
    uint64_t room = min_u64(min_u64(sample->start - sample->run.start, position), sampler->spacing);
    uint32_t left = (uint32_t)match_left(&workspace->search, position, pattern, room);
    if (left == sampler->spacing)
        return true;
    uint32_t end = sample->start + sampler->sample_length;
    end += (uint32_t)match_right(&workspace->search, position + sampler->sample_length,
                                 pattern + sampler->sample_length, sample->run.end - end);
    run_t run = on_strand(query, sample->strand, (run_t){sample->start - left, end});
    return run.end - run.start < sampler->min_length ||
           add_match(&workspace->seeder->seeds, sample->query,
                     match_at(run, position - left, sample->strand));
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

static bool look_up_samples(sampler_t *sampler)
{
    lst_workspace_t *workspace = sampler->workspace;
    const lst_index_t *index = workspace->search.index;
    size_t count = sampler->sample_count;
    sampler->sample_count = 0;
    lsti_fast_search_all(&workspace->search, workspace->probes, count);
    for (size_t i = 0; i < count; i++) {
        const probe_t *probe = &workspace->probes[i];
        for (uint64_t leaf = 0; probe_succeeded(probe) && leaf < probe->subtree.count; leaf++) {
            uint64_t position = leaf_position(&index->tree, probe->subtree.first + leaf);
            prefetch(directory_entry(&index->tape, position));
            sampler->occurrences[sampler->occurrence_count++] =
                (occurrence_t){&sampler->samples[i], position};
            if (sampler->occurrence_count == MOST_OCCURRENCES && !extend_all(sampler))
                return false;
        }
    }
    return extend_all(sampler);
}

static bool sample_run(sampler_t *sampler, size_t number, unsigned strand, run_t forward_run)
{
    const packed_query_t *query = &sampler->workspace->queries.packed.at[number];
    run_t run = on_strand(query, strand, forward_run);
    uint32_t length = sampler->sample_length;
    for (uint64_t start = run.start; start + length <= run.end; start += sampler->spacing) {
        sampler->workspace->probes[sampler->sample_count] =
            (probe_t){.pattern = query->offset[strand] + start, .length = length, .needed = length};
        sampler->samples[sampler->sample_count++] =
            (sample_t){number, strand, run, (uint32_t)start};
        if (sampler->sample_count == MOST_PROBES && !look_up_samples(sampler))
            return false;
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
