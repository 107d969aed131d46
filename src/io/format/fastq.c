/* A quality line may start with `@` or `+`, so only their number tells where the qualities end. */
#include "io/format/fastq.h"

#include "io/format/letters.h"

#include <inttypes.h>

/* Blanks may end a line, but may not stand inside it. */
static lst_status_t end_line(parser_t *parser, const char *what)
{
    decoded_file_t *text = &parser->text;
    int c = text_peek(text);
    if (text_skip_blanks(text) != '\n')
        return lsti_refuse_byte(parser, text->line, c, what);
    text_pass_newline(text);
    return LST_OK;
}

static lst_status_t read_sequence(parser_t *parser)
{
    decoded_file_t *text = &parser->text;
    for (int c; (c = text_skip_blanks(text)) != '+';) {
        if (c == END_OF_TEXT)
            return REFUSE_AT(parser, text->line - 1, LST_ERR_INPUT,
                             "the file is cut short before the record's '+' line");
        if (c == '@')
            return REFUSE(parser, "another header comes before the record's '+' line");
        while (is_symbol(text_peek(text)))
            TRY(take_symbols(parser));
        TRY(end_line(parser, "a FASTQ sequence"));
    }
    return LST_OK;
}

/* Tools that rename a read leave its old name here. */
static lst_status_t read_plus_line(parser_t *parser)
{
    decoded_file_t *text = &parser->text;
    text->at++;
    if (text_skip_blanks(text) == '\n') {
        text_pass_newline(text);
        return LST_OK;
    }
    uint64_t line = text->line;
    parser->line.count = 0;
    TRY(lsti_take_line(parser, &parser->line));
    if (parser->warned_of_old_name || (parser->record.length > 0 && text_peek(text) == END_OF_TEXT))
        return LST_OK; /* the name may be cut too, and the cut is the better thing to report */
    size_t length = lsti_word_length(parser->line.at);
    parser->warned_of_old_name = length != parser->record.name_length ||
                                 memcmp(parser->line.at, parser->record.header, length) != 0;
    if (parser->warned_of_old_name)
        lsti_warn(parser->options.warn, parser->options.context,
                  "%s: line %" PRIu64 ": the '+' line has another name than the '@' line, as after "
                  "renaming; this read and any others like it go by their '@' lines",
                  parser->source.name, line);
    return LST_OK;
}

static bool is_quality(int c)
{
    return c >= '!' && c <= '~';
}

static block_t are_qualities(block_t bytes)
{
    return (bytes >= '!') & (bytes <= '~');
}

/* Takes a run of qualities from the chunk, but no more than are `missing`. */
static lst_status_t take_qualities(parser_t *parser, uint64_t *missing)
{
    decoded_file_t *text = &parser->text;
    string_t *qualities = &parser->qualities;
    if (!vector_reserve(qualities, qualities->count + (size_t)(text->end - text->at) + BLOCK_SIZE))
        return REFUSE_MEMORY(parser);
    size_t size = copy_while(qualities->at + qualities->count, text->at, are_qualities);
    if (size > *missing)
        size = *missing;
    text->at += size;
    *missing -= size;
    if (keeps_sequence(parser))
        qualities->count += size;
    return LST_OK;
}

static lst_status_t read_qualities(parser_t *parser)
{
    decoded_file_t *text = &parser->text;
    uint64_t length = parser->record.length;
    for (uint64_t missing = length; missing > 0;) {
        int c = text_peek(text);
        if (c == END_OF_TEXT)
            return REFUSE_AT(parser, text->line - 1, LST_ERR_INPUT,
                             "the file is cut short after %" PRIu64 " of %" PRIu64 " qualities",
                             length - missing, length);
        TRY(is_quality(c) ? take_qualities(parser, &missing) : end_line(parser, "the qualities"));
    }
    return LST_OK;
}

/* An `@` may follow on the same line, where a file that lacked its last newline was joined to the
 * next. Anything else means that the qualities were too many, or so few that they ran into the
 * next record. */
lst_status_t lsti_find_next_header(parser_t *parser)
{
    decoded_file_t *text = &parser->text;
    parser->awaits_header = false;
    uint64_t last_line = text->line;
    int c;
    while ((c = text_skip_blanks(text)) == '\n')
        text_pass_newline(text);
    if (c == '@' || c == END_OF_TEXT || (c == '>' && text->line > last_line))
        return LST_OK;
    if (!is_quality(c))
        return lsti_refuse_byte(parser, text->line, c, "the qualities");
    return REFUSE(parser,
                  "expected the next '@' header after one quality for each of the %" PRIu64
                  " symbols",
                  parser->record.length);
}

lst_status_t lsti_read_fastq(parser_t *parser)
{
    TRY(lsti_take_header(parser));
    TRY(read_sequence(parser));
    TRY(read_plus_line(parser));
    TRY(read_qualities(parser));
    parser->awaits_header = parser->source.is_eager && text_skip_blanks(&parser->text) == '\n';
    if (!parser->awaits_header)
        TRY(lsti_find_next_header(parser));
    return lsti_finish_record(parser, true);
}
