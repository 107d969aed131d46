#include "io/reading.h"

#include "io/bytes/decoder.h"

#include <htslib/bgzf.h>
#include <htslib/sam.h>
#include <iconv.h>
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

static void note_warning(void *context, const char *message)
{
    ksprintf(context, "%s\n", message);
}

static void note_record(kstring_t *records, const lst_record_t *record)
{
    REQUIRE(strlen(record->header) == record->header_length && record->name_length > 0 &&
                strlen(record->symbols) == record->length &&
                (!record->qualities || strlen(record->qualities) == record->length),
            "the lengths of '%s' are wrong", record->header);
    const char *description = record->header + record->name_length;
    kputsn(record->header, record->name_length, records);
    ksprintf(records, "%s%s=%s", *description ? "|" : "", description, record->symbols);
    if (record->qualities)
        ksprintf(records, "/%s", record->qualities);
    kputc('\n', records);
}

reading_t read_on_threads(const char *path, lst_role_t role, uint64_t threads)
{
    reading_t reading = {0};
    kputs("", &reading.records);
    kputs("", &reading.warnings);
    lst_reader_options_t options = {
        .size = sizeof options, .warn = note_warning, .context = &reading.warnings, .role = role};
    options.threads = threads;
    lst_reader_t *reader;
    if (lst_reader_open(path, &options, &reader, &reading.error) != LST_OK)
        return reading;
    const lst_record_t *record;
    while (lst_reader_next(reader, &record, &reading.error) == LST_OK && record)
        note_record(&reading.records, record);
    REQUIRE(lst_reader_next(reader, &record, NULL) == reading.error.status && !record,
            "the call after the last one ends differently");
    lst_reader_close(reader);
    return reading;
}

reading_t read_all(const char *path, lst_role_t role)
{
    return read_on_threads(path, role, 1);
}

reading_t read_bytes(const void *bytes, size_t size, lst_role_t role)
{
    unlink("input"); /* some file systems flush a file that is overwritten */
    write_file("input", bytes, size);
    return read_all("input", role);
}

void reading_free(reading_t *reading)
{
    ks_free(&reading->records);
    ks_free(&reading->warnings);
}

void expect_records(reading_t reading, const char *records)
{
    REQUIRE(reading.error.status == LST_OK, "expected\n%.500s\nbut: %s", records,
            reading.error.message);
    REQUIRE(strcmp(reading.records.s, records) == 0, "expected\n%.500s\nbut read\n%.500s", records,
            reading.records.s);
    reading_free(&reading);
}

void expect_refusal(reading_t reading, lst_status_t status, const char *part_of_message)
{
    REQUIRE(reading.error.status == status && strstr(reading.error.message, part_of_message),
            "expected \"%s\" but got status %d and \"%s\" after\n%.500s", part_of_message,
            reading.error.status, reading.error.message, reading.records.s);
    reading_free(&reading);
}

void expect_damage_refused_or_harmless(kstring_t *file, const char *records)
{
    for (size_t bit = 0; bit < 8 * file->l; bit++) {
        unsigned char *byte = (unsigned char *)file->s + bit / 8, original = *byte;
        *byte ^= (unsigned char)(1U << bit % 8);
        reading_t reading = read_bytes(file->s, file->l, LST_ROLE_QUERIES);
        if (reading.error.status == LST_OK)
            expect_records(reading, records);
        else
            expect_refusal(reading, LST_ERR_INPUT, "input: ");
        *byte = original;
    }
}

static void append_file(kstring_t *file, const char *path)
{
    size_t size;
    char *bytes = read_file(path, &size);
    kputsn(bytes, size, file);
    free(bytes);
    unlink(path);
}

void append_gzip(kstring_t *file, const void *bytes, size_t size)
{
    gzFile packed = gzopen("packed", "wb");
    REQUIRE(packed && gzwrite(packed, bytes, (unsigned)size) == (int)size &&
                gzclose(packed) == Z_OK,
            "writing gzip");
    append_file(file, "packed");
}

void append_bgzf(kstring_t *file, const void *bytes, size_t size, size_t block_size)
{
    BGZF *packed = bgzf_open("packed", "w");
    for (size_t done = 0; packed && done < size; done += block_size) {
        size_t part = size - done < block_size ? size - done : block_size;
        REQUIRE(bgzf_write(packed, (const char *)bytes + done, part) >= 0 &&
                    bgzf_flush(packed) == 0,
                "writing a block");
    }
    REQUIRE(packed && bgzf_close(packed) == 0, "writing BGZF");
    append_file(file, "packed");
}

void append_bam(kstring_t *file, const char *sam_lines)
{
    kstring_t sam = KS_INITIALIZE;
    ksprintf(&sam, "@SQ\tSN:chr\tLN:99\n%s", sam_lines);
    write_file("lines.sam", sam.s, sam.l);
    samFile *in = sam_open("lines.sam", "r"), *out = sam_open("packed", "wb");
    sam_hdr_t *header = in ? sam_hdr_read(in) : NULL;
    bam1_t *read = bam_init1();
    REQUIRE(out && header && read && sam_hdr_write(out, header) == 0, "starting BAM");
    while (sam_read1(in, header, read) >= 0)
        REQUIRE(sam_write1(out, header, read) >= 0, "writing BAM");
    REQUIRE(sam_close(in) == 0 && sam_close(out) == 0, "closing BAM");
    bam_destroy1(read);
    sam_hdr_destroy(header);
    ks_free(&sam);
    append_file(file, "packed");
}

void append_utf16(kstring_t *file, const char *utf8, bool big_endian)
{
    kputs(big_endian ? "\xfe\xff" : "\xff\xfe", file);
    size_t left = strlen(utf8), room = 2 * left;
    REQUIRE(ks_expand(file, room + 1) == 0, "no memory");
    char *from = (char *)utf8, *to = file->s + file->l;
    iconv_t converter = iconv_open(big_endian ? "UTF-16BE" : "UTF-16LE", "UTF-8");
    REQUIRE(iconv(converter, &from, &left, &to, &room) == 0, "'%s' is not UTF-8", utf8);
    iconv_close(converter);
    file->l = (size_t)(to - file->s);
}

typedef struct {
    const char *bytes;
    size_t size, step;
    int ends[2];
    _Atomic bool is_abandoned;
} trickle_t;

static void *feed(void *context)
{
    trickle_t *trickle = context;
    for (size_t done = 0; done < trickle->size && !trickle->is_abandoned;) {
        int waiting = 0;
        if (ioctl(trickle->ends[0], FIONREAD, &waiting) == 0 && waiting > 0) {
            sched_yield();
            continue;
        }
        size_t part = trickle->size - done < trickle->step ? trickle->size - done : trickle->step;
        ssize_t written = write(trickle->ends[1], trickle->bytes + done, part);
        done += written > 0 ? (size_t)written : 0;
    }
    close(trickle->ends[1]);
    return NULL;
}

reading_t read_trickle(const void *bytes, size_t size, size_t step, lst_role_t role)
{
    trickle_t trickle = {.bytes = bytes, .size = size, .step = step};
    pthread_t feeder;
    REQUIRE(pipe(trickle.ends) == 0 && dup2(trickle.ends[0], STDIN_FILENO) == STDIN_FILENO &&
                pthread_create(&feeder, NULL, feed, &trickle) == 0,
            "making a pipe");
    reading_t reading = read_all("-", role);
    trickle.is_abandoned = true;
    pthread_join(feeder, NULL);
    close(trickle.ends[0]);
    return reading;
}

typedef struct {
    lst_role_t role;
    lst_status_t status;
    const char *expected;
} outcome_t;

static void expect(reading_t reading, outcome_t outcome)
{
    if (outcome.status == LST_OK)
        expect_records(reading, outcome.expected);
    else
        expect_refusal(reading, outcome.status, outcome.expected);
}

static void expect_from_containers(const kstring_t *text, outcome_t outcome)
{
    kstring_t members = KS_INITIALIZE, blocks = KS_INITIALIZE;
    append_gzip(&members, text->s, text->l / 2);
    append_gzip(&members, text->s + text->l / 2, text->l - text->l / 2);
    append_bgzf(&blocks, text->s, text->l, 1);
    expect(read_bytes(members.s, members.l, outcome.role), outcome);
    expect(read_bytes(blocks.s, blocks.l, outcome.role), outcome);
    expect(read_trickle(text->s, text->l, 7, outcome.role), outcome);
    ks_free(&members);
    ks_free(&blocks);
}

/* Puts a comment line in front, so long that the first chunk ends at each byte in turn. The
 * decoder holds a few bytes back, so the sweep starts a little early. */
static void expect_across_chunks(const kstring_t *text, outcome_t outcome)
{
    if (outcome.status != LST_OK) /* the comment changes the line's number */
        outcome.expected += strspn(outcome.expected, "line 0123456789");
    char *padded = periodic_text("#", TEXT_CHUNK + text->l);
    for (size_t shift = 0; shift < text->l + BLOCK_SIZE; shift++) {
        size_t comment = TEXT_CHUNK - shift;
        padded[comment - 1] = '\n';
        memcpy(padded + comment, text->s, text->l);
        expect(read_bytes(padded, comment + text->l, outcome.role), outcome);
    }
    free(padded);
}

static kstring_t with_line_ends(const char *text, const char *line_end)
{
    kstring_t result = KS_INITIALIZE;
    kputs("", &result);
    for (; *text; text++)
        *text == '\n' ? kputs(line_end, &result) : kputc(*text, &result);
    return result;
}

static void expect_everywhere(const char *example, outcome_t outcome)
{
    static const char *const line_ends[] = {"\n", "\r\n", "\r"};
    for (size_t i = 0; i < COUNT_OF(line_ends); i++) {
        kstring_t text = with_line_ends(example, line_ends[i]), marked[3] = {KS_INITIALIZE};
        ksprintf(&marked[0], UTF8_MARK "%s", text.s);
        append_utf16(&marked[1], text.s, false);
        append_utf16(&marked[2], text.s, true);
        expect(read_bytes(text.s, text.l, outcome.role), outcome);
        for (size_t j = 0; j < COUNT_OF(marked); j++)
            expect(read_bytes(marked[j].s, marked[j].l, outcome.role), outcome);
        if (strlen(line_ends[i]) == 2) {
            expect_from_containers(&marked[0], outcome);
            expect_across_chunks(&text, outcome);
        }
        for (size_t j = 0; j < COUNT_OF(marked); j++)
            ks_free(&marked[j]);
        ks_free(&text);
    }
}

void expect_read_everywhere(example_t example, lst_role_t role)
{
    expect_everywhere(example.text, (outcome_t){role, LST_OK, example.expected});
}

void expect_refused_everywhere(example_t example, lst_role_t role)
{
    expect_everywhere(example.text, (outcome_t){role, LST_ERR_INPUT, example.expected});
}
