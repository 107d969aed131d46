/* Running BWA-MEM with lstrie in the place of its BWT. */
#ifndef LSTRIE_BWA_ALIGNER_H
#define LSTRIE_BWA_ALIGNER_H

#include "reference.h"

typedef struct aligner aligner_t;

/* `insert_sizes` is NULL, or one entry for each of the four orientations of a pair. */
aligner_t *aligner_new(const reference_t *reference, const mem_opt_t *options,
                       const mem_pestat_t *insert_sizes);

/* Returns the CPU seconds that estimating insert sizes took, on one thread. */
double aligner_free(aligner_t *aligner);

/* Sets `sam` in each of `count` reads, whose `id` is their place among them. */
void aligner_run(aligner_t *aligner, bseq1_t *reads, size_t count);

#endif
