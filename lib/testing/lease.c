// Holds a write lease on a file, as Samba does, and ends a moment after it is asked to let go.

#define _GNU_SOURCE
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

int main(int argc, char **argv) {
  sigset_t asked;
  sigemptyset(&asked);
  sigaddset(&asked, SIGIO);
  sigprocmask(SIG_BLOCK, &asked, NULL);
  int refused = argc < 2 || fcntl(open(argv[1], O_RDWR), F_SETLEASE, F_WRLCK);
  puts(refused ? "refused" : "held");
  fflush(stdout);
  if (!refused) sigtimedwait(&asked, NULL, &(struct timespec){.tv_sec = 60});
  usleep(50000);
  return refused;
}
