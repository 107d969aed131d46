/* What the columns of a list hold, judged from a sample of its rows. */
#ifndef LSTRIE_IO_TABLE_SURVEY_H
#define LSTRIE_IO_TABLE_SURVEY_H

#include "io/notation/notation.h"
#include "io/table/row.h"

/* How much a field is like a query of the target's alphabet. */
typedef enum {
    UNFIT,      /* a number, or letters of another alphabet */
    FITTING,    /* may be a pattern, and as well a name: cat, ACTB */
    PLAUSIBLE,  /* too short to be sure: GATC */
    CONVINCING, /* no word or gene symbol looks like it */
    LOOKS
} look_t;

typedef struct {
    size_t votes[LOOKS]; /* of the fields that are not empty */
    size_t oligo_votes;  /* of those that are convincing as DNA */
    size_t number_votes; /* of those that are numbers */
    size_t symbols;      /* in all of them, once for each vote */
    uint64_t digest;     /* equal for equal columns */
} content_t;

/* Starts zeroed. */
typedef struct {
    VECTOR(content_t) columns;
    bare_t bare;
    row_t row;
    string_t line;
} survey_t;

/* Starts over with the rows that follow, up to any header, and leaves them unread. The `first` row,
 * which has been read, counts too unless it is NULL. `is_lone` admits rows of one field. */
lst_status_t lsti_survey(survey_t *survey, parser_t *parser, const row_t *first, char separator,
                         bool is_lone);

void lsti_survey_free(survey_t *survey);

size_t lsti_votes_in(const survey_t *survey, size_t column);

/* The best look that most fields of a column have. An empty column is FITTING. */
look_t lsti_look_of(const survey_t *survey, size_t column);

bool lsti_holds_oligos(const survey_t *survey, size_t column);

/* Whether `row` has a word over a column that holds nothing but numbers. */
bool lsti_labels_numbers(const survey_t *survey, const row_t *row);

#endif
