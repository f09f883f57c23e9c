#include "sim/capture/merger.h"

#include <algorithm>
#include <chrono>

#include "sim/io/error.h"

namespace pagegrind {
namespace {

// The clock of the blocks' times.
std::uint64_t now_ns() {
  return std::chrono::nanoseconds(std::chrono::steady_clock::now().time_since_epoch()).count();
}

std::string processes_text(std::uint64_t count) {
  return count == 1 ? "1 process was" : fmt::format("{} processes were", count);
}

}  // namespace

StreamMerger::StreamMerger(const Session& session, pid_t first_process, Detail detail)
    : session_(session), first_process_(first_process), detail_(detail), start_ns_(now_ns()) {}

bool StreamMerger::next(TraceBlock& block) {
  // A block that arrives during the first look is safe only after the second.
  for (Image* earliest = nullptr; due_.empty();) {
    const bool is_second_look = earliest != nullptr;
    accept_all();
    for (Image& image : images_) {
      const TraceBlock* head = image.stream.peek();
      if (head != nullptr &&
          (earliest == nullptr || head->time_ns < earliest->stream.peek()->time_ns)) {
        earliest = &image;
      }
    }
    retire_ended();
    if (!due_.empty()) break;
    if (earliest == nullptr) return false;
    if (!is_second_look) continue;
    announce(*earliest);
    if (!due_.empty()) break;
    take(*earliest, block);
    return true;
  }
  block.accesses.clear();
  block.touches.clear();
  block.access_sites.clear();
  block.touch_sites.clear();
  block.events = std::exchange(due_, {});
  block.instructions = instructions_;
  block.time_ns = time_ns_;
  return true;
}

void StreamMerger::accept_all() {
  while (Descriptor connection = session_.accept()) {
    images_.emplace_back(std::move(connection), detail_);
    ++accepted_;
  }
}

void StreamMerger::retire_ended() {
  images_.remove_if([&](Image& image) {
    if (!image.stream.is_over()) return false;
    announce(image);
    const TraceSummary summary = image.stream.summary();
    instructions_ += summary.instructions - image.stream.instructions();
    add_summary(summary);
    if (image.stream.pid() == first_process_) {
      last_of_first_ = image.space;
      first_process_was_cut_ = !summary.complete;
    } else {
      due_.push_back({EventKind::kProcessEnd, *image.space});
      cut_children_ += summary.complete ? 0 : 1;
    }
    return true;
  });
}

void StreamMerger::add_summary(const TraceSummary& summary) {
  if (summary.filter) totals_ += *summary.filter;
  for (const std::string& note : summary.notes) {
    if (std::ranges::count(summary_.notes, note) == 0) summary_.notes.push_back(note);
  }
}

void StreamMerger::announce(Image& image) {
  if (image.space) return;
  const TraceBlock* first = image.stream.peek();
  const bool has_program = first != nullptr && !first->events.empty() &&
                           first->events.front().kind == EventKind::kProgram;
  const auto fork = forks_.extract(has_program ? first->events.front().offset.count : 0);
  image.space = fork ? fork.mapped() : new_space();
  if (image.space == SpaceId{}) return;
  if (image.stream.pid() == first_process_ && last_of_first_) {
    due_.push_back({EventKind::kProcessEnd, *last_of_first_});
    last_of_first_.reset();
  }
  due_.push_back({EventKind::kProcessStart, *image.space});
}

SpaceId StreamMerger::new_space() {
  if (spaces_ == kMaxSpaces) throw Error("a trace holds at most {} processes", kMaxSpaces);
  return SpaceId{spaces_++};
}

void StreamMerger::take(Image& image, TraceBlock& block) {
  const std::uint64_t instructions_before = image.stream.instructions();
  image.stream.take(block);
  const SpaceId space = image.space.value_or(SpaceId{});
  if (space != SpaceId{}) {
    for (Access& access : block.accesses) {
      access = Access(access.kind(), access.address(), access.size(), space);
    }
    for (Touch& touch : block.touches) touch.space = space;
  }
  sites_.renumber(block, image.stream.sites(), image.stream.pid(), image.site_ids);
  files_.resolve(block.events);
  for (Event& event : block.events) adopt(event, space);
  instructions_ += block.instructions - instructions_before;
  block.instructions = instructions_;
  // Counting from the launch keeps the machine's uptime out of the trace.
  time_ns_ = std::max(time_ns_, block.time_ns - std::min(block.time_ns, start_ns_));
  block.time_ns = time_ns_;
}

// Replaces what only the tool and the driver understand. See vgtool/protocol.h.
void StreamMerger::adopt(Event& event, SpaceId space) {
  event.space = event.space == SpaceId{} ? space : forks_[index_of(event.space)];
  switch (event.kind) {
    case EventKind::kFork:
      event.number = index_of(forks_.emplace(event.number, new_space()).first->second);
      break;
    case EventKind::kProgram:
      event.offset = {};
      break;
    case EventKind::kFile:
    case EventKind::kTruncate:
    case EventKind::kUnlink:
      event.address = event.destination = event.number = 0;
      break;
    default:
      break;
  }
}

std::vector<pollfd> StreamMerger::descriptors() const {
  std::vector<pollfd> all{{session_.listener(), POLLIN}};
  for (const Image& image : images_) all.push_back({image.stream.descriptor(), POLLIN});
  return all;
}

std::vector<pid_t> StreamMerger::running() const {
  std::vector<pid_t> pids;
  for (const Image& image : images_) pids.push_back(image.stream.pid());
  return pids;
}

std::uint64_t StreamMerger::awaited() const {
  const std::uint64_t promised = 1 + session_.control().descendants;
  return promised - std::min<std::uint64_t>(promised, accepted_);
}

TraceSummary StreamMerger::finish() {
  for (Image& image : images_) add_summary(image.stream.summary());
  images_.clear();
  summary_.complete = !first_process_was_cut_;
  summary_.instructions = instructions_;
  summary_.filter = totals_;
  if (detail_ == Detail::kSites) sites_.finish(summary_);
  if (cut_children_ > 0) {
    summary_.notes.push_back(processes_text(cut_children_) +
                             " killed, losing the count of stores and the last few references");
  }
  if (awaited() > 0) {
    summary_.notes.push_back(processes_text(awaited()) + " started but could not be captured");
  }
  return summary_;
}

}  // namespace pagegrind
