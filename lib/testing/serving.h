// What the test file systems share: they say when they are mounted, and end when their input closes.

#include <fuse.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

static void *end_with_input(void *unused) {
  sigset_t all;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, NULL);
  while (getchar() != EOF) {}
  kill(getpid(), SIGTERM);
  return NULL;
}

static void *begin_serving(struct fuse_conn_info *connection, struct fuse_config *config) {
  connection->want &= ~(FUSE_CAP_READDIRPLUS | FUSE_CAP_READDIRPLUS_AUTO);
  config->use_ino = 1;
  config->entry_timeout = config->attr_timeout = 0;
  pthread_t watcher;
  pthread_create(&watcher, NULL, end_with_input, NULL);
  puts("mounted");
  fflush(stdout);
  return NULL;
}
