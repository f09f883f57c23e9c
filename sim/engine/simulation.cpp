#include "sim/engine/simulation.h"

#include <algorithm>

namespace pagegrind {

Simulation::Simulation(const Setup& setup)
    : warmup_left_(setup.settings.warmup), series_(setup.settings.interval) {
  until_sample_ = series_.interval();
}

void Simulation::feed(const Chunk& chunk) {
  begin(chunk);
  const auto uncounted = std::span(chunk.references)
                             .first(std::min<std::uint64_t>(warmup_left_, chunk.references.size()));
  chunk.visit([&](std::size_t first, std::size_t end) { serve_and_sample(chunk, first, end); },
              [&](PageId page) { unmap(page); },
              [&](const PlacedEvent& placed) {
                if (listener_ != nullptr) listener_->on_event(placed.event);
                apply(placed);
              });
  writes_ += chunk.writes - std::ranges::count_if(uncounted, &Reference::is_write);
}

void Simulation::serve_and_sample(const Chunk& chunk, std::size_t begin, std::size_t end) {
  while (begin < end) {
    const bool warming_up = warmup_left_ > 0;
    std::uint64_t& until_stop = warming_up ? warmup_left_ : until_sample_;
    const std::size_t count = std::min<std::uint64_t>(until_stop, end - begin);
    listener_ == nullptr ? serve(chunk, begin, begin + count)
                         : serve_aloud(chunk, begin, begin + count);
    begin += count;
    references_ += count;
    until_stop -= count;
    if (until_stop > 0) continue;
    if (warming_up) {
      references_ = 0;
      reset_counters();
      if (listener_ != nullptr) listener_->on_reset();
    } else {
      series_.add({counters(), state()});
      until_sample_ = series_.interval();
    }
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
