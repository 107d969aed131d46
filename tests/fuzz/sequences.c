/* Fuzzes the reader of FASTA, FASTQ and BAM, with its decompression and decoding. */
#include "fuzz/reader_checks.h"

#include <htslib/bgzf.h>
#include <htslib/hts_log.h>

/* No mutation would keep a block's checksum, so BAM is mutated bare and compressed here. */
static void check_bam(const uint8_t *data, size_t size)
{
    static char file[2 * BGZF_MAX_BLOCK_SIZE];
    static kstring_t records;
    size_t block = BGZF_MAX_BLOCK_SIZE, end_marker = BGZF_MAX_BLOCK_SIZE;
    INSIST(bgzf_compress(file, &block, data, size, 0) == 0);
    INSIST(bgzf_compress(file + block, &end_marker, data, 0, -1) == 0);
    transcribe(file, block + end_marker, (lst_reader_options_t){.role = LST_ROLE_QUERIES},
               &records);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    hts_set_log_level(HTS_LOG_OFF);
    if (size >= 4 && size <= BGZF_BLOCK_SIZE && memcmp(data, "BAM\1", 4) == 0)
        check_bam(data, size);
    else
        check_text(data, size, (lst_reader_options_t){.role = LST_ROLE_REFERENCE});
    return 0;
}
