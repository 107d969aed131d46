#include "program/start.h"

#include "program/messages.h"
#include "program/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <htslib/hts.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A file must never take the number of a closed standard stream, or messages could land in it.
 * Opened the wrong way round, the stream still fails when it is used. */
static void occupy_closed_streams(void)
{
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0 &&
            open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY) < 0)
            fail("cannot open /dev/null: %s", strerror(errno));
}

void start_program(void)
{
    occupy_closed_streams();
    install_signal_handlers(THIS_PROGRAM.name);
    hts_set_log_level(HTS_LOG_OFF); /* every failure gets one message, which is ours */
}

int finish_program(void)
{
    if (ferror(stdout) || fclose(stdout) != 0)
        fail("cannot write standard output: %s", strerror(errno));
    return EXIT_SUCCESS;
}
