// A read-only view of a directory in which each stat and each listing takes a millisecond more, as
// on a file server. The kernel keeps what it learns, so each run gets a mount of its own.
// Usage: slowfs SOURCE MOUNTPOINT [FUSE options]

#define FUSE_USE_VERSION 31
#define _GNU_SOURCE
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fuse.h>
#include <unistd.h>

static int source;

static const char *after_a_wait(const char *path) {
  usleep(1000);
  return path[1] ? path + 1 : ".";
}

static int describe(const char *path, struct stat *stats, struct fuse_file_info *file) {
  return fstatat(source, after_a_wait(path), stats, AT_SYMLINK_NOFOLLOW) ? -errno : 0;
}

static int list(const char *path, void *out, fuse_fill_dir_t add, off_t offset,
                struct fuse_file_info *file, enum fuse_readdir_flags flags) {
  DIR *dir = fdopendir(openat(source, after_a_wait(path), O_RDONLY | O_DIRECTORY));
  if (!dir) return -errno;
  for (struct dirent *entry; (entry = readdir(dir));) {
    add(out, entry->d_name, &(struct stat){.st_ino = entry->d_ino, .st_mode = DTTOIF(entry->d_type)}, 0, 0);
  }
  return closedir(dir);
}

static void *start(struct fuse_conn_info *connection, struct fuse_config *config) {
  connection->want &= ~(FUSE_CAP_READDIRPLUS | FUSE_CAP_READDIRPLUS_AUTO);
  config->use_ino = 1;
  config->entry_timeout = config->attr_timeout = 3;
  return NULL;
}

int main(int argc, char **argv) {
  if (argc < 3 || (source = open(argv[1], O_RDONLY | O_DIRECTORY)) < 0) return 2;
  argv[1] = argv[0];
  struct fuse_operations operations = {.getattr = describe, .readdir = list, .init = start};
  return fuse_main(argc - 1, argv + 1, &operations, NULL);
}
