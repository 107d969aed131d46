#include "index/collection/descendants.h"

/* The number, in the order of sources, of the link that holds a position. */
static uint64_t find_link_again(const collection_t *collection, uint64_t position)
{
    attachment_run_t link = lsti_link_up_to(collection, position);
    uint64_t number = 0;
    for (uint64_t left = collection->by_source.count; left > 1; left -= left / 2) {
        attachment_run_t other = link_by_source(collection, number + left / 2);
        if (other.source != link.source ? other.source < link.source : other.start <= link.start)
            number += left / 2;
    }
    return number;
}

static inline bool next_descendant(descendants_t *all)
{
    const collection_t *collection = all->collection;
    uint64_t position = all->position, number = first_link_from(collection, position);
    while ((number = next_link(collection, number,
                               (sources_t){position, position, position + all->length})) ==
           NO_LINK) {
        if (all->depth == 0)
            return false;
        all->depth--;
        number = all->held > 0 ? all->above[all->depth % REMEMBERED_DEPTH]
                               : find_link_again(collection, position);
        all->held -= all->held > 0;
        attachment_run_t link = link_by_source(collection, number++);
        position += link.source - link.start;
    }
    attachment_run_t link = link_by_source(collection, number);
    all->position = position + link.start - link.source;
    all->above[all->depth++ % REMEMBERED_DEPTH] = number;
    all->held += all->held < REMEMBERED_DEPTH;
    return true;
}

uint64_t lsti_pass_descendants(descendants_t *all, uint64_t most)
{
    uint64_t passed = 0;
    while (passed < most && next_descendant(all))
        passed++;
    return passed;
}
