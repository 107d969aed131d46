/* The seeds that a collection finds in its own way, as shares of the runs of a batch. The other
 * kinds of seed are made of these and of intervals. */
#ifndef LSTRIE_SEED_COLLECTION_TRACED_H
#define LSTRIE_SEED_COLLECTION_TRACED_H

#include "index/collection/tracer.h"
#include "seed/shares.h"

/* Fills `lists` with the maximal matches of each strand. */
bool lsti_trace_maximal(lst_workspace_t *workspace, share_t share, wanted_t wanted,
                        match_lists_t *lists);

bool lsti_trace_mems(lst_workspace_t *workspace, share_t share, wanted_t wanted,
                     match_lists_t *lists);

/* One run of a query on one strand, with a tracer at its right end. */
typedef struct {
    lst_workspace_t *workspace;
    match_lists_t *lists;
    size_t query;
    unsigned strand;
    uint32_t min_length;
    tracer_t tracer;
} traced_run_t;

/* The interval of the query that lies at these offsets of the packed queries. */
static inline run_t traced_interval(const traced_run_t *run, uint64_t start, uint64_t end)
{
    const packed_query_t *query = &run->workspace->finder.queries.packed.at[run->query];
    uint64_t offset = query->offset[run->strand];
    return on_strand(query, run->strand,
                     (run_t){(uint32_t)(start - offset), (uint32_t)(end - offset)});
}

/* Has `trace` add the matches of each run of a share to the lists. */
bool lsti_trace_runs(lst_workspace_t *workspace, share_t share, wanted_t wanted,
                     match_lists_t *lists, bool (*trace)(traced_run_t *run));

#endif
