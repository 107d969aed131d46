#include "cli/stream/seeds.h"

#include "cli/format/output_format.h"

/* Enough reads to overlap their cache misses, and few enough for their seeds to stay in cache. */
enum { BATCH_READS = 4096, BATCH_SYMBOLS = 1 << 20 };

/* The seeds of a shared query are listed in slices of this many. */
enum { SLICE_SEEDS = 8192 };

/* Walks the seeds of a batch in step with the library's listing, which has only some of them. */
typedef struct cursor {
    worker_t *worker;
    const lst_seeds_t *lists;
    size_t query, next_seed; /* the next seed of that query to look at */
    size_t listed;           /* how many seeds of the listing have been reached */
    found_t found;           /* the latest of them */
    bool is_slice;           /* its query is begun and ended elsewhere */
} seed_cursor_t;

static bool is_listed(const job_t *job, const lst_match_t *seed)
{
    return seed->count <= job->max_occurrences;
}

/* Writes all that precedes the next listed seed, or all that is left if there is none. */
static void advance(seed_cursor_t *cursor)
{
    worker_t *worker = cursor->worker;
    const format_t *format = worker->job->format;
    for (; cursor->query < worker->batch.count; cursor->query++, cursor->next_seed = 0) {
        const query_t *query = &worker->batch.queries[cursor->query];
        const lst_seeds_t *list = &cursor->lists[cursor->query];
        if (cursor->next_seed == 0 && format->begin_query && !cursor->is_slice)
            format->begin_query(worker, query);
        while (cursor->next_seed < list->count) {
            const lst_match_t *seed = &list->seeds[cursor->next_seed++];
            cursor->found = (found_t){.query = query,
                                      .start = query->offset + seed->start,
                                      .end = query->offset + seed->end,
                                      .total = seed->count,
                                      .first = true};
            if (is_listed(worker->job, seed))
                return;
            format->write(worker, &cursor->found);
        }
        if (format->end_query && !cursor->is_slice)
            format->end_query(worker, query);
    }
}

static int receive_hits(void *context, const lst_listing_t *listing)
{
    seed_cursor_t *cursor = context;
    worker_t *worker = cursor->worker;
    if (listing->item == cursor->listed) {
        advance(cursor);
        cursor->listed++;
        if (is_cut(worker->job, listing))
            add_remark(&worker->summary, REMARK_CUT, &worker->batch, cursor->query);
    }
    cursor->found.hits = listing->hits;
    cursor->found.count = listing->count;
    worker->job->format->write(worker, &cursor->found);
    cursor->found.first = false;
    return 0;
}

/* Returns the seeds whose hits are wanted, and sets `*count`, which is at first that of all. */
static const lst_match_t *select_listed(worker_t *worker, const lst_match_t *seeds, size_t *count)
{
    if (worker->job->max_occurrences == UINT64_MAX)
        return seeds;
    lst_match_t *listed = buffer_as_array(&worker->listed, *count, sizeof *listed);
    size_t kept = 0;
    for (size_t i = 0; i < *count; i++)
        if (is_listed(worker->job, &seeds[i]))
            listed[kept++] = seeds[i];
    *count = kept;
    return listed;
}

/* The lists follow one another, and hold `count` seeds in all. */
static void list_seeds(worker_t *worker, const lst_seeds_t *lists, size_t count, bool is_slice)
{
    const lst_match_t *listed = select_listed(worker, lists[0].seeds, &count);
    seed_cursor_t cursor = {.worker = worker, .lists = lists, .is_slice = is_slice};
    MUST(lst_list_hits(worker->workspace, listed, count, worker->job->settings->max_hits,
                       receive_hits, &cursor, &error));
    advance(&cursor);
}

typedef struct {
    lst_seeds_t seeds;
    worker_t *helpers;
} slicing_t;

static lst_status_t list_slice(void *context, unsigned thread, uint64_t number, lst_error_t *error)
{
    (void)error;
    const slicing_t *slicing = context;
    worker_t *helper = &slicing->helpers[thread];
    size_t first = number * SLICE_SEEDS, left = slicing->seeds.count - first;
    lst_seeds_t slice = {slicing->seeds.seeds + first, left < SLICE_SEEDS ? left : SLICE_SEEDS};
    helper->batch_number = number;
    list_seeds(helper, &slice, slice.count, true);
    ordered_output_finish(helper->ordered, number, &helper->text);
    return LST_OK;
}

/* All earlier batches are written, so the slices can go straight to the output. */
static void list_on_all_threads(worker_t *worker, lst_seeds_t seeds)
{
    const format_t *format = worker->job->format;
    unsigned threads = worker->job->batching.threads;
    thread_pool_t pool = IDLE_POOL;
    ordered_output_t ordered =
        ordered_output_open(worker->ordered->output, worker->ordered->deliver, &pool, threads);
    slicing_t slicing = {seeds, allocate(threads, sizeof(worker_t))};
    for (unsigned i = 0; i < threads; i++) {
        slicing.helpers[i] = worker_open(worker->job, &ordered);
        slicing.helpers[i].batch = worker->batch;
    }
    if (format->begin_query)
        format->begin_query(worker, worker->batch.queries);
    ordered_output_offer(worker->ordered, worker->batch_number, &worker->text);
    MUST(lsti_pool_run(&pool, threads, (seeds.count + SLICE_SEEDS - 1) / SLICE_SEEDS, list_slice,
                       &slicing, &error));
    if (format->end_query)
        format->end_query(worker, worker->batch.queries);
    for (unsigned i = 0; i < threads; i++) {
        summary_merge(&worker->summary, &slicing.helpers[i].summary);
        worker_close(&slicing.helpers[i]);
    }
    free(slicing.helpers);
    ordered_output_free(&ordered);
}

static void seed_batch(worker_t *worker)
{
    const job_t *job = worker->job;
    const batch_t *batch = &worker->batch;
    lst_seeds_t *lists = buffer_as_array(&worker->results, batch->count, sizeof *lists);
    lst_seed_options_t options = job->seeding;
    options.threads = batch->is_shared ? job->batching.threads : 1;
    MUST(lst_seed_batch(worker->workspace, batch->searched, batch->count, &options, lists, &error));
    size_t count = 0;
    for (size_t i = 0; i < batch->count; i++) {
        count += lists[i].count;
        if (lists[i].count == 0)
            note_missed_read(&worker->summary, job->dna, batch, i);
    }
    if (batch->is_shared &&
        !job->format->begin_worker) /* or else the format gathers the whole query */
        list_on_all_threads(worker, *lists);
    else
        list_seeds(worker, lists, count, false);
}

/* Before anything is written, and even if no query follows. */
static void refuse_short_seeds(const job_t *job)
{
    lst_workspace_t *workspace;
    MUST(lst_workspace_new(job->index, &workspace, &error));
    MUST(lst_seed_batch(workspace, NULL, 0, &job->seeding, NULL, &error));
    lst_workspace_free(workspace);
}

job_t open_seed_job(const settings_t *settings, lst_seed_kind_t kind, const format_t *format)
{
    job_t job = job_open(settings);
    job.batching = (batching_t){.queries = BATCH_READS, .symbols = BATCH_SYMBOLS};
    if (kind != LST_SEED_KMER)
        job.batching.threads = (unsigned)settings->threads;
    job.answer = seed_batch;
    job.seeding = (lst_seed_options_t){
        .size = sizeof job.seeding,
        .kind = kind,
        .strand = (uint32_t)settings->strand,
        .min_length = settings->min_length,
        .min_count = settings->min_count,
        .step = settings->step,
    };
    refuse_short_seeds(&job);
    job.max_occurrences = UINT64_MAX;
    job.format = format;
    return job;
}
