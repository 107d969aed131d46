/* One Stockholm alignment. Its rows may be cut into blocks, so all is read before the first record.
 */
#ifndef LSTRIE_IO_FORMAT_STOCKHOLM_H
#define LSTRIE_IO_FORMAT_STOCKHOLM_H

#include "io/format/parser.h"

typedef struct {
    char *name;
    string_t letters;
    uint64_t line;
} stockholm_row_t;

/* A zeroed one has read nothing. */
typedef struct {
    VECTOR(stockholm_row_t) rows;
    size_t pieces; /* lines of letters so far */
    uint64_t cells;
} stockholm_t;

bool lsti_is_stockholm(const decoded_file_t *text);

/* Delivers the next row, if there is one. */
lst_status_t lsti_read_stockholm(parser_t *parser, stockholm_t *alignment);

void lsti_stockholm_free(stockholm_t *alignment);

#endif
