#include "description.h"

#include "bwa_files.h"
#include "pac.h"
#include "program/output.h"

#include <errno.h>
#include <inttypes.h>
#include <unistd.h>

static uint64_t describe_holes(description_t *description, const lst_record_t *record)
{
    uint64_t holes = 0;
    for (uint64_t start = 0, end; start < record->length; start = end) {
        char letter = record->symbols[start];
        end = start + 1;
        if (nst_nt4_table[(unsigned char)letter] < AMBIGUOUS)
            continue;
        while (end < record->length && record->symbols[end] == letter)
            end++;
        buffer_print(&description->amb, "%" PRIu64 " %" PRIu64 " %c\n", description->bases + start,
                     end - start, letter);
        holes++;
    }
    return holes;
}

void describe_sequence(description_t *description, const lst_record_t *record)
{
    uint64_t holes = describe_holes(description, record);
    bool has_comment = record->name_length + 1 < record->header_length;
    buffer_print(&description->ann, "0 %.*s %s\n%" PRIu64 " %" PRIu64 " %" PRIu64 "\n",
                 (int)record->name_length, record->header,
                 has_comment ? record->header + record->name_length + 1 : NO_COMMENT,
                 description->bases, record->length, holes);
    description->bases += record->length;
    description->sequences++;
    description->holes += holes;
}

typedef void (*text_fn)(const char *path, const buffer_t *text);

static void with_each_file(const description_t *description, const char *prefix, text_fn use)
{
    const struct {
        const char *suffix;
        uint64_t third_number;
        const buffer_t *body;
    } files[] = {{".ann", RANDOM_SEED, &description->ann},
                 {".amb", description->holes, &description->amb}};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        char *path = format_string("%s%s", prefix, files[i].suffix);
        buffer_t text = {0};
        buffer_print(&text, "%" PRIu64 " %" PRIu64 " %" PRIu64 "\n", description->bases,
                     description->sequences, files[i].third_number);
        if (files[i].body->size > 0)
            put_bytes(buffer_extend(&text, files[i].body->size), files[i].body->bytes,
                      files[i].body->size);
        use(path, &text);
        buffer_free(&text);
        free(path);
    }
}

static void refuse_another_text(const char *path, const buffer_t *text)
{
    FILE *file = fopen(path, "r");
    if (!file && errno == ENOENT)
        return;
    char *found = allocate(text->size + 1, 1);
    size_t size = file ? fread(found, 1, text->size + 1, file) : 0;
    if (!file || ferror(file))
        fail("cannot read %s: %s", path, strerror(errno));
    if (size != text->size || memcmp(found, text->bytes, size) != 0)
        fail("%s describes another reference, and is left as it is; remove it, or choose another "
             "prefix with -p",
             path);
    fclose(file);
    free(found);
}

static void write_unless_there(const char *path, const buffer_t *text)
{
    refuse_another_text(path, text); /* one may have appeared during the build */
    if (access(path, F_OK) == 0)
        return;
    output_t output = output_open_plain(path);
    output_write(&output, text->bytes, text->size);
    output_close(&output);
}

void check_description(const description_t *description, const char *prefix)
{
    with_each_file(description, prefix, refuse_another_text);
}

void write_description(description_t *description, const char *prefix)
{
    with_each_file(description, prefix, write_unless_there);
    buffer_free(&description->ann);
    buffer_free(&description->amb);
}
