/* What must hold of any input that the reader accepts. */
#ifndef LSTRIE_TESTS_FUZZ_READER_CHECKS_H
#define LSTRIE_TESTS_FUZZ_READER_CHECKS_H

#include "fuzz/fuzz.h"
#include "io/bytes/decoder.h"

#include <htslib/kstring.h>

static inline void check_record(const lst_record_t *record)
{
    static const char symbols[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz-.*";
    INSIST(strlen(record->header) == record->header_length && !strpbrk(record->header, "\r\n"));
    INSIST(record->name_length > 0 && record->name_length <= record->header_length);
    for (size_t i = 0; i < record->name_length; i++)
        INSIST((unsigned char)record->header[i] > ' ' && record->header[i] != '\x7f');
    INSIST(strspn(record->symbols, symbols) == record->length && !record->symbols[record->length]);
    INSIST(!record->protein_line == !strpbrk(record->symbols, "EFIJLOPQZefijlopqz*"));
    INSIST(!record->qualities || strlen(record->qualities) == record->length);
    for (size_t i = 0; record->qualities && i < record->length; i++)
        INSIST(record->qualities[i] >= '!' && record->qualities[i] <= '~');
}

/* Writes the records to `clean`, and returns whether the whole input was accepted. */
static inline bool transcribe(const void *bytes, size_t size, lst_reader_options_t options,
                              kstring_t *clean)
{
    options.size = sizeof options;
    lst_reader_t *reader;
    const lst_record_t *record;
    lst_error_t error;
    const char *path = as_file(bytes, size);
    kputs("", ks_clear(clean));
    lst_status_t status = lst_reader_open(path, &options, &reader, &error);
    while (status == LST_OK && (status = lst_reader_next(reader, &record, &error)) == LST_OK &&
           record) {
        check_record(record);
        ksprintf(clean, "%s\n%s\n%s\n", record->header, record->symbols,
                 record->qualities ? record->qualities : "");
    }
    lst_reader_close(reader);
    INSIST(status == LST_OK || (error.status == status && strstr(error.message, path)));
    return status == LST_OK;
}

/* Reads the input, and if it is accepted, again below a comment so long that a chunk ends inside
 * it. The records must not change. */
static inline void check_text(const uint8_t *data, size_t size, lst_reader_options_t options)
{
    static kstring_t first, second, moved;
    if (!transcribe(data, size, options, &first) || size == 0 || data[0] == '\x1f')
        return;
    size_t comment = TEXT_CHUNK - crc32(0, data, (uInt)size) % size % (TEXT_CHUNK / 2);
    INSIST(ks_resize(&moved, comment + size) == 0);
    memset(moved.s, '#', comment);
    moved.s[comment - 1] = '\n';
    memcpy(moved.s + comment, data, size);
    INSIST(transcribe(moved.s, comment + size, options, &second) && strcmp(first.s, second.s) == 0);
}

#endif
