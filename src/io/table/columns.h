/* Choosing the columns of a list that hold the queries and their names. */
#ifndef LSTRIE_IO_TABLE_COLUMNS_H
#define LSTRIE_IO_TABLE_COLUMNS_H

#include "io/table/headings.h"
#include "io/table/survey.h"

#define NO_COLUMN SIZE_MAX

#define PAIRS_WANTED                                                                               \
    "give a list with a name, a forward and a reverse primer in each row, parted by tabs or "      \
    "commas"

/* Starts zeroed. */
typedef struct {
    VECTOR(char *) headings; /* copies; none without a header row */
    VECTOR(size_t) patterns; /* several if they have roles; of pairs, the forward and the reverse */
    size_t name;
    size_t rival;    /* a column that fits as well as the one chosen, or NO_COLUMN */
    bool is_certain; /* a heading or the caller sets the patterns apart from all else */
    bool is_evident; /* their content is convincing */
} columns_t;

/* Whether a row has a field that the option `column` names. */
bool lsti_has_heading(const row_t *row, const char *wanted);

/* Whether a row repeats the header, as where files were joined. */
bool lsti_repeats_headings(const columns_t *columns, const row_t *row);

/* Whether the heading of a column says that it is beside the queries, as a PAM is. */
bool lsti_is_aside(const columns_t *columns, size_t column);

/* False if memory runs out. */
bool lsti_set_headings(columns_t *columns, const row_t *header);

/* Chooses by the headings, the survey and the reader's options. `first` is the first row of a list
 * without a header, or else the header. */
lst_status_t lsti_choose_columns(columns_t *columns, parser_t *parser, const survey_t *survey,
                                 const row_t *first);

/* Refuses a choice that has a rival, and tells the caller of any other. */
lst_status_t lsti_confirm_columns(const columns_t *columns, parser_t *parser, uint64_t line);

void lsti_columns_free(columns_t *columns);

#endif
