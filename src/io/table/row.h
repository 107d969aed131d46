/* One row of a pattern list, split into fields as spreadsheets write them. */
#ifndef LSTRIE_IO_TABLE_ROW_H
#define LSTRIE_IO_TABLE_ROW_H

#include "io/format/parser.h"

typedef struct {
    /* Without quotes and outer blanks. They point into the parser's line, and last as long as it.
     * A comment has none. */
    VECTOR(char *) fields;
    uint64_t line;
    char separator; /* the one last seen, or NUL */
} row_t;

/* Reads the row that starts at the text. */
lst_status_t lsti_read_row(parser_t *parser, row_t *row);

/* Whether a field is empty, or says that it is. */
bool lsti_is_vacant(const char *field);

/* A column that the row lacks is empty. */
static inline const char *field_of(const row_t *row, size_t column)
{
    return column < row->fields.count ? row->fields.at[column] : "";
}

#endif
