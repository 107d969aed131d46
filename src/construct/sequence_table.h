/* The sequences that a build has been given: their text, names and spelling. */
#ifndef LSTRIE_CONSTRUCT_SEQUENCE_TABLE_H
#define LSTRIE_CONSTRUCT_SEQUENCE_TABLE_H

#include "base/pages.h"
#include "base/text.h"
#include "base/vector.h"
#include "construct/pack/writer.h"
#include "index/spelling.h"

/* What a letter means: its code, and the bits of the style that it decides. */
typedef struct {
    uint16_t style, decided;
    uint8_t code;
} letter_t;

typedef struct {
    alphabet_t alphabet;
    letter_t letters[256];
    pages_t codes;
    uint64_t forgotten; /* positions, before those that `codes` holds; 0 but in a collection */
    uint64_t positions, matchable, runs;
    VECTOR(sequence_entry_t) entries; /* without the entry that ends the last */
    VECTOR(uint32_t) matchable_in;    /* each sequence */
    VECTOR(char) headers;
    VECTOR(uint64_t) marks;
    unsigned style;
} sequence_table_t;

static inline text_t text_of(const sequence_table_t *sequences)
{
    return (text_t){sequences->codes.at};
}

static inline spelling_t spelling_in(const sequence_table_t *sequences)
{
    return (spelling_t){sequences->marks.at, sequences->marks.count};
}

/* The position after a sequence's separator. */
static inline uint64_t sequence_end(const sequence_table_t *sequences, size_t number)
{
    return number + 1 < sequences->entries.count ? sequences->entries.at[number + 1].start
                                                 : sequences->positions;
}

static inline const char *sequence_name(const sequence_table_t *sequences, size_t number)
{
    return sequences->headers.at + sequences->entries.at[number].header;
}

/* The sequences' numbers in the order of their names, for free. NULL if memory runs out. */
uint32_t *lsti_sequences_by_name(const sequence_table_t *sequences);

/* Prepares a zeroed sequence table. */
void lsti_sequences_start(sequence_table_t *sequences, alphabet_t alphabet);

/* Adds a record; without symbols, it is that many N. Returns LST_ERR_MEMORY, or LST_ERR_INPUT with
 * the offset of a FOREIGN letter in `*foreign`, and no message. */
lst_status_t lsti_sequences_add(sequence_table_t *sequences, const lst_record_t *record,
                                uint64_t *foreign);

/* Makes an empty table hold an index's sequences, but not their text. False if memory runs out. */
bool lsti_sequences_resume(sequence_table_t *sequences, const lst_index_t *index);

/* Lets the next record's codes start the text. */
void lsti_sequences_forget_text(sequence_table_t *sequences);

/* The memory that the sequence table holds, and needs to be written. */
uint64_t lsti_sequences_bytes(const sequence_table_t *sequences);

/* Writes the sections up to SECTION_SPELLING, and warns of repeated names. */
lst_status_t lsti_sequences_write(const sequence_table_t *sequences, writer_t *writer,
                                  header_t *header, const lst_build_options_t *options,
                                  lst_error_t *error);

void lsti_sequences_free(sequence_table_t *sequences);

#endif
