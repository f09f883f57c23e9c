#include "python/binding/arrays.h"

#include <algorithm>
#include <span>
#include <vector>

namespace pagegrind::python {
namespace {

template <class Item, class Value>
pybind11::bytearray array_of(const TraceBlock& block, Value value) {
  std::vector<Item> items(block.accesses.size());
  std::ranges::transform(block.accesses, items.begin(), value);
  return {reinterpret_cast<const char*>(items.data()), items.size() * sizeof(Item)};
}

template <class Item>
std::span<const Item> items_of(const pybind11::buffer_info& buffer) {
  return {static_cast<const Item*>(buffer.ptr), static_cast<std::size_t>(buffer.size)};
}

class PagesTrace final : public TraceReader {
 public:
  PagesTrace(std::span<const Address> pages, std::span<const std::uint8_t> is_write)
      : pages_(pages), is_write_(is_write) {}

  const TraceHeader& header() const override { return header_; }
  TraceSummary summary() const override { return {}; }

  bool read(TraceBlock& block) override {
    block = {};
    for (; next_ < pages_.size() && block.accesses.size() < kMaxBlockAccesses; ++next_) {
      block.accesses.emplace_back(is_write_[next_] != 0 ? AccessKind::kWrite : AccessKind::kRead,
                                  pages_[next_]);
    }
    return !block.accesses.empty();
  }

 private:
  TraceHeader header_{.format = "pgt", .page_numbers = true, .origin = "an array in Python"};
  std::span<const Address> pages_;
  std::span<const std::uint8_t> is_write_;
  std::size_t next_ = 0;
};

}  // namespace

pybind11::tuple arrays_of(const TraceBlock& block) {
  return pybind11::make_tuple(
      array_of<Address>(block, [](Access access) { return access.address(); }),
      array_of<std::uint8_t>(block, [](Access access) { return access.is_write(); }),
      array_of<std::uint32_t>(
          block, [](Access access) { return static_cast<std::uint32_t>(access.size().count); }),
      array_of<std::uint32_t>(block, [](Access access) { return index_of(access.space()); }));
}

std::unique_ptr<TraceReader> trace_of_pages(const pybind11::buffer_info& pages,
                                            const pybind11::buffer_info& is_write) {
  return std::make_unique<PagesTrace>(items_of<Address>(pages), items_of<std::uint8_t>(is_write));
}

}  // namespace pagegrind::python
