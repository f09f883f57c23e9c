#include "sim/why/use_meter.h"

#include <algorithm>
#include <bit>

namespace pagegrind::why {
namespace {

constexpr Bytes kMeteredPage{4096};
constexpr Bytes kMeteredLine{64};

}  // namespace

// A write-back that comes after its page has left is no use of the page, so it must not fault.
SettingsText UseMeter::settings_for(const TraceHeader& header) {
  return {.page_size = "4K",
          .subpage_size = "4K",
          .late_writebacks = header.filtered ? "merge" : "fault"};
}

UseMeter::UseMeter(const TraceHeader& header)
    : book_(header, header.filtered),
      after_caches_(header.filtered),
      line_size_(std::clamp(header.geometry ? header.geometry->ll.line : kMeteredLine, kMeteredLine,
                            kMeteredPage)) {}

std::uint64_t UseMeter::lines_of_reference() const {
  const Touch& origin = chunk_->origins[reference_];
  if (after_caches_ && origin.is_write()) return 0;
  const std::uint64_t bits = UINT64_MAX >> (64 - line_size_ / kMeteredLine);
  return bits << (Bytes{origin.address % kMeteredPage.count} / kMeteredLine);
}

void UseMeter::on_reference(const Chunk& chunk, std::size_t index) {
  chunk_ = &chunk;
  reference_ = index;
  if (pages_.size() < chunk.footprint.count) pages_.resize(chunk.footprint.count);
  pages_[index_of(chunk.references[index].page)].lines |= lines_of_reference();
}

void UseMeter::on_fault(PageId id, bool first_touch) {
  DataUse& data = uses_[book_.owner_of(*chunk_, reference_).data];
  (first_touch ? data.touched : data.refaulted) += kMeteredPage;
  pages_[index_of(id)] = {&data, lines_of_reference(), !first_touch, true};
}

void UseMeter::end_stay(Page& page) {
  if (page.has_refaulted) page.data->used += kMeteredLine * std::popcount(page.lines);
  page.is_resident = false;
}

void UseMeter::on_eviction(PageId id) { end_stay(pages_[index_of(id)]); }

void UseMeter::on_forget(PageId id) {
  if (index_of(id) >= pages_.size()) return;
  Page& page = pages_[index_of(id)];
  if (page.is_resident) {
    end_stay(page);
  } else if (page.data != nullptr && !page.has_refaulted) {
    page.data->idle += kMeteredPage;
  }
  page = {};
}

void UseMeter::finish(Explanation& explanation) {
  for (std::uint32_t id = 0; id < pages_.size(); ++id) on_forget(PageId{id});
  // The two books may have numbered their labels differently.
  absl::flat_hash_map<std::string, LabelId> ids;
  for (std::uint32_t id = 0; id < explanation.labels.size(); ++id) {
    ids.emplace(explanation.labels[id].text, LabelId{id});
  }
  for (const auto& [data, use] : uses_) {
    explanation.uses[{data.site, ids[book_.labels()[index_of(data.mapping)].text]}] += use;
  }
}

}  // namespace pagegrind::why
