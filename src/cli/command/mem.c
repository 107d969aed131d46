/* lstrie mem: lists the maximal exact matches between queries and a target. */
#include "cli/format/output_format.h"
#include "cli/stream/seeds.h"

enum { PAF, MUMMER, SVG, BY_OUTPUT_NAME };
enum { ANYWHERE, IN_REFERENCE, IN_BOTH };

static const option_t MIN_LENGTH_OPTION = MIN_LENGTH_FROM(20);

static const option_t UNIQUE_OPTION = {
    .name = "unique",
    .value = "WHERE",
    .help = "keep matches unique in ref, or in both; or no [no]",
    SETS(OPTION_CHOICE, unique),
    CHOICES([ANYWHERE] = "no", [IN_REFERENCE] = "ref", [IN_BOTH] = "both"),
};

static const option_t FORMAT_OPTION = {
    .name = "format",
    .value = "FORMAT",
    .help = "paf, mummer or svg [paf, unless -o is .svg]",
    SETS(OPTION_CHOICE, format),
    CHOICES([PAF] = "paf", [MUMMER] = "mummer", [SVG] = "svg"),
    .initial = BY_OUTPUT_NAME,
};

static const format_t *choose_format(const settings_t *settings)
{
    static const format_t *const formats[] = {
        [PAF] = &PAF_FORMAT, [MUMMER] = &MUMMER_FORMAT, [SVG] = &SVG_FORMAT};
    if (settings->format != BY_OUTPUT_NAME)
        return formats[settings->format];
    bool is_svg = ends_with(settings->output, ".svg") || ends_with(settings->output, ".svg.gz");
    return is_svg ? &SVG_FORMAT : &PAF_FORMAT;
}

static void run(const settings_t *settings)
{
    static const lst_seed_kind_t kinds[] = {
        [ANYWHERE] = LST_SEED_MEM,
        [IN_REFERENCE] = LST_SEED_MEM_UNIQUE_IN_REFERENCE,
        [IN_BOTH] = LST_SEED_MEM_UNIQUE_IN_BOTH,
    };
    job_t job = open_seed_job(settings, kinds[settings->unique], choose_format(settings));
    job_run(&job);
}

const command_t MEM_COMMAND = {
    .name = "mem",
    .summary = "compare sequences by their maximal exact matches",
    .synopsis = "[OPTION...] TARGET QUERIES...",
    .description = "Lists every match between a query and the target that cannot be made longer,\n"
                   "as MUMmer's -maxmatch. --unique ref is its -mumreference, and both its -mum.\n"
                   "The format mummer is what 'mummer -n -b -c -F' writes, and svg is a dot plot.",
    .example = "lstrie mem --unique both -l 50 strain1.fa strain2.fa > matches.paf",
    OPTIONS(&MIN_LENGTH_OPTION, &UNIQUE_OPTION, &STRAND_OPTION, &FORMAT_OPTION, QUERY_OPTIONS),
    .least_operands = 2,
    .most_operands = SIZE_MAX,
    .run = run,
};
