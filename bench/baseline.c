// The floor: a plain getdents64 loop, and a one-thread openat walk.
// Usage: baseline list|walk DIRECTORY. It prints the number of entries.

#define _GNU_SOURCE
#include <dirent.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

static size_t name_bytes;

static long count(int parent, const char *path, bool descend) {
  _Alignas(struct dirent64) char buffer[32768];
  long entries = 0, length = -1;
  int fd = openat(parent, path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  while (fd >= 0 && (length = syscall(SYS_getdents64, fd, buffer, sizeof buffer)) > 0) {
    for (long at = 0; at < length;) {
      struct dirent64 *entry = (struct dirent64 *)(buffer + at);
      at += entry->d_reclen;
      if (strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0) continue;
      name_bytes += strlen(entry->d_name);
      entries += 1 + (descend && entry->d_type == DT_DIR ? count(fd, entry->d_name, true) : 0);
    }
  }
  if (length < 0) {
    perror(path);
    exit(1);
  }
  close(fd);
  return entries;
}

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  printf("%ld\n", count(AT_FDCWD, argv[2], strcmp(argv[1], "walk") == 0));
  return name_bytes == 0;
}
