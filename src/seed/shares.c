#include "seed/shares.h"

#include "base/thread_pool.h"

enum { SHORTEST_SHARE = 1 << 16 };

/* The matches of all shares are dealt into stretches of the query, which are sorted apart. */
typedef struct {
    lst_workspace_t *workspace;
    share_fn find;
    wanted_t wanted;
    lst_match_t *matches;
    unsigned count, stretch_bits;
} sharing_t;

static helper_t *helpers_of(const sharing_t *sharing)
{
    return sharing->workspace->seeder->helpers.at;
}

static lst_status_t find_share(void *context, unsigned thread, uint64_t number, lst_error_t *error)
{
    (void)thread;
    const sharing_t *sharing = context;
    helper_t *helper = &helpers_of(sharing)[number];
    lst_workspace_t *own = helper->workspace;
    match_lists_t *lists = &own->seeder->seeds;
    own->finder.queries = sharing->workspace->finder.queries;
    own->finder.search.patterns = sharing->workspace->finder.search.patterns;
    bool found =
        sharing->find(own, (share_t){(unsigned)number, sharing->count}, sharing->wanted, lists);
    own->finder.queries = (queries_t){0};
    memset(helper->places, 0, sizeof helper->places);
    for (size_t i = 0; found && i < lists->matches.count; i++)
        helper->places[lists->matches.at[i].start >> sharing->stretch_bits]++;
    return found ? LST_OK : FAIL_MEMORY(error);
}

/* Turns the helpers' counts into places, and returns the total. */
static size_t allot_places(const sharing_t *sharing)
{
    size_t total = 0;
    for (size_t stretch = 0; stretch < STRETCHES; stretch++)
        for (unsigned number = 0; number < sharing->count; number++) {
            size_t *place = &helpers_of(sharing)[number].places[stretch], count = *place;
            *place = total;
            total += count;
        }
    return total;
}

static lst_status_t deal_share(void *context, unsigned thread, uint64_t number, lst_error_t *error)
{
    (void)thread, (void)error;
    const sharing_t *sharing = context;
    helper_t *helper = &helpers_of(sharing)[number];
    lst_seeds_t own = list_of(&helper->workspace->seeder->seeds, 0);
    for (const lst_match_t *match = own.seeds; match < own.seeds + own.count; match++)
        sharing->matches[helper->places[match->start >> sharing->stretch_bits]++] = *match;
    return LST_OK;
}

static lst_status_t sort_stretch(void *context, unsigned thread, uint64_t stretch,
                                 lst_error_t *error)
{
    const sharing_t *sharing = context;
    const size_t *ends = helpers_of(sharing)[sharing->count - 1].places;
    size_t start = stretch > 0 ? ends[stretch - 1] : 0;
    return lsti_sort_matches(helpers_of(sharing)[thread].workspace->seeder,
                             sharing->matches + start, ends[stretch] - start)
               ? LST_OK
               : FAIL_MEMORY(error);
}

static bool hire_helpers(lst_workspace_t *workspace, unsigned count)
{
    seeder_t *seeder = workspace->seeder;
    while (seeder->helpers.count < count) {
        helper_t helper = {0};
        if (lst_workspace_new(index_in(workspace), &helper.workspace, NULL) != LST_OK ||
            !lsti_open_seeder(helper.workspace) || !vector_push(&seeder->helpers, helper)) {
            lst_workspace_free(helper.workspace);
            return false;
        }
    }
    return true;
}

static void hear_helpers(const sharing_t *sharing)
{
    lst_workspace_t *workspace = sharing->workspace;
    for (helper_t *helper = helpers_of(sharing); helper < helpers_of(sharing) + sharing->count;
         helper++) {
        lst_workspace_t *own = helper->workspace;

        workspace->finder.search.steps += lst_workspace_steps(own);
        workspace->finder.search.damaged |= own->finder.search.damaged;
        workspace->periods.out_of_memory |= own->periods.out_of_memory;
        own->finder.search.steps = own->periods.steps = 0;
        own->finder.search.damaged = own->periods.out_of_memory = false;
    }
}

bool lsti_find_in_shares(lst_workspace_t *workspace, share_fn find, wanted_t wanted,
                         match_lists_t *lists)
{
    seeder_t *seeder = workspace->seeder;
    const queries_t *queries = &workspace->finder.queries;
    uint64_t room = queries->packed.count == 1 ? queries->packed.at->length / SHORTEST_SHARE : 0;
    sharing_t sharing = {workspace, find, wanted,
                         .count = (unsigned)min_u64(seeder->threads, room)};
    if (sharing.count <= 1)
        return find(workspace, (share_t){0, 1}, wanted, lists) && lsti_sort_lists(seeder, lists);

    thread_pool_t pool = IDLE_POOL;
    sharing.stretch_bits = bit_width(queries->packed.at->length / STRETCHES);
    if (!hire_helpers(workspace, sharing.count))
        return false;
    lst_status_t status =
        lsti_pool_run(&pool, sharing.count, sharing.count, find_share, &sharing, NULL);
    hear_helpers(&sharing);
    size_t total = allot_places(&sharing);
    if (status != LST_OK || !lsti_open_lists(lists, 1) || !vector_resize(&lists->matches, total))
        return false;
    lists->starts.at[1] = total;
    sharing.matches = lists->matches.at;
    return lsti_pool_run(&pool, sharing.count, sharing.count, deal_share, &sharing, NULL) ==
               LST_OK &&
           lsti_pool_run(&pool, sharing.count, STRETCHES, sort_stretch, &sharing, NULL) == LST_OK;
}
