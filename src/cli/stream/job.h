/* Streaming queries through threads. Each thread takes a batch, answers it into a buffer of its
 * own, and hands that on in order; so the output does not depend on the number of threads. */
#ifndef LSTRIE_CLI_STREAM_JOB_H
#define LSTRIE_CLI_STREAM_JOB_H

#include "cli/stream/batch.h"
#include "cli/stream/ordered_output.h"
#include "cli/stream/summary.h"

typedef struct worker worker_t;
typedef struct format format_t;

/* What all threads share. Only its source changes while they run. */
typedef struct job {
    const settings_t *settings;
    output_t output;
    lst_index_t *index;
    lst_stream_t *scanned; /* NULL, unless it has the answers, and the index only the names */
    const struct lst_shapes *shapes; /* what lstrie shapes searches instead */
    bool dna;
    query_source_t source; /* job_run opens it, if the command has not */
    bool has_source;
    /* The command sets these between job_open and job_run. */
    batching_t batching;
    void (*answer)(worker_t *worker); /* for the worker's batch */
    const char *listed;               /* what --max-hits applies to, for the summary */
    lst_search_options_t search;
    char *pams; /* joined */
    lst_seed_options_t seeding;
    uint64_t max_occurrences; /* a more frequent seed reaches the format without hits */
    const format_t *format;
    void *format_state;
} job_t;

struct worker {
    const job_t *job;
    lst_workspace_t *workspace;
    batch_t batch;
    size_t batch_number;
    buffer_t results, listed; /* scratch for `answer` */
    void *format_state;
    struct target {
        uint64_t number, length;
        const char *name;
        size_t name_length;
    } target; /* the sequence of the latest hit */
    buffer_t text;
    summary_t summary;

    ordered_output_t *ordered;
    struct job_stream *stream;
    double share_done; /* of its batch, in queries */
};

/* Checks the operands and options, and opens the output. */
job_t job_begin(const settings_t *settings);

/* Checks the options against the target. */
void job_set_alphabet(job_t *job, uint64_t alphabet);

/* Both, with the target loaded in between. */
job_t job_open(const settings_t *settings);

/* The job's search options, set to report the progress of a scan for the worker's batch. */
lst_search_options_t search_of(worker_t *worker);

/* Answers every query, and closes what job_open opened. */
void job_run(job_t *job);

/* The batch and the summary are the caller's to dispose of. */
worker_t worker_open(const job_t *job, ordered_output_t *ordered);
void worker_close(worker_t *worker);

/* Text of this size still fits the cache, and makes a write worth its system call. */
enum { TEXT_WORTH_WRITING = 256 << 10 };

/* Room for a line's numbers and punctuation, in any format. */
enum { LINE_ALLOWANCE = 512 };

/* Returns where to put a line, or part of one, whose names and sequences take `size` bytes. */
static inline char *begin_text(worker_t *worker, size_t size)
{
    if (worker->text.size >= TEXT_WORTH_WRITING)
        ordered_output_offer(worker->ordered, worker->batch_number, &worker->text);
    return buffer_room(&worker->text, size + LINE_ALLOWANCE);
}

static inline void end_text(worker_t *worker, const char *end)
{
    buffer_commit(&worker->text, end);
}

#endif
