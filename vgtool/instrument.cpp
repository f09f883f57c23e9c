#include "vgtool/instrument.h"

#include <array>
#include <bit>
#include <span>
#include <utility>

#include "vgtool/access_buffer.h"
#include "vgtool/architecture.h"
#include "vgtool/batch.h"
#include "vgtool/sites/probes.h"

namespace pagegrind::tool {
namespace {

using access_buffer::Position;

IRExpr* constant(std::uint64_t value) { return IRExpr_Const(IRConst_U64(value)); }

// What an entry adds to the position.
std::uint64_t step_of(AccessKind kind) {
  return std::bit_cast<std::uint64_t>(
      Position{.next_entry = sizeof(PackedAccess), .stores = kind == AccessKind::kWrite});
}

class Instrumenter {
 public:
  Instrumenter(IRSB* original, const VexGuestLayout& layout,
               const std::optional<CacheGeometry>& caches)
      : out_(deepCopyIRSBExceptStmts(original)), shadow_(layout.total_sizeB), caches_(caches) {
    if (call_tracker != nullptr) probes_.emplace(out_, layout, shadow_);
  }

  void add(IRStmt* statement) {
    // What comes before the first instruction is Valgrind's own.
    if (first_ == nullptr && statement->tag == Ist_IMark) begin();
    if (first_ != nullptr && probes_) probes_->observe(*statement);
    if (first_ != nullptr) note_accesses(*statement);
    addStmtToIRSB(out_, statement);
  }

  IRSB* finish() {
    if (first_ != nullptr) commit();
    if (first_ != nullptr && probes_) probes_->finish();
    return out_;
  }

 private:
  struct Entry {
    AccessKind kind;
    IRExpr* address;
    Int size;
    Code code{};  // with --sites
  };

  static constexpr Addr kNoLine = ~Addr{0};

  IRExpr* assign(IRType type, IRExpr* value) {
    const IRTemp temporary = newIRTemp(out_->tyenv, type);
    addStmtToIRSB(out_, IRStmt_WrTmp(temporary, value));
    return IRExpr_RdTmp(temporary);
  }
  IRExpr* sum(IRExpr* a, IRExpr* b) { return assign(Ity_I64, IRExpr_Binop(Iop_Add64, a, b)); }
  IRExpr* untagged(IRExpr* address) {
    if constexpr (kPointerTag == 0) return address;
    return assign(Ity_I64, IRExpr_Binop(Iop_And64, address, constant(~kPointerTag)));
  }
  Int size_of(IRExpr* value) const { return sizeofIRType(typeOfIRExpr(out_->tyenv, value)); }

  void begin() {
    IRDirty* call = unsafeIRDirty_0_N(
        0, "drain", VG_(fnptr_to_fnentry)(reinterpret_cast<void*>(access_buffer::drain)),
        mkIRExprVec_0());
    IRExpr* full = IRExpr_Const(IRConst_U32(access_buffer::full_address()));
    IRExpr* next_entry = assign(Ity_I32, IRExpr_Get(shadow_, Ity_I32));
    IRExpr* has_room = assign(Ity_I1, IRExpr_Binop(Iop_CmpLE32U, next_entry, full));
    call->guard = assign(Ity_I1, IRExpr_Unop(Iop_Not1, has_room));
    call->nFxState = 1;
    call->fxState[0] = {Ifx_Modify, static_cast<UShort>(shadow_), sizeof(Position), 0, 0};
    addStmtToIRSB(out_, IRStmt_Dirty(call));
    position_ = assign(Ity_I64, IRExpr_Get(shadow_, Ity_I64));
    next_entry = assign(Ity_I32, IRExpr_Unop(Iop_64to32, position_));
    first_ = assign(Ity_I64, IRExpr_Unop(Iop_32Uto64, next_entry));
  }

  void note_accesses(const IRStmt& statement) {
    const auto& as = statement.Ist;
    switch (statement.tag) {
      case Ist_IMark:
        return note_instruction(as.IMark.addr, as.IMark.len);
      case Ist_WrTmp:
        if (const IRExpr* value = as.WrTmp.data; value->tag == Iex_Load) {
          note(Ifx_Read, value->Iex.Load.addr, sizeofIRType(value->Iex.Load.ty));
        }
        return;
      case Ist_Store:
        return note(Ifx_Write, as.Store.addr, size_of(as.Store.data));
      case Ist_LoadG: {
        const IRLoadG& load = *as.LoadG.details;
        IRType widened = Ity_INVALID;
        IRType loaded = Ity_INVALID;
        typeOfIRLoadGOp(load.cvt, &widened, &loaded);
        return note(Ifx_Read, load.addr, sizeofIRType(loaded), load.guard);
      }
      case Ist_StoreG: {
        const IRStoreG& store = *as.StoreG.details;
        return note(Ifx_Write, store.addr, size_of(store.data), store.guard);
      }
      case Ist_CAS: {
        const IRCAS& swap = *as.CAS.details;
        return note(Ifx_Modify, swap.addr, size_of(swap.dataLo) * (swap.dataHi != nullptr ? 2 : 1));
      }
      case Ist_LLSC:
        if (as.LLSC.storedata != nullptr) {
          return note(Ifx_Write, as.LLSC.addr, size_of(as.LLSC.storedata));
        }
        return note(Ifx_Read, as.LLSC.addr, size_of(IRExpr_RdTmp(as.LLSC.result)));
      case Ist_Dirty: {
        const IRDirty& call = *as.Dirty.details;
        if (call.mFx != Ifx_None) note(call.mFx, call.mAddr, call.mSize, call.guard);
        return;
      }
      case Ist_Exit:
        return commit();
      default:
        return;
    }
  }

  void note_instruction(Addr address, UInt length) {
    release();
    pending_ += std::bit_cast<std::uint64_t>(Position{.instructions = 1});
    if (length == 0) return;  // Valgrind could not decode it
    if (!caches_) return append({AccessKind::kFetch, constant(address), static_cast<Int>(length)});
    // Fetching again from the most recent line changes nothing.
    const Addr line_size = caches_->ll.line.count;
    for (Addr line = address & -line_size; line < address + length; line += line_size) {
      if (line != fetched_line_) append({AccessKind::kFetch, constant(line), 1});
      fetched_line_ = line;
    }
  }

  void note(IREffect effect, IRExpr* address, Int size, IRExpr* guard = nullptr) {
    if (effect != Ifx_Write) note_data({AccessKind::kRead, address, size}, guard);
    if (effect != Ifx_Read) note_data({AccessKind::kWrite, address, size}, guard);
  }

  void note_data(const Entry& entry, IRExpr* guard) {
    // Without a cache of their own, instructions compete with data.
    if (caches_ && !caches_->i1) fetched_line_ = kNoLine;
    if (guard != nullptr && (guard->tag != Iex_Const || !guard->Iex.Const.con->Ico.U1)) {
      return append_if(guard, entry);
    }
    // To a write-allocate cache and to the MMU, an instruction that reads and then writes the same
    // bytes just writes them.
    if (caches_ && held_ && held_->kind == AccessKind::kRead && held_->size == entry.size &&
        eqIRAtom(held_->address, entry.address)) {
      held_.reset();
    }
    append(entry);
  }

  Entry labelled(Entry entry) const {
    if (probes_) entry.code = probes_->code();
    return entry;
  }

  void append(const Entry& entry) {
    release();
    held_ = labelled(entry);
  }

  // The entry is always written, but the position passes it only if the guard holds.
  void append_if(IRExpr* guard, const Entry& entry) {
    commit();
    store(labelled(entry));
    const auto if_guard = [&](std::uint64_t value) {
      return assign(Ity_I64, IRExpr_ITE(guard, constant(value), constant(0)));
    };
    first_ = sum(first_, if_guard(sizeof(PackedAccess)));
    advance(if_guard(step_of(entry.kind)));
  }

  void release() {
    if (!held_) return;
    store(*held_);
    pending_ += step_of(held_->kind);
    held_.reset();
    ++entries_;
  }

  void store(const Entry& entry) {
    tl_assert(++stored_ <= kMaxSuperblockAccesses);
    const Bytes size{static_cast<std::uint64_t>(entry.size)};
    tl_assert(size <= PackedAccess::kMaxSize);
    const auto words =
        std::bit_cast<std::array<std::uint64_t, 2>>(PackedAccess(entry.kind, 0, size));
    Addr place = entries_ * sizeof(PackedAccess);
    if (probes_) probes_->label_entry(first_, place, entry.code);
    for (IRExpr* word : {untagged(entry.address), constant(words[1])}) {
      addStmtToIRSB(out_, IRStmt_Store(Iend_LE, sum(first_, constant(place)), word));
      place += sizeof(std::uint64_t);
    }
  }

  // Makes the entries so far count, before control may leave the superblock.
  void commit() {
    release();
    if (pending_ != 0) advance(constant(std::exchange(pending_, 0)));
  }

  void advance(IRExpr* step) {
    position_ = sum(step, position_);
    addStmtToIRSB(out_, IRStmt_Put(shadow_, position_));
  }

  IRSB* out_;
  Int shadow_;  // where the position is kept in the guest state
  const std::optional<CacheGeometry>& caches_;
  std::optional<SiteProbes> probes_;
  IRExpr* position_ = nullptr;
  IRExpr* first_ = nullptr;    // the first entry, moved on by each guarded one that counts
  std::optional<Entry> held_;  // the instruction's next access may yet replace it
  Addr fetched_line_ = kNoLine;
  std::size_t entries_ = 0;  // without the guarded ones
  std::size_t stored_ = 0;
  std::uint64_t pending_ = 0;  // what the position has yet to advance by
};

}  // namespace

IRSB* instrument(IRSB* superblock, const VexGuestLayout& layout,
                 const std::optional<CacheGeometry>& caches) {
  Instrumenter instrumenter(superblock, layout, caches);
  for (IRStmt* statement : std::span(superblock->stmts, superblock->stmts_used)) {
    instrumenter.add(statement);
  }
  return instrumenter.finish();
}

}  // namespace pagegrind::tool
