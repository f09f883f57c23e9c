// Keeps superblocks small enough to translate. Valgrind limits them by their instructions, but one
// instruction can make dozens of accesses, and sixty such overflow its fixed buffers. So its
// decoder, whose calls link.txt sends here, also ends a superblock that has many statements.

#include "vgtool/architecture.h"

namespace pagegrind::tool {

// About fifty ordinary instructions.
constexpr Int kMostStatements = 512;

// VEX's DisResult, whose header is not installed.
struct Decoded {
  enum Next : UInt { kStop = 0x10, kContinue };

  UInt length;
  Next next;
  UInt hint;
  IRJumpKind jump;
};

using Decoder = Decoded(IRSB*, const UChar*, Long, Addr, VexArch, const VexArchInfo*,
                        const VexAbiInfo*, VexEndness, Bool);
Decoder decode_instruction asm("__real_" PAGEGRIND_VEX_DECODER);
Decoder decode_within_limit asm("__wrap_" PAGEGRIND_VEX_DECODER);

Decoded decode_within_limit(IRSB* superblock, const UChar* code, Long offset, Addr address,
                            VexArch architecture, const VexArchInfo* processor,
                            const VexAbiInfo* abi, VexEndness order, Bool explain) {
  Decoded decoded = decode_instruction(superblock, code, offset, address, architecture, processor,
                                       abi, order, explain);
  if (decoded.next == Decoded::kContinue && superblock->stmts_used > kMostStatements) {
    decoded.next = Decoded::kStop;
    decoded.jump = Ijk_Boring;
  }
  return decoded;
}

}  // namespace pagegrind::tool
