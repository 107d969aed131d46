#include "io/format/parser.h"

#include "io/format/letters.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

enum {
    SHOWN_NAME = 100,      /* bytes of a name in a message, which must leave room for the cause */
    MAX_TITLE_LINES = 1000 /* so that a large file of something else is refused early */
};

void lsti_describe_place(parser_t *parser, uint64_t line, lst_status_t status, const char *format,
                         ...)
{
    char cause[sizeof parser->error.message], record[2 * SHOWN_NAME] = "";
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    if (parser->is_named) {
        size_t length = parser->record.name_length;
        snprintf(record, sizeof record, ", record '%.*s%s'",
                 length < SHOWN_NAME ? (int)length : SHOWN_NAME, parser->header.at,
                 length > SHOWN_NAME ? "..." : "");
    }
    lsti_describe(&parser->error, status, "%s: %s %" PRIu64 "%s: %s", parser->source.name,
                  parser->source.is_bam ? "read" : "line", line, record, cause);
}

lst_status_t lsti_refuse_byte(parser_t *parser, uint64_t line, int byte, const char *what)
{
    if (byte >= ' ' && byte <= '~')
        return REFUSE_AT(parser, line, LST_ERR_INPUT, "'%c' cannot be part of %s", byte, what);
    return REFUSE_AT(parser, line, LST_ERR_INPUT, "the byte 0x%02X cannot be part of %s",
                     (unsigned char)byte, what);
}

static const char *find_mark(const char *at, size_t size)
{
    /* memmem alone is slow to start on short lines. */
    return memchr(at, UTF8_MARK[0], size) ? memmem(at, size, UTF8_MARK, strlen(UTF8_MARK)) : NULL;
}

static lst_status_t extend_line(parser_t *parser, string_t *line, size_t size)
{
    /* A region holds the longest name and more. */
    uint64_t limit = LST_MAX_HEADER_LENGTH * (parser->options.role == LST_ROLE_LINES ? 2 : 1);
    if (line->count + size > limit)
        return REFUSE_AT(parser, parser->text.line, LST_ERR_LIMIT,
                         "the line passes the limit of %" PRIu64
                         " bytes for a header or a row of a list",
                         limit);
    if (!vector_reserve(line, line->count + size + 1 + BLOCK_SIZE))
        return REFUSE_AT(parser, parser->text.line, LST_ERR_MEMORY, "out of memory");
    memcpy(line->at + line->count, parser->text.at, size);
    line->count += size;
    line->at[line->count] = '\0';
    return LST_OK;
}

/* Passes the rest of the line, and keeps it if `string` is given. A NUL is refused even in a
 * comment: it is what a crash leaves in place of lost data. */
static lst_status_t pass_line(parser_t *parser, string_t *string)
{
    decoded_file_t *text = &parser->text;
    do {
        size_t size = strcspn(text->at, "\n");
        const char *mark = parser->mark_ends_line ? find_mark(text->at, size) : NULL;
        if (string)
            TRY(extend_line(parser, string, mark ? (size_t)(mark - text->at) : size));
        if (mark) {
            text->at = mark + strlen(UTF8_MARK);
            return LST_OK;
        }
        text->at += size;
    } while (text->at == text->end && lsti_text_refill(text));
    if (text_peek(text) == '\0')
        return lsti_refuse_byte(parser, text->line, '\0', "a text file");
    if (text_peek(text) == '\n')
        text_pass_newline(text);
    return LST_OK;
}

lst_status_t lsti_take_line(parser_t *parser, string_t *string)
{
    return pass_line(parser, string);
}

lst_status_t lsti_skip_line(parser_t *parser)
{
    return pass_line(parser, NULL);
}

lst_status_t lsti_pass_title(parser_t *parser, uint64_t line, const char *title)
{
    if (parser->title_lines++ == 0)
        lsti_warn(parser->options.warn, parser->options.context,
                  "%s: line %" PRIu64 ": skipped the title '%.*s' above the first record",
                  parser->source.name, line, SHOWN_NAME, title);
    if (parser->title_lines > MAX_TITLE_LINES)
        return REFUSE_AT(parser, line, LST_ERR_INPUT,
                         "no record after %d lines of text; is this a sequence file?",
                         MAX_TITLE_LINES);
    return LST_OK;
}

void lsti_begin_record(parser_t *parser, uint64_t line)
{
    parser->record = (lst_record_t){.line = line};
    parser->header.count = parser->symbols.count = parser->qualities.count = 0;
}

/* An empty name would leave a column of the output empty. */
static lst_status_t invent_name(parser_t *parser)
{
    enum { ROOM = sizeof "unnamed_18446744073709551615" };
    string_t *header = &parser->header;
    if (!vector_reserve(header, (size_t)ROOM))
        return REFUSE_MEMORY(parser);
    header->count =
        (size_t)snprintf(header->at, ROOM, "unnamed_%" PRIu64, parser->record_count + 1);
    if (!parser->warned_of_no_name)
        lsti_warn(parser->options.warn, parser->options.context,
                  "%s: a record has no name; it is called '%s' after its number, as are any others",
                  parser->source.name, header->at);
    parser->warned_of_no_name = true;
    return LST_OK;
}

lst_status_t lsti_name_record(parser_t *parser)
{
    string_t *header = &parser->header;
    size_t lead = (size_t)(lsti_next_word(header->at) - header->at);
    if (lead == header->count) {
        TRY(invent_name(parser));
    } else if (lead > 0) {
        header->count -= lead;
        memmove(header->at, header->at + lead, header->count + 1);
    }
    parser->record.header = header->at;
    parser->record.header_length = header->count;
    parser->record.name_length = lsti_word_length(header->at);
    parser->is_named = true;
    return LST_OK;
}

lst_status_t lsti_set_header(parser_t *parser, const char *header, size_t length)
{
    if (!vector_reserve(&parser->header, length + 1))
        return REFUSE_MEMORY(parser);
    memcpy(parser->header.at, header, length);
    parser->header.at[length] = '\0';
    parser->header.count = length;
    return lsti_name_record(parser);
}

lst_status_t lsti_take_header(parser_t *parser)
{
    lsti_begin_record(parser, parser->text.line);
    parser->text.at++;
    TRY(lsti_take_line(parser, &parser->header));
    return lsti_name_record(parser);
}

/* Bases go by blocks, and so do all letters once the record is known to be protein. */
static size_t copy_symbols(char *to, const char *from, uint64_t line, uint64_t *protein_line)
{
    for (size_t size = 0;; size++) {
        size += *protein_line ? copy_while(to + size, from + size, are_letters)
                              : copy_while(to + size, from + size, are_bases);
        if (!is_symbol(from[size]))
            return size;
        to[size] = from[size];
        if (!*protein_line && is_protein_only(from[size]))
            *protein_line = line;
    }
}

lst_status_t lsti_add_symbols(parser_t *parser, const char **at, const char *end, uint64_t line)
{
    string_t *symbols = &parser->symbols;
    lst_record_t *record = &parser->record;
    if (!vector_reserve(symbols, symbols->count + (size_t)(end - *at) + 1 + BLOCK_SIZE))
        return REFUSE_AT(parser, line, LST_ERR_MEMORY,
                         "out of memory after %" PRIu64 " symbols of the sequence", record->length);
    size_t size = copy_symbols(symbols->at + symbols->count, *at, line, &record->protein_line);
    if (size > (size_t)(end - *at))
        size = (size_t)(end - *at);
    *at += size;
    record->length += size;
    symbols->count = keeps_sequence(parser) ? symbols->count + size : 0;
    if (record->length > LST_MAX_SEQUENCE_LENGTH)
        return REFUSE_AT(parser, line, LST_ERR_LIMIT,
                         "the sequence passes the limit of %" PRIu64 " symbols; split it",
                         LST_MAX_SEQUENCE_LENGTH);
    return LST_OK;
}

static bool terminate(string_t *string, const char **view)
{
    if (!vector_reserve(string, string->count + 1))
        return false;
    string->at[string->count] = '\0';
    *view = string->at;
    return true;
}

lst_status_t lsti_finish_record(parser_t *parser, bool has_qualities)
{
    if (keeps_sequence(parser) &&
        (!terminate(&parser->symbols, &parser->record.symbols) ||
         (has_qualities && !terminate(&parser->qualities, &parser->record.qualities))))
        return REFUSE_MEMORY(parser);
    parser->record_count++;
    parser->had_qualities = has_qualities;
    parser->is_named = false;
    return LST_OK;
}

void lsti_parser_free(parser_t *parser)
{
    lsti_source_close(&parser->source);
    vector_free(&parser->header);
    vector_free(&parser->symbols);
    vector_free(&parser->qualities);
    vector_free(&parser->line);
}
