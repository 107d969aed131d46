#include "cli/stream/patterns.h"

#include <unistd.h>

/* A pattern may be longer than its hits by this much, for the letters of its classes. */
enum { CLASS_LETTERS = 256 << 10 };

/* So many are read first, where that tells how far a slow search has to go. */
enum { COUNTED_QUERIES = 64 << 10, COUNTED_SYMBOLS = 2 << 20 };

const option_t PATTERN_OPTION = {
    .letter = 'p',
    .name = "pattern",
    .value = "PATTERN",
    .help = "a pattern, which is its own name; may be repeated",
    SETS(OPTION_LIST, patterns),
};

const option_t MISMATCHES_OPTION = {
    .letter = 'm',
    .name = "mismatches",
    .value = "K",
    .help = "allow K differences, up to 32 [0]",
    SETS(OPTION_NUMBER, mismatches),
    .most = LST_MAX_MISMATCHES,
};

const option_t GAPS_OPTION = {
    .name = "gaps",
    .value = "G",
    SETS(OPTION_NUMBER, gaps),
    .most = LST_MAX_MISMATCHES,
};

const option_t EDITS_OPTION = {
    .name = "edits",
    .value = "K",
    .help = "G may be indels [0]; --edits K is -m K --gaps K",
    SETS(OPTION_NUMBER, edits),
    .most = LST_MAX_MISMATCHES,
};

const option_t DEGENERATE_OPTION = {
    .letter = 'd',
    .name = "degenerate",
    .help = "take IUPAC codes, [ST], [^P], N{2,4} and PROSITE",
    SETS(OPTION_FLAG, degenerate),
};

const option_t CIRCULAR_OPTION = {
    .letter = 'c',
    .name = "circular",
    .help = "also find hits across the origin of a sequence",
    SETS(OPTION_FLAG, circular),
};

const option_t IL_OPTION = {
    .name = "il",
    .help = "count the residues I and L as equal",
    SETS(OPTION_FLAG, il),
};

const option_t EXACT_START_OPTION = {
    .name = "exact-start",
    .value = "N",
    .help = "allow no difference in the first N symbols [0]",
    SETS(OPTION_NUMBER, exact_start),
    .most = UINT64_MAX,
};

const option_t EXACT_END_OPTION = {
    .name = "exact-end",
    .value = "N",
    .help = "allow no difference in the last N symbols [0]",
    SETS(OPTION_NUMBER, exact_end),
    .most = UINT64_MAX,
};

const option_t UNMASKED_OPTION = {
    .name = "unmasked",
    .help = "drop hits that touch lower case in the target",
    SETS(OPTION_FLAG, unmasked),
};

const option_t PAM_OPTION = {
    .name = "pam",
    .value = "PAM",
    .help = "require a PAM after each guide: NGG, or NGG,NAG",
    SETS(OPTION_LIST, pams),
};

const option_t PAM_BEFORE_OPTION = {
    .name = "pam-before",
    .help = "the PAM comes before the guide, as for Cas12a",
    SETS(OPTION_FLAG, pam_before),
};

const option_t DROP_PAM_OPTION = {
    .name = "drop-pam",
    .help = "the guides are written with their PAM; take it off",
    SETS(OPTION_FLAG, drop_pam),
};

const option_t ENZYME_OPTION = {
    .name = "enzyme",
    .value = "NAME",
    .help = "require cuts of trypsin, lys-c, ... at both ends",
    SETS(OPTION_TEXT, enzyme),
};

const option_t ONE_CUT_OPTION = {
    .name = "one-cut",
    .help = "a cut at either end is enough",
    SETS(OPTION_FLAG, one_cut),
};

/* As grep would take it. */
static void refuse_bare_pattern(const char *word)
{
    if (*word && word[strspn(word, "ABCDEFGHIJKLMNOPQRSTUVWXYZacgtun")] == '\0' &&
        access(word, F_OK) != 0)
        fail("there is no file %.200s; if it is a pattern, put -p before it", word);
}

static char *join_pams(words_t pams)
{
    char *joined = NULL;
    for (size_t i = 0; i < pams.count; i++) {
        char *longer = format_string("%s%s%s", joined ? joined : "", joined ? "," : "", pams.at[i]);
        free(joined);
        joined = longer;
    }
    return joined;
}

job_t begin_pattern_job(const settings_t *settings)
{
    if (settings->patterns.count == 0 && settings->operands.count < 2)
        fail_usage("no patterns; give -p PATTERN, a file of queries, or - for standard input");
    for (size_t i = 0; i < settings->operands.count; i++)
        refuse_bare_pattern(settings->operands.at[i]);
    if (settings->pam_before && settings->pams.count == 0)
        fail_usage("--pam-before says where the PAM is, and needs --pam");
    if (settings->drop_pam && settings->pams.count == 0)
        fail_usage("--drop-pam needs --pam");
    if (settings->one_cut && !settings->enzyme)
        fail_usage("--one-cut needs --enzyme");
    if (settings->edits > 0 && settings->mismatches + settings->gaps > 0)
        fail_usage("--edits K stands for -m K --gaps K; give one or the other");
    if (settings->gaps > settings->mismatches)
        fail_usage("--gaps %ju needs -m %ju or more, since gaps count among the differences",
                   (uintmax_t)settings->gaps, (uintmax_t)settings->gaps);
    job_t job = job_begin(settings);
    job.listed = "pattern";
    job.pams = join_pams(settings->pams);
    job.search = (lst_search_options_t){
        .size = sizeof job.search,
        .max_hits = settings->max_hits,
        .mismatches = (uint32_t)(settings->mismatches + settings->edits),
        .strand = (uint32_t)settings->strand,
        .flags = (settings->degenerate ? LST_SEARCH_DEGENERATE : 0) |
                 (settings->circular ? LST_SEARCH_CIRCULAR : 0) |
                 (settings->il ? LST_SEARCH_IL : 0) |
                 (settings->unmasked ? LST_SEARCH_UNMASKED : 0) |
                 (settings->pam_before ? LST_SEARCH_PAM_BEFORE : 0) |
                 (settings->one_cut ? LST_SEARCH_ONE_CUT : 0),
        .pam = job.pams,
        .enzyme = settings->enzyme,
        .exact_end = settings->exact_end,
        .exact_start = settings->exact_start,
        .anneal = settings->anneal,
        .gaps = settings->gaps + settings->edits,
    };
    return job;
}

void follow_plan(job_t *job, const lst_plan_t *plan)
{
    job->batching.queries = plan->batch_queries;
    job->batching.symbols = plan->batch_symbols;
}

uint64_t longest_pattern(uint64_t symbols)
{
    return symbols + CLASS_LETTERS < LST_MAX_SEQUENCE_LENGTH ? symbols + CLASS_LETTERS : 0;
}

static bool reads_only_files(const settings_t *settings)
{
    size_t count = 1;
    while (count < settings->operands.count && is_regular_file(settings->operands.at[count]))
        count++;
    return count == settings->operands.count;
}

void search_index(job_t *job, lst_index_t *index)
{
    const lst_stats_t *stats = lst_index_stats(job->index = index);
    job_set_alphabet(job, stats->alphabet);
    lst_error_t refusal;
    lst_plan_t plan = {.size = sizeof plan};
    if (lst_index_plan(index, &job->search, 0, (uint32_t)job->settings->threads, &plan, &refusal) !=
        LST_OK)
        fail_usage("%s", refusal.message);
    follow_plan(job, &plan);
    job->batching.keep_length = longest_pattern(stats->symbols);
    job->source = source_open(job->settings, job->batching, stats->alphabet);
    job->has_source = true;
    if (job->search.mismatches > 0 && reads_only_files(job->settings))
        source_read_ahead(&job->source, COUNTED_QUERIES, COUNTED_SYMBOLS);
}
