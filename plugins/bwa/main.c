/* lstrie-bwa: BWA-MEM with its seeds from the lstrie plugin. This file picks the command. */
#include "commands.h"
#include "options.h"
#include "program/start.h"

const program_t THIS_PROGRAM = {PROGRAM, ""};

int main(int argc, char **argv)
{
    start_program();
    if (argc < 2) {
        fputs(HELP_TEXT, stderr);
        return EXIT_USAGE;
    }
    if (strcmp(argv[1], "index") == 0)
        run_index(argc, argv);
    else if (strcmp(argv[1], "mem") == 0)
        run_mem(argc, argv);
    else if (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0)
        fputs(HELP_TEXT, stdout);
    else if (strcmp(argv[1], "--version") == 0)
        puts(PROGRAM " " PACKAGE_VERSION "\nlibbwa " LIBBWA_RELEASE);
    else
        fail_usage("there is no command '%s', only index and mem", argv[1]);
    return finish_program();
}
