#include "base/safe_file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    NAME_ATTEMPTS = 1000,
    MOST_LINKS = 40,
    NEW_FILE_MODE = 0666,
    PRIVATE_MODE = 0600,
    PERMISSIONS = 0777
};

static bool fail_with(int cause)
{
    errno = cause;
    return false;
}

/* Writes the path of `name` as seen from the directory of `path`, which `result` may be. */
static bool name_beside(char result[PATH_MAX], const char *path, const char *name)
{
    const char *slash = *name == '/' ? NULL : strrchr(path, '/');
    size_t directory = slash ? (size_t)(slash + 1 - path) : 0, size = strlen(name) + 1;
    if (directory + size > PATH_MAX)
        return fail_with(ENAMETOOLONG);
    memmove(result, path, directory);
    memcpy(result + directory, name, size);
    return true;
}

/* realpath would fail on a link to a file that does not exist yet. */
static bool follow_links(char result[PATH_MAX], const char *path)
{
    if (!name_beside(result, "", path))
        return false;
    for (unsigned links = 0; links < MOST_LINKS; links++) {
        char target[PATH_MAX];
        ssize_t length = readlink(result, target, sizeof target - 1);
        if (length < 0)
            return errno == EINVAL || (errno == ENOENT && *result);
        target[length] = '\0';
        if (!name_beside(result, result, target))
            return false;
    }
    return fail_with(ELOOP);
}

static bool create_beside(safe_file_t *file, const char *path, mode_t mode)
{
    if (!(file->temporary = malloc(PATH_MAX)))
        return fail_with(ENOMEM);
    errno = EEXIST;
    for (unsigned attempt = 0; !file->is_open && errno == EEXIST && attempt < NAME_ATTEMPTS;
         attempt++) {
        char name[64];
        snprintf(name, sizeof name, ".lstrie-%ld-%u.tmp", (long)getpid(), attempt);
        file->is_open =
            name_beside(file->temporary, path, name) &&
            (file->fd = open(file->temporary, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, mode)) >= 0;
    }
    return file->is_open;
}

/* In a sticky directory such as /tmp, only a file's owner may rename another over it. */
static bool may_replace(const char *path, const struct stat *old)
{
    char directory[PATH_MAX];
    struct stat facts;
    uid_t user = geteuid();
    if (access(path, W_OK) != 0 || !name_beside(directory, path, ".") ||
        stat(directory, &facts) != 0)
        return false;
    return !(facts.st_mode & S_ISVTX) || user == 0 || user == old->st_uid || user == facts.st_uid ||
           fail_with(EPERM);
}

/* Only root can give a file away, and some file systems have no permissions at all. What was
 * granted to a group that cannot be kept must not pass to another. */
static void take_permissions(int fd, const struct stat *old)
{
    bool same_group =
        fchown(fd, old->st_uid, old->st_gid) == 0 || fchown(fd, (uid_t)-1, old->st_gid) == 0;
    mode_t mode = old->st_mode & PERMISSIONS, as_others = (mode_t)((mode & S_IRWXO) << 3);
    (void)fchmod(fd, same_group ? mode : mode & (~(mode_t)S_IRWXG | as_others));
}

bool lsti_file_create(safe_file_t *file, const char *path)
{
    char destination[PATH_MAX];
    struct stat old;
    if (!follow_links(destination, path))
        return false;
    bool exists = stat(destination, &old) == 0;
    if (exists && !may_replace(destination, &old))
        return false;
    if (!(file->destination = strdup(destination)))
        return fail_with(ENOMEM);
    if (!create_beside(file, destination, exists ? PRIVATE_MODE : NEW_FILE_MODE))
        return false;
    if (exists)
        take_permissions(file->fd, &old);
    return true;
}

static void forget_name(safe_file_t *file)
{
    free(file->temporary);
    file->temporary = NULL;
}

bool lsti_file_create_unnamed(safe_file_t *file, const char *path)
{
    char destination[PATH_MAX];
    if (!follow_links(destination, path) || !create_beside(file, destination, PRIVATE_MODE))
        return false;
    unlink(file->temporary);
    forget_name(file);
    return true;
}

/* A failed write may show only when the file is closed, so a copy of the descriptor is, first. */
bool lsti_file_commit(safe_file_t *file)
{
    if ((fsync(file->fd) != 0 && errno != EINVAL) || close(dup(file->fd)) != 0 ||
        rename(file->temporary, file->destination) != 0)
        return false;
    forget_name(file);
    return true;
}

void lsti_file_discard(safe_file_t *file)
{
    if (file->is_open)
        close(file->fd);
    if (file->is_open && file->temporary)
        unlink(file->temporary);
    free(file->temporary);
    free(file->destination);
    *file = (safe_file_t){0};
}
