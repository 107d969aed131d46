#include "program/bam_records.h"

#include "program/buffer.h"

#include <stdalign.h>

void begin_bam_output(output_t *output, sam_hdr_t *header)
{
    output_compress(output);
    if (bam_hdr_write(output->compressor, header) != 0)
        output_fail(output);
}

size_t bam_record_size(const bam1_t *record)
{
    size_t unit = alignof(bam1_t);
    return sizeof *record + ((size_t)record->l_data + unit - 1) / unit * unit;
}

char *put_bam_record(char *to, const bam1_t *record)
{
    put_bytes(put_bytes(to, record, sizeof *record), record->data, (size_t)record->l_data);
    return to + bam_record_size(record);
}

void write_bam_records(output_t *output, const char *bytes, size_t size)
{
    bam1_t record;
    for (size_t offset = 0; offset < size; offset += bam_record_size(&record)) {
        memcpy(&record, bytes + offset, sizeof record);
        record.data = (uint8_t *)bytes + offset + sizeof record;
        if (bam_write1(output->compressor, &record) < 0)
            output_fail(output);
    }
}
