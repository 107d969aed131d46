/* lstrie count: says how often each pattern occurs. */
#include "cli/format/output_format.h"
#include "cli/stream/patterns.h"

static void count_batch(worker_t *worker)
{
    const job_t *job = worker->job;
    const batch_t *batch = &worker->batch;
    uint64_t *totals = buffer_as_array(&worker->results, batch->count, sizeof *totals);
    MUST(lst_count_batch(worker->workspace, batch->searched, batch->count, &job->search, totals,
                         &error));
    for (size_t i = 0; i < batch->count; i++) {
        if (totals[i] == 0)
            note_missed_pattern(&worker->summary, job->settings, job->dna, batch, i);
        const query_t *query = &batch->queries[i];
        char *to = put_query_name(begin_text(worker, query->name_length), query);
        end_text(worker, put_string(put_column(to, totals[i]), "\n"));
    }
}

static void run(const settings_t *settings)
{
    job_t job = open_pattern_job(settings);
    job.answer = count_batch;
    job.format = &(const format_t){0};
    job_run(&job);
}

const command_t COUNT_COMMAND = {
    .name = "count",
    .summary = "count the occurrences of each pattern",
    .synopsis = "[OPTION...] TARGET [QUERIES...]",
    .description = "Writes a line for every pattern: its name, a tab, and how often it occurs.\n"
                   "QUERIES are FASTA, FASTQ, unaligned BAM or lists of patterns.",
    .example = "lstrie count --mismatches 2 genome.lsti guides.fa",
    OPTIONS(PATTERN_OPTIONS, QUERY_OPTIONS),
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .run = run,
};
