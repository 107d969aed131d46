/* The rows that people put around the data of a table: units below its header, totals at its foot.
 */
#ifndef LSTRIE_IO_TABLE_MARGINS_H
#define LSTRIE_IO_TABLE_MARGINS_H

#include "io/table/row.h"

/* Whether a field is a unit, such as nt, (uM) or 5'-3'. */
bool lsti_is_unit(const char *field);

/* Whether a row has nothing but quantities, after a word such as "Total" or an empty field. */
bool lsti_is_total(const row_t *row);

#endif
