/* Reading FASTA, FASTQ, unaligned BAM and pattern lists, plain or compressed. */
#ifndef LSTRIE_READER_H
#define LSTRIE_READER_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

/** Opens a local file or pipe, or standard input for "-". The format is told from the content.
 * Free `*reader` with lst_reader_close; it is NULL after a failure. */
LST_API lst_status_t lst_reader_open(const char *path, const lst_reader_options_t *options,
                                     lst_reader_t **reader, lst_error_t *error);

/** Reads patterns from `count` strings, which must outlast the reader, as from the fields of a
 * list: without their notation. Commas part several in one string. Each is its own name. For
 * LST_ROLE_PAIRS each string is one primer. */
LST_API lst_status_t lst_reader_open_patterns(const char *const *strings, size_t count,
                                              const lst_reader_options_t *options,
                                              lst_reader_t **reader, lst_error_t *error);

/** Points `*record` at the next record, which lasts until the next call. It is NULL at the end,
 * once the whole file has proved intact. After a failure every later call fails too. */
LST_API lst_status_t lst_reader_next(lst_reader_t *reader, const lst_record_t **record,
                                     lst_error_t *error);

/** The SAM header of a BAM file, or "" for another format. It lasts as long as the reader. */
LST_API const char *lst_reader_sam_header(const lst_reader_t *reader);

/** Accepts NULL. */
LST_API void lst_reader_close(lst_reader_t *reader);

#ifdef __cplusplus
}
#endif
#endif
