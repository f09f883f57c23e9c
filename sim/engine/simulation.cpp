#include "sim/engine/simulation.h"

#include <algorithm>

namespace pagegrind {

Simulation::Simulation(const Setup& setup)
    : warmup_left_(setup.settings.warmup), series_(setup.settings.interval) {
  until_sample_ = series_.interval();
}

void Simulation::feed(const Chunk& chunk) {
  begin(chunk);
  count_writes(chunk);
  chunk.visit([&](std::size_t first, std::size_t end) { serve_and_sample(chunk, first, end); },
              [&](PageId page) { unmap(page); },
              [&](const PlacedEvent& placed) {
                if (listener_ != nullptr) listener_->on_event(placed.event);
                apply(placed);
              });
}

void Simulation::count_writes(const Chunk& chunk) {
  for (const auto& lane : lanes_) lane->count_writes(chunk);
  const auto uncounted = std::span(chunk.references)
                             .first(std::min<std::uint64_t>(warmup_left_, chunk.references.size()));
  writes_ += chunk.writes - std::ranges::count_if(uncounted, &Reference::is_write);
}

void Simulation::serve_and_sample(const Chunk& chunk, std::size_t begin, std::size_t end) {
  while (begin < end) {
    const std::size_t count = std::min<std::uint64_t>(until_next_stop(), end - begin);
    listener_ == nullptr ? serve(chunk, begin, begin + count)
                         : serve_aloud(chunk, begin, begin + count);
    begin += count;
    count_served(count);
  }
}

std::uint64_t Simulation::until_next_stop() const {
  std::uint64_t least = warmup_left_ > 0 ? warmup_left_ : until_sample_;
  for (const auto& lane : lanes_) least = std::min(least, lane->until_next_stop());
  return least;
}

void Simulation::count_served(std::uint64_t count) {
  for (const auto& lane : lanes_) lane->count_served(count);
  const bool warming_up = warmup_left_ > 0;
  std::uint64_t& until_stop = warming_up ? warmup_left_ : until_sample_;
  references_ += count;
  until_stop -= count;
  if (until_stop > 0) return;
  if (warming_up) {
    references_ = 0;
    reset_counters();
    if (listener_ != nullptr) listener_->on_reset();
  } else {
    series_.add({counters(), state()});
    until_sample_ = series_.interval();
  }
}

void Simulation::serve_aloud(const Chunk& chunk, std::size_t begin, std::size_t end) {
  for (std::size_t i = begin; i < end; ++i) {
    listener_->on_reference(chunk, i);
    serve(chunk, i, i + 1);
  }
}

Measurement Simulation::measurement() const {
  Measurement measured{.interval = series_.interval()};
  if (warmup_left_ > 0) return measured;
  measured.counters = counters();
  measured.samples = series_.samples();
  if (until_sample_ < series_.interval()) measured.samples.push_back({counters(), state()});
  complete(measured);
  return measured;
}

}  // namespace pagegrind
