/* How records reach the builder and the live trie, which must know their alphabet first. Until
 * enough letters have been seen to tell it, the records are held back.
 *
 * A `file` is a name for messages, or NULL for a record that comes from memory. */
#ifndef LSTRIE_CONSTRUCT_INPUT_H
#define LSTRIE_CONSTRUCT_INPUT_H

#include "base/vector.h"
#include "io/reader.h"

typedef struct {
    lst_record_t record;
    const char *file;
    char *strings; /* owns the three that the others point to */
} waiting_record_t;

/* Set the first four fields and zero the rest. */
typedef struct {
    void (*set_alphabet)(void *context, lst_alphabet_t alphabet);
    /* The record has NULL for symbols if they were too many for the reader to keep. */
    lst_status_t (*accept)(void *context, const lst_record_t *record, const char *file,
                           lst_error_t *error);
    void *context;
    bool alphabet_is_known;
    VECTOR(waiting_record_t) waiting;
    uint64_t sample[256], sampled, waiting_bytes;
} input_t;

lst_status_t lsti_input_record(input_t *input, const lst_record_t *record, const char *file,
                               lst_error_t *error);

typedef struct {
    const char *const *paths;
    size_t count;
    bool are_labelled; /* see labels.h */
} input_files_t;

/* Takes in every record of the files, of which one is open at a time. */
lst_status_t lsti_input_files(input_t *input, input_files_t files,
                              const lst_reader_options_t *options, lst_error_t *error);

/* The same for what is left of an open one. */
lst_status_t lsti_input_rest(input_t *input, lst_reader_t *reader, lst_error_t *error);

/* Only fills the sample, and passes nothing on. Leaves the piece that it stopped at in `*piece`. */
lst_status_t lsti_input_peek(input_t *input, lst_reader_t *reader, record_piece_t *piece,
                             lst_error_t *error);

/* At the end of the input: settles the alphabet if records are waiting, and passes them on. */
lst_status_t lsti_input_flush(input_t *input, lst_error_t *error);

void lsti_input_free(input_t *input);

/* Checks a header that a caller gave, and makes a record of it with no symbols yet. */
lst_status_t lsti_record_from_header(const char *header, lst_record_t *record, lst_error_t *error);

/* Names a record for a message, with its line unless that is 0. Returns `place`. */
enum { PLACE_SIZE = 700 };
const char *lsti_record_place(char place[PLACE_SIZE], const lst_record_t *record, const char *file,
                              uint64_t line);

#endif
