/* Pattern lists: a pattern a line, or a table with a column of names and one of patterns. */
#ifndef LSTRIE_IO_TABLE_LIST_H
#define LSTRIE_IO_TABLE_LIST_H

#include "io/table/columns.h"
#include "io/table/entry.h"

/* Starts zeroed. */
typedef struct {
    row_t row;
    bool is_row_waiting; /* it was read ahead, and is no header */
    size_t roles_left;   /* of its pattern columns, still to be taken */
    survey_t survey;
    columns_t columns;
    bool has_columns; /* they have been chosen and confirmed */
    entries_t entries;
    bool is_below_header; /* nothing has been read since */
    bool has_noted_sizes;
    const char *kind;     /* of the rows of a known table that hold queries */
    uint64_t other_kinds; /* the rows that are not of it */
    bool is_finished;
} list_t;

/* Reads the next pattern, if there is one. A primer that stands alone has no `mate`. */
lst_status_t lsti_read_list(parser_t *parser, list_t *list);

void lsti_list_free(list_t *list);

#endif
