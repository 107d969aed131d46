#include "io/format/bam.h"

#include <errno.h>

enum { NO_QUALITY = 0xff, PHRED_OFFSET = '!', MAX_QUALITY = '~' - PHRED_OFFSET };

static lst_status_t refuse_cut(parser_t *parser)
{
    parser->source.lacks_end_marker = true;
    return lsti_source_cut_short(&parser->source, &parser->error);
}

/* For a call of htslib that failed, and before which errno was cleared. */
static lst_status_t refuse_damage(parser_t *parser, const bam_input_t *input)
{
    const char *name = parser->source.name;
    if (errno == ENOMEM)
        return REFUSE_AT(parser, input->read_count + 1, LST_ERR_MEMORY, "out of memory");
    if ((errno = herrno(input->file->fp)) != 0)
        return FAIL_ERRNO(&parser->error, "cannot read %s", name);
    return REFUSE_AT(parser, input->read_count + 1, LST_ERR_INPUT,
                     "the BAM data is cut short or corrupt; copy or download the file again");
}

lst_status_t lsti_bam_open(parser_t *parser, bam_input_t *input)
{
    input->read = bam_init1();
    input->file = input->read ? bgzf_hopen(parser->source.file, "r") : NULL;
    if (!input->file)
        return FAIL_MEMORY(&parser->error);
    parser->source.file = NULL;
    /* Found here, a cut is refused at once, and htslib has no cause to log it. */
    if (bgzf_check_EOF(input->file) == 0)
        return refuse_cut(parser);
    errno = 0;
    sam_hdr_t *header = bam_hdr_read(input->file);
    if (!header)
        return refuse_damage(parser, input);
    const char *text = sam_hdr_str(header);
    input->header = strdup(text ? text : "");
    sam_hdr_destroy(header);
    return input->header ? LST_OK : FAIL_MEMORY(&parser->error);
}

void lsti_bam_close(bam_input_t *input)
{
    if (input->file) {
        hclearerr(input->file->fp); /* or bgzf_close gives up before it frees anything */
        bgzf_close(input->file);
    }
    free(input->header);
    bam_destroy1(input->read);
    ks_free(&input->tags);
}

/* A read that was aligned to the reverse strand is turned back to how it was sequenced. */
static size_t stored_place(const bam1_t *read, size_t place)
{
    return bam_is_rev(read) ? (size_t)read->core.l_qseq - 1 - place : place;
}

static lst_status_t take_bases(parser_t *parser, const bam1_t *read)
{
    /* A code has a bit for each base that it may be. '=' needs the alignment, so it becomes N. */
    const char *letters = bam_is_rev(read) ? "NTGKCYSBAWRDMHVN" : "NACMGRSVTWYHKDBN";
    size_t length = parser->record.length;
    if (!vector_resize(&parser->symbols, length))
        return REFUSE_MEMORY(parser);
    char *symbols = parser->symbols.at;
    const uint8_t *codes = bam_get_seq(read);
    for (size_t i = 0; i < length; i++)
        symbols[i] = letters[bam_seqi(codes, stored_place(read, i))];
    return LST_OK;
}

static lst_status_t take_qualities(parser_t *parser, const bam1_t *read)
{
    size_t length = parser->record.length;
    if (!vector_resize(&parser->qualities, length))
        return REFUSE_MEMORY(parser);
    char *qualities = parser->qualities.at;
    const uint8_t *scores = bam_get_qual(read);
    for (size_t i = 0; i < length; i++) {
        unsigned score = scores[stored_place(read, i)];
        qualities[i] = (char)(PHRED_OFFSET + (score < MAX_QUALITY ? score : MAX_QUALITY));
    }
    return LST_OK;
}

/* These would contradict the next alignment of the read. */
static bool describes_alignment(const uint8_t *tag)
{
    static const char tags[] = "AS CG MC MD MQ NH NM SA XA XS pa";
    for (const char *at = tags; at < tags + sizeof tags; at += 3)
        if (memcmp(at, tag, 2) == 0)
            return true;
    return false;
}

static lst_status_t take_tags(parser_t *parser, bam_input_t *input)
{
    const uint8_t *at = bam_get_aux(input->read), *end = input->read->data + input->read->l_data;
    kstring_t *tags = ks_clear(&input->tags);
    for (errno = 0; at && end - at >= 4;) {
        size_t before = tags->l;
        bool is_dropped = describes_alignment(at);
        at = tags->l > 0 && kputc('\t', tags) < 0 ? NULL
                                                  : sam_format_aux1(at, at[2], at + 3, end, tags);
        if (is_dropped)
            tags->l = before;
    }
    if (!at || kputsn("", 0, tags) < 0)
        return refuse_damage(parser, input);
    for (char *c = tags->s; (c = strpbrk(c, "\r\n"));)
        *c = ' ';
    parser->record.tags = tags->s;
    return LST_OK;
}

static uint64_t mate_of(const bam1_t *read)
{
    unsigned flags = read->core.flag & (BAM_FPAIRED | BAM_FREAD1 | BAM_FREAD2);
    return flags == (BAM_FPAIRED | BAM_FREAD1) ? 1 : flags == (BAM_FPAIRED | BAM_FREAD2) ? 2 : 0;
}

static lst_status_t take_read(parser_t *parser, bam_input_t *input)
{
    const bam1_t *read = input->read;
    lsti_begin_record(parser, input->read_count);
    char *name = bam_get_qname(read);
    for (char *c = name; (c = strpbrk(c, "\r\n"));)
        *c = ' '; /* a header is one line */
    TRY(lsti_set_header(parser, name, strlen(name)));

    parser->record.mate = mate_of(read);
    parser->record.failed_check = (read->core.flag & BAM_FQCFAIL) != 0;
    if (parser->options.keep_tags)
        TRY(take_tags(parser, input));
    parser->record.length = (uint64_t)read->core.l_qseq;
    bool has_qualities = read->core.l_qseq > 0 && *bam_get_qual(read) != NO_QUALITY;
    if (keeps_sequence(parser))
        TRY(take_bases(parser, read));
    if (keeps_sequence(parser) && has_qualities)
        TRY(take_qualities(parser, read));
    return lsti_finish_record(parser, has_qualities);
}

lst_status_t lsti_read_bam(parser_t *parser, bam_input_t *input)
{
    for (;;) {
        errno = 0;
        int result = bam_read1(input->file, input->read);
        if (result < -1 || input->file->errcode)
            return refuse_damage(parser, input);
        if (result == -1)
            return input->file->no_eof_block ? refuse_cut(parser) : LST_OK;
        input->read_count++;
        if (!(input->read->core.flag & (BAM_FSECONDARY | BAM_FSUPPLEMENTARY)))
            return take_read(parser, input);
    }
}
