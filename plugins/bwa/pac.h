/* The bases of all sequences in one row, at two bits each, just as `bwa index` packs them. */
#ifndef LSTRIE_BWA_PAC_H
#define LSTRIE_BWA_PAC_H

#include "libbwa.h"
#include "plugin.h"

/* bwa puts a random base for each ambiguous one, and starts its generator from this. */
enum { RANDOM_SEED = 11 };

/* Four bases go into a byte, the first into its top bits. */
static inline unsigned shift_of_base(uint64_t place)
{
    return 6 - 2 * (unsigned)(place % 4);
}

/* For free. */
uint8_t *pack_reference(const lst_index_t *index, const bntseq_t *layout, int threads);

#endif
