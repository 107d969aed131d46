#include "construct/labels.h"

#include "base/sort.h"
#include "base/status.h"
#include "construct/input.h"

#include <inttypes.h>
#include <strings.h>

/* A part of `path`. */
typedef struct {
    const char *path, *start;
    size_t length;
} stem_t;

static void drop_ending(stem_t *stem, const char *const *endings)
{
    for (; *endings; endings++) {
        size_t length = strlen(*endings);
        if (stem->length > length &&
            strncasecmp(stem->start + stem->length - length, *endings, length) == 0) {
            stem->length -= length;
            return;
        }
    }
}

static stem_t stem_of(const char *path)
{
    static const char *const compressed[] = {".gz", ".bgz", ".bgzf", NULL};
    static const char *const formats[] = {".fa",  ".fasta", ".fas", ".fna", ".faa",   ".ffn",
                                          ".frn", ".fsa",   ".mfa", ".fq",  ".fastq", NULL};
    const char *slash = strrchr(path, '/'), *start = slash ? slash + 1 : path;
    stem_t stem = {path, start, strlen(start)};
    drop_ending(&stem, compressed);
    drop_ending(&stem, formats);
    return stem;
}

/* A name is one word, which the name of a file need not be. */
static uint8_t label_byte(stem_t stem, size_t place)
{
    uint8_t byte = (uint8_t)stem.start[place];
    return byte <= ' ' || byte == 0x7f ? '_' : byte;
}

static bool stem_precedes(const void *first, const void *second, const void *context)
{
    (void)context;
    const stem_t *a = first, *b = second;
    for (size_t i = 0; i < min_u64(a->length, b->length); i++)
        if (label_byte(*a, i) != label_byte(*b, i))
            return label_byte(*a, i) < label_byte(*b, i);
    return a->length < b->length;
}

/* The shell chooses the number in /dev/fd/63. */
static bool is_nameless(const char *path)
{
    return !path || strcmp(path, "-") == 0 || strcmp(path, "/dev/stdin") == 0 ||
           strstr(path, "/dev/fd/") == path || strstr(path, "/proc/self/fd/") == path;
}

/* `stems` has room for twice `count`. */
static lst_status_t check_stems(const char *const *paths, size_t count, stem_t *stems,
                                lst_error_t *error)
{
    for (size_t i = 0; i < count; i++) {
        if (is_nameless(paths[i]))
            return FAIL(error, LST_ERR_ARGUMENT,
                        "%.400s is a stream, and has no name to label its sequences with",
                        paths[i] && strcmp(paths[i], "-") != 0 ? paths[i] : "standard input");
        stems[i] = stem_of(paths[i]);
    }
    merge_sort(stems, stems + count, count, sizeof *stems, stem_precedes, NULL);
    for (size_t i = 1; i < count; i++)
        if (!stem_precedes(&stems[i - 1], &stems[i], NULL))
            return FAIL(error, LST_ERR_INPUT,
                        "%.350s and %.350s would both be labelled '%.*s'; rename one of them",
                        stems[i - 1].path, stems[i].path, (int)min_u64(stems[i].length, 200),
                        stems[i].start);
    return LST_OK;
}

lst_status_t lsti_check_stems(const char *const *paths, size_t count, lst_error_t *error)
{
    stem_t *stems = calloc(count + 1, 2 * sizeof *stems);
    lst_status_t status = stems ? check_stems(paths, count, stems, error) : FAIL_MEMORY(error);
    free(stems);
    return status;
}

lst_status_t lsti_label_record(lst_record_t *record, const char *path, bytes_t *header,
                               lst_error_t *error)
{
    stem_t stem = stem_of(path);
    size_t added = stem.length + 1, size = added + record->header_length + 1;
    char place[PLACE_SIZE];
    if (added + record->header_length > LST_MAX_HEADER_LENGTH)
        return FAIL(error, LST_ERR_LIMIT, "%s: with its label, the header passes %" PRIu64 " bytes",
                    lsti_record_place(place, record, path, record->line), LST_MAX_HEADER_LENGTH);
    if (!vector_resize(header, size))
        return FAIL_MEMORY(error);
    for (size_t i = 0; i < stem.length; i++)
        header->at[i] = label_byte(stem, i);
    header->at[stem.length] = '#';
    memcpy(header->at + added, record->header, record->header_length + 1);
    record->header = (const char *)header->at;
    record->header_length += added;
    record->name_length += added;
    return LST_OK;
}
