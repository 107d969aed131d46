/* The lstrie tool: finds the command, and prints the help. */
#include "cli/arguments.h"
#include "cli/suggest.h"
#include "program/messages.h"
#include "program/start.h"

#include <lstrie/lstrie.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const program_t THIS_PROGRAM = {"lstrie", "error: "};

enum { HELP_COLUMN = 28 };

static const command_t *const COMMANDS[] = {
    &INDEX_COMMAND, &LOCATE_COMMAND, &COUNT_COMMAND,  &AMPLICON_COMMAND,
    &SMEM_COMMAND,  &MEM_COMMAND,    &KMERS_COMMAND,  &MAPPABILITY_COMMAND,
    &WATCH_COMMAND, &SHAPES_COMMAND, &BLOCKS_COMMAND, &EXTRACT_COMMAND,
    &STATS_COMMAND, &CHECK_COMMAND,  &MERGE_COMMAND,  &DOT_COMMAND,
    NULL,
};

/* What other tools call our commands. These are suggested, never run. */
static const struct {
    const char *word;
    const command_t *command;
} SYNONYMS[] = {
    {"build", &INDEX_COMMAND},    {"find", &LOCATE_COMMAND},   {"search", &LOCATE_COMMAND},
    {"grep", &LOCATE_COMMAND},    {"fastmap", &SMEM_COMMAND},  {"faidx", &EXTRACT_COMMAND},
    {"subseq", &EXTRACT_COMMAND}, {"inspect", &STATS_COMMAND}, {"info", &STATS_COMMAND},
    {"verify", &CHECK_COMMAND},   {"pcr", &AMPLICON_COMMAND},
};

static void print_overview(FILE *to)
{
    fputs("Usage: lstrie COMMAND [OPTION...] FILE...\n\n"
          "Exact matching in DNA and protein with a linear-size suffix trie.\n\n",
          to);
    for (size_t i = 0; COMMANDS[i]; i++)
        fprintf(to, "  %-13s%s\n", COMMANDS[i]->name, COMMANDS[i]->summary);
    fputs("\nA TARGET is an index, or a sequence file, which is scanned or indexed in memory.\n"
          "'-' is standard input. See also 'lstrie COMMAND --help' and 'lstrie --version'.\n\n"
          "Example:\n"
          "  lstrie index genome.fa && lstrie locate -p GAATTC genome.fa.lsti\n",
          to);
}

/* `width` is that of the line so far. Returns it for the next option. */
static int print_option(const option_t *option, int width)
{
    if (width > 0)
        width += printf(", ");
    else
        width = option->letter ? printf("  -%c, ", option->letter) : printf("%6s", "");
    width += printf("--%s %s", option->name, option->value ? option->value : "");
    if (option->help)
        printf("%*s%s\n", HELP_COLUMN - width, "", option->help);
    return option->help ? 0 : width;
}

static void print_help(const command_t *command)
{
    printf("Usage: lstrie %s %s\n%s\n\n", command->name, command->synopsis, command->description);
    int width = 0;
    for (const option_t *const *option = command->options; *option; option++)
        width = print_option(*option, width);
    print_option(&(option_t){.letter = 'h', .name = "help", .help = "print this help"}, 0);
    printf("\nExample:\n  %s\n", command->example);
}

static const command_t *find_command(const char *word)
{
    const char *name = word + strspn(word, "-");
    suggestion_t suggestion = {.typed = name, .length = strlen(name)};
    for (size_t i = 0; COMMANDS[i]; i++) {
        if (strcmp(word, COMMANDS[i]->name) == 0)
            return COMMANDS[i];
        consider(&suggestion, COMMANDS[i]->name);
    }
    consider(&suggestion, "--help");
    consider(&suggestion, "--version");
    for (size_t i = 0; i < COUNT_OF(SYNONYMS); i++)
        if (strcmp(word, SYNONYMS[i].word) == 0)
            suggestion.best = SYNONYMS[i].command->name;

    if (suggestion.best)
        fail_usage("'%s' is not a command; did you mean '%s'?", word, suggestion.best);
    fail_usage("'%s' is not a command%s", word, *word == '-' ? "; options follow the command" : "");
}

static bool has_option(char **words, const char *option)
{
    for (; *words && strcmp(*words, "--") != 0; words++)
        if (strcmp(*words, option) == 0)
            return true;
    return false;
}

static void run_command(const command_t *command, char **words)
{
    set_current_command(command->name);
    settings_t settings = parse_arguments(command, words);
    command->run(&settings);
    free_settings(&settings);
}

static void dispatch(char **words)
{
    if (strcmp(words[0], "help") == 0 && words[1] && words[1][0] != '-')
        print_help(find_command(words[1]));
    else if (strcmp(words[0], "help") == 0)
        print_overview(stdout);
    else if (has_option(words, "--help") || has_option(words, "-h"))
        words[0][0] == '-' ? print_overview(stdout) : print_help(find_command(words[0]));
    else if (has_option(words, "--version"))
        printf("lstrie %s\n", lst_version());
    else
        run_command(find_command(words[0]), words + 1);
}

int main(int count, char **words)
{
    start_program();
    if (count < 2) {
        print_overview(stderr);
        return EXIT_USAGE;
    }
    dispatch(words + 1);
    return finish_program();
}
