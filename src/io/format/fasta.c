#include "io/format/fasta.h"

#include "io/format/letters.h"

#include <inttypes.h>

static bool starts_comment(int c)
{
    return c == ';' || c == '#' || c == '!';
}

static bool ends_record(int c)
{
    return c == '>' || c == '@' || c == END_OF_TEXT;
}

/* The chunk in hand is judged before the line is taken, so that a headerless genome on one line is
 * refused for what it is and not for its length. */
static bool starts_with_long_run(const decoded_file_t *text)
{
    char start[64] = "";
    for (size_t i = 0; i + 1 < sizeof start && is_symbol(text->at[i]); i++)
        start[i] = text->at[i];
    return lsti_has_long_run(start);
}

static lst_status_t skip_title(parser_t *parser)
{
    uint64_t line = parser->text.line;
    if (!starts_with_long_run(&parser->text)) {
        parser->line.count = 0;
        TRY(lsti_take_line(parser, &parser->line));
        if (!lsti_could_be_sequence(parser->line.at))
            return lsti_pass_title(parser, line, parser->line.at);
    }
    return REFUSE_AT(parser, line, LST_ERR_INPUT,
                     "sequence with no header above it would be lost; put a '>name' line before "
                     "it, or '#' in front of it if it is a title");
}

lst_status_t lsti_skip_preamble(parser_t *parser)
{
    for (int c; !ends_record(c = text_skip_blanks(&parser->text));)
        TRY(c == '\n' || starts_comment(c) ? lsti_skip_line(parser) : skip_title(parser));
    return LST_OK;
}

/* Digits are a position only where they cannot be anything else. Those that end a word, as in a
 * header that lost its `>`, must count the symbols so far. A dot or dash after them would be taken
 * for a gap and shift every coordinate. */
static lst_status_t skip_position(parser_t *parser, bool follows_symbol)
{
    decoded_file_t *text = &parser->text;
    int first = text_peek(text), c;
    uint64_t position = 0;
    for (; is_digit(c = text_peek(text)); text->at++)
        position = position * 10 + (uint64_t)(c - '0');
    if (c == '.' || c == '-' ||
        (follows_symbol && (is_symbol(c) || position != parser->record.length)))
        return lsti_refuse_byte(parser, text->line, first, "a sequence");
    return LST_OK;
}

/* Stops after the newline, or at a `>` where a file that lacked one was joined to the next. It may
 * pause after a symbol. */
static lst_status_t read_sequence_line(parser_t *parser, bool follows_symbol)
{
    decoded_file_t *text = &parser->text;
    while (!parser->is_paused) {
        int c = text_peek(text);
        if (c == '\n')
            text_pass_newline(text);
        if (c == '\n' || c == '>' || c == END_OF_TEXT)
            return LST_OK;
        if (is_symbol(c))
            TRY(take_symbols(parser));
        else if (is_digit(c))
            TRY(skip_position(parser, follows_symbol));
        else if (blank_size(text->at) > 0)
            text->at += blank_size(text->at);
        else
            return lsti_refuse_byte(parser, text->line, c, "a sequence");
        follows_symbol = is_symbol(c);
        parser->is_paused =
            follows_symbol && parser->pause_at > 0 && parser->symbols.count >= parser->pause_at;
    }
    return LST_OK;
}

/* If a file that ends in a comment and no newline is joined to another, the comment swallows a
 * header. That cannot be told from a comment such as "A>G", so it earns only a warning. */
static lst_status_t skip_comment(parser_t *parser)
{
    decoded_file_t *text = &parser->text;
    for (int before = 0, c; !parser->warned_of_joint && (c = text_peek(text)) > 0 && c != '\n';
         before = c) {
        text->at++;
        parser->warned_of_joint =
            c == '>' && before != ' ' && before != '-' && !starts_comment(before);
        if (parser->warned_of_joint)
            lsti_warn(parser->options.warn, parser->options.context,
                      "%s: line %" PRIu64 ": skipped a comment that holds a '>'; if a header "
                      "starts there, put it on a line of its own",
                      parser->source.name, text->line);
    }
    return lsti_skip_line(parser);
}

lst_status_t lsti_read_fasta(parser_t *parser)
{
    bool follows_fastq = parser->had_qualities;
    bool resumes = parser->is_paused;
    parser->is_paused = false;
    TRY(resumes ? read_sequence_line(parser, true) : lsti_take_header(parser));
    for (int c; !parser->is_paused && !ends_record(c = text_skip_blanks(&parser->text));)
        TRY(starts_comment(c) ? skip_comment(parser) : read_sequence_line(parser, false));
    if (parser->is_paused)
        return LST_OK;
    if (follows_fastq && parser->record.length == 0)
        return REFUSE_AT(parser, parser->record.line, LST_ERR_INPUT,
                         "this is neither a FASTA record nor part of the FASTQ record above");
    return lsti_finish_record(parser, false);
}
