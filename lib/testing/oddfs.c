// Read-only views of a directory that give what no disk does. It ends when its input closes.
// Usage: oddfs SOURCE MOUNTPOINT [FUSE options]
//
// The first name of a path is the view:
//   plain     as it is                  untyped   no entry has a type
//   zero      files have inode 0        large     inodes are neighbours past 2^53
//   huge      inodes start at 2^63      unknown   the listing has no inodes, as on sshfs
//   shifting  a directory has a new inode at each look
//
// In every view, some names misbehave:
//   unstatable-ERRNO    is listed, and fails to be looked up
//   unreadable-ERRNO    a file that opens, and fails to be read
//   hang-MS             a directory whose open takes that long
//   stall-MS            a directory whose first read takes that long
//   fail-ERRNO-COUNT    a directory whose read fails after that many entries

#define FUSE_USE_VERSION 31
#define _GNU_SOURCE
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fuse.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "serving.h"

static int source;

static const char *in_source(const char *path) {
  const char *slash = strchr(path + 1, '/');
  return slash ? slash + 1 : ".";
}

static const char *last_name(const char *path) { return strrchr(path, '/') + 1; }

static int is_in(const char *view, const char *path) {
  return strncmp(path + 1, view, strlen(view)) == 0;
}

static ino_t inode(const char *path, ino_t real) {
  return real + (is_in("large", path) ? 1ULL << 62 : is_in("huge", path) ? 1ULL << 63 : 0);
}

static int describe(const char *path, struct stat *stats, struct fuse_file_info *file) {
  int code;
  if (sscanf(last_name(path), "unstatable-%d", &code) == 1) return -code;
  if (fstatat(source, in_source(path), stats, AT_SYMLINK_NOFOLLOW)) return -errno;
  static _Atomic ino_t looks;
  stats->st_ino = inode(path, stats->st_ino);
  if (is_in("shifting", path) && S_ISDIR(stats->st_mode)) stats->st_ino += ++looks << 32;
  return 0;
}

static int read_link(const char *path, char *target, size_t size) {
  ssize_t length = readlinkat(source, in_source(path), target, size - 1);
  return length < 0 ? -errno : (target[length] = 0);
}

static int read_file(const char *path, char *into, size_t size, off_t at, struct fuse_file_info *file) {
  int code;
  if (sscanf(last_name(path), "unreadable-%d", &code) == 1) return -code;
  int fd = openat(source, in_source(path), O_RDONLY);
  if (fd < 0) return -errno;
  ssize_t length = pread(fd, into, size, at);
  int result = length < 0 ? -errno : length;
  close(fd);
  return result;
}

static int open_directory(const char *path, struct fuse_file_info *file) {
  int ms;
  if (sscanf(last_name(path), "hang-%d", &ms) == 1) usleep(1000 * ms);
  return 0;
}

static int list(const char *path, void *out, fuse_fill_dir_t add, off_t offset,
                struct fuse_file_info *file, enum fuse_readdir_flags flags) {
  int code = 0, count = -1, ms;
  if (offset == 0 && sscanf(last_name(path), "stall-%d", &ms) == 1) usleep(1000 * ms);
  if (sscanf(last_name(path), "fail-%d-%d", &code, &count) == 2 && offset >= count) return -code;
  DIR *dir = fdopendir(openat(source, in_source(path), O_RDONLY | O_DIRECTORY));
  if (!dir) return -errno;
  struct dirent *entry;
  for (off_t place = 0; place != count && (entry = readdir(dir)); place++) {
    struct stat stats = {
        .st_ino = is_in("zero", path) && entry->d_type == DT_REG ? 0 : inode(path, entry->d_ino),
        .st_mode = is_in("untyped", path) ? 0 : DTTOIF(entry->d_type)};
    if (is_in("unknown", path)) stats.st_ino = 0xffffffff;
    if (place >= offset && add(out, entry->d_name, &stats, place + 1, 0)) break;
  }
  return closedir(dir);
}

int main(int argc, char **argv) {
  if (argc < 3 || (source = open(argv[1], O_RDONLY | O_DIRECTORY)) < 0) return 2;
  argv[1] = argv[0];
  struct fuse_operations operations = {.getattr = describe, .readlink = read_link, .read = read_file,
                                       .opendir = open_directory, .readdir = list, .init = begin_serving};
  return fuse_main(argc - 1, argv + 1, &operations, NULL);
}
