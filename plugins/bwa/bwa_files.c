#include "bwa_files.h"

#include "pac.h"

#include <errno.h>
#include <inttypes.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    char *path;
    FILE *stream;
    char *line; /* the latest, without its end */
    size_t capacity;
    uint64_t line_number;
} file_t;

typedef struct {
    file_t ann, amb, pac;
    uint64_t bases, sequences, holes; /* that are still to come */
    uint64_t offset;                  /* of the next sequence */
    buffer_t packed, symbols;
} bwa_files_t;

char *find_bwa_files(const char *prefix)
{
    static const char *const infixes[] = {".64", ""}; /* in bwa's order */
    for (size_t i = 0; i < COUNT_OF(infixes); i++) {
        char *path = format_string("%s%s.pac", prefix, infixes[i]);
        if (access(path, F_OK) == 0) {
            *strrchr(path, '.') = '\0';
            return path;
        }
        free(path);
    }
    return NULL;
}

static file_t open_file(const char *stem, const char *suffix)
{
    file_t file = {.path = format_string("%s%s", stem, suffix)};
    if (!(file.stream = fopen(file.path, "r")))
        fail("cannot open %s: %s; of bwa's index, the .pac, .ann and .amb are needed", file.path,
             strerror(errno));
    return file;
}

static void close_file(file_t *file)
{
    fclose(file->stream);
    free(file->path);
    free(file->line);
}

static void require(bool condition, const file_t *file, const char *fault)
{
    if (!condition && ferror(file->stream))
        fail("cannot read %s: %s", file->path, strerror(errno));
    if (!condition)
        fail("%s: line %" PRIu64 ": %s; copy or make bwa's index again", file->path,
             file->line_number, fault);
}

/* Reads a line that starts with `count` numbers, and returns what follows them. */
static char *read_line(file_t *file, uint64_t *numbers, size_t count)
{
    file->line_number++;
    require(getline(&file->line, &file->capacity, file->stream) > 0, file, "the file is cut short");
    file->line[strcspn(file->line, "\r\n")] = '\0';
    char *rest = file->line;
    for (size_t i = 0; i < count; i++) {
        require(*rest >= '0' && *rest <= '9', file, "this is not what 'bwa index' writes");
        numbers[i] = strtoull(rest, &rest, 10);
        rest += *rest == ' ';
    }
    return rest;
}

static void read_totals(bwa_files_t *files)
{
    uint64_t ann[3], amb[3];
    read_line(&files->ann, ann, COUNT_OF(ann));
    read_line(&files->amb, amb, COUNT_OF(amb));
    require(ann[1] > 0, &files->ann, "there are no sequences");
    require(amb[0] == ann[0] && amb[1] == ann[1], &files->amb,
            "the totals are not those of the .ann file");
    files->bases = amb[0];
    files->sequences = amb[1];
    files->holes = amb[2];

    struct stat pac;
    if (fstat(fileno(files->pac.stream), &pac) != 0)
        fail("cannot read %s: %s", files->pac.path, strerror(errno));
    if ((uint64_t)pac.st_size != files->bases / 4 + 2)
        fail("%s: its %jd bytes do not fit the %" PRIu64 " bases of %s; copy or make bwa's index "
             "again",
             files->pac.path, (intmax_t)pac.st_size, files->bases, files->ann.path);
}

static char *read_bases(bwa_files_t *files, uint64_t length)
{
    uint64_t skipped = files->offset % 4, size = (skipped + length + 3) / 4;
    uint8_t *packed = buffer_as_array(&files->packed, size, 1);
    if (fseeko(files->pac.stream, (off_t)(files->offset / 4), SEEK_SET) != 0 ||
        fread(packed, 1, size, files->pac.stream) != size)
        fail("cannot read %s: %s", files->pac.path, strerror(errno));
    char *letters = buffer_as_array(&files->symbols, size, 4);
    for (uint64_t byte = 0; byte < size; byte++)
#pragma GCC unroll 4
        for (unsigned i = 0; i < 4; i++)
            letters[4 * byte + i] = "ACGT"[packed[byte] >> shift_of_base(i) & 3];
    return letters + skipped;
}

/* bwa keeps any byte that the FASTA file had. */
static void open_holes(bwa_files_t *files, uint64_t count, char *symbols, uint64_t length)
{
    require(count <= files->holes, &files->ann, "there are more holes than in the .amb file");
    files->holes -= count;
    for (uint64_t end = 0; count > 0; count--) {
        uint64_t hole[2];
        char letter = *read_line(&files->amb, hole, COUNT_OF(hole));
        uint64_t start = hole[0] - files->offset;
        require(start >= end && start <= length && hole[1] <= length - start, &files->amb,
                "the hole is out of order, or outside its sequence");
        bool is_code = letter && strchr("BDHKMNRSUVWYbdhkmnrsuvwy-.", letter);
        memset(symbols + start, is_code ? letter : 'N', hole[1]);
        end = start + hole[1];
    }
}

static void read_sequence(bwa_files_t *files, sequence_fn receive, void *context)
{
    uint64_t identifier, place[3];
    char *header = format_string("%s", read_line(&files->ann, &identifier, 1));
    char *comment = header + strcspn(header, " ");
    require(comment > header, &files->ann, "the sequence has no name");
    if (strcmp(comment, " " NO_COMMENT) == 0)
        *comment = '\0';

    read_line(&files->ann, place, COUNT_OF(place));
    uint64_t length = place[1];
    require(place[0] == files->offset && length <= files->bases &&
                length <= LST_MAX_SEQUENCE_LENGTH,
            &files->ann, "the sequence does not follow the one before, or is too long");
    char *symbols = read_bases(files, length);
    open_holes(files, place[2], symbols, length);
    receive(context, &(lst_record_t){.header = header,
                                     .header_length = strlen(header),
                                     .name_length = (size_t)(comment - header),
                                     .symbols = symbols,
                                     .length = length});
    files->offset += length;
    files->bases -= length;
    free(header);
}

void read_bwa_files(const char *stem, sequence_fn receive, void *context)
{
    bwa_files_t files = {0};
    files.pac = open_file(stem, ".pac");
    files.ann = open_file(stem, ".ann");
    files.amb = open_file(stem, ".amb");
    read_totals(&files);
    for (; files.sequences > 0; files.sequences--)
        read_sequence(&files, receive, context);
    require(files.bases == 0 && files.holes == 0, &files.ann,
            "the sequences do not add up to the totals");
    close_file(&files.ann);
    close_file(&files.amb);
    close_file(&files.pac);
    buffer_free(&files.packed);
    buffer_free(&files.symbols);
}
