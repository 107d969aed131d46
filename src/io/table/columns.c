#include "io/table/columns.h"

#include "io/table/guess.h"

#include <stdio.h>

enum { LABEL_SIZE = 100 };

bool lsti_has_heading(const row_t *row, const char *wanted)
{
    if (!wanted || lsti_is_number(wanted))
        return false;
    phrase_t first = {wanted, wanted + strcspn(wanted, ",")};
    return lsti_find_field(row->fields.at, row->fields.count, whole_span(wanted)) != NO_COLUMN ||
           lsti_find_field(row->fields.at, row->fields.count, first) != NO_COLUMN;
}

bool lsti_repeats_headings(const columns_t *columns, const row_t *row)
{
    for (size_t column = 0; column < columns->headings.count; column++)
        if (strcmp(columns->headings.at[column], field_of(row, column)) != 0)
            return false;
    return columns->headings.count > 0;
}

static void forget_headings(columns_t *columns)
{
    while (columns->headings.count > 0)
        free(columns->headings.at[--columns->headings.count]);
}

bool lsti_set_headings(columns_t *columns, const row_t *header)
{
    forget_headings(columns);
    columns->known = lsti_know_table(header);
    if (!vector_reserve(&columns->headings, header->fields.count))
        return false;
    for (size_t *count = &columns->headings.count; *count < header->fields.count; ++*count)
        if (!(columns->headings.at[*count] = strdup(header->fields.at[*count])))
            return false;
    return true;
}

void lsti_columns_free(columns_t *columns)
{
    forget_headings(columns);
    vector_free(&columns->headings);
    vector_free(&columns->patterns);
}

bool lsti_is_searched(const columns_t *columns, size_t column)
{
    for (size_t i = 0; i < columns->patterns.count; i++)
        if (columns->patterns.at[i] == column)
            return true;
    return false;
}

/* By its heading or its number. */
static lst_status_t find_wanted(const choice_t *choice, parser_t *parser, phrase_t wanted,
                                size_t *column)
{
    const columns_t *columns = choice->columns;
    size_t size = span_size(wanted);
    *column = strspn(wanted.start, "0123456789") == size
                  ? (size_t)strtoull(wanted.start, NULL, 10) - 1
                  : lsti_find_field(columns->headings.at, columns->headings.count, wanted);
    if (*column < choice->count)
        return LST_OK;
    return REFUSE_AT(parser, choice->first->line, LST_ERR_INPUT,
                     "there is no column '%.*s'; give a heading, or a number from 1 to %zu",
                     size < LABEL_SIZE ? (int)size : LABEL_SIZE, wanted.start, choice->count);
}

static lst_status_t take_wanted(const choice_t *choice, parser_t *parser, phrase_t wanted)
{
    columns_t *columns = choice->columns;
    return find_wanted(choice, parser, wanted, &columns->patterns.at[columns->patterns.count++]);
}

static lst_status_t choose_queries(const choice_t *choice, parser_t *parser)
{
    columns_t *columns = choice->columns;
    if (parser->options.column)
        return take_wanted(choice, parser, whole_span(parser->options.column));
    if (columns->known.table)
        columns->patterns.at[columns->patterns.count++] = columns->known.queries;
    else
        lsti_guess_queries(choice);
    return LST_OK;
}

static lst_status_t choose_primers(const choice_t *choice, parser_t *parser)
{
    const columns_t *columns = choice->columns;
    const char *wanted = parser->options.column;
    if (wanted) {
        const char *comma = wanted + strcspn(wanted, ",");
        TRY(take_wanted(choice, parser, (phrase_t){wanted, comma}));
        return *comma ? take_wanted(choice, parser, whole_span(comma + 1)) : LST_OK;
    }
    lsti_guess_primers(choice);
    if (columns->patterns.count > 2)
        return REFUSE_AT(parser, choice->first->line, LST_ERR_INPUT,
                         "%zu columns could hold primers; choose the forward and the reverse, as "
                         "in --column %zu,%zu",
                         columns->patterns.count, columns->patterns.at[0] + 1,
                         columns->patterns.at[1] + 1);
    return LST_OK;
}

/* A pattern that is to name itself needs no column for that. */
static lst_status_t choose_names(const choice_t *choice, parser_t *parser)
{
    columns_t *columns = choice->columns;
    bool are_pairs = parser->options.role == LST_ROLE_PAIRS;
    bool is_scheme = are_pairs && columns->patterns.count == 1;
    bool is_guessed = !parser->options.name_column && !columns->known.table;
    if (parser->options.name_column)
        TRY(find_wanted(choice, parser, whole_span(parser->options.name_column), &columns->name));
    else if (columns->known.table)
        columns->name = columns->known.names;
    else if (!is_scheme || (columns->name = lsti_guess_primer_names(choice)) == NO_COLUMN)
        columns->name = lsti_guess_names(choice);
    if (are_pairs ? lsti_is_searched(columns, columns->name)
                  : columns->name == *columns->patterns.at)
        columns->name = NO_COLUMN;
    columns->identifiers = is_guessed && !is_scheme ? lsti_find_identifiers(choice) : NO_COLUMN;
    return LST_OK;
}

lst_status_t lsti_choose_columns(columns_t *columns, parser_t *parser, const survey_t *survey,
                                 const row_t *first)
{
    choice_t choice = lsti_begin_choice(columns, survey, first);
    bool are_pairs = parser->options.role == LST_ROLE_PAIRS;
    columns->rival = NO_COLUMN;
    columns->is_certain = parser->options.column || columns->known.table || are_pairs;
    columns->patterns.count = 0;
    if (!vector_reserve(&columns->patterns, choice.count + 2))
        return REFUSE_AT(parser, first->line, LST_ERR_MEMORY, "out of memory");
    lst_status_t status = (are_pairs ? choose_primers : choose_queries)(&choice, parser);
    if (status == LST_OK)
        status = choose_names(&choice, parser);
    if (status == LST_OK)
        columns->is_evident = lsti_look_at(&choice, *columns->patterns.at) == CONVINCING;
    else
        columns->patterns.count = 0;
    return status;
}

typedef struct {
    char text[LABEL_SIZE];
} label_t;

static label_t label_of(const columns_t *columns, size_t column)
{
    label_t label;
    if (column < columns->headings.count)
        snprintf(label.text, LABEL_SIZE, "%zu ('%.60s')", column + 1, columns->headings.at[column]);
    else
        snprintf(label.text, LABEL_SIZE, "%zu", column + 1);
    return label;
}

lst_status_t lsti_confirm_columns(const columns_t *columns, parser_t *parser, uint64_t line)
{
    size_t first = *columns->patterns.at, rival = columns->rival;
    if (rival != NO_COLUMN)
        return REFUSE_AT(parser, line, LST_ERR_INPUT,
                         "columns %s and %s could both hold the queries; choose one with --column",
                         label_of(columns, first < rival ? first : rival).text,
                         label_of(columns, first < rival ? rival : first).text);
    char list[6 * LABEL_SIZE] = "";
    for (size_t i = 0, size = 0; i < columns->patterns.count && size < 4 * LABEL_SIZE; i++)
        size += (size_t)snprintf(list + size, sizeof list - size, "%s%s", i > 0 ? ", " : "",
                                 label_of(columns, columns->patterns.at[i]).text);
    lsti_warn(parser->options.note, parser->options.context, "%s: the queries are in column%s %s",
              parser->source.name, columns->patterns.count > 1 ? "s" : "", list);
    if (columns->identifiers != NO_COLUMN)
        lsti_warn(parser->options.warn, parser->options.context,
                  "%s: the names in column %s repeat, and column %s tells the rows apart; take it "
                  "with --name-column %zu",
                  parser->source.name,
                  label_of(columns, columns->name == NO_COLUMN ? first : columns->name).text,
                  label_of(columns, columns->identifiers).text, columns->identifiers + 1);
    return LST_OK;
}
