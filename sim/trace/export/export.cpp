#include "sim/trace/export/export.h"

#include <algorithm>
#include <bit>

#include "sim/base/text.h"
#include "sim/io/console.h"
#include "sim/io/error.h"
#include "sim/trace/pieces.h"
#include "sim/trace/relay.h"

namespace pagegrind {
namespace {

// A target without address spaces has them side by side, in the top bits of an address.
constexpr int kSpaceShift = 48;

// Reduces a trace to what the target holds, and notes each loss that really occurs.
class ReducingReader final : public AccessRelay {
 public:
  ReducingReader(std::unique_ptr<TraceReader> trace, const Target& target, Bytes page_size)
      : AccessRelay(std::move(trace)),
        target_(target),
        page_size_(page_size),
        page_shift_(std::countr_zero(page_size.count)),
        from_pages_(header().page_numbers),
        to_pages_(target.places == Target::Places::kEither
                      ? from_pages_
                      : target.places == Target::Places::kPageNumbers) {}

  bool gives_page_numbers() const { return to_pages_; }

  bool read(TraceBlock& block) override {
    if (!RelayReader::read(block)) return false;
    for (Access& access : block.accesses) access = reduce(access);
    frees_ += std::ranges::count_if(
        block.events, [](const Event& event) { return event.kind != EventKind::kProcessStart; });
    block.events.clear();
    return true;
  }

  TraceSummary summary() const override {
    TraceSummary summary = RelayReader::summary();
    const auto lacks = [&](bool it_matters, std::string_view what, const std::string& effect) {
      if (it_matters) {
        summary.notes.push_back(fmt::format("{} cannot hold {}: {}", target_.name, what, effect));
      }
    };
    const std::string page = bytes_text(page_size_);
    lacks(from_pages_ && !to_pages_, "page numbers",
          "each is written as the address of a " + page + " page (--page-size)");
    lacks(!from_pages_ && to_pages_, "addresses",
          "each access is written as the " + page + " pages that it touches (--page-size)");
    lacks(!target_.has_sizes && !to_pages_ && seen_size_, "sizes",
          "an access is one byte in each " + page + " page that it touches (--page-size)");
    lacks(!target_.has_writes && seen(AccessKind::kWrite), "writes", "they are written as reads");
    lacks(!target_.has_fetches && seen(AccessKind::kFetch), "instruction fetches",
          "they are written as reads");
    lacks(!target_.has_instructions && summary.instructions > 0, "counts of instructions",
          "it has the order of the accesses, but not their pace");
    lacks(last_space_ > 0, "address spaces", "space N is moved up by N * 2^48");
    lacks(frees_ > 0, "unmaps, moves or ends of processes",
          "without its " + counted(frees_, "event") + " it replays as under --ignore-unmaps");
    lacks(header().filtered && !target_.filtered, "that the trace is cache-filtered",
          "it reads back as raw");
    lacks(!header().filtered && !from_pages_ && target_.filtered, "that the trace is raw",
          "it reads back as cache-filtered (--filter makes it so)");
    lacks(!summary.complete, "that the trace is incomplete", "it reads back as whole");
    return summary;
  }

 private:
  bool seen(AccessKind kind) const { return (seen_kinds_ >> index_of(kind) & 1) != 0; }

  Access reduce(const Access& access) {
    AccessKind kind = access.kind();
    seen_kinds_ |= 1U << index_of(kind);
    const Bytes size = from_pages_ ? Bytes{1} : access.size();
    seen_size_ |= size.count > 1;
    if (!(access.is_write() ? target_.has_writes : target_.has_fetches)) kind = AccessKind::kRead;

    Address address = access.address();
    if (from_pages_ && !to_pages_) {
      if (std::countl_zero(address) < page_shift_) throw too_large(address);
      address <<= page_shift_;
    }
    SpaceId space = access.space();
    if (!target_.has_spaces) address = fold(address, std::exchange(space, {}), size);
    if (!from_pages_ && to_pages_) address >>= page_shift_;
    return {kind, address, target_.has_sizes ? size : Bytes{1}, space};
  }

  Address fold(Address address, SpaceId space, Bytes size) {
    last_space_ = std::max<std::uint64_t>(last_space_, index_of(space));
    highest_ = std::max(highest_, address + size.count - 1);
    if (last_space_ > 0 &&
        (highest_ >> kSpaceShift != 0 || last_space_ >> (64 - kSpaceShift) != 0)) {
      throw Error(
          "{} has one address space, and this trace's do not fit side by side in it; csv "
          "and pgt can hold them",
          target_.name);
    }
    return address + (Address{index_of(space)} << kSpaceShift);
  }

  Error too_large(std::uint64_t page) const {
    return Error(
        "{} holds addresses, and page {} lies beyond the last; csv, oracle-general and pgt "
        "can hold it",
        target_.name, page);
  }

  Target target_;
  Bytes page_size_;
  int page_shift_;
  bool from_pages_;
  bool to_pages_;
  unsigned seen_kinds_ = 0;
  bool seen_size_ = false;
  std::uint64_t last_space_ = 0;
  Address highest_ = 0;
  std::uint64_t frees_ = 0;
};

}  // namespace

std::vector<Target> export_targets() {
  return {addr_rw_target(),        csv_target(),       dinero_target(),
          dramsim3_target(),       memtrace_target(),  nvmain_target(),
          oracle_general_target(), ramulator_target(), ramulator2_target()};
}

std::vector<std::string> export_trace(std::unique_ptr<TraceReader> trace, const Target& target,
                                      Bytes page_size, OutputFile& file) {
  if (!target.has_sizes && !trace->header().page_numbers)
    trace = in_pieces(std::move(trace), page_size);
  ReducingReader reduced(std::move(trace), target, page_size);
  const auto writer = target.make_writer({file, reduced.gives_page_numbers(), page_size});
  copy_trace(reduced, *writer, file.name());
  std::vector<std::string> notes = reduced.summary().notes;
  std::ranges::move(writer->notes(), std::back_inserter(notes));
  return notes;
}

}  // namespace pagegrind
