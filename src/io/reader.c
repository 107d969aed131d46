/* The public reader: tells the format from the content and hands each record to its parser. */
#include "io/fasta.h"
#include "io/fastq.h"

#include <lstrie/reader.h>

struct lst_reader {
    parser_t parser;
};

static lst_status_t start(lst_reader_t *reader, const char *path)
{
    parser_t *parser = &reader->parser;
    TRY(lsti_source_open(&parser->source, path, &parser->error));
    TRY(lsti_text_open(&parser->text, &parser->source, &parser->error));
    TRY(lsti_skip_preamble(parser));
    if (parser->options.role == LST_ROLE_REFERENCE && text_peek(&parser->text) == END_OF_TEXT)
        return FAIL(&parser->error, LST_ERR_INPUT, "%s: the file holds no sequences",
                    parser->source.name);
    return LST_OK;
}

static lst_status_t read_record(lst_reader_t *reader)
{
    parser_t *parser = &reader->parser;
    int c = text_peek(&parser->text);
    if (c == END_OF_TEXT)
        return LST_OK;
    return c == '>' ? lsti_read_fasta(parser) : lsti_read_fastq(parser);
}

/* A failure to read outranks whatever a parser made of the text's sudden end. */
static lst_status_t outcome(parser_t *parser, lst_error_t *error)
{
    if (parser->text.failure.status != LST_OK)
        parser->error = parser->text.failure;
    if (parser->error.status != LST_OK && error)
        *error = parser->error;
    return parser->error.status;
}

lst_status_t lst_reader_open(const char *path, const lst_reader_options_t *options,
                             lst_reader_t **reader, lst_error_t *error)
{
    if (reader)
        *reader = NULL;
    if (!path || !reader)
        return FAIL(error, LST_ERR_ARGUMENT, "a path and a place for the reader are needed");
    lst_reader_options_t own;
    TRY(lsti_read_options(&own, sizeof own, options, error));
    if (own.role > LST_ROLE_REFERENCE)
        return FAIL(error, LST_ERR_ARGUMENT, "the reader's role is not an lst_role_t");
    if (own.keep_length == 0)
        own.keep_length = LST_MAX_SEQUENCE_LENGTH;

    lst_reader_t *opened = calloc(1, sizeof *opened);
    if (!opened)
        return FAIL_MEMORY(error);
    opened->parser.options = own;
    start(opened, path);
    lst_status_t status = outcome(&opened->parser, error);
    if (status == LST_OK)
        *reader = opened;
    else
        lst_reader_close(opened);
    return status;
}

lst_status_t lst_reader_next(lst_reader_t *reader, const lst_record_t **record, lst_error_t *error)
{
    if (!reader || !record)
        return FAIL(error, LST_ERR_ARGUMENT, "a reader and a place for the record are needed");
    parser_t *parser = &reader->parser;
    uint64_t count = parser->record_count;
    if (parser->error.status == LST_OK)
        read_record(reader);
    lst_status_t status = outcome(parser, error);
    *record = status == LST_OK && parser->record_count > count ? &parser->record : NULL;
    return status;
}

void lst_reader_close(lst_reader_t *reader)
{
    if (!reader)
        return;
    lsti_parser_free(&reader->parser);
    free(reader);
}
