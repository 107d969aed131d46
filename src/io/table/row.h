/* One row of a pattern list, split into fields as spreadsheets write them. */
#ifndef LSTRIE_IO_TABLE_ROW_H
#define LSTRIE_IO_TABLE_ROW_H

#include "io/format/parser.h"
#include "io/notation/notation.h"

#define NO_COLUMN SIZE_MAX

typedef struct {
    /* Without quotes and outer blanks. They point into the parser's line, and last as long as it.
     * A comment has none. */
    VECTOR(char *) fields;
    uint64_t line;
    char separator;      /* the one last seen, or NUL */
    bool is_spaced;      /* it had none, and is a row of primers that spaces part */
    const char *remarks; /* NULL, or words that make a comment of the line that they start */
} row_t;

/* Reads the row that starts at the text. */
lst_status_t lsti_read_row(parser_t *parser, row_t *row);

bool lsti_is_empty_from(const row_t *row, size_t column);
bool lsti_is_blank_row(const row_t *row);

/* Whether a field is empty, or says that it is. */
bool lsti_is_vacant(const char *field);

/* Whether a field has digits, and nothing else but a sign and points or commas. */
bool lsti_is_number(const char *field);

/* In either case, and with any kind of blank for a space. */
bool lsti_field_is(const char *field, phrase_t wanted);

/* The first of `count` fields that is `wanted`, or NO_COLUMN. */
size_t lsti_find_field(char *const *fields, size_t count, phrase_t wanted);

/* A column that the row lacks is empty. */
static inline const char *field_of(const row_t *row, size_t column)
{
    return column < row->fields.count ? row->fields.at[column] : "";
}

#endif
