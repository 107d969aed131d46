/* Which genomes of an index hold a pattern, or a PCR product. */
#ifndef LSTRIE_GENOMES_H
#define LSTRIE_GENOMES_H

#include "search.h"

#ifdef __cplusplus
extern "C" {
#endif

/** The genomes of one index, numbered from 0 in the order of their first sequences. Threads may
 * share them.
 *
 * A sequence's genome is its name up to the last `#`: `HG002#1` for `HG002#1#chr1`, and the file's
 * stem after lst_builder_add_labelled_files. A name without a `#`, or with nothing before it, is
 * the genome's name too. */
typedef struct lst_genomes lst_genomes_t;

/** Free `*genomes` with lst_genomes_free, before the index; it is NULL after a failure. */
LST_API lst_status_t lst_genomes_new(const lst_index_t *index, lst_genomes_t **genomes,
                                     lst_error_t *error);

/** Accepts NULL. */
LST_API void lst_genomes_free(lst_genomes_t *genomes);

LST_API uint64_t lst_genomes_count(const lst_genomes_t *genomes);

/** The name lasts as long as `genomes`. It is NULL if there is no such genome. */
LST_API const char *lst_genome_name(const lst_genomes_t *genomes, uint64_t genome);

/** The number of a sequence's genome, or UINT64_MAX if there is no such sequence. */
LST_API uint64_t lst_genome_of(const lst_genomes_t *genomes, uint64_t sequence);

/** Receives a count for each genome, once for every item of a batch and in their order. The counts
 * last until it returns. It must not use the workspace. Return nonzero to cancel. */
typedef int (*lst_genome_counts_fn)(void *context, size_t item, const uint64_t *counts);

/** Divides what lst_count_batch counts among the genomes, in memory that does not grow with the
 * hits. `max_hits` is ignored. */
LST_API lst_status_t lst_count_by_genome(lst_workspace_t *workspace, const lst_genomes_t *genomes,
                                         const lst_query_t *patterns, size_t count,
                                         const lst_search_options_t *options,
                                         lst_genome_counts_fn receive, void *context,
                                         lst_error_t *error);

/** Counts the products that lst_amplicons lists for the same arguments. */
LST_API lst_status_t lst_amplicons_by_genome(lst_workspace_t *workspace,
                                             const lst_genomes_t *genomes, const lst_pair_t *pairs,
                                             size_t count, const lst_search_options_t *options,
                                             uint64_t max_length, uint64_t *sites,
                                             lst_genome_counts_fn receive, void *context,
                                             lst_error_t *error);

#ifdef __cplusplus
}
#endif
#endif
