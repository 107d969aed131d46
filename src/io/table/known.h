/* The tables of well-known programs, which are told by their headings. */
#ifndef LSTRIE_IO_TABLE_KNOWN_H
#define LSTRIE_IO_TABLE_KNOWN_H

#include "io/table/row.h"

/* Headings are compared in either case. */
typedef struct {
    const char *mark;    /* a heading that, with that of the queries, tells the table */
    const char *queries; /* a heading */
    const char *names;   /* a heading; without it, a query is its own name */
    const char *kind;    /* NULL, or what a row has under `mark` if it holds a query */
    const char *remark;  /* NULL, or the first field of a row that holds none */
    bool runs_on;        /* its last column takes as many fields as it needs */
} known_table_t;

/* Where a header has them. */
typedef struct {
    const known_table_t *table; /* NULL if the header is that of none */
    size_t mark, queries, names;
} known_t;

known_t lsti_know_table(const row_t *header);

/* If the text opens an mzTab file, returns the prefixes of its lines that have nothing to do with
 * peptides, as row_t takes them. Otherwise NULL. */
const char *lsti_mztab_remarks(const char *text);

#endif
