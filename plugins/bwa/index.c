/* `lstrie-bwa index`. It writes an ordinary lstrie index, and changes no file of bwa's. */
#include "build.h"
#include "bwa_files.h"
#include "commands.h"
#include "options.h"
#include "reference.h"

#include <inttypes.h>
#include <unistd.h>

static uint64_t parse_sparse(const char *text)
{
    char *end;
    uint64_t length = strtoull(text, &end, 10);
    if (*end || length < LST_MIN_SPARSE_DNA || length > LST_MAX_SPARSE)
        fail_usage("--sparse takes a whole number from %d to %d, not '%s'", LST_MIN_SPARSE_DNA,
                   LST_MAX_SPARSE, text);
    return length;
}

static void build_and_report(const build_request_t *request)
{
    lst_index_t *index = build_index(request);
    const lst_stats_t *stats = lst->index_stats(index);
    note("wrote %s%s: %" PRIu64 " bases in %" PRIu64 " %s", request->path,
         request->bwa_stem ? " from bwa's index" : "", stats->symbols, stats->sequences,
         plural(stats->sequences, "sequence", "sequences"));
    lst->index_close(index);
}

void run_index(int argc, char **argv)
{
    build_request_t request = {0};
    const char *prefix = NULL;
    bool wants_amb = false;
    for (int letter; (letter = next_option(argc - 1, argv + 1, ":p:t:a:b:6")) != -1;) {
        if (letter == 'p')
            prefix = optarg;
        else if (letter == SPARSE)
            request.sparse = parse_sparse(optarg);
        else if (letter == AMB)
            wants_amb = true;
        else if (letter == 't') /* -a, -b and -6 are about bwa's own files */
            request.threads = parse_integer(letter, optarg, 1, MAX_THREADS);
    }
    if (argc - 1 - optind != 1)
        fail_usage("index takes one FASTA file, or the prefix of bwa's index");
    const char *source = argv[argc - 1];
    if (!prefix && is_standard_stream(source))
        fail_usage("an index of standard input needs a name; give one with -p");
    prefix = prefix ? prefix : source;

    char *path = format_string("%s" INDEX_SUFFIX, prefix);
    char *bwa_stem = could_be_read(source) ? NULL : find_bwa_files(source);
    refuse_to_overwrite(path, source);
    request.fasta = source;
    request.bwa_stem = bwa_stem;
    request.path = path;
    request.amb_prefix = wants_amb ? prefix : NULL;
    load_plugin();
    build_and_report(&request);
    free(bwa_stem);
    free(path);
}
