/* Counting hits and PCR products by genome. One row of counts is all that is held: a hit is added
 * to it as the search meets it, and is neither kept nor sorted. */
#include "genomes/genomes.h"
#include "search/answer.h"

typedef struct {
    sink_t sink;
    const lst_genomes_t *genomes;
    lst_genome_counts_fn receive;
    void *context;
    size_t item; /* whose counts these are */
    uint64_t *counts;
} genome_row_t;

static lst_status_t start_row(genome_row_t *row, const lst_workspace_t *workspace,
                              lst_error_t *error)
{
    if (!row->genomes || row->genomes->index != index_in(workspace))
        return FAIL(error, LST_ERR_ARGUMENT, "the genomes are not those of %s",
                    index_in(workspace)->name);
    if (!row->receive)
        return FAIL(error, LST_ERR_ARGUMENT, "counts by genome need a function to receive them");
    row->counts = calloc(row->genomes->names.count, sizeof *row->counts);
    return row->counts ? LST_OK : FAIL_MEMORY(error);
}

/* Delivers the rows of all the items before `end`. */
static lst_status_t finish_rows(genome_row_t *row, size_t end, lst_error_t *error)
{
    for (; row->item < end; row->item++) {
        if (row->receive(row->context, row->item, row->counts) != 0)
            return FAIL(error, LST_ERR_CANCELLED, "counting was cancelled");
        memset(row->counts, 0, row->genomes->names.count * sizeof *row->counts);
    }
    return LST_OK;
}

static void add_hits(sink_t *sink, const hit_group_t *hits)
{
    genome_row_t *row = (genome_row_t *)sink;
    const lst_genomes_t *genomes = row->genomes;
    for (size_t i = 0; i < hits->listed; i++) {
        uint64_t sequence = sequence_at(genomes->index, position_at(place_in(hits, i)));
        row->counts[genomes->of_sequence[sequence]]++;
    }
}

static lst_status_t count_pattern(void *context, hit_source_t source, lst_error_t *error)
{
    genome_row_t *row = context;
    TRY(source.run(source.context, &row->sink, error));
    return finish_rows(row, row->item + 1, error);
}

lst_status_t lst_count_by_genome(lst_workspace_t *workspace, const lst_genomes_t *genomes,
                                 const lst_query_t *patterns, size_t count,
                                 const lst_search_options_t *options, lst_genome_counts_fn receive,
                                 void *context, lst_error_t *error)
{
    request_t request;
    TRY(lsti_read_request_for(index_in(workspace), options, &request, error));
    request.options.max_hits = 0;
    genome_row_t row = {{.take = add_hits}, genomes, receive, .context = context};
    TRY(start_row(&row, workspace, error));
    lst_status_t status = lsti_answer(workspace, patterns, count, &request,
                                      (answers_t){.gather = count_pattern, .context = &row}, error);
    free(row.counts);
    return status;
}

static int add_product(void *context, const lst_amplicon_t *product)
{
    genome_row_t *row = context;
    if (finish_rows(row, product->pair, NULL) != LST_OK)
        return 1;
    row->counts[row->genomes->of_sequence[product->sequence]]++;
    return 0;
}

lst_status_t lst_amplicons_by_genome(lst_workspace_t *workspace, const lst_genomes_t *genomes,
                                     const lst_pair_t *pairs, size_t count,
                                     const lst_search_options_t *options, uint64_t max_length,
                                     uint64_t *sites, lst_genome_counts_fn receive, void *context,
                                     lst_error_t *error)
{
    genome_row_t row = {.genomes = genomes, .receive = receive, .context = context};
    TRY(start_row(&row, workspace, error));
    lst_status_t status = lst_amplicons(workspace, pairs, count, options, max_length, sites,
                                        add_product, &row, error);
    if (status == LST_OK)
        status = finish_rows(&row, count, error);
    free(row.counts);
    return status;
}
