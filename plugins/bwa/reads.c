#include "reads.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

/* bwa counts a chunk's reads in an int, and empty reads add no bases. */
enum { MAX_CHUNK_READS = 1 << 30 };

/* A full chunk waits this long for the end of a pair. */
enum { MOST_EXTRA_READS = 1000 };

void reads_open(read_source_t *source)
{
    lst_reader_options_t options = {.size = sizeof options,
                                    .warn = relay_warning,
                                    .alphabet = LST_ALPHABET_DNA,
                                    .keep_tags = source->keep_comments};
    for (int file = 0; file < 2 && source->paths[file]; file++)
        MUST(lst->reader_open(source->paths[file], &options, &source->readers[file], &error));
}

void reads_close(read_source_t *source)
{
    if (source->unpaired > 0)
        warning("%s: %" PRIu64 " reads are flagged as mates but were aligned alone; %s",
                source->paths[0], source->unpaired,
                source->pairs ? "bring mates together with 'samtools collate'"
                              : "give -p to pair them");
    lst->reader_close(source->readers[0]);
    lst->reader_close(source->readers[1]);
}

/* The length of a name without a final /1 or /2, which mates must not differ in. */
static size_t template_name_length(const lst_record_t *record)
{
    size_t length = record->name_length;
    bool numbered = length > 2 && record->header[length - 2] == '/' &&
                    isdigit((unsigned char)record->header[length - 1]);
    return numbered ? length - 2 : length;
}

/* bwa's table has no U, and gives a gap a code that its scoring matrix lacks. */
static char code_of(char letter)
{
    unsigned char code = nst_nt4_table[(unsigned char)letter];
    if (code < AMBIGUOUS)
        return (char)code;
    return letter == 'U' || letter == 'u' ? 3 : AMBIGUOUS;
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

/* All of a read's strings share one allocation, which starts with its name. */
static bseq1_t copy_read(const lst_record_t *record, bool keep_comment)
{
    bseq1_t read = {.l_seq = (int)record->length};
    size_t tags_length = record->tags ? strlen(record->tags) : 0;
    char *end = allocate(record->header_length + tags_length + 2 * record->length + 4, 1);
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
    for (uint64_t i = 0; i < record->length; i++)
        read.seq[i] = code_of(record->symbols[i]);
    return read;
}

/* bwa takes the first read of a pair for its first mate, while BAM may hold them either way round.
 */
static void order_mates(read_source_t *source, chunk_t *chunk, uint64_t mate)
{
    bseq1_t *last = &chunk->at[chunk->count - 1];
    bool completes = source->pairs && chunk->count > 1 && mate + source->waiting_mate == 3 &&
                     strcmp(last[-1].name, last->name) == 0;
    if (completes && mate == 1) {
        bseq1_t first = *last;
        *last = last[-1];
        last[-1] = first;
        last->id++;
        last[-1].id--;
    }
    source->unpaired = completes ? source->unpaired - 1 : source->unpaired + (mate > 0);
    source->waiting_mate = completes ? 0 : mate;
}

/* Adds the next read of one file to the chunk and returns its record, or NULL at the end. */
static const lst_record_t *take_read(read_source_t *source, int file, chunk_t *chunk)
{
    const lst_record_t *record;
    MUST(lst->reader_next(source->readers[file], &record, &error));
    if (!record)
        return NULL;
    if (record->protein_line && !source->warned_of_protein) {
        warning("%s: line %" PRIu64 ": letters that only a protein can hold are read as N",
                source->paths[file], record->protein_line);
        source->warned_of_protein = true;
    }
    bseq1_t read = copy_read(record, source->keep_comments);
    read.id = (int)chunk->count;
    array_push(chunk, read);
    order_mates(source, chunk, record->mate);
    source->is_flagged |= record->mate > 0;
    return record;
}

/* Adds the next read or pair to the chunk, and its length to `*bases`. False at the end. */
static bool take_template(read_source_t *source, chunk_t *chunk, uint64_t *bases)
{
    const lst_record_t *read = take_read(source, 0, chunk);
    *bases += read ? read->length : 0;
    if (!source->readers[1])
        return read;

    const lst_record_t *mate = take_read(source, 1, chunk);
    if (!read && !mate)
        return false;
    if (!read || !mate)
        fail("%s: line %" PRIu64 ": '%s' has no mate, because %s has ended", source->paths[!read],
             (read ? read : mate)->line, chunk->at[chunk->count - 1].name, source->paths[!mate]);
    const bseq1_t *pair = &chunk->at[chunk->count - 2];
    if (strcmp(pair[0].name, pair[1].name) != 0)
        fail("%s: line %" PRIu64 ": '%s' is not the mate of '%s' on line %" PRIu64 " of %s",
             source->paths[1], mate->line, pair[1].name, pair[0].name, read->line,
             source->paths[0]);
    *bases += mate->length;
    return true;
}

chunk_t *reads_next_chunk(read_source_t *source)
{
    chunk_t *chunk = allocate(1, sizeof *chunk);
    uint64_t bases = 0;
    for (size_t extra = 0; take_template(source, chunk, &bases);) {
        /* Without flags to go by, an even count keeps interleaved mates together. */
        bool is_whole =
            source->is_flagged && source->pairs ? source->waiting_mate == 0 : chunk->count % 2 == 0;
        bool full = bases >= source->chunk_bases || chunk->count >= MAX_CHUNK_READS;
        if (full && (is_whole || ++extra == MOST_EXTRA_READS))
            break;
    }
    if (chunk->count > 0)
        return chunk;
    chunk_free(chunk);
    return NULL;
}

void chunk_free(chunk_t *chunk)
{
    for (size_t i = 0; i < chunk->count; i++) {
        free(chunk->at[i].name);
        free(chunk->at[i].sam);
    }
    free(chunk->at);
    free(chunk);
}
