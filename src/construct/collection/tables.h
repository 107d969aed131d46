/* The lists and hash tables of a collection, in the form in which they grow. */
#ifndef LSTRIE_CONSTRUCT_COLLECTION_TABLES_H
#define LSTRIE_CONSTRUCT_COLLECTION_TABLES_H

#include "construct/pack/writer.h"
#include "index/collection/hash_table.h"

/* A zeroed one is empty. */
typedef struct {
    bytes_t records, directory;
} growing_list_t;

/* Makes room for a record whose position is above all others. NULL if memory runs out. */
uint8_t *lsti_append_record(growing_list_t *list, size_t size, uint64_t position);

static inline sorted_list_t view_of_list(const growing_list_t *list, size_t size)
{
    return (sorted_list_t){list->records.at, list->directory.at, list->records.count / size,
                           list->directory.count / NUMBER_BYTES};
}

void lsti_write_number(stream_t *stream, uint64_t number);

/* Writes a directory for all `positions`. */
void lsti_write_directory(stream_t *stream, const sorted_list_t *list, uint64_t positions);

void lsti_growing_list_free(growing_list_t *list);

typedef struct {
    pages_t slots;
    hash_table_t view;
    uint64_t largest; /* of its numbers, which decides their width in a file */
} growing_table_t;

/* Gives a zeroed table room for `count` entries. These two calls are false if memory runs out. */
bool lsti_table_start(growing_table_t *table, uint64_t count);
bool lsti_table_add(growing_table_t *table, uint64_t hash, uint64_t number);

/* The bytes that it would newly take to add one more entry. */
uint64_t lsti_table_growth(const growing_table_t *table);

void lsti_write_table(stream_t *stream, const growing_table_t *table);

#endif
