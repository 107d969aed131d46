#include "cli/stream/job.h"

#include "cli/format/output_format.h"
#include "cli/target.h"
#include "program/paths.h"

#include <unistd.h>

/* The workers' common input and output. */
typedef struct job_stream {
    job_t *job;
    pthread_mutex_t lock; /* of the job's source, and of the next two */
    size_t batches;
    summary_t summary;
    ordered_output_t ordered;
    pthread_mutex_t progress_lock; /* of the rest */
    progress_t progress;
    double done, total; /* queries; the total is 0 until it is known */
} job_stream_t;

job_t job_begin(const settings_t *settings)
{
    check_patterns(settings, settings->alphabet);
    check_inputs(settings->operands, settings->output);
    for (size_t i = 1; i < settings->operands.count; i++)
        refuse_index(settings->operands.at[i], "the target goes first, and then the queries");
    return (job_t){.settings = settings, .output = output_open(settings->output)};
}

void job_set_alphabet(job_t *job, uint64_t alphabet)
{
    const settings_t *settings = job->settings;
    job->dna = alphabet == LST_ALPHABET_DNA;
    check_patterns(settings, alphabet);
    const char *target = input_name(settings->operands.at[0]);
    if (!job->dna && settings->strand == LST_STRAND_REVERSE)
        fail_usage("%s is protein, which has no - strand", target);
    if (job->dna && settings->il)
        fail_usage("%s is DNA, and --il is for protein", target);
}

job_t job_open(const settings_t *settings)
{
    job_t job = job_begin(settings);
    job.index = load_target(settings);
    job_set_alphabet(&job, lst_index_stats(job.index)->alphabet);
    return job;
}

/* Notes that the worker has done so many of its batch's queries. */
static void report_progress(worker_t *worker, double done, uint64_t total)
{
    job_stream_t *stream = worker->stream;
    pthread_mutex_lock(&stream->progress_lock);
    if (done > worker->share_done) {
        stream->done += done - worker->share_done;
        worker->share_done = done;
    }
    stream->total = total > 0 ? (double)total : stream->total;
    progress_search(&stream->progress, "queries", stream->done, stream->total);
    pthread_mutex_unlock(&stream->progress_lock);
}

static int report_scan(void *context, lst_phase_t phase, uint64_t done, uint64_t total)
{
    (void)phase;
    worker_t *worker = context;
    report_progress(worker, (double)worker->batch.count * (double)done / (double)total, 0);
    return 0;
}

lst_search_options_t search_of(worker_t *worker)
{
    lst_search_options_t options = worker->job->search;
    options.progress = report_scan;
    options.context = worker;
    return options;
}

/* A shared batch keeps the other threads from the input, and waits until they are done. */
static bool answer_batch(job_stream_t *stream, worker_t *worker)
{
    pthread_mutex_lock(&stream->lock);
    query_source_t *source = &stream->job->source;
    bool taken = source_read(source, &worker->batch), shared = worker->batch.is_shared;
    uint64_t total = source->has_ended ? source->delivered : 0;
    if (taken)
        worker->batch_number = stream->batches++;
    if (shared)
        MUST(lsti_pool_await_commits(stream->ordered.pool, worker->batch_number, &error));
    else
        pthread_mutex_unlock(&stream->lock);
    if (taken) {
        worker->share_done = 0;
        report_progress(worker, 0, total);
        stream->job->answer(worker);
        report_progress(worker, (double)worker->batch.count, 0);
        ordered_output_finish(worker->ordered, worker->batch_number, &worker->text);
    }
    if (shared)
        pthread_mutex_unlock(&stream->lock);
    return taken;
}

worker_t worker_open(const job_t *job, ordered_output_t *ordered)
{
    worker_t worker = {.job = job, .ordered = ordered};
    if (!job->scanned)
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
    job_stream_t *stream = context;
    worker_t worker = worker_open(stream->job, &stream->ordered);
    worker.stream = stream;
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
    if (!job->has_source)
        job->source =
            source_open(job->settings, job->batching, lst_index_stats(job->index)->alphabet);

    bool shows_progress = job->search.size > 0 && !job->settings->quiet;
    job->output.clears_status = isatty(job->output.descriptor);
    unsigned threads = (unsigned)job->settings->threads;
    thread_pool_t pool = IDLE_POOL;
    job_stream_t stream = {
        .job = job,
        .lock = PTHREAD_MUTEX_INITIALIZER,

        .ordered = ordered_output_open(
            &job->output, format->deliver ? format->deliver : output_write, &pool, threads),
        .progress_lock = PTHREAD_MUTEX_INITIALIZER,
        .progress = progress_start(progress_style(!shows_progress)),
    };
    MUST(lsti_pool_run(&pool, threads, threads, work, &stream, &error));
    if (pool.threads < threads)
        warning("the system allows only %u of the %u threads", pool.threads, threads);

    ordered_output_free(&stream.ordered);
    clear_status();
    source_close(&job->source);
    if (format->end_output)
        format->end_output(job);
    output_close(&job->output);
    summary_report(&stream.summary, job->settings, job->listed);
    lst_index_close(job->index);
    lst_stream_close(job->scanned);
    free(job->pams);
}
