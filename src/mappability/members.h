/* The k-mers of one group, copied out of the text to be compared with each other. */
#ifndef LSTRIE_MAPPABILITY_MEMBERS_H
#define LSTRIE_MAPPABILITY_MEMBERS_H

#include "base/vector.h"
#include "mappability/groups.h"

/* A k-mer as it faces. One that faces both ways is there twice, and what its second member finds
 * is the mirror image of what the first does. */
typedef struct {
    uint64_t weight; /* its copies, with itself */
    uint64_t found;  /* the weight of its neighbours; sums on the way there may wrap around */
    uint64_t words[];
} member_t;

/* Each thread has its own. */
typedef struct {
    work_t *work;
    const kmers_t *kmers;
    uint64_t top_bits; /* of each symbol of a word */
    VECTOR(uint64_t) store;
    uint64_t steps; /* since the last poll */
} members_t;

static inline size_t member_words(const kmers_t *kmers)
{
    return sizeof(member_t) / sizeof(uint64_t) + kmers->words;
}

/* A member's number lies where an entry has its position, and the bits above are ignored. */
static inline member_t *member_at(const members_t *members, uint64_t number)
{
    return (member_t *)(members->store.at + entry_position(number) * member_words(members->kmers));
}

/* The top bit of each symbol that is not zero. */
static inline uint64_t nonzero_symbols(uint64_t word, uint64_t top_bits)
{
    return (((word & ~top_bits) + ~top_bits) | word) & top_bits;
}

static inline lst_status_t note_steps(members_t *members, uint64_t steps, lst_error_t *error)
{
    enum { STEPS_PER_POLL = 1 << 22 };
    members->steps += steps;
    if (members->steps < STEPS_PER_POLL)
        return LST_OK;
    members->work->steps += members->steps;
    members->steps = 0;
    return lsti_work_advance(members->work, 0, error);
}

#endif
