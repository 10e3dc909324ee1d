// To be preloaded: a scandir that takes a failed read for the end of the directory, as Apple's does.

#define _GNU_SOURCE
#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

int scandir64(const char *path, struct dirent64 ***list, int (*keeps)(const struct dirent64 *),
              int (*compare)(const struct dirent64 **, const struct dirent64 **)) {
  DIR *dir = opendir(path);
  if (!dir) return -1;
  int count = 0;
  *list = NULL;
  for (struct dirent64 *entry; (entry = readdir64(dir));) {
    if (keeps && !keeps(entry)) continue;
    *list = realloc(*list, (count + 1) * sizeof **list);
    (*list)[count++] = memcpy(malloc(entry->d_reclen), entry, entry->d_reclen);
  }
  closedir(dir);
  if (compare) qsort(*list, count, sizeof **list, (int (*)(const void *, const void *))compare);
  return count;
}

int scandir(const char *path, struct dirent ***list, int (*keeps)(const struct dirent *),
            int (*compare)(const struct dirent **, const struct dirent **)) {
  return scandir64(path, (void *)list, (void *)keeps, (void *)compare);
}
