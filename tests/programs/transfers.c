// System calls that are offered far more than they move, each in a part of the arena of its own.
// The program prints the pages that the kernel has touched, as mincore(2) tells them.

#include <fcntl.h>
#include <linux/io_uring.h>
#include <mqueue.h>
#include <netinet/in.h>
#include <sched.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <sys/xattr.h>

#include "tests/programs/arena.h"

enum { kPartPages = 64, kParts = 40, kOffered = kPartPages * PAGE, kSome = 5000 };

static const char some[kSome];
static size_t parts_used;

static char* part(void) {
  CHECK(parts_used < kParts);
  return page(parts_used++ * kPartPages);
}

// A part in three pieces, of which the first is short and the second lies behind the third.
static struct iovec* pieces(void) {
  static struct iovec all[kParts][3];
  struct iovec* vector = all[parts_used];
  char* start = part();
  vector[0] = (struct iovec){start, 100};
  vector[1] = (struct iovec){start + kOffered / 2, kOffered / 2};
  vector[2] = (struct iovec){start + PAGE, kOffered / 4};
  return vector;
}

static struct msghdr message(void) { return (struct msghdr){.msg_iov = pieces(), .msg_iovlen = 3}; }

static int socket_with(int type, size_t bytes) {
  int ends[2];
  CHECK(socketpair(AF_UNIX, type | SOCK_NONBLOCK, 0, ends) == 0);
  CHECK(write(ends[1], some, bytes) == (ssize_t)bytes);
  return ends[0];
}

static int full_socket(void) {
  const int end = socket_with(SOCK_STREAM, 0);
  while (write(end, some, kSome) > 0) continue;
  return end;
}

// Takes two pages, and no more.
static int narrow_pipe(void) {
  int ends[2];
  CHECK(pipe2(ends, O_NONBLOCK) == 0 && fcntl(ends[1], F_SETPIPE_SZ, 2 * PAGE) == 2 * PAGE);
  return ends[1];
}

static int tcp_socket_with_bytes(void) {
  struct sockaddr_in place = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
  socklen_t size = sizeof place;
  const int listener = socket(AF_INET, SOCK_STREAM, 0);
  const int sender = socket(AF_INET, SOCK_STREAM, 0);
  CHECK(bind(listener, &place, size) == 0 && listen(listener, 1) == 0);
  CHECK(getsockname(listener, &place, &size) == 0 && connect(sender, &place, size) == 0);
  CHECK(write(sender, some, kSome) == kSome);
  return accept(listener, NULL, NULL);
}

static void receive(void) {
  CHECK(read(socket_with(SOCK_STREAM, kSome), part(), kOffered) == kSome);
  CHECK(readv(socket_with(SOCK_STREAM, kSome), pieces(), 3) == kSome);
  CHECK(recv(socket_with(SOCK_STREAM, kSome), part(), kOffered, 0) == kSome);
  CHECK(recv(socket_with(SOCK_DGRAM, kSome), part(), 1, MSG_TRUNC) == kSome);
  CHECK(recv(tcp_socket_with_bytes(), part(), kOffered, MSG_TRUNC) > 0);
  struct msghdr one = message();
  CHECK(recvmsg(socket_with(SOCK_STREAM, kSome), &one, 0) == kSome);
  struct mmsghdr two[] = {{message(), 0}, {message(), kSome}};
  CHECK(recvmmsg(socket_with(SOCK_DGRAM, kSome), two, 2, 0, NULL) == 1);
  int ends[2];
  CHECK(pipe(ends) == 0 && write(ends[1], some, kSome) == kSome);
  CHECK(vmsplice(ends[0], pieces(), 3, 0) == kSome);
  CHECK(syscall(SYS_sched_getaffinity, 0, kOffered, part()) > 0);
  const struct iovec far = {(void*)some, kSome};
  CHECK(process_vm_readv(getpid(), pieces(), 3, &far, 1, 0) == kSome);
}

static void send_some(void) {
  CHECK(write(narrow_pipe(), part(), kOffered) == 2 * PAGE);
  CHECK(writev(narrow_pipe(), pieces(), 3) == 2 * PAGE);
  CHECK(pwritev2(narrow_pipe(), pieces(), 3, -1, 0) == 2 * PAGE);
  CHECK(pwritev(narrow_pipe(), pieces(), 3, 0) < 0);
  CHECK(write(open("/dev/null", O_WRONLY), part(), kOffered) == kOffered);
  CHECK(send(full_socket(), part(), kOffered, 0) < 0);
  const struct msghdr one = message();
  CHECK(sendmsg(full_socket(), &one, 0) < 0);
  struct mmsghdr two[] = {{message(), 0}, {message(), 0}};
  CHECK(sendmmsg(full_socket(), two, 2, 0) < 0);
  two[0].msg_hdr.msg_iovlen = 1;
  CHECK(sendmmsg(socket_with(SOCK_DGRAM, 0), two, 1, 0) == 1);
  static char target[kSome];
  const struct iovec far = {target, kSome};
  CHECK(process_vm_writev(getpid(), pieces(), 3, &far, 1, 0) == kSome);
  CHECK(mq_send(-1, part(), kOffered, 0) < 0);
  CHECK(setxattr(".", "user.too-long", part(), kOffered, 0) < 0);
  CHECK(msync(part(), kOffered, MS_SYNC) == 0);
}

static void short_calls(void) {
  enum { kPages = kParts * kPartPages };
  map_pages(0, kPages);
  madvise(page(0), kPages * PAGE, MADV_NOHUGEPAGE);
  receive();
  send_some();
  static unsigned char resident[kPages];
  CHECK(mincore(page(0), kPages * PAGE, resident) == 0);
  for (size_t i = 0; i < kPages; ++i) {
    if (resident[i] & 1) printf("%zu ", i);
  }
}

// Ends with status 1 if the kernel forbids io_uring.
static void ring(void) {
  struct io_uring_params parameters = {0};
  _exit(syscall(SYS_io_uring_setup, 4, &parameters) < 0);
}

int main(int argc, char** argv) {
  static const struct Case cases[] = {{"short", short_calls}, {"ring", ring}};
  return run_case(argc, argv, cases);
}
