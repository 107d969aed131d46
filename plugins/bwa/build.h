/* Building an index, in a file or in memory, from a FASTA file or from the files of bwa's index. */
#ifndef LSTRIE_BWA_BUILD_H
#define LSTRIE_BWA_BUILD_H

#include "plugin.h"

typedef struct {
    const char *fasta, *bwa_stem; /* the source is the second, unless that is NULL */
    const char *path;             /* NULL for an index in memory */
    const char *amb_prefix;       /* where to write bwa's .amb and .ann, or NULL */
    uint64_t sparse;
    int threads;
    bool quiet;
} build_request_t;

lst_index_t *build_index(const build_request_t *request);

#endif
