/* SAM and BAM, through htslib: a record for each hit, and an unmapped one for a query with none.
 * The first of a query's hits with the fewest mismatches is its primary alignment. */
#include "cli/format/output_format.h"
#include "program/bam_records.h"
#include "program/paths.h"
#include "program/sam_names.h"

enum { NO_MAPPING_QUALITY = 255, PHRED_OFFSET = 33 };

/* The longest operation that a CIGAR can hold, and the most that a hit can need. */
enum {
    MAX_OPERATION = (1 << 28) - 1,
    MAX_OPERATIONS = LST_MAX_SEQUENCE_LENGTH / MAX_OPERATION + 2 * LST_MAX_MISMATCHES + 1
};

/* SAM has no sequences of length 0, so it numbers the others in its own way. */
typedef struct references {
    sam_hdr_t *header;
    int32_t *ids;
    name_check_t names;
} references_t;

/* One worker's state, with the current query as SAM spells it. */
typedef struct writer {
    const references_t *references;
    bam1_t *record;
    kstring_t line;
    char name[MAX_READ_NAME];
    size_t name_length;
    size_t length;
    buffer_t bases[2], qualities[2]; /* forward and reverse */
    uint32_t cigar[MAX_OPERATIONS];
    size_t operations;
    bool (*put)(worker_t *worker);
    uint16_t mate_flags;
    bool has_qualities, is_ambiguous, is_flexible, primary_written;
    uint32_t fewest_mismatches;
} sam_record_t;

static void declare_sequence(const job_t *job, references_t *references, uint64_t number)
{
    sam_hdr_t *header = references->header;
    const char *target = references->names.file;
    lst_sequence_t sequence;
    MUST(lst_index_sequence(job->index, number, &sequence, &error));
    if (sequence.length == 0)
        return;
    references->ids[number] = sam_hdr_nref(header);
    check_reference_name(&references->names, sequence.name);
    if (sam_hdr_name2tid(header, sequence.name) >= 0)
        fail(
            "%s: two sequences are named '%.200s', which SAM cannot tell apart; use another format",
            target, sequence.name);

    char length[MAX_DIGITS + 1] = "";
    put_number(length, sequence.length);
    const char *topology = job->settings->circular ? "TP" : NULL;
    if (sam_hdr_add_line(header, "SQ", "SN", sequence.name, "LN", length, topology, "circular",
                         NULL) != 0)
        fail("%s: cannot put sequence '%.200s' into a SAM header", target, sequence.name);
}

/* The header leaves out the command line, so that it too is the same at any number of threads. */
static sam_hdr_t *make_header(job_t *job)
{
    if (!job->dna)
        fail_usage("%s is protein, which SAM and BAM cannot hold",
                   input_name(job->settings->operands.at[0]));

    uint64_t count = lst_index_stats(job->index)->sequences;
    references_t *references = job->format_state = allocate(1, sizeof *references);
    references->ids = allocate(count, sizeof *references->ids);
    references->names.file = input_name(job->settings->operands.at[0]);
    sam_hdr_t *header = references->header = sam_hdr_init();
    if (!header ||
        sam_hdr_add_line(header, "HD", "VN", "1.6", "SO", "unsorted", "GO", "query", NULL) != 0)
        fail("out of memory");
    for (uint64_t i = 0; i < count; i++)
        declare_sequence(job, references, i);
    if (sam_hdr_add_pg(header, "lstrie", "VN", lst_version(), NULL) != 0 || !sam_hdr_str(header))
        fail("out of memory");
    return header;
}

static void begin_sam(job_t *job)
{
    sam_hdr_t *header = make_header(job);
    output_write(&job->output, sam_hdr_str(header), sam_hdr_length(header));
}

static void begin_bam(job_t *job)
{
    begin_bam_output(&job->output, make_header(job));
}

static void end_output(job_t *job)
{
    references_t *references = job->format_state;
    sam_hdr_destroy(references->header);
    free(references->ids);
    free(references);
}

static void begin_worker(worker_t *worker)
{
    sam_record_t *writer = worker->format_state = allocate(1, sizeof *writer);
    writer->references = worker->job->format_state;
    if (!(writer->record = bam_init1()))
        fail("out of memory");
}

static void end_worker(worker_t *worker)
{
    sam_record_t *writer = worker->format_state;
    bam_destroy1(writer->record);
    ks_free(&writer->line);
    for (size_t strand = 0; strand < 2; strand++) {
        buffer_free(&writer->bases[strand]);
        buffer_free(&writer->qualities[strand]);
    }
    free(writer);
}

/* SAM allows 254 printable characters other than @. */
static void spell_name(sam_record_t *writer, const query_t *query)
{
    writer->name_length = query->name_length < MAX_READ_NAME ? query->name_length : MAX_READ_NAME;
    for (size_t i = 0; i < writer->name_length; i++) {
        char c = query->name[i];
        writer->name[i] = (char)(c > ' ' && c <= '~' && c != '@' ? c : '_');
    }
}

static unsigned code_of(char letter)
{
    return seq_nt16_table[letter == 'U' || letter == 'u' ? 'T' : (unsigned char)letter];
}

/* Of several PAMs, the code that allows them all. */
static unsigned code_of_pam(const char *pams, size_t length, size_t place)
{
    unsigned code = 0;
    for (const char *pam = pams; pam; pam = pam[length] ? pam + length + 1 : NULL)
        code |= code_of(pam[place]);
    return code;
}

static void add_operation(sam_record_t *writer, uint64_t length, uint32_t operation)
{
    for (uint32_t part; length > 0; length -= part) {
        part = length < MAX_OPERATION ? (uint32_t)length : MAX_OPERATION;
        writer->cigar[writer->operations++] = bam_cigar_gen(part, operation);
    }
}

/* A guide is written with its PAM, which has no qualities. */
static void spell_symbols(sam_record_t *writer, lst_query_t pattern, const char *qualities,
                          const lst_search_options_t *search)
{
    size_t pam_length = search->pam && pattern.length > 0 ? strcspn(search->pam, ",") : 0;
    size_t first = search->flags & LST_SEARCH_PAM_BEFORE ? pam_length : 0;
    qualities = pam_length > 0 ? NULL : qualities;
    static const char complements[] = "=TGKCYSBAWRDMHVN"; /* of seq_nt16_str */
    size_t length = writer->length = pattern.length + pam_length;
    char *forward = buffer_as_array(&writer->bases[0], length, 1);
    char *reverse = buffer_as_array(&writer->bases[1], length, 1);
    writer->is_ambiguous = false;
    for (size_t i = 0; i < length; i++) {
        unsigned code =
            i - first < pattern.length
                ? code_of(((const char *)pattern.symbols)[i - first])
                : code_of_pam(search->pam, pam_length, i < first ? i : i - pattern.length);
        writer->is_ambiguous |= (code & (code - 1)) != 0;
        forward[i] = seq_nt16_str[code];
        reverse[length - 1 - i] = complements[code];
    }

    writer->has_qualities = qualities != NULL;
    forward = buffer_as_array(&writer->qualities[0], length, 1);
    reverse = buffer_as_array(&writer->qualities[1], length, 1);
    for (size_t i = 0; qualities && i < length; i++)
        forward[i] = reverse[length - 1 - i] = (char)(qualities[i] - PHRED_OFFSET);

    writer->operations = 0;
    add_operation(writer, length, BAM_CMATCH);
}

static bool set_unmapped(sam_record_t *writer)
{
    return bam_set1(writer->record, writer->name_length, writer->name,
                    BAM_FUNMAP | writer->mate_flags, -1, -1, 0, 0, NULL, -1, -1, 0, writer->length,
                    writer->bases[0].bytes,
                    writer->has_qualities ? writer->qualities[0].bytes : NULL, 0) >= 0;
}

static bool set_mapped(const worker_t *worker, const lst_hit_t *hit, uint32_t distance,
                       uint64_t total)
{
    sam_record_t *writer = worker->format_state;
    bool reverse = is_reverse(hit);
    bool primary = !writer->primary_written && hit->mismatches == writer->fewest_mismatches;
    writer->primary_written |= primary;
    uint16_t flags =
        writer->mate_flags | (reverse ? BAM_FREVERSE : 0) | (primary ? 0 : BAM_FSECONDARY);
    return bam_set1(writer->record, writer->name_length, writer->name, flags,
                    writer->references->ids[hit->sequence], (hts_pos_t)hit->start,
                    NO_MAPPING_QUALITY, writer->operations, writer->cigar, -1, -1, 0,
                    writer->length, writer->bases[reverse].bytes,
                    writer->has_qualities ? writer->qualities[reverse].bytes : NULL, 0) >= 0 &&
           bam_aux_update_int(writer->record, "NM", distance) == 0 &&
           bam_aux_update_int(writer->record, "NH",
                              total < UINT32_MAX ? (int64_t)total : UINT32_MAX) == 0;
}

static void put_record(worker_t *worker, bool is_set)
{
    sam_record_t *writer = worker->format_state;
    if (!is_set || !writer->put(worker))
        fail("query '%.*s' is too long for SAM, or for the memory", (int)writer->name_length,
             writer->name);
}

static void write_hit(worker_t *worker, const found_t *found, size_t number, uint32_t distance)
{
    uint64_t max_hits = worker->job->search.max_hits;
    uint64_t listed = max_hits > 0 && max_hits < found->total ? max_hits : found->total;
    put_record(worker, set_mapped(worker, &found->hits[number], distance, listed));
}

/* For NM an ambiguity code differs from every base, even one that it stands for. */
static int write_traced(void *context, const lst_trace_t *trace)
{
    const traced_t *traced = context;
    sam_record_t *writer = traced->worker->format_state;
    if (writer->is_flexible)
        spell_symbols(writer, (lst_query_t){trace->pattern, trace->columns}, NULL,
                      &(lst_search_options_t){0});
    writer->operations = 0;
    for (const char *at = trace->cigar; *at;) {
        char *kind;
        uint64_t length = strtoull(at, &kind, 10);
        add_operation(writer, length, (uint32_t)bam_cigar_table[(uint8_t)*kind]);
        at = kind + 1;
    }
    uint32_t distance = 0;
    for (uint64_t i = 0; i < trace->columns; i++)
        distance +=
            trace->operations[i] != '=' || code_of(trace->pattern[i]) != code_of(trace->site[i]);
    write_hit(traced->worker, traced->found, trace->hit, distance);
    return 0;
}

/* Such a motif has no one sequence, so each record gets the form of it that fits the hit. */
static bool has_range_or_anchor(lst_query_t pattern)
{
    return pattern.length > 0 && (memchr(pattern.symbols, '{', pattern.length) ||
                                  memchr(pattern.symbols, '<', pattern.length) ||
                                  memchr(pattern.symbols, '>', pattern.length));
}

static void write_records(worker_t *worker, const found_t *found, bool (*put)(worker_t *worker))
{
    sam_record_t *writer = worker->format_state;
    if (found->first) {
        spell_name(writer, found->query);
        lst_query_t pattern = symbols_of(worker, found->query);
        writer->is_flexible = worker->job->settings->degenerate && has_range_or_anchor(pattern);
        pattern.length = writer->is_flexible ? 0 : pattern.length;
        spell_symbols(writer, pattern, found->query->qualities, &worker->job->search);
        writer->fewest_mismatches = found->fewest_mismatches;
        writer->primary_written = false;
        static const uint16_t mate_flags[] = {0, BAM_FPAIRED | BAM_FREAD1,
                                              BAM_FPAIRED | BAM_FREAD2};
        writer->mate_flags = mate_flags[found->query->mate];
    }
    writer->put = put;
    if (found->total == 0)
        put_record(worker, set_unmapped(writer));
    else if (writer->is_ambiguous || found->listing->lengths)
        trace_hits(worker, found, write_traced);
    else
        for (size_t i = 0; i < found->count; i++)
            write_hit(worker, found, i, found->hits[i].mismatches);
}

static bool put_line(worker_t *worker)
{
    sam_record_t *writer = worker->format_state;
    if (sam_format1(writer->references->header, writer->record, &writer->line) < 0)
        return false;
    char *to = put_bytes(begin_text(worker, writer->line.l), writer->line.s, writer->line.l);
    end_text(worker, put_string(to, "\n"));
    return true;
}

static bool put_packed(worker_t *worker)
{
    const bam1_t *record = ((const sam_record_t *)worker->format_state)->record;
    end_text(worker, put_bam_record(begin_text(worker, bam_record_size(record)), record));
    return true;
}

static void write_sam(worker_t *worker, const found_t *found)
{
    write_records(worker, found, put_line);
}

static void write_bam(worker_t *worker, const found_t *found)
{
    write_records(worker, found, put_packed);
}

const format_t SAM_FORMAT = {
    .begin_output = begin_sam,
    .end_output = end_output,
    .begin_worker = begin_worker,
    .end_worker = end_worker,
    .write = write_sam,
};

const format_t BAM_FORMAT = {
    .begin_output = begin_bam,
    .end_output = end_output,
    .begin_worker = begin_worker,
    .end_worker = end_worker,
    .write = write_bam,
    .deliver = write_bam_records,
};
