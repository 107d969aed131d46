#include "mappability/searches.h"

#include <lstrie/search.h>
#include <stdlib.h>

enum { BATCH_KMERS = 1024, STEPS_PER_SYMBOL = 2 };

typedef struct {
    lst_workspace_t *workspace;
    lst_query_t patterns[BATCH_KMERS];
    uint8_t letters[];
} kmer_searcher_t;

typedef struct {
    work_t *work;
    uint64_t *values, count;
    atomic_bool gave_up;
    kmer_searcher_t *searchers[MOST_THREADS]; /* made on first use */
} searches_t;

/* An empty pattern, which has no hits, if the k-mer covers a gap. */
static lst_query_t spell_kmer(const work_t *work, uint64_t position, uint8_t *letters)
{
    alphabet_t alphabet = work->index->alphabet;
    lsti_tape_codes(alphabet, &work->index->tape, position, work->length, letters);
    for (uint64_t i = 0; i < work->length; i++) {
        if (letters[i] == GAP)
            return (lst_query_t){letters, 0};
        letters[i] = (uint8_t)letter_of(alphabet, letters[i] - 1U);
    }
    return (lst_query_t){letters, work->length};
}

static lst_status_t new_searcher(const work_t *work, kmer_searcher_t **searcher, lst_error_t *error)
{
    *searcher = malloc(sizeof **searcher + BATCH_KMERS * work->length);
    return *searcher ? lst_workspace_new(work->index, &(*searcher)->workspace, error)
                     : FAIL_MEMORY(error);
}

static lst_status_t search_batch(void *context, unsigned worker, uint64_t batch, lst_error_t *error)
{
    searches_t *searches = context;
    work_t *work = searches->work;
    if (work->steps >
        STEPS_PER_SYMBOL * work->index->stats.symbols * (work->options.mismatches + 1)) {
        searches->gave_up = true;
        return LST_OK;
    }
    if (!searches->searchers[worker])
        TRY(new_searcher(work, &searches->searchers[worker], error));
    kmer_searcher_t *searcher = searches->searchers[worker];
    uint64_t *values = searches->values + batch * BATCH_KMERS;
    size_t count = min_u64(BATCH_KMERS, searches->count - batch * BATCH_KMERS);
    for (size_t i = 0; i < count; i++)
        searcher->patterns[i] = spell_kmer(work, values[i], searcher->letters + i * work->length);
    lst_search_options_t options = {.size = sizeof options,
                                    .mismatches = work->options.mismatches,
                                    .strand = work->options.strand};
    uint64_t steps = lst_workspace_steps(searcher->workspace);
    TRY(lst_count_batch(searcher->workspace, searcher->patterns, count, &options, values, error));
    work->steps += lst_workspace_steps(searcher->workspace) - steps;
    return lsti_work_advance(work, (double)count / (double)searches->count, error);
}

lst_status_t lsti_search_kmers(work_t *work, uint64_t *values, uint64_t count, bool *gave_up,
                               lst_error_t *error)
{
    searches_t searches = {.work = work, .count = count};
    searches.values = values;
    work->stages = 1;
    lst_status_t status =
        run_tasks(work, divide_up(count, BATCH_KMERS), search_batch, &searches, error);
    for (uint64_t worker = 0; worker < work->options.threads; worker++) {
        if (searches.searchers[worker])
            lst_workspace_free(searches.searchers[worker]->workspace);
        free(searches.searchers[worker]);
    }
    *gave_up = searches.gave_up;
    return status;
}
