/* What the heading of a column says of it. */
#ifndef LSTRIE_IO_TABLE_HEADINGS_H
#define LSTRIE_IO_TABLE_HEADINGS_H

#include "io/table/row.h"

/* Shorter words in capitals may well be headings or gene symbols. */
enum { SHORTEST_PEPTIDE = 7 };

/* From the weakest claim to hold the queries to the strongest. */
typedef enum {
    NAME,          /* Primer name */
    ASIDE,         /* Gene, PAM sequence, Left flank */
    UNKNOWN,       /* any other */
    VAGUE_SUBJECT, /* Modified peptide */
    VAGUE_PATTERN, /* Modified sequence, Bases */
    PATTERN,       /* Primer sequence */
    SUBJECT,       /* Primer, which heads the names instead if they are beside a pattern */
    EXACT_PATTERN, /* Sequence */
} claim_t;

typedef enum { NO_ROLE, FORWARD, REVERSE, PROBE, LEFT, RIGHT, SENSE, ANTISENSE, ROLES } role_t;

typedef struct {
    claim_t claim;
    role_t role;
} heading_t;

heading_t lsti_heading_of(const char *field);

static inline bool says_pattern(claim_t claim)
{
    return claim == VAGUE_PATTERN || claim == PATTERN || claim == EXACT_PATTERN;
}

static inline bool says_subject(claim_t claim)
{
    return claim == VAGUE_SUBJECT || claim == SUBJECT;
}

/* Whether a row's words alone show it to be a header. `pattern` is the field that would be searched
 * if it were none. Where a header is not `expected`, it takes more to pass for one. */
bool lsti_reads_as_header(const row_t *row, const char *pattern, bool is_expected);

/* Whether a first row is a header, given that the rows below it hold sequences in `column`. If
 * a word in capitals `may_be_pattern`, it takes a second heading to say that it is not. */
bool lsti_heads_sequences(const row_t *row, size_t column, bool may_be_pattern);

/* Whether a row has several fields, and all could be headings rather than sequences. */
bool lsti_has_only_labels(const row_t *row);

/* Whether a row is the second of two rows of headings, below one that has only labels. */
bool lsti_is_lower_header(const row_t *row, const row_t *upper);

#endif
