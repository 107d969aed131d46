/* Which labels of the tape are fast links, and where they lead.
 *
 * The step that follows leaf j climbs from j's parent up to the depth at which the next leaf
 * attaches, and the labels that it climbs go on the tape. The path to j runs along the edge of the
 * leaf that j is attached to, above that along the edge of the leaf that this one is attached to,
 * and so on. Each of those leaves is the oldest occurrence of its part of the path. */
#include "construct/shard.h"
#include "index/tape.h"

/* The link, among those found so far, that covers all of `length` symbols at `position`. */
static const fast_link_t *covering_link(const shard_t *shard, uint64_t position, uint32_t length)
{
    size_t low = 0;
    for (size_t high = shard->fast_links.count; low < high;) {
        size_t middle = (low + high) / 2;
        if (shard->fast_links.at[middle].start > position)
            low = middle + 1;
        else
            high = middle;
    }
    if (low == shard->fast_links.count)
        return NULL;
    const fast_link_t *link = &shard->fast_links.at[low];
    return position + length <= link->start + link->length ? link : NULL;
}

/* A fast link skips the suffix links that would only lead from one whole edge to another. */
static bool add_link(shard_t *shard, fast_link_t link)
{
    for (const fast_link_t *next;
         (next = covering_link(shard, link.start + link.distance, link.length)); shard->steps++)
        link.distance += next->distance;
    return vector_push(&shard->fast_links, link);
}

bool lsti_find_fast_links(shard_t *shard, const attachment_t *attachments)
{
    for (uint32_t leaf = (uint32_t)(shard->end - shard->start); leaf-- > 0;) {
        uint32_t next_depth = leaf > 0 ? attachments[leaf - 1].depth : 0;
        uint32_t top = next_depth > 0 ? next_depth - 1 : 0;
        for (attachment_t at = attachments[leaf]; at.depth > top + LONGEST_LABEL; shard->steps++) {
            attachment_t above = attachments[at.source];
            uint32_t from = (uint32_t)max_u64(above.depth, top), length = at.depth - from;
            fast_link_t link = {shard->start + leaf + from, length, at.source - leaf};
            if (length > LONGEST_LABEL && !add_link(shard, link))
                return false;
            at = above;
        }
    }
    return true;
}
