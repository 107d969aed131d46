/* Pattern lists: a pattern a line, or a table with a column of names and one of patterns. */
#ifndef LSTRIE_IO_FORMAT_LIST_H
#define LSTRIE_IO_FORMAT_LIST_H

#include "io/format/columns.h"

typedef struct {
    row_t row;
    columns_t columns;
    bool is_row_waiting; /* it was read ahead, and is no header */
} list_t;

/* Reads the next pattern, if there is one. */
lst_status_t lsti_read_list(parser_t *parser, list_t *list);

void lsti_list_free(list_t *list);

#endif
