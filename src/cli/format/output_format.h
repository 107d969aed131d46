/* The output formats of the query commands, and the pieces that they share. */
#ifndef LSTRIE_CLI_FORMAT_OUTPUT_FORMAT_H
#define LSTRIE_CLI_FORMAT_OUTPUT_FORMAT_H

#include "cli/stream/job.h"
#include "cli/target.h"

/* A pattern or a seed, with some of its hits. A long list comes in several pieces. */
typedef struct found {
    const query_t *query;
    uint64_t start, end; /* on the whole query; of a pattern, 0 and its length */
    uint64_t total;      /* occurrences, listed or not */
    const lst_hit_t *hits;
    size_t count;
    const lst_listing_t *listing; /* of a pattern: the same, with the hits' lengths and text */
    uint32_t fewest_mismatches;
    bool first; /* of the pieces */
} found_t;

/* Any of these may be NULL, except `write` if hits are listed. */
struct format {
    void (*begin_output)(job_t *job); /* these two own the job's format_state */
    void (*end_output)(job_t *job);
    void (*begin_worker)(worker_t *worker); /* and these two the worker's */
    void (*end_worker)(worker_t *worker);
    void (*begin_query)(worker_t *worker, const query_t *query); /* these two are for seeds */
    void (*end_query)(worker_t *worker, const query_t *query);
    void (*write)(worker_t *worker, const found_t *found);
    deliver_fn deliver; /* for a format whose workers produce something other than the output */
};

extern const format_t BED_FORMAT, TSV_FORMAT, SAM_FORMAT, BAM_FORMAT;
extern const format_t ALIGNMENT_FORMAT, PAIRWISE_FORMAT;
extern const format_t PAF_FORMAT, FASTMAP_FORMAT, MUMMER_FORMAT, SVG_FORMAT;

static inline bool is_cut(const job_t *job, const lst_listing_t *listing)
{
    return job->settings->max_hits > 0 && listing->total > job->settings->max_hits;
}

/* The symbols of a query of the worker's batch. */
static inline lst_query_t symbols_of(const worker_t *worker, const query_t *query)
{
    return worker->batch.searched[query - worker->batch.queries];
}

/* A sequence of the target. It lasts until the next call. */
static inline const struct target *target_of(worker_t *worker, uint64_t number)
{
    if (!worker->target.name || worker->target.number != number) {
        lst_sequence_t sequence;
        MUST(lst_index_sequence(worker->job->index, number, &sequence, &error));
        worker->target = (struct target){.number = number,
                                         .length = sequence.length,
                                         .name = sequence.name,
                                         .name_length = strlen(sequence.name)};
    }
    return &worker->target;
}

static inline bool is_reverse(const lst_hit_t *hit)
{
    return hit->strand == LST_STRAND_REVERSE;
}

static inline char *put_strand(char *to, const lst_hit_t *hit)
{
    *to = is_reverse(hit) ? '-' : '+';
    return to + 1;
}

/* The length in the target of one of a pattern's hits. */
static inline uint64_t length_of(const found_t *found, const lst_hit_t *hit)
{
    return found->listing && found->listing->lengths ? found->listing->lengths[hit - found->hits]
                                                     : found->end;
}

/* What the function that is given to trace_hits gets as its context. */
typedef struct traced {
    worker_t *worker;
    const found_t *found;
} traced_t;

/* Aligns a pattern with each of its hits. */
static inline void trace_hits(worker_t *worker, const found_t *found, lst_trace_fn receive)
{
    if (found->count > 0)
        MUST(lst_trace_hits(worker->job->index, symbols_of(worker, found->query),
                            &worker->job->search, found->listing, receive,
                            &(traced_t){worker, found}, &error));
}

static inline char *put_query_name(char *to, const query_t *query)
{
    return put_bytes(to, query->name, query->name_length);
}

static inline char *put_target_name(char *to, const struct target *target)
{
    return put_bytes(to, target->name, target->name_length);
}

/* Begins a line with BED's six columns, and with room for `more` bytes. */
static inline char *begin_bed(worker_t *worker, const found_t *found, const lst_hit_t *hit,
                              size_t more)
{
    const struct target *target = target_of(worker, hit->sequence);
    char *to = begin_text(worker, target->name_length + found->query->name_length + more);
    to = put_column(put_target_name(to, target), hit->start);
    to = put_column(to, hit->start + length_of(found, hit));
    to = put_column(put_query_name(put_string(to, "\t"), found->query), hit->mismatches);
    return put_strand(put_string(to, "\t"), hit);
}

#endif
