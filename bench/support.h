/* What the benchmark programs share. Unlike the library, they exit on any failure. */
#ifndef LSTRIE_BENCH_SUPPORT_H
#define LSTRIE_BENCH_SUPPORT_H

#include <lstrie/lstrie.h>
#include <stdbool.h>

#include "base/vector.h"

_Noreturn void die(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Dies unless `call` succeeds. It may use `&error` as its last argument. */
#define MUST(call)                                                                                 \
    do {                                                                                           \
        lst_error_t error;                                                                         \
        if ((call) != LST_OK)                                                                      \
            die("%s", error.message);                                                              \
    } while (0)

/* Zeroed memory, on huge pages where the system has them. The caller frees it. */
void *allocate(size_t count, size_t size);

/* An argument that must be a number from `least` to `most`. */
double parse_number(const char *argument, double least, double most);

double seconds_now(void);

/* Dies if anything written to standard output was lost. */
void finish_output(void);

/* 64 bits from the stream that `*seed` stands for. This is wyrand, which costs one multiplication:
 * the synthetic genome draws once for each base. */
static inline uint64_t random_bits(uint64_t *seed)
{
    *seed += 0xa0761d6478bd642f;
    __uint128_t product = (__uint128_t)*seed * (*seed ^ 0xe7037ed1a0b428db);
    return (uint64_t)(product >> 64) ^ (uint64_t)product;
}

static inline uint64_t random_between(uint64_t *seed, uint64_t least, uint64_t most)
{
    return least + random_bits(seed) % (most - least + 1);
}

static inline bool random_event(uint64_t *seed, double probability)
{
    return (double)(random_bits(seed) >> 11) < probability * 0x1p53;
}

typedef struct sequence {
    char *name;
    size_t start, end; /* in the text */
} sequence_t;

/* Sequences end to end. */
typedef struct records {
    VECTOR(char) symbols;
    VECTOR(sequence_t) sequences;
} records_t;

/* Appends the records of a file, each symbol as its place in `letters`, whatever its case.
 * Any other symbol becomes the length of `letters`. */
void read_text(records_t *text, const char *path, const char *letters);
void free_text(records_t *text);

const sequence_t *record_at(const records_t *text, size_t position);

/* The start of `length` symbols in one sequence, none of which has the code `unknown`. */
size_t draw_start(const records_t *text, size_t length, int unknown, uint64_t *seed);

#define BASES "ACGT"
#define NOT_A_BASE 4

#endif
