/* The committed indexes of tests/index/data. They stand for the files that users keep, so they are
 * never written again: a new format version adds its own beside them. */
#ifndef LSTRIE_TESTS_INDEX_SAMPLES_H
#define LSTRIE_TESTS_INDEX_SAMPLES_H

#include "support/harness.h"

/* The first two are full and of version 1. The next two are sparse, and of version 2, and the
 * last two are collections, of version 4. */
enum {
    DNA_SAMPLE,
    PROTEIN_SAMPLE,
    SPARSE_DNA_SAMPLE,
    SPARSE_PROTEIN_SAMPLE,
    DNA_COLLECTION_SAMPLE,
    PROTEIN_COLLECTION_SAMPLE,
    SAMPLE_COUNT
};
enum { FULL_SAMPLES = SPARSE_DNA_SAMPLE, TREE_SAMPLES = DNA_COLLECTION_SAMPLE };

/* The word indexes follow those. They do not give every answer, so not every test takes them. */
enum { SAMPLES_WITH_WORDS = SAMPLE_COUNT + 2 };

static inline bool is_dna_sample(int sample)
{
    return sample % 2 == 0;
}

/* The caller frees these two. `extension` is "lsti" or "fa". */
char *sample_path(int sample, const char *extension);
uint8_t *sample_bytes(int sample, size_t *size);

lst_index_t *open_sample(int sample);

/* An index in memory of headers and sequences in turn, up to a NULL. */
lst_index_t *index_of_records(lst_alphabet_t alphabet, const char *const *records);

#endif
