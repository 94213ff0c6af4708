// Hides AVX-512, AVX-VNNI and AMX from the process that preloads it. Linux turns each CPUID into a signal, and this answers it.
#define _GNU_SOURCE
#include <asm/prctl.h>
#include <cpuid.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <ucontext.h>
#include <unistd.h>

enum { FEATURES_LEAF = 7, CPUID_BYTES = 2 };

// The bits to clear in EAX, EBX, ECX and EDX, for the leaf's first two subleaves.
static const unsigned newer[2][4] = {{0, 0xdc230000, 0x5842, 0x3c0010c}, {0x30, 0, 0, ~0U}};

static long allow_cpuid(int allowed) { return syscall(SYS_arch_prctl, ARCH_SET_CPUID, allowed); }

static void answer(int number, siginfo_t *info, void *context) {
  greg_t *saved = ((ucontext_t *)context)->uc_mcontext.gregs;
  const unsigned char *code = (const unsigned char *)saved[REG_RIP];
  if (info->si_code != SI_KERNEL || code[0] != 0x0f || code[1] != 0xa2) {
    signal(number, SIG_DFL);  // a real fault, which now happens again
    return;
  }
  const int registers[4] = {REG_RAX, REG_RBX, REG_RCX, REG_RDX};
  unsigned leaf = saved[REG_RAX], subleaf = saved[REG_RCX], found[4] = {0};
  allow_cpuid(1);
  __cpuid_count(leaf, subleaf, found[0], found[1], found[2], found[3]);
  allow_cpuid(0);
  for (int i = 0; i < 4; i++) {
    saved[registers[i]] = leaf == FEATURES_LEAF && subleaf < 2 ? found[i] & ~newer[subleaf][i] : found[i];
  }
  saved[REG_RIP] += CPUID_BYTES;
}

__attribute__((constructor)) static void hide(void) {
  unsetenv("LD_PRELOAD");  // Go's runtime would take the signal for a crash
  struct sigaction action = {.sa_sigaction = answer, .sa_flags = SA_SIGINFO};
  if (sigaction(SIGSEGV, &action, NULL) != 0 || allow_cpuid(0) != 0) {
    perror("this processor cannot hide its instructions; measure on one that has only AVX2");
    exit(1);
  }
}
