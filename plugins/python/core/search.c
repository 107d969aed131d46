/* Searches. Each takes its options, as a named tuple of _options.py, and one number of its own;
 * then a handle, a flag, a tuple of queries and the number of the first. It returns columns. A
 * strand is 1 or -1. */
#include "core.h"

#include <stdio.h>

enum { ROWS_PER_POLL = 1 << 16, SEEDED_AT_ONCE = 256 };

typedef struct {
    call_t call;
    table_t table;
    lst_query_t *queries;
    size_t count;
    uint64_t first;
    bool needs_genomes;
    const lst_genomes_t *genomes;
    lst_status_t status;
    lst_error_t error;
} batch_call_t;

static bool begin_search(batch_call_t *search, PyObject *queries)
{
    if (search->needs_genomes && !(search->genomes = genomes_of(search->call.handle)))
        return false;
    search->queries = to_queries(queries, &search->count);
    if (search->queries && begin_call(&search->call))
        return true;
    PyMem_Free(search->queries);
    return false;
}

static PyObject *end_search(batch_call_t *search)
{
    end_call(&search->call);
    PyMem_Free(search->queries);
    return finish_table(&search->table, search->status, &search->error);
}

/* False if the search is to stop. */
static bool put_row(batch_call_t *search, const uint64_t *row)
{
    return add_row(&search->table, (const int64_t *)row) &&
           (search->table.count % ROWS_PER_POLL != 0 || !should_stop(&search->call));
}

static uint64_t sign_of(uint32_t strand)
{
    return strand == LST_STRAND_REVERSE ? UINT64_MAX : 1;
}

static int watch_scan(void *call, lst_phase_t phase, uint64_t done, uint64_t total)
{
    (void)phase, (void)done, (void)total;
    return should_stop(call);
}

/* For "O&": a Search into the fields of an lst_search_options_t that it has. */
static int to_search(PyObject *given, void *target)
{
    lst_search_options_t *options = target;
    uint64_t mismatches, strand;
    if (!PyArg_ParseTuple(given, "O&O&O&zzO&O&O&O&", to_count, &mismatches, to_count, &strand,
                          to_count, &options->flags, &options->pam, &options->enzyme, to_count,
                          &options->exact_end, to_count, &options->exact_start, to_count,
                          &options->gaps, to_count, &options->anneal))
        return false;
    options->mismatches = clamped(mismatches);
    options->strand = clamped(strand);
    return true;
}

FUNCTION(batch_size)
{
    (void)module;
    handle_t *handle;
    lst_search_options_t options = {.size = sizeof options};
    uint64_t patterns, threads;
    if (!PyArg_ParseTuple(arguments, "O&O&O&O&", to_handle, &handle, to_search, &options, to_count,
                          &patterns, to_count, &threads))
        return NULL;
    lst_plan_t plan = {.size = sizeof plan};
    lst_error_t error;
    if (lst_index_plan(handle->index, &options, patterns, clamped(threads), &plan, &error) !=
        LST_OK)
        return raise_error(&error);
    return PyLong_FromUnsignedLongLong(plan.batch_queries);
}

static bool begin_patterns(batch_call_t *search, PyObject *arguments, lst_search_options_t *options,
                           uint64_t *number)
{
    PyObject *queries;
    *options = (lst_search_options_t){
        .size = sizeof *options, .progress = watch_scan, .context = &search->call};
    return PyArg_ParseTuple(arguments, "O&O&O&O&OO&", to_search, options, to_count, number,
                            to_handle, &search->call.handle, to_flag, &search->call.flag, &queries,
                            to_count, &search->first) &&
           begin_search(search, queries);
}

static int put_hits(void *context, const lst_listing_t *listing)
{
    batch_call_t *search = context;
    for (size_t i = 0; i < listing->count; i++) {
        const lst_hit_t *hit = &listing->hits[i];
        uint64_t length = listing->lengths ? listing->lengths[i] : listing->length;
        if (!put_row(search,
                     (uint64_t[]){search->first + listing->item, hit->sequence, hit->start,
                                  hit->start + length, hit->mismatches, sign_of(hit->strand)}))
            return 1;
    }
    return search->call.flag && *search->call.flag;
}

FUNCTION(locate)
{
    (void)module;
    batch_call_t search = {.table.width = 6};
    lst_search_options_t options;
    uint64_t max_hits;
    if (!begin_patterns(&search, arguments, &options, &max_hits))
        return NULL;
    options.max_hits = max_hits;
    search.status = lst_search_batch(search.call.workspace, search.queries, search.count, &options,
                                     put_hits, &search, &search.error);
    return end_search(&search);
}

typedef struct {
    batch_call_t search;
    lst_search_options_t options;
    FILE *lines;
    lst_error_t failure; /* of an alignment, which cancels the search */
} alignments_call_t;

static int put_trace(void *lines, const lst_trace_t *trace)
{
    return fprintf(lines, "%s %s %s %s\n", trace->pattern, trace->site, trace->operations,
                   trace->cigar) < 0;
}

static int put_alignments(void *context, const lst_listing_t *listing)
{
    alignments_call_t *aligning = context;
    batch_call_t *search = &aligning->search;
    return lst_trace_hits(search->call.handle->index, search->queries[listing->item],
                          &aligning->options, listing, put_trace, aligning->lines,
                          &aligning->failure) != LST_OK ||
           put_hits(search, listing);
}

/* The columns of `locate`, and after them a line of text for each row. */
FUNCTION(align)
{
    (void)module;
    alignments_call_t aligning = {.search.table.width = 6};
    batch_call_t *search = &aligning.search;
    uint64_t max_hits;
    if (!begin_patterns(search, arguments, &aligning.options, &max_hits))
        return NULL;
    aligning.options.max_hits = max_hits;
    char *text = NULL;
    size_t size = 0;
    if ((aligning.lines = open_memstream(&text, &size)))
        search->status =
            lst_search_batch(search->call.workspace, search->queries, search->count,
                             &aligning.options, put_alignments, &aligning, &search->error);
    search->table.out_of_memory |= !aligning.lines || fclose(aligning.lines) != 0 ||
                                   aligning.failure.status == LST_ERR_CANCELLED;
    if (aligning.failure.status != LST_OK)
        search->error = aligning.failure;
    PyObject *columns = end_search(search);
    PyObject *lines =
        columns ? Py_BuildValue("(N)", PyBytes_FromStringAndSize(text, (Py_ssize_t)size)) : NULL;
    PyObject *both = lines ? PySequence_Concat(columns, lines) : NULL;
    Py_XDECREF(columns);
    Py_XDECREF(lines);
    free(text);
    return both;
}

FUNCTION(count)
{
    (void)module;
    batch_call_t search = {.table.width = 1};
    lst_search_options_t options;
    uint64_t by_mismatches;
    if (!begin_patterns(&search, arguments, &options, &by_mismatches))
        return NULL;
    size_t classes =
        by_mismatches && options.mismatches <= LST_MAX_MISMATCHES ? options.mismatches + 1 : 1;
    uint64_t *totals = calloc(search.count + 1, classes * sizeof *totals);
    search.table.columns[0] = (int64_t *)totals;
    search.table.count = search.count * classes;
    search.table.out_of_memory = !totals;
    if (totals)
        search.status = (by_mismatches ? lst_count_by_mismatches : lst_count_batch)(
            search.call.workspace, search.queries, search.count, &options, totals, &search.error);
    return end_search(&search);
}

static int put_product(void *context, const lst_amplicon_t *product)
{
    batch_call_t *search = context;
    return !put_row(search, (uint64_t[]){search->first / 2 + product->pair, product->sequence,
                                         product->start, product->end, product->mismatches,
                                         sign_of(product->strand), product->primers});
}

/* The queries are primers, two by two. */
FUNCTION(amplicons)
{
    (void)module;
    batch_call_t search = {.table.width = 7};
    lst_search_options_t options;
    uint64_t max_length;
    if (!begin_patterns(&search, arguments, &options, &max_length))
        return NULL;
    search.status =
        lst_amplicons(search.call.workspace, (const lst_pair_t *)search.queries, search.count / 2,
                      &options, max_length, NULL, put_product, &search, &search.error);
    return end_search(&search);
}

static int put_genome_counts(void *context, size_t item, const uint64_t *counts)
{
    (void)item;
    batch_call_t *search = context;
    for (uint64_t genome = 0; genome < lst_genomes_count(search->genomes); genome++)
        if (!put_row(search, &counts[genome]))
            return 1;
    return search->call.flag && *search->call.flag;
}

/* These two return one column, in which each query has a count for every genome. */
FUNCTION(count_by_genome)
{
    (void)module;
    batch_call_t search = {.table.width = 1, .needs_genomes = true};
    lst_search_options_t options;
    uint64_t unused;
    if (!begin_patterns(&search, arguments, &options, &unused))
        return NULL;
    search.status =
        lst_count_by_genome(search.call.workspace, search.genomes, search.queries, search.count,
                            &options, put_genome_counts, &search, &search.error);
    return end_search(&search);
}

FUNCTION(amplicons_by_genome)
{
    (void)module;
    batch_call_t search = {.table.width = 1, .needs_genomes = true};
    lst_search_options_t options;
    uint64_t max_length;
    if (!begin_patterns(&search, arguments, &options, &max_length))
        return NULL;
    search.status = lst_amplicons_by_genome(
        search.call.workspace, search.genomes, (const lst_pair_t *)search.queries, search.count / 2,
        &options, max_length, NULL, put_genome_counts, &search, &search.error);
    return end_search(&search);
}

typedef struct {
    batch_call_t search;
    uint64_t max_count; /* a more frequent seed gets one row, without a place */
    size_t rounds;      /* 1, or LST_ROUNDS, which adds the column of the round */
    uint64_t query, round;
    const lst_match_t *seed;
} seeding_t;

static bool put_seed(seeding_t *seeding, const lst_hit_t *hit)
{
    const lst_match_t *seed = seeding->seed;
    uint64_t row[] = {seeding->query, seed->start, seed->end, seed->count,   UINT64_MAX,
                      UINT64_MAX,     UINT64_MAX,  0,         seeding->round};
    if (hit)
        memcpy(row + 4,
               (uint64_t[]){hit->sequence, hit->start, hit->start + seed->end - seed->start,
                            sign_of(hit->strand)},
               4 * sizeof *row);
    return put_row(&seeding->search, row);
}

static int put_places(void *seeding, const lst_listing_t *listing)
{
    for (size_t i = 0; i < listing->count; i++)
        if (!put_seed(seeding, &listing->hits[i]))
            return 1;
    return 0;
}

static lst_status_t put_seeds(seeding_t *seeding, lst_seeds_t found)
{
    batch_call_t *search = &seeding->search;
    lst_status_t status = LST_OK;
    for (size_t i = 0; status == LST_OK && i < found.count; i++) {
        seeding->seed = &found.seeds[i];
        if (seeding->seed->count <= seeding->max_count)
            status = lst_list_hits(search->call.workspace, seeding->seed, 1, 0, put_places, seeding,
                                   &search->error);
        else if (!put_seed(seeding, NULL))
            status = LST_ERR_CANCELLED;
    }
    return status;
}

static lst_status_t seed_all(seeding_t *seeding, const lst_seed_options_t *options)
{
    batch_call_t *search = &seeding->search;
    lst_status_t status;
    size_t done = 0;
    do {
        lst_seeds_t found[SEEDED_AT_ONCE * LST_ROUNDS];
        size_t count =
            search->count - done < SEEDED_AT_ONCE ? search->count - done : SEEDED_AT_ONCE;
        status = (seeding->rounds == 1 ? lst_seed_batch : lst_seed_rounds)(
            search->call.workspace, search->queries + done, count, options, found, &search->error);
        for (size_t i = 0; status == LST_OK && i < count * seeding->rounds; i++) {
            seeding->query = search->first + done + i / seeding->rounds;
            seeding->round = i % seeding->rounds;
            status = put_seeds(seeding, found[i]);
        }
        done += count;
    } while (status == LST_OK && done < search->count && !should_stop(&search->call));
    return status;
}

/* For "O&": a Seeding into the fields of an lst_seed_options_t that it has. */
static int to_seeding(PyObject *given, void *target)
{
    lst_seed_options_t *options = target;
    uint64_t kind, strand;
    if (!PyArg_ParseTuple(given, "O&O&O&O&O&O&O&O&O&", to_count, &kind, to_count, &strand, to_count,
                          &options->min_length, to_count, &options->min_count, to_count,
                          &options->step, to_count, &options->threads, to_count,
                          &options->reseed_length, to_count, &options->reseed_count, to_count,
                          &options->tile_count))
        return false;
    options->kind = clamped(kind);
    options->strand = clamped(strand);
    return true;
}

static PyObject *find_seeds(PyObject *arguments, size_t rounds)
{
    seeding_t seeding = {.search.table.width = rounds == 1 ? 8 : 9, .rounds = rounds};
    batch_call_t *search = &seeding.search;
    lst_seed_options_t options = {.size = sizeof options};
    PyObject *queries;
    if (!PyArg_ParseTuple(arguments, "O&O&O&O&OO&", to_seeding, &options, to_count,
                          &seeding.max_count, to_handle, &search->call.handle, to_flag,
                          &search->call.flag, &queries, to_count, &search->first) ||
        !begin_search(search, queries))
        return NULL;
    search->status = seed_all(&seeding, &options);
    return end_search(search);
}

FUNCTION(seeds)
{
    (void)module;
    return find_seeds(arguments, 1);
}

FUNCTION(seed_rounds)
{
    (void)module;
    return find_seeds(arguments, LST_ROUNDS);
}
