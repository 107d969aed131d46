#include "io/table/survey.h"

#include "io/format/letters.h"
#include "io/table/headings.h"

#include <zlib.h>

enum {
    SHORTEST_PLAUSIBLE = 4,
    SHORTEST_PURE_OLIGO = 6,
    SHORTEST_OLIGO = 8, /* if it has ambiguity codes */
    SHORTEST_PEPTIDE = 7,
};

static size_t count_among(const char *string, const char *letters)
{
    size_t count = 0;
    for (; *string; string++)
        count += strchr(letters, *string) != NULL;
    return count;
}

static look_t look_as_oligo(const char *symbols, size_t length)
{
    bool is_pure = count_among(symbols, "ACGTUacgtu") == length;
    if (length >= (is_pure ? SHORTEST_PURE_OLIGO : SHORTEST_OLIGO) && lsti_is_oligo(symbols))
        return CONVINCING;
    if (length >= SHORTEST_PLAUSIBLE && is_pure)
        return PLAUSIBLE;
    return length > 0 && lsti_could_be_oligo(symbols) ? FITTING : UNFIT;
}

/* Some programs write a modified residue in lower case. Words such as CONTROL give themselves away
 * by the letters that hardly any peptide has. */
static look_t look_as_peptide(const char *symbols, size_t length)
{
    if (strchr(symbols, '['))
        return CONVINCING; /* it has a class */
    size_t usual = count_among(symbols, "ACDEFGHIKLMNPQRSTVWY");
    bool is_long = length >= LONG_LETTER_RUN;
    if ((!is_long && (3 * usual < 2 * length || strchr(symbols, ' '))) ||
        length < SHORTEST_PLAUSIBLE)
        return length > 0 ? FITTING : UNFIT;
    bool is_odd = !is_long && length <= LONG_BASE_RUN && strpbrk(symbols, "BJOUXZ-.");
    return length >= SHORTEST_PEPTIDE && !is_odd && !lsti_is_oligo(symbols) ? CONVINCING
                                                                            : PLAUSIBLE;
}

static void add_field(content_t *content, const char *field, const bare_t *bare,
                      lst_alphabet_t alphabet, size_t weight)
{
    const char *symbols = bare->symbols.at;
    size_t length = bare->symbols.count - count_among(symbols, " ");
    look_t look = UNFIT, as_oligo = UNFIT;
    if (bare->fault == NO_FAULT) {
        as_oligo = alphabet == LST_ALPHABET_PROTEIN ? UNFIT : look_as_oligo(symbols, length);
        look = alphabet == LST_ALPHABET_DNA ? UNFIT : look_as_peptide(symbols, length);
    } else if (bare->fault == UNEXPECTED_CLASS || bare->fault == BAD_CLASS) {
        look = PLAUSIBLE;
    } else if (lsti_has_long_run(field) && !strpbrk(field, "_:|")) {
        as_oligo = CONVINCING; /* a sequence with a slip in it, which should be reported */
    }
    content->votes[look > as_oligo ? look : as_oligo] += weight;
    content->oligo_votes += as_oligo == CONVINCING ? weight : 0;
    content->number_votes += field[strspn(field, "0123456789.,+-")] == '\0' ? weight : 0;
    content->symbols += length * weight;
    content->digest = crc32_z(content->digest, (const Bytef *)field, strlen(field) + 1);
}

static bool add_row(survey_t *survey, const row_t *row, const lst_reader_options_t *options,
                    size_t weight)
{
    while (survey->columns.count < row->fields.count)
        if (!vector_push(&survey->columns, (content_t){0}))
            return false;
    for (size_t column = 0; column < row->fields.count; column++) {
        const char *field = row->fields.at[column];
        if (!lsti_drop_notation(field, options, &survey->bare))
            return false;
        if (!lsti_is_vacant(field))
            add_field(&survey->columns.at[column], field, &survey->bare,
                      (lst_alphabet_t)options->alphabet, weight);
    }
    return true;
}

/* The first row breaks a tie. */
enum { WEIGHT = 2, FIRST_WEIGHT = 3 };

/* A faulty row ends the sample, and is reported in its turn. So does one that passes the sample's
 * end, so that where a chunk happens to end changes nothing. */
static lst_status_t add_rows(survey_t *survey, parser_t *parser, bool is_lone)
{
    text_t *text = &parser->text;
    row_t *row = &survey->row;
    for (const char *start = text->at; text_peek(text) != END_OF_TEXT;) {
        lst_status_t status = lsti_read_row(parser, row);
        if (status == LST_ERR_MEMORY)
            return status;
        if (status != LST_OK || text->at - start >= TEXT_LOOK_AHEAD)
            break;
        if (row->fields.count < 2 && !is_lone)
            continue;
        if (lsti_reads_as_header(row, field_of(row, row->fields.count > 1), false))
            break;
        if (!add_row(survey, row, &parser->options, WEIGHT))
            return LST_ERR_MEMORY;
    }
    return LST_OK;
}

lst_status_t lsti_survey(survey_t *survey, parser_t *parser, const row_t *first, char separator,
                         bool is_lone)
{
    survey->columns.count = 0;
    survey->row.separator = separator;
    text_place_t place = lsti_text_look_ahead(&parser->text);
    string_t held = parser->line; /* the current row points into it */
    parser->line = survey->line;
    lst_status_t status = add_rows(survey, parser, is_lone);
    survey->line = parser->line;
    parser->line = held;
    parser->error.status = LST_OK;
    text_go_back(&parser->text, place);

    if (status != LST_OK || (first && !add_row(survey, first, &parser->options, FIRST_WEIGHT)))
        return REFUSE_AT(parser, place.line, LST_ERR_MEMORY, "out of memory");
    return LST_OK;
}

void lsti_survey_free(survey_t *survey)
{
    vector_free(&survey->columns);
    vector_free(&survey->bare.symbols);
    vector_free(&survey->row.fields);
    vector_free(&survey->line);
}

size_t lsti_votes_in(const survey_t *survey, size_t column)
{
    size_t votes = 0;
    for (look_t look = UNFIT; look < LOOKS && column < survey->columns.count; look++)
        votes += survey->columns.at[column].votes[look];
    return votes;
}

bool lsti_holds_oligos(const survey_t *survey, size_t column)
{
    size_t votes = lsti_votes_in(survey, column);
    return votes > 0 && 2 * survey->columns.at[column].oligo_votes > votes;
}

bool lsti_labels_numbers(const survey_t *survey, const row_t *row)
{
    for (size_t column = 0; column < row->fields.count; column++) {
        size_t votes = lsti_votes_in(survey, column);
        const char *field = row->fields.at[column];
        if (votes > 0 && survey->columns.at[column].number_votes == votes && is_letter(*field) &&
            !lsti_is_vacant(field))
            return true;
    }
    return false;
}

look_t lsti_look_of(const survey_t *survey, size_t column)
{
    size_t all = lsti_votes_in(survey, column), votes = 0;
    for (look_t look = CONVINCING; look > UNFIT && all > 0; look--) {
        votes += survey->columns.at[column].votes[look];
        if (2 * votes >= all + (look > FITTING))
            return look;
    }
    return all > 0 ? UNFIT : FITTING;
}
