#include "io/format/list.h"

#include "io/format/letters.h"

/* Fewer bases may be a word, such as "tag" or "start". */
enum {
    SHORTEST_SITE = 4, /* in a row with nothing else */
    SHORTEST_STRAY = 6 /* beside the row's pattern */
};

typedef struct {
    const char *name, *pattern;
} entry_t;

static bool is_empty(const row_t *row, size_t from_column)
{
    for (size_t column = from_column; column < row->fields.count; column++)
        if (*row->fields.at[column])
            return false;
    return true;
}

/* Excel may name its separator in a row of its own. */
static bool is_blank_row(const row_t *row)
{
    return is_empty(row, strcmp(field_of(row, 0), "sep=") == 0);
}

/* A spreadsheet pads a lone pattern with empty cells, as it does a name whose pattern is empty. */
static entry_t entry_of(const list_t *list)
{
    const row_t *row = &list->row;
    const char *first = field_of(row, 0);
    if (row->fields.count == 1 || (!list->columns.is_certain && is_empty(row, 1) &&
                                   strlen(first) >= SHORTEST_SITE && lsti_is_nucleotides(first)))
        return (entry_t){"", first};
    return (entry_t){field_of(row, list->columns.name), field_of(row, list->columns.pattern)};
}

static const char *after_blanks(const char *at)
{
    while (blank_size(at) > 0)
        at += blank_size(at);
    return at;
}

/* The size of an oligo's 5' or 3' at `at`, or 0. Word processors change the prime. */
static size_t end_label_size(const char *at, char digit)
{
    static const char *const primes[] = {"'", "\xe2\x80\x99", "\xe2\x80\xb2"};
    for (size_t i = 0; *at == digit && i < sizeof primes / sizeof *primes; i++)
        if (strncmp(at + 1, primes[i], strlen(primes[i])) == 0)
            return 1 + strlen(primes[i]);
    return 0;
}

typedef struct {
    const char *start, *end;
    const char *stranger; /* the field's first byte that no pattern holds, or NULL */
} span_t;

/* The part of a field between its end labels and their dashes, if it has any. */
static span_t span_of(const char *pattern)
{
    size_t label = end_label_size(pattern, '5');
    const char *at = after_blanks(pattern + label);
    if (label > 0 && *at == '-')
        at = after_blanks(at + 1);
    span_t span = {.start = at, .end = at};
    for (; is_symbol(*at); at = after_blanks(at + 1))
        span.end = at + 1;
    label = end_label_size(at, '3');
    if (label > 0 && span.end > span.start && span.end[-1] == '-')
        span.end--;
    span.stranger = at[label] ? at : NULL;
    return span;
}

/* Whether the words of a span are the groups in which a sequence is printed, and not a name and a
 * pattern or a phrase: all as long as the first, but for a shorter last one. */
static bool is_grouped(span_t span)
{
    size_t group = 0, words = 0;
    bool is_protein = false;
    for (const char *at = span.start; at < span.end; words++) {
        size_t size = 0;
        for (; at < span.end && is_symbol(*at); at++, size++)
            is_protein |= is_protein_only(*at);
        at = after_blanks(at);
        if (words == 0)
            group = size;
        else if (size > group || (size < group && at < span.end))
            return false;
    }
    return words < 2 || !is_protein || group == PRINTED_GROUP;
}

/* Whether a row above the first pattern is prose, or a header in words that we do not know. */
static bool is_title(const list_t *list, entry_t entry)
{
    for (size_t column = 0; column < list->row.fields.count; column++)
        if (lsti_has_long_run(list->row.fields.at[column]))
            return false;
    if (lsti_is_nucleotides(entry.pattern))
        return false;
    if (!*entry.pattern)
        return entry.name[lsti_word_length(entry.name)] != '\0';
    span_t span = span_of(entry.pattern);
    return lsti_reads_as_prose(entry.pattern) &&
           (span.stranger || !is_grouped(span) || lsti_has_mixed_case(entry.pattern));
}

/* Whether a field that is not searched looks as much like a sequence as the one that is. */
static bool is_stray(const char *field, entry_t entry)
{
    if (field == entry.pattern || strlen(field) < SHORTEST_STRAY)
        return false;
    if (field == entry.name)
        return lsti_has_long_run(field) && lsti_is_nucleotides(field) &&
               !lsti_is_nucleotides(entry.pattern);
    return lsti_is_nucleotides(field) ||
           (lsti_is_capitals(field) && !lsti_is_nucleotides(entry.pattern));
}

/* Other columns are ignored, but not if that would lose a sequence: in a table of primer pairs, one
 * whose names come second, or two rows that have run together. */
static lst_status_t refuse_strays(parser_t *parser, const list_t *list, entry_t entry)
{
    const row_t *row = &list->row;
    if (list->columns.count > 1 && !is_empty(row, list->columns.count))
        return REFUSE_AT(parser, row->line, LST_ERR_INPUT,
                         "the row has more than the header's %zu columns", list->columns.count);
    for (size_t column = 0; column < row->fields.count && !list->columns.is_certain; column++)
        if (is_stray(row->fields.at[column], entry))
            return REFUSE_AT(parser, row->line, LST_ERR_INPUT,
                             "the sequence in column %zu would be lost; give each row a name and "
                             "then one pattern, or head one column 'sequence'",
                             column + 1);
    return LST_OK;
}

static lst_status_t take_pattern(parser_t *parser, const row_t *row, const char *pattern)
{
    span_t span = span_of(pattern);
    if (row->fields.count == 1 && pattern[lsti_word_length(pattern)] &&
        (span.stranger || !is_grouped(span)))
        return REFUSE_AT(parser, row->line, LST_ERR_INPUT,
                         "this is not a pattern; put a tab, comma or semicolon after a name");
    if (span.stranger)
        return lsti_refuse_byte(parser, row->line, *span.stranger, "a pattern");
    for (const char *at = span.start; at < span.end; at += blank_size(at))
        TRY(lsti_add_symbols(parser, &at, span.end, row->line));
    return LST_OK;
}

/* A name must be one word, so each run of blanks in it becomes an underscore. */
static lst_status_t take_name(parser_t *parser, const char *name)
{
    string_t *header = &parser->header;
    if (!vector_reserve(header, strlen(name) + 1))
        return REFUSE_MEMORY(parser);
    for (const char *at = name; *at;) {
        size_t word = lsti_word_length(at);
        memcpy(header->at + header->count, at, word);
        header->count += word;
        at = lsti_next_word(at + word);
        if (*at)
            header->at[header->count++] = '_';
    }
    header->at[header->count] = '\0';
    return lsti_name_record(parser);
}

/* A pattern with no name is its own name, without any blanks and end labels. */
static lst_status_t take_own_name(parser_t *parser, const char *pattern)
{
    span_t span = span_of(pattern);
    string_t *header = &parser->header;
    if (!vector_reserve(header, (size_t)(span.end - span.start) + 1))
        return REFUSE_MEMORY(parser);
    char *to = header->at;
    for (const char *at = span.start; at < span.end; at++)
        if (is_symbol(*at))
            *to++ = *at;
    *to = '\0';
    header->count = (size_t)(to - header->at);
    return lsti_name_record(parser);
}

static lst_status_t take_entry(parser_t *parser, const list_t *list, entry_t entry)
{
    lsti_begin_record(parser, list->row.line);
    if (*entry.name)
        TRY(take_name(parser, entry.name));
    TRY(refuse_strays(parser, list, entry));
    TRY(take_pattern(parser, &list->row, entry.pattern));
    if (!*entry.name)
        TRY(take_own_name(parser, entry.pattern));
    return lsti_finish_record(parser, false);
}

static block_t are_ordinary(block_t bytes)
{
    return (bytes > '#') & (bytes <= '~') & (bytes != ',') & (bytes != ';') & (bytes != '>');
}

/* The fast path, for a row that leaves nothing to judge: a long run of bases, perhaps after a name
 * of one word. Returns where its pattern starts, or NULL for any other row. */
static const char *find_plain_pattern(const text_t *text, const list_t *list)
{
    if (list->columns.name != DEFAULT_COLUMNS.name ||
        list->columns.pattern != DEFAULT_COLUMNS.pattern)
        return NULL;
    const char *after_name = text->at + count_while(text->at, are_ordinary);
    bool has_name = after_name > text->at && *after_name && *after_name == list->row.separator;
    const char *pattern = has_name ? after_name + 1 : text->at;
    size_t length = count_while(pattern, are_bases);
    return length >= LONG_BASE_RUN && pattern[length] == '\n' ? pattern : NULL;
}

static lst_status_t take_plain_row(parser_t *parser, const char *pattern)
{
    text_t *text = &parser->text;
    lsti_begin_record(parser, text->line);
    TRY(lsti_set_header(parser, text->at, count_while(text->at, are_ordinary)));
    text->at = pattern;
    TRY(take_symbols(parser));
    text_pass_newline(text);
    return lsti_finish_record(parser, false);
}

/* Reads up to the next row that is neither blank nor a header, unless one is waiting. */
static lst_status_t find_row(parser_t *parser, list_t *list)
{
    row_t *row = &list->row;
    while (!list->is_row_waiting && text_peek(&parser->text) != END_OF_TEXT) {
        TRY(lsti_read_row(parser, row));
        if (*field_of(row, 0) == '>' && row->fields.count == 1)
            return REFUSE_AT(parser, row->line, LST_ERR_INPUT,
                             "a FASTA header follows lines that have none");
        list->is_row_waiting =
            !is_blank_row(row) && !lsti_read_columns(&list->columns, row, parser->record_count > 0);
    }
    return LST_OK;
}

/* A name with no pattern opens the list: a title in a spreadsheet, if a header row follows. */
static lst_status_t take_opening_name(parser_t *parser, list_t *list, const char *name)
{
    lsti_begin_record(parser, list->row.line);
    TRY(take_name(parser, name));
    parser->is_named = false; /* a fault in the next row is not this record's */
    TRY(find_row(parser, list));
    if (list->columns.count > 0)
        return lsti_pass_title(parser, parser->record.line, parser->record.header);
    return lsti_finish_record(parser, false);
}

static lst_status_t take_opening_row(parser_t *parser, list_t *list)
{
    lsti_guess_columns(&list->columns, &list->row);
    entry_t entry = entry_of(list);
    if (is_title(list, entry))
        return lsti_pass_title(parser, list->row.line, field_of(&list->row, 0));
    if (*entry.name && is_empty(&list->row, 1) && !*entry.pattern)
        return take_opening_name(parser, list, entry.name);
    return take_entry(parser, list, entry);
}

lst_status_t lsti_read_list(parser_t *parser, list_t *list)
{
    const char *plain = list->is_row_waiting ? NULL : find_plain_pattern(&parser->text, list);
    if (plain)
        return take_plain_row(parser, plain);
    do {
        TRY(find_row(parser, list));
        if (!list->is_row_waiting)
            return LST_OK;
        list->is_row_waiting = false;
        if (parser->record_count > 0 || list->columns.count > 0)
            return take_entry(parser, list, entry_of(list));
        TRY(take_opening_row(parser, list));
    } while (parser->record_count == 0);
    return LST_OK;
}

void lsti_list_free(list_t *list)
{
    vector_free(&list->row.fields);
}
