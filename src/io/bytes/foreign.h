/* Files that people take for sequence files: what each is, and what to do about it. */
#ifndef LSTRIE_IO_BYTES_FOREIGN_H
#define LSTRIE_IO_BYTES_FOREIGN_H

#include <lstrie/types.h>

/* Each looks at the start of the file called `name`, and fails if it knows it for something else:
 * the first at its inflated bytes, the second at its decoded text. */
lst_status_t lsti_refuse_foreign_bytes(const char *name, const void *bytes, size_t size,
                                       lst_error_t *error);
lst_status_t lsti_refuse_foreign_text(const char *name, const char *text, size_t size,
                                      lst_error_t *error);

/* Refuses text in a format that holds no sequences that we can read. */
lst_status_t lsti_refuse_foreign_format(const char *name, const char *text, size_t size,
                                        lst_error_t *error);

#endif
