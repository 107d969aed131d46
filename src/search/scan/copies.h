/* How a scan changes course in a repeat.
 *
 * A scan is planned for a text in which few places hold a key that many patterns share. Where 2,000
 * telomere reads meet a telomere, every place does, and trying each pattern at each place would
 * take their product. So a place with a crowded key is put aside, together with its surroundings:
 * all the text that one of those patterns could cover. Places with equal surroundings are copies,
 * and have the same hits. The patterns are then tried once for each group of copies, which in a
 * tandem repeat is once for each phase:
 *
 *     text     ACGTTAGGGTTAGGGTTAGGGTTAGGGCAT
 *     group       0     1     1     2           at the key TTAG, with 3 symbols on either side */
#ifndef LSTRIE_SEARCH_SCAN_COPIES_H
#define LSTRIE_SEARCH_SCAN_COPIES_H

#include "search/scan/keys.h"

/* Where hits may lie in some packed symbols without a gap. All but `longest` are offsets in those.
 */
typedef struct {
    uint64_t start, end;
    uint64_t stop;      /* they start before this, */
    uint64_t least_end; /* end here or later, */
    uint64_t longest;   /* and are no longer than this */
} scope_t;

/* The variants that spell one string. */
typedef struct {
    uint32_t first, end;
} variant_range_t;

typedef struct {
    variant_range_t variants;
    scope_t scope;   /* within the copies' own `symbols` */
    uint64_t offset; /* of the key there */
    uint64_t hash;
    uint32_t slot;
    uint32_t first, count; /* of its places, among the sorted `positions` */
} copy_group_t;

/* How far the patterns of a crowded key reach from it. */
typedef struct {
    uint32_t before, after;
} key_reach_t;

/* Starts zeroed. */
typedef struct {
    VECTOR(copy_group_t) groups;
    VECTOR(uint32_t) slots; /* a hash table of the groups' numbers, plus one */
    bytes_t symbols;        /* each group's surroundings */
    VECTOR(uint64_t) aside; /* | group | position |, in the order of the text */
    VECTOR(uint64_t) positions;
    VECTOR(key_reach_t) reaches; /* those that are known, by the first of the key's variants */
    bool out_of_memory;
} copies_t;

/* Before each scan. */
void lsti_forget_copies(copies_t *copies);

/* Puts aside the place at `offset` of `packed`, which is `position` of the target. False if it is
 * to be tried at once, because that is cheaper. */
bool lsti_put_aside(copies_t *copies, const keys_t *keys, variant_range_t variants,
                    const uint8_t *packed, const scope_t *scope, uint64_t offset,
                    uint64_t position);

/* Whether it is time to deal with the groups. */
bool lsti_copies_are_many(const copies_t *copies);

/* Lists each group's `positions` in rising order. False if memory runs out. */
bool lsti_sort_copies(copies_t *copies);

/* Afterwards. */
void lsti_clear_copies(copies_t *copies);

void lsti_copies_free(copies_t *copies);

#endif
