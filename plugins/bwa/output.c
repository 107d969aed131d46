#include "output.h"

#include "plugin.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *output_name = "standard output";

void refuse_to_overwrite(const char *output, const char *input)
{
    struct stat written, read;
    if (!input || stat(output, &written) != 0 || !S_ISREG(written.st_mode))
        return;
    bool found = (strcmp(input, "-") == 0 ? fstat(STDIN_FILENO, &read) : stat(input, &read)) == 0;
    if (found && written.st_dev == read.st_dev && written.st_ino == read.st_ino)
        fail("%s: the output would overwrite the input %s", output, input);
}

void redirect_output(const char *path)
{
    if (!freopen(path, "w", stdout))
        fail("%s: %s", path, strerror(errno));
    output_name = path;
    struct stat file;
    if (lstat(path, &file) == 0 && S_ISREG(file.st_mode))
        remove_on_failure(path);
}

_Noreturn static void fail_to_write(void)
{
    if (errno == EPIPE) /* the reader has all it wants, and SIGPIPE is ignored */
        _exit(EXIT_SUCCESS);
    fail("cannot write %s: %s", output_name, strerror(errno));
}

void write_output(const char *text)
{
    if (fputs(text, stdout) == EOF)
        fail_to_write();
}

void close_output(void)
{
    if (ferror(stdout) || fclose(stdout) != 0)
        fail_to_write();
    remove_on_failure(NULL);
}
