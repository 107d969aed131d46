/* Reading the queries of a run, from -p and from files, a bounded batch at a time. */
#ifndef LSTRIE_CLI_STREAM_BATCH_H
#define LSTRIE_CLI_STREAM_BATCH_H

#include "cli/command.h"
#include "program/buffer.h"
#include "program/pipes.h"

#include <lstrie/lstrie.h>

typedef struct batching {
    size_t queries;       /* a batch ends at this many queries, */
    size_t symbols;       /* or once it has this many symbols */
    uint64_t keep_length; /* as in lst_reader_options_t; a longer query is searched as empty */
    /* Unless `stride` is 0, a query is cut into windows of `window` symbols, `stride` apart. */
    uint64_t stride, window;
    bool qualities;   /* whether to keep them */
    bool pairs;       /* the queries are primers, and come two by two */
    unsigned threads; /* if above 1, a query that outweighs its neighbours is shared by so many */
} batching_t;

/* A query, or one window of it. */
typedef struct query {
    const char *name; /* one word, without NUL */
    size_t name_length;
    const char *qualities; /* or NULL */
    uint64_t length;       /* of the whole query */
    uint64_t offset;       /* of the window */
    bool had_pam;          /* which --drop-pam took off */
    unsigned mate;         /* as in lst_record_t */
} query_t;

typedef struct batch {
    size_t count;
    bool is_shared;        /* it is one query, for all threads */
    uint64_t first;        /* how many queries and windows came before this batch */
    query_t *queries;      /* these two have `count` entries */
    lst_query_t *searched; /* the symbols, as the library takes them */
    buffer_t bytes;        /* what they point into */
} batch_t;

typedef struct source {
    const settings_t *settings;
    batching_t batching;
    lst_reader_options_t options;
    words_t paths; /* those still to be read */
    relay_t *relay;
    lst_reader_t *reader;
    const lst_record_t *record; /* the one being cut into windows, or NULL */
    uint64_t offset;            /* of its next window */
    uint64_t delivered, latest_symbols;
    ARRAY(batch_t) ahead; /* batches that have been read before their turn */
    size_t ahead_taken;
    bool has_ended;
    lst_error_t error; /* a failure ends the input, so that what came before it is still answered */
} query_source_t;

/* Ends the run if a -p holds something other than patterns of the alphabet; with
 * LST_ALPHABET_AUTO, of either one. */
void check_patterns(const settings_t *settings, uint64_t alphabet);

/* The queries are the -p patterns, and then the records of each operand after the target. */
query_source_t source_open(const settings_t *settings, batching_t batching, uint64_t alphabet);

/* Ends the run if the input ended in a failure. */
void source_close(query_source_t *source);

/* Reads up to about so many queries and symbols into `ahead`. True if those are all there are. */
bool source_read_ahead(query_source_t *source, uint64_t queries, uint64_t symbols);

/* Lowers the batching's `keep_length`, also for what has been read ahead. */
void source_keep_only(query_source_t *source, uint64_t length);

/* Refills a batch, which starts zeroed. False at the end. */
bool source_read(query_source_t *source, batch_t *batch);
void batch_free(batch_t *batch);

#endif
