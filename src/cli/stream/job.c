#include "cli/stream/job.h"

#include "cli/format/output_format.h"
#include "cli/target.h"
#include "program/paths.h"

/* The workers' common input and output. */
typedef struct stream {
    const job_t *job;
    pthread_mutex_t lock; /* of the next three */
    source_t source;
    size_t batches;
    summary_t summary;
    ordered_output_t ordered;
} stream_t;

job_t job_open(const settings_t *settings)
{
    check_patterns(settings->patterns, settings->alphabet);
    check_inputs(settings->operands, settings->output);
    for (size_t i = 1; i < settings->operands.count; i++)
        refuse_index(settings->operands.at[i], "the target goes first, and then the queries");

    job_t job = {.settings = settings, .output = output_open(settings->output)};
    job.index = load_target(settings);
    job.dna = holds_dna(job.index);
    check_patterns(settings->patterns, lst_index_stats(job.index)->alphabet);
    const char *target = input_name(settings->operands.at[0]);
    if (!job.dna && settings->strand == LST_STRAND_REVERSE)
        fail_usage("%s is protein, which has no - strand", target);
    if (job.dna && settings->il)
        fail_usage("%s is DNA, and --il is for protein", target);
    return job;
}

static bool take_batch(stream_t *stream, worker_t *worker)
{
    pthread_mutex_lock(&stream->lock);
    bool taken = source_read(&stream->source, &worker->batch);
    if (taken)
        worker->batch_number = stream->batches++;
    pthread_mutex_unlock(&stream->lock);
    return taken;
}

static lst_status_t work(void *context, unsigned thread, uint64_t task, lst_error_t *error)
{
    (void)thread, (void)task;
    stream_t *stream = context;
    const job_t *job = stream->job;
    worker_t worker = {.job = job, .ordered = &stream->ordered};
    if (lst_workspace_new(job->index, &worker.workspace, error) != LST_OK)
        fail("%s", error->message);
    if (job->format->begin_worker)
        job->format->begin_worker(&worker);

    while (take_batch(stream, &worker)) {
        job->answer(&worker);
        ordered_output_finish(worker.ordered, worker.batch_number, &worker.text);
    }

    if (job->format->end_worker)
        job->format->end_worker(&worker);
    lst_workspace_free(worker.workspace);
    batch_free(&worker.batch);
    buffer_free(&worker.results);
    buffer_free(&worker.listed);
    buffer_free(&worker.text);
    pthread_mutex_lock(&stream->lock);
    summary_merge(&stream->summary, &worker.summary);
    pthread_mutex_unlock(&stream->lock);
    return LST_OK;
}

void job_run(job_t *job)
{
    const format_t *format = job->format;
    if (format->begin_output)
        format->begin_output(job);
    unsigned threads = (unsigned)job->settings->threads;
    thread_pool_t pool = IDLE_POOL;
    stream_t stream = {
        .job = job,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .source = source_open(job->settings, job->batching, lst_index_stats(job->index)->alphabet),
        .ordered = ordered_output_open(
            &job->output, format->deliver ? format->deliver : output_write, &pool, threads),
    };
    MUST(lsti_pool_run(&pool, threads, threads, work, &stream, &error));
    if (pool.threads < threads)
        warning("the system allows only %u of the %u threads", pool.threads, threads);

    ordered_output_free(&stream.ordered);
    source_close(&stream.source);
    if (format->end_output)
        format->end_output(job);
    output_close(&job->output);
    summary_report(&stream.summary, job->settings, job->listed);
    lst_index_close(job->index);
}
