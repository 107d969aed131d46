/* Writing the tape: between the gaps, whatever no fast link covers is labels. */
#include "base/status.h"
#include "construct/shard.h"
#include "index/kind.h"
#include "index/tape.h"

/* Goes through the segments in order. */
typedef struct {
    const sequence_table_t *sequences;
    const shard_t *shard, *shards_end;
    size_t links_passed; /* in `shard` */
    segment_t segment;
    uint64_t symbols;
    bool is_flat;
} segment_cursor_t;

static uint64_t gap_end(segment_cursor_t *cursor, uint64_t position)
{
    const sequence_table_t *sequences = cursor->sequences;
    const alphabet_t alphabet = sequences->alphabet;
    for (; cursor->shard < cursor->shards_end; cursor->shard++, cursor->links_passed = 0)
        for (position = max_u64(position, cursor->shard->start); position < cursor->shard->end;
             position +=
             codes_at(alphabet, text_of(sequences), position) ? 1 : word_codes(alphabet))
            if (code_at(alphabet, text_of(sequences), position) != GAP)
                return position;
    return sequences->positions;
}

static bool next_segment(segment_cursor_t *cursor)
{
    const sequence_table_t *sequences = cursor->sequences;
    uint64_t start = cursor->segment.end, end = gap_end(cursor, start);
    cursor->segment = (segment_t){start, end, SEGMENT_GAP, 0};
    cursor->symbols += cursor->is_flat ? end - start : 0;
    if (end > start || start == sequences->positions)
        return end > start;

    size_t links_left = cursor->shard->fast_links.count - cursor->links_passed;
    const fast_link_t *link = links_left ? &cursor->shard->fast_links.at[links_left - 1] : NULL;
    if (link && link->start == start) {
        cursor->segment =
            (segment_t){start, start + link->length, SEGMENT_FAST_LINK, start + link->distance};
        cursor->links_passed++;
        return true;
    }
    uint64_t limit = link ? link->start - start : UINT64_MAX;
    uint64_t length =
        lsti_text_shared_far(sequences->alphabet, text_of(sequences), start, start, limit);
    cursor->segment = (segment_t){start, start + length, SEGMENT_LABELS, cursor->symbols};
    cursor->symbols += length;
    return true;
}

static void write_symbols(segment_cursor_t cursor, stream_t *stream, header_t *header)
{
    enum { CHUNK = 256 };
    alphabet_t alphabet = cursor.sequences->alphabet;
    text_t text = text_of(cursor.sequences);
    while (next_segment(&cursor)) {
        segment_t segment = cursor.segment;
        header->fast_links += segment.kind == SEGMENT_FAST_LINK;
        bool is_labels = segment.kind == SEGMENT_LABELS;
        while ((is_labels || cursor.is_flat) && segment.start < segment.end) {
            uint64_t words[CHUNK],
                length = min_u64(segment.end - segment.start, word_symbols(alphabet));
            size_t count = min_u64((segment.end - segment.start) / length, CHUNK);
            for (size_t i = 0; i < count; i++, segment.start += length)
                words[i] = !is_labels         ? 0
                           : is_dna(alphabet) ? text_word(DNA, text, segment.start, length)
                                              : text_word(PROTEIN, text, segment.start, length);
            lsti_stream_write_bits(stream, words, count, (unsigned)length * alphabet.bits);
        }
    }
    header->tape_symbols = cursor.symbols;
}

typedef uint16_t code_fours_t __attribute__((vector_size(16)));
typedef uint8_t base_fours_t __attribute__((vector_size(8)));

/* A flat tape of DNA is the text with each code halved in size, and a gap as the first base. */
static void write_flat_bases(const sequence_table_t *sequences, stream_t *stream, header_t *header)
{
    uint8_t bytes[1 << 12];
    const uint8_t *codes = text_of(sequences).codes;
    for (uint64_t left = divide_up(sequences->positions, 4), size; left > 0; left -= size) {
        size = min_u64(left, sizeof bytes);
        for (size_t done = 0; done < size;
             done += sizeof(base_fours_t), codes += sizeof(code_fours_t)) {
            code_fours_t fours;
            memcpy(&fours, codes, sizeof fours);
            fours -= (fours | fours >> 1 | fours >> 2) & 0x1111;
            fours = (fours | fours >> 2) & 0x0f0f;
            base_fours_t bases = __builtin_convertvector(fours | fours >> 4, base_fours_t);
            memcpy(bytes + done, &bases, sizeof bases);
        }
        lsti_stream_write(stream, bytes, size);
    }
    header->tape_symbols = sequences->positions;
}

static void write_segments(segment_cursor_t cursor, stream_t *stream)
{
    for (bool more = true; more;) {
        uint8_t record[SEGMENT_BYTES + 8];
        more = next_segment(&cursor);
        write_segment(record, cursor.segment);
        lsti_stream_write(stream, record, SEGMENT_BYTES);
    }
}

static void write_directory(segment_cursor_t cursor, stream_t *stream)
{
    for (uint64_t number = 0, block = 0; next_segment(&cursor); number++)
        for (; block < cursor.segment.end; block += TAPE_BLOCK) {
            uint64_t entry = make_directory_entry(block, cursor.segment, number);
            lsti_stream_write(stream, &entry, sizeof entry);
        }
}

lst_status_t lsti_write_tape(const sequence_table_t *sequences, const shard_t *shards, size_t count,
                             writer_t *writer, header_t *header, lst_error_t *error)
{
    segment_cursor_t cursor = {.sequences = sequences,
                               .shard = shards,
                               .shards_end = shards + count,
                               .is_flat = !lsti_kind(header->extension.kind)->has_fast_links};
    stream_t stream = section_stream(writer, header, SECTION_TAPE_SYMBOLS);
    if (cursor.is_flat && is_dna(sequences->alphabet))
        write_flat_bases(sequences, &stream, header);
    else
        write_symbols(cursor, &stream, header);
    TRY(lsti_stream_close(&stream, &header->sections[SECTION_TAPE_SYMBOLS], error));

    stream = section_stream(writer, header, SECTION_TAPE_SEGMENTS);
    write_segments(cursor, &stream);
    TRY(lsti_stream_close(&stream, &header->sections[SECTION_TAPE_SEGMENTS], error));

    stream = section_stream(writer, header, SECTION_TAPE_DIRECTORY);
    write_directory(cursor, &stream);
    return lsti_stream_close(&stream, &header->sections[SECTION_TAPE_DIRECTORY], error);
}
