/* The public reader: tells the format from the content and hands each record to its parser. */
#include "io/reader.h"

#include "io/bytes/foreign.h"
#include "io/format/bam.h"
#include "io/format/fasta.h"
#include "io/format/fastq.h"
#include "io/format/lines.h"
#include "io/format/stockholm.h"
#include "io/table/given.h"
#include "io/table/list.h"
#include "io/table/scheme.h"

/* FASTA and FASTQ are one format here: files joined by cat may hold both. */
typedef enum {
    FORMAT_FASTX,
    FORMAT_LIST,
    FORMAT_BAM,
    FORMAT_LINES,
    FORMAT_GIVEN,
    FORMAT_STOCKHOLM
} sequence_format_t;

struct lst_reader {
    parser_t parser;
    sequence_format_t format;
    list_t list;
    scheme_t scheme;
    given_t given;
    bam_input_t bam;
    stockholm_t stockholm;
};

/* Queries are a list unless a line of their first chunk starts as a header does. */
static bool has_header(const decoded_file_t *text)
{
    for (const char *at = text->at; *at; at += strcspn(at, "\n")) {
        at += strspn(at, " \t\n");
        if (*at == '>' || *at == '@')
            return true;
    }
    return false;
}

static lst_status_t start(lst_reader_t *reader, const char *path)
{
    parser_t *parser = &reader->parser;
    bool is_reference = parser->options.role == LST_ROLE_REFERENCE;
    parser->source.is_eager = parser->options.eager != 0;
    TRY(lsti_source_open(&parser->source, path, parser->options.name, &parser->error));
    if (parser->source.is_bam && parser->options.role >= LST_ROLE_LINES)
        return FAIL(&parser->error, LST_ERR_INPUT, "%s: this is BAM, and not text",
                    parser->source.name);
    if (parser->source.is_bam && is_reference)
        return FAIL(&parser->error, LST_ERR_INPUT,
                    "%s: this is BAM, which can hold queries but not a reference; convert it with "
                    "'samtools fasta'",
                    parser->source.name);
    if (parser->source.is_bam) {
        reader->format = FORMAT_BAM;
        return lsti_bam_open(parser, &reader->bam);
    }
    if (parser->options.threads > 1)
        lsti_source_inflate_ahead(&parser->source, TEXT_CHUNK);
    TRY(lsti_text_open(&parser->text, &parser->source, &parser->error));
    if (parser->options.role == LST_ROLE_LINES) {
        reader->format = FORMAT_LINES;
        parser->mark_ends_line = true;
        return LST_OK;
    }
    while (parser->source.is_eager && !has_header(&parser->text) &&
           lsti_text_read_on(&parser->text))
        continue;
    const decoded_file_t *text = &parser->text;
    if (parser->options.role == LST_ROLE_ALIGNMENT && lsti_is_stockholm(text)) {
        reader->format = FORMAT_STOCKHOLM;
        return LST_OK;
    }
    TRY(lsti_refuse_foreign_format(parser->source.name, text->at, (size_t)(text->end - text->at),
                                   &parser->error));
    if (!is_reference && parser->options.role != LST_ROLE_ALIGNMENT && !has_header(&parser->text)) {
        reader->format = FORMAT_LIST;

        parser->mark_ends_line = true;
        return LST_OK;
    }
    return lsti_skip_preamble(parser);
}

/* Queries may be none, but then the file must be empty and not some other text. */
static lst_status_t check_not_empty(parser_t *parser)
{
    if (parser->record_count > 0 || parser->is_paused)
        return LST_OK;
    if (parser->options.role == LST_ROLE_REFERENCE)
        return FAIL(&parser->error, LST_ERR_INPUT,
                    "%s: %s; a reference needs a FASTA or FASTQ record", parser->source.name,
                    parser->text.line == 1 ? "the file is empty" : "the file holds no records");
    if (parser->title_lines > 0 && parser->options.role != LST_ROLE_ALIGNMENT)
        return FAIL(&parser->error, LST_ERR_INPUT,
                    "%s: the file holds text but no patterns; give FASTA, FASTQ, BAM or a list",
                    parser->source.name);
    return LST_OK;
}

static lst_status_t read_record(lst_reader_t *reader)
{
    parser_t *parser = &reader->parser;
    if (reader->format == FORMAT_BAM)
        return lsti_read_bam(parser, &reader->bam);
    if (reader->format == FORMAT_LINES)
        return lsti_read_line(parser);
    if (reader->format == FORMAT_GIVEN)
        return lsti_read_given(parser, &reader->given);
    if (reader->format == FORMAT_STOCKHOLM)
        return lsti_read_stockholm(parser, &reader->stockholm);
    if (parser->awaits_header)
        TRY(lsti_find_next_header(parser));
    if (reader->format == FORMAT_LIST)
        TRY(lsti_read_list(parser, &reader->list));
    else if (parser->is_paused)
        TRY(lsti_read_fasta(parser));
    else if (text_peek(&parser->text) != END_OF_TEXT)
        TRY(*parser->text.at == '>' ? lsti_read_fasta(parser) : lsti_read_fastq(parser));
    return check_not_empty(parser);
}

/* Pairs that share a row are delivered at once. Single primers wait for the end of the file, and
 * are added to the `count` of records that the caller has had. */
static lst_status_t read_pair(lst_reader_t *reader, uint64_t *count)
{
    parser_t *parser = &reader->parser;
    while (!reader->scheme.is_paired) {
        TRY(read_record(reader));
        if (parser->record_count == *count)
            break;
        if (parser->record.mate != 0)
            return LST_OK;
        TRY(lsti_add_primer(parser, &reader->scheme));
        *count = parser->record_count;
    }
    return parser->text.failure.status == LST_OK ? lsti_read_scheme(parser, &reader->scheme)
                                                 : LST_OK;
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

static lst_status_t new_reader(const lst_reader_options_t *options, lst_reader_t **reader,
                               lst_error_t *error)
{
    lst_reader_options_t own;
    TRY(lsti_read_options(&own, sizeof own, options, error));
    if (own.role > LST_ROLE_ALIGNMENT)
        return FAIL(error, LST_ERR_ARGUMENT, "the reader's role is not an lst_role_t");
    if (own.alphabet > LST_ALPHABET_PROTEIN)
        return FAIL(error, LST_ERR_ARGUMENT, "the reader's alphabet is not an lst_alphabet_t");
    if (own.keep_length == 0)
        own.keep_length = LST_MAX_SEQUENCE_LENGTH;
    if (!(*reader = calloc(1, sizeof **reader)))
        return FAIL_MEMORY(error);
    (*reader)->parser.options = own;
    return LST_OK;
}

lst_status_t lst_reader_open(const char *path, const lst_reader_options_t *options,
                             lst_reader_t **reader, lst_error_t *error)
{
    if (reader)
        *reader = NULL;
    if (!path || !reader)
        return FAIL(error, LST_ERR_ARGUMENT, "a path and a place for the reader are needed");
    TRY(new_reader(options, reader, error));
    start(*reader, path);
    lst_status_t status = outcome(&(*reader)->parser, error);
    if (status != LST_OK) {
        lst_reader_close(*reader);
        *reader = NULL;
    }
    return status;
}

lst_status_t lst_reader_open_patterns(const char *const *strings, size_t count,
                                      const lst_reader_options_t *options, lst_reader_t **reader,
                                      lst_error_t *error)
{
    if (reader)
        *reader = NULL;
    if ((!strings && count > 0) || !reader)
        return FAIL(error, LST_ERR_ARGUMENT, "patterns and a place for the reader are needed");
    TRY(new_reader(options, reader, error));
    (*reader)->format = FORMAT_GIVEN;
    (*reader)->given = (given_t){.strings = strings, .count = count};
    (*reader)->parser.source.name = strdup("the patterns given");
    if ((*reader)->parser.source.name)
        return LST_OK;
    lst_reader_close(*reader);
    *reader = NULL;
    return FAIL_MEMORY(error);
}

lst_status_t lst_reader_next(lst_reader_t *reader, const lst_record_t **record, lst_error_t *error)
{
    if (!reader || !record)
        return FAIL(error, LST_ERR_ARGUMENT, "a reader and a place for the record are needed");
    parser_t *parser = &reader->parser;
    uint64_t count = parser->record_count;
    if (parser->error.status == LST_OK && parser->options.role == LST_ROLE_PAIRS)
        read_pair(reader, &count);
    else if (parser->error.status == LST_OK)
        read_record(reader);
    lst_status_t status = outcome(parser, error);
    *record = status == LST_OK && parser->record_count > count ? &parser->record : NULL;
    return status;
}

lst_status_t lsti_reader_next_piece(lst_reader_t *reader, size_t size, record_piece_t *piece,
                                    lst_error_t *error)
{
    parser_t *parser = &reader->parser;
    parser->symbols.count = 0;
    parser->pause_at = size;
    lst_status_t status = lst_reader_next(reader, &piece->record, error);
    parser->pause_at = 0;
    *piece = (record_piece_t){parser->is_paused ? &parser->record : piece->record,
                              parser->symbols.at, parser->symbols.count, !parser->is_paused};
    return status;
}

const char *lst_reader_sam_header(const lst_reader_t *reader)
{
    return reader->bam.header ? reader->bam.header : "";
}

const char *lsti_reader_name(const lst_reader_t *reader)
{
    return reader->parser.source.name;
}

bool lsti_reader_is_compressed(const lst_reader_t *reader)
{
    return reader->parser.source.is_compressed;
}

void lst_reader_close(lst_reader_t *reader)
{
    if (!reader)
        return;
    lsti_bam_close(&reader->bam);
    lsti_list_free(&reader->list);
    lsti_scheme_free(&reader->scheme);
    lsti_stockholm_free(&reader->stockholm);
    vector_free(&reader->given.entries.bare.symbols);
    lsti_parser_free(&reader->parser);
    free(reader);
}
