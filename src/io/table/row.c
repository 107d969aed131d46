#include "io/table/row.h"

#include "io/format/letters.h"
#include "io/notation/notation.h"

#include <strings.h>

/* Shorter runs of bases may be words, or the groups in which one primer is printed. */
enum { SHORTEST_PRIMER = 6 };

enum { WIDEST_BRACKETS = 64 };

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

/* The next byte of a field. A comma in brackets, as in x(2,4), parts nothing. Stray brackets in two
 * fields give themselves away by a quote or a sequence between them. */
static char *step_on(char *at)
{
    const char *end =
        strchr("([{", *at) ? lsti_after_brackets(at, at + strnlen(at, WIDEST_BRACKETS)) : NULL;
    size_t bases = 0;
    for (const char *inner = at; end && inner < end; inner++) {
        bases = is_base(*inner) ? bases + 1 : 0;
        if (bases == LONG_BASE_RUN || strchr("\"\t;", *inner))
            end = NULL;
    }
    return end ? at + (end - at) : at + 1;
}

static char *end_of_field(char *at, char separator)
{
    if (separator != ',')
        return at + strcspn(at, (char[]){separator, '\0'});
    while (*(at += strcspn(at, ",([{")) && *at != ',')
        at = step_on(at);
    return at;
}

/* Whether `separator` occurs outside quotes and brackets. A tab that only trails the row does not
 * count. */
static bool separates(char *line, char separator)
{
    for (char *at = line; at; at = strpbrk(step_on(at), "\t;,\"([{")) {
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
        at = end_of_field(at, row->separator);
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

static bool is_comment(const row_t *row, char *line)
{
    const char *start = skip_blanks(line, '\0'), *word = start + (*start == '"');
    return *start == '#' ||
           (row->remarks && lsti_is_listed(word, strcspn(word, "\"\t,; "), row->remarks));
}

static bool is_primer_word(const char *word, size_t shortest)
{
    size_t size = lsti_word_length(word), bases = 0;
    for (size_t i = 0; i < size; i++)
        bases += is_base(word[i]);
    return bases >= shortest && 2 * bases > size;
}

static const char *word_after(const char *word)
{
    return lsti_next_word(word + lsti_word_length(word));
}

/* A name, two primers that are no printed groups, and at most sizes, with a space among them. */
static bool is_whole_pair(const char *line)
{
    const char *forward = word_after(lsti_next_word(line)), *reverse = word_after(forward);
    const char *sizes = word_after(reverse), *space = strchr(line, ' ');
    return is_primer_word(forward, PRINTED_GROUP + 1) &&
           is_primer_word(reverse, PRINTED_GROUP + 1) && !sizes[strspn(sizes, "0123456789 \t")] &&
           space && !strpbrk(forward - 2, ",;\"");
}

/* ipcress and isPcr part their fields by spaces. A title has spaces too, but no primer. */
static bool is_spaced(const parser_t *parser, const char *line)
{
    const char *first = lsti_next_word(line);
    if (parser->options.role != LST_ROLE_PAIRS || !*word_after(first))
        return false;
    if (strpbrk(line, "\t,;\""))
        return is_whole_pair(line);
    bool has_primer = lsti_is_listed(first, lsti_word_length(first), "name id");
    for (const char *word = first; *word; word = word_after(word))
        has_primer |= is_primer_word(word, SHORTEST_PRIMER);
    return has_primer;
}

static lst_status_t split_at_spaces(parser_t *parser, row_t *row)
{
    for (char *at = skip_blanks(parser->line.at, '\0'); *at;) {
        char *end = at;
        while (*end && blank_size(end) == 0)
            end += lsti_word_length(end) > 0 ? lsti_word_length(end) : 1;
        if (!vector_push(&row->fields, at))
            return REFUSE_AT(parser, row->line, LST_ERR_MEMORY, "out of memory");
        at = skip_blanks(end, '\0');
        *end = '\0';
    }
    return LST_OK;
}

lst_status_t lsti_read_row(parser_t *parser, row_t *row)
{
    row->line = parser->text.line;
    row->fields.count = parser->line.count = 0;
    TRY(lsti_take_line(parser, &parser->line));
    if (is_comment(row, parser->line.at))
        return LST_OK;
    row->is_spaced = is_spaced(parser, parser->line.at);
    if (row->is_spaced)
        return split_at_spaces(parser, row);
    if (*parser->line.at == '"')
        TRY(complete_quoted_field(parser, row, 0));
    choose_separator(row, parser->line.at);
    TRY(complete_row(parser, row));
    for (char *at = parser->line.at; at;) {
        char *field = skip_blanks(at, row->separator);
        char *end = end_of_field(*field == '"' ? unquote(field) : field, row->separator);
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

bool lsti_is_number(const char *field)
{
    return strpbrk(field, "0123456789") && field[strspn(field, "0123456789.,+-")] == '\0';
}

bool lsti_field_is(const char *field, phrase_t wanted)
{
    while (wanted.start < wanted.end) {
        bool are_blanks = blank_size(field) > 0 && *wanted.start == ' ';
        if (!are_blanks && strncasecmp(field, wanted.start, 1) != 0)
            return false;
        field += are_blanks ? blank_size(field) : 1;
        wanted.start++;
    }
    return !*field;
}

size_t lsti_find_field(char *const *fields, size_t count, phrase_t wanted)
{
    for (size_t column = 0; column < count; column++)
        if (lsti_field_is(fields[column], wanted))
            return column;
    return NO_COLUMN;
}

bool lsti_is_empty_from(const row_t *row, size_t column)
{
    while (column < row->fields.count && !*row->fields.at[column])
        column++;
    return column >= row->fields.count;
}

/* Excel may name its separator in a row of its own. */
bool lsti_is_blank_row(const row_t *row)
{
    return lsti_is_empty_from(row, strcmp(field_of(row, 0), "sep=") == 0);
}
