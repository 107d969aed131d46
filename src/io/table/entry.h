/* Making a record of one written pattern, from a list or from the caller. */
#ifndef LSTRIE_IO_TABLE_ENTRY_H
#define LSTRIE_IO_TABLE_ENTRY_H

#include "io/format/parser.h"
#include "io/notation/notation.h"

enum { SHOWN_PATTERN = 60 };

/* The patterns that one warning will be about. */
typedef struct {
    uint64_t count;
    char first[SHOWN_PATTERN + 1];
} noticed_t;

/* Starts zeroed. */
typedef struct {
    bare_t bare;      /* the latest pattern */
    unsigned dropped; /* from all of them */
    noticed_t changed, doubted[DOUBTS];
} entries_t;

/* Finds the sequence in a field, for the parser's alphabet, and leaves it in `entries->bare`. */
lst_status_t lsti_bare_pattern(parser_t *parser, entries_t *entries, const char *field,
                               uint64_t line);

/* Says what is wrong with a pattern that has a fault. */
enum { FAULT_SIZE = 280 };
void lsti_describe_fault(const bare_t *bare, char text[FAULT_SIZE]);

/* Whether a pattern without its notation can be a primer, and what to say of it if not. */
bool lsti_is_primer(const char *symbols);
#define NO_PRIMER "'%.100s' is no primer; write it in A, C, G, T, U, I and IUPAC codes"

/* Gives the open record its name, which must be one word: each run of blanks becomes `_`. Unless
 * `role` is NULL, it follows after another `_`. */
lst_status_t lsti_take_name(parser_t *parser, const char *name, const char *role);

/* Gives it the latest pattern, which has no fault, and finishes it. If it has no name, that is the
 * pattern as written, without blanks and end labels. */
lst_status_t lsti_take_pattern(parser_t *parser, entries_t *entries);

/* Warns, once, of what the patterns lost. */
void lsti_report_notation(parser_t *parser, entries_t *entries);

#endif
