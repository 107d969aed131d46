#include "cli/stream/job.h"

#include "cli/format/output_format.h"
#include "cli/target.h"
#include "program/paths.h"

/* The input, at which workers take turns. */
typedef struct stream {
    pthread_mutex_t lock;
    source_t source;
    size_t batches;
} stream_t;

job_t job_open(const settings_t *settings)
{
    check_patterns(settings->patterns);
    check_inputs(settings->operands, settings->output);
    for (size_t i = 1; i < settings->operands.count; i++)
        refuse_index(settings->operands.at[i], "the target goes first, and then the queries");

    job_t job = {.settings = settings, .output = output_open(settings->output)};
    job.index = load_target(settings);
    job.dna = holds_dna(job.index);
    const char *target = input_name(settings->operands.at[0]);
    if (!job.dna && settings->strand == LST_STRAND_REVERSE)
        fail_usage("%s is protein, which has no - strand", target);
    if (job.dna && settings->il)
        fail_usage("%s is DNA, and --il is for protein", target);
    return job;
}

static bool take_batch(worker_t *worker)
{
    stream_t *stream = worker->stream;
    pthread_mutex_lock(&stream->lock);
    bool taken = source_read(&stream->source, &worker->batch);
    if (taken)
        worker->batch_number = stream->batches++;
    pthread_mutex_unlock(&stream->lock);
    return taken;
}

static void *work(void *context)
{
    worker_t worker = *(worker_t *)context; /* on this stack, it shares no cache line */
    const job_t *job = worker.job;
    MUST(lst_workspace_new(job->index, &worker.workspace, &error));
    if (job->format->begin_worker)
        job->format->begin_worker(&worker);

    while (take_batch(&worker)) {
        job->answer(&worker);
        turns_finish(worker.turns, worker.batch_number, &worker.text);
    }

    if (job->format->end_worker)
        job->format->end_worker(&worker);
    lst_workspace_free(worker.workspace);
    batch_free(&worker.batch);
    buffer_free(&worker.results);
    buffer_free(&worker.listed);
    buffer_free(&worker.text);
    ((worker_t *)context)->tally = worker.tally;
    return NULL;
}

/* The calling thread is the first worker. */
static tally_t run_workers(const job_t *job, stream_t *stream, turns_t *turns)
{
    size_t count = job->settings->threads, started = 1;
    worker_t *workers = allocate(count, sizeof *workers);
    pthread_t *threads = allocate(count, sizeof *threads);
    for (size_t i = 0; i < count; i++)
        workers[i] = (worker_t){.job = job, .stream = stream, .turns = turns};
    while (started < count && pthread_create(&threads[started], NULL, work, &workers[started]) == 0)
        started++;
    if (started < count)
        warning("the system allows only %zu of the %zu threads", started, count);

    work(&workers[0]);
    tally_t tally = workers[0].tally;
    for (size_t i = 1; i < started; i++) {
        pthread_join(threads[i], NULL);
        tally_merge(&tally, &workers[i].tally);
    }
    free(threads);
    free(workers);
    return tally;
}

void job_run(job_t *job)
{
    const format_t *format = job->format;
    if (format->begin_output)
        format->begin_output(job);
    stream_t stream = {.lock = PTHREAD_MUTEX_INITIALIZER,
                       .source = source_open(job->settings, job->batching)};
    turns_t turns;
    turns_init(&turns, &job->output, format->deliver ? format->deliver : output_write,
               job->settings->threads);

    tally_t tally = run_workers(job, &stream, &turns);

    turns_free(&turns);
    source_close(&stream.source);
    if (format->end_output)
        format->end_output(job);
    output_close(&job->output);
    tally_report(&tally, job->settings, job->listed);
    lst_index_close(job->index);
}
