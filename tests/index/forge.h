/* Index files as bytes that a test or a fuzz target has changed. */
#ifndef LSTRIE_TESTS_INDEX_FORGE_H
#define LSTRIE_TESTS_INDEX_FORGE_H

#include "index/index.h"

#include <stdlib.h>

/* Makes every checksum fit, so that only the checks of the structure are left to notice. */
static inline void reseal(uint8_t *bytes, size_t size)
{
    header_t header;
    if (size < sizeof header)
        return;
    memcpy(&header, bytes, sizeof header);
    for (section_t *section = header.sections; section < header.sections + SECTION_COUNT; section++)
        if (section->offset <= size && section->size <= size - section->offset)
            section->checksum = checksum(0, bytes + section->offset, section->size);
    header.preamble.checksum = preamble_checksum(&header.preamble);
    header.checksum = header_checksum(&header);
    memcpy(bytes, &header, sizeof header);
}

/* Opens a copy on the heap, whose ends AddressSanitizer watches as it cannot a mapped file's. */
static inline lst_status_t open_copy(const uint8_t *bytes, size_t size, lst_index_t **index,
                                     lst_error_t *error)
{
    pages_t file = {.at = malloc(size + (size == 0)), .size = size};
    if (!file.at)
        abort();
    memcpy(file.at, bytes, size);
    *index = NULL;
    return lsti_index_adopt(&file, size, "copy.lsti", index, error);
}

#endif
