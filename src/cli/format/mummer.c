/* What `mummer -n -b -c -F` writes: for each query its forward matches and then its reverse ones.
 * So a query's matches are collected, and sorted, before any is written. */
#include "cli/format/output_format.h"

enum { NUMBER_WIDTH = 8 };

/* Matches that tie are ranked only if their shared string has at most this many occurrences for
 * each of them. That keeps the work in proportion to the output. */
enum { MAX_OCCURRENCES_PER_TIE = 256 };

typedef struct mem {
    lst_hit_t hit;
    uint32_t position; /* on the query, from 1, of the symbol that matches the hit's first */
    uint32_t length;
    uint64_t rank; /* among the matches of that position */
} mem_t;

typedef struct collector {
    buffer_t strands[2];        /* of mem_t */
    lst_workspace_t *workspace; /* the worker's own is busy with the listing */
    buffer_t hits;
} mummer_matches_t;

/* The names are padded to the longest in the target. */
static void measure_names(job_t *job)
{
    size_t *width = job->format_state = allocate(1, sizeof *width);
    for (uint64_t i = 0; i < lst_index_stats(job->index)->sequences; i++) {
        lst_sequence_t sequence;
        MUST(lst_index_sequence(job->index, i, &sequence, &error));
        size_t length = strlen(sequence.name);
        *width = length > *width ? length : *width;
    }
}

static void end_output(job_t *job)
{
    free(job->format_state);
}

static void begin_worker(worker_t *worker)
{
    mummer_matches_t *collector = worker->format_state = allocate(1, sizeof *collector);
    MUST(lst_workspace_new(worker->job->index, &collector->workspace, &error));
}

static void end_worker(worker_t *worker)
{
    mummer_matches_t *collector = worker->format_state;
    buffer_free(&collector->strands[0]);
    buffer_free(&collector->strands[1]);
    buffer_free(&collector->hits);
    lst_workspace_free(collector->workspace);
    free(collector);
}

static void collect(worker_t *worker, const found_t *found)
{
    mummer_matches_t *collector = worker->format_state;
    for (size_t i = 0; i < found->count; i++) {
        const lst_hit_t *hit = &found->hits[i];
        mem_t *mem = buffer_extend(&collector->strands[is_reverse(hit)], sizeof *mem);
        *mem = (mem_t){.hit = *hit,
                       .position = (uint32_t)(is_reverse(hit) ? found->end : found->start + 1),
                       .length = (uint32_t)(found->end - found->start)};
    }
}

static int compare(uint64_t a, uint64_t b)
{
    return (a > b) - (a < b);
}

static int by_target(const void *first, const void *second)
{
    const mem_t *a = first, *b = second;
    int order = compare(a->hit.sequence, b->hit.sequence);
    order = order ? order : compare(a->hit.start, b->hit.start);
    return order ? order : compare(a->position, b->position);
}

/* MUMmer scans the reverse strand from the query's end. */
static int by_query(const void *first, const void *second)
{
    const mem_t *a = first, *b = second;
    int order = compare(a->position, b->position) * (is_reverse(&a->hit) ? -1 : 1);
    order = order ? order : compare(a->rank, b->rank);
    return order ? order : by_target(a, b);
}

/* MUMmer lists the matches of one query position as its suffix tree holds them: by the reference
 * text from their start on. That is also how lst_locate numbers the string that they share. */
static void rank_ties(worker_t *worker, const query_t *query, mem_t *ties, size_t count)
{
    mummer_matches_t *collector = worker->format_state;
    mem_t key = ties[0];
    for (size_t i = 1; i < count; i++)
        key.length = ties[i].length < key.length ? ties[i].length : key.length;
    const char *symbols = symbols_of(worker, query).symbols;
    lst_query_t shared = {symbols + key.position - (is_reverse(&key.hit) ? key.length : 1),
                          key.length};
    lst_match_t match;
    MUST(lst_find(collector->workspace, shared, (lst_strand_t)key.hit.strand, &match, &error));
    if (match.count > count * MAX_OCCURRENCES_PER_TIE)
        return;

    lst_hit_t *hits = buffer_as_array(&collector->hits, match.count, sizeof *hits);
    MUST(lst_locate(worker->job->index, &(lst_slice_t){&match, 0, 1, match.count}, hits, &error));
    for (uint64_t rank = 0; rank < match.count; rank++) {
        key.hit = hits[rank];
        mem_t *tie = bsearch(&key, ties, count, sizeof key, by_target);
        if (tie)
            tie->rank = rank;
    }
    qsort(ties, count, sizeof key, by_query);
}

static void sort_mems(worker_t *worker, const query_t *query, mem_t *mems, size_t count)
{
    bool unique_in_both = worker->job->seeding.kind == LST_SEED_MEM_UNIQUE_IN_BOTH;
    qsort(mems, count, sizeof *mems, unique_in_both ? by_target : by_query);
    for (size_t first = 0, end = 0; !unique_in_both && first < count; first = end) {
        while (end < count && mems[end].position == mems[first].position)
            end++;
        if (end - first > 1)
            rank_ties(worker, query, mems + first, end - first);
    }
}

static char *put_padded(char *to, uint64_t number)
{
    unsigned digits = count_digits(number);
    return put_number(put_spaces(to, 2 + (digits < NUMBER_WIDTH ? NUMBER_WIDTH - digits : 0)),
                      number);
}

static void write_mem(worker_t *worker, const mem_t *mem)
{
    size_t width = *(const size_t *)worker->job->format_state;
    const struct target *target = target_of(worker, mem->hit.sequence);
    char *to = put_spaces(begin_text(worker, width + target->name_length), 2);
    to = put_target_name(to, target);
    to = put_spaces(to, width > target->name_length ? width - target->name_length : 0);
    to = put_padded(to, mem->hit.start + 1);
    to = put_padded(to, mem->position);
    to = put_padded(to, mem->length);
    end_text(worker, put_string(to, "\n"));
}

static void write_strand(worker_t *worker, const query_t *query, bool reverse)
{
    char *to = put_string(begin_text(worker, query->name_length), "> ");
    end_text(worker, put_string(put_query_name(to, query), reverse ? " Reverse\n" : "\n"));

    buffer_t *collected = &((mummer_matches_t *)worker->format_state)->strands[reverse];
    mem_t *mems = (mem_t *)collected->bytes;
    size_t count = collected->size / sizeof *mems;
    if (count > 1)
        sort_mems(worker, query, mems, count);
    for (size_t i = 0; i < count; i++)
        write_mem(worker, &mems[i]);
    collected->size = 0;
}

static void write_query(worker_t *worker, const query_t *query)
{
    const job_t *job = worker->job;
    if (job->seeding.strand != LST_STRAND_REVERSE)
        write_strand(worker, query, false);
    if (job->seeding.strand != LST_STRAND_FORWARD && job->dna)
        write_strand(worker, query, true);
}

const format_t MUMMER_FORMAT = {
    .begin_output = measure_names,
    .end_output = end_output,
    .begin_worker = begin_worker,
    .end_worker = end_worker,
    .end_query = write_query,
    .write = collect,
};
