/* Bringing together the k-mers that agree in some columns, on either strand. Those columns are the
 * k-mer's *key*.
 *
 * A k-mer becomes an entry:  | hash of its key: 24 bits | facing: 2 | position: 38 |.  It faces the
 * strand on which its key has the smaller hash, so k-mers with one key face the same way.
 *
 * Entries are dealt into buckets that fit the cache, and each bucket is sorted by hash. A large
 * reference is read in several passes, of which each fills only some of the buckets. */
#ifndef LSTRIE_MAPPABILITY_GROUPS_H
#define LSTRIE_MAPPABILITY_GROUPS_H

#include "mappability/kmers.h"

enum { ENTRY_FACING_SHIFT = 38, ENTRY_HASH_SHIFT = 40 };

/* A key that is its own reverse complement faces both ways. */
typedef enum { FACES_FORWARD, FACES_REVERSE, FACES_BOTH } facing_t;

static inline uint64_t entry_position(uint64_t entry)
{
    return low_bits(entry, ENTRY_FACING_SHIFT);
}

static inline facing_t entry_facing(uint64_t entry)
{
    return (facing_t)(entry >> ENTRY_FACING_SHIFT & 3);
}

static inline kmer_t entry_kmer(const kmers_t *kmers, uint64_t entry)
{
    return kmer_at(kmers, entry_position(entry), entry_facing(entry) == FACES_REVERSE);
}

/* How many of the sorted entries have the hash of the first. */
static inline size_t group_size(const uint64_t *entries, size_t count)
{
    size_t size = 1;
    while (size < count && (entries[size] ^ *entries) >> ENTRY_HASH_SHIFT == 0)
        size++;
    return size;
}

/* A group has all the k-mers of a key, and by chance perhaps those of others. It may be reordered.
 * A k-mer that is alone in its group is skipped, unless it faces both ways. */
typedef lst_status_t (*group_fn)(void *context, unsigned worker, uint64_t *entries, size_t count,
                                 lst_error_t *error);

typedef struct {
    const kmers_t *kmers;
    const pages_t *chosen; /* the positions to take */
    const column_set_t *key;
    group_fn visit;
    void *context;
} grouping_t;

/* It is one stage of the work. */
lst_status_t lsti_visit_groups(work_t *work, grouping_t grouping, lst_error_t *error);

/* The entries that a pass holds, unless one bucket alone has more. */
uint64_t lsti_pass_capacity(const work_t *work);

#endif
