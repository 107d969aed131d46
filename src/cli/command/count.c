/* lstrie count: says how often each pattern occurs. */
#include "cli/format/by_genome.h"
#include "cli/stream/no_index.h"
#include "cli/stream/patterns.h"

static const option_t BY_MISMATCHES_OPTION = {
    .name = "by-mismatches",
    .help = "write a count for each of 0 to K differences",
    SETS(OPTION_FLAG, by_mismatches),
};

static void count_batch(worker_t *worker)
{
    const job_t *job = worker->job;
    const batch_t *batch = &worker->batch;
    lst_search_options_t options = search_of(worker);
    size_t classes = options.mismatches + 1;
    uint64_t *counts = buffer_as_array(&worker->results, batch->count * classes, sizeof *counts);
    if (job->scanned)
        MUST(lst_stream_count(job->scanned, batch->first, batch->count, counts, &error));
    else
        MUST(lst_count_by_mismatches(worker->workspace, batch->searched, batch->count, &options,
                                     counts, &error));
    for (size_t i = 0; i < batch->count; i++) {
        const query_t *query = &batch->queries[i];
        char *to = put_query_name(
            begin_text(worker, query->name_length + classes * (MAX_DIGITS + 1)), query);
        uint64_t total = 0;
        note_guide(&worker->summary, job->settings, batch, i, *counts > 0);
        for (size_t mismatches = 0; mismatches < classes; mismatches++, counts++) {
            total += *counts;
            to = job->settings->by_mismatches ? put_column(to, *counts) : to;
        }
        end_text(worker,
                 put_string(job->settings->by_mismatches ? to : put_column(to, total), "\n"));
        if (total == 0)
            note_missed_pattern(&worker->summary, job->settings, job->dna, batch, i);
    }
}

static int write_row(void *context, size_t item, const uint64_t *counts)
{
    worker_t *worker = context;
    const job_t *job = worker->job;
    uint64_t total = write_genome_row(worker, &worker->batch.queries[item], counts);
    note_guide(&worker->summary, job->settings, &worker->batch, item, total > 0);
    if (total == 0)
        note_missed_pattern(&worker->summary, job->settings, job->dna, &worker->batch, item);
    return 0;
}

static void count_by_genome(worker_t *worker)
{
    lst_search_options_t options = search_of(worker);
    MUST(lst_count_by_genome(worker->workspace, genomes_of(worker), worker->batch.searched,
                             worker->batch.count, &options, write_row, worker, &error));
}

static void run(const settings_t *settings)
{
    if (settings->by_genome && settings->by_mismatches)
        fail_usage("--by-genome and --by-mismatches each choose the columns; give one of them");
    job_t job = begin_pattern_job(settings);
    job.answer = settings->by_genome ? count_by_genome : count_batch;
    job.format = settings->by_genome ? &BY_GENOME_FORMAT : &(const format_t){0};
    open_pattern_target(&job, LST_KEEP_COUNTS);
    job_run(&job);
}

const command_t COUNT_COMMAND = {
    .name = "count",
    .summary = "count the occurrences of each pattern",
    .synopsis = "[OPTION...] TARGET [QUERIES...]",
    .description = "Counts the hits of QUERIES: FASTA, FASTQ, unaligned BAM or pattern lists.",
    .example = "lstrie count --mismatches 2 genome.lsti guides.fa",
    OPTIONS(PATTERN_OPTIONS, &BY_MISMATCHES_OPTION, &BY_GENOME_OPTION, QUERY_OPTIONS),
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .run = run,
};
