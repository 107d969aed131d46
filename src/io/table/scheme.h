/* A primer scheme: single primers, which their names make into pairs. A partner may stand anywhere
 * in the file, so all are read before the first pair is delivered. */
#ifndef LSTRIE_IO_TABLE_SCHEME_H
#define LSTRIE_IO_TABLE_SCHEME_H

#include "io/format/parser.h"
#include "io/table/primer_names.h"

#define PAIRS_WANTED                                                                               \
    "give a list with a name, a forward and a reverse primer in each row, or single primers with " \
    "names such as gene_F and gene_R"

typedef struct {
    char *name; /* its memory holds the symbols too */
    const char *symbols;
    primer_name_t parts;
    uint64_t line;
    size_t number; /* in the file */
    bool has_partner;
} primer_t;

/* Primers that are alternates of one another. */
typedef struct {
    primer_t *first;
    size_t count;
} alternates_t;

/* Each of its forward primers makes a pair with each of its reverse ones. */
typedef struct {
    alternates_t forward, reverse;
} assay_t;

/* Starts zeroed. */
typedef struct {
    VECTOR(primer_t) primers;
    VECTOR(assay_t) assays;
    bool is_paired;
    size_t assay;       /* the one being delivered */
    uint64_t delivered; /* of its primers, two for each pair */
} scheme_t;

/* Keeps the record that the parser has just finished. */
lst_status_t lsti_add_primer(parser_t *parser, scheme_t *scheme);

/* Delivers the next primer of a pair, if there is one. The first call reports those without a
 * partner. */
lst_status_t lsti_read_scheme(parser_t *parser, scheme_t *scheme);

void lsti_scheme_free(scheme_t *scheme);

#endif
