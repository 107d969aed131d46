/* One job for three indexes: count each 31-mer on both strands, and give one of its positions. */
#ifndef LSTRIE_BENCH_CONTENDER_H
#define LSTRIE_BENCH_CONTENDER_H

#include "../support.h"

#define KMER_LENGTH 31

/* Codes from 0 to 3, as aligners hold them. */
typedef struct kmer {
    uint8_t codes[KMER_LENGTH + 1]; /* the last is 0, and lets a reader take whole words */
} kmer_t;

typedef struct answer {
    uint64_t count;
    uint32_t start; /* of any one occurrence, on the forward strand */
    bool reverse;
} answer_t;

typedef struct reference {
    const uint8_t *codes; /* of its one sequence */
    size_t length;
    const lst_index_t *index;
    const char *bwa_prefix;
} reference_t;

typedef struct contender {
    const char *name;
    void *(*open)(const reference_t *reference);
    void (*look_up)(void *state, const kmer_t *kmers, size_t count, answer_t *answers);
    /* Unless NULL: answers again, slowly, without the hits that this index is known to invent. */
    answer_t (*reconsider)(void *state, const reference_t *reference, const kmer_t *kmer);
    void (*close)(void *state);
} contender_t;

extern const contender_t lstrie_contender, suffix_array_contender, bwa_contender;

/* Does the reference spell `kmer` at the answer's position? */
bool occurs_at(const reference_t *reference, const kmer_t *kmer, answer_t answer);

#endif
