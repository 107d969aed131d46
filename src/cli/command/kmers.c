/* lstrie kmers: lists the hits of each read's k-mers. */
#include "cli/format/output_format.h"
#include "cli/stream/seeds.h"

/* Every k-mer may be a seed and a line, so batches and windows are measured in k-mers. */
enum { BATCH_KMERS = 16 << 10 };

static const option_t LENGTH_OPTION = {
    .letter = 'k',
    .name = "length",
    .value = "K",
    .help = "the length of a k-mer; required",
    SETS(OPTION_NUMBER, min_length),
    .least = 1,
    .most = LST_MAX_SEQUENCE_LENGTH,
};

static const option_t STEP_OPTION = {
    .name = "step",
    .value = "S",
    .help = "take only the k-mers at 0, S, 2S, ... [1]",
    SETS(OPTION_NUMBER, step),
    .initial = 1,
    .least = 1,
    .most = LST_MAX_SEQUENCE_LENGTH,
};

static void run(const settings_t *settings)
{
    if (settings->min_length == 0)
        fail_usage("give the length of a k-mer with -k");
    job_t job = open_seed_job(settings, LST_SEED_KMER, &PAF_FORMAT);
    job.listed = "k-mer";
    job.batching.symbols = job.batching.stride = BATCH_KMERS * settings->step;
    job.batching.window = job.batching.stride - settings->step + settings->min_length;
    job_run(&job);
}

const command_t KMERS_COMMAND = {
    .name = "kmers",
    .summary = "seed reads with their k-mers",
    .synopsis = "[OPTION...] -k K TARGET READS...",
    .description = "Lists the hits of each read's k-mers as PAF. One index serves every k.",
    .example = "lstrie kmers -k 31 --step 10 --max-hits 5 genome.lsti reads.fq.gz",
    OPTIONS(&LENGTH_OPTION, &STEP_OPTION, &MAX_HITS_OPTION, &STRAND_OPTION, QUERY_OPTIONS),
    .least_operands = 2,
    .most_operands = SIZE_MAX,
    .run = run,
};
