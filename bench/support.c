#include "support.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>

#define HUGE_PAGE ((size_t)2 << 20)

void die(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    exit(EXIT_FAILURE);
}

void *allocate(size_t count, size_t size)
{
    size_t bytes = (count * size / HUGE_PAGE + 1) * HUGE_PAGE;
    void *memory = aligned_alloc(HUGE_PAGE, bytes);
    if (!memory)
        die("out of memory for %zu bytes", bytes);
#ifdef MADV_HUGEPAGE
    madvise(memory, bytes, MADV_HUGEPAGE);
#endif
    return memset(memory, 0, bytes);
}

double parse_number(const char *argument, double least, double most)
{
    char *end;
    double value = strtod(argument, &end);
    if (end == argument || *end || !(value >= least && value <= most))
        die("'%s' is not a number from %g to %g", argument, least, most);
    return value;
}

double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

void finish_output(void)
{
    if (ferror(stdout) || fclose(stdout) != 0)
        die("could not write the output");
}

static void append_record(records_t *text, const lst_record_t *record, const char *codes)
{
    sequence_t sequence = {strndup(record->header, record->name_length), text->symbols.count,
                           text->symbols.count + record->length};
    if (!sequence.name || !vector_push(&text->sequences, sequence) ||
        !vector_resize(&text->symbols, sequence.end))
        die("out of memory for %s", record->header);
    for (size_t i = 0; i < record->length; i++)
        text->symbols.at[sequence.start + i] = codes[(unsigned char)record->symbols[i]];
}

void read_text(records_t *text, const char *path, const char *letters)
{
    char codes[256];
    memset(codes, (int)strlen(letters), sizeof codes);
    for (int i = 0; letters[i]; i++)
        codes[toupper(letters[i])] = codes[tolower(letters[i])] = (char)i;

    lst_reader_t *reader;
    MUST(lst_reader_open(path, NULL, &reader, &error));
    for (;;) {
        const lst_record_t *record;
        MUST(lst_reader_next(reader, &record, &error));
        if (!record)
            break;
        append_record(text, record, codes);
    }
    lst_reader_close(reader);
    if (text->symbols.count == 0)
        die("%s holds no symbols", path);
}

void free_text(records_t *text)
{
    for (size_t i = 0; i < text->sequences.count; i++)
        free(text->sequences.at[i].name);
    vector_free(&text->sequences);
    vector_free(&text->symbols);
}

#define MAX_ATTEMPTS 100000

const sequence_t *record_at(const records_t *text, size_t position)
{
    size_t low = 0, high = text->sequences.count - 1;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (text->sequences.at[middle].end <= position)
            low = middle + 1;
        else
            high = middle;
    }
    return &text->sequences.at[low];
}

size_t draw_start(const records_t *text, size_t length, int unknown, uint64_t *seed)
{
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
        size_t start = random_between(seed, 0, text->symbols.count - 1);
        if (start + length <= record_at(text, start)->end &&
            !memchr(text->symbols.at + start, unknown, length))
            return start;
    }
    die("the reference has too few stretches of %zu usable symbols", length);
}
