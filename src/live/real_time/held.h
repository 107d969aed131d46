/* The sequences that a real-time trie holds: their headers and letters, by number. An "offset"
 * counts a sequence's letters in the order they arrived. */
#ifndef LSTRIE_LIVE_REAL_TIME_HELD_H
#define LSTRIE_LIVE_REAL_TIME_HELD_H

#include "live/real_time/segments.h"

#include <lstrie/types.h>

typedef struct {
    uint32_t length;
    uint32_t newest_leaf; /* or 0 */
    uint64_t number;
    char *header;     /* as given */
    const char *name; /* in the header's allocation */
    size_t name_length, bytes;
    segments_t letters; /* as written */
} held_sequence_t;

/* Which item of the pool holds a sequence; 0 once it has been removed. */
typedef struct {
    uint64_t number;
    uint32_t item;
} held_entry_t;

typedef struct {
    pool_t sequences;
    segments_t entries; /* by number */
    uint32_t entry_count;
    uint64_t bytes; /* of headers and letters */
} held_t;

static inline held_sequence_t *held_sequence(const held_t *held, uint32_t item)
{
    return segment_item(&held->sequences.items, item, sizeof(held_sequence_t));
}

static inline held_entry_t *held_entry(const held_t *held, uint32_t index)
{
    return segment_item(&held->entries, index, sizeof(held_entry_t));
}

static inline char *held_letter(const held_sequence_t *sequence, uint32_t offset)
{
    return segment_item(&sequence->letters, offset, 1);
}

static inline uint64_t held_bytes(const held_t *held)
{
    return held->bytes + pool_bytes(&held->sequences) + held->entry_count * sizeof(held_entry_t);
}

/* Adds an empty sequence with a number above all others. Returns its item, or 0 if memory runs out.
 */
uint32_t lsti_held_begin(held_t *held, uint64_t number, const lst_record_t *record);

/* False if memory runs out. */
bool lsti_held_add_letter(held_t *held, held_sequence_t *sequence, char letter);

/* NULL if no such sequence is held. */
held_entry_t *lsti_held_find(const held_t *held, uint64_t number);

void lsti_held_remove(held_t *held, held_entry_t *entry);
void lsti_held_free(held_t *held);

#endif
