/* Fuzzes the reader of pattern lists. */
#include "fuzz/reader_checks.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static kstring_t records;
    /* Whether these make the input FASTA or FASTQ depends on the chunk that they are in. */
    if (memchr(data, '>', size) || memchr(data, '@', size))
        transcribe(data, size, LST_ROLE_QUERIES, &records);
    else
        check_text(data, size, LST_ROLE_QUERIES);
    return 0;
}
