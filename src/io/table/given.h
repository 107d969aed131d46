/* Patterns that the caller gives as strings, such as those of a command line. */
#ifndef LSTRIE_IO_TABLE_GIVEN_H
#define LSTRIE_IO_TABLE_GIVEN_H

#include "io/table/entry.h"

typedef struct {
    const char *const *strings; /* those still to be read */
    size_t count;
    const char *rest; /* of the current string, after a comma; or NULL */
    entries_t entries;
} given_t;

/* Reads the next pattern, if there is one. */
lst_status_t lsti_read_given(parser_t *parser, given_t *given);

#endif
