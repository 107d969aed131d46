#include "construct/collection/speller.h"

#include "base/status.h"

enum {
    /* The deepest kind is kept for a run that is an older text all through. Nothing occurs first in
     * such a run, so no link leads into it, and a copy of any genome takes one segment a run. */
    KIND_OF_COPIES = SEGMENT_LABELS + DEEPEST_LINKS,
    DEEPEST_KIND = KIND_OF_COPIES - 1,
    /* A link is made as shallow as it can be in so many times the fewest pieces. Later links to it
     * then need fewer, as with the levels of a merge tree. */
    PIECES_FOR_DEPTH = 3,
    /* A piece of a long link costs a segment or two, and so does each copy that later links make of
     * it. Its symbols take their place if they fit in so many bytes, and join the labels nearby. */
    PIECE_BYTES = 64,
};

/* ---- The tape ---- */

/* An empty gap closes the list. It is not counted, and the next segment overwrites it. */
static bool close_tape(speller_t *speller)
{
    bytes_t *records = &speller->segments.records;
    uint8_t *closing = extend_bytes(records, SEGMENT_BYTES);
    if (!closing)
        return false;
    records->count -= SEGMENT_BYTES;
    tape_t *view = &speller->view;
    write_segment(closing, (segment_t){.start = view->positions});
    view->coarse = view_of_list(&speller->segments, SEGMENT_BYTES);
    view->symbols = speller->symbols.at;
    view->segments = view->coarse.records;
    view->segment_count = view->coarse.count;
    return true;
}

static bool append_segment(speller_t *speller, segment_t segment)
{
    uint8_t *record = lsti_append_record(&speller->segments, SEGMENT_BYTES, segment.start);
    if (record)
        write_segment(record, segment);
    speller->view.positions = segment.end;
    return record != NULL;
}

static bool reserve_symbols(speller_t *speller, uint64_t count)
{
    return lsti_pages_reserve(&speller->symbols,
                              count * speller->alphabet.bits / 8 + 2 * sizeof(uint64_t));
}

/* There is room for them. Each store clears the bits after its symbols. */
static void append_symbols(speller_t *speller, const uint8_t *packed, uint64_t offset,
                           uint64_t length)
{
    uint8_t *symbols = speller->symbols.at;
    unsigned bits = speller->alphabet.bits;
    uint64_t to = speller->view.symbol_count * bits, from = offset * bits;
    for (uint64_t left = length * bits, size; left > 0; left -= size, from += size, to += size) {
        size = min_u64(left, WORD_BITS);
        store64(symbols + to / 8, low_bits(symbols[to / 8], to % 8) |
                                      low_bits(load_bits(packed, from), size) << to % 8);
    }
    speller->view.symbol_count += length;
}

bool lsti_speller_resume(speller_t *speller, const tape_t *tape)
{
    if (!reserve_symbols(speller, tape->symbol_count))
        return false;
    append_symbols(speller, tape->symbols, 0, tape->symbol_count);
    for (uint64_t number = 0; number < tape->segment_count; number++)
        if (!append_segment(speller, read_segment(tape, number)))
            return false;
    return close_tape(speller);
}

bool lsti_lay_out_sequence(speller_t *speller, const uint8_t *packed, uint64_t length,
                           const spans_t *runs)
{
    speller->before = speller->view;
    uint64_t start = speller->view.positions, end = start + length + 1;
    uint64_t offset = round_up(speller->view.symbol_count, 8); /* at the start of a byte */
    if (!reserve_symbols(speller, offset + length))
        return false;
    memcpy((uint8_t *)speller->symbols.at + offset * speller->alphabet.bits / 8, packed,
           divide_up(length * speller->alphabet.bits, 8));
    speller->view.symbol_count = offset + length;
    for (size_t i = 0; i <= runs->count; i++) {
        span_t run = i < runs->count ? runs->at[i] : (span_t){end, end};
        segment_t gap = {speller->view.positions, run.start, SEGMENT_GAP, 0};
        segment_t labels = {run.start, run.end, SEGMENT_LABELS, offset + run.start - start};
        if ((gap.start < gap.end && !append_segment(speller, gap)) ||
            (labels.start < labels.end && !append_segment(speller, labels)))
            return false;
    }
    return close_tape(speller);
}

/* ---- Planning: from left to right, always the longest older match ---- */

static bool plan_stretch(speller_t *speller, uint64_t start, uint64_t end, segment_kind_t kind)
{
    return start >= end || vector_push(&speller->planned, (segment_t){start, end, kind, 0});
}

static bool plan_segments(speller_t *speller, const spans_t *runs, const attachment_run_t *links,
                          size_t count)
{
    uint64_t done = speller->before.positions;
    speller->planned.count = 0;
    for (size_t i = 0; i < runs->count; i++) {
        span_t run = runs->at[i];
        if (!plan_stretch(speller, done, run.start, SEGMENT_GAP))
            return false;
        for (done = run.start; count > 0 && links[count - 1].start < run.end;) {
            attachment_run_t link = links[--count];
            uint64_t start = max_u64(done, link.start), end = link.start + link.reach;
            if (start >= link.start + link.count || end <= start + LONGEST_LABEL)
                continue;
            bool is_copy = start == run.start && end == run.end;
            segment_t segment = {start, end,
                                 is_copy ? (segment_kind_t)KIND_OF_COPIES : SEGMENT_FAST_LINK,
                                 link.source + (start - link.start)};
            if (!plan_stretch(speller, done, start, SEGMENT_LABELS) ||
                !vector_push(&speller->planned, segment))
                return false;
            done = end;
        }
        if (!plan_stretch(speller, done, run.end, SEGMENT_LABELS))
            return false;
        done = run.end;
    }
    return plan_stretch(speller, done, speller->view.positions, SEGMENT_GAP);
}

/* ---- Shortening: from right to left, since a link within the sequence leads to the right ---- */

/* The finished segment that holds a position. `*number` is where to look first, and is set for the
 * segment before. */
static segment_t finished_segment(const speller_t *speller, uint64_t position, uint64_t *number)
{
    if (position < speller->before.positions) {
        const tape_t *tape = &speller->view;
        if (*number >= tape->segment_count || read_segment(tape, *number).end != position + 1)
            *number = count_up_to(&tape->coarse, SEGMENT_BYTES, position) - 1;
        return read_segment(tape, (*number)--);
    }
    const segments_t *spelled = &speller->spelled;
    size_t found = 0;
    for (size_t left = spelled->count + 1; left > 1; left -= left / 2)
        found += choose(spelled->at[found + left / 2 - 1].start > position, left / 2, 0);
    return found < spelled->count ? spelled->at[found] : (segment_t){0}; /* only after damage */
}

/* One link on its way to the tape. */
typedef struct {
    speller_t *speller;
    uint64_t longest_label;
    unsigned deepest;      /* the kind that its pieces may have */
    uint64_t pieces, most; /* a trial ends once it has more */
    bool is_trial, out_of_memory;
} shortening_t;

static bool prepend_segment(speller_t *speller, uint64_t length, unsigned kind, uint64_t value)
{
    segments_t *spelled = &speller->spelled;
    segment_t *next = spelled->count > 0 ? vector_last(spelled) : NULL;
    uint64_t end = next ? next->start : speller->view.positions;
    if (next && next->kind == SEGMENT_LABELS && kind == SEGMENT_LABELS) {
        next->start -= length;
        return true;
    }
    return vector_push(spelled, (segment_t){end - length, end, (segment_kind_t)kind, value});
}

/* `below` is the deepest kind in `source`. */
static void add_piece(shortening_t *job, span_t source, unsigned below)
{
    uint64_t length = source.end - source.start;
    job->pieces += length > 0;
    if (length > 0 && !job->is_trial)
        job->out_of_memory |= !prepend_segment(
            job->speller, length, length > job->longest_label ? below + 1 : SEGMENT_LABELS,
            source.start);
}

/* NOLINTNEXTLINE(misc-no-recursion): no deeper than DEEPEST_LINKS */
static void add_pieces(shortening_t *job, span_t source)
{
    uint64_t end = source.end, number = UINT64_MAX;
    unsigned below = SEGMENT_LABELS;
    while (end > source.start && source.end - source.start > job->longest_label &&
           job->pieces <= job->most && !job->out_of_memory) {
        segment_t segment = finished_segment(job->speller, end - 1, &number);
        uint64_t start = max_u64(segment.start, source.start);
        if (segment.kind < job->deepest) {
            below = (unsigned)max_u64(below, segment.kind);
        } else {
            add_piece(job, (span_t){end, source.end}, below);
            add_pieces(job, (span_t){segment.value + (start - segment.start),
                                     segment.value + (end - segment.start)});
            source.end = start;
            below = SEGMENT_LABELS;
        }
        end = start;
    }
    add_piece(job, source, below);
}

static uint64_t count_pieces(const shortening_t *job, span_t source, unsigned deepest,
                             uint64_t most)
{
    shortening_t trial = {job->speller, job->longest_label, deepest, .most = most,
                          .is_trial = true};
    add_pieces(&trial, source);
    return trial.pieces;
}

static bool shorten_link(speller_t *speller, span_t source, bool is_copy)
{
    uint64_t longest_piece = 8 * PIECE_BYTES / speller->alphabet.bits;
    shortening_t job = {speller,
                        source.end - source.start > longest_piece ? longest_piece : LONGEST_LABEL,
                        is_copy ? KIND_OF_COPIES : SEGMENT_FAST_LINK, .most = UINT64_MAX};
    uint64_t most =
        is_copy ? 0 : PIECES_FOR_DEPTH * count_pieces(&job, source, DEEPEST_KIND, UINT64_MAX);
    while (job.deepest < DEEPEST_KIND && count_pieces(&job, source, job.deepest, most) > most)
        job.deepest++;
    add_pieces(&job, source);
    return !job.out_of_memory;
}

/* A tandem repeat overlaps its source. It is spelled from its last unit, in ever larger parts. */
static bool spell_link(speller_t *speller, segment_t link)
{
    uint64_t length = link.end - link.start, unit = link.value - link.start;
    bool overlaps = unit - 1 < length;
    for (uint64_t done = 0, size; done < length; done += size) {
        size = overlaps ? min_u64(done + unit, length - done) : length;
        uint64_t end = link.value + length;
        if (!shorten_link(speller, (span_t){end - size, end},
                          link.kind == (segment_kind_t)KIND_OF_COPIES))
            return false;
    }
    return true;
}

bool lsti_respell_sequence(speller_t *speller, const uint8_t *packed, const spans_t *runs,
                           const attachment_run_t *links, size_t count)
{
    if (!plan_segments(speller, runs, links, count))
        return false;
    speller->spelled.count = 0;
    for (size_t i = speller->planned.count; i-- > 0;) {
        segment_t segment = speller->planned.at[i];
        if (segment.kind >= SEGMENT_FAST_LINK
                ? !spell_link(speller, segment)
                : !prepend_segment(speller, segment.end - segment.start, segment.kind, 0))
            return false;
    }
    const tape_t *before = &speller->before;
    speller->segments.records.count = before->coarse.count * SEGMENT_BYTES;
    speller->segments.directory.count = before->coarse.blocks * NUMBER_BYTES;
    speller->view.symbol_count = before->symbol_count;
    for (size_t i = speller->spelled.count; i-- > 0;) {
        segment_t segment = speller->spelled.at[i];
        if (segment.kind == SEGMENT_LABELS) {
            segment.value = speller->view.symbol_count;
            append_symbols(speller, packed, segment.start - before->positions,
                           segment.end - segment.start);
        }
        if (!append_segment(speller, segment))
            return false;
    }
    return close_tape(speller);
}

uint64_t lsti_speller_bytes(const speller_t *speller)
{
    return speller->symbols.size + speller->segments.records.count +
           speller->segments.directory.count +
           (speller->planned.capacity + speller->spelled.capacity) * sizeof(segment_t);
}

lst_status_t lsti_speller_write(const speller_t *speller, writer_t *writer, header_t *header,
                                lst_error_t *error)
{
    const tape_t *tape = &speller->view;
    header->tape_symbols = tape->symbol_count;
    stream_t stream = section_stream(writer, header, SECTION_TAPE_SYMBOLS);
    lsti_stream_write(&stream, tape->symbols,
                      divide_up(tape->symbol_count * speller->alphabet.bits, 8));
    TRY(lsti_stream_close(&stream, &header->sections[SECTION_TAPE_SYMBOLS], error));

    stream = section_stream(writer, header, SECTION_TAPE_SEGMENTS);
    lsti_stream_write(&stream, tape->segments, (tape->segment_count + 1) * SEGMENT_BYTES);
    TRY(lsti_stream_close(&stream, &header->sections[SECTION_TAPE_SEGMENTS], error));

    stream = section_stream(writer, header, SECTION_TAPE_DIRECTORY);
    lsti_write_directory(&stream, &tape->coarse, tape->positions);
    return lsti_stream_close(&stream, &header->sections[SECTION_TAPE_DIRECTORY], error);
}

void lsti_speller_free(speller_t *speller)
{
    lsti_pages_free(&speller->symbols);
    lsti_growing_list_free(&speller->segments);
    vector_free(&speller->planned);
    vector_free(&speller->spelled);
}
