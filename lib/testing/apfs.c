// A writable file system that names files as APFS does: in UTF-8 alone, kept as they were spelled,
// and found in any case and any normalisation. A directory has a link for each entry, and two.
// Usage: apfs EMPTY-DIRECTORY MOUNTPOINT [FUSE options]. It ends when its input closes.
//
// A file is stored under its folded name, and a table in memory has its spelling. As in oddfs.c, the
// read of a directory that is named fail-ERRNO-COUNT fails after that many entries; that of one
// named once-ERRNO-COUNT does so only the first time.

#define FUSE_USE_VERSION 31
#define _GNU_SOURCE
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fuse.h>
#include <limits.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "serving.h"

static int source;
static struct fuse_config *settings;

// By a directory's inode and a folded name, a spelling. By the inode and "", facts of the directory.
struct note {
  char *key, *spelling;
  int entries, has_failed;
};
static void *notes;

static int by_key(const void *a, const void *b) {
  return strcmp(((struct note *)a)->key, ((struct note *)b)->key);
}

static struct note *note_of(ino_t directory, const char *name) {
  char key[PATH_MAX];
  snprintf(key, sizeof key, "%lu/%s", directory, name);
  struct note wanted = {key}, **found = tfind(&wanted, &notes, by_key);
  if (found) return *found;
  struct note *made = calloc(1, sizeof *made);
  made->key = strdup(key);
  tsearch(made, &notes, by_key);
  return made;
}

struct stored {
  char path[PATH_MAX];
  const char *spelling;
};

static int fold(const char *path, struct stored *into) {
  utf8proc_uint8_t *folded;
  int options = UTF8PROC_NULLTERM | UTF8PROC_STABLE | UTF8PROC_COMPOSE | UTF8PROC_CASEFOLD;
  if (utf8proc_map((const utf8proc_uint8_t *)path, 0, &folded, options) < 0) return -EILSEQ;
  int length = snprintf(into->path, PATH_MAX, ".%s", folded);
  free(folded);
  into->spelling = strrchr(path, '/') + 1;
  return length < PATH_MAX ? 0 : -ENAMETOOLONG;
}

// Notes that a name has come, with a change of 1, or has gone, with -1.
static int count(struct stored *at, int change) {
  char *name = strrchr(at->path, '/');
  struct stat parent;
  *name = 0;
  fstatat(source, at->path, &parent, 0);
  *name = '/';
  note_of(parent.st_ino, "")->entries += change;
  struct note *note = note_of(parent.st_ino, name + 1);
  free(note->spelling);
  note->spelling = change > 0 ? strdup(at->spelling) : NULL;
  return 0;
}

static int siblings(struct stored *at) {
  struct stat parent;
  *strrchr(at->path, '/') = 0;
  return fstatat(source, at->path, &parent, 0) ? 0 : note_of(parent.st_ino, "")->entries;
}

static int made(struct stored *at) {
  struct fuse_context *caller = fuse_get_context();
  fchownat(source, at->path, caller->uid, caller->gid, AT_SYMLINK_NOFOLLOW);
  return count(at, 1);
}

#define FOLD(path, at)                  \
  struct stored at;                     \
  int at##_refusal = fold(path, &at);   \
  if (at##_refusal) return at##_refusal

static int describe(const char *path, struct stat *stats, struct fuse_file_info *file) {
  struct stored at;
  int refusal = fold(path, &at);
  if (refusal) return refusal == -EILSEQ ? -ENOENT : refusal;
  if (fstatat(source, at.path, stats, AT_SYMLINK_NOFOLLOW)) return -errno;
  if (S_ISDIR(stats->st_mode)) stats->st_nlink = note_of(stats->st_ino, "")->entries + 2;
  // The kernel takes each name for a file of its own, so it may not remember what a link changes.
  // In a directory of hundreds, where no test makes links, that would cost too much.
  settings->attr_timeout = S_ISDIR(stats->st_mode) || siblings(&at) > 200 ? 60 : 0;
  return 0;
}

static int read_link(const char *path, char *target, size_t size) {
  FOLD(path, at);
  ssize_t length = readlinkat(source, at.path, target, size - 1);
  return length < 0 ? -errno : (target[length] = 0);
}

static int make_node(const char *path, mode_t mode, dev_t device) {
  FOLD(path, at);
  return mknodat(source, at.path, mode, device) ? -errno : made(&at);
}

static int make_directory(const char *path, mode_t mode) {
  FOLD(path, at);
  return mkdirat(source, at.path, mode) ? -errno : made(&at);
}

static int make_symlink(const char *target, const char *path) {
  FOLD(path, at);
  return symlinkat(target, source, at.path) ? -errno : made(&at);
}

static int make_link(const char *existing, const char *path) {
  FOLD(existing, from);
  FOLD(path, to);
  return linkat(source, from.path, source, to.path, 0) ? -errno : count(&to, 1);
}

static int remove_file(const char *path) {
  FOLD(path, at);
  return unlinkat(source, at.path, 0) ? -errno : count(&at, -1);
}

static int remove_directory(const char *path) {
  FOLD(path, at);
  return unlinkat(source, at.path, AT_REMOVEDIR) ? -errno : count(&at, -1);
}

static int move(const char *old, const char *new, unsigned flags) {
  FOLD(old, from);
  FOLD(new, to);
  if (flags) return -EINVAL;
  int replaces = strcmp(from.path, to.path) && !faccessat(source, to.path, F_OK, AT_SYMLINK_NOFOLLOW);
  if (renameat(source, from.path, source, to.path)) return -errno;
  if (replaces) count(&to, -1);
  count(&from, -1);
  return count(&to, 1);
}

static int set_mode(const char *path, mode_t mode, struct fuse_file_info *file) {
  FOLD(path, at);
  return fchmodat(source, at.path, mode, 0) ? -errno : 0;
}

static int set_times(const char *path, const struct timespec times[2], struct fuse_file_info *file) {
  FOLD(path, at);
  return utimensat(source, at.path, times, AT_SYMLINK_NOFOLLOW) ? -errno : 0;
}

static int open_file(const char *path, struct fuse_file_info *file) {
  FOLD(path, at);
  int fd = openat(source, at.path, file->flags & (O_ACCMODE | O_TRUNC));
  file->fh = fd;
  return fd < 0 ? -errno : 0;
}

static int create_file(const char *path, mode_t mode, struct fuse_file_info *file) {
  return make_node(path, mode, 0) ?: open_file(path, file);
}

static int read_file(const char *path, char *into, size_t size, off_t at, struct fuse_file_info *file) {
  ssize_t length = pread(file->fh, into, size, at);
  return length < 0 ? -errno : length;
}

static int write_file(const char *path, const char *from, size_t size, off_t at,
                      struct fuse_file_info *file) {
  ssize_t length = pwrite(file->fh, from, size, at);
  return length < 0 ? -errno : length;
}

static int cut_file(const char *path, off_t size, struct fuse_file_info *file) {
  if (!file) return -ENOSYS;
  return ftruncate(file->fh, size) ? -errno : 0;
}

static int close_file(const char *path, struct fuse_file_info *file) { return close(file->fh); }

struct stream {
  DIR *dir;
  ino_t inode;
  int given, code, limit, is_once;
};

static int open_directory(const char *path, struct fuse_file_info *file) {
  FOLD(path, at);
  DIR *dir = fdopendir(openat(source, at.path, O_RDONLY | O_DIRECTORY));
  if (!dir) return -ENOENT;
  struct stat stats;
  fstat(dirfd(dir), &stats);
  struct stream *stream = malloc(sizeof *stream);
  *stream = (struct stream){dir, stats.st_ino, .limit = -1};
  stream->is_once = sscanf(at.spelling, "once-%d-%d", &stream->code, &stream->limit) == 2;
  sscanf(at.spelling, "fail-%d-%d", &stream->code, &stream->limit);
  file->fh = (uintptr_t)stream;
  return 0;
}

static int list(const char *path, void *out, fuse_fill_dir_t add, off_t offset,
                struct fuse_file_info *file, enum fuse_readdir_flags flags) {
  struct stream *stream = (struct stream *)file->fh;
  struct note *facts = note_of(stream->inode, "");
  int limit = stream->is_once && facts->has_failed ? -1 : stream->limit;
  if (offset == 0) stream->given = 0;
  if (stream->given == limit) {
    facts->has_failed = 1;
    return -stream->code;
  }
  seekdir(stream->dir, offset);
  for (struct dirent *entry; stream->given != limit && (entry = readdir(stream->dir));) {
    struct stat stats = {.st_ino = entry->d_ino, .st_mode = DTTOIF(entry->d_type)};
    const char *name = note_of(stream->inode, entry->d_name)->spelling ?: entry->d_name;
    if (add(out, name, &stats, entry->d_off, 0)) break;
    stream->given++;
  }
  return 0;
}

static int close_directory(const char *path, struct fuse_file_info *file) {
  struct stream *stream = (struct stream *)file->fh;
  closedir(stream->dir);
  free(stream);
  return 0;
}

static void *start(struct fuse_conn_info *connection, struct fuse_config *config) {
  begin_serving(connection, config);
  // Every change goes through the kernel, which may so remember what it was told.
  config->entry_timeout = config->attr_timeout = 60;
  config->hard_remove = 1;
  settings = config;
  return NULL;
}

int main(int argc, char **argv) {
  if (argc < 3 || (source = open(argv[1], O_RDONLY | O_DIRECTORY)) < 0) return 2;
  argv[1] = argv[0];
  umask(0);
  struct fuse_operations operations = {
      .getattr = describe, .readlink = read_link, .mknod = make_node, .mkdir = make_directory,
      .symlink = make_symlink, .link = make_link, .unlink = remove_file, .rmdir = remove_directory,
      .rename = move, .chmod = set_mode, .utimens = set_times, .open = open_file,
      .create = create_file, .read = read_file, .write = write_file, .truncate = cut_file,
      .release = close_file, .opendir = open_directory, .readdir = list,
      .releasedir = close_directory, .init = start};
  return fuse_main(argc - 1, argv + 1, &operations, NULL);
}
