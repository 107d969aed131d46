/* A batch of queries, packed as the tape is, on both strands. */
#ifndef LSTRIE_SEARCH_PACKED_QUERIES_H
#define LSTRIE_SEARCH_PACKED_QUERIES_H

#include "base/bits.h"
#include "base/vector.h"

/* Strands as array indexes. */
enum { FORWARD, REVERSE, STRANDS };

/* The strands to search, from `first` up to `end`. */
typedef struct {
    unsigned first, end;
} strands_t;

/* A stretch of a query in which every symbol can match. */
typedef struct {
    uint32_t start, end;
} run_t;

typedef struct {
    uint64_t offset[STRANDS]; /* in symbols; the reverse strand is the reverse complement */
    uint32_t length, run_count;
    size_t first_run;
} packed_query_t;

typedef struct {
    alphabet_t alphabet;
    uint8_t codes[256];
    VECTOR(uint8_t) symbols;
    VECTOR(packed_query_t) packed;
    VECTOR(run_t) runs;
} queries_t;

/* An interval of a query as it lies on `strand`, or the other way round. */
static inline run_t on_strand(const packed_query_t *query, unsigned strand, run_t interval)
{
    run_t mirrored = {query->length - interval.end, query->length - interval.start};
    return strand == REVERSE ? mirrored : interval;
}

/* The query that has run `number`, which is `query` or a later one. */
static inline size_t query_of_run(const queries_t *queries, size_t query, size_t number)
{
    while (number >= queries->packed.at[query].first_run + queries->packed.at[query].run_count)
        query++;
    return query;
}

/* Where the symbols of the last query end. */
static inline uint64_t packed_end(const queries_t *queries)
{
    if (queries->packed.count == 0)
        return 0;
    const packed_query_t *last = vector_last(&queries->packed);
    return last->offset[is_dna(queries->alphabet) ? REVERSE : FORWARD] + last->length;
}

/* How long a query's first run is if it starts the query, and otherwise 0. */
static inline uint32_t matchable_prefix(const queries_t *queries, const packed_query_t *query)
{
    const run_t *first = query->run_count > 0 ? &queries->runs.at[query->first_run] : NULL;
    return first && first->start == 0 ? first->end : 0;
}

/* `strand` is an lst_strand_t, and `name` the target's. */
lst_status_t lsti_read_strands(alphabet_t alphabet, const char *name, uint64_t strand,
                               strands_t *strands, lst_error_t *error);

lst_status_t lsti_check_query(lst_query_t query, lst_error_t *error);

/* Replaces the batch. */
lst_status_t lsti_pack_queries(queries_t *queries, const lst_query_t *given, size_t count,
                               lst_error_t *error);

#endif
