/* A table from a hash of 40 bits to numbers, which a lookup must verify. Its entries are in the
 * order of their hashes, and equal ones in the order of their insertion.
 *
 *     while it grows    slots    | hash: 5 bytes | number: 5 |, at or after their bucket's
 *     in a file         bounds   5 bytes for each bucket, and one more
 *                       tags     1 byte for each entry
 *                       numbers  4 or 5 bytes for each
 *
 * A hash's top bits are its bucket, and its tag is taken from the other end. Most lookups find
 * nothing, and read only the bounds and the tags, which are a third of the table. */
#ifndef LSTRIE_INDEX_COLLECTION_HASH_TABLE_H
#define LSTRIE_INDEX_COLLECTION_HASH_TABLE_H

#include "index/collection/sorted_list.h"

enum { TABLE_HASH_BITS = 40, SLOT_BYTES = 2 * NUMBER_BYTES, ENTRIES_PER_BUCKET = 8 };

typedef struct {
    const uint8_t *bounds; /* NULL while it grows */
    const uint8_t *tags;
    const uint8_t *entries; /* the slots, or the numbers */
    uint64_t count;
    unsigned bucket_bits, number_bytes;
} hash_table_t;

static inline uint64_t mix_into_hash(uint64_t so_far, uint64_t word)
{
    return hash_bits(so_far ^ word, 63);
}

/* A hash is odd, and so never the 0 that marks an empty slot. */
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

/* How many of a hash's bits choose its bucket, in a file's table with so many entries. */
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

/* A lookup on its way, through the entries from `at` up to `end`, or to an empty slot. */
typedef struct {
    uint64_t at, end, hash;
} table_probe_t;

static inline table_probe_t probe_table(const hash_table_t *table, uint64_t hash)
{
    if (!table->bounds)
        return (table_probe_t){bucket_of_hash(hash, table->bucket_bits), 0, hash};
    const uint8_t *bounds = bucket_address(table, hash);
    uint64_t end = min_u64(load_number(bounds + NUMBER_BYTES), table->count);
    return (table_probe_t){min_u64(load_number(bounds), end), end, hash};
}

static inline uint64_t number_of_entry(const hash_table_t *table, uint64_t entry)
{
    return load_integer(table->entries + entry * table->number_bytes, table->number_bytes);
}

/* How many of 16 tags come before the first that is `tag`. */
static inline uint64_t tags_before(const uint8_t *tags, uint8_t tag)
{
    const uint64_t ones = UINT64_C(0x0101010101010101), highs = ones << 7;
    uint64_t first = load64(tags) ^ tag * ones, second = load64(tags + 8) ^ tag * ones;
    first = (first - ones) & ~first & highs;
    second = (second - ones) & ~second & highs;
    uint64_t equal = choose(first != 0, first, second);
    return choose(
        equal != 0,
        choose(first != 0, 0, 8) + (unsigned)__builtin_ctzll(equal | UINT64_C(1) << 63) / 8, 16);
}

static inline bool next_in_slots(const hash_table_t *table, table_probe_t *probe, uint64_t *number)
{
    for (;;) {
        const uint8_t *slot = table->entries + probe->at++ * SLOT_BYTES;
        uint64_t hash = load_number(slot);
        *number = load_number(slot + NUMBER_BYTES);
        if (hash == 0 || hash >= probe->hash)
            return hash == probe->hash;
    }
}

/* Gives the next number that may have the hash, or returns false, which ends the lookup. */
static inline bool next_number(const hash_table_t *table, table_probe_t *probe, uint64_t *number)
{
    if (!table->bounds)
        return next_in_slots(table, probe, number);
    for (uint64_t passed = 16; passed == 16;) {
        passed = tags_before(table->tags + probe->at, tag_of(probe->hash));
        if ((probe->at += passed) >= probe->end)
            return false;
    }
    *number = number_of_entry(table, probe->at++);
    return true;
}

#endif
