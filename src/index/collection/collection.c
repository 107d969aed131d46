#include "index/collection/collection.h"

/* The rest of a section, from which its parts are taken one after another. */
typedef struct {
    const uint8_t *at;
    uint64_t left;
    bool fits;
} section_rest_t;

static section_rest_t whole_section(const header_t *header, const uint8_t *file, section_id_t id)
{
    return (section_rest_t){file + header->sections[id].offset, header->sections[id].size, true};
}

static const uint8_t *take_part(section_rest_t *rest, uint64_t size)
{
    rest->fits &= size <= rest->left;
    size = min_u64(size, rest->left);
    rest->left -= size;
    rest->at += size;
    return rest->at - size;
}

static sorted_list_t take_links(section_rest_t *rest, const header_t *header)
{
    sorted_list_t list = {.count = header->fast_links, .blocks = blocks_for(header->positions)};
    list.records = take_part(rest, list.count * LINK_BYTES);
    list.directory = take_part(rest, list.blocks * NUMBER_BYTES);
    return list;
}

/* A table ends its section, whose size therefore tells how wide its numbers are. */
static bool take_table(section_rest_t rest, uint64_t count, hash_table_t *table)
{
    table->count = count;
    table->bucket_bits = bucket_bits_for(count);
    table->bounds = take_part(&rest, bounds_bytes(count));
    table->tags = take_part(&rest, count);
    table->entries = rest.at;
    table->number_bytes = rest.left > count * sizeof(uint32_t) ? NUMBER_BYTES : sizeof(uint32_t);
    return rest.fits && rest.left == count * table->number_bytes;
}

bool lsti_view_collection(const header_t *header, const uint8_t *file, tape_t *tape,
                          collection_t *collection)
{
    static const uint8_t no_labels[sizeof(uint64_t)];
    if ((header->fast_links | header->forks | header->crowded_windows) >> POSITION_BITS)
        return false;
    tape->coarse = (sorted_list_t){tape->segments, tape->directory, tape->segment_count,
                                   blocks_for(header->positions)};
    tape->directory = no_labels;
    tape->no_directory = UINT64_MAX;
    *collection = (collection_t){alphabet_of(header->alphabet), header->extension.rule, tape,
                                 .newest_start = UINT64_MAX};

    section_rest_t links = whole_section(header, file, SECTION_LINKS);
    collection->links = take_links(&links, header);
    collection->by_source = take_links(&links, header);
    for (unsigned level = 0; level < MOST_LEVELS; level++)
        collection->summaries[level] =
            take_part(&links, summaries_on_level(header->fast_links, level) * SUMMARY_BYTES);
    section_rest_t forks = whole_section(header, file, SECTION_FORKS);
    collection->forks = take_part(&forks, header->forks * FORK_BYTES);
    hash_table_t *tables = collection->tables;
    return links.fits && links.left == 0 &&
           header->sections[SECTION_TAPE_DIRECTORY].size == tape->coarse.blocks * NUMBER_BYTES &&
           take_table(forks, header->forks, &tables[TABLE_FORKS]) &&
           take_table(whole_section(header, file, SECTION_ANCHORS), header->leaves,
                      &tables[TABLE_ANCHORS]) &&
           take_table(whole_section(header, file, SECTION_WINDOWS), header->crowded_windows,
                      &tables[TABLE_WINDOWS]);
}

attachment_run_t lsti_link_up_to(const collection_t *collection, uint64_t position)
{
    if (position < collection->newest_start) {
        uint64_t count = count_up_to(&collection->links, LINK_BYTES, position);
        return count > 0 ? read_link(collection->links.records + (count - 1) * LINK_BYTES)
                         : (attachment_run_t){0};
    }
    size_t number = 0;
    for (size_t left = collection->newest_count + 1; left > 1; left -= left / 2)
        number +=
            choose(collection->newest_links[number + left / 2 - 1].start > position, left / 2, 0);
    return number < collection->newest_count ? collection->newest_links[number]
                                             : (attachment_run_t){0};
}

/* No chain is longer than there are links, but in a damaged index. */
uint64_t lsti_oldest_occurrence(const collection_t *collection, uint64_t position, uint64_t length,
                                uint64_t *steps)
{
    for (uint64_t left = collection->links.count + collection->newest_count; left > 0; left--) {
        attachment_run_t link = lsti_link_up_to(collection, position);
        uint64_t along = position - link.start, distance = link.source - link.start;
        ++*steps;
        if (along >= link.count || along + length > link.reach)
            break;
        /* In a tandem repeat a link leads into itself, again and again. */
        uint64_t room = min_u64(link.count - 1, link.reach - length) - along;
        position += distance - 1 < room ? (room / distance + 1) * distance : distance;
    }
    return position;
}
