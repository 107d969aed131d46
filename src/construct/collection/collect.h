/* The builder's part in a collection, which grows while the input is read. */
#ifndef LSTRIE_CONSTRUCT_COLLECTION_COLLECT_H
#define LSTRIE_CONSTRUCT_COLLECTION_COLLECT_H

#include "construct/builder.h"

/* Lets an empty builder go on from a collection that has been checked. */
lst_status_t lsti_resume_collection(lst_builder_t *builder, const lst_index_t *index,
                                    lst_error_t *error);

/* Grows the record that the sequence table took last, and lets the table forget its text. */
lst_status_t lsti_collect_record(lst_builder_t *builder, const lst_record_t *record,
                                 const char *path, lst_error_t *error);

/* Writes the index and publishes it, as lst_builder_finish does. */
lst_status_t lsti_finish_collection(lst_builder_t *builder, lst_index_t **index,
                                    lst_error_t *error);

#endif
