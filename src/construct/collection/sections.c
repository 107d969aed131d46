/* Writing a grown collection's links, forks and windows, which lsti_view_collection reads. */
#include "base/sort.h"
#include "base/status.h"
#include "construct/collection/grower.h"

static inline bool source_precedes(const void *one, const void *other, const void *unused)
{
    (void)unused;
    return load_number(one) < load_number(other);
}

/* A copy of the links, sorted by source and then by start. The caller frees it. */
static uint8_t *sort_by_source(const sorted_list_t *links)
{
    uint8_t *records = malloc(2 * links->count * LINK_BYTES + sizeof(uint64_t));
    if (!records)
        return NULL;
    for (uint64_t i = 0; i < links->count; i++)
        write_link(records + i * LINK_BYTES,
                   exchange_ends(read_link(links->records + i * LINK_BYTES)));
    merge_sort(records, records + links->count * LINK_BYTES, links->count, LINK_BYTES,
               source_precedes, NULL);
    return records;
}

static attachment_run_t sorted_link(const uint8_t *by_source, uint64_t number)
{
    return exchange_ends(read_link(by_source + number * LINK_BYTES));
}

static void write_source_directory(stream_t *stream, const uint8_t *by_source, uint64_t count,
                                   uint64_t positions)
{
    for (uint64_t start = 0, number = 0; start < positions; start += COARSE_BLOCK) {
        for (; number < count; number++) {
            attachment_run_t link = sorted_link(by_source, number);
            if (link.source + link.count > start)
                break;
        }
        lsti_write_number(stream, number);
    }
}

static void write_summaries(stream_t *stream, const uint8_t *by_source, uint64_t count)
{
    for (unsigned level = 0, bits = GROUP_BITS; level < MOST_LEVELS; level++, bits += GROUP_BITS)
        for (uint64_t group = 0; group < summaries_on_level(count, level); group++) {
            uint64_t sources_end = 0, matches_end = 0;
            for (uint64_t number = group << bits; number < (group + 1) << bits; number++) {
                attachment_run_t link = sorted_link(by_source, number);
                sources_end = max_u64(sources_end, link.source + link.count);
                matches_end = max_u64(matches_end, link.source + link.reach);
            }
            lsti_write_number(stream, sources_end);
            lsti_write_number(stream, matches_end);
        }
}

static lst_status_t write_links(const grower_t *grower, writer_t *writer, header_t *header,
                                lst_error_t *error)
{
    sorted_list_t links = view_of_list(&grower->links, LINK_BYTES);
    uint8_t *by_source = sort_by_source(&links);
    if (!by_source)
        return FAIL_MEMORY(error);
    header->fast_links = links.count;
    stream_t stream = section_stream(writer, header, SECTION_LINKS);
    lsti_stream_write(&stream, links.records, links.count * LINK_BYTES);
    lsti_write_directory(&stream, &links, header->positions);
    lsti_stream_write(&stream, by_source, links.count * LINK_BYTES);
    write_source_directory(&stream, by_source, links.count, header->positions);
    write_summaries(&stream, by_source, links.count);
    free(by_source);
    return lsti_stream_close(&stream, &header->sections[SECTION_LINKS], error);
}

lst_status_t lsti_grower_write(const grower_t *grower, writer_t *writer, header_t *header,
                               lst_error_t *error)
{
    static const section_id_t sections[TABLES] = {SECTION_FORKS, SECTION_ANCHORS, SECTION_WINDOWS};
    TRY(write_links(grower, writer, header, error));
    header->forks = grower->tables[TABLE_FORKS].view.count;
    header->leaves = grower->tables[TABLE_ANCHORS].view.count;
    header->crowded_windows = grower->tables[TABLE_WINDOWS].view.count;
    for (table_id_t id = 0; id < TABLES; id++) {
        stream_t stream = section_stream(writer, header, sections[id]);
        if (id == TABLE_FORKS)
            lsti_stream_write(&stream, grower->forks.at, grower->forks.count);
        lsti_write_table(&stream, &grower->tables[id]);
        TRY(lsti_stream_close(&stream, &header->sections[sections[id]], error));
    }
    return LST_OK;
}
