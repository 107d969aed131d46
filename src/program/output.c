#include "program/output.h"

#include "program/buffer.h"
#include "program/paths.h"
#include "program/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum { NEW_FILE_MODE = 0666, PERMISSIONS = 0777 };

void output_fail(const output_t *output)
{
    fail("cannot write %s: %s", output->name, strerror(errno));
}

static mode_t mode_of_new_file(void)
{
    mode_t mask = umask(0);
    umask(mask);
    return NEW_FILE_MODE & ~mask;
}

/* Takes `destination`. Returns -1 if its directory allows no new file. */
static int open_temporary(output_t *output, char *destination, mode_t mode)
{
    const char *slash = strrchr(destination, '/');
    int directory_length = slash ? (int)(slash + 1 - destination) : 0;
    char *temporary = format_string("%.*s.lstrie-XXXXXX", directory_length, destination);
    defer_interrupts();
    int descriptor = mkstemp(temporary);
    if (descriptor >= 0) {
        set_temporary_file(temporary);
        (void)fchmod(descriptor, mode); /* some file systems have no permissions */
        output->temporary = temporary;
        output->destination = destination;
    } else {
        free(temporary);
        free(destination);
    }
    resume_interrupts();
    return descriptor;
}

/* A rename must not replace a device or a pipe, and cannot replace a file in a read-only directory.
 * Those are written in place. A descriptor that the shell opened may hold earlier output. */
static int open_file(output_t *output, const char *path)
{
    if (is_descriptor_path(path))
        return open(path, O_WRONLY | O_APPEND);
    struct stat file;
    if (lstat(path, &file) != 0 && errno == ENOENT)
        return open_temporary(output, format_string("%s", path), mode_of_new_file());

    bool replaceable = stat(path, &file) == 0 && S_ISREG(file.st_mode) && access(path, W_OK) == 0;
    char *real = replaceable ? realpath(path, NULL) : NULL; /* so that a link stays a link */
    if (real) {
        int descriptor = open_temporary(output, real, file.st_mode & PERMISSIONS);
        if (descriptor >= 0 || errno != EACCES)
            return descriptor;
    }
    return open(path, O_WRONLY | O_CREAT | O_TRUNC, NEW_FILE_MODE);
}

output_t output_open(const char *path)
{
    bool standard = is_standard_stream(path) || strcmp(path, "/dev/stdout") == 0;
    output_t output = {.name = standard ? "standard output" : path};
    output.descriptor = standard ? dup(STDOUT_FILENO) : open_file(&output, path);
    if (output.descriptor < 0)
        output_fail(&output);
    if (ends_with(path, ".gz"))
        output_compress(&output);
    return output;
}

/* Given a descriptor and not a name, htslib cannot take the file for a URL. */
void output_compress(output_t *output)
{
    if (!output->compressor && !(output->compressor = bgzf_dopen(output->descriptor, "w")))
        output_fail(output);
}

void output_write(output_t *output, const char *bytes, size_t size)
{
    while (size > 0) {
        ssize_t written = output->compressor ? bgzf_write(output->compressor, bytes, size)
                                             : write(output->descriptor, bytes, size);
        if (written >= 0) {
            bytes += written;
            size -= (size_t)written;
        } else if (errno == EAGAIN && !output->compressor) { /* the caller's pipe does not block */
            poll(&(struct pollfd){.fd = output->descriptor, .events = POLLOUT}, 1, -1);
        } else {
            output_fail(output);
        }
    }
}

void output_print(output_t *output, const char *format, ...)
{
    char *text;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (length < 0)
        output_fail(output);
    output_write(output, text, (size_t)length);
    free(text);
}

void output_close(output_t *output)
{
    if ((output->compressor ? bgzf_close(output->compressor) : close(output->descriptor)) != 0)
        output_fail(output);
    if (output->temporary && rename(output->temporary, output->destination) != 0)
        output_fail(output);
    set_temporary_file(NULL);
    free(output->temporary);
    free(output->destination);
}
