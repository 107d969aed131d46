#include "construct/input.h"

#include "base/alphabet.h"
#include "base/bits.h"
#include "base/status.h"
#include "construct/labels.h"
#include "io/format/letters.h"

#include <inttypes.h>

#include <stdio.h>
#include <string.h>

enum {
    MOST_WAITING_BYTES = 4 << 20, /* records with hardly any letters must not pile up */
    NAME_SHOWN = 200,
};

static bool hold_back(input_t *input, const lst_record_t *record, const char *file)
{
    size_t header_size = record->header_length + 1, file_size = file ? strlen(file) + 1 : 0;
    size_t size = header_size + file_size + record->length;
    char *strings = malloc(size);
    if (!strings || !vector_push(&input->waiting, (waiting_record_t){*record, NULL, strings})) {
        free(strings);
        return false;
    }
    waiting_record_t *copy = vector_last(&input->waiting);
    copy->record.header = memcpy(strings, record->header, header_size);
    copy->file = file ? memcpy(strings + header_size, file, file_size) : NULL;
    copy->record.symbols = memcpy(strings + size - record->length, record->symbols, record->length);
    input->waiting_bytes += size + sizeof *copy;
    return true;
}

static lst_status_t settle_alphabet(input_t *input, lst_error_t *error)
{
    input->set_alphabet(input->context, lsti_detect_alphabet(input->sample));
    input->alphabet_is_known = true;
    for (size_t i = 0; i < input->waiting.count; i++) {
        const waiting_record_t *copy = &input->waiting.at[i];
        TRY(input->accept(input->context, &copy->record, copy->file, error));
    }
    lsti_input_free(input);
    return LST_OK;
}

/* Adds a record's letters to the sample, and says whether to wait for more. */
static bool sample_wants_more(input_t *input, const lst_record_t *record)
{
    if (!record->symbols)
        return false;
    for (uint64_t i = 0; i < record->length && input->sampled < ALPHABET_SAMPLE; i++) {
        input->sample[(uint8_t)record->symbols[i]]++;
        input->sampled++;
    }
    return input->sampled < ALPHABET_SAMPLE && input->waiting_bytes < MOST_WAITING_BYTES;
}

lst_status_t lsti_input_record(input_t *input, const lst_record_t *record, const char *file,
                               lst_error_t *error)
{
    if (!input->alphabet_is_known) {
        if (sample_wants_more(input, record))
            return hold_back(input, record, file) ? LST_OK : FAIL_MEMORY(error);
        TRY(settle_alphabet(input, error));
    }
    return input->accept(input->context, record, file, error);
}

lst_status_t lsti_input_peek(input_t *input, lst_reader_t *reader, record_piece_t *piece,
                             lst_error_t *error)
{
    for (;;) {
        TRY(lsti_reader_next_piece(reader, ALPHABET_SAMPLE, piece, error));
        if (!piece->record || !sample_wants_more(input, &(lst_record_t){.symbols = piece->symbols,
                                                                        .length = piece->count}))
            return LST_OK;
        if (!hold_back(input, piece->record, lsti_reader_name(reader)))
            return FAIL_MEMORY(error);
    }
}

/* The records are labelled after the path `label`, unless that is NULL. */
static lst_status_t read_records(input_t *input, lst_reader_t *reader, const char *label,
                                 bytes_t *header, lst_error_t *error)
{
    for (;;) {
        const lst_record_t *read;
        TRY(lst_reader_next(reader, &read, error));
        if (!read)
            return LST_OK;
        lst_record_t record = *read;
        if (label)
            TRY(lsti_label_record(&record, label, header, error));
        TRY(lsti_input_record(input, &record, lsti_reader_name(reader), error));
    }
}

lst_status_t lsti_input_rest(input_t *input, lst_reader_t *reader, lst_error_t *error)
{
    return read_records(input, reader, NULL, NULL, error);
}

lst_status_t lsti_input_files(input_t *input, input_files_t files,
                              const lst_reader_options_t *options, lst_error_t *error)
{
    if (files.are_labelled)
        TRY(lsti_check_stems(files.paths, files.count, error));
    for (size_t i = 0; i < files.count; i++) {
        lst_reader_t *reader;
        TRY(lst_reader_open(files.paths[i], options, &reader, error));
        bytes_t header = {0};
        lst_status_t status =
            read_records(input, reader, files.are_labelled ? files.paths[i] : NULL, &header, error);
        vector_free(&header);
        lst_reader_close(reader);
        TRY(status);
    }
    return LST_OK;
}

lst_status_t lsti_input_flush(input_t *input, lst_error_t *error)
{
    return input->waiting.count > 0 ? settle_alphabet(input, error) : LST_OK;
}

void lsti_input_free(input_t *input)
{
    for (size_t i = 0; i < input->waiting.count; i++)
        free(input->waiting.at[i].strings);
    vector_free(&input->waiting);
}

lst_status_t lsti_record_from_header(const char *header, lst_record_t *record, lst_error_t *error)
{
    if (!header || !*(header = lsti_next_word(header)))
        return FAIL(error, LST_ERR_ARGUMENT, "a sequence needs a header with a name");
    *record = (lst_record_t){.header = header,
                             .header_length = strlen(header),
                             .name_length = lsti_word_length(header),
                             .symbols = ""};
    char place[PLACE_SIZE];
    if (record->header_length > LST_MAX_HEADER_LENGTH)
        return FAIL(error, LST_ERR_LIMIT, "%s: its header is longer than %" PRIu64 " bytes",
                    lsti_record_place(place, record, NULL, 0), LST_MAX_HEADER_LENGTH);
    if (strpbrk(header, "\r\n"))
        return FAIL(error, LST_ERR_INPUT, "%s: a header is one line",
                    lsti_record_place(place, record, NULL, 0));
    return LST_OK;
}

const char *lsti_record_place(char place[PLACE_SIZE], const lst_record_t *record, const char *file,
                              uint64_t line)
{
    int shown = (int)min_u64(record->name_length, NAME_SHOWN);
    if (file && line)
        snprintf(place, PLACE_SIZE, "%.400s: line %" PRIu64 ": sequence '%.*s'", file, line, shown,
                 record->header);
    else
        snprintf(place, PLACE_SIZE, "%.400s%ssequence '%.*s'", file ? file : "", file ? ": " : "",
                 shown, record->header);
    return place;
}
