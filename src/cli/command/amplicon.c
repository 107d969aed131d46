/* lstrie amplicon: lists the PCR products of pairs of primers. */
#include "cli/format/by_genome.h"
#include "cli/stream/patterns.h"

enum { BED, FASTA };

static const option_t FORWARD_OPTION = {
    .letter = 'F',
    .name = "forward",
    .value = "PRIMER",
    .help = "the forward primer of one pair, which it names",
    SETS(OPTION_TEXT, forward),
};

static const option_t REVERSE_OPTION = {
    .letter = 'R',
    .name = "reverse",
    .value = "PRIMER",
    .help = "its reverse primer",
    SETS(OPTION_TEXT, reverse_primer),
};

static const option_t MAX_LENGTH_OPTION = {
    .name = "max-length",
    .value = "N",
    .help = "the longest product, with its primers [4000]",
    SETS(OPTION_NUMBER, max_length),
    .initial = 4000,
    .least = 1,
    .most = UINT64_MAX,
};

static const option_t ANNEAL_OPTION = {
    .name = "anneal",
    .value = "N",
    .help = "only a primer's last N bases need to bind [all]",
    SETS(OPTION_NUMBER, anneal),
    .least = 1,
    .most = UINT64_MAX,
};

static const option_t FORMAT_OPTION = {
    .name = "format",
    .value = "FORMAT",
    .help = "bed, or fasta for the products' bases [bed]",
    SETS(OPTION_CHOICE, format),
    CHOICES([BED] = "bed", [FASTA] = "fasta"),
};

static const option_t COLUMNS_OPTION = {
    .name = "column",
    .value = "F,R",
    .help = "the headings or numbers of the primers' columns",
    SETS(OPTION_TEXT, column),
};

static char *put_product_name(char *to, const query_t *pair, const lst_amplicon_t *product)
{
    static const char *const suffixes[] = {[LST_PRIMERS_BOTH] = "",
                                           [LST_PRIMERS_FORWARD] = ":forward",
                                           [LST_PRIMERS_REVERSE] = ":reverse"};
    return put_string(put_query_name(to, pair), suffixes[product->primers]);
}

static int write_bed(void *context, const lst_amplicon_t *product)
{
    worker_t *worker = context;
    const query_t *pair = &worker->batch.queries[2 * product->pair];
    const struct target *target = target_of(worker, product->sequence);
    char *to = put_target_name(begin_text(worker, target->name_length + pair->name_length), target);
    to = put_string(put_column(put_column(to, product->start), product->end), "\t");
    to = put_column(put_product_name(to, pair, product), product->mismatches);
    end_text(worker, put_string(to, product->strand == LST_STRAND_REVERSE ? "\t-\n" : "\t+\n"));
    return 0;
}

/* What a pair's forward or reverse primer has before the bases that anneal. */
static lst_query_t tail_of(const worker_t *worker, size_t pair, bool is_reverse_primer)
{
    lst_query_t primer = worker->batch.searched[2 * pair + is_reverse_primer];
    primer.length = tail_length(worker->job->settings, primer.length);
    return primer;
}

static char *put_reverse_complement(char *to, lst_query_t bases)
{
    static const char letters[] = "ACGTUMRWSYKVHDBacgtumrwsykvhdb";
    static const char complements[] = "TGCAAKYWSRMBDHVtgcaakywsrmbdhv";
    for (const char *at = (const char *)bases.symbols + bases.length; bases.length-- > 0;) {
        const char *known = strchr(letters, *--at);
        *to++ = (char)(known ? complements[known - letters] : *at);
    }
    return to;
}

/* >NAME SEQUENCE:FROM-TO(STRAND) mismatches=K, and on one line the bases between their tails. */
static int write_fasta(void *context, const lst_amplicon_t *product)
{
    worker_t *worker = context;
    const query_t *pair = &worker->batch.queries[2 * product->pair];
    const struct target *target = target_of(worker, product->sequence);
    uint64_t length = product->end - product->start;
    lst_query_t left = tail_of(worker, product->pair, product->primers == LST_PRIMERS_REVERSE);
    lst_query_t right = tail_of(worker, product->pair, product->primers != LST_PRIMERS_FORWARD);
    char *to = put_string(begin_text(worker, target->name_length + pair->name_length + left.length +
                                                 length + right.length),
                          ">");
    to = put_target_name(put_string(put_product_name(to, pair, product), " "), target);
    to = put_number(put_string(put_number(put_string(to, ":"), product->start + 1), "-"),
                    product->end);
    to = put_string(to, product->strand == LST_STRAND_REVERSE ? "(-)" : "(+)");
    to = put_string(put_number(put_string(to, " mismatches="), product->mismatches), "\n");
    to = put_bytes(to, left.symbols, left.length);
    extract_around(worker->job->index,
                   (lst_region_t){product->sequence, product->start, product->end},
                   (lst_strand_t)product->strand, to);
    end_text(worker, put_string(put_reverse_complement(to + length, right), "\n"));
    return 0;
}

static int write_row(void *context, size_t pair, const uint64_t *counts)
{
    worker_t *worker = context;
    write_genome_row(worker, &worker->batch.queries[2 * pair], counts);
    return 0;
}

static void amplify_batch(worker_t *worker)
{
    const settings_t *settings = worker->job->settings;
    const batch_t *batch = &worker->batch;
    lst_search_options_t options = search_of(worker);
    uint64_t *sites = buffer_as_array(&worker->results, batch->count, sizeof *sites);
    const lst_pair_t *pairs = (const lst_pair_t *)batch->searched;
    if (settings->by_genome)
        MUST(lst_amplicons_by_genome(worker->workspace, genomes_of(worker), pairs, batch->count / 2,
                                     &options, settings->max_length, sites, write_row, worker,
                                     &error));
    else
        MUST(lst_amplicons(worker->workspace, pairs, batch->count / 2, &options,
                           settings->max_length, sites,
                           settings->format == FASTA ? write_fasta : write_bed, worker, &error));
    for (size_t i = 0; i < batch->count; i++)
        if (sites[i] == 0)
            note_missed_pattern(&worker->summary, settings, true, batch, i);
}

static void run(const settings_t *given)
{
    if (!given->forward != !given->reverse_primer)
        fail_usage("a pair needs both --forward and --reverse");
    if (!given->forward && given->operands.count < 2)
        fail_usage("no pairs; give -F PRIMER -R PRIMER, a list of pairs, or - for standard input");
    if (given->by_genome && given->format == FASTA)
        fail_usage("--by-genome writes a table of counts, so it does not go with --format fasta");
    settings_t settings = *given;
    settings.patterns =
        (words_t){(const char *[]){given->forward, given->reverse_primer}, given->forward ? 2 : 0};
    job_t job = begin_pattern_job(&settings);
    job.answer = amplify_batch;
    job.format = settings.by_genome ? &BY_GENOME_FORMAT : &(const format_t){0};
    job.batching.pairs = true;
    lst_index_t *index = load_sequences(&settings);
    if (!holds_dna(index))
        fail_usage("%s is protein, and primers need DNA", input_name(settings.operands.at[0]));
    search_index(&job, index);
    job_run(&job);
}

const command_t AMPLICON_COMMAND = {
    .name = "amplicon",
    .summary = "list the PCR products of each pair of primers",
    .synopsis = "[OPTION...] TARGET [PAIRS...]",
    .description =
        "Lists products as BED, with both primers' mismatches and the forward one's\n"
        "strand. PAIRS are lists with a name and two primers in each row, both 5' to 3';\n"
        "or lists or FASTA of single primers, named as in gene_F and gene_R. A product of\n"
        "one primer alone is NAME:forward or NAME:reverse. Options apply to each site.",
    .example = "lstrie amplicon -m 2 --exact-end 3 --max-length 1500 genome.lsti pairs.csv",
    OPTIONS(&FORWARD_OPTION, &REVERSE_OPTION, &MAX_LENGTH_OPTION, &ANNEAL_OPTION, SITE_OPTIONS,
            &FORMAT_OPTION, &BY_GENOME_OPTION, &COLUMNS_OPTION, &NAME_COLUMN_OPTION,
            TARGET_OPTIONS),
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .run = run,
};
