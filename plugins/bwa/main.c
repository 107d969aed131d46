/* lstrie-bwa: BWA-MEM with its seeds from the lstrie plugin. This file picks the command. */
#include "commands.h"
#include "options.h"
#include "output.h"

#include <string.h>

static const char help[] =
    "Usage: " PROGRAM " index [-t THREADS] [-p PREFIX] REF.fa\n"
    "       " PROGRAM " mem [OPTION]... REF.fa READS [MATES]\n"
    "Align reads with BWA-MEM, seeded from the lstrie index REF.fa.lsti, and write SAM.\n"
    "\n"
    "mem takes the options of 'bwa mem'; 'man " PROGRAM "' has them all.\n"
    "  -t INT   threads [1]                   -o FILE  write here, not to stdout\n"
    "  -R LINE  read group header line        -H LINE  more header lines, or a file\n"
    "  -p       READS has interleaved pairs   -K INT   bases a chunk [10 M a thread]\n"
    "  -k INT   shortest seed [19]            -c INT   hits used of a seed [500]\n"
    "  -r REAL  re-seed beyond -k * -r [1.5]  -w INT   band width [100]\n"
    "  -A INT   match score [1]               -B INT   mismatch penalty [4]\n"
    "  -O INT   gap open penalty [6]          -E INT   gap extension penalty [1]\n"
    "  -L INT   clipping penalty [5]          -T INT   lowest score to write [30]\n"
    "  -M       split hits are secondary      -Y       soft-clip split hits\n"
    "  -a       write all alignments          -C       copy read comments\n"
    "  -x NAME  pacbio, ont2d or intractg     -v INT   1 errors, 2 warnings, 3 all\n"
    "\n"
    "Example:\n"
    "  " PROGRAM " index ref.fa\n"
    "  " PROGRAM " mem -t 8 -R '@RG\\tID:a\\tSM:a' ref.fa r1.fq.gz r2.fq.gz > a.sam\n";

_Noreturn static void print_and_exit(const char *text)
{
    write_output(text);
    close_output();
    exit(EXIT_SUCCESS);
}

void show_help(void)
{
    print_and_exit(help);
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        fputs(help, stderr);
        return EXIT_USAGE;
    }
    if (strcmp(argv[1], "index") == 0)
        run_index(argc, argv);
    else if (strcmp(argv[1], "mem") == 0)
        run_mem(argc, argv);
    else if (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0)
        show_help();
    else if (strcmp(argv[1], "--version") == 0)
        print_and_exit(PROGRAM " " PACKAGE_VERSION "\n");
    else
        fail_usage("there is no command '%s', only index and mem", argv[1]);
    return EXIT_SUCCESS;
}
