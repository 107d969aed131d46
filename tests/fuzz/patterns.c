/* Fuzzes the readers of pattern lists and of patterns given as strings, in each alphabet. */
#include "fuzz/reader_checks.h"

static void check_given(const uint8_t *data, size_t size, lst_reader_options_t options)
{
    char *string = strndup((const char *)data, size);
    const char *strings[] = {string};
    lst_reader_t *reader;
    const lst_record_t *record;
    lst_error_t error;
    INSIST(string && lst_reader_open_patterns(strings, 1, &options, &reader, &error) == LST_OK);
    lst_status_t status;
    while ((status = lst_reader_next(reader, &record, &error)) == LST_OK && record)
        if (record->header_length > 0)
            check_record(record);
    INSIST(status == LST_OK || (status == LST_ERR_INPUT && error.message[0]));
    lst_reader_close(reader);
    free(string);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static kstring_t records;
    lst_reader_options_t options = {
        .size = sizeof options, .alphabet = size % 3, .column = size % 7 == 0 ? "2" : NULL};
    /* Whether these make the input FASTA or FASTQ depends on the chunk that they are in. */
    if (memchr(data, '>', size) || memchr(data, '@', size))
        transcribe(data, size, options, &records);
    else
        check_text(data, size, options);
    check_given(data, size, options);
    options.role = LST_ROLE_PAIRS;
    transcribe(data, size, options, &records);
    return 0;
}
