/* Telling the rows of a list that hold queries from its headers, units and totals. */
#ifndef LSTRIE_IO_TABLE_LAYOUT_H
#define LSTRIE_IO_TABLE_LAYOUT_H

#include "io/table/list.h"

static inline bool is_opening(const parser_t *parser, const list_t *list)
{
    return parser->record_count == 0 && list->columns.headings.count == 0;
}

/* Until columns are chosen, a row is a name and a pattern. */
static inline size_t pattern_column(const list_t *list)
{
    return list->columns.patterns.count > 0 ? *list->columns.patterns.at : 1;
}

/* Reads up to the next row that holds queries, unless one is waiting. */
lst_status_t lsti_find_row(parser_t *parser, list_t *list);

#endif
