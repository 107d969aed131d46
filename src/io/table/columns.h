/* Choosing the columns of a list that hold the queries and their names. */
#ifndef LSTRIE_IO_TABLE_COLUMNS_H
#define LSTRIE_IO_TABLE_COLUMNS_H

#include "io/table/headings.h"
#include "io/table/known.h"
#include "io/table/survey.h"

/* Starts zeroed. */
typedef struct {
    VECTOR(char *) headings; /* copies; none without a header row */
    known_t known;
    VECTOR(size_t) patterns; /* several if they have roles; of pairs, the forward and the reverse */
    size_t name;
    size_t rival;       /* a column that fits as well as the one chosen, or NO_COLUMN */
    size_t identifiers; /* one that would make better names, or NO_COLUMN */
    bool is_certain;    /* a heading or the caller sets the patterns apart from all else */
    bool is_evident;    /* their content is convincing */
} columns_t;

static inline const char *heading_text(const columns_t *columns, size_t column)
{
    return column < columns->headings.count ? columns->headings.at[column] : "";
}

static inline heading_t heading_at(const columns_t *columns, size_t column)
{
    return lsti_heading_of(heading_text(columns, column));
}

bool lsti_is_searched(const columns_t *columns, size_t column);

/* Whether a row has a field that the option `column` or `name_column` names. */
bool lsti_has_heading(const row_t *row, const char *wanted);

/* Whether a row repeats the header, as where files were joined. */
bool lsti_repeats_headings(const columns_t *columns, const row_t *row);

/* False if memory runs out. */
bool lsti_set_headings(columns_t *columns, const row_t *header);

/* Takes the columns that the reader's options ask for, or else those of a known table, or else a
 * guess. `first` is the first row of a list without a header, or else the header. */
lst_status_t lsti_choose_columns(columns_t *columns, parser_t *parser, const survey_t *survey,
                                 const row_t *first);

/* Refuses a choice that has a rival, and tells the caller of any other. */
lst_status_t lsti_confirm_columns(const columns_t *columns, parser_t *parser, uint64_t line);

void lsti_columns_free(columns_t *columns);

#endif
