#include "vgtool/dead_stores.h"

#include <bitset>

#include "vgtool/architecture.h"

namespace pagegrind::tool {
namespace {

constexpr Int kWord = sizeof(UWord);

bool may_fault(const IRExpr& value) {
  if (value.tag != Iex_Binop) return value.tag == Iex_Load;
  return value.Iex.Binop.op >= Iop_DivU32 && value.Iex.Binop.op <= Iop_ModS128;
}

// Follows a superblock backwards.
class OverwrittenWords {
 public:
  explicit OverwrittenWords(const IRSB& superblock) : superblock_(superblock) {
    words_[superblock.offsIP / kWord] = true;
  }

  // Whether the statement is needed. Only a constant's store can go, since with any other Valgrind
  // could drop the load that it came from.
  bool step_back_over(const IRStmt& statement) {
    const auto& as = statement.Ist;
    switch (statement.tag) {
      case Ist_NoOp:
      case Ist_AbiHint:
        return false;
      case Ist_IMark:
        return true;
      case Ist_Put:
        if (as.Put.offset % kWord != 0 || typeOfIRExpr(superblock_.tyenv, as.Put.data) != Ity_I64) {
          return true;
        }
        return !overwrite(as.Put.offset) || as.Put.data->tag != Iex_Const;
      case Ist_WrTmp:
        step_back_over(*as.WrTmp.data);
        return true;
      case Ist_Exit:  // which sets the instruction pointer itself
        words_ &= Words().set(superblock_.offsIP / kWord);
        return true;
      default:
        words_.reset();
        return true;
    }
  }

 private:
  using Words = std::bitset<sizeof(Registers) / kWord>;

  void step_back_over(const IRExpr& value) {
    if (value.tag == Iex_GetI || may_fault(value)) words_.reset();
    if (value.tag != Iex_Get) return;
    const Int end = value.Iex.Get.offset + sizeofIRType(value.Iex.Get.ty);
    for (Int word = value.Iex.Get.offset / kWord; word * kWord < end; ++word) words_[word] = false;
  }

  // Returns whether it was so already.
  bool overwrite(Int offset) {
    const bool was_overwritten = words_[offset / kWord];
    words_[offset / kWord] = true;
    return was_overwritten;
  }

  const IRSB& superblock_;
  Words words_;  // those that are stored to before anything reads them
};

}  // namespace

void remove_dead_stores(IRSB& superblock) {
  OverwrittenWords later(superblock);
  IRStmt** const end = superblock.stmts + superblock.stmts_used;
  IRStmt** kept = end;
  for (IRStmt** statement = end; statement != superblock.stmts;) {
    if (later.step_back_over(**--statement)) *--kept = *statement;
  }
  superblock.stmts_size -= static_cast<Int>(kept - superblock.stmts);
  superblock.stmts_used = static_cast<Int>(end - kept);
  superblock.stmts = kept;
}

}  // namespace pagegrind::tool
