#include "vgtool/shared_translations.h"

#include <fcntl.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cstring>
#include <new>
#include <optional>
#include <utility>

#include "vgtool/output.h"
#include "vgtool/process.h"
#include "vgtool/protocol.h"
#include "vgtool/valgrind_api.h"

namespace pagegrind::tool {

// link.txt sends Valgrind's calls of its translator here.
VexTranslateResult translate_afresh(VexTranslateArgs* request) asm("__real_LibVEX_Translate");
VexTranslateResult translate_or_reuse(VexTranslateArgs* request) asm("__wrap_LibVEX_Translate");

namespace {

// The decoder may look this far past the last instruction that it takes.
constexpr std::size_t kLookAhead = 32;

// The program's code follows it in memory, and then the translated code.
struct Translation {
  std::uint32_t next;  // in its chain
  VexRegisterUpdates precision;
  VexGuestExtents extents;
  VexTranslateResult result;
  Int host_size;

  std::size_t guest_size() const { return extents.len[0] + kLookAhead; }
  UChar* guest_code() { return reinterpret_cast<UChar*>(this + 1); }
  UChar* host_code() { return guest_code() + guest_size(); }
};

// A hash table that starts as zeros and only grows. It has no lock, since a process may be killed
// at any moment. A translation is known by its offset from the table's start.
struct TranslationStore {
  static constexpr int kChainBits = 17;

  std::atomic<std::uint64_t> used;
  std::array<std::atomic<std::uint32_t>, 1U << kChainBits> chains;

  void* at(std::uint64_t offset) { return reinterpret_cast<char*>(this) + offset; }
  std::atomic<std::uint32_t>& chain_of(Addr address) {
    return chains[address * 0x9e3779b97f4a7c15 >> (64 - kChainBits)];
  }
};

TranslationStore* translation_store;

// How exactly the translation would keep registers. There is none for code that may be rewritten,
// or that runs into the end of its mapping, and such code is not shared.
std::optional<VexRegisterUpdates> precision_of(const VexTranslateArgs& request,
                                               const VexGuestExtents& extents) {
  VexRegisterUpdates precision = vex_control.iropt_register_updates_default;
  if (extents.n_used != 1 ||
      !VG_(am_is_valid_for_client)(extents.base[0], extents.len[0] + kLookAhead,
                                   VKI_PROT_READ | VKI_PROT_EXEC) ||
      request.needs_self_check(request.callback_opaque, &precision, &extents) != 0) {
    return {};
  }
  return precision;
}

Translation* find_translation(const VexTranslateArgs& request) {
  const Addr address = request.guest_bytes_addr;
  for (std::uint32_t offset = translation_store->chain_of(address); offset != 0;) {
    auto& known = *static_cast<Translation*>(translation_store->at(offset));
    if (known.extents.base[0] == address &&
        precision_of(request, known.extents) == known.precision &&
        std::memcmp(known.guest_code(), request.guest_bytes, known.guest_size()) == 0) {
      return &known;
    }
    offset = known.next;
  }
  return nullptr;
}

void publish_translation(const VexTranslateArgs& request, const VexTranslateResult& result) {
  const auto precision = precision_of(request, *request.guest_extents);
  if (!precision) return;
  const Translation head{0, *precision, *request.guest_extents, result, *request.host_bytes_used};
  const std::size_t size =
      VG_ROUNDUP(sizeof head + head.guest_size() + head.host_size, alignof(Translation));
  const std::uint64_t offset = sizeof(TranslationStore) + translation_store->used.fetch_add(size);
  if (offset + size > session::kTranslationsSize) return;

  Translation& added = *new (translation_store->at(offset)) Translation(head);
  std::copy_n(request.guest_bytes, added.guest_size(), added.guest_code());
  std::copy_n(request.host_bytes, added.host_size, added.host_code());
  std::atomic<std::uint32_t>& chain = translation_store->chain_of(request.guest_bytes_addr);
  while (!chain.compare_exchange_weak(added.next, static_cast<std::uint32_t>(offset))) continue;
}

// The link leads through /proc, and in another PID namespace it may lead to any file at all. Only a
// file in memory has seals.
int open_translation_store(const std::string& link) {
  vg_stat status{};
  if (sr_isError(VG_(stat)(link.c_str(), &status)) ||
      static_cast<SizeT>(status.size) != session::kTranslationsSize) {
    return -1;
  }
  const Int file = VG_(fd_open)(link.c_str(), VKI_O_RDWR, 0);
  if (file < 0) return -1;
  const SysRes seals = system_call(__NR_fcntl, file, F_GET_SEALS);
  if (!sr_isError(seals) && (sr_Res(seals) & F_SEAL_SHRINK) != 0) return file;
  VG_(close)(file);
  return -1;
}

}  // namespace

void share_translations(const std::string& session_folder) {
  if (VG_(clo_vgdb) != 0) return;  // a debugger's breakpoints are part of a translation
  translation_store = static_cast<TranslationStore*>(
      map_shared(open_translation_store(session_folder + session::kTranslationsName),
                 session::kTranslationsSize));
}

void stop_sharing_on_change_of_user(unsigned call) {
  if (call != __NR_setuid && call != __NR_setreuid && call != __NR_setresuid) return;
  if (const auto* store = std::exchange(translation_store, nullptr)) {
    VG_(am_munmap_valgrind)(word_of(store), session::kTranslationsSize);
  }
}

VexTranslateResult translate_or_reuse(VexTranslateArgs* request) {
  const bool is_plain =
      request->preamble_function == nullptr && request->traceflags == 0 && !request->addProfInc;
  if (translation_store == nullptr || !is_plain || !has_company()) return translate_afresh(request);
  if (Translation* known = find_translation(*request)) {
    *request->guest_extents = known->extents;
    *request->host_bytes_used = known->host_size;
    std::copy_n(known->host_code(), known->host_size, request->host_bytes);
    return known->result;
  }
  const VexTranslateResult result = translate_afresh(request);
  if (result.status == VexTranslateResult::VexTransOK) publish_translation(*request, result);
  return result;
}

}  // namespace pagegrind::tool
