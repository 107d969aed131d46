/* Sharing one long query out among threads. Each has a workspace of its own, which borrows the
 * packed query, and leaves its matches in its own seeder. */
#ifndef LSTRIE_SEED_SHARES_H
#define LSTRIE_SEED_SHARES_H

#include "seed/seeder.h"

/* Of work that is numbered from 0, a share is every `count`-th from `number` on. */
typedef struct {
    unsigned number, count;
} share_t;

typedef struct {
    strands_t strands;
    uint32_t min_length;
} wanted_t;

/* Fills `lists`, in any order, with a share of the matches. */
typedef bool (*share_fn)(lst_workspace_t *workspace, share_t share, wanted_t wanted,
                         match_lists_t *lists);

/* Fills `lists` with all shares, sorted. */
bool lsti_find_in_shares(lst_workspace_t *workspace, share_fn find, wanted_t wanted,
                         match_lists_t *lists);

#endif
