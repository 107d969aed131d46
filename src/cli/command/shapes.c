/* lstrie shapes: lists where patterns match after a renaming of their letters. */
#include "cli/format/output_format.h"
#include "cli/stream/patterns.h"

#include <lstrie/quasi.h>

enum { BATCH = 1024, BATCH_SYMBOLS = 256 << 10 };

static const option_t FIXED_OPTION = {
    .name = "fixed",
    .value = "LETTERS",
    .help = "letters that match only themselves [none]",
    SETS(OPTION_TEXT, fixed),
};

static bool is_letters(const char *text, uint64_t length)
{
    while (length > 0 && (unsigned)(text[length - 1] | ('a' - 'A')) - 'a' < 26)
        length--;
    return length == 0;
}

static int receive_hits(void *context, const lst_listing_t *listing)
{
    worker_t *worker = context;
    const query_t *query = &worker->batch.queries[listing->item];
    lst_query_t pattern = worker->batch.searched[listing->item];
    if (listing->total == 0 &&
        (pattern.length == 0 || !is_letters(pattern.symbols, pattern.length)))
        add_remark(&worker->summary, pattern.length ? REMARK_GAP : REMARK_EMPTY, &worker->batch,
                   listing->item);
    BED_FORMAT.write(worker, &(found_t){.query = query,
                                        .end = listing->length,
                                        .hits = listing->hits,
                                        .count = listing->count});
    return 0;
}

static void search_batch(worker_t *worker)
{
    MUST(lst_shapes_search(worker->job->shapes, worker->batch.searched, worker->batch.count,
                           receive_hits, worker, &error));
}

static void run(const settings_t *settings)
{
    if (settings->fixed && !is_letters(settings->fixed, strlen(settings->fixed)))
        fail_usage("--fixed takes letters, such as CW, not '%s'", settings->fixed);
    /* Whatever the target is, a query's letters are any, as a peptide's are. */
    settings_t of_queries = *settings;
    of_queries.alphabet = LST_ALPHABET_PROTEIN;
    job_t job = begin_pattern_job(&of_queries);
    job.answer = search_batch;
    job.format = &BED_FORMAT;
    job.batching = (batching_t){.queries = BATCH, .symbols = BATCH_SYMBOLS};
    job.source = source_open(&of_queries, job.batching, LST_ALPHABET_PROTEIN);
    job.has_source = true;
    job.index = load_sequences(settings);

    lst_quasi_options_t options = {.size = sizeof options, .memory = settings->memory};
    lst_shapes_t *shapes;
    lst_error_t error;
    if (lst_shapes_new(job.index, settings->fixed, &options, &shapes, &error) != LST_OK)
        fail("%s: %s", input_name(settings->operands.at[0]), error.message);
    job.shapes = shapes;
    job_run(&job);
    lst_shapes_free(shapes);
}

const command_t SHAPES_COMMAND = {
    .name = "shapes",
    .summary = "list where each pattern matches after renaming its letters",
    .synopsis = "[OPTION...] TARGET [QUERIES...]",
    .description = "Lists as BED each place on the forward strand where a query matches after a\n"
                   "one-to-one renaming of its letters. TARGET may have 200 million symbols, and\n"
                   "takes about 100 bytes of memory for each.",
    .example = "lstrie shapes --fixed C -p CABCBA proteins.fa",
    OPTIONS(&PATTERN_OPTION, &FIXED_OPTION, &MEMORY_OPTION, QUERY_OPTIONS),
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .run = run,
};
