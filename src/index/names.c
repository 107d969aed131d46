/* The sequence table: names and lengths, by number and by name. */
#include "index/index.h"

#include <inttypes.h>

/* A sequence's name, or NULL if the table is damaged. */
static const char *name_of(const lst_index_t *index, uint64_t number)
{
    if (number >= index->header.sequences)
        return NULL;
    const char *headers = section_start(index, SECTION_HEADERS);
    uint64_t start = index->sequences[number].header, end = index->sequences[number + 1].header;
    bool sound = start < end && end <= section_size(index, SECTION_HEADERS) &&
                 headers[end - 1] == '\0' && start + strlen(headers + start) + 1 < end;
    return sound ? headers + start : NULL;
}

lst_status_t lst_index_sequence(const lst_index_t *index, uint64_t number, lst_sequence_t *sequence,
                                lst_error_t *error)
{
    if (number >= index->header.sequences)
        return FAIL(error, LST_ERR_ARGUMENT, "%s has no sequence number %" PRIu64, index->name,
                    number);
    const char *name = name_of(index, number);
    span_t span = sequence_span(index, number);
    if (!name || span.start > span.end || span.end >= index->header.positions ||
        span.end - span.start > LST_MAX_SEQUENCE_LENGTH)
        return FAIL_DAMAGED(error, index, "the sequence table is out of order");
    *sequence = (lst_sequence_t){name, name + strlen(name) + 1, span.end - span.start};
    return LST_OK;
}

/* Compares the name at `place` in sorted order with `length` bytes, as strcmp would. */
static int compare_name(const lst_index_t *index, uint64_t place, const char *name, size_t length)
{
    const uint32_t *order = section_start(index, SECTION_NAME_ORDER);
    const char *own = place < index->header.sequences ? name_of(index, order[place]) : NULL;
    if (!own)
        return 1;
    int difference = strncmp(own, name, length);
    return difference != 0 ? difference : own[length] != '\0';
}

unsigned lsti_find_name(const lst_index_t *index, const char *name, size_t length, uint64_t *number)
{
    uint64_t low = 0;
    for (uint64_t high = index->header.sequences; low < high;) {
        uint64_t middle = (low + high) / 2;
        if (compare_name(index, middle, name, length) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    if (compare_name(index, low, name, length) != 0)
        return 0;
    *number = ((const uint32_t *)section_start(index, SECTION_NAME_ORDER))[low];
    return compare_name(index, low + 1, name, length) == 0 ? 2 : 1;
}

lst_status_t lsti_require_one_name(const lst_index_t *index, unsigned found, const char *name,
                                   size_t length, lst_error_t *error)
{
    if (found == 1)
        return LST_OK;
    return FAIL(error, LST_ERR_INPUT, "%s has %s sequence named '%.*s'", index->name,
                found ? "more than one" : "no", (int)min_u64(length, 200), name);
}

lst_status_t lst_index_find_sequence(const lst_index_t *index, const char *name, uint64_t *number,
                                     lst_error_t *error)
{
    size_t length = strlen(name);
    unsigned found = lsti_find_name(index, name, length, number);
    return lsti_require_one_name(index, found, name, length, error);
}
