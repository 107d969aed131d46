/* The table of --by-genome: a column for each genome, and a row for each query. */
#ifndef LSTRIE_CLI_FORMAT_BY_GENOME_H
#define LSTRIE_CLI_FORMAT_BY_GENOME_H

#include "cli/format/output_format.h"

extern const option_t BY_GENOME_OPTION;
extern const format_t BY_GENOME_FORMAT;

static inline const lst_genomes_t *genomes_of(const worker_t *worker)
{
    return worker->job->format_state;
}

/* Returns the sum of the counts. */
uint64_t write_genome_row(worker_t *worker, const query_t *query, const uint64_t *counts);

#endif
