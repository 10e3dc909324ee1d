// To be preloaded: gives Node the file system calls of IBM i's PASE. No listing has types, and all
// in a directory called QDLS fails with ENOTSAFE, as it does in a job with threads. Each stat of a
// path that holds "entry-" adds a line to the file $PASE_LOG, which says on which thread it ran.

#define _GNU_SOURCE
#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))
enum { ENOTSAFE = 3524 };

static int is_refused(const char *path) {
  if (!strstr(path, "/QDLS")) return 0;
  errno = ENOTSAFE;
  return 1;
}

static void note_stat(const char *path) {
  if (!strstr(path, "entry-")) return;
  int log = open(getenv("PASE_LOG"), O_WRONLY | O_APPEND | O_CREAT, 0644);
  if (write(log, gettid() == getpid() ? "main\n" : "pool\n", 5) < 0) abort();
  close(log);
}

// libuv makes statx through this.
long syscall(long number, ...) {
  long a[6];
  va_list rest;
  va_start(rest, number);
  for (int i = 0; i < 6; i++) a[i] = va_arg(rest, long);
  va_end(rest);
  if (number == SYS_statx && is_refused((const char *)a[1])) return -1;
  if (number == SYS_statx) note_stat((const char *)a[1]);
  return REAL(syscall)(number, a[0], a[1], a[2], a[3], a[4], a[5]);
}

DIR *opendir(const char *path) { return is_refused(path) ? NULL : REAL(opendir)(path); }

struct dirent64 *readdir64(DIR *dir) {
  struct dirent64 *entry = REAL(readdir64)(dir);
  if (entry) entry->d_type = DT_UNKNOWN;
  return entry;
}

int scandir64(const char *path, struct dirent64 ***list, int (*keep)(const struct dirent64 *),
              int (*compare)(const struct dirent64 **, const struct dirent64 **)) {
  int count = is_refused(path) ? -1 : REAL(scandir64)(path, list, keep, compare);
  for (int i = 0; i < count; i++) (*list)[i]->d_type = DT_UNKNOWN;
  return count;
}
