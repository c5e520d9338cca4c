#include "grading/running/system_calls.hpp"

#include <sched.h>
#include <seccomp.h>

#include <cerrno>
#include <memory>

namespace optcheck::grading::detail {

namespace {

std::unique_ptr<void, void (*)(void*)> system_call_filter() {
  std::unique_ptr<void, void (*)(void*)> filter(seccomp_init(SCMP_ACT_ALLOW), seccomp_release);
  for (const char* const name : {"fork",
                                 "vfork",
                                 "socket",
                                 "socketpair",
                                 "kill",
                                 "rt_sigqueueinfo",
                                 "pidfd_open",
                                 "ptrace",
                                 "process_vm_readv",
                                 "process_vm_writev",
                                 "unshare",
                                 "setns",
                                 "mount",
                                 "memfd_create",
                                 "shmget",
                                 "msgget",
                                 "semget",
                                 "mq_open",
                                 "io_uring_setup",
                                 "bpf",
                                 "perf_event_open",
                                 "userfaultfd",
                                 "add_key",
                                 "keyctl"}) {
    // A call that this architecture lacks needs no rule.
    seccomp_rule_add(filter.get(), SCMP_ACT_ERRNO(EPERM), seccomp_syscall_resolve_name(name), 0);
  }
  // Threads are allowed. The flags of clone3 cannot be seen, so the C library is sent back to
  // clone.
  const scmp_arg_cmp is_process{0, SCMP_CMP_MASKED_EQ, CLONE_THREAD, 0};
  seccomp_rule_add_array(filter.get(), SCMP_ACT_ERRNO(EPERM), SCMP_SYS(clone), 1, &is_process);
  seccomp_rule_add(filter.get(), SCMP_ACT_ERRNO(ENOSYS), seccomp_syscall_resolve_name("clone3"), 0);
  return filter;
}

}  // namespace

bool export_system_call_filter(int descriptor) {
  return seccomp_export_bpf(system_call_filter().get(), descriptor) == 0;
}

bool load_system_call_filter() { return seccomp_load(system_call_filter().get()) == 0; }

}  // namespace optcheck::grading::detail
