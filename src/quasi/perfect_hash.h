/* Dynamic perfect hashing (section 7): a search takes constant time in the worst case, and an
 * insertion expected constant time, amortised.
 *
 * A partition tree of constant depth deals the keys out to parts of about the square root of their
 * number. Each part is a two-level table of Fredman, Komlós and Szemerédi, which is made anew when
 * it is full. A collision remakes only the second-level table that it happens in. */
#ifndef LSTRIE_QUASI_PERFECT_HASH_H
#define LSTRIE_QUASI_PERFECT_HASH_H

#include "base/vector.h"

typedef struct {
    uint64_t symbol;
    uint32_t node;
    uint32_t child; /* the value; the other two are the key */
} edge_t;

/* One of a strongly universal family: multiply, add, and keep the high half. */
typedef struct {
    __uint128_t for_symbol, for_node, addend;
} hash_function_t;

enum { HASH_FUNCTIONS = 256 };

typedef struct part {
    struct part *children; /* NULL in a leaf of the partition tree, which has the rest */
    edge_t *edges;
    uint32_t *buckets; /* `capacity` of them, followed by the second-level tables */
    uint32_t count, capacity;
    uint32_t words, room; /* of `buckets`: in use, and allocated */
    uint8_t function;
} hash_part_t;

typedef struct {
    hash_part_t root;
    unsigned fan_bits; /* of a node of the partition tree */
    uint64_t random;
    uint64_t bytes;
    uint64_t steps; /* keys hashed by insertions */
    hash_function_t partition, functions[HASH_FUNCTIONS];
} perfect_hash_t;

/* `expected` is about the number of keys that there will be. */
void lsti_hash_init(perfect_hash_t *hash, uint64_t expected, uint64_t seed);

/* The edge with this key, until the next insertion, or NULL. */
edge_t *lsti_hash_find(const perfect_hash_t *hash, uint32_t node, uint64_t symbol);

/* After NO_ROOM the table can only be freed. */
typedef enum { INSERTED, KEY_EXISTS, NO_ROOM } insertion_t;
insertion_t lsti_hash_insert(perfect_hash_t *hash, edge_t edge);

void lsti_hash_free(perfect_hash_t *hash);

/* The next number of the stream that `*state` stands for. This is SplitMix64. */
static inline uint64_t next_random(uint64_t *state)
{
    uint64_t bits = *state += 0x9e3779b97f4a7c15;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
    return bits ^ bits >> 31;
}

#endif
