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

/* Occurrences wait on a stack and are taken in groups, so that their cache misses overlap. */
enum { MOST_WAITING = 1024, AT_ONCE = 16 };

static uint64_t count_depth_first(const collection_t *collection, uint64_t position,
                                  uint64_t length, uint64_t most)
{
    descendants_t all;
    start_descendants(&all, collection, position, length);
    return lsti_pass_descendants(&all, most);
}

uint64_t lsti_count_occurrences(const collection_t *collection, uint64_t oldest, uint64_t length)
{
    const sorted_list_t *links = &collection->by_source;
    uint64_t waiting[MOST_WAITING], count = 1, most = collection->tape->positions;
    waiting[0] = oldest;
    for (size_t left = 1; left > 0 && count < most;) {
        uint64_t positions[AT_ONCE], numbers[AT_ONCE];
        size_t size = min_u64(left, AT_ONCE);
        for (size_t i = 0; i < size; i++) {
            numbers[i] = first_link_from(collection, positions[i] = waiting[--left]);
            prefetch(links->records + numbers[i] * LINK_BYTES);
        }
        for (size_t i = 0; i < size; i++) {
            sources_t wanted = {positions[i], positions[i], positions[i] + length};
            for (uint64_t number = numbers[i];
                 (number = next_link(collection, number, wanted)) != NO_LINK && count < most;
                 number++) {
                attachment_run_t link = link_by_source(collection, number);
                uint64_t copy = positions[i] + link.start - link.source;
                prefetch(links->directory + min_u64(copy, most) / COARSE_BLOCK * NUMBER_BYTES);
                count++;
                if (left < MOST_WAITING)
                    waiting[left++] = copy;
                else
                    count += count_depth_first(collection, copy, length, most);
            }
        }
    }
    return count;
}
