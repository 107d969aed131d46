/* What the parsers of all formats share: the record under construction, its limits, and messages
 * that name its place. */
#ifndef LSTRIE_IO_FORMAT_PARSER_H
#define LSTRIE_IO_FORMAT_PARSER_H

#include "base/status.h"
#include "base/vector.h"
#include "io/bytes/decoder.h"

typedef VECTOR(char) string_t;

typedef struct {
    lst_reader_options_t options;
    lst_error_t error;
    source_t source;
    decoded_file_t text;

    lst_record_t record;
    uint64_t record_count; /* finished so far */
    bool had_qualities;    /* the last of them did */
    bool is_named;         /* the record is open and has its header */
    bool warned_of_no_name, warned_of_joint, warned_of_old_name;
    bool mark_ends_line; /* as in a list, where a joined file may start with anything */
    uint64_t title_lines;
    size_t pause_at; /* unless 0, a FASTA record pauses once it holds so many symbols */
    bool is_paused;
    bool awaits_header; /* what follows the last FASTQ record has not been looked at */
    string_t header, symbols, qualities;
    string_t line; /* any other line that is needed whole */
} parser_t;

/* Fails with a message that names the file, the line and the open record, if there is one. */
#define REFUSE_AT(parser, line, status, ...)                                                       \
    (lsti_describe_place((parser), (line), (status), __VA_ARGS__), (status))
#define REFUSE(parser, ...) REFUSE_AT(parser, (parser)->text.line, LST_ERR_INPUT, __VA_ARGS__)
#define REFUSE_MEMORY(parser)                                                                      \
    REFUSE_AT(parser, (parser)->record.line, LST_ERR_MEMORY, "out of memory")

__attribute__((format(printf, 4, 5), cold)) void
lsti_describe_place(parser_t *parser, uint64_t line, lst_status_t status, const char *format, ...);

/* Refuses a byte that cannot be part of `what`. */
lst_status_t lsti_refuse_byte(parser_t *parser, uint64_t line, int byte, const char *what);

/* Moves the rest of the line to the end of `string`, which then ends in an uncounted NUL. */
lst_status_t lsti_take_line(parser_t *parser, string_t *string);

lst_status_t lsti_skip_line(parser_t *parser);

/* Counts a line of prose above the first record, and warns of the first such line. */
lst_status_t lsti_pass_title(parser_t *parser, uint64_t line, const char *title);

void lsti_begin_record(parser_t *parser, uint64_t line);

/* Gives the record a copy of `header`. */
lst_status_t lsti_set_header(parser_t *parser, const char *header, size_t length);

/* Finds the name in the header that has been put, with a NUL after it, in the parser's `header`. */
lst_status_t lsti_name_record(parser_t *parser);

/* Begins a record with the line at the text's `>` or `@`. */
lst_status_t lsti_take_header(parser_t *parser);

/* Adds the run of symbols from `*at` up to at most `end`, and moves `*at` past it. The run may go
 * on for one byte after `end`, and a block after it must be readable. */
lst_status_t lsti_add_symbols(parser_t *parser, const char **at, const char *end, uint64_t line);

/* The same for the text, up to the end of its chunk. */
static inline lst_status_t take_symbols(parser_t *parser)
{
    return lsti_add_symbols(parser, &parser->text.at, parser->text.end, parser->text.line);
}

static inline bool keeps_sequence(const parser_t *parser)
{
    return parser->record.length <= parser->options.keep_length || parser->pause_at > 0;
}

lst_status_t lsti_finish_record(parser_t *parser, bool has_qualities);

void lsti_parser_free(parser_t *parser);

#endif
