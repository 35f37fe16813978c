// A disk that takes writes and then loses them: fsync gives EIO for each path that matches the pattern in the file
// that FAILING_DISK names. The path of a folder is matched with a slash at its end.
#define _GNU_SOURCE
#include <errno.h>
#include <fnmatch.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

static int is_failing(int descriptor)
{
    char pattern[PATH_MAX] = "", link[64], path[PATH_MAX + 2] = "";
    FILE *order = fopen(getenv("FAILING_DISK"), "r");
    if (order == NULL) return 0;
    char *has_pattern = fgets(pattern, sizeof pattern, order);
    fclose(order);

    snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
    ssize_t length = readlink(link, path, PATH_MAX);
    struct stat status;
    if (!has_pattern || length < 0 || fstat(descriptor, &status) != 0) return 0;
    if (S_ISDIR(status.st_mode)) path[length] = '/';
    return fnmatch(pattern, path, 0) == 0;
}

int fsync(int descriptor)
{
    if (!is_failing(descriptor)) return syscall(SYS_fsync, descriptor);
    errno = EIO;
    return -1;
}

int fdatasync(int descriptor)
{
    return fsync(descriptor);
}
