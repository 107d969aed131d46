/* Labelled files, whose sequences are named STEM#NAME. */
#ifndef LSTRIE_CONSTRUCT_LABELS_H
#define LSTRIE_CONSTRUCT_LABELS_H

#include "base/vector.h"

#include <lstrie/types.h>

/* Refuses a path that has no stem, and two paths of one stem. It opens no file. */
lst_status_t lsti_check_stems(const char *const *paths, size_t count, lst_error_t *error);

/* Puts the stem of `path` before a record's name. The new header lies in `header`. */
lst_status_t lsti_label_record(lst_record_t *record, const char *path, bytes_t *header,
                               lst_error_t *error);

#endif
