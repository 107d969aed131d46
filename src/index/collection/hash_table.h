/* A table from a hash of 40 bits to numbers, which a lookup must verify. Its entries are in the
 * order of their hashes, and equal ones in the order of their insertion.
 *
 *     while it grows    slots    | hash: 5 bytes | number: 5 |     at or after their bucket; 0 is
 * empty in a file         bounds   5 bytes for each bucket, and one more entries  | tag: 1 byte |
 * number: 4 or 5 |
 *
 * A hash's top bits are its bucket, and its tag is taken from the other end. */
#ifndef LSTRIE_INDEX_COLLECTION_HASH_TABLE_H
#define LSTRIE_INDEX_COLLECTION_HASH_TABLE_H

#include "index/collection/sorted_list.h"

enum { TABLE_HASH_BITS = 40, SLOT_BYTES = 2 * NUMBER_BYTES, ENTRIES_PER_BUCKET = 8 };

typedef struct {
    const uint8_t *bounds; /* NULL while it grows */
    const uint8_t *entries;
    uint64_t count;
    unsigned bucket_bits, entry_bytes;
} hash_table_t;

static inline uint64_t mix_into_hash(uint64_t so_far, uint64_t word)
{
    return hash_bits(so_far ^ word, 63);
}

/* It is odd, and so never that of an empty slot. */
static inline uint64_t finish_hash(uint64_t mixed)
{
    return mixed >> (63 - TABLE_HASH_BITS) | 1;
}

SPECIALISED uint64_t hash_of_symbols(alphabet_t alphabet, const uint8_t *packed, uint64_t offset,
                                     unsigned length)
{
    uint64_t mixed = 0;
    for (unsigned done = 0; done < length; done += word_symbols(alphabet)) {
        uint64_t bits = min_u64(length - done, word_symbols(alphabet)) * alphabet.bits;
        mixed = mix_into_hash(mixed, low_bits(word_at(alphabet, packed, offset + done), bits));
    }
    return finish_hash(mixed);
}

static inline uint8_t tag_of(uint64_t hash)
{
    return (uint8_t)(hash >> 1);
}

static inline uint64_t bucket_of_hash(uint64_t hash, unsigned bucket_bits)
{
    return hash >> (TABLE_HASH_BITS - bucket_bits);
}

/* Of a file's table with so many entries. */
static inline unsigned bucket_bits_for(uint64_t count)
{
    return bit_width(count / ENTRIES_PER_BUCKET);
}

static inline uint64_t bounds_bytes(uint64_t count)
{
    return ((UINT64_C(1) << bucket_bits_for(count)) + 1) * NUMBER_BYTES;
}

/* The first thing that a lookup reads. */
static inline const uint8_t *bucket_address(const hash_table_t *table, uint64_t hash)
{
    uint64_t bucket = bucket_of_hash(hash, table->bucket_bits);
    return table->bounds ? table->bounds + bucket * NUMBER_BYTES
                         : table->entries + bucket * SLOT_BYTES;
}

/* A lookup on its way. */
typedef struct {
    const uint8_t *at, *end; /* a table that grows has no `end`, but an empty slot */
    uint64_t hash;
} table_probe_t;

static inline table_probe_t probe_table(const hash_table_t *table, uint64_t hash)
{
    const uint8_t *bucket = bucket_address(table, hash);
    if (!table->bounds)
        return (table_probe_t){bucket, NULL, hash};
    uint64_t end = min_u64(load_number(bucket + NUMBER_BYTES), table->count);
    return (table_probe_t){table->entries + min_u64(load_number(bucket), end) * table->entry_bytes,
                           table->entries + end * table->entry_bytes, hash};
}

static inline uint64_t number_in_entry(const hash_table_t *table, const uint8_t *entry)
{
    return load_integer(entry + 1, table->entry_bytes - 1);
}

/* Gives the next number that may have the hash, or returns false. */
static inline bool next_number(const hash_table_t *table, table_probe_t *probe, uint64_t *number)
{
    for (uint64_t hash; !probe->end && (hash = load_number(probe->at)) - 1 < probe->hash;) {
        probe->at += SLOT_BYTES;
        if (hash == probe->hash) {
            *number = load_number(probe->at - NUMBER_BYTES);
            return true;
        }
    }
    while (probe->end && probe->at < probe->end) {
        const uint8_t *entry = probe->at;
        probe->at += table->entry_bytes;
        if (*entry == tag_of(probe->hash)) {
            *number = number_in_entry(table, entry);
            return true;
        }
    }
    return false;
}

#endif
