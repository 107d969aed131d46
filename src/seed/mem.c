/* All maximal exact matches. Samples of the query are spaced so that every long enough match holds
 * one whole. Each occurrence of a sample is extended both ways along the tape, and a match is kept
 * by the first sample that it holds.
 *
 * In a sparse index a sample is any of the windows in a row that have one anchor. */
#include "search/sparse/filter.h"
#include "seed/collection/traced.h"

enum {
    MOST_OCCURRENCES = 256,
    BLOCK = 1 << 16, /* starts that fall to one share together */
    FREQUENT = 128,  /* leaves of a sample, from which its survivors are remembered */
};

/* Coordinates are on `strand`. */
typedef struct {
    size_t query;
    unsigned strand;
    run_t run;
    uint32_t anchor;   /* where it is looked up: in a full index, its start */
    offsets_t offsets; /* of its windows */
    uint32_t earliest; /* a match that starts before this holds an earlier sample */
    uint32_t stop;     /* and one that starts from here on is another block's */
} sample_t;

typedef struct {
    const sample_t *sample;
    uint64_t position;
    uint32_t matched; /* from the anchor on */
    bool is_frequent;
} sample_hit_t;

typedef struct {
    lst_workspace_t *workspace;
    uint32_t min_length, sample_length, spacing;
    sample_t samples[MOST_DESCENTS];
    sample_hit_t occurrences[MOST_OCCURRENCES];
    size_t sample_count, occurrence_count, blocks;
    share_t share;
    side_t queries, tape;
} sampler_t;

static uint64_t match_right(search_t *search, uint64_t position, uint64_t pattern, uint64_t limit)
{
    const tape_t *tape = &search->index->tape;
    return is_dna(search->index->alphabet)
               ? match_tape(DNA, tape, position, search->patterns, pattern, limit, &search->steps)
               : match_tape(PROTEIN, tape, position, search->patterns, pattern, limit,
                            &search->steps);
}

static uint64_t match_repeat(sampler_t *sampler, uint64_t position, uint64_t pattern,
                             uint64_t limit)
{
    lst_workspace_t *workspace = sampler->workspace;
    for (uint64_t matched = 0, stretch = 4 * FIRST_STRETCH;; stretch *= 2) {
        uint64_t more = match_right(&workspace->finder.search, position + matched,
                                    pattern + matched, min_u64(stretch, limit - matched));
        matched += more;
        if (more < stretch)
            return matched;
        matched += lsti_periodic_reach(&workspace->periods, &sampler->queries, pattern + matched,
                                       &sampler->tape, position + matched, stretch);
        matched = min_u64(matched, limit);
    }
}

/* How many of `limit` symbols before `position` equal those before `pattern`. */
static uint64_t match_left(search_t *search, uint64_t position, uint64_t pattern, uint64_t limit)
{
    const tape_t *tape = &search->index->tape;
    return is_dna(search->index->alphabet)
               ? match_backwards(DNA, tape, position, search->patterns, pattern, limit,
                                 &search->steps)
               : match_backwards(PROTEIN, tape, position, search->patterns, pattern, limit,
                                 &search->steps);
}

static uint64_t anchor_in_queries(const sampler_t *sampler, const sample_t *sample)
{
    return sampler->workspace->finder.queries.packed.at[sample->query].offset[sample->strand] +
           sample->anchor;
}

/* How far before its anchor a sample must be compared to know whether it is a match's first. */
static uint32_t reach_of(const sample_t *sample)
{
    return sample->anchor - sample->earliest + (sample->earliest > sample->run.start);
}

static uint32_t start_of(sampler_t *sampler, const sample_t *sample, uint64_t position)
{
    return sample->anchor - (uint32_t)match_left(&sampler->workspace->finder.search, position,
                                                 anchor_in_queries(sampler, sample),
                                                 min_u64(reach_of(sample), position));
}

static bool is_first_sample(const sample_t *sample, uint32_t start)
{
    return start >= sample->earliest && start <= sample->anchor - sample->offsets.last;
}

static bool extend(sampler_t *sampler, sample_hit_t occurrence)
{
    lst_workspace_t *workspace = sampler->workspace;
    const sample_t *sample = occurrence.sample;
    const packed_query_t *query = &workspace->finder.queries.packed.at[sample->query];
    uint64_t position = occurrence.position;
    uint32_t start = start_of(sampler, sample, position), end = sample->anchor + occurrence.matched;
    if (!is_first_sample(sample, start) || start >= sample->stop)
        return true;
    uint64_t text = position + occurrence.matched, limit = sample->run.end - end,
             pattern = anchor_in_queries(sampler, sample) + occurrence.matched;
    end += (uint32_t)(occurrence.is_frequent
                          ? match_repeat(sampler, text, pattern, limit)
                          : match_right(&workspace->finder.search, text, pattern, limit));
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
    const lst_index_t *index = index_in(sampler->workspace);
    size_t count = sampler->occurrence_count;
    sampler->occurrence_count = 0;
    for (size_t i = 0; i < count; i++)
        prefetch(tape_address(index->alphabet, &index->tape, sampler->occurrences[i].position));
    for (size_t i = 0; i < count; i++)
        if (!extend(sampler, sampler->occurrences[i]))
            return false;
    return true;
}

static bool add_occurrence(sampler_t *sampler, const sample_t *sample, const descent_t *descent,
                           uint64_t rank)
{
    const lst_index_t *index = index_in(sampler->workspace);
    uint64_t position = leaf_position(&index->tree, rank);
    prefetch(directory_entry(&index->tape, position));
    sampler->occurrences[sampler->occurrence_count++] =
        (sample_hit_t){sample, position, descent->matched, descent->subtree.count >= FREQUENT};
    return sampler->occurrence_count < MOST_OCCURRENCES || extend_all(sampler);
}

static bool add_if_survivor(sampler_t *sampler, const sample_t *sample, const descent_t *descent,
                            uint64_t rank)
{
    lst_workspace_t *workspace = sampler->workspace;
    (void)descent;
    uint64_t position = leaf_position(&index_in(workspace)->tree, rank);
    return !is_first_sample(sample, start_of(sampler, sample, position)) ||
           vector_push(&workspace->seeder->survivors.ranks, rank);
}

typedef bool (*visit_fn)(sampler_t *sampler, const sample_t *sample, const descent_t *descent,
                         uint64_t rank);

/* Visits the leaves that their flanks do not rule out. */
SPECIALISED bool visit_anchored(sampler_t *sampler, const sample_t *sample,
                                const descent_t *descent, visit_fn visit)
{
    search_t *search = &sampler->workspace->finder.search;
    const lst_index_t *index = search->index;
    if (descent->subtree.count > BURST_LEAVES && !descent_succeeded(descent))
        return true;
    uint64_t next = word_at(index->alphabet, search->patterns, descent->pattern + descent->matched);
    uint64_t next_bits =
        min_u64((descent->length - descent->matched) * index->alphabet.bits, NEXT_BITS);
    sieve_t sieve = make_sieve(
        index, context_in_query(index->alphabet, &index->tree, search->patterns, descent->pattern),
        sample->offsets.last);
    uint64_t end = descent->subtree.first + descent->subtree.count;
    for (uint64_t rank = descent->subtree.first;
         (rank = lsti_next_passing(&sieve, rank, end, 0)) != NO_LEAF; rank++)
        if (low_bits(leaf_flanks(&index->tree, rank) ^ next, next_bits) == 0 &&
            !visit(sampler, sample, descent, rank))
            return false;
    search->steps += sieve.steps;
    return true;
}

SPECIALISED bool visit_leaves(sampler_t *sampler, const sample_t *sample, const descent_t *descent,
                              visit_fn visit)
{
    if (index_in(sampler->workspace)->kind->has_anchors)
        return visit_anchored(sampler, sample, descent, visit);
    for (uint64_t leaf = 0; descent_succeeded(descent) && leaf < descent->subtree.count; leaf++)
        if (!visit(sampler, sample, descent, descent->subtree.first + leaf))
            return false;
    return true;
}

/* A context's survivors are picked out when it is met for the second time. */
static bool add_frequent(sampler_t *sampler, const sample_t *sample, const descent_t *descent)
{
    const search_t *search = &sampler->workspace->finder.search;
    survivors_t *survivors = &sampler->workspace->seeder->survivors;
    uint32_t reach = reach_of(sample);
    context_t wanted = {descent->pattern - reach, reach + descent->length,
                        (uint64_t)reach << 32 | sample->offsets.last, .first = SIZE_MAX};
    context_t *context =
        lsti_find_context(survivors, search->index->alphabet, search->patterns, wanted);
    if (!context)
        return false;
    if (context->length == 0) {
        *context = wanted;
        survivors->filled++;
        return visit_leaves(sampler, sample, descent, add_occurrence);
    }
    if (context->first == SIZE_MAX) {
        context->first = survivors->ranks.count;
        if (!visit_leaves(sampler, sample, descent, add_if_survivor))
            return false;
        context->count = survivors->ranks.count - context->first;
    }
    for (size_t i = 0; i < context->count; i++)
        if (!add_occurrence(sampler, sample, descent, survivors->ranks.at[context->first + i]))
            return false;
    return true;
}

static bool add_occurrences(sampler_t *sampler, const sample_t *sample, const descent_t *descent)
{
    if (descent->subtree.count >= FREQUENT && descent_succeeded(descent) &&
        sample->earliest > sample->run.start)
        return add_frequent(sampler, sample, descent);
    return visit_leaves(sampler, sample, descent, add_occurrence);
}

static bool look_up_samples(sampler_t *sampler)
{
    lst_workspace_t *workspace = sampler->workspace;

    size_t count = sampler->sample_count;
    sampler->sample_count = 0;
    lsti_fast_search_all(&workspace->finder.search, workspace->finder.descents, count);
    for (size_t i = 0; i < count; i++)
        prefetch_leaves(&index_in(workspace)->tree, workspace->finder.descents[i].subtree);
    for (size_t i = 0; i < count; i++)
        if (!add_occurrences(sampler, &sampler->samples[i], &workspace->finder.descents[i]))
            return false;
    return extend_all(sampler);
}

static offsets_t offsets_at(const search_t *search, uint64_t window)
{
    const lst_index_t *index = search->index;
    if (!index->kind->has_anchors)
        return (offsets_t){0, 0};
    return lsti_find_anchor(index->alphabet, &index->rule, search->patterns, window);
}

/* Finds the matches within a run that start in `block`. */
static bool sample_block(sampler_t *sampler, size_t number, unsigned strand, run_t run, run_t block)
{
    lst_workspace_t *workspace = sampler->workspace;
    const packed_query_t *query = &workspace->finder.queries.packed.at[number];
    uint32_t earliest = block.start;
    for (uint64_t start = earliest;
         earliest < block.end && start + sampler->sample_length <= run.end;) {
        offsets_t offsets = offsets_at(&workspace->finder.search, query->offset[strand] + start);
        uint32_t anchor = (uint32_t)start + offsets.first,
                 length = sampler->sample_length - offsets.first;
        workspace->finder.descents[sampler->sample_count] = (descent_t){
            .pattern = query->offset[strand] + anchor, .length = length, .needed = length};
        sampler->samples[sampler->sample_count++] =
            (sample_t){number, strand, run, anchor, offsets, earliest, block.end};
        if (sampler->sample_count == MOST_DESCENTS && !look_up_samples(sampler))
            return false;
        earliest = anchor - offsets.last + 1;
        start = (uint64_t)earliest - 1 + sampler->spacing;
    }
    return true;
}

static bool sample_run(sampler_t *sampler, size_t number, unsigned strand, run_t forward_run)
{
    run_t run =
        on_strand(&sampler->workspace->finder.queries.packed.at[number], strand, forward_run);
    for (uint32_t start = run.start, end; start < run.end; start = end) {
        end = (uint32_t)min_u64((uint64_t)start + BLOCK, run.end);
        if (sampler->blocks++ % sampler->share.count == sampler->share.number &&
            !sample_block(sampler, number, strand, run, (run_t){start, end}))
            return false;
    }
    return true;
}

static bool sample_share(lst_workspace_t *workspace, share_t share, wanted_t wanted,
                         match_lists_t *seeds)
{
    const queries_t *queries = &workspace->finder.queries;
    strands_t strands = wanted.strands;
    /* Shorter samples can lie further apart, but have more occurrences that lead nowhere. */
    uint32_t min_length = wanted.min_length;
    uint32_t length = (uint32_t)min_u64(
        min_length, max_u64(rare_length(index_in(workspace)) + 2, min_length / 3 * 2));
    sampler_t sampler = {workspace, min_length, length, .spacing = min_length - length + 1,
                         .share = share};
    sampler.tape = lsti_side_of_tape(index_in(workspace));
    sampler.queries = lsti_side_of_symbols(&workspace->periods, queries->alphabet,
                                           queries->symbols.at, packed_end(queries));
    lsti_forget_survivors(&workspace->seeder->survivors);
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
    return true;
}

bool lsti_seed_mems(lst_workspace_t *workspace, strands_t strands,
                    const lst_seed_options_t *options)
{
    share_fn find = index_in(workspace)->kind->has_forks ? lsti_trace_mems : sample_share;
    return lsti_find_in_shares(workspace, find, (wanted_t){strands, (uint32_t)options->min_length},
                               &workspace->seeder->seeds);
}
