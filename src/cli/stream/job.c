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

/* A shared batch keeps the other threads from the input, and waits until they are done. */
static bool answer_batch(stream_t *stream, worker_t *worker)
{
    pthread_mutex_lock(&stream->lock);
    bool taken = source_read(&stream->source, &worker->batch), shared = worker->batch.is_shared;
    if (taken)
        worker->batch_number = stream->batches++;
    if (shared)
        MUST(lsti_pool_await_commits(stream->ordered.pool, worker->batch_number, &error));
    else
        pthread_mutex_unlock(&stream->lock);
    if (taken) {
        stream->job->answer(worker);
        ordered_output_finish(worker->ordered, worker->batch_number, &worker->text);
    }
    if (shared)
        pthread_mutex_unlock(&stream->lock);
    return taken;
}

worker_t worker_open(const job_t *job, ordered_output_t *ordered)
{
    worker_t worker = {.job = job, .ordered = ordered};
    MUST(lst_workspace_new(job->index, &worker.workspace, &error));
    if (job->format->begin_worker)
        job->format->begin_worker(&worker);
    return worker;
}

void worker_close(worker_t *worker)
{
    if (worker->job->format->end_worker)
        worker->job->format->end_worker(worker);
    lst_workspace_free(worker->workspace);
    buffer_free(&worker->results);
    buffer_free(&worker->listed);
    buffer_free(&worker->text);
}

static lst_status_t work(void *context, unsigned thread, uint64_t task, lst_error_t *error)
{
    (void)thread, (void)task, (void)error;
    stream_t *stream = context;
    worker_t worker = worker_open(stream->job, &stream->ordered);
    while (answer_batch(stream, &worker)) {
    }
    worker_close(&worker);
    batch_free(&worker.batch);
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
