/* The sequences of an index, grouped into genomes by their names. */
#ifndef LSTRIE_GENOMES_GENOMES_H
#define LSTRIE_GENOMES_GENOMES_H

#include "base/vector.h"
#include "index/index.h"

#include <lstrie/genomes.h>

struct lst_genomes {
    const lst_index_t *index;
    uint32_t *of_sequence;
    VECTOR(char *) names;
};

#endif
