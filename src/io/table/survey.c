#include "io/table/survey.h"

#include "io/format/letters.h"
#include "io/table/headings.h"
#include "io/table/margins.h"
#include "io/table/primer_names.h"

#include <zlib.h>

enum {
    SHORTEST_PLAUSIBLE = 4,
    SHORTEST_PURE_OLIGO = 6,
    SHORTEST_OLIGO = 8, /* if it has ambiguity codes */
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
    if (lsti_is_words(symbols))
        return UNFIT;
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
    if (bare->form.is_flexible || bare->form.has_spacer) {
        look = CONVINCING;
    } else if (bare->fault == NO_FAULT) {
        as_oligo = alphabet == LST_ALPHABET_PROTEIN ? UNFIT : look_as_oligo(symbols, length);
        look = alphabet == LST_ALPHABET_DNA ? UNFIT : look_as_peptide(symbols, length);
    } else if (bare->fault == UNEXPECTED_CLASS || bare->fault == BAD_CLASS ||
               bare->fault == BAD_MOTIF) {
        look = PLAUSIBLE;
    } else if (lsti_has_long_run(field) && !strpbrk(field, "_:|")) {
        as_oligo = CONVINCING; /* a sequence with a slip in it, which should be reported */
    }
    content->votes[look > as_oligo ? look : as_oligo] += weight;
    content->oligo_votes += as_oligo == CONVINCING ? weight : 0;
    content->filled++;
    content->numbers += lsti_is_number(field);
    content->symbols += length;
    content->digest = crc32_z(content->digest, (const Bytef *)field, strlen(field) + 1);
}

static bool add_row(survey_t *survey, const row_t *row, const lst_reader_options_t *options,
                    size_t weight)
{
    while (survey->columns.count < row->fields.count)
        if (!vector_push(&survey->columns, (content_t){0}))
            return false;
    bool is_counted = false;
    for (size_t column = 0; column < row->fields.count; column++) {
        const char *field = row->fields.at[column];
        if (lsti_is_vacant(field) || lsti_is_unit(field))
            continue;
        uint64_t cell = (uint64_t)column << 32 | crc32_z(0, (const Bytef *)field, strlen(field));
        if (!lsti_drop_notation(field, options, &survey->bare) ||
            !vector_push(&survey->cells, cell))
            return false;
        content_t *content = &survey->columns.at[column];
        add_field(content, field, &survey->bare, (lst_alphabet_t)options->alphabet, weight);
        content->sided +=
            options->role == LST_ROLE_PAIRS && lsti_split_primer_name(field).side != NO_SIDE;
        is_counted = true;
    }
    survey->rows += is_counted;
    return true;
}

static int compare_cells(const void *left, const void *right)
{
    uint64_t one = *(const uint64_t *)left, other = *(const uint64_t *)right;
    return (one > other) - (one < other);
}

static void count_distinct(survey_t *survey)
{
    uint64_t *cells = survey->cells.at;
    if (survey->cells.count > 0)
        qsort(cells, survey->cells.count, sizeof *cells, compare_cells);
    for (size_t i = 0; i < survey->cells.count; i++)
        survey->columns.at[cells[i] >> 32].distinct += i == 0 || cells[i] != cells[i - 1];
}

/* The first row breaks a tie. */
enum { WEIGHT = 2, FIRST_WEIGHT = 3 };

/* Until come_back, rows are read into the survey's own row and line. */
static text_place_t go_ahead(survey_t *survey, parser_t *parser, const row_t *row)
{
    string_t held = parser->line; /* `row` points into it */
    parser->line = survey->line;
    survey->line = held;
    survey->row.separator = row->separator;
    survey->row.remarks = row->remarks;
    return lsti_text_look_ahead(&parser->text);
}

/* A faulty row is reported in its turn, and so only ends the sample. */
static lst_status_t come_back(survey_t *survey, parser_t *parser, text_place_t place)
{
    string_t held = survey->line;
    survey->line = parser->line;
    parser->line = held;
    text_go_back(&parser->text, place);
    if (parser->error.status != LST_ERR_MEMORY)
        parser->error.status = LST_OK;
    return parser->error.status;
}

/* False at the end of the sample. A row that passes it does not count, so that where a chunk
 * happens to end changes nothing. */
static bool read_ahead(survey_t *survey, parser_t *parser, text_place_t place)
{
    decoded_file_t *text = &parser->text;
    while (text_peek(text) != END_OF_TEXT && lsti_read_row(parser, &survey->row) == LST_OK &&
           text->at - place.at < TEXT_LOOK_AHEAD)
        if (!lsti_is_blank_row(&survey->row))
            return true;
    survey->row.fields.count = 0;
    return false;
}

lst_status_t lsti_peek_row(survey_t *survey, parser_t *parser, const row_t *row)
{
    text_place_t place = go_ahead(survey, parser, row);
    read_ahead(survey, parser, place);
    return come_back(survey, parser, place);
}

lst_status_t lsti_survey(survey_t *survey, parser_t *parser, const row_t *row, bool is_header)
{
    survey->columns.count = survey->cells.count = survey->rows = 0;
    const row_t *below = &survey->row;
    bool has_room = true;
    text_place_t place = go_ahead(survey, parser, row);
    while (has_room && read_ahead(survey, parser, place)) {
        if ((below->fields.count < 2 && row->fields.count > 1) || lsti_is_total(below))
            continue;
        if (lsti_reads_as_header(below, field_of(below, below->fields.count > 1), false))
            break;
        has_room = add_row(survey, below, &parser->options, WEIGHT);
    }
    TRY(come_back(survey, parser, place));
    if (!has_room || (!is_header && !add_row(survey, row, &parser->options, FIRST_WEIGHT)))
        return REFUSE_AT(parser, place.line, LST_ERR_MEMORY, "out of memory");
    count_distinct(survey);
    return LST_OK;
}

void lsti_survey_free(survey_t *survey)
{
    vector_free(&survey->columns);
    vector_free(&survey->cells);
    vector_free(&survey->bare.symbols);
    vector_free(&survey->row.fields);
    vector_free(&survey->line);
}

content_t lsti_content_of(const survey_t *survey, size_t column)
{
    return column < survey->columns.count ? survey->columns.at[column] : (content_t){0};
}

static size_t votes_in(const survey_t *survey, size_t column)
{
    size_t votes = 0;
    for (look_t look = UNFIT; look < LOOKS && column < survey->columns.count; look++)
        votes += survey->columns.at[column].votes[look];
    return votes;
}

bool lsti_holds_oligos(const survey_t *survey, size_t column)
{
    return 2 * lsti_content_of(survey, column).oligo_votes > votes_in(survey, column);
}

bool lsti_labels_numbers(const survey_t *survey, const row_t *row)
{
    for (size_t column = 0; column < row->fields.count; column++) {
        content_t content = lsti_content_of(survey, column);
        const char *field = row->fields.at[column];
        if (content.filled > 0 && content.numbers == content.filled && is_letter(*field) &&
            !lsti_is_vacant(field))
            return true;
    }
    return false;
}

look_t lsti_look_of(const survey_t *survey, size_t column)
{
    size_t all = votes_in(survey, column), votes = 0;
    for (look_t look = CONVINCING; look > UNFIT && all > 0; look--) {
        votes += survey->columns.at[column].votes[look];
        if (2 * votes >= all + (look > FITTING))
            return look;
    }
    return all > 0 ? UNFIT : FITTING;
}
