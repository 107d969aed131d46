#include "search/inexact/request.h"

#include "index/index.h"

enum {
    KNOWN_FLAGS = LST_SEARCH_DEGENERATE | LST_SEARCH_CIRCULAR | LST_SEARCH_IL |
                  LST_SEARCH_UNMASKED | LST_SEARCH_PAM_BEFORE | LST_SEARCH_ONE_CUT
};

static lst_status_t read_pam(request_t *request, const char *pam, int length, lst_error_t *error)
{
    uint8_t codes[256];
    lsti_reference_codes(DNA, codes);
    if (request->pam_count == MOST_PAMS)
        return FAIL(error, LST_ERR_ARGUMENT, "at most %d PAMs are allowed", MOST_PAMS);
    bool is_sound = length > 0 && length <= LONGEST_PAM;
    for (int i = 0; is_sound && i < length; i++) {
        uint8_t letter = (uint8_t)pam[i], code = codes[letter];
        uint32_t bases = code != GAP && code != FOREIGN ? 1U << (code - 1)
                                                        : lsti_degenerate_symbols(DNA, letter);
        is_sound = (request->pams[request->pam_count][i] = (uint8_t)bases) != 0;
    }
    if (!is_sound)
        return FAIL(
            error, LST_ERR_ARGUMENT,
            "'%.*s' is no PAM; write 1 to %d of the letters A C G T U R Y S W K M B D H V N",
            length < 60 ? length : 60, pam, LONGEST_PAM);
    if (request->pam_count++ > 0 && (unsigned)length != request->pam_length)
        return FAIL(error, LST_ERR_ARGUMENT,
                    "the PAM '%.*s' is not as long as the first; pad the shorter with N, or search "
                    "for each in turn",
                    length, pam);
    request->pam_length = (unsigned)length;
    return LST_OK;
}

static lst_status_t check_combination(alphabet_t alphabet, const char *name,
                                      const lst_search_options_t *options, lst_error_t *error)
{
    if (options->flags & LST_SEARCH_IL && is_dna(alphabet))
        return FAIL(error, LST_ERR_ARGUMENT, "%s holds DNA, and I and L are residues", name);
    if (options->enzyme && is_dna(alphabet))
        return FAIL(error, LST_ERR_ARGUMENT, "%s holds DNA, and the enzymes cut protein", name);
    if (options->pam && !is_dna(alphabet))
        return FAIL(error, LST_ERR_ARGUMENT, "%s holds protein, and a PAM is DNA", name);
    if (options->enzyme && options->flags & LST_SEARCH_CIRCULAR)
        return FAIL(error, LST_ERR_ARGUMENT,
                    "a digest needs a protein with two ends, and cannot be circular");
    if (!options->enzyme && options->flags & LST_SEARCH_ONE_CUT)
        return FAIL(error, LST_ERR_ARGUMENT, "one cut is asked for, but no enzyme");
    if (!options->pam && options->flags & LST_SEARCH_PAM_BEFORE)
        return FAIL(error, LST_ERR_ARGUMENT, "a PAM is to come first, but none is given");
    return LST_OK;
}

lst_status_t lsti_read_request(alphabet_t alphabet, const char *name,
                               const lst_search_options_t *given, request_t *request,
                               lst_error_t *error)
{
    const lst_search_options_t *options = &request->options;
    request->pam_count = request->pam_length = 0;
    request->enzyme = NULL;
    request->word_starts = NULL;
    TRY(lsti_read_options(&request->options, sizeof request->options, given, error));
    if (options->mismatches > LST_MAX_MISMATCHES)
        return FAIL(error, LST_ERR_ARGUMENT, "at most %d mismatches are allowed",
                    LST_MAX_MISMATCHES);
    if (options->gaps > options->mismatches)
        return FAIL(error, LST_ERR_ARGUMENT,
                    "gaps count among the mismatches, and so there cannot be more of them");
    if (options->flags & ~(uint64_t)KNOWN_FLAGS)
        return FAIL(error, LST_ERR_VERSION, "a search flag is set that only a newer lstrie knows");
    if (options->enzyme)
        TRY(lsti_find_enzyme(options->enzyme, &request->enzyme, error));
    for (const char *pam = options->pam, *end; pam; pam = *end ? end + 1 : NULL) {
        end = pam + strcspn(pam, ",");
        TRY(read_pam(request, pam, (int)min_u64((uint64_t)(end - pam), INT16_MAX), error));
    }
    request->is_plain = !options->mismatches && !options->anneal &&
                        !(options->flags & ~(uint64_t)LST_SEARCH_CIRCULAR) && !options->pam &&
                        !options->enzyme;
    request->is_exact = request->is_plain && !options->flags;
    TRY(check_combination(alphabet, name, options, error));
    return lsti_read_strands(alphabet, name, options->strand, &request->strands, error);
}

lst_status_t lsti_report_scan(const request_t *request, uint64_t done, uint64_t total,
                              lst_error_t *error)
{
    const lst_search_options_t *options = &request->options;
    if (options->progress && options->progress(options->context, LST_PHASE_SCAN, done, total) != 0)
        return FAIL(error, LST_ERR_CANCELLED, "the search was cancelled");
    return LST_OK;
}

/* A position past the end of a sequence lies beyond its origin. */
static unsigned code_in(const lst_index_t *index, span_t sequence, uint64_t position)
{
    uint8_t code;
    lsti_tape_codes(index->alphabet, &index->tape,
                    position < sequence.end ? position : position - sequence.end + sequence.start,
                    1, &code);
    return code;
}

bool lsti_is_pam(const request_t *request, const uint8_t *codes, unsigned strand)
{
    uint64_t fitting = low_bits(UINT64_MAX, request->pam_count);
    for (unsigned i = 0, last = request->pam_length - 1; i <= last; i++) {
        unsigned base = (strand == REVERSE ? DNA.size - codes[last - i] : codes[i] - 1U) % DNA.size;
        for (unsigned pam = 0; pam < request->pam_count; pam++)
            fitting &= ~((uint64_t)(~request->pams[pam][i] >> base & 1) << pam);
    }
    return fitting != 0;
}

static bool has_pam(const request_t *request, const lst_index_t *index, span_t sequence, span_t hit,
                    unsigned strand)
{
    bool is_left = !(request->options.flags & LST_SEARCH_PAM_BEFORE) == (strand == REVERSE);
    uint64_t first = is_left ? hit.start : hit.end - request->pam_length;
    uint8_t codes[LONGEST_PAM] = {0};
    for (unsigned i = 0; i < request->pam_length; i++)
        codes[i] = (uint8_t)code_in(index, sequence, first + i);
    return lsti_is_pam(request, codes, strand);
}

static bool is_cut(const enzyme_t *enzyme, const lst_index_t *index, span_t protein,
                   uint64_t position)
{
    char letters[SUBSITES] = "";
    unsigned margin = lsti_is_wide(enzyme) ? 0 : 1;
    for (unsigned place = margin; place < SUBSITES - margin; place++) {
        uint64_t at = position + place - P1_PRIME;
        if (at >= protein.start && at < protein.end)
            letters[place] = residue_at(spelling_of(index), at, code_in(index, protein, at));
    }
    return lsti_is_cut(enzyme, position - protein.start, protein.end - protein.start, letters);
}

static bool is_masked(const lst_index_t *index, span_t sequence, span_t hit)
{
    return lsti_has_lower_case(index, (span_t){hit.start, min_u64(hit.end, sequence.end)}) ||
           (hit.end > sequence.end &&
            lsti_has_lower_case(
                index, (span_t){sequence.start, sequence.start + (hit.end - sequence.end)}));
}

static bool selects(const request_t *request, const lst_index_t *index, span_t hit, unsigned strand)
{
    if (request->word_starts && (hit.start >= index->header.positions ||
                                 !(request->word_starts[hit.start / 64] >> hit.start % 64 & 1)))
        return false;
    span_t sequence = sequence_span(index, sequence_at(index, hit.start));
    if (request->enzyme && is_cut(request->enzyme, index, sequence, hit.start) +
                                   is_cut(request->enzyme, index, sequence, hit.end) <
                               (request->options.flags & LST_SEARCH_ONE_CUT ? 1 : 2))
        return false;
    return (request->pam_count <= 1 || has_pam(request, index, sequence, hit, strand)) &&
           !(request->options.flags & LST_SEARCH_UNMASKED && is_masked(index, sequence, hit));
}

void lsti_offer(const request_t *request, const lst_index_t *index, const hit_group_t *matching,
                sink_t *sink)
{
    if (!is_selective(request)) {
        sink->take(sink, matching);
        return;
    }
    hit_group_t one = *matching;
    one.total = one.listed = 1;
    for (size_t i = 0; i < matching->listed; i++, one.positions++) {
        uint64_t start = *one.positions - one.lead;
        if (selects(request, index, (span_t){start, start + one.length}, one.strand))
            sink->take(sink, &one);
    }
}
