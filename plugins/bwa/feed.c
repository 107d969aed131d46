#include "feed.h"

#include "program/progress.h"

#include <inttypes.h>
#include <pthread.h>

enum {
    BLOCK_READS = 1024,
    BLOCK_BYTES = 512 << 10, /* unless one read needs more */
    /* More than a writer of two pipes holds back from one while it fills the other. */
    AHEAD_BYTES = 32 << 20,
};

typedef signed char letters_t __attribute__((vector_size(16)));

struct block {
    feed_t *feed;
    block_t *next;
    buffer_t text; /* the reads' strings, which must not move */
    size_t count;
    read_t reads[BLOCK_READS];
};

struct feed {
    const char *path;
    feed_options_t options;
    pthread_t thread;

    /* The thread's, until it has ended. */
    bool warned_of_protein;
    lst_error_t fault;
    double seconds;

    pthread_mutex_t lock; /* of this group */
    pthread_cond_t changed;
    lst_reader_t *reader; /* NULL until the file is open */
    block_t *queue, **queue_end, *spare;
    size_t queued_reads, queued_bytes;
    bool has_ended;

    /* The consumer's. */
    block_t *current;
    size_t passed;
};

static letters_t codes_of(letters_t letters)
{
    letters_t lower = letters | ('a' - 'A');
    letters_t a = lower == 'a', c = lower == 'c', g = lower == 'g', t = (lower | 1) == 'u';
    return (c & 1) | (g & 2) | (t & 3) | (~(a | c | g | t) & AMBIGUOUS);
}

static char *put_codes(char *to, const char *symbols, size_t length)
{
    letters_t letters = {0};
    size_t done = 0;
    for (; done + sizeof letters <= length; done += sizeof letters) {
        memcpy(&letters, symbols + done, sizeof letters);
        letters = codes_of(letters);
        memcpy(to + done, &letters, sizeof letters);
    }
    for (; done < length; done++)
        to[done] = (char)codes_of((letters_t){(signed char)symbols[done]})[0];
    return to + length;
}

/* The length of a name without a final /1 or /2, which mates must not differ in. */
static size_t template_name_length(const lst_record_t *record)
{
    size_t length = record->name_length;
    const char *end = record->header + length;
    return length > 2 && end[-2] == '/' && end[-1] >= '0' && end[-1] <= '9' ? length - 2 : length;
}

static char *append_text(char **end, const char *text, size_t length)
{
    char *start = memcpy(*end, text, length);
    start[length] = '\0';
    *end += length + 1;
    return start;
}

/* A read group from -R takes the place of the read's own. */
static char *append_tags(char **end, const char *tags)
{
    char *comment = *end;
    for (size_t size; *tags; tags += size + (tags[size] == '\t')) {
        size = strcspn(tags, "\t");
        if (*bwa_rg_id && strncmp(tags, "RG:", strlen("RG:")) == 0)
            continue;
        if (*end > comment)
            (*end)[-1] = '\t';
        append_text(end, tags, size);
    }
    return *end > comment ? comment : NULL;
}

static size_t room_for(const lst_record_t *record)
{
    enum { TERMINATORS = 4 };
    return record->header_length + (record->tags ? strlen(record->tags) : 0) + 2 * record->length +
           TERMINATORS;
}

static void add_read(block_t *block, const lst_record_t *record, size_t room)
{
    bool keep_comment = block->feed->options.keep_comments;
    char *end = buffer_room(&block->text, room);
    bseq1_t read = {.l_seq = (int)record->length};
    read.name = append_text(&end, record->header, template_name_length(record));
    size_t comment_start = record->name_length + 1;
    if (record->tags)
        read.comment = append_tags(&end, record->tags);
    else if (keep_comment && comment_start < record->header_length)
        read.comment = append_text(&end, record->header + comment_start,
                                   record->header_length - comment_start);
    if (record->qualities && record->length > 0)
        read.qual = append_text(&end, record->qualities, record->length);
    read.seq = end;
    buffer_commit(&block->text, put_codes(end, record->symbols, record->length) + 1);
    block->reads[block->count++] =
        (read_t){read, record->line, (uint8_t)record->mate, keep_comment && record->failed_check};
}

/* However long this file's reads are, those of its mates must get to fill a block. */
static bool is_far_ahead(const feed_t *feed)
{
    return feed->queued_bytes >= AHEAD_BYTES &&
           (!feed->options.has_mates || feed->queued_reads >= 2 * (size_t)BLOCK_READS);
}

static block_t *empty_block(feed_t *feed)
{
    pthread_mutex_lock(&feed->lock);
    while (is_far_ahead(feed))
        pthread_cond_wait(&feed->changed, &feed->lock);
    block_t *block = feed->spare;
    if (block)
        feed->spare = block->next;
    pthread_mutex_unlock(&feed->lock);
    if (!block)
        block = allocate(1, sizeof *block);
    block->feed = feed;
    block->next = NULL;
    block->count = block->text.size = 0;
    buffer_room(&block->text, BLOCK_BYTES);
    return block;
}

static size_t bytes_of(const block_t *block)
{
    return sizeof *block + block->text.size;
}

static void hand_over(feed_t *feed, block_t *block)
{
    pthread_mutex_lock(&feed->lock);
    *feed->queue_end = block;
    feed->queue_end = &block->next;
    feed->queued_reads += block->count;
    feed->queued_bytes += bytes_of(block);
    pthread_cond_broadcast(&feed->changed);
    pthread_mutex_unlock(&feed->lock);
}

static void open_file(feed_t *feed)
{
    lst_reader_options_t options = {.size = sizeof options,
                                    .warn = relay_warning,
                                    .alphabet = LST_ALPHABET_DNA,
                                    .keep_tags = feed->options.keep_comments,
                                    .eager = !is_regular_file(feed->path),
                                    .threads = 2};
    lst_reader_t *reader;
    MUST(lst->reader_open(feed->path, &options, &reader, &error));
    pthread_mutex_lock(&feed->lock);
    feed->reader = reader;
    pthread_cond_broadcast(&feed->changed);
    pthread_mutex_unlock(&feed->lock);
}

/* NULL at the end, or at a fault. */
static const lst_record_t *next_record(feed_t *feed)
{
    const lst_record_t *record;
    if (lst->reader_next(feed->reader, &record, &feed->fault) != LST_OK || !record)
        return NULL;
    if (record->protein_line && !feed->warned_of_protein) {
        warning("%s: line %" PRIu64 ": letters that only a protein can hold are read as N",
                input_name(feed->path), record->protein_line);
        feed->warned_of_protein = true;
    }
    return record;
}

static void *run_feed(void *context)
{
    feed_t *feed = context;
    open_file(feed);
    block_t *block = NULL;
    for (const lst_record_t *record; (record = next_record(feed));) {
        size_t room = room_for(record);
        if (block && (block->count == BLOCK_READS || block->text.size + room > BLOCK_BYTES)) {
            hand_over(feed, block);
            block = NULL;
        }
        if (!block)
            block = empty_block(feed);
        add_read(block, record, room);
    }
    if (block)
        hand_over(feed, block);
    feed->seconds = thread_seconds();
    pthread_mutex_lock(&feed->lock);
    feed->has_ended = true;
    pthread_cond_broadcast(&feed->changed);
    pthread_mutex_unlock(&feed->lock);
    return NULL;
}

feed_t *feed_start(const char *path, feed_options_t options)
{
    feed_t *feed = allocate(1, sizeof *feed);
    *feed = (feed_t){.path = path,
                     .options = options,
                     .lock = PTHREAD_MUTEX_INITIALIZER,
                     .changed = PTHREAD_COND_INITIALIZER,
                     .queue_end = &feed->queue};
    int cause = pthread_create(&feed->thread, NULL, run_feed, feed);
    if (cause != 0)
        fail("cannot start a thread to read %s: %s", input_name(path), strerror(cause));
    return feed;
}

const char *feed_sam_header(feed_t *feed)
{
    pthread_mutex_lock(&feed->lock);
    while (!feed->reader)
        pthread_cond_wait(&feed->changed, &feed->lock);
    pthread_mutex_unlock(&feed->lock);
    return lst->reader_sam_header(feed->reader);
}

/* NULL at the end. */
static block_t *await_block(feed_t *feed)
{
    pthread_mutex_lock(&feed->lock);
    while (!feed->queue && !feed->has_ended)
        pthread_cond_wait(&feed->changed, &feed->lock);
    block_t *block = feed->queue;
    if (block) {
        feed->queue = block->next;
        if (!feed->queue)
            feed->queue_end = &feed->queue;
        block->next = NULL;
        feed->queued_reads -= block->count;
        feed->queued_bytes -= bytes_of(block);
        pthread_cond_broadcast(&feed->changed);
    }
    pthread_mutex_unlock(&feed->lock);
    if (!block && feed->fault.status != LST_OK)
        fail("%s", feed->fault.message);
    return block;
}

/* The last block is never spent: no later chunk exists that could outlast those that use it. */
const read_t *feed_peek(feed_t *feed, block_t **spent)
{
    if (!feed->current || feed->passed == feed->current->count) {
        block_t *block = await_block(feed);
        if (!block)
            return NULL;
        if (feed->current) {
            feed->current->next = *spent;
            *spent = feed->current;
        }
        feed->current = block;
        feed->passed = 0;
    }
    return &feed->current->reads[feed->passed];
}

void feed_pass(feed_t *feed)
{
    feed->passed++;
}

void feed_recycle(block_t *blocks)
{
    for (block_t *block; (block = blocks);) {
        blocks = block->next;
        if (block->text.size > BLOCK_BYTES)
            buffer_free(&block->text);
        feed_t *feed = block->feed;
        pthread_mutex_lock(&feed->lock);
        block->next = feed->spare;
        feed->spare = block;
        pthread_mutex_unlock(&feed->lock);
    }
}

double feed_close(feed_t *feed)
{
    pthread_join(feed->thread, NULL);
    feed_recycle(feed->current);
    for (block_t *block; (block = feed->spare);) {
        feed->spare = block->next;
        buffer_free(&block->text);
        free(block);
    }
    lst->reader_close(feed->reader);
    double seconds = feed->seconds;
    free(feed);
    return seconds;
}
