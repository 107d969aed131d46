/* Putting the matches of a batch in order. */
#include "base/sort.h"
#include "seed/seeder.h"

bool lsti_open_lists(match_lists_t *lists, size_t queries)
{
    lists->matches.count = 0;
    if (!vector_resize(&lists->starts, queries + 1) || !vector_reserve(&lists->matches, 1))
        return false;
    memset(lists->starts.at, 0, vector_bytes(&lists->starts));
    return true;
}

void lsti_close_lists(match_lists_t *lists)
{
    for (size_t query = 1; query < lists->starts.count; query++)
        lists->starts.at[query] += lists->starts.at[query - 1];
}

static inline bool match_precedes(const void *first, const void *second, const void *unused)
{
    (void)unused;
    const lst_match_t *a = first, *b = second;
    if (a->start != b->start)
        return a->start < b->start;
    if (a->end != b->end)
        return a->end < b->end;
    if (a->opaque[PLACE_POSITION] != b->opaque[PLACE_POSITION])
        return a->opaque[PLACE_POSITION] < b->opaque[PLACE_POSITION];
    return a->opaque[PLACE_STRAND] < b->opaque[PLACE_STRAND];
}

bool lsti_sort_matches(seeder_t *seeder, lst_match_t *matches, size_t count)
{
    if (!vector_reserve(&seeder->spare, count))
        return false;
    merge_sort(matches, seeder->spare.at, count, sizeof *matches, match_precedes, NULL);
    return true;
}

bool lsti_sort_lists(seeder_t *seeder, match_lists_t *lists)
{
    for (const size_t *start = lists->starts.at; start < vector_last(&lists->starts); start++)
        if (!lsti_sort_matches(seeder, lists->matches.at + *start, start[1] - *start))
            return false;
    return true;
}

/* Finds arrive in no order of queries. Each list is filled from its end. */
bool lsti_deal_finds(const seeder_t *seeder, const queries_t *queries, match_lists_t *lists)
{
    size_t count = seeder->finds.count;
    if (!lsti_open_lists(lists, queries->packed.count) || !vector_resize(&lists->matches, count))
        return false;
    for (size_t i = 0; i < count; i++)
        lists->starts.at[seeder->finds.at[i].query]++;
    lsti_close_lists(lists);
    while (count-- > 0) {
        const find_t *find = &seeder->finds.at[count];
        lst_match_t *match = &lists->matches.at[--lists->starts.at[find->query]];
        *match = empty_match(on_strand(&queries->packed.at[find->query], find->strand, find->run));
        add_leaves(match, find->strand, find->first, find->count);
    }
    return true;
}

bool lsti_deal_loose(seeder_t *seeder, size_t queries, match_lists_t *lists)
{
    size_t count = seeder->loose.count;
    seeder->loose.count = 0;
    if (!lsti_open_lists(lists, queries) || !vector_resize(&lists->matches, count))
        return false;
    for (size_t i = 0; i < count; i++)
        lists->starts.at[seeder->loose.at[i].query]++;
    lsti_close_lists(lists);
    while (count-- > 0)
        lists->matches.at[--lists->starts.at[seeder->loose.at[count].query]] =
            seeder->loose.at[count].match;
    return lsti_sort_lists(seeder, lists);
}

/* Appends a match to the `kept` before it, of which none starts later. Returns the new count. */
static size_t keep_outermost(lst_match_t *kept, size_t count, lst_match_t match)
{
    lst_match_t *last = count > 0 ? &kept[count - 1] : NULL;
    if (last && last->start == match.start && last->end == match.end) {
        unsigned strand = leaves_of(&match, FORWARD).count > 0 ? FORWARD : REVERSE;
        add_leaves(last, strand, leaves_of(&match, strand).first, match.count);
    } else if (!last || last->end < match.end) {
        count -= last && last->start == match.start;
        kept[count++] = match;
    }
    return count;
}

void lsti_keep_outermost(match_lists_t *lists)
{
    size_t queries = lists->starts.count - 1, total = 0;
    for (size_t query = 0; query < queries; query++) {
        lst_seeds_t all = list_of(lists, query);
        size_t kept = 0;
        for (size_t i = 0; i < all.count; i++)
            kept = keep_outermost(lists->matches.at + total, kept, all.seeds[i]);
        lists->starts.at[query] = total;
        total += kept;
    }
    lists->matches.count = lists->starts.at[queries] = total;
}
