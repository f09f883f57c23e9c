#include "sim/linux/read_ahead.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "sim/linux/fitted.h"
#include "sim/linux/folio.h"

namespace pagegrind::mm {
namespace {

// Reading around faults stops once the misses outnumber the hits by so many.
constexpr std::uint64_t kManyMisses = 100;

std::uint64_t first_size(std::uint64_t wanted, std::uint64_t most) {
  const std::uint64_t size = std::bit_ceil(wanted);
  if (size <= most / 32) return 4 * size;
  return size <= most / 4 ? 2 * size : most;
}

std::uint64_t next_size(std::uint64_t size, std::uint64_t most) {
  if (size < most / 16) return 4 * size;
  return size <= most / 2 ? 2 * size : most;
}

}  // namespace

void FileReadAhead::advise(Advice advice) {
  if (advice != Advice::kRandom) is_sequential_ = advice == Advice::kSequential;
  is_random_ = advice == Advice::kRandom;
}

std::uint64_t FileReadAhead::most_on_request() const {
  return std::max(most(), kLargestRequest.count);
}

std::uint64_t FileReadAhead::most_for(std::uint64_t wanted) const {
  return std::clamp(wanted, most(), most_on_request());
}

bool FileReadAhead::continues_page(Bytes offset) const {
  return last_end_ != Bytes{} && (last_end_ - Bytes{1}) / kPageSize == offset / kPageSize;
}

Window FileReadAhead::on_miss(PageIndex index, std::uint64_t wanted, const IsCached& is_cached) {
  if (most() == 0) return {index, 1};
  if (is_random_) return {index, std::min(wanted, most_on_request())};
  const std::uint64_t limit = most_for(wanted);
  const bool follows_last = last_end_ != Bytes{} && index - last_end_ / kPageSize <= 1;
  if (index == 0 || wanted > limit || follows_last) {
    const std::uint64_t size = first_size(wanted, limit);
    return window_ = {index, size, size > wanted ? size - wanted : size / 2};
  }
  // A run of cached pages just before this one is the trail of a sequential reader.
  std::uint64_t trail = 0;
  while (trail < std::min(limit, index) && is_cached(index - trail - 1)) ++trail;
  if (trail <= wanted) return {index, wanted};
  if (trail == index) trail *= 2;
  return window_ = {index, std::min(trail + wanted, limit), 1};
}

Window FileReadAhead::on_mark(PageIndex index, std::uint64_t wanted, const IsCached& is_cached) {
  if (most() == 0) return {};
  const std::uint64_t limit = most_for(wanted);
  if (index == window_.end() - window_.lead) {
    const std::uint64_t size = std::max(window_.size, next_size(window_.size, limit));
    return window_ = {window_.end(), size, size};
  }
  // The mark is another reader's, so the window is worked out from what is cached.
  std::uint64_t ahead = 1;
  while (ahead <= limit && is_cached(index + ahead)) ++ahead;
  if (ahead > limit) return {};
  const std::uint64_t size = next_size(ahead + wanted, limit);
  return window_ = {index + ahead, size, size};
}

Window FileReadAhead::on_fault_miss(PageIndex index, Advice pattern, const IsCached& is_cached) {
  if (pattern == Advice::kRandom || most() == 0) return {index, 1};
  if (pattern == Advice::kSequential) return on_miss(index, most(), is_cached);
  fault_misses_ = std::min(fault_misses_ + 1, 10 * kManyMisses);
  if (fault_misses_ > kManyMisses) return {index, 1};
  return window_ = {index - std::min(index, most() / 2), most(), most() / 4};
}

Window FileReadAhead::on_fault_mark(PageIndex index, Advice pattern, const IsCached& is_cached) {
  return pattern == Advice::kRandom ? Window{} : on_mark(index, most(), is_cached);
}

void FileReadAhead::on_fault_hits(std::uint64_t hits) {
  fault_misses_ -= std::min(fault_misses_, hits);
}

void SwapReadAhead::on_hit(PageIndex index, bool was_read_ahead) {
  last_ = index;
  hits_ += was_read_ahead ? 1 : 0;
}

Window SwapReadAhead::on_miss(PageIndex index, std::uint32_t page_cluster) {
  constexpr std::uint32_t kLargestOrder = 5;
  const bool goes_up = index == last_ + 1;
  const bool goes_down = index + 1 == last_;
  const std::uint64_t hits = std::exchange(hits_, 0);
  const std::uint64_t unaided = goes_up || goes_down ? 2 : 1;
  const std::uint64_t earned = hits > 0 ? std::bit_ceil(hits + 2) : unaided;
  const std::uint64_t most = std::uint64_t{1} << std::min(page_cluster, kLargestOrder);
  const std::uint64_t size = std::max(std::min(earned, most), last_size_ / 2);
  last_ = index;
  last_size_ = size;
  const std::uint64_t before = goes_up ? 0 : (goes_down ? size - 1 : (size - 1) / 2);
  const PageIndex start = index - std::min(index, before);
  return {start, index - before + size - start};
}

}  // namespace pagegrind::mm
