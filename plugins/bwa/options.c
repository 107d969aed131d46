#include "options.h"

#include "program/start.h"

#include <errno.h>
#include <getopt.h>
#include <limits.h>
#include <math.h>
#include <string.h>

/* Workflows take bwa's version from here: one word after "Version: ", and before "Contact:". */
const char HELP_TEXT[] =
    "Program: " PROGRAM " (BWA-MEM, seeded from an lstrie index)\n"
    "Version: " LIBBWA_RELEASE "-lstrie-" PACKAGE_VERSION "\n"
    "Contact: the maintainers of lstrie, and not those of bwa\n"
    "\n"
    "Usage: " PROGRAM " index [--sparse L] [--amb] [-t THREADS] [-p PREFIX] REF.fa\n"
    "       " PROGRAM " mem [OPTION]... REF.fa READS [MATES]\n"
    "\n"
    "index writes REF.fa.lsti, from the FASTA file or else from bwa's index of it.\n"
    "  --sparse L  a third of the size, for -k of L or more; 19 suits the default\n"
    "  --amb       also write the .amb and .ann by which workflows find an index\n"
    "\n"
    "mem aligns reads, and without REF.fa.lsti first makes an index in memory.\n"
    "It takes the options of 'bwa mem'; 'man " PROGRAM "' has them all.\n"
    "  -t INT   threads [1]                   -o FILE  .sam, .sam.gz or .bam\n"
    "  -R LINE  read group header line        -H LINE  more header lines, or a file\n"
    "  -p       READS has interleaved pairs   -K INT   bases a chunk [10 M a thread]\n"
    "  -k INT   shortest seed [19]            -c INT   hits used of a seed [500]\n"
    "  -r REAL  re-seed beyond -k * -r [1.5]  -w INT   band width [100]\n"
    "  -A INT   match score [1]               -B INT   mismatch penalty [4]\n"
    "  -O INT   gap open penalty [6]          -E INT   gap extension penalty [1]\n"
    "  -L INT   clipping penalty [5]          -T INT   lowest score to write [30]\n"
    "  -M       split hits are secondary      -Y       soft-clip split hits\n"
    "  -a       write all alignments          -C       copy comments or BAM tags\n"
    "  -x NAME  pacbio, ont2d or intractg     -v INT   1 errors, 2 warnings, 3 all\n"
    "\n"
    "Example:\n"
    "  " PROGRAM " index --sparse 19 ref.fa\n"
    "  " PROGRAM " mem -t 8 -R '@RG\\tID:a\\tSM:a' ref.fa r1.fq.gz r2.fq.gz > a.sam\n";

#define FIELD(name) offsetof(mem_opt_t, name)

/* bwa keeps -A and -B in a signed byte. The other bound keeps its sums of lengths within an int. */
enum { MAX_SCORE = 127, MAX_VALUE = 100000000 };

/* An option that sets an int of mem_opt_t. One that takes INT[,INT] has a second field. */
typedef struct {
    int letter;
    int low, high;
    bool scales; /* with -A, unless it is given itself */
    size_t field, second_field;
} integer_option_t;

static const integer_option_t integer_options[] = {
    {'t', 1, MAX_THREADS, false, FIELD(n_threads), 0},
    {'k', 1, MAX_VALUE, false, FIELD(min_seed_len), 0},
    {'s', 0, INT_MAX - 1, false, FIELD(split_width), 0},
    {'c', 1, INT_MAX, false, FIELD(max_occ), 0},
    {'w', 0, MAX_VALUE, false, FIELD(w), 0},
    {'G', 0, INT_MAX, false, FIELD(max_chain_gap), 0},
    {'N', 0, INT_MAX, false, FIELD(max_chain_extend), 0},
    {'W', 0, MAX_VALUE, false, FIELD(min_chain_weight), 0},
    {'m', 0, INT_MAX, false, FIELD(max_matesw), 0},
    {'h', 0, INT_MAX, false, FIELD(max_XA_hits), FIELD(max_XA_hits_alt)},
    {'A', 1, MAX_SCORE, false, FIELD(a), 0},
    {'B', 0, MAX_SCORE, true, FIELD(b), 0},
    {'O', 0, MAX_VALUE, true, FIELD(o_del), FIELD(o_ins)},
    {'E', 1, MAX_VALUE, true, FIELD(e_del), FIELD(e_ins)},
    {'L', 0, MAX_VALUE, true, FIELD(pen_clip5), FIELD(pen_clip3)},
    {'U', 0, MAX_VALUE, true, FIELD(pen_unpaired), 0},
    {'T', 0, INT_MAX, true, FIELD(T), 0},
    {'d', 0, INT_MAX, true, FIELD(zdrop), 0},
};

static const struct {
    int letter, flags;
} flag_options[] = {
    {'a', MEM_F_ALL},     {'M', MEM_F_NO_MULTI},       {'Y', MEM_F_SOFTCLIP},
    {'V', MEM_F_REF_HDR}, {'S', MEM_F_NO_RESCUE},      {'P', MEM_F_NOPAIRING},
    {'p', MEM_F_SMARTPE}, {'q', MEM_F_KEEP_SUPP_MAPQ}, {'5', MEM_F_PRIMARY5 | MEM_F_KEEP_SUPP_MAPQ},
};

/* What -x stands for. An option that is given as well wins. */
static const struct {
    const char *name, *options[8];
} presets[] = {
    {"pacbio", {"k17", "W40", "r10", "B1", "O1", "E1", "L0"}},
    {"pbref", {"k17", "W40", "r10", "B1", "O1", "E1", "L0"}},
    {"ont2d", {"k14", "W20", "r10", "B1", "O1", "E1", "L0"}},
    {"intractg", {"B9", "O16", "L5"}},
};

typedef struct {
    mem_options_t *options;
    bool given[UCHAR_MAX + 1];
    const char *preset, *read_group;
} option_parser_t;

int next_option(int argc, char **argv, const char *letters)
{
    enum { HELP = AMB + 1, ONLY_FOR_INDEX = 2 };
    static const struct option long_options[] = {{"sparse", required_argument, NULL, SPARSE},
                                                 {"amb", no_argument, NULL, AMB},
                                                 {"help", no_argument, NULL, HELP},
                                                 {0}};
    size_t skipped = strcmp(argv[0], "index") == 0 ? 0 : ONLY_FOR_INDEX;
    int letter = getopt_long(argc, argv, letters, long_options + skipped, NULL);
    if (letter == HELP) {
        fputs(HELP_TEXT, stdout);
        exit(finish_program());
    }
    if (letter == ':' && optopt == SPARSE)
        fail_usage("--sparse needs a value");
    if (letter == ':')
        fail_usage("-%c needs a value", optopt);
    if (letter == '?' && optopt > 0 && optopt <= UCHAR_MAX)
        fail_usage("%s has no option -%c", argv[0], optopt);
    if (letter == '?')
        fail_usage("%s has no option %s", argv[0], argv[optind - 1]);
    return letter;
}

/* Reads from 1 to `most` numbers between commas, and returns how many there are. */
static int parse_numbers(int letter, const char *text, double low, double high, bool whole,
                         double *values, int most)
{
    const char *next = text;
    for (int count = 0; count < most;) {
        char *end;
        double value = strtod(next, &end);
        if (end == next || !(value >= low && value <= high) || (whole && value != floor(value)))
            break;
        values[count++] = value;
        if (*end == '\0')
            return count;
        if (*end != ',')
            break;
        next = end + 1;
    }
    fail_usage("-%c takes %s %snumber%s from %.0f to %.0f, not '%s'", letter,
               most > 1 ? "comma-separated" : "a", whole ? "whole " : "", most > 1 ? "s" : "", low,
               high, text);
}

int parse_integer(int letter, const char *text, int low, int high)
{
    double value;
    parse_numbers(letter, text, low, high, true, &value, 1);
    return (int)value;
}

static float parse_real(int letter, const char *text, double high)
{
    double value;
    parse_numbers(letter, text, 0, high, false, &value, 1);
    return (float)value;
}

static int *field_at(mem_opt_t *bwa, size_t offset)
{
    return (int *)((char *)bwa + offset);
}

static void set_integers(mem_opt_t *bwa, const integer_option_t *option, const char *text)
{
    double values[2];
    int count = parse_numbers(option->letter, text, option->low, option->high, true, values,
                              option->second_field ? 2 : 1);
    *field_at(bwa, option->field) = (int)values[0];
    if (option->second_field)
        *field_at(bwa, option->second_field) = (int)values[count - 1];
}

/* MEAN[,DEVIATION[,MAX[,MIN]]], for pairs that face each other; no other orientation is proper. */
static void set_insert_sizes(mem_options_t *options, const char *text)
{
    enum { FORWARD_REVERSE = 1 };
    double values[4];
    int count = parse_numbers('I', text, 0, MAX_VALUE, false, values, 4);
    double mean = values[0], deviation = count > 1 ? values[1] : mean * .1;
    double high = count > 2 ? values[2] : mean + 4 * deviation;
    double low = count > 3 ? values[3] : fmax(mean - 4 * deviation, 1);
    if (deviation == 0 || low > high)
        fail_usage("-I needs a deviation above 0 and a maximum that is not below the minimum");
    for (size_t i = 0; i < COUNT_OF(options->insert_sizes); i++)
        options->insert_sizes[i].failed = 1;
    options->insert_sizes[FORWARD_REVERSE] = (mem_pestat_t){
        .low = (int)(low + .499), .high = (int)(high + .499), .avg = mean, .std = deviation};
    options->has_insert_sizes = true;
}

/* `text` is one header line, or the name of a file whose lines that start with @ are wanted. */
static void add_header_lines(mem_options_t *options, const char *text)
{
    if (*text == '@') {
        options->header_lines = bwa_insert_header(text, options->header_lines);
        return;
    }
    options->header_file = text;
    FILE *file = fopen(text, "r");
    char *line = NULL;
    for (size_t capacity = 0; file && getline(&line, &capacity, file) >= 0;) {
        line[strcspn(line, "\r\n")] = '\0';
        options->header_lines = bwa_insert_header(line, options->header_lines);
    }
    if (!file || ferror(file))
        fail("%s: %s", text, strerror(errno));
    fclose(file);
    free(line);
}

static void add_read_group(mem_options_t *options, const char *text)
{
    char *line = bwa_set_rg(text);
    if (!line)
        fail_usage("-R takes a line such as '@RG\\tID:lane1\\tSM:sample', not '%s'", text);
    options->header_lines = bwa_insert_header(line, options->header_lines);
    free(line);
}

static void apply_newer_option(mem_opt_t *bwa, int letter, const char *text)
{
#if LIBBWA_HAS_0_7_18
    if (letter == 'u')
        bwa->flag |= MEM_F_XB;
    else
        bwa_dbg = parse_integer(letter, text, 0, INT_MAX);
#else
    (void)bwa, (void)text;
    fail_usage("-%c needs libbwa 0.7.18 or later, and this program has " LIBBWA_RELEASE, letter);
#endif
}

static void apply_other_option(option_parser_t *parser, int letter, const char *text)
{
    mem_options_t *options = parser->options;
    mem_opt_t *bwa = &options->bwa;
    switch (letter) {
    case 'r':
        bwa->split_factor = parse_real(letter, text, MAX_VALUE);
        break;
    case 'D':
        bwa->drop_ratio = parse_real(letter, text, 1);
        break;
    case 'X':
        bwa->mask_level = parse_real(letter, text, 1);
        break;
    case 'z':
        bwa->XA_drop_ratio = parse_real(letter, text, 1);
        break;
    case 'u':
    case 'F':
        apply_newer_option(bwa, letter, text);
        break;
    case 'y':
        bwa->max_mem_intv = (uint64_t)parse_integer(letter, text, 0, INT_MAX);
        break;
    case 'Q':
        bwa->mapQ_coef_len = (float)parse_integer(letter, text, 0, MAX_VALUE);
        bwa->mapQ_coef_fac = bwa->mapQ_coef_len > 0 ? (int)log((double)bwa->mapQ_coef_len) : 0;
        break;
    case 'K':
        options->chunk_bases = (uint64_t)parse_integer(letter, text, 1, INT_MAX);
        break;
    case 'v':
        bwa_verbose = parse_integer(letter, text, 0, INT_MAX);
        break;
    case 'I':
        set_insert_sizes(options, text);
        break;
    case 'H':
        add_header_lines(options, text);
        break;
    case 'R':
        parser->read_group = text;
        break;
    case 'x':
        parser->preset = text;
        break;
    case 'C':
        options->keep_comments = true;
        break;
    case 'j':
        options->ignore_alts = true;
        break;
    case '1':
        options->serial_io = true;
        break;
    case 'o':
    case 'f':
        options->output = strcmp(text, "-") == 0 ? NULL : text;
        break;
    default:
        break;
    }
}

static void apply_option(option_parser_t *parser, int letter, const char *text)
{
    parser->given[letter] = true;
    for (size_t i = 0; i < COUNT_OF(integer_options); i++)
        if (integer_options[i].letter == letter)
            set_integers(&parser->options->bwa, &integer_options[i], text);
    for (size_t i = 0; i < COUNT_OF(flag_options); i++)
        if (flag_options[i].letter == letter)
            parser->options->bwa.flag |= flag_options[i].flags;
    apply_other_option(parser, letter, text);
}

static void apply_preset(option_parser_t *parser)
{
    for (size_t i = 0; i < COUNT_OF(presets); i++) {
        if (strcmp(presets[i].name, parser->preset) != 0)
            continue;
        for (const char *const *option = presets[i].options; *option; option++)
            if (!parser->given[(unsigned char)**option])
                apply_option(parser, **option, *option + 1);
        return;
    }
    fail_usage("-x takes pacbio, ont2d or intractg, not '%s'", parser->preset);
}

static void scale_with_match_score(const option_parser_t *parser)
{
    mem_opt_t *bwa = &parser->options->bwa;
    for (size_t i = 0; i < COUNT_OF(integer_options); i++) {
        const integer_option_t *option = &integer_options[i];
        if (!option->scales || parser->given[option->letter])
            continue;
        *field_at(bwa, option->field) *= bwa->a;
        if (option->second_field)
            *field_at(bwa, option->second_field) *= bwa->a;
    }
    if (bwa->b > MAX_SCORE)
        fail_usage("-A %d scales -B beyond %d; give -B as well", bwa->a, MAX_SCORE);
}

static void take_operands(mem_options_t *options, int count, char **operands)
{
    if (count < 2 || count > 3)
        fail_usage("mem takes a reference and one or two files of reads");
    options->reference = operands[0];
    options->reads = operands[1];
    if (count == 2)
        return;
    options->mates = operands[2];
    if (options->bwa.flag & MEM_F_SMARTPE) {
        warning("-p takes pairs from the first file, so the second (%s) is ignored",
                input_name(options->mates));
        return;
    }
    options->bwa.flag |= MEM_F_PE;
    if (share_a_stream(options->reads, options->mates))
        fail_usage("%s can hold only one of the two files; use -p for interleaved pairs",
                   input_name(options->mates));
}

void parse_mem_options(mem_options_t *options, int argc, char **argv)
{
    static const char letters[] = ":aMYVSPpq5Cj1ut:k:s:c:w:G:N:W:m:h:A:B:O:E:L:U:T:d:"
                                  "r:D:X:y:Q:K:v:I:H:R:x:o:f:z:F:";
    mem_opt_t *defaults = mem_opt_init();
    *options = (mem_options_t){.bwa = *defaults};
    free(defaults);

    option_parser_t parser = {.options = options};
    for (int letter; (letter = next_option(argc, argv, letters)) != -1;)
        apply_option(&parser, letter, optarg);
    if (bwa_verbose < VERBOSE_WARNINGS)
        silence_warnings();
    take_operands(options, argc - optind, argv + optind);
    if (parser.read_group)
        add_read_group(options, parser.read_group);
    if (parser.preset)
        apply_preset(&parser);
    else
        scale_with_match_score(&parser);

    mem_opt_t *bwa = &options->bwa;
    bwa_fill_scmat(bwa->a, bwa->b, bwa->mat);
    if (options->chunk_bases == 0)
        options->chunk_bases = (uint64_t)bwa->chunk_size * (uint64_t)bwa->n_threads;
}
