/* The sequences that a build has been given: their text, names and spelling. */
#ifndef LSTRIE_CONSTRUCT_SEQUENCE_TABLE_H
#define LSTRIE_CONSTRUCT_SEQUENCE_TABLE_H

#include "base/pages.h"
#include "base/vector.h"
#include "construct/pack/writer.h"
#include "construct/text.h"
#include "index/format.h"

/* What a letter means: its code, and the bits of the style that it decides. */
typedef struct {
    uint16_t style, decided;
    uint8_t code;
} letter_t;

typedef struct {
    alphabet_t alphabet;
    letter_t letters[256];
    pages_t codes;
    uint64_t positions, matchable, runs;
    VECTOR(sequence_entry_t) sequences; /* without the entry that ends the last */
    VECTOR(uint32_t) matchable_in;      /* each sequence */
    VECTOR(char) headers;
    VECTOR(uint64_t) marks;
    unsigned style;
} catalog_t;

static inline text_t text_of(const catalog_t *catalog)
{
    return (text_t){catalog->codes.at};
}

/* The position after a sequence's separator. */
static inline uint64_t sequence_end(const catalog_t *catalog, size_t number)
{
    return number + 1 < catalog->sequences.count ? catalog->sequences.at[number + 1].start
                                                 : catalog->positions;
}

/* Prepares a zeroed catalog. */
void lsti_catalog_start(catalog_t *catalog, alphabet_t alphabet);

/* Adds a record; without symbols, it is that many N. Returns LST_ERR_MEMORY, or LST_ERR_INPUT with
 * the offset of a FOREIGN letter in `*foreign`, and no message. */
lst_status_t lsti_catalog_add(catalog_t *catalog, const lst_record_t *record, uint64_t *foreign);

/* The memory that the catalog holds, and needs to be written. */
uint64_t lsti_catalog_bytes(const catalog_t *catalog);

/* Writes the sections up to SECTION_SPELLING, and warns of repeated names. */
lst_status_t lsti_catalog_write(const catalog_t *catalog, store_t *store, header_t *header,
                                const lst_build_options_t *options, lst_error_t *error);

void lsti_catalog_free(catalog_t *catalog);

#endif
