/* lstrie smem: lists the super-maximal exact matches of reads. */
#include "cli/format/output_format.h"
#include "cli/stream/seeds.h"

enum { PAF, FASTMAP };

static const option_t MIN_LENGTH_OPTION = MIN_LENGTH_FROM(19);

static const option_t MAX_COUNT_OPTION = {
    .letter = 'w',
    .name = "max-count",
    .value = "N",
    .help = "list positions for at most N occurrences [20]",
    SETS(OPTION_NUMBER, max_occurrences),
    .initial = 20,
    .most = UINT64_MAX,
};

static const option_t MIN_COUNT_OPTION = {
    .letter = 'i',
    .name = "min-count",
    .value = "N",
    .help = "consider only matches that occur N times or more [1]",
    SETS(OPTION_NUMBER, min_count),
    .least = 1,
    .most = UINT64_MAX,
};

static const option_t FORMAT_OPTION = {
    .name = "format",
    .value = "FORMAT",
    .help = "paf, or fastmap as bwa writes it [paf]",
    SETS(OPTION_CHOICE, format),
    CHOICES([PAF] = "paf", [FASTMAP] = "fastmap"),
};

static void run(const settings_t *settings)
{
    job_t job = open_seed_job(settings, LST_SEED_SMEM,
                              settings->format == PAF ? &PAF_FORMAT : &FASTMAP_FORMAT);
    job.max_occurrences = settings->max_occurrences;
    job_run(&job);
}

const command_t SMEM_COMMAND = {
    .name = "smem",
    .summary = "seed reads with super-maximal exact matches",
    .synopsis = "[OPTION...] TARGET READS...",
    .description = "Lists the stretches of each read that occur in the target and lie inside no\n"
                   "longer one. A stretch that occurs more than -w times gets only its count.",
    .example = "lstrie smem -t 2 genome.lsti reads.fq.gz > seeds.paf",
    OPTIONS(&MIN_LENGTH_OPTION, &MAX_COUNT_OPTION, &MIN_COUNT_OPTION, &STRAND_OPTION,
            &FORMAT_OPTION, QUERY_OPTIONS),
    .least_operands = 2,
    .most_operands = SIZE_MAX,
    .run = run,
};
