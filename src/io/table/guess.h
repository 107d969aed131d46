/* The rules that choose the columns of a table which is not well known, from its headings and from
 * the survey of its rows. */
#ifndef LSTRIE_IO_TABLE_GUESS_H
#define LSTRIE_IO_TABLE_GUESS_H

#include "io/table/columns.h"

/* Where a list without headings has its patterns: after a name. */
enum { USUAL_COLUMN = 1 };

typedef struct {
    columns_t *columns; /* its `patterns` are empty, with room for every column and two more */
    const survey_t *survey;
    const row_t *first; /* the header, or else the first row */
    size_t count;       /* of columns */
    size_t names;       /* the first column headed as names, or NO_COLUMN */
    bool has_oligos;
} choice_t;

choice_t lsti_begin_choice(columns_t *columns, const survey_t *survey, const row_t *first);

/* How like queries a column is, given what the others hold. */
look_t lsti_look_at(const choice_t *choice, size_t column);

/* Sets `patterns`, `is_certain` and `rival`. */
void lsti_guess_queries(const choice_t *choice);

/* Sets `patterns` to the forward and the reverse primer, or to the one column of a scheme. More
 * than two mean that it cannot tell. */
void lsti_guess_primers(const choice_t *choice);

/* These need the `patterns`, and may return NO_COLUMN. */
size_t lsti_guess_names(const choice_t *choice);
size_t lsti_guess_primer_names(const choice_t *choice);

/* If the chosen names repeat, a column that would tell the rows apart; or else NO_COLUMN. */
size_t lsti_find_identifiers(const choice_t *choice);

#endif
