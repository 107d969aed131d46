/* Which columns of a pattern list hold the name and the pattern, and the header row that says so.
 */
#ifndef LSTRIE_IO_FORMAT_COLUMNS_H
#define LSTRIE_IO_FORMAT_COLUMNS_H

#include "io/format/row.h"

#define NO_COLUMN SIZE_MAX

typedef struct {
    size_t name, pattern;
    size_t count;    /* in the header row; 0 if there is none */
    bool is_certain; /* the header calls one column, and no other, the pattern's */
} columns_t;

#define DEFAULT_COLUMNS ((columns_t){.name = 0, .pattern = 1})

/* If `row` is a header row, takes the columns from it and returns true. After the first pattern,
 * where a header comes only from joining files, it takes more to pass for one. */
bool lsti_read_columns(columns_t *columns, const row_t *row, bool after_pattern);

/* Without a header row, the first row may show that the patterns come before their names. */
void lsti_guess_columns(columns_t *columns, const row_t *first);

#endif
