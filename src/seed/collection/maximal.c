/* A strand's maximal matches are the tracer's states after which the match does not grow. */
#include "seed/collection/traced.h"

bool lsti_trace_runs(lst_workspace_t *workspace, share_t share, wanted_t wanted,
                     match_lists_t *lists, bool (*trace)(traced_run_t *run))
{
    const queries_t *queries = &workspace->finder.queries;
    traced_run_t job = {workspace, lists, .min_length = wanted.min_length};
    job.tracer =
        (tracer_t){&index_in(workspace)->collection, .pattern = workspace->finder.search.patterns};
    bool fits = lsti_open_lists(lists, queries->packed.count);
    for (size_t number = 0, turn = 0; fits && number < queries->runs.count; number++) {
        run_t run = queries->runs.at[number];
        job.query = query_of_run(queries, job.query, number);
        const packed_query_t *query = &queries->packed.at[job.query];
        for (job.strand = wanted.strands.first; fits && job.strand < wanted.strands.end;
             job.strand++) {
            if (run.end - run.start < wanted.min_length || turn++ % share.count != share.number)
                continue;
            uint64_t start = query->offset[job.strand] + on_strand(query, job.strand, run).start;
            start_tracing(&job.tracer, start, start + (run.end - run.start));
            fits = trace(&job);
        }
    }
    workspace->finder.search.steps += job.tracer.steps;
    if (fits)
        lsti_close_lists(lists);
    return fits;
}

static bool add_maximal(traced_run_t *run, uint64_t start, uint64_t position, uint64_t length)
{
    finder_t *finder = &run->workspace->finder;
    lst_match_t match = empty_match(traced_interval(run, start, start + length));
    add_leaves(&match, run->strand, position,
               lsti_recall_count(&finder->search, finder->counts, position, length));
    return add_match(run->lists, run->query, match);
}

static bool trace_maximal(traced_run_t *run)
{
    tracer_t *tracer = &run->tracer;
    for (bool has_match = lsti_trace_step(tracer); has_match;) {
        lsti_trace_along(tracer, UINT64_MAX);
        uint64_t start = tracer->at, position = tracer->position, length = tracer->length;
        has_match = lsti_trace_step(tracer);
        bool has_grown = has_match && tracer->length > length;
        if (!has_grown && length >= run->min_length && !add_maximal(run, start, position, length))
            return false;
    }
    return true;
}

bool lsti_trace_maximal(lst_workspace_t *workspace, share_t share, wanted_t wanted,
                        match_lists_t *lists)
{
    return lsti_trace_runs(workspace, share, wanted, lists, trace_maximal);
}
