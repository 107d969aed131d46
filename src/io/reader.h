/* What the library itself asks of a reader: a long record, a piece at a time. */
#ifndef LSTRIE_IO_READER_H
#define LSTRIE_IO_READER_H

#include <lstrie/reader.h>
#include <stdbool.h>

typedef struct {
    const lst_record_t *record; /* as far as it has been read; NULL at the end */
    const char *symbols;        /* its latest */
    size_t count;
    bool is_last;
} record_piece_t;

/* Forgets the previous piece, and reads on until the record ends or has given `size` more symbols.
 * If a piece is the first of a record, lst_reader_next can still deliver that whole. */
lst_status_t lsti_reader_next_piece(lst_reader_t *reader, size_t size, record_piece_t *piece,
                                    lst_error_t *error);

/* The name of the file, for messages. */
const char *lsti_reader_name(const lst_reader_t *reader);

bool lsti_reader_is_compressed(const lst_reader_t *reader);

#endif
