/* lstrie locate: lists where patterns occur. */
#include "cli/format/output_format.h"
#include "cli/stream/no_index.h"
#include "cli/stream/patterns.h"
#include "program/paths.h"

enum { BED, TSV, SAM, BAM, ALIGNMENT, PAIRWISE, BY_OUTPUT_NAME };

static const option_t FORMAT_OPTION = {
    .name = "format",
    .value = "FORMAT",
    .help = "bed, tsv, alignment, pairwise, sam, bam [by -o; bed]",
    SETS(OPTION_CHOICE, format),
    CHOICES([BED] = "bed", [TSV] = "tsv", [SAM] = "sam", [BAM] = "bam", [ALIGNMENT] = "alignment",
            [PAIRWISE] = "pairwise"),
    .initial = BY_OUTPUT_NAME,
};

static const format_t *choose_format(const settings_t *settings)
{
    static const format_t *const formats[] = {[BED] = &BED_FORMAT,
                                              [TSV] = &TSV_FORMAT,
                                              [SAM] = &SAM_FORMAT,
                                              [BAM] = &BAM_FORMAT,
                                              [ALIGNMENT] = &ALIGNMENT_FORMAT,
                                              [PAIRWISE] = &PAIRWISE_FORMAT};
    if (settings->format != BY_OUTPUT_NAME)
        return formats[settings->format];
    if (ends_with(settings->output, ".sam") || ends_with(settings->output, ".sam.gz"))
        return &SAM_FORMAT;
    return ends_with(settings->output, ".bam") ? &BAM_FORMAT : &BED_FORMAT;
}

typedef struct receiver {
    worker_t *worker;
    size_t patterns_seen;
} receiver_t;

static int receive_hits(void *context, const lst_listing_t *listing)
{
    receiver_t *receiver = context;
    worker_t *worker = receiver->worker;
    const job_t *job = worker->job;
    const query_t *query = &worker->batch.queries[listing->item];
    found_t found = {.query = query,
                     .end = listing->length,
                     .total = listing->total,
                     .hits = listing->hits,
                     .count = listing->count,
                     .listing = listing,
                     .fewest_mismatches = listing->fewest_mismatches,
                     .first = listing->item == receiver->patterns_seen};
    receiver->patterns_seen = listing->item + 1;

    if (found.first)
        note_guide(&worker->summary, job->settings, &worker->batch, listing->item,
                   listing->total > 0 && listing->fewest_mismatches == 0);
    if (listing->total == 0)
        note_missed_pattern(&worker->summary, job->settings, job->dna, &worker->batch,
                            listing->item);
    else if (found.first && is_cut(job, listing))
        add_remark(&worker->summary, REMARK_CUT, &worker->batch, listing->item);
    job->format->write(worker, &found);
    return 0;
}

static void locate_batch(worker_t *worker)
{
    receiver_t receiver = {.worker = worker};
    const batch_t *batch = &worker->batch;
    lst_search_options_t options = search_of(worker);
    if (worker->job->scanned)
        MUST(lst_stream_list(worker->job->scanned, batch->first, batch->count, receive_hits,
                             &receiver, &error));
    else
        MUST(lst_search_batch(worker->workspace, batch->searched, batch->count, &options,
                              receive_hits, &receiver, &error));
}

static void run(const settings_t *settings)
{
    job_t job = begin_pattern_job(settings);
    job.answer = locate_batch;
    job.format = choose_format(settings);
    job.batching.qualities = job.format == &SAM_FORMAT || job.format == &BAM_FORMAT;
    open_pattern_target(&job, job.format == &BED_FORMAT ? LST_KEEP_HITS : LST_KEEP_TEXT);
    job_run(&job);
}

const command_t LOCATE_COMMAND = {
    .name = "locate",
    .summary = "list every place where each pattern occurs",
    .synopsis = "[OPTION...] TARGET [QUERIES...]",
    .description =
        "Lists as BED the hits of QUERIES: FASTA, FASTQ, unaligned BAM or pattern lists.",
    .example = "lstrie locate --degenerate -p GTGYCAGCMGCCGCGGTAA genome.lsti",
    OPTIONS(PATTERN_OPTIONS, &MAX_HITS_OPTION, &FORMAT_OPTION, QUERY_OPTIONS),
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .run = run,
};
