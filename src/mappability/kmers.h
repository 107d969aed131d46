/* The k-mers of a reference, each as a few words of packed symbols on either strand. A *column* is
 * one of the K places of a k-mer. */
#ifndef LSTRIE_MAPPABILITY_KMERS_H
#define LSTRIE_MAPPABILITY_KMERS_H

#include "mappability/work.h"

/* A word holds 11 residues, and more bases. */
enum { MOST_KMER_WORDS = LST_MAX_MAPPABILITY_LENGTH / 11 + 1 };

/* A set of columns, as a mask for each word of a k-mer. */
typedef struct {
    uint64_t masks[MOST_KMER_WORDS];
} column_set_t;

/* A set of positions, as a bit each. */
enum { POSITIONS_PER_WORD = 64 };

static inline bool has_position(const pages_t *set, uint64_t position)
{
    return ((const uint64_t *)set->at)[position / POSITIONS_PER_WORD] >>
               position % POSITIONS_PER_WORD &
           1;
}

/* A zeroed one is empty. */
typedef struct {
    alphabet_t alphabet;
    bool has_two_strands;
    uint64_t length;
    uint64_t positions; /* a multiple of POSITIONS_PER_WORD */
    unsigned words, word_bits;
    column_set_t all_columns;
    pages_t texts[2]; /* the symbols, and their reverse complement */
    pages_t starts;   /* the positions that have a k-mer */
} kmers_t;

lst_status_t lsti_kmers_load(kmers_t *kmers, work_t *work, lst_error_t *error);
void lsti_kmers_free(kmers_t *kmers);

/* Part `part` of `parts` that share out the columns. Each has its own mirror image, so it means the
 * same on both strands. Each also spans the k-mer, so that a short repeat does not fill it. */
column_set_t lsti_part_of_columns(const kmers_t *kmers, unsigned part, unsigned parts);

/* A k-mer on one strand. */
typedef struct {
    const uint8_t *text;
    uint64_t first_bit;
} kmer_t;

static inline kmer_t kmer_at(const kmers_t *kmers, uint64_t position, bool is_reverse)
{
    uint64_t offset = is_reverse ? kmers->positions - kmers->length - position : position;
    return (kmer_t){kmers->texts[is_reverse].at, offset * kmers->alphabet.bits};
}

static inline uint64_t kmer_word(const kmers_t *kmers, kmer_t kmer, const column_set_t *columns,
                                 unsigned word)
{
    return load_bits(kmer.text, kmer.first_bit + word * kmers->word_bits) & columns->masks[word];
}

/* Takes one more word into a hash. */
static inline uint64_t mix_word(uint64_t hash, uint64_t word)
{
    hash = (hash ^ word) * UINT64_C(0x9e3779b97f4a7c15);
    return hash ^ hash >> 32;
}

#endif
