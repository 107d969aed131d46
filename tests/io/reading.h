/* What the tests of the reader share: reading a file into a transcript, and writing the same text
 * in all the ways that it can arrive. */
#ifndef LSTRIE_TESTS_READING_H
#define LSTRIE_TESTS_READING_H

#include "support/harness.h"

#include <htslib/kstring.h>

/* A string literal, which may hold NULs, as a pointer and a size. */
#define LITERAL(text) text, sizeof(text) - 1

typedef struct {
    lst_error_t error;  /* of the call that failed, or zero */
    kstring_t records;  /* a line each: NAME[|DESCRIPTION]=SYMBOLS[/QUALITIES] */
    kstring_t warnings; /* a line each */
} reading_t;

/* Reads to the end or the first failure, checking each record against the promises of types.h. */
reading_t read_all(const char *path, lst_role_t role);
reading_t read_on_threads(const char *path, lst_role_t role, uint64_t threads);
reading_t read_bytes(const void *bytes, size_t size, lst_role_t role);
void reading_free(reading_t *reading);

/* Each of these frees `reading`. */
void expect_records(reading_t reading, const char *records);
void expect_refusal(reading_t reading, lst_status_t status, const char *part_of_message);

/* Flips each bit of a compressed file in turn. Some, such as the time stamp's, carry no data. */
void expect_damage_refused_or_harmless(kstring_t *file, const char *records);

void append_gzip(kstring_t *file, const void *bytes, size_t size);
/* Blocks of `block_size` bytes and then the end marker. */
void append_bgzf(kstring_t *file, const void *bytes, size_t size, size_t block_size);
void append_utf16(kstring_t *file, const char *utf8, bool big_endian);

/* BAM made by htslib from the alignment lines of a SAM file with one reference, `chr`. */
void append_bam(kstring_t *file, const char *sam_lines);

/* Reads from a pipe that never holds more than `step` bytes. */
reading_t read_trickle(const void *bytes, size_t size, size_t step, lst_role_t role);

/* A worked example. `expected` is the transcript, or a part of the message of a refusal. */
typedef struct {
    const char *text, *expected;
} example_t;

/* Require the example's outcome with every line ending, encoding and compression, from a file and a
 * pipe, and with the end of a chunk at each of its bytes. */
void expect_read_everywhere(example_t example, lst_role_t role);
void expect_refused_everywhere(example_t example, lst_role_t role);

#endif
