#include "vgtool/payload.h"

#include <algorithm>
#include <span>

namespace pagegrind::tool {
namespace {

enum class Shape : std::uint8_t {
  kBuffer,         // the result counts its bytes
  kWholeBuffer,    // all of it moves, or none
  kSystemVText,    // the same, behind a word for the message's type
  kMereAddresses,  // nothing moves
  kVector,         // of iovec; the result counts bytes
  kMessage,        // a msghdr; the result counts bytes
  kMessages,       // of mmsghdr; the result counts messages
};

struct Transfer {
  UInt call;
  AccessKind kind;
  Shape shape;
  std::uint8_t address_argument;
  std::uint8_t size_argument;
  // If not 0, only these values of the first argument, as bits, make a transfer.
  std::uint32_t operations = 0;
};

constexpr AccessKind kOutgoing = AccessKind::kRead;
constexpr AccessKind kIncoming = AccessKind::kWrite;
constexpr std::uint32_t kSyslogReads = 1U << 2 | 1U << 3 | 1U << 4;
constexpr std::uint32_t kKeyReads = 1U << VKI_KEYCTL_DESCRIBE | 1U << VKI_KEYCTL_READ;

constexpr Transfer kTransfers[] = {
    {__NR_write, kOutgoing, Shape::kBuffer, 1, 2},
    {__NR_pwrite64, kOutgoing, Shape::kBuffer, 1, 2},
    {__NR_sendto, kOutgoing, Shape::kBuffer, 1, 2},
    {__NR_writev, kOutgoing, Shape::kVector, 1, 2},
    {__NR_pwritev, kOutgoing, Shape::kVector, 1, 2},
    {__NR_pwritev2, kOutgoing, Shape::kVector, 1, 2},
    {__NR_vmsplice, kOutgoing, Shape::kVector, 1, 2},
    {__NR_process_vm_writev, kOutgoing, Shape::kVector, 1, 2},
    {__NR_sendmsg, kOutgoing, Shape::kMessage, 1, 0},
    {__NR_sendmmsg, kOutgoing, Shape::kMessages, 1, 2},
    {__NR_mq_timedsend, kOutgoing, Shape::kWholeBuffer, 1, 2},
    {__NR_setxattr, kOutgoing, Shape::kWholeBuffer, 2, 3},
    {__NR_lsetxattr, kOutgoing, Shape::kWholeBuffer, 2, 3},
    {__NR_fsetxattr, kOutgoing, Shape::kWholeBuffer, 2, 3},
    {__NR_add_key, kOutgoing, Shape::kWholeBuffer, 2, 3},
    {__NR_msgsnd, kOutgoing, Shape::kSystemVText, 1, 2},
    {__NR_msync, kOutgoing, Shape::kMereAddresses, 0, 1},
    {__NR_remap_file_pages, kOutgoing, Shape::kMereAddresses, 0, 1},
    {__NR_recvfrom, kIncoming, Shape::kBuffer, 1, 2},
    {__NR_recvmsg, kIncoming, Shape::kMessage, 1, 0},
    {__NR_recvmmsg, kIncoming, Shape::kMessages, 1, 2},
    {__NR_getrandom, kIncoming, Shape::kBuffer, 0, 1},
    {__NR_sched_getaffinity, kIncoming, Shape::kBuffer, 2, 1},
    {__NR_getxattr, kIncoming, Shape::kBuffer, 2, 3},
    {__NR_lgetxattr, kIncoming, Shape::kBuffer, 2, 3},
    {__NR_fgetxattr, kIncoming, Shape::kBuffer, 2, 3},
    {__NR_listxattr, kIncoming, Shape::kBuffer, 1, 2},
    {__NR_llistxattr, kIncoming, Shape::kBuffer, 1, 2},
    {__NR_flistxattr, kIncoming, Shape::kBuffer, 1, 2},
    {__NR_syslog, kIncoming, Shape::kBuffer, 1, 2, kSyslogReads},
    {__NR_keyctl, kIncoming, Shape::kBuffer, 2, 3, kKeyReads},
};

const Transfer* transfer_of(UInt call, UWord operation) {
  const Transfer* found = std::ranges::find(kTransfers, call, &Transfer::call);
  if (found == std::end(kTransfers)) return nullptr;
  const bool applies =
      found->operations == 0 || (operation < 32 && (found->operations >> operation & 1) != 0);
  return applies ? found : nullptr;
}

// Empty if the program could not read all of it either.
template <class T>
std::span<const T> array_of_program(Addr address, UWord count) {
  constexpr UWord kMostElements = 1024;  // the kernel's UIO_MAXIOV
  count = std::min(count, kMostElements);
  if (!VG_(am_is_valid_for_client)(address, count * sizeof(T), VKI_PROT_READ)) return {};
  return {pointer_to<T>(address), count};
}

bool is_null_device(Int descriptor) {
  constexpr ULong kDevNull = 0x103;
  constexpr ULong kDevZero = 0x105;
  vg_stat status{};
  return VG_(fstat)(descriptor, &status) == 0 && VKI_S_ISCHR(status.mode) &&
         (status.rdev == kDevNull || status.rdev == kDevZero);
}

bool is_tcp(Int descriptor) {
  constexpr UWord kProtocolOption = 38;  // SO_PROTOCOL
  int protocol = 0;
  int size = sizeof protocol;
  system_call(__NR_getsockopt, descriptor, VKI_SOL_SOCKET, kProtocolOption, word_of(&protocol),
              word_of(&size));
  return protocol == VKI_IPPROTO_TCP;
}

// Whether the call counts bytes that it throws away uncopied.
bool discards(UInt call, const UWord* arguments) {
  constexpr UWord kTruncate = 0x20;  // MSG_TRUNC
  const auto descriptor = static_cast<Int>(arguments[0]);
  switch (call) {
    case __NR_write:
    case __NR_pwrite64:
    case __NR_writev:
    case __NR_pwritev:
    case __NR_pwritev2:
      return is_null_device(descriptor);
    case __NR_recvfrom:
    case __NR_recvmmsg:
      return (arguments[3] & kTruncate) != 0 && is_tcp(descriptor);
    case __NR_recvmsg:
      return (arguments[2] & kTruncate) != 0 && is_tcp(descriptor);
    default:
      return false;
  }
}

bool is_read_only(UWord descriptor) {
  return (sr_Res(system_call(__NR_fcntl, descriptor, VKI_F_GETFL)) & VKI_O_ACCMODE) == VKI_O_RDONLY;
}

}  // namespace

void Payload::find(UInt call, const UWord* arguments, SysRes result) {
  buffers_.clear();
  sorted_starts_.clear();
  const Transfer* transfer = transfer_of(call, arguments[0]);
  if (transfer == nullptr) return;
  // vmsplice(2) goes either way, by the end of the pipe that it is given.
  kind_ = call == __NR_vmsplice && is_read_only(arguments[0]) ? kIncoming : transfer->kind;
  const Addr address = arguments[transfer->address_argument];
  const UWord size = arguments[transfer->size_argument];
  const bool has_moved = !sr_isError(result) && !discards(call, arguments);
  const UWord count = has_moved ? sr_Res(result) : 0;
  switch (transfer->shape) {
    case Shape::kBuffer:
      add_buffer(address, size, count);
      break;
    case Shape::kWholeBuffer:
      add_buffer(address, size, has_moved ? size : 0);
      break;
    case Shape::kSystemVText:
      add_buffer(address + sizeof(Word), size, has_moved ? size : 0);
      break;
    case Shape::kMereAddresses:
      add_buffer(address, size, 0);
      break;
    case Shape::kVector:
      add_vector(address, size, count);
      break;
    case Shape::kMessage:
      add_message(address, count);
      break;
    case Shape::kMessages:
      add_messages(address, size, count);
      break;
  }
  std::ranges::sort(sorted_starts_);
}

bool Payload::has_buffer_at(Addr start) const {
  return std::ranges::binary_search(sorted_starts_, start);
}

SizeT Payload::add_buffer(Addr start, SizeT size, SizeT moved) {
  buffers_.push_back({start, std::min(size, moved)});
  sorted_starts_.push_back(start);
  return moved - buffers_.back().moved;
}

void Payload::add_vector(Addr vector, UWord count, SizeT moved) {
  for (const vki_iovec& part : array_of_program<vki_iovec>(vector, count)) {
    moved = add_buffer(word_of(part.iov_base), part.iov_len, moved);
  }
}

void Payload::add_message(Addr header, SizeT moved) {
  for (const vki_msghdr& message : array_of_program<vki_msghdr>(header, 1)) {
    add_vector(word_of(message.msg_iov), message.msg_iovlen, moved);
  }
}

void Payload::add_messages(Addr headers, UWord count, UWord completed) {
  UWord index = 0;
  for (const vki_mmsghdr& message : array_of_program<vki_mmsghdr>(headers, count)) {
    add_message(word_of(&message.msg_hdr), index++ < completed ? message.msg_len : 0);
  }
}

}  // namespace pagegrind::tool
