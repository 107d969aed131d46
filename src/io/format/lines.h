/* Text that the caller parses itself, such as BED, a line at a time. */
#ifndef LSTRIE_IO_FORMAT_LINES_H
#define LSTRIE_IO_FORMAT_LINES_H

#include "io/format/parser.h"

/* Makes the next line that is not blank, without the blanks around it, the header of a record. */
lst_status_t lsti_read_line(parser_t *parser);

#endif
