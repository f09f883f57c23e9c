#include "vgtool/sites/probes.h"

namespace pagegrind::tool {
namespace {

IRExpr* word_constant(UWord value) { return IRExpr_Const(IRConst_U64(value)); }

void probe_call(Addr entry, const Registers* registers, UWord code, Addr target) {
  call_tracker->on_call(entry, *registers, Code{code}, target);
}

void probe_tail_call(Addr entry, const Registers* registers, UWord code, Addr target) {
  call_tracker->on_tail_call(entry, *registers, Code{code}, target);
}

void probe_return(Addr entry, const Registers* registers, UWord /*code*/, Addr target) {
  call_tracker->on_return(entry, *registers, target);
}

void probe_far_jump(Addr entry, const Registers* registers, UWord /*code*/, Addr target) {
  call_tracker->on_far_jump(entry, *registers, target);
}

void probe_stop(Addr /*entry*/, const Registers* /*registers*/, UWord code, Addr /*target*/) {
  call_tracker->on_stop(Code{code});
}

void probe_allocator(Addr entry, const Registers* registers, UWord allocator, Addr /*target*/) {
  call_tracker->on_allocator(entry, *registers, *pointer_to<Allocator>(allocator));
}

}  // namespace

void SiteProbes::observe(const IRStmt& statement) {
  const auto& as = statement.Ist;
  if (statement.tag == Ist_IMark) observe_instruction(as.IMark.addr, as.IMark.len);
  if (statement.tag == Ist_Put && as.Put.offset == layout_.offset_SP) moves_stack_ = true;
  if (statement.tag == Ist_WrTmp && as.WrTmp.data->tag == Iex_Load &&
      as.WrTmp.data->Iex.Load.addr->tag == Iex_Const) {
    loaded_from_table_ = as.WrTmp.tmp;
  }
}

void SiteProbes::observe_instruction(Addr address, UInt length) {
  if (address_ == 0) {
    code_ = call_tracker->objects().code_at(address);
    const ElfOutline& outline = call_tracker->objects().holding(code_).outline;
    if (const Allocator* allocator = outline.allocator_at(offset_of(code_))) {
      insert(probe_allocator, word_of(allocator), word_constant(address));
    }
  } else {
    code_ = code_in(object_of(code_), offset_of(code_) + address - address_);
  }
  address_ = address;
  length_ = length;
}

void SiteProbes::label_entry(IRExpr* first, Addr ahead, Code code) {
  IRExpr* distance = word_constant(CallTracker::distance_to_code() + ahead);
  IRExpr* place = temporary(Ity_I64, IRExpr_Binop(Iop_Add64, first, distance));
  addStmtToIRSB(out_, IRStmt_Store(Iend_LE, place, word_constant(index_of(code))));
}

void SiteProbes::finish() {
  const auto end_with = [&](Probe probe) { insert(probe, index_of(code_), out_->next); };
  switch (kind_of_jump(out_->jumpkind, address_)) {
    case Ijk_Call:
      return end_with(probe_call);
    case Ijk_Ret:
      return end_with(probe_return);
    case Ijk_Sys_syscall:
    case Ijk_ClientReq:
      return end_with(probe_stop);
    case Ijk_Boring:
      if (ends_in_tail_call()) return end_with(probe_tail_call);
      if (moves_stack_ && out_->next->tag != Iex_Const) end_with(probe_far_jump);
      return;
    default:
      return;
  }
}

// A jump through a register is left out, since a switch statement looks the same.
bool SiteProbes::ends_in_tail_call() const {
  const ElfOutline& outline = call_tracker->objects().holding(code_).outline;
  const Addr from = offset_of(code_);
  if (object_of(code_) == 0 || outline.is_stub(from)) return false;
  const IRExpr& next = *out_->next;
  if (next.tag != Iex_Const) return next.Iex.RdTmp.tmp == loaded_from_table_;
  const Addr distance = next.Iex.Const.con->Ico.U64 - address_;
  return distance != length_ && outline.leaves_function(from, from + distance);
}

IRExpr* SiteProbes::temporary(IRType type, IRExpr* value) {
  const IRTemp name = newIRTemp(out_->tyenv, type);
  addStmtToIRSB(out_, IRStmt_WrTmp(name, value));
  return IRExpr_RdTmp(name);
}

void SiteProbes::insert(Probe probe, UWord detail, IRExpr* target) {
  IRExpr* low_half = temporary(Ity_I32, IRExpr_Get(position_, Ity_I32));
  IRExpr* entry = temporary(Ity_I64, IRExpr_Unop(Iop_32Uto64, low_half));
  const auto [function, second_argument] = call_of(probe);
  IRDirty* call =
      unsafeIRDirty_0_N(0, "probe", VG_(fnptr_to_fnentry)(function),
                        mkIRExprVec_4(entry, second_argument, word_constant(detail), target));
  call->nFxState = 1;
  call->fxState[0] = {Ifx_Read, 0, sizeof(Registers), 0, 0};
  addStmtToIRSB(out_, IRStmt_Dirty(call));
}

}  // namespace pagegrind::tool
