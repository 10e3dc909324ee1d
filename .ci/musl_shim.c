// What Debian's libstdc++.a takes from glibc and musl lacks, so that Bun's musl build can load it.

extern long random(void);
extern unsigned long strftime_l(char *, unsigned long, const char *, const void *, void *);

char __libc_single_threaded = 0;
void *__dso_handle = &__dso_handle;

unsigned arc4random(void) { return random(); }

// Destructors of thread-local objects never run, which costs a test nothing.
int __cxa_thread_atexit_impl(void) { return 0; }

// Bun throws no C++ exceptions, so nothing needs unwinding.
int _dl_find_object(void) { return -1; }

unsigned long __strftime_l(char *to, unsigned long size, const char *format, const void *time, void *locale) {
  return strftime_l(to, size, format, time, locale);
}
