#include "sim/trace/pieces.h"

#include <algorithm>

#include "sim/trace/relay.h"

namespace pagegrind {
namespace {

class PieceReader final : public AccessRelay {
 public:
  PieceReader(std::unique_ptr<TraceReader> trace, Bytes unit, std::size_t block_size)
      : AccessRelay(std::move(trace)), unit_mask_(unit.count - 1), block_size_(block_size) {}

  bool read(TraceBlock& block) override {
    if (next_ == whole_.accesses.size()) {
      if (!RelayReader::read(whole_)) return false;
      next_ = 0;
    }
    block.accesses.clear();
    while (next_ < whole_.accesses.size() && block.accesses.size() < block_size_) {
      block.accesses.push_back(take_piece());
    }
    block.events.clear();
    if (next_ == whole_.accesses.size()) block.events.swap(whole_.events);
    block.instructions = whole_.instructions;
    block.time_ns = whole_.time_ns;
    return true;
  }

 private:
  Access take_piece() {
    Access& rest = whole_.accesses[next_];
    const Address last = rest.address() | unit_mask_;
    if (rest.last_address() <= last) return whole_.accesses[next_++];
    const Access piece(rest.kind(), rest.address(), Bytes{last - rest.address() + 1}, rest.space());
    rest = Access(rest.kind(), last + 1, rest.size() - piece.size(), rest.space());
    return piece;
  }

  Address unit_mask_;
  std::size_t block_size_;
  TraceBlock whole_;
  std::size_t next_ = 0;
};

}  // namespace

std::unique_ptr<TraceReader> in_pieces(std::unique_ptr<TraceReader> trace, Bytes unit,
                                       std::size_t block_size) {
  return std::make_unique<PieceReader>(std::move(trace), unit, block_size);
}

}  // namespace pagegrind
