#include "cli/stream/patterns.h"

#include <unistd.h>

/* A batch has to be large to overlap its cache misses, and small to share the work out evenly. One
 * inexact search is already many descents. */
enum { EXACT_BATCH = 2048, INEXACT_BATCH = 64, BATCH_SYMBOLS = 256 << 10 };

/* In a sparse index a batch may cost a scan of the whole target, and that is worth sharing. */
enum { SCANNED_BATCH = 32 << 10, SCANNED_SYMBOLS = 1 << 20 };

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
    .help = "allow K substitutions, up to 6 [0]",
    SETS(OPTION_NUMBER, mismatches),
    .most = LST_MAX_MISMATCHES,
};

const option_t DEGENERATE_OPTION = {
    .letter = 'd',
    .name = "degenerate",
    .help = "expand IUPAC codes, or B, J, Z and X, in patterns",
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

/* As grep would take it. */
static void refuse_bare_pattern(const char *word)
{
    if (*word && word[strspn(word, "ABCDEFGHIJKLMNOPQRSTUVWXYZacgtun")] == '\0' &&
        access(word, F_OK) != 0)
        fail("there is no file %.200s; if it is a pattern, put -p before it", word);
}

job_t open_pattern_job(const settings_t *settings)
{
    if (settings->patterns.count == 0 && settings->operands.count < 2)
        fail_usage("no patterns; give -p PATTERN, a file of queries, or - for standard input");
    for (size_t i = 0; i < settings->operands.count; i++)
        refuse_bare_pattern(settings->operands.at[i]);
    job_t job = job_open(settings);
    job.listed = "pattern";
    job.search = (lst_search_options_t){
        .size = sizeof job.search,
        .max_hits = settings->max_hits,
        .mismatches = (uint32_t)settings->mismatches,
        .strand = (uint32_t)settings->strand,
        .flags = (settings->degenerate ? LST_SEARCH_DEGENERATE : 0) |
                 (settings->circular ? LST_SEARCH_CIRCULAR : 0) |
                 (settings->il ? LST_SEARCH_IL : 0),
    };

    /* A pattern that is longer than the whole target has no hits, and need not be held. */
    uint64_t longest = lst_index_stats(job.index)->symbols + BATCH_SYMBOLS;
    job.batching = (batching_t){
        .queries = settings->mismatches > 0 ? INEXACT_BATCH : EXACT_BATCH,
        .symbols = BATCH_SYMBOLS,
        .keep_length = longest < LST_MAX_SEQUENCE_LENGTH ? longest : 0,
    };
    if (lst_index_stats(job.index)->kind == LST_INDEX_SPARSE) {
        job.batching.queries = SCANNED_BATCH;
        job.batching.symbols = SCANNED_SYMBOLS;
    }
    return job;
}
