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
    size_t filled;       /* fields that are not empty; of those, */
    size_t distinct;     /* the different ones, */
    size_t numbers;      /* the numbers, */
    size_t sided;        /* and names such as gene_F, if pairs are read */
    size_t symbols;      /* in all of them */
    size_t votes[LOOKS]; /* weighted, since the first row breaks a tie */
    size_t oligo_votes;  /* of those that are convincing as DNA */
    uint64_t digest;     /* equal for equal columns */
} content_t;

/* Starts zeroed. */
typedef struct {
    VECTOR(content_t) columns;
    size_t rows;
    VECTOR(uint64_t) cells; /* a column's number over a field's checksum */
    bare_t bare;
    row_t row;
    string_t line;
} survey_t;

/* Starts over with the rows that follow `row`, up to any header, and leaves them unread. `row` has
 * been read, and is counted too unless it `is_header`. */
lst_status_t lsti_survey(survey_t *survey, parser_t *parser, const row_t *row, bool is_header);

/* Reads the next row that is not blank into `survey->row`, which is empty if there is none, and
 * leaves it unread. */
lst_status_t lsti_peek_row(survey_t *survey, parser_t *parser, const row_t *row);

void lsti_survey_free(survey_t *survey);

/* A column that no row has is empty. */
content_t lsti_content_of(const survey_t *survey, size_t column);

/* The best look that most fields of a column have. An empty column is FITTING. */
look_t lsti_look_of(const survey_t *survey, size_t column);

bool lsti_holds_oligos(const survey_t *survey, size_t column);

/* Whether `row` has a word over a column that holds nothing but numbers. */
bool lsti_labels_numbers(const survey_t *survey, const row_t *row);

#endif
