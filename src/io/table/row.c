#include "io/table/row.h"

#include "io/format/letters.h"

static char *skip_blanks(char *at, char separator)
{
    while (*at != separator && blank_size(at) > 0)
        at += blank_size(at);
    return at;
}

/* The closing quote of a field whose text starts at `at`, or NULL. Two quotes stand for one. */
static char *closing_quote(char *at)
{
    while ((at = strchr(at, '"')) && at[1] == '"')
        at += 2;
    return at;
}

/* Whether `separator` occurs outside quotes. A tab that only trails the row does not count. */
static bool separates(char *line, char separator)
{
    for (char *at = line; at; at = strpbrk(at + 1, "\t;,\"")) {
        if (*at == separator)
            return separator != '\t' || *skip_blanks(at, '\0') || !strpbrk(line, ",;");
        bool opens_field = *at == '"' && (at == line || strchr("\t;, ", at[-1]));
        if (opens_field && !(at = closing_quote(at + 1)))
            break;
    }
    return false;
}

/* The separator of the row before comes first, since a name may hold one of the others. A comma
 * comes last, since it is the decimal mark where spreadsheets write semicolons. */
static void choose_separator(row_t *row, char *line)
{
    const char candidates[] = {row->separator, '\t', ';', ','};
    for (size_t i = 0; i < sizeof candidates; i++)
        if (candidates[i] && strchr(line, candidates[i]) && separates(line, candidates[i])) {
            row->separator = candidates[i];
            return;
        }
}

/* A spreadsheet cell may hold line breaks. Takes lines, joined by spaces, until the quote at
 * `open` in the line is closed. */
static lst_status_t complete_quoted_field(parser_t *parser, const row_t *row, size_t open)
{
    string_t *line = &parser->line;
    for (size_t from = open + 1; !closing_quote(line->at + from);) {
        if (text_peek(&parser->text) == END_OF_TEXT)
            return REFUSE_AT(parser, row->line, LST_ERR_INPUT, "a quote is never closed");
        from = line->count;
        line->at[line->count++] = ' ';
        TRY(lsti_take_line(parser, line));
    }
    return LST_OK;
}

/* Takes all the lines of a row before it is split, since taking one may move the line. */
static lst_status_t complete_row(parser_t *parser, const row_t *row)
{
    string_t *line = &parser->line;
    for (char *at = line->at;; at++) {
        at = skip_blanks(at, row->separator);
        if (*at == '"') {
            size_t open = (size_t)(at - line->at);
            TRY(complete_quoted_field(parser, row, open));
            at = skip_blanks(closing_quote(line->at + open + 1) + 1, row->separator);
            if (*at && *at != row->separator)
                return REFUSE_AT(parser, row->line, LST_ERR_INPUT, "text follows a closing quote");
        }
        at = strchrnul(at, row->separator);
        if (!*at)
            return LST_OK;
    }
}

/* Rewrites a quoted field in place, and returns what follows its closing quote. */
static char *unquote(char *field)
{
    char *close = closing_quote(field + 1), *to = field;
    for (const char *from = field + 1; from < close; from += *from == '"' ? 2 : 1)
        *to++ = *from;
    *to = '\0';
    return close + 1;
}

static char *trim(char *field)
{
    field = skip_blanks(field, '\0');
    char *end = field;
    for (char *at = field; *at; at = skip_blanks(end, '\0')) {
        size_t word = lsti_word_length(at);
        end = at + (word > 0 ? word : 1);
    }
    *end = '\0';
    return field;
}

lst_status_t lsti_read_row(parser_t *parser, row_t *row)
{
    row->line = parser->text.line;
    row->fields.count = parser->line.count = 0;
    TRY(lsti_take_line(parser, &parser->line));
    if (*skip_blanks(parser->line.at, '\0') == '#')
        return LST_OK;
    if (*parser->line.at == '"')
        TRY(complete_quoted_field(parser, row, 0));
    choose_separator(row, parser->line.at);
    TRY(complete_row(parser, row));
    for (char *at = parser->line.at; at;) {
        char *field = skip_blanks(at, row->separator);
        char *end = strchrnul(*field == '"' ? unquote(field) : field, row->separator);
        at = *end ? end + 1 : NULL;
        *end = '\0';
        if (!vector_push(&row->fields, trim(field)))
            return REFUSE_AT(parser, row->line, LST_ERR_MEMORY, "out of memory");
    }
    return LST_OK;
}

bool lsti_is_vacant(const char *field)
{
    return !*field || lsti_is_listed(field, strlen(field), "- na n/a #n/a none null");
}
