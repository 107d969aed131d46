#include "io/bytes/foreign.h"

#include "base/motif.h"
#include "base/status.h"

#include <string.h>

typedef struct {
    size_t offset;
    const char *magic;
    size_t size;
    const char *kind, *advice;
} signature_t;

#define AT(offset, magic) offset, magic, sizeof(magic) - 1

static const char to_fasta[] = "convert it to FASTA first";
static const char to_utf8[] = "save it as UTF-8";
static const char to_fastq[] = "convert it with 'samtools fastq'";
static const char to_text[] = "save it as plain text or CSV";
static const char failed_download[] = "the download probably failed";

static const signature_t binary_signatures[] = {
    {AT(0, "\x89LSTI\r\n\x1a"), "an lstrie index, not a sequence file",
     "an index is opened only as an uncompressed regular file, and 'lstrie extract' gives its "
     "sequences"},
    {AT(4, "1AY&SY"), "compressed with bzip2", "unpack it with 'bzip2 -dc'"},
    {AT(4, "\x17rE8P\x90"), "compressed with bzip2", "unpack it with 'bzip2 -dc'"},
    {AT(0, "\3757zXZ\0"), "compressed with xz", "unpack it with 'xz -dc'"},
    {AT(0, "\x28\xb5\x2f\xfd"), "compressed with zstd", "unpack it with 'zstd -dc'"},
    {AT(0, "\x50\x2a\x4d\x18"), "compressed with zstd", "unpack it with 'zstd -dc'"},
    {AT(0, "\x04\x22\x4d\x18"), "compressed with lz4", "unpack it with 'lz4 -dc'"},
    {AT(0, "\x1f\x9d"), "compressed with compress", "unpack it with 'gzip -dc'"},
    {AT(0, "\x1f\x8b"), "compressed twice", "unpack it with 'gzip -dc'"},
    {AT(257, "ustar\0"), "a tar archive", "unpack it with 'tar -xf'"},
    {AT(257, "ustar  \0"), "a tar archive", "unpack it with 'tar -xf'"},
    {AT(0, "PK\3\4"), "a zip archive or an office document", "unpack it, or save it as plain text"},
    {AT(0, "7z\xbc\xaf\x27\x1c"), "a 7z archive", "unpack it with '7z x'"},
    {AT(0, "\xd0\xcf\x11\xe0"), "an office document", to_text},
    {AT(0, "%PDF-"), "a PDF document", to_text},
    {AT(0, "BAM\1"), "BAM that has lost its BGZF blocks", "compress it with 'bgzip'"},
    {AT(0, "CRAM\2"), "CRAM", to_fastq},
    {AT(0, "CRAM\3"), "CRAM", to_fastq},
    {AT(0, "NCBI.sra"), "an SRA archive", "convert it with 'fasterq-dump'"},
    {AT(0, "\x43\x27\x41\x1a"), "a 2bit file", "convert it with 'twoBitToFa'"},
    {AT(0, "\xff\xfe\0\0"), "UTF-32 text", to_utf8},
    {AT(0, "\0\0\xfe\xff"), "UTF-32 text", to_utf8},
    {0},
};

static const signature_t text_signatures[] = {
    {AT(0, "LOCUS   "), "a GenBank file", to_fasta},
    {AT(0, "ID   "), "an EMBL or UniProt flat file", to_fasta},
    {AT(0, "CLUSTAL "), "a Clustal alignment", to_fasta},
    {AT(0, "# STOCKHOLM"), "a Stockholm alignment", to_fasta},
    {AT(0, "#NEXUS"), "a NEXUS file", to_fasta},
    {AT(0, "##gff-version"), "a GFF annotation", "give the FASTA file that it describes"},
    {AT(0, "##fileformat=VCF"), "a VCF file", "give the FASTA file that it describes"},
    {AT(0, "@HD\tVN:"), "SAM", to_fastq},
    {AT(0, "@SQ\tSN:"), "SAM", to_fastq},
    {AT(0, "@RG\tID:"), "SAM", to_fastq},
    {AT(0, "@PG\tID:"), "SAM", to_fastq},
    {AT(0, "{\\rtf"), "an RTF document", to_text},
    {AT(0, "{\""), "JSON", failed_download},
    {AT(0, "{\n"), "JSON", failed_download},
    {AT(0, "<"), "an HTML or XML page", failed_download},
    {AT(0, "version https://git-lfs"), "a Git LFS pointer", "get the file with 'git lfs pull'"},
    {0},
};

static lst_status_t refuse(const char *name, const char *kind, const char *advice,
                           lst_error_t *error)
{
    return FAIL(error, LST_ERR_INPUT, "%s: this is %s; %s", name, kind, advice);
}

static lst_status_t refuse_known(const signature_t *known, const char *name, const char *bytes,
                                 size_t size, lst_error_t *error)
{
    for (; known->magic; known++)
        if (known->offset + known->size <= size &&
            memcmp(bytes + known->offset, known->magic, known->size) == 0)
            return refuse(name, known->kind, known->advice, error);
    return LST_OK;
}

lst_status_t lsti_refuse_foreign_bytes(const char *name, const void *bytes, size_t size,
                                       lst_error_t *error)
{
    return refuse_known(binary_signatures, name, bytes, size, error);
}

lst_status_t lsti_refuse_foreign_text(const char *name, const char *text, size_t size,
                                      lst_error_t *error)
{
    if (size >= 4 && ((text[0] && !text[1] && text[2] && !text[3]) ||
                      (!text[0] && text[1] && !text[2] && text[3])))
        return refuse(name, "UTF-16 text without a byte-order mark", to_utf8, error);
    size_t blanks = strspn(text, " \t\n");
    text += blanks, size -= blanks;
    if (strcspn(text, "\n") == strlen(text) && strlen(text) < size)
        return refuse(name, "binary data", "give a text file, in which newlines part the lines",
                      error);
    return LST_OK;
}

/* A list may open with a motif such as <M-x(2)-K, which is no tag. */
static bool starts_with_motif(const char *text)
{
    size_t size = strcspn(text, "\t\n");
    motif_form_t form = lsti_motif_form(text, size);
    return *text == '<' && form.is_motif && !form.fault &&
           (strcspn(text, "-[{") < size ||
            (text[size - 1] != '>' && strcspn(text, " abcdefghijklmnopqrstuvwyz") >= size));
}

lst_status_t lsti_refuse_foreign_format(const char *name, const char *text, size_t size,
                                        lst_error_t *error)
{
    size_t blanks = strspn(text, " \t\n");
    return starts_with_motif(text + blanks)
               ? LST_OK
               : refuse_known(text_signatures, name, text + blanks, size - blanks, error);
}
